// The kernels of one instruction set, as the C interface sees them.
#pragma once

#include "segfit.h"

namespace segfit {

// The breaks from `from` up to `to`, as places for one change point.
struct Positions {
  int change_point, from, to;
};

struct Kernels {
  int isa;
  segfit_workspace* (*create)();
  void (*destroy)(segfit_workspace*);
  int (*fit)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop, double* records);
  int (*open)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop);
  int (*tile)(segfit_workspace* owner, segfit_workspace* worker, int tile);
  int (*finish)(segfit_workspace*, double* record);
  int (*posterior)(segfit_workspace*, double* laws, int size);
  int (*profile)(segfit_workspace*, const segfit_model&, const segfit_curves&, const int32_t* stop, const Positions&,
                 double* log_likelihoods);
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
