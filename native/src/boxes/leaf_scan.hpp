// Finds by a projection scan the few leaves that are worth a fit. Weights, an autocorrelation and a point to pass
// through change only the scan's design, and any other constraint can only raise a leaf's sum of squares.
#pragma once

#include <tuple>

#include "boxes/observations.hpp"
#include "scan/projection_scan.hpp"

namespace segfit::SEGFIT_ISA {

class LeafScan {
 public:
  void start(const Observations& points, Watch& watch) {
    points_ = &points;
    watch_ = &watch;
  }

  // Hands `judge` the breaks of every leaf that may come within the limit, the most promising first. `limit()` is a sum
  // of squares under the weighting. Returns false if the boxes must still be searched.
  template <class Limit, class Judge>
  bool search(const Weighting& weighting, Limit limit, Judge judge) {
    if (!prepare(weighting)) return false;
    survivors_.clear();
    scan_.guess({keep, this});
    if (survivors_.empty()) return false;
    const Survivor guess = survivors_[0];
    judge(guess.breaks);
    survivors_.clear();
    scan_.run(limit_ = limit(), {keep, this});
    if (is_full() || watch_->timed_out()) return false;
    std::sort(survivors_.begin(), survivors_.end(), [](const Survivor& a, const Survivor& b) {
      return std::tie(a.low, a.breaks[0], a.breaks[1]) < std::tie(b.low, b.breaks[0], b.breaks[1]);
    });
    for (const Survivor& survivor : survivors_) {
      if (survivor.low > limit() || watch_->error() != SEGFIT_DONE) break;
      if (!std::equal(guess.breaks, guess.breaks + 2, survivor.breaks)) judge(survivor.breaks);
    }
    return true;
  }

 private:
  // The scan's time grows with the square of the points, and beyond this the boxes' is less.
  static constexpr int kLongest = 2048;
  // A leaf's fit costs a pass over the points, so more survivors than this cost more than the boxes do.
  static constexpr int kMostSurvivors = 256;
  // Of the point to pass through, for each point of the curve.
  static constexpr double kPinWeight = 1e4;

  bool is_full() const { return survivors_.size() > kMostSurvivors; }

  static double keep(void* context, const Survivor& survivor) {
    auto& self = *static_cast<LeafScan*>(context);
    return self.watch_->allocated(self.survivors_.push(survivor)) && !self.is_full() ? self.limit_ : -1;
  }

  bool prepare(const Weighting& weighting) {
    const segfit_model& model = *points_->model;
    const Grid& grid = *points_->grid;
    if (has_counts(model) || model.variance != SEGFIT_COMMON || grid.n > kLongest ||
        !ProjectionScan::suits(model, grid) || (is_autoregressive(model) && points_->is_weighted)) {
      return false;
    }
    double at_zero[SEGFIT_MAX_COVARIATES];
    for (int c = 0; c < model.covariates; ++c)
      at_zero[c] = -points_->covariates.centre[c] * points_->covariates.scale[c];
    Design design{weighting.rho, model.covariates, points_->covariate(0), points_->stride()};
    for (int i = 0; i < model.constraint_count; ++i) {
      const segfit_constraint& row = model.constraints[i];
      if (row.derivative != 0 || row.segment >= 0) continue;
      design.pin = {kPinWeight * grid.n, row.x * grid.x_scale, (row.low - points_->y_centre) * points_->y_scale,
                    at_zero};
    }
    const bool is_weighted = points_->is_weighted || weighting.weights != points_->weights();
    return scan_.prepare({{}, &grid, points_->y(), is_weighted ? weighting.weights : nullptr, grid.n}, design,
                         model.segments - 1, *watch_);
  }

  const Observations* points_ = nullptr;
  Watch* watch_ = nullptr;
  ProjectionScan scan_;
  Buffer<Survivor> survivors_;
  double limit_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
