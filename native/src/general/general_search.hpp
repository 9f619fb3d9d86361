// The wider models, from a curve's arrays to its record: counts, Student's errors, autocorrelation, smooth joins and
// constraints. All are reweighted, constrained least squares under one search.
#pragma once

#include "general/box_search.hpp"
#include "record.hpp"

namespace segfit::SEGFIT_ISA::general {

class Search {
 public:
  // Returns a segfit_status, or SEGFIT_NO_MEMORY.
  int prepare(const segfit_model& model, const Grid& grid, Watch& watch, const segfit_curves& curves, int first) {
    const double* weights = curves.weights != nullptr ? curves.weights + first : nullptr;
    if (const int status = points_.prepare(model, grid, curves.y + first, weights); status != SEGFIT_OK) return status;
    if (model.covariates > 0) points_.set_covariates(curves.covariates + first, curves.covariate_stride);
    return search_.reserve(points_, watch) ? int{SEGFIT_OK} : SEGFIT_NO_MEMORY;
  }

  double best_log_likelihood() {
    const Solution* fit = search_.run();
    return fit != nullptr ? points_.log_likelihood(fit->deviance) : kNan;
  }

  void collect(double log_likelihood, Extent& extent) { search_.collect(points_.deviance(log_likelihood), extent); }

  void fit(const Watch& watch, double* record) {
    const Solution* found = search_.run();
    if (found == nullptr) return write_failure(*points_.model, SEGFIT_OUT_OF_RANGE, record);
    fit_.assign(*found, *points_.model);
    fit_.flags |= watch.timed_out() ? SEGFIT_TIMED_OUT : 0;
    write(record);
  }

 private:
  double variance(int s) const { return fit_.variance[variance_group(*points_.model, s)]; }

  // Between equal variances, a knot on the point after its break is the same fit as on the point before the next break,
  // which is the usual way to say it.
  void prefer_early_knots() {
    const Grid& grid = *points_.grid;
    for (int b = points_.model->segments - 2; b >= 0 && grid.has_gaps(); --b) {
      int& end = fit_.segments[b].end;
      if (fit_.segments[b].knot != points_.x()[end]) continue;
      const int next = grid.next_break(end);
      if (variance(b) == variance(b + 1) && grid.allows_break(b, next) &&
          grid.enough(b + 1, next, fit_.segments[b + 1].end)) {
        end = next;
      } else {
        fit_.flags |= SEGFIT_KNOT_ON_NEXT_POINT << b;
      }
    }
  }

  double pearson_statistic() const {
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
  bool has_run_off() const {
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

  void write(double* record) {
    const segfit_model& model = *points_.model;
    const Grid& grid = *points_.grid;
    const double y_unit = 1 / points_.y_scale;
    const bool by_x = grid.sorted_by_x();
    prefer_early_knots();
    double* trailing = record + SEGFIT_HEAD_FIELDS + model.segments * SEGFIT_PIECE_FIELDS;
    double level = points_.y_centre;
    for (int c = 0; c < model.covariates; ++c) {
      trailing[c] = fit_.effect[c] * points_.covariate_scale[c] * y_unit;
      level -= trailing[c] * points_.covariate_centre[c];
    }
    if (has_counts(model)) trailing[model.covariates] = pearson_statistic();
    if (has_counts(model) && has_run_off()) fit_.flags |= SEGFIT_SEPARATION;
    if (is_autoregressive(model)) trailing[model.covariates] = fit_.rho;
    int flags = fit_.flags | (by_x ? 0 : SEGFIT_OWN_ORDER);
    double from = record[SEGFIT_FROM] = grid.key[0];
    double* fields = record + SEGFIT_HEAD_FIELDS;
    for (int s = 0; s < model.segments; ++s, fields += SEGFIT_PIECE_FIELDS) {
      const auto& [polynomial, knot, end] = fit_.segments[s];
      const double origin = by_x ? from : grid.x[fit_.begin(s)];
      const bool last = s + 1 == model.segments;
      from = last || !by_x ? grid.key[end - 1] : knot / grid.x_scale;
      if (!last && model.knots_given != 0) from = model.ranges[2 * s];
      const double slope = polynomial.slope(origin * grid.x_scale);
      const double width = by_x ? (from - origin) * grid.x_scale : 0;
      if (!(width * (abs(slope) + width * abs(polynomial.coefficient[2])) <= kLargestTerm * std::sqrt(variance(s)))) {
        return write_failure(model, SEGFIT_ILL_CONDITIONED, record);
      }
      fields[SEGFIT_END] = end;
      fields[SEGFIT_TO] = from;
      fields[SEGFIT_VARIANCE] = variance(s) * y_unit * y_unit / points_.weight_scale;
      fields[SEGFIT_ORIGIN] = origin;
      fields[SEGFIT_COEFFICIENTS] = level + polynomial.value(origin * grid.x_scale) * y_unit;
      fields[SEGFIT_COEFFICIENTS + 1] = held_slope(s, slope * y_unit * grid.x_scale, abs(slope));
      fields[SEGFIT_COEFFICIENTS + 2] = polynomial.coefficient[2] * y_unit * grid.x_scale * grid.x_scale;
      if (model.segments > 1 && model.knots_given == 0 && is_shortest(grid, s, fit_.begin(s), end)) {
        flags |= SEGFIT_SHORTEST_SEGMENT;
      }
      if (!has_counts(model) && variance(s) <= 1) flags |= SEGFIT_AT_FLOOR;
    }
    record[SEGFIT_STATUS] = SEGFIT_OK;
    record[SEGFIT_FLAGS] = flags;
    record[SEGFIT_LOG_LIKELIHOOD] = points_.log_likelihood(fit_.deviance);
  }

  // A slope that a constraint holds is reported as it was given, and not as rounding leaves it.
  double held_slope(int s, double slope, double working_size) const {
    const double* range = points_.model->slopes != nullptr ? points_.model->slopes + 2 * s : nullptr;
    if (range == nullptr) return slope;
    const bool at_zero = (range[0] == 0 || range[1] == 0) && working_size < 1e-9 * std::sqrt(variance(s));
    return at_zero ? 0 : min(max(slope, range[0]), range[1]);
  }

  Observations points_;
  BoxSearch search_;
  Solution fit_{};
};

}  // namespace segfit::SEGFIT_ISA::general
