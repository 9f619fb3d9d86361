// Writes a fit in the caller's units.
#pragma once

#include "common/grid.hpp"
#include "common/model.hpp"
#include "common/units.hpp"

namespace segfit::SEGFIT_ISA {

// A piece's terms, in deviations of the noise. Up to here their rounding stays below a hundredth of one.
constexpr double kLargestTerm = 1e12;

inline int record_size(const segfit_model& model) {
  return SEGFIT_HEAD_FIELDS + model.segments * SEGFIT_PIECE_FIELDS + model.covariates +
         (has_counts(model) || model.autoregressive != 0 ? 1 : 0);
}

inline void write_failure(const segfit_model& model, int status, double* record) {
  for (int i = 0; i < record_size(model); ++i) record[i] = kNan;
  record[SEGFIT_STATUS] = status;
  record[SEGFIT_FLAGS] = 0;
}

// Where the covariates' coefficients begin.
inline double* after_pieces(const segfit_model& model, double* record) {
  return record + SEGFIT_HEAD_FIELDS + model.segments * SEGFIT_PIECE_FIELDS;
}

template <class Segment>
bool is_on_next_point(const Grid& grid, const Segment& segment) {
  return grid.has_gaps() && segment.end < grid.n && segment.knot == grid.x[segment.end] * grid.x_scale;
}

// Between equal variances, a knot on the point after its break is the same fit as on the point before the next break,
// which is the usual way to say it. Writes the breaks of that, and returns whether any differs from the fit's.
template <class Fit>
bool prefer_early_knots(const segfit_model& model, const Grid& grid, const Fit& fit, int* breaks) {
  bool moved = false;
  for (int b = model.segments - 2, end = grid.n; b >= 0; end = breaks[b--]) {
    breaks[b] = fit.segments[b].end;
    if (!is_on_next_point(grid, fit.segments[b]) || fit.variance(b) != fit.variance(b + 1)) continue;
    if (const int next = grid.next_break(breaks[b]); grid.allows_break(b, next) && grid.enough(b + 1, next, end)) {
      breaks[b] = next;
      moved = true;
    }
  }
  return moved;
}

// The covariates' part in a fit, whose pieces are those at the covariates' centres.
struct Effects {
  const double* coefficients;
  const CovariateUnits* units;
};

// Writes all but a record's last field of counts or autoregressive errors, and returns whether it holds the fit. A
// `Fit` has its deviance and flags, each segment's end, knot and piece, and variance(segment).
template <class Fit>
bool write_record(const segfit_model& model, const Grid& grid, const Units& units, const Fit& fit, Effects effects,
                  double* record) {
  const double y_unit = 1 / units.y_scale;
  const bool by_x = grid.sorted_by_x();
  int flags = fit.flags | (by_x ? 0 : SEGFIT_OWN_ORDER);
  double level = units.y_centre;
  for (int c = 0; c < model.covariates; ++c) {
    const double effect = after_pieces(model, record)[c] = effects.coefficients[c] * effects.units->scale[c] * y_unit;
    level -= effect * effects.units->centre[c];
  }
  double from = record[SEGFIT_FROM] = grid.key[0];
  double* fields = record + SEGFIT_HEAD_FIELDS;
  for (int s = 0, begin = 0; s < model.segments; begin = fit.segments[s++].end, fields += SEGFIT_PIECE_FIELDS) {
    const auto& segment = fit.segments[s];
    const double origin = by_x ? from : grid.x[begin];
    const bool is_last = s + 1 == model.segments;
    from = is_last || !by_x ? grid.key[segment.end - 1] : segment.knot / grid.x_scale;
    if (!is_last && model.knots_given != 0) from = model.ranges[2 * s];
    const double slope = segment.piece.slope(origin * grid.x_scale);
    const double bend = segment.piece.coefficient[2];
    const double width = by_x ? (from - origin) * grid.x_scale : 0;
    if (!(width * (abs(slope) + width * abs(bend)) <= kLargestTerm * std::sqrt(fit.variance(s)))) {
      write_failure(model, SEGFIT_ILL_CONDITIONED, record);
      return false;
    }
    fields[SEGFIT_END] = segment.end;
    fields[SEGFIT_TO] = from;
    fields[SEGFIT_ON_NEXT_POINT] = is_on_next_point(grid, segment) ? 1 : 0;
    fields[SEGFIT_VARIANCE] = fit.variance(s) * y_unit * y_unit / units.weight_scale;
    fields[SEGFIT_ORIGIN] = origin;
    fields[SEGFIT_COEFFICIENTS] = level + segment.piece.value(origin * grid.x_scale) * y_unit;
    fields[SEGFIT_COEFFICIENTS + 1] = slope * y_unit * grid.x_scale;
    fields[SEGFIT_COEFFICIENTS + 2] = bend * y_unit * grid.x_scale * grid.x_scale;
    if (model.segments > 1 && model.knots_given == 0 && grid.earliest_end(s, begin) == segment.end) {
      flags |= SEGFIT_SHORTEST_SEGMENT;
    }
    if (!has_counts(model) && fit.variance(s) <= 1) flags |= SEGFIT_AT_FLOOR;
  }
  record[SEGFIT_STATUS] = SEGFIT_OK;
  record[SEGFIT_FLAGS] = flags;
  record[SEGFIT_LOG_LIKELIHOOD] = units.log_likelihood(fit.deviance);
  return true;
}

}  // namespace segfit::SEGFIT_ISA
