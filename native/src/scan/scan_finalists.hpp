// Makes finalists of a scan's survivors.
#pragma once

#include "cost/objective.hpp"
#include "scan/projection_scan.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

class ScanFinalists {
 public:
  static bool suits(const Problem& problem) {
    return problem.model->variance == SEGFIT_COMMON && ProjectionScan::suits(*problem.model, problem.grid);
  }

  static bool prepare(Problem& problem, ProjectionScan& scan, const Design& design = {}) {
    return suits(problem) && scan.prepare(problem.curve, design, problem.model->segments - 1, problem.watch);
  }

  ScanFinalists(Problem& problem, const ProjectionScan& scan) : problem_(problem), scan_(scan) {}

  void guess() { scan_.guess({offer, this}); }
  void run(int tile = 0, int tiles = 1) { scan_.run(limit(problem_), {offer, this}, tile, tiles); }

  // The sum of squares at the cutoff.
  static double limit(const Problem& problem) {
    return Objective::of_squares(problem.curve, 1).with_deviance(problem.finalists.cutoff()) * (1 + 1e-12);
  }

 private:
  Objective objective() const { return Objective::of_squares(problem_.curve, 1); }

  static double offer(void* context, const Survivor& survivor) {
    const auto& self = *static_cast<ScanFinalists*>(context);
    const double rounding = 1e-13 * self.problem_.curve.n;
    self.problem_.finalists.add({{survivor.breaks[0], survivor.breaks[1]},
                                 self.objective().deviance(survivor.low) - rounding,
                                 self.objective().deviance(survivor.high) + rounding});
    return limit(self.problem_);
  }

  Problem& problem_;
  const ProjectionScan& scan_;
};

}  // namespace segfit::SEGFIT_ISA
