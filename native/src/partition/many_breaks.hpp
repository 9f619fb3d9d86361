// Three change points or more: the exact method where there is one, and else refinement from the nearest.
#pragma once

#include "partition/gap_partition.hpp"
#include "partition/partitioner.hpp"
#include "partition/refinement.hpp"

namespace segfit::SEGFIT_ISA {

class ManyBreaks {
 public:
  // Returns whether the breaks are proven best, if time did not run out.
  bool solve(Problem& problem, int* breaks);

  // The fit at the breaks with knots anywhere. False if there is none.
  bool fit_in_gaps(Problem& problem, const int* breaks, PlainFit& fit);

 private:
  static bool has_choice(const Problem& problem) {
    for (int b = 0; b + 1 < problem.model->segments; ++b) {
      if (problem.grid.first_break(b) < problem.grid.last_break(b)) return true;
    }
    return false;
  }

  // Leaves the breaks alone if it is stopped before it has any.
  void partition(Problem& problem, bool joined, int* breaks) {
    const Shapes shapes{&problem, problem.model->segments, false};
    partitioner_.sweeper.prepare(problem, joined);
    const double cost =
        joined ? partitioner_.solve_joined(shapes, kInfinity) : partitioner_.solve_free(shapes, kInfinity);
    if (cost < kInfinity) std::copy(partitioner_.breaks.begin(), partitioner_.breaks.end(), breaks);
  }

  Partitioner partitioner_;
  GapPartition gaps_;
  Refinement refinement_;
  Few<int> other_;
};

}  // namespace segfit::SEGFIT_ISA
