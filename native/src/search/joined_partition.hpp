// Any number of joined constants and lines with a common variance, exactly: dynamic programming over
// the cost as a function of the height at each knot, which is the lower envelope of some parabolas.
#pragma once

#include "search/envelope.hpp"
#include "search/free_partition.hpp"

namespace segfit::SEGFIT_ISA {

class JoinedPartition {
 public:
  // The breaks come in as an incumbent, and are left alone if the search is stopped.
  void solve(Problem& problem, int* breaks) {
    problem_ = &problem;
    const int n = problem.curve.n;
    const std::size_t cells = std::size_t{1} * segments() * (n + 1);
    if (!problem.watch.allocated(before_.resize(cells) && envelopes_.resize(cells) && ends_.reserve(segments()) &&
                                 fit_.reserve(*problem.model)))
      return;
    limit_ = cost_limit_for_ties(problem.curve, false, rss_at(breaks)) * (1 + 1e-9);
    parabolas_.clear();
    std::fill(envelopes_.begin(), envelopes_.end(), Range{0, 0});
    if (!bound_beginnings()) return;
    for (int begin = n - 1; begin > 0; --begin) {
      for (int s = 1; s < segments(); ++s) {
        if (problem.grid.allows_break(s - 1, begin) && before_[cell(s, begin)] <= limit_) find_envelope(s, begin);
      }
      if (problem.watch.should_stop(true)) return;
    }
    trace(breaks);
  }

 private:
  struct Range {
    int first, count;
  };

  int segments() const { return problem_->model->segments; }
  int degree(int s) const { return problem_->model->degree[s]; }
  double knot(int at) const { return problem_->curve.x_at(at - 1); }
  std::size_t cell(int s, int begin) const { return std::size_t{1} * s * (problem_->curve.n + 1) + begin; }

  double rss_at(const int* breaks) {
    fit_.fit(*problem_->model, problem_->curve, breaks);
    double rss = 0;
    for (int s = 0; s < segments(); ++s) rss += fit_.result.segments[s].piece.rss;
    return rss;
  }

  // Free segments bound from below what the points before each knot must cost.
  bool bound_beginnings() {
    const Curve& curve = problem_->curve;
    std::fill(before_.begin(), before_.end(), kInfinity);
    before_[cell(0, 0)] = 0;
    for (int begin = 0; begin < curve.n; ++begin) {
      if (problem_->watch.should_stop(true)) return false;
      GrowingRun<1> run(curve, begin);
      for (int end = begin + 1; end < curve.n && run.rss(1) <= limit_; ++end) {
        run.add(end - 1);
        for (int s = 0; s + 1 < segments(); ++s) {
          if (end - begin < problem_->grid.min_points[s]) continue;
          double& best = before_[cell(s + 1, end)];
          best = min(before_[cell(s, begin)] + run.rss(degree(s)), best);
        }
      }
    }
    return true;
  }

  // Calls visit(end, piece) for each admissible end of a segment, until that returns false or the
  // piece alone costs more than the budget.
  template <class Visit>
  void for_each_end(int s, int begin, double budget, Visit visit) const {
    const Grid& grid = problem_->grid;
    const int earliest = grid.earliest_end(s, begin);
    GrowingRun<1> run(problem_->curve, begin);
    for (int end = begin + 1; end <= grid.last_break(s); ++end) {
      run.add(end - 1);
      if (run.rss(degree(s)) > budget) return;
      const bool leads_on = s + 1 == segments() ? end == grid.n : envelopes_[cell(s + 1, end)].count > 0;
      if (end >= earliest && leads_on && !visit(end, run.piece(degree(s)))) return;
    }
  }

  // The cost of segment s and all after it, against the height at its first knot.
  void find_envelope(int s, int begin) {
    const double budget = limit_ - before_[cell(s, begin)];
    bool stored = true;
    candidates_.clear();
    for_each_end(s, begin, budget, [&](int end, const Piece& piece) {
      const Link link(piece, knot(begin), knot(end));
      if (s + 1 == segments()) return stored = candidates_.push(link.alone());
      const Range next = envelopes_[cell(s + 1, end)];
      for (int i = next.first; i < next.first + next.count && parabolas_[i].least + piece.rss <= budget; ++i) {
        const Parabola cost = link.carry(parabolas_[i]);
        if (cost.least <= budget) stored = stored && candidates_.push(cost);
      }
      return stored;
    });
    const int first = parabolas_.size();
    const int count = keep_envelope(candidates_, budget, 1e-13 * max(limit_, 1.0 * problem_->curve.n));
    for (int i = 0; i < count; ++i) stored = stored && parabolas_.push(candidates_[i]);
    if (problem_->watch.allocated(stored)) envelopes_[cell(s, begin)] = {first, count};
  }

  struct Step {
    int end;
    Parabola so_far;  // against the height at that end
    double total;
  };

  // The first end of segment s that keeps the total within the target, or else the best one.
  Step choose(int s, int begin, const Parabola& so_far, double target) const {
    Step best{0, so_far, kInfinity};
    for_each_end(s, begin, limit_, [&](int end, const Piece& piece) {
      const Link link(piece, knot(end), knot(max(begin, 1)));
      const Parabola cost = s == 0 ? link.alone() : link.carry(so_far);
      const Range next = envelopes_[cell(s + 1, end)];
      for (int i = next.first; i < next.first + next.count; ++i) {
        if (const double total = cost.meet(parabolas_[i]); total < best.total) best = {end, cost, total};
      }
      return best.total > target;
    });
    return best;
  }

  void trace(int* breaks) {
    Step step{0, {}, 0};
    const double target = cost_limit_for_ties(problem_->curve, false, choose(0, 0, {}, -1).total);
    for (int s = 0; s + 1 < segments(); ++s) {
      step = choose(s, step.end, step.so_far, target);
      ends_[s] = step.end;
      if (step.end == 0) return;  // nothing beats the incumbent, even by rounding
    }
    std::copy_n(ends_.data(), segments() - 1, breaks);
  }

  Problem* problem_ = nullptr;
  double limit_ = 0;
  PlainFit fit_;
  Few<int> ends_;
  Buffer<double> before_;
  Buffer<Range> envelopes_;
  Buffer<Parabola> parabolas_;
  Buffer<Parabola> candidates_;
};

}  // namespace segfit::SEGFIT_ISA
