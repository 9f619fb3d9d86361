// Finds the best breaks of a curve without covariates, by the method that suits their number.
#pragma once

#include "fit/plain_fit.hpp"
#include "pairs/tree_search.hpp"
#include "partition/many_breaks.hpp"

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

  // Once the problem's curve is set. With `same_x` the last curve's terms in x are used again, and with
  // `keep_x` they are saved for that.
  [[nodiscard]] bool index(bool same_x, bool keep_x) {
    return problem.watch.allocated(answer_.breaks.reserve(problem.model->segments)) &&
           with_tree([&](auto& search) { return search.index(problem, same_x, keep_x); });
  }

  bool is_straight() {
    const Curve& curve = problem.curve;
    return problem.model->segments > 1 && with_tree([&](auto& search) {
             return search.line_rss(curve.rounding) <= kStraightWithin * curve.n &&
                    curve.is_straight(least_squares(curve, 0, curve.n, 1).rss, least_squares(curve, 0, curve.n, 0).rss);
           });
  }

  // Before searching the same curve under other bounds on its breaks.
  [[nodiscard]] bool restart() {
    return with_tree([&](auto& search) { return search.attach(problem, search); });
  }

  // Does all the work that cannot be shared out, and returns the number of tiles left.
  int open() {
    problem.unproven.store(false, std::memory_order_relaxed);
    answer_.proven = true;
    answer_.deviance = kNan;
    if (problem.model->segments > 3) answer_.proven = many_.solve(problem, answer_.breaks.data());
    if (!has_finalists()) return 0;
    problem.finalists.reset(problem.curve, problem.watch, {settle, &problem});
    return with_tree([&](auto& search) { return search.open(problem); });
  }

  void flush() {
    if (problem.model->segments == 3) with_tree([&](auto& search) { search.flush(problem); });
  }

  void search_tile_of(PlainSearch& owner, int tile) {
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

  // The whole search on this thread.
  Answer* run() {
    const int tiles = open();
    with_tree([&](auto& search) {
      for (int tile = 0; tile < tiles; ++tile) search.search_tile(problem, search, tile);
    });
    flush();
    return answer();
  }

 private:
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
  ManyBreaks many_;
  Answer answer_;
};

}  // namespace segfit::SEGFIT_ISA
