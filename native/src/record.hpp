// Writes a fit in the caller's units.
#pragma once

#include "model.hpp"
#include "numeric/segmented_fit.hpp"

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

// Whether the segment would be inadmissible without its last point and those tied with it.
inline bool is_shortest(const Grid& grid, int s, int begin, int end) { return grid.earliest_end(s, begin) == end; }

inline void write_record(const segfit_model& model, const Curve& curve, const SegmentedFit& fit, int search_flags,
                         double* record) {
  const Grid& grid = *curve.grid;
  const double y_unit = 1 / curve.y_scale;
  const bool by_x = grid.sorted_by_x();
  int flags = search_flags | fit.flags | (by_x ? 0 : SEGFIT_OWN_ORDER) | fit.placement.late * SEGFIT_KNOT_ON_NEXT_POINT;
  double from = record[SEGFIT_FROM] = grid.key[0];
  double* fields = record + SEGFIT_HEAD_FIELDS;
  for (int s = 0; s < fit.count; ++s, fields += SEGFIT_PIECE_FIELDS) {
    const Piece& piece = fit.segments[s].piece;
    const double origin = by_x ? from : grid.x[fit.begin(s)];
    const double slope = piece.slope(origin * grid.x_scale);
    const double width = by_x ? fit.segments[s].knot - origin * grid.x_scale : 0;
    if (!(width * (abs(slope) + width * abs(piece.coefficient[2])) <= kLargestTerm * std::sqrt(fit.variance(s)))) {
      return write_failure(model, SEGFIT_ILL_CONDITIONED, record);
    }
    fields[SEGFIT_END] = fit.segments[s].end;
    fields[SEGFIT_TO] = from = by_x ? fit.segments[s].knot / grid.x_scale : grid.key[fit.segments[s].end - 1];
    fields[SEGFIT_VARIANCE] = fit.variance(s) * y_unit * y_unit / curve.weight_scale;
    fields[SEGFIT_ORIGIN] = origin;
    fields[SEGFIT_COEFFICIENTS] = curve.y_centre + piece.value(origin * grid.x_scale) * y_unit;
    fields[SEGFIT_COEFFICIENTS + 1] = slope * y_unit * grid.x_scale;
    fields[SEGFIT_COEFFICIENTS + 2] = piece.coefficient[2] * y_unit * grid.x_scale * grid.x_scale;
    if (fit.count > 1 && is_shortest(grid, s, fit.begin(s), fit.segments[s].end)) flags |= SEGFIT_SHORTEST_SEGMENT;
  }
  record[SEGFIT_STATUS] = SEGFIT_OK;
  record[SEGFIT_FLAGS] = flags;
  record[SEGFIT_LOG_LIKELIHOOD] = curve.log_likelihood(fit.deviance);
}

}  // namespace segfit::SEGFIT_ISA
