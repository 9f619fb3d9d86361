// Three change points or more: the exact method where there is one, and else refinement from the nearest.
#pragma once

#include "search/joined_partition.hpp"
#include "search/refinement.hpp"

namespace segfit::SEGFIT_ISA {

class ManyBreaks {
 public:
  // Returns whether the breaks are proven best, if time did not run out.
  bool solve(Problem& problem, int* breaks) {
    const segfit_model& model = *problem.model;
    const bool separate = model.variance == SEGFIT_SEPARATE;
    const bool has_parabolas = max_degree(model) == 2;
    // Dynamic programming has no answer until it ends, and a time limit needs one.
    problem.grid.spread_breaks(breaks);
    if (model.time_limit > 0) refinement_.improve(problem, breaks);
    const bool solved =
        has_parabolas ? parabolas_.solve(problem, separate, breaks) : lines_.solve(problem, separate, breaks);
    if (!solved || model.continuous == 0) return true;

    const double deviance = refinement_.improve(problem, breaks);
    if (has_parabolas) return false;
    if (!separate) {
      joined_.solve(problem, breaks);
      return true;
    }
    if (!problem.watch.allocated(other_.reserve(model.segments))) return false;
    int* other = other_.data();
    std::copy_n(breaks, model.segments - 1, other);
    joined_.solve(problem, other);
    if (refinement_.improve(problem, other) < deviance) std::copy_n(other, model.segments - 1, breaks);
    return false;
  }

 private:
  FreePartition<1> lines_;
  FreePartition<2> parabolas_;
  JoinedPartition joined_;
  Refinement refinement_;
  Few<int> other_;
};

}  // namespace segfit::SEGFIT_ISA
