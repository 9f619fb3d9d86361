// The kernels of one instruction set, as the C interface sees them.
#pragma once

#include "segfit.h"

namespace segfit {

struct Kernels {
  int isa;
  segfit_workspace* (*create)();
  void (*destroy)(segfit_workspace*);
  int (*fit)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop, double* records);
  int (*open)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop);
  int (*tile)(segfit_workspace* owner, segfit_workspace* worker, int tile);
  int (*finish)(segfit_workspace*, double* record);
  int (*posterior)(segfit_workspace*, double* margins, int size);
  int (*profile)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop,
                 const segfit_places&, double* log_likelihoods);
  int (*extent)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop,
                double log_likelihood, double* extent);
  int (*choice_open)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop,
                     const segfit_choice&);
  int (*choice_step)(segfit_workspace*);
  int (*choice_result)(segfit_workspace*, double* result, int room);
};

namespace baseline {
extern const Kernels kKernels;
}
namespace avx2 {
extern const Kernels kKernels;
}
namespace avx512 {
extern const Kernels kKernels;
}

}  // namespace segfit

struct segfit_workspace {
  const segfit::Kernels* kernels;
};
