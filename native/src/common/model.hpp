// What kind of model a segfit_model is.
#pragma once

#include "segfit.h"

namespace segfit {

// These are static, so that no instruction set's copy can stand in for another's.
static inline bool has_counts(const segfit_model& model) {
  return model.family == SEGFIT_BINOMIAL || model.family == SEGFIT_POISSON;
}

// Whether the model is unconstrained least squares with independent errors. All others are searched by boxes/.
static inline bool is_plain(const segfit_model& model) {
  return model.family == SEGFIT_NORMAL && model.autoregressive == 0 && model.smooth == 0 &&
         model.constraint_count == 0 && model.knots_given == 0;
}

}  // namespace segfit
