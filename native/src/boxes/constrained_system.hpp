// Least squares under linear equalities: the step from a box's centres to its best polynomials.
#pragma once

#include "boxes/conditions.hpp"
#include "cost/rotation.hpp"

namespace segfit::SEGFIT_ISA {

// The segments' factors are laid along the diagonal of one triangle R' D R, and whatever ties them together is rotated
// in. An equality is a row of infinite weight. The unknowns are each segment's coefficients, then the covariates'.
class ConstrainedSystem {
 public:
  [[nodiscard]] bool reserve(const Observations& points) {
    points_ = &points;
    const segfit_model& model = *points.model;
    start_[0] = 0;
    for (int s = 0; s < model.segments; ++s) start_[s + 1] = start_[s] + model.degree[s] + 1;
    shared_ = start_[model.segments];
    last_ = shared_ + model.covariates;
    for (int s = 0; s < model.segments; ++s) {
      const int terms = model.degree[s] + 1;
      const int turn = reaches_far(s) ? 1 : 0;
      for (int a = 0; a < terms; ++a) unknown_[s][a] = start_[s] + (a + turn) % terms;
    }
    std::fill_n(row_, last_ + 1, 0.0);
    return triangle_.resize((last_ + 1) * (last_ + 1));
  }

  // Each segment's loss counts `weight[s]` times. Without `downhill` the loss is taken to be least at the centres, so
  // that the step is the shortest which meets the equalities.
  void start(const Box& box, const double* weight, bool downhill = true) {
    std::fill(triangle_.begin(), triangle_.end(), 0.0);
    loss_ = 0;
    for (int s = 0; s < points_->model->segments; ++s) {
      const int terms = box.terms(s);
      const int width = box.width(s);
      const double* factor = box.factor(s);
      for (int a = 0; a + 1 < width; ++a, factor += width) {
        const int pivot = unknown(s, terms, a);
        const bool is_in_place = a < terms && unknown_[s][0] == start_[s];
        double* target = is_in_place ? upper(pivot) : row_;
        for (int b = a + 1; b + 1 < width; ++b) target[unknown(s, terms, b)] = factor[b];
        target[last_] = downhill ? factor[width - 1] : 0;
        target[pivot] = is_in_place ? weight[s] * factor[a] : 1;
        if (!is_in_place) absorb_row(a < terms ? start_[s] : pivot, weight[s] * factor[a]);
      }
      loss_ += weight[s] * box.least_loss(s);
    }
  }

  // Adds the autoregressive rows that no segment holds: the curve's first, and those that span a break.
  void link(const Box& box, const Weighting& weighting, double weight) {
    for (int s = 0; s < points_->model->segments; ++s) {
      const int at = box.segments[s].begin;
      if (box.segments[s].is_empty() || (s > 0 && box.segments[s - 1].end != at)) continue;
      add_point(box, s, at, weighting.weights[at]);
      if (s > 0) add_point(box, s - 1, at - 1, -weighting.rho * weighting.weights[at - 1]);
      absorb_row(start_[max(s - 1, 0)], s > 0 ? weight : weight * (1 - weighting.rho * weighting.rho));
    }
  }

  void impose(const Box& box, const Condition& condition) {
    const int s = condition.segment;
    for (int a = 0; a < box.terms(s); ++a) row_[unknown_[s][a]] = condition.own[a];
    for (int a = 0; condition.joins && a < box.terms(s + 1); ++a) row_[unknown_[s + 1][a]] = condition.next[a];
    row_[last_] = -condition.excess(box.segments[s].centre, box.segments[condition.joins ? s + 1 : s].centre);
    for (int c = 0; condition.at_covariates && c < points_->model->covariates; ++c) {
      row_[shared_ + c] = -points_->covariates.centre[c] * points_->covariates.scale[c];
      row_[last_] -= row_[shared_ + c] * box.effect[c];
    }
    absorb_row(start_[s], kInfinity);
  }

  double least_loss() const { return loss_; }

  // What nothing decides stays at the centre.
  void solve() {
    for (int i = last_ - 1; i >= 0; --i) {
      const double* row = upper(i);
      double value = row[last_];
      for (int c = last_ - 1; c > i; --c) value -= row[c] * step_[c];
      step_[i] = value;
    }
  }

