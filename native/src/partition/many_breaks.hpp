// Three change points or more: the exact method where there is one, and else refinement from the nearest.
#pragma once

#include "partition/parabola_partition.hpp"
#include "partition/partitioner.hpp"
#include "partition/refinement.hpp"

namespace segfit::SEGFIT_ISA {

class ManyBreaks {
 public:
  // Returns whether the breaks are proven best, if time did not run out.
  bool solve(Problem& problem, int* breaks);

 private:
  static bool has_choice(const Problem& problem) {
    for (int b = 0; b + 1 < problem.model->segments; ++b) {
      if (problem.grid.first_break(b) < problem.grid.last_break(b)) return true;
    }
    return false;
  }

  // These leave the breaks alone if they are stopped before they have any.
  void solve_free(Problem& problem, bool separate, int* breaks) {
    if (max_degree(*problem.model) == 2) {
      parabolas_.solve(problem, separate, breaks);
    } else {
      solve_lines(problem, separate, false, breaks);
    }
  }

  void solve_lines(Problem& problem, bool separate, bool joined, int* breaks) {
    const Shapes shapes{&problem, problem.model->segments, false};
    partitioner_.sweeper.prepare(problem, separate);
    const double cost =
        joined ? partitioner_.solve_joined(shapes, kInfinity) : partitioner_.solve_free(shapes, kInfinity);
    if (cost < kInfinity) std::copy(partitioner_.breaks.begin(), partitioner_.breaks.end(), breaks);
  }

  Partitioner partitioner_;
  ParabolaPartition parabolas_;
  Refinement refinement_;
  Few<int> other_;
};

}  // namespace segfit::SEGFIT_ISA
