// Free segments of which some are parabolas, by plain dynamic programming: quadratic time, and linear memory for
// each segment.
#pragma once

#include "cost/run.hpp"
#include "partition/course.hpp"

namespace segfit::SEGFIT_ISA {

class ParabolaPartition {
 public:
  // Returns false, and leaves the breaks alone, if it was stopped.
  bool solve(Problem& problem, bool separate, int* breaks) {
    problem_ = &problem;
    costs_ = Costs(problem.curve, separate);
    const int n = problem.curve.n;
    stride_ = (n / kLanes + 2) * kLanes;
    if (!problem.watch.allocated(best_.resize(stride_ * (segments() + 1)) && runs_.resize(n / kLanes + 1) &&
                                 starters_.resize(segments()))) {
      return false;
    }
    std::fill(best_.begin(), best_.end(), kInfinity);
    std::fill(runs_.begin(), runs_.end(), Run<Lanes, kDegree>{});
    best(segments())[n] = 0;
    for (int begin = n - 1; begin >= 0; --begin) {
      if (begin % 16 == 0 && problem.watch.should_stop(true)) return false;
      extend_runs_to(begin);
    }
    trace(breaks);
    return true;
  }

 private:
  static constexpr int kDegree = 2;

  // A segment that may start at the point in hand.
  struct Starter {
    Lanes least;
    double earliest_end;
    int segment;
  };

  int segments() const { return problem_->model->segments; }

  // Entry i is the least cost of segment s and all after it, if s starts at point i.
  double* best(int s) { return &best_[s * stride_]; }

  // Lane i of the runs is the one that ends with point i.
  void extend_runs_to(int begin) {
    const Curve& curve = problem_->curve;
    const Grid& grid = problem_->grid;
    starters_.clear();
    for (int s = 0; s < segments(); ++s) {
      if (s == 0 ? begin != 0 : !grid.allows_break(s - 1, begin)) continue;
      static_cast<void>(starters_.push({kInfinity, 1.0 * grid.earliest_end(s, begin), s}));  // there is room for all
    }
    for (int first = begin / kLanes * kLanes; first < curve.n; first += kLanes) {
      const Lanes end = first + 1 + lane_numbers();
      Run<Lanes, kDegree>& run = runs_[first / kLanes];
      run.add(curve.x_at(begin) - curve.xs(first, curve.n), curve.y_at(begin),
              select(end > begin, curve.weight_at(begin), 0.0));
      Lanes cost[kDegree + 1];
      for (int d = 0; d <= kDegree; ++d) cost[d] = costs_.of(run.rss[d], max(end - begin, 1.0));
      for (Starter& starter : starters_) {
        const Lanes total =
            cost[problem_->model->degree[starter.segment]] + load(best(starter.segment + 1) + first + 1);
        starter.least = min(select(end >= starter.earliest_end, total, kInfinity), starter.least);
      }
    }
    for (const Starter& starter : starters_) best(starter.segment)[begin] = smallest(starter.least);
  }

  // From the left, takes the first break from which a tie with the best is still within reach.
  void trace(int* breaks) {
    const Curve& curve = problem_->curve;
    double budget = costs_.tie_limit(best(0)[0]);
    for (int s = 0, begin = 0; s + 1 < segments(); begin = breaks[s++]) {
      GrowingRun<kDegree> run(curve, begin);
      const int earliest = problem_->grid.earliest_end(s, begin);
      double least = kInfinity;
      double spent = 0;
      breaks[s] = min(earliest, curve.n - 1);
      for (int end = begin + 1; end < curve.n && least > budget; ++end) {
        run.add(end - 1);
        const double cost = costs_.of(run.rss(problem_->model->degree[s]), 1.0 * (end - begin));
        if (end >= earliest && cost + best(s + 1)[end] < least) {
          least = cost + best(s + 1)[end];
          spent = cost;
          breaks[s] = end;
        }
      }
      budget -= spent;
    }
  }

  Problem* problem_ = nullptr;
  Costs costs_;
  std::size_t stride_ = 0;
  Buffer<double> best_;
  Buffer<Starter> starters_;
  Buffer<Run<Lanes, kDegree>> runs_;
};

}  // namespace segfit::SEGFIT_ISA
