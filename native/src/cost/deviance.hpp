// The objective, in working units, where the variance floor is one.
#pragma once

#include <cmath>

#include "segfit.h"
#include "simd/shuffles.hpp"
#include "simd/singles.hpp"

namespace segfit::SEGFIT_ISA {

// A variance group's deviance for each of its points, given their mean squared residual.
inline double point_deviance(double mean_square) { return mean_square > 1 ? std::log(mean_square) + 1 : mean_square; }

// The same in lanes, within kRoughLogError, or for floats kSinglesError.
template <class T>
SEGFIT_INLINE T point_deviance(const T& mean_square) {
  return rough_log(max(mean_square, 1.0)) + min(mean_square, 1.0);
}

// The same from below, within a thousandth, in half the time.
SEGFIT_INLINE Singles low_point_deviance(const Singles& mean_square) {
  return low_log(max(mean_square, 1.0)) + min(mean_square, 1.0);
}

// The same, to all but the last digits.
inline double fine_point_deviance(double mean_square) { return point_deviance(mean_square); }
SEGFIT_INLINE Lanes fine_point_deviance(const Lanes& mean_square) {
  return fine_log(max(mean_square, 1.0)) + min(mean_square, 1.0);
}

inline int max_degree(const segfit_model& model) {
  int highest = 0;
  for (int s = 0; s < model.segments; ++s) highest = max(model.degree[s], highest);
  return highest;
}

inline int variance_group(const segfit_model& model, int segment) {
  if (model.variance == SEGFIT_SEPARATE) return segment;
  return model.variance == SEGFIT_ENDS && segment == 1 ? 1 : 0;
}

inline int variance_groups(const segfit_model& model) {
  if (model.variance == SEGFIT_SEPARATE) return model.segments;
  return model.variance == SEGFIT_ENDS ? 2 : 1;
}

}  // namespace segfit::SEGFIT_ISA
