// The search for two knots that may lie anywhere between lines with a common variance. The projection scan finds the
// pairs of points beside which a fit may be good enough, and the gaps on either side of those are judged.
#pragma once

#include "scan/scan_finalists.hpp"
#include "scan/summed_segments.hpp"

namespace segfit::SEGFIT_ISA {

class GapScan {
 public:
  // Once the summed segments suit.
  static bool prepare(Problem& problem, ProjectionScan& scan) {
    return problem.model->variance == SEGFIT_COMMON && problem.grid.has_gaps() &&
           ProjectionScan::can_bound(*problem.model, problem.grid) && scan.prepare(problem.curve, {}, 2, problem.watch);
  }

  GapScan(Problem& problem, const SummedSegments& segments, PairJudge<SEGFIT_COMMON>& judge)
      : problem_(problem), segments_(segments), judge_(judge) {}

  void run(const ProjectionScan& scan) {
    judge_.reset(problem_);
    scan.run(scan.guess({offer, this}), {offer, this});
    judge_.flush();
  }

 private:
  // Neighbouring survivors ask for the same rows, of which so many are remembered.
  static constexpr int kRemembered = 2 * kLanes;

  static double offer(void* context, const Survivor& survivor) {
    auto& self = *static_cast<GapScan*>(context);
    for (const int j : {survivor.breaks[0] - 1, survivor.breaks[0]}) self.judge_row(j, survivor.breaks[1]);
    return self.problem_.should_stop() ? -1 : ScanFinalists::limit(self.problem_);
  }

  // One that holds the second breaks k - 1 and k, as far as they are admissible.
  void judge_row(int j, int k) {
    const Grid& grid = problem_.grid;
    const int earliest = max(grid.first_break(1), j + grid.min_points[1]);
    if (j < grid.first_break(0) || j > grid.last_break(0) || earliest > min(k, grid.last_break(1))) return;
    Row& row = judged_[j % kRemembered];
    if (row.j == j && row.k <= max(k - 1, earliest) && k < row.k + kLanes) return;
    row = {j, max(k - kLanes / 2, earliest)};
    PairRow& pairs = judge_.next();
    segments_.describe(j, row.k, pairs);
    pairs.live = row.k + lane_numbers() <= grid.last_break(1);
    pairs.size = Groups<SEGFIT_COMMON>::pool(pairs.size);
    pairs.bound = pairs.size.left * point_deviance(Groups<SEGFIT_COMMON>::pool(pairs.rss).left / pairs.size.left) -
                  problem_.rough_error();
    judge_.screen();
  }

  struct Row {
    int j, k;
  };

  Problem& problem_;
  const SummedSegments& segments_;
  PairJudge<SEGFIT_COMMON>& judge_;
  Row judged_[kRemembered] = {};
};

}  // namespace segfit::SEGFIT_ISA
