// Compiled once for each instruction set, into the namespace that SEGFIT_ISA names.
#include "kernels.hpp"

#include <new>

#include "common/system.hpp"
#include "workspace.hpp"

namespace segfit::SEGFIT_ISA {
namespace {

#if defined(__AVX512F__)
constexpr int kIsa = SEGFIT_AVX512;
#elif defined(__AVX2__)
constexpr int kIsa = SEGFIT_AVX2;
#else
constexpr int kIsa = SEGFIT_BASELINE;
#endif

Workspace& self(segfit_workspace* workspace) { return *static_cast<Workspace*>(workspace); }

segfit_workspace* create() {
  static_assert(alignof(Workspace) <= kCacheLine);
  void* memory = allocate(sizeof(Workspace));
  if (memory == nullptr) return nullptr;
  auto* workspace = new (memory) Workspace;
  workspace->kernels = &kKernels;
  return workspace;
}

void destroy(segfit_workspace* workspace) {
  self(workspace).~Workspace();
  release(workspace);
}

int fit(segfit_workspace* workspace, const segfit_model& model, const segfit_curves& curves, const int32_t* stop,
        double* records) {
  return self(workspace).fit(model, curves, stop, records);
}

int open(segfit_workspace* owner, const segfit_model& model, const segfit_curves& curve, const int32_t* stop) {
  return self(owner).open(model, curve, stop);
}

int tile(segfit_workspace* owner, segfit_workspace* worker, int index) {
  return self(worker).search_tile(self(owner), index);
}

int finish(segfit_workspace* owner, double* record) { return self(owner).finish(record); }

int posterior(segfit_workspace* workspace, double* margins, int size) {
  return self(workspace).posterior(margins, size);
}

int profile(segfit_workspace* workspace, const segfit_model& model, const segfit_curves& curve, const int32_t* stop,
            const segfit_places& places, double* log_likelihoods) {
  return self(workspace).profile(model, curve, stop, places, log_likelihoods);
}

int extent(segfit_workspace* workspace, const segfit_model& model, const segfit_curves& curve, const int32_t* stop,
           double log_likelihood, double* values) {
  return self(workspace).extent(model, curve, stop, log_likelihood, values);
}

int choice_open(segfit_workspace* workspace, const segfit_model& model, const segfit_curves& curve, const int32_t* stop,
                const segfit_choice& choice) {
  return self(workspace).open_choice(model, curve, stop, choice);
}

int choice_step(segfit_workspace* workspace) { return self(workspace).step_choice(); }

int choice_result(segfit_workspace* workspace, double* result, int room) {
  return self(workspace).write_choice(result, room);
}

}  // namespace

const Kernels kKernels = {kIsa,      create,  destroy, fit,         open,        tile,         finish,
                          posterior, profile, extent,  choice_open, choice_step, choice_result};

}  // namespace segfit::SEGFIT_ISA
