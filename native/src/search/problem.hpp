// One curve under one model: all that the threads of a search share.
#pragma once

#include "search/finalists.hpp"
#include "simd/singles.hpp"

namespace segfit::SEGFIT_ISA {

struct Problem {
  const segfit_model* model = nullptr;
  Grid grid;
  Curve curve;
  Watch watch;
  Finalists finalists;

  // Set once the search of some candidate's variances has had to give up.
  std::atomic<bool> unproven{false};

  // Takes note of whether a candidate's fit is proved, and returns its deviance.
  template <class Fit>
  double deviance_of(const Fit& fit) {
    if ((fit.flags & SEGFIT_NOT_PROVEN) != 0) unproven.store(true, std::memory_order_relaxed);
    return fit.deviance;
  }

  bool should_stop() { return watch.should_stop(finalists.has_answer()); }

  // The cutoff for deviances that were computed with rough logarithms.
  double rough_cutoff() const { return finalists.cutoff() + rough_error(); }
  double rough_error() const { return 2 * kRoughLogError * curve.n; }

  // The same for those in single precision.
  double coarse_cutoff() const { return finalists.cutoff() + kSinglesError * curve.n; }

  // For boxes of pairs, of which the yardstick prunes none.
  double box_cutoff() const { return model->scan_every_pair != 0 ? kInfinity : coarse_cutoff(); }
};

}  // namespace segfit::SEGFIT_ISA