  // The centres, moved by a share of the step.
  void write(const Box& box, double share, Solution& fit) const {
    for (int s = 0; s < points_->model->segments; ++s) {
      Solution::Segment& segment =
          fit.segments[s] = {box.segments[s].centre, box.segments[s].low, box.segments[s].first};
      for (int a = 0; a < box.terms(s); ++a) segment.piece.coefficient[a] += share * step_[unknown_[s][a]];
    }
    for (int c = 0; c < points_->model->covariates; ++c) fit.effect[c] = box.effect[c] + share * step_[shared_ + c];
  }

  // A segment's loss after the step; or, without `downhill`, the part of it that is of second order in the step.
  double loss(const Box& box, int s, bool downhill = true) const {
    const int terms = box.terms(s);
    const int width = box.width(s);
    const auto step = [&](int a) { return step_[unknown(s, terms, a)]; };
    const double* factor = box.factor(s);
    double total = downhill ? box.least_loss(s) : 0;
    for (int a = 0; a + 1 < width; ++a, factor += width) {
      double miss = step(a) - (downhill ? factor[width - 1] : 0);
      for (int b = a + 1; b + 1 < width; ++b) miss += factor[b] * step(b);
      total += factor[a] * miss * miss;
    }
    return total;
  }

  // The step moves the linear predictor of none of a segment's sure points further than this.
  double reach(const Box& box, int s) const {
    const Box::Segment& segment = box.segments[s];
    if (segment.is_empty()) return 0;
    Quadratic move{segment.centre.anchor, {}};
    for (int a = 0; a < box.terms(s); ++a) move.coefficient[a] = step_[unknown_[s][a]];
    const bool sorted = points_->grid->sorted_by_x();
    const double* x = points_->x();
    const double low = sorted ? x[segment.begin] : *std::min_element(x + segment.begin, x + segment.end);
    const double high = sorted ? x[segment.end - 1] : *std::max_element(x + segment.begin, x + segment.end);
    const double sag = abs(move.coefficient[2]) * (high - low) * (high - low) / 4;
    double most = max(abs(move.value(high)), abs(move.value(low))) + sag;
    for (int i = shared_; i < last_; ++i) most += abs(step_[i]) / 2;
    return most;
  }

 private:
  static constexpr int kMostUnknowns = 3 * kMostSegments + SEGFIT_MAX_COVARIATES;

  double* upper(int i) { return &triangle_[i * (last_ + 1)]; }

  // Where a segment's column is among the unknowns.
  int unknown(int s, int terms, int a) const { return a < terms ? unknown_[s][a] : shared_ + a - terms; }

  // Whether a constraint lies well beyond the points, on the side of segment s. An equality is solved for its first
  // unknown, which must not be the one with by far the smallest factor. So there the highest power comes first.
  bool reaches_far(int s) const {
    const segfit_model& model = *points_->model;
    const double first = points_->x()[0];
    const double last = points_->x()[points_->n - 1];
    const auto is_far = [&](const segfit_constraint& row) {
      const double x = row.x * points_->grid->x_scale;
      return row.segment < 0 &&
             ((s == 0 && first - x > last - first) || (s + 1 == model.segments && x - last > last - first));
    };
    return points_->grid->sorted_by_x() &&
           std::any_of(model.constraints, model.constraints + model.constraint_count, is_far);
  }

  void add_point(const Box& box, int s, int at, double multiple) {
    double columns[kWidestSegment];
    box.row<3, true>(s, at, columns);
    const int terms = box.terms(s);
    for (int a = 0; a < box.width(s); ++a) row_[unknown(s, terms, a)] += multiple * columns[a];
  }

  // Leaves row_ all zero.
  void absorb_row(int from, double weight) {
    weight = rotate_in(triangle_.begin(), last_, last_ + 1, row_, weight, from);
    if (weight < kInfinity) loss_ += weight * row_[last_] * row_[last_];
    std::fill(row_ + from, row_ + last_ + 1, 0.0);
  }

  const Observations* points_ = nullptr;
  Buffer<double> triangle_;
  int start_[kMostSegments + 1];
  int unknown_[kMostSegments][3];
  int shared_ = 0;
  int last_ = 0;
  double row_[kMostUnknowns + 1];
  double step_[kMostUnknowns];
  double loss_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
