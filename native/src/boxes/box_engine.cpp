#include "boxes/box_engine.hpp"

#include "fit/record.hpp"

namespace segfit::SEGFIT_ISA {

int BoxEngine::prepare(const segfit_model& model, const Grid& grid, Watch& watch, const segfit_curves& curves,
                       int first) {
  const double* weights = curves.weights != nullptr ? curves.weights + first : nullptr;
  if (const int status = points_.prepare(model, grid, curves.y + first, weights); status != SEGFIT_OK) return status;
  if (model.covariates > 0) points_.set_covariates(curves.covariates + first, curves.covariate_stride);
  return space_.reserve(points_, watch) ? int{SEGFIT_OK} : SEGFIT_NO_MEMORY;
}

double BoxEngine::best_log_likelihood() {
  const Solution* fit = space_.run();
  return fit != nullptr ? points_.log_likelihood(fit->deviance) : kNan;
}

void BoxEngine::collect(double log_likelihood, Extent& extent) {
  space_.collect(points_.deviance(log_likelihood), extent);
}

void BoxEngine::fit(const Watch& watch, double* record) {
  const segfit_model& model = *points_.model;
  const Solution* found = space_.run();
  if (found == nullptr) return write_failure(model, SEGFIT_OUT_OF_RANGE, record);
  fit_.assign(*found, model);
  int breaks[kMostSegments];
  prefer_early_knots(model, *points_.grid, fit_, breaks);
  for (int b = 0; b + 1 < model.segments; ++b) fit_.segments[b].end = breaks[b];
  fit_.flags |=
      (watch.timed_out() ? SEGFIT_TIMED_OUT : 0) | (has_counts(model) && has_run_off() ? SEGFIT_SEPARATION : 0);
  if (!write_record(model, *points_.grid, points_, fit_, {fit_.effect, &points_.covariates}, record)) return;
  restore_held_slopes(record);
  if (has_counts(model)) after_pieces(model, record)[model.covariates] = pearson_statistic();
  if (is_autoregressive(model)) after_pieces(model, record)[model.covariates] = fit_.rho;
}

double BoxEngine::pearson_statistic() const {
  Lanes total = 0.0;
  fit_.for_each_point(points_, [&](int /*segment*/, int at, const Lanes& predictor, const Mask& own) {
    const CountTerms point = points_.count_terms(at, predictor);
    total += select(own, point.score * point.score / max(point.information, kTiny), 0.0);
  });
  return sum(total);
}

// Newton's method notices most coefficients on their way to infinity, but not those that have gone so far that
// rounding hides the rest of the way. Then some of a segment's counts say nothing, and the others are too few to
// settle it.
bool BoxEngine::has_run_off() const {
  constexpr double kNoInformation = 1e-9;
  struct {
    double last_x = kNan;
    int distinct = 0;
    bool has_lost_points = false;
  } seen[kMostSegments];
  fit_.for_each_point(points_, [&](int s, int at, const Lanes& predictor, const Mask& own) {
    const unsigned telling = bits(points_.count_terms(at, predictor).information > kNoInformation) & bits(own);
    seen[s].has_lost_points = seen[s].has_lost_points || telling != bits(own);
    for (const int lane : SetBits{seen[s].distinct < 3 ? telling : 0}) {
      seen[s].distinct += std::exchange(seen[s].last_x, points_.x()[at + lane]) != points_.x()[at + lane] ? 1 : 0;
    }
  });
  for (int s = 0; s < points_.model->segments; ++s) {
    if (seen[s].has_lost_points && seen[s].distinct <= points_.model->degree[s]) return true;
  }
  return false;
}

// A line's slope that a constraint holds is reported as it was given, and not as rounding leaves it.
void BoxEngine::restore_held_slopes(double* record) const {
  for (int i = 0; i < points_.model->constraint_count; ++i) {
    const segfit_constraint& row = points_.model->constraints[i];
    if (row.derivative == 0 || row.segment < 0 || points_.model->degree[row.segment] != 1) continue;
    const bool is_level =
        abs(fit_.segments[row.segment].piece.coefficient[1]) < 1e-9 * std::sqrt(fit_.variance(row.segment));
    double& slope = record[SEGFIT_HEAD_FIELDS + row.segment * SEGFIT_PIECE_FIELDS + SEGFIT_COEFFICIENTS + 1];
    slope = is_level && (row.low == 0 || row.high == 0) ? 0 : min(max(slope, row.low), row.high);
  }
}

}  // namespace segfit::SEGFIT_ISA
