// What the points of an open range must cost, on whichever side of the knot they fall.
//
// A point's loss is convex in its predictor f, so it is at least its tangent at any other fit: intercept - 2 score f.
// At a good fit that gives away next to nothing, where counting the point as fitting perfectly gives away its loss.
//
// Let two lines meet at k between a and b, and their slopes differ by c. Between a and b they are the chord from the
// left one's value at a to the right one's at b, less c times a tent with its top at k. The scores' sum against that
// tent is how far H(k) = sum of score (k - x)+ lies below its own chord.
#pragma once

#include "boxes/box.hpp"

namespace segfit::SEGFIT_ISA {

class Tangents {
 public:
  // The loss of a range's points is at least
  //   at_centres - 2 (pulls times the steps from the centres) - 2 c (b - a) bulge(k).
  struct Range {
    double at_centres = 0;
    double left[2] = {}, right[2] = {};  // the pulls on each line's coefficients
    double least_bulge = 0, most_bulge = 0;
  };

  [[nodiscard]] bool reserve(const Observations& points) {
    points_ = &points;
    stride_ = points.n + 2 * kLanes;
    return columns_.resize(stride_ * (is_autoregressive(*points.model) ? kInnovation + 1 : kInnovation));
  }

  void touch(const Solution& fit, const Weighting& weighting) {
    const int n = points_->n;
    rho_ = weighting.rho;
    weights_ = weighting.weights;
    fit.for_each_point(*points_, [&](int /*segment*/, int at, const Lanes& predictor, const Mask& own) SEGFIT_LAMBDA {
      if (has_counts(*points_->model)) {
        const CountTerms point = points_->count_terms(at, predictor);
        return set(at, point.score, predictor, point.deviance);
      }
      const Lanes residual = load(points_->y() + at) - predictor;
      const Lanes score = select(own, load(weights_ + at) * residual, 0.0);
      set(at, score, predictor, score * residual);
    });
    for (const Column each : {kScore, kIntercept, kSummed}) store(column(each) + n, 0.0);
    if (is_autoregressive(*points_->model)) whiten();
    sum_twice();
  }

  // Of the range of break b, taken to reach from x = low to high. Adds `share` of its pulls on the covariates' effects.
  Range range(const Box& box, int b, double low, double high, double share, double* on_effects) const {
    const int first = box.segments[b].first;
    const int last = box.segments[b].last;
    const Quadratic& left = box.segments[b].centre;
    const Quadratic& right = box.segments[b + 1].centre;
    const double per_width = 1 / (high - low);
    const double start = left.value(low);
    const double rise = right.value(high) - start;
    const double* summed = column(kSummed);
    const double summed_rise = summed[points_->grid->has_gaps() ? last : last - 1] - summed[first - 1];
    Lanes loss = 0.0;
    Lanes scores = 0.0;
    Lanes on_right = 0.0;
    Lanes least = 0.0;
    Lanes most = 0.0;
    for (int at = first; at < last; at += kLanes) {
      const Mask own = lane_numbers() < static_cast<double>(last - at);
      const Lanes along = (load(points_->x() + at) - low) * per_width;
      const Lanes score = select(own, load(column(kScore) + at), 0.0);
      const Lanes bulge = select(own, (load(summed + at) - summed[first - 1]) - along * summed_rise, 0.0);
      loss += select(own, load(column(kIntercept) + at), 0.0) - 2.0 * score * (start + along * rise);
      scores += score;
      on_right += score * along;
      least = min(bulge, least);
      most = max(bulge, most);
    }
    const double at_high = sum(on_right);
    const double at_low = sum(scores) - at_high;
    const double doubt = rounding_ * (last - first + 2);
    Range found{sum(loss),
                {at_low, at_low * (low - left.anchor)},
                {at_high, at_high * (high - right.anchor)},
                (smallest(least) - doubt) * per_width,
                (largest(most) + doubt) * per_width};
    for (int c = 0; c < points_->model->covariates; ++c) {
      double pull = 0;
      for (int i = first; i < last; ++i) pull += column(kScore)[i] * points_->covariate(c)[i];
      on_effects[c] += share * pull;
      found.at_centres -= 2 * pull * box.effect[c];
    }
    if (is_autoregressive(*points_->model)) {
      // The range's rows also hold the sure point on either side of it.
      const auto add = [&](int s, int at, double score, double* pulls) {
        double columns[kWidestSegment];
        box.row<3, true>(s, at, columns);
        for (int a = 0; a < box.terms(s); ++a) pulls[a] += score * columns[a];
        for (int c = 0; c < points_->model->covariates; ++c) on_effects[c] += share * score * columns[box.terms(s) + c];
        found.at_centres += 2 * score * columns[box.width(s) - 1];
      };
      const double* innovation = column(kInnovation);
      add(b, first - 1, -rho_ * weights_[first - 1] * innovation[first], found.left);
      add(b + 1, last, weights_[last] * innovation[last], found.right);
      found.at_centres -= innovation[last] * innovation[last];
    }
    return found;
  }

 private:
  enum Column { kScore, kIntercept, kSummed, kInnovation };

  static constexpr double kFewRoundings = 2e-15;

  double* column(Column index) { return columns_.begin() + index * stride_; }
  const double* column(Column index) const { return columns_.begin() + index * stride_; }

  // The tangents that have this loss at this predictor.
  SEGFIT_INLINE void set(int at, const Lanes& score, const Lanes& predictor, const Lanes& loss) {
    const Lanes product = 2.0 * score * predictor;
    store(column(kScore) + at, score);
    store(column(kIntercept) + at, loss + product - kFewRoundings * abs(product));
  }

  // An autoregressive row's square is at least 2 t row - t^2, where t is its value at the fit. A point is in two rows.
  void whiten() {
    const double* residual = column(kScore);
    double* innovation = column(kInnovation);
    innovation[0] = 0;
    for (int at = 1; at < points_->n; at += kLanes) {
      store(innovation + at, load(residual + at) - rho_ * load(residual + at - 1));
    }
    store(innovation + points_->n, 0.0);
    for (int at = 0; at < points_->n; at += kLanes) {
      const Lanes own = load(innovation + at);
      set(at, load(weights_ + at) * (own - rho_ * load(innovation + at + 1)), load(points_->y() + at), 0.0 - own * own);
    }
  }

  void sum_twice() {
    const double* x = points_->x();
    const double* score = column(kScore);
    double* summed = column(kSummed);
    double slope = summed[0] = 0;
    double height = 0;
    double steepest = 0;
    for (int i = 1; i < points_->n; ++i) {
      slope += score[i - 1];
      summed[i] = height += slope * (x[i] - x[i - 1]);
      steepest = max(abs(slope), steepest);
    }
    // No sum is larger than the steepest slope times the span of x, which is under two.
    rounding_ = kFewRoundings * steepest;
  }

  const Observations* points_ = nullptr;
  Buffer<double> columns_;
  std::size_t stride_ = 0;
  const double* weights_ = nullptr;
  double rho_ = 0;
  double rounding_ = 0;  // of H, for each point passed
};

}  // namespace segfit::SEGFIT_ISA
