// The C interface: checks arguments and hands them to the kernels of the chosen instruction set.
#include "common/model.hpp"
#include "kernels.hpp"
#include "processor.hpp"

namespace {

const segfit::Kernels* kernels_for(int isa) {
  if (isa < SEGFIT_BASELINE || isa > segfit_best_isa()) return nullptr;
#if SEGFIT_BEST_BUILT >= 2
  if (isa == SEGFIT_AVX512) return &segfit::avx512::kKernels;
#endif
#if SEGFIT_BEST_BUILT >= 1
  if (isa == SEGFIT_AVX2) return &segfit::avx2::kKernels;
#endif
  return &segfit::baseline::kKernels;
}

bool suits_bayesian_methods(const segfit_model& model) {
  return (model.method == SEGFIT_BAYES || model.method == SEGFIT_MMP) && model.variance == SEGFIT_ENDS &&
         model.continuous == 0 && model.covariates == 0 && model.degree[0] == 1 && model.degree[1] == 1 &&
         model.degree[2] == 1;
}

bool is_valid(const segfit_model& model, const segfit_constraint& row) {
  const bool is_signed = row.derivative == 1 && row.low <= 0 && row.high >= 0;
  return row.segment < model.segments && (row.derivative == 0 || row.derivative == 1) &&
         (row.low == row.high || (is_signed && row.segment >= 0));
}

bool suits_boxes(const segfit_model& model) {
  if (model.method != SEGFIT_ML || model.segments > SEGFIT_MAX_BOX_SEGMENTS) return false;
  if (model.family < SEGFIT_NORMAL || model.family > SEGFIT_POISSON) return false;
  if (model.family == SEGFIT_STUDENT && !(model.freedom > 0)) return false;
  if ((segfit::has_counts(model) || model.autoregressive != 0) && model.variance != SEGFIT_COMMON) return false;
  if (model.autoregressive != 0 &&
      (model.family != SEGFIT_NORMAL || model.autocorrelation * model.autocorrelation >= 1))
    return false;
  if (model.smooth != 0 && (model.continuous == 0 || (model.knots_anywhere != 0 && model.segments != 2))) return false;
  if (model.constraint_count < 0 || model.constraint_count > model.segments + 1) return false;
  for (int i = 0; i < model.constraint_count; ++i) {
    if (model.constraints == nullptr || !is_valid(model, model.constraints[i])) return false;
  }
  return model.knots_given == 0 || (model.ranges != nullptr && model.knots_anywhere == 0);
}

bool suits_gaps(const segfit_model& model) {
  return model.continuous != 0 &&
         (model.segments <= 3 || (segfit::is_plain(model) && model.covariates == 0 && model.variance == SEGFIT_COMMON));
}

bool suits_choice(const segfit_model& model, const segfit_choice& choice) {
  const bool has_cost = segfit::has_counts(model)
                            ? model.degree[0] == 0 && model.continuous == 0 && model.constraint_count == 0
                            : model.degree[0] <= 1 && segfit::is_plain(model);
  return has_cost && model.segments == 2 && model.degree[1] == model.degree[0] &&
         model.min_points[1] == model.min_points[0] && model.fixed_breaks[0] == 0 && model.covariates == 0 &&
         model.ranges == nullptr && model.knots_anywhere == 0 &&
         (model.continuous == 0 || (model.variance == SEGFIT_COMMON && choice.effort != SEGFIT_FIT_EVERY_NUMBER));
}

bool is_valid(const segfit_model* model) {
  if (model == nullptr || model->segments < 1 || model->segments > SEGFIT_MAX_POINTS) return false;
  if (model->degree == nullptr || model->min_points == nullptr || model->fixed_breaks == nullptr) return false;
  if (model->covariates < 0 || model->covariates > SEGFIT_MAX_COVARIATES) return false;
  if (model->method != SEGFIT_ML && (model->segments != 3 || !suits_bayesian_methods(*model))) return false;
  if (model->dposv != nullptr && model->dposv_seats == nullptr) return false;
  if (!segfit::is_plain(*model) && !suits_boxes(*model)) return false;
  if (model->knots_anywhere != 0 && !suits_gaps(*model)) return false;
  if (model->variance < SEGFIT_COMMON || model->variance > SEGFIT_ENDS) return false;
  if (model->variance == SEGFIT_ENDS && model->segments != 3) return false;
  for (int s = 0; s < model->segments; ++s) {
    if (model->degree[s] < 0 || model->degree[s] > (model->knots_anywhere != 0 && model->smooth == 0 ? 1 : 2))
      return false;
    if (model->min_points[s] <= model->degree[s] || model->min_points[s] > SEGFIT_MAX_POINTS) return false;
  }
  return model->min_share >= 0 && model->min_share <= 1 && model->min_width >= 0 && model->time_limit >= 0 &&
         model->resolution <= 1e100;
}

bool is_valid(const segfit_model* model, const segfit_curves* curves) {
  if (!is_valid(model) || curves == nullptr || curves->count < 0) return false;
  if (curves->x == nullptr || curves->y == nullptr || curves->offsets == nullptr) return false;
  if (curves->shared_x != 0 && (curves->weights != nullptr || curves->order != nullptr)) return false;
  if (model->covariates > 0 &&
      (curves->covariates == nullptr || curves->covariate_stride < curves->offsets[curves->count]))
    return false;
  if (curves->order != nullptr && model->continuous != 0) return false;
  const int32_t* offsets = curves->offsets;
  for (int c = 0; c < curves->count; ++c) {
    if (offsets[c] < 0 || offsets[c + 1] < offsets[c]) return false;
    const int n = offsets[c + 1] - offsets[c];
    if (n > SEGFIT_MAX_POINTS || (curves->shared_x != 0 && n != offsets[1] - offsets[0])) return false;
  }
  return true;
}

}  // namespace

