// Least squares under linear equalities: the step from a box's centres to its best polynomials.
#pragma once

#include "boxes/conditions.hpp"
#include "cost/rotation.hpp"

namespace segfit::SEGFIT_ISA {

// The segments' factors are laid along the diagonal of one triangle R' D R, and whatever ties them together is rotated
// in. An equality is a row of infinite weight. The unknowns are each segment's coefficients, then the covariates'.
class ConstrainedSystem {
 public:
  static constexpr int kMostUnknowns = 3 * kMostSegments + SEGFIT_MAX_COVARIATES;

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
      if (!stands_alone(s)) {
        rotate_segment_in(box, s, weight[s], downhill);
      } else if (box.terms(s) == 1) {
        place<1>(box.factor(s), start_[s], weight[s], downhill);
      } else if (box.terms(s) == 2) {
        place<2>(box.factor(s), start_[s], weight[s], downhill);
      } else {
        place<3>(box.factor(s), start_[s], weight[s], downhill);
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
    spell(box, condition, [this](int i) -> double& { return row_[i]; });
    absorb_row(start_[condition.segment], kInfinity);
  }

  // Writes a condition into a row of zeros: its factor for each unknown, and then what it lacks at the centres.
  template <class Row>
  SEGFIT_INLINE void spell(const Box& box, const Condition& condition, Row row) const {
    const int s = condition.segment;
    for (int a = 0; a < box.terms(s); ++a) row(unknown_[s][a]) = condition.own[a];
    for (int a = 0; condition.joins && a < box.terms(s + 1); ++a) row(unknown_[s + 1][a]) = condition.next[a];
    row(last_) = -condition.excess(box.segments[s].centre, box.segments[condition.joins ? s + 1 : s].centre);
    for (int c = 0; condition.at_covariates && c < points_->model->covariates; ++c) {
      row(shared_ + c) = -points_->covariates.centre[c] * points_->covariates.scale[c];
      row(last_) -= row(shared_ + c) * box.effect[c];
    }
  }

  int unknowns() const { return last_; }
  int unknown(int s, int a) const { return unknown_[s][a]; }
  double least_loss() const { return loss_; }

  // Rewrites rows in terms of R times the way from the solution, in which the loss is a sum of squares over softnesses.
  void whiten(Lanes* rows) const {
    for (int i = 0; i < last_; ++i) {
      const double* row = upper(i);
      const Lanes term = rows[i];
      for (int c = i + 1; c <= last_; ++c) rows[c] = rows[c] - row[c] * term;
    }
  }

  double softness(int i) const { return 1 / upper(i)[i]; }

  // What nothing decides stays at the centre.
  void solve() {
    std::fill_n(step_, last_, 0.0);
    solve(step_);
  }

  // Turns a way from the solution, in those terms, into a step from the centres.
  template <class T>
  SEGFIT_INLINE void solve(T* step) const {
    for (int i = last_ - 1; i >= 0; --i) {
      const double* row = upper(i);
      T value = row[last_] + step[i];
      for (int c = last_ - 1; c > i; --c) value = value - row[c] * step[c];
      step[i] = value;
    }
  }

  const double* step() const { return step_; }

  void adopt(const Lanes* steps, int lane) {
    for (int i = 0; i < last_; ++i) step_[i] = steps[i][lane];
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

  // A segment's loss after a step; or, without `downhill`, the part of it that is of second order in the step.
  template <class T>
  SEGFIT_INLINE T loss(const Box& box, int s, const T* step, bool downhill = true) const {
    const int terms = box.terms(s);
    return box.loss_after<T>(
        s, [&](int a) SEGFIT_LAMBDA { return step[unknown(s, terms, a)]; }, downhill);
  }

  // A step moves the linear predictor of none of a segment's sure points further than this.
  template <class T>
  SEGFIT_INLINE T reach(const Box& box, int s, const T* step) const {
    const Box::Segment& segment = box.segments[s];
    if (segment.is_empty()) return 0.0;
    T move[3] = {0.0, 0.0, 0.0};
    for (int a = 0; a < box.terms(s); ++a) move[a] = step[unknown_[s][a]];
    const auto at = [&](double t) SEGFIT_LAMBDA { return abs(move[0] + t * (move[1] + t * move[2])); };
    const bool sorted = points_->grid->sorted_by_x();
    const double* x = points_->x();
    const double low = sorted ? x[segment.begin] : *std::min_element(x + segment.begin, x + segment.end);
    const double high = sorted ? x[segment.end - 1] : *std::max_element(x + segment.begin, x + segment.end);
    const T sag = abs(move[2]) * ((high - low) * (high - low) / 4);
    T most = max(at(high - segment.centre.anchor), at(low - segment.centre.anchor)) + sag;
    for (int i = shared_; i < last_; ++i) most += abs(step[i]) * 0.5;
    return most;
  }

 private:
  double* upper(int i) { return &triangle_[i * (last_ + 1)]; }
  const double* upper(int i) const { return &triangle_[i * (last_ + 1)]; }

  // Whether a segment's factor is a block of the triangle as it is.
  bool stands_alone(int s) const { return shared_ == last_ && unknown_[s][0] == start_[s]; }

  template <int Terms>
  SEGFIT_INLINE void place(const double* factor, int first, double weight, bool downhill) {
    for (int a = 0; a < Terms; ++a, factor += Terms + 1) {
      double* target = upper(first + a);
      target[first + a] = weight * factor[a];
      for (int b = a + 1; b < Terms; ++b) target[first + b] = factor[b];
      target[last_] = downhill ? factor[Terms] : 0;
    }
  }

  void rotate_segment_in(const Box& box, int s, double weight, bool downhill) {
    const int terms = box.terms(s);
    const int width = box.width(s);
    const double* factor = box.factor(s);
    for (int a = 0; a + 1 < width; ++a, factor += width) {
      const int pivot = unknown(s, terms, a);
      const bool is_in_place = a < terms && unknown_[s][0] == start_[s];
      double* target = is_in_place ? upper(pivot) : row_;
      for (int b = a + 1; b + 1 < width; ++b) target[unknown(s, terms, b)] = factor[b];
      target[last_] = downhill ? factor[width - 1] : 0;
      target[pivot] = is_in_place ? weight * factor[a] : 1;
      if (!is_in_place) absorb_row(a < terms ? start_[s] : pivot, weight * factor[a]);
    }
  }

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
