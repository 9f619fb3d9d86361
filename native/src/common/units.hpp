// How a curve's working units relate to the caller's.
#pragma once

#include "segfit.h"
#include "simd/lanes.hpp"

namespace segfit::SEGFIT_ISA {

constexpr double kTieTolerance = 1e-9;

// A working value is the caller's, less its centre, times its scale.
struct Units {
  double y_centre = 0;
  double y_scale = 1;
  double weight_scale = 1;
  double log_likelihood_at_zero = 0;

  // The searches minimise the deviance: -2l in working units, less its constant.
  double log_likelihood(double deviance) const { return log_likelihood_at_zero - 0.5 * deviance; }
  double deviance(double log_likelihood) const { return 2 * (log_likelihood_at_zero - log_likelihood); }

  // How much larger a deviance may be and still tie with the given best, and that largest one.
  double tie(double deviance) const { return 2 * kTieTolerance * max(1.0, abs(log_likelihood(deviance))); }
  double tie_limit(double deviance) const { return deviance + tie(deviance); }
};

struct CovariateUnits {
  double centre[SEGFIT_MAX_COVARIATES];
  double scale[SEGFIT_MAX_COVARIATES];
};

}  // namespace segfit::SEGFIT_ISA