int32_t segfit_abi_version() { return SEGFIT_ABI_VERSION; }

int32_t segfit_best_isa() {
  const int available = segfit::processor_isa();
  return available < SEGFIT_BEST_BUILT ? available : SEGFIT_BEST_BUILT;
}

segfit_workspace* segfit_workspace_new(int32_t isa) {
  const segfit::Kernels* kernels = kernels_for(isa);
  return kernels != nullptr ? kernels->create() : nullptr;
}

void segfit_workspace_free(segfit_workspace* workspace) {
  if (workspace != nullptr) workspace->kernels->destroy(workspace);
}

int32_t segfit_workspace_isa(const segfit_workspace* workspace) {
  return workspace != nullptr ? workspace->kernels->isa : SEGFIT_BAD_ARGUMENT;
}

int32_t segfit_fit(segfit_workspace* workspace, const segfit_model* model, const segfit_curves* curves,
                   const int32_t* stop, double* records) {
  if (workspace == nullptr || !is_valid(model, curves) || stop == nullptr || records == nullptr) {
    return SEGFIT_BAD_ARGUMENT;
  }
  return workspace->kernels->fit(workspace, *model, *curves, stop, records);
}

int32_t segfit_search_open(segfit_workspace* owner, const segfit_model* model, const segfit_curves* curve,
                           const int32_t* stop) {
  if (owner == nullptr || !is_valid(model, curve) || curve->count != 1 || stop == nullptr) return SEGFIT_BAD_ARGUMENT;
  return owner->kernels->open(owner, *model, *curve, stop);
}

int32_t segfit_search_tile(segfit_workspace* owner, segfit_workspace* worker, int32_t tile) {
  if (owner == nullptr || worker == nullptr || owner->kernels != worker->kernels) return SEGFIT_BAD_ARGUMENT;
  return owner->kernels->tile(owner, worker, tile);
}

int32_t segfit_search_finish(segfit_workspace* owner, double* record) {
  if (owner == nullptr || record == nullptr) return SEGFIT_BAD_ARGUMENT;
  return owner->kernels->finish(owner, record);
}

int32_t segfit_profile(segfit_workspace* workspace, const segfit_model* model, const segfit_curves* curve,
                       const int32_t* stop, const segfit_places* places, double* log_likelihoods) {
  if (workspace == nullptr || !is_valid(model, curve) || curve->count != 1 || stop == nullptr)
    return SEGFIT_BAD_ARGUMENT;
  if (places == nullptr || log_likelihoods == nullptr) return SEGFIT_BAD_ARGUMENT;
  if (places->change_point < 0 || places->change_point >= model->segments - 1 || places->from < 1)
    return SEGFIT_BAD_ARGUMENT;
  return workspace->kernels->profile(workspace, *model, *curve, stop, *places, log_likelihoods);
}

int32_t segfit_extent(segfit_workspace* workspace, const segfit_model* model, const segfit_curves* curve,
                      const int32_t* stop, double log_likelihood, double* extent) {
  if (workspace == nullptr || !is_valid(model, curve) || curve->count != 1 || stop == nullptr)
    return SEGFIT_BAD_ARGUMENT;
  if (model->segments < 2 || model->segments > 3 || extent == nullptr) return SEGFIT_BAD_ARGUMENT;
  return workspace->kernels->extent(workspace, *model, *curve, stop, log_likelihood, extent);
}

int32_t segfit_posterior(segfit_workspace* workspace, double* margins, int32_t size) {
  if (workspace == nullptr || margins == nullptr) return SEGFIT_BAD_ARGUMENT;
  return workspace->kernels->posterior(workspace, margins, size);
}

int32_t segfit_choice_open(segfit_workspace* workspace, const segfit_model* model, const segfit_curves* curve,
                           const int32_t* stop, const segfit_choice* choice) {
  if (workspace == nullptr || !is_valid(model, curve) || curve->count != 1 || stop == nullptr)
    return SEGFIT_BAD_ARGUMENT;
  if (choice == nullptr || !(choice->penalty > 0) || choice->most_changes < 0 || !suits_choice(*model, *choice))
    return SEGFIT_BAD_ARGUMENT;
  return workspace->kernels->choice_open(workspace, *model, *curve, stop, *choice);
}

int32_t segfit_choice_step(segfit_workspace* workspace) {
  return workspace != nullptr ? workspace->kernels->choice_step(workspace) : SEGFIT_BAD_ARGUMENT;
}

int32_t segfit_choice_result(segfit_workspace* workspace, double* result, int32_t room) {
  if (workspace == nullptr || result == nullptr) return SEGFIT_BAD_ARGUMENT;
  return workspace->kernels->choice_result(workspace, result, room);
}
