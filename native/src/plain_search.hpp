// Finds the best breaks of a curve without covariates, by the method that suits their number.
#pragma once

#include "fit/plain_fit.hpp"
#include "pairs/tree_search.hpp"
#include "partition/many_breaks.hpp"
#include "scan/gap_scan.hpp"
#include "scan/pair_sieve.hpp"

namespace segfit::SEGFIT_ISA {

class PlainSearch {
 public:
  // What a search leaves behind.
  struct Answer {
    Few<int> breaks;
    bool proven;
    double deviance;  // where it is known to well within a tie, and else NaN
  };

  Problem problem;

  // Once the problem's curve is set. Without `will_search` it serves only `is_straight`.
  [[nodiscard]] bool index(bool will_search) {
    way_ = will_search && has_finalists() ? choose_way() : Way::kNone;
    return problem.watch.allocated(answer_.breaks.reserve(problem.model->segments)) &&
           (way_ != Way::kTree || with_tree([&](auto& search) { return search.index(problem); }));
  }

  bool is_straight() {
    const Curve& curve = problem.curve;
    return problem.model->segments > 1 && line_rss() <= kStraightWithin * curve.n &&
           curve.is_straight(least_squares(curve, 0, curve.n, 1).rss, least_squares(curve, 0, curve.n, 0).rss);
  }

  // Before searching the same curve under other bounds on its breaks.
  [[nodiscard]] bool restart() {
    return way_ != Way::kTree || with_tree([&](auto& search) { return search.attach(problem, search); });
  }

  // Does all the work that cannot be shared out, and returns the number of tiles left.
  int open() {
    problem.unproven.store(false, std::memory_order_relaxed);
    answer_.proven = true;
    answer_.deviance = kNan;
    if (problem.model->segments > 3) answer_.proven = many_.solve(problem, answer_.breaks.data());
    if (!has_finalists()) return 0;
    problem.finalists.reset(problem.curve, problem.watch, {settle, &problem});
    scan_tiles_ = 0;
    if (way_ == Way::kGapScan || way_ == Way::kSieve) {
      way_ == Way::kSieve ? sieve_.run(judges_) : GapScan(problem, segments_, judges_.common).run(scan_);
      return 0;
    }
    if (way_ == Way::kTree) {
      const int tiles = with_tree([&](auto& search) { return search.open(problem); });
      if (tiles == 0 || !is_faint() || !ScanFinalists::prepare(problem, scan_)) return tiles;
    }
    ScanFinalists(problem, scan_).guess();
    return scan_tiles_ = max(problem.curve.n / kLongestScanned, 1);
  }

  void flush() {
    if (problem.model->segments == 3 && way_ == Way::kTree) with_tree([&](auto& search) { search.flush(problem); });
  }

  void search_tile_of(PlainSearch& owner, int tile) {
    if (owner.scan_tiles_ > 0) return ScanFinalists(owner.problem, owner.scan_).run(tile, owner.scan_tiles_);
    const auto search = [&](auto& own, auto& owners) {
      if (!own.attach(owner.problem, owners)) return;
      own.search_tile(owner.problem, owners, tile);
      own.flush(owner.problem);
    };
    max_degree(*owner.problem.model) == 2 ? search(parabolas_, owner.parabolas_) : search(lines_, owner.lines_);
  }

  // Null if no candidate has a finite deviance.
  Answer* answer() {
    if (!has_finalists()) return &answer_;
    const Finalist* winner = problem.finalists.winner();
    if (winner == nullptr) return nullptr;
    std::copy_n(winner->breaks, 2, answer_.breaks.data());
    answer_.proven = !problem.unproven.load(std::memory_order_relaxed);
    if (winner->high < problem.curve.tie_limit(winner->low)) answer_.deviance = (2 * winner->low + winner->high) / 3;
    return &answer_;
  }

  // False if the breaks have no fit.
  bool fit_at(const int* breaks, PlainFit& fit) {
    if (problem.model->segments > 3 && problem.grid.has_gaps()) return many_.fit_in_gaps(problem, breaks, fit);
    fit.fit(*problem.model, problem.curve, breaks);
    return true;
  }

  // The whole search on this thread.
  Answer* run() {
    const int tiles = open();
    if (tiles > 0 && scan_tiles_ > 0) {
      ScanFinalists(problem, scan_).run();
    } else {
      with_tree([&](auto& search) {
        for (int tile = 0; tile < tiles; ++tile) search.search_tile(problem, search, tile);
      });
    }
    flush();
    return answer();
  }

 private:
  // A scan looks at every pair for under a cycle each. Boxes cost far more, and pay only where they dismiss most pairs
  // unseen: on a curve that is long, and whose knots gain more deviance than a box of middling size leaves undecided.
  static constexpr int kLongestScanned = 512;
  static constexpr double kFaintGain = 64;

  enum class Way { kNone, kScan, kGapScan, kSieve, kTree };

  // Each way takes more models and curves than the one before, and longer over them.
  Way choose_way() {
    if (problem.curve.n <= kLongestScanned && ScanFinalists::prepare(problem, scan_)) return Way::kScan;
    // The tree can tell when a longer curve is faint enough to be scanned after all.
    if (ScanFinalists::suits(problem) || !SummedSegments::suits(problem) || !segments_.prepare(problem))
      return Way::kTree;
    if (problem.curve.n <= kLongestScanned && GapScan::prepare(problem, scan_)) return Way::kGapScan;
    sieve_.prepare(problem, segments_);
    return Way::kSieve;
  }

  // Of the line through the whole curve, from below.
  double line_rss() {
    constexpr int kSample = 256;  // their line leaves no more than that of all the points
    if (way_ == Way::kScan || way_ == Way::kGapScan) return scan_.least_rss_without_knots();
    if (way_ == Way::kSieve) return segments_.least_rss_without_knots();
    if (way_ == Way::kTree) return with_tree([&](auto& search) { return search.line_rss(problem.curve.rounding); });
    return least_squares(problem.curve, 0, min(problem.curve.n, kSample), 1).rss;
  }

  bool is_faint() {
    if (!ScanFinalists::suits(problem) || problem.curve.n <= kLongestScanned) return false;
    flush();
    return problem.curve.n * point_deviance(line_rss() / problem.curve.n) - problem.finalists.cutoff() < kFaintGain;
  }

  static double settle(void* context, const Finalist& candidate) {
    auto* problem = static_cast<Problem*>(context);
    PlainFit fit;
    fit.fit(*problem->model, problem->curve, candidate.breaks, problem->finalists.cutoff());
    return problem->deviance_of(fit.result);
  }

  bool has_finalists() const { return problem.model->segments == 2 || problem.model->segments == 3; }

  template <class Action>
  std::invoke_result_t<Action, TreeSearch<1>&> with_tree(Action action) {
    return max_degree(*problem.model) == 2 ? action(parabolas_) : action(lines_);
  }

  TreeSearch<1> lines_;
  TreeSearch<2> parabolas_;
  ProjectionScan scan_;
  SummedSegments segments_;
  PairSieve sieve_;
  ByVariance<PairJudge> judges_;
  ManyBreaks many_;
  Answer answer_;
  Way way_ = Way::kNone;
  int scan_tiles_ = 0;  // none if boxes are searched
};

}  // namespace segfit::SEGFIT_ISA
