// A fit of a box, in working units.
#pragma once

#include "boxes/observations.hpp"

namespace segfit::SEGFIT_ISA {

constexpr int kMostSegments = SEGFIT_MAX_BOX_SEGMENTS;

// In rising powers of x - anchor. The terms that its shape lacks are zero.
struct Quadratic {
  double anchor;
  double coefficient[3];

  template <class T>
  SEGFIT_INLINE T value(const T& x) const {
    const T t = x - anchor;
    return coefficient[0] + t * (coefficient[1] + t * coefficient[2]);
  }

  double slope(double x) const { return coefficient[1] + 2 * (x - anchor) * coefficient[2]; }

  Quadratic anchored_at(double x) const { return {x, {value(x), slope(x), coefficient[2]}}; }
};

struct Solution {
  // A flag that never reaches a record: the coefficients have a step of Newton's method yet to go.
  static constexpr int kRough = 1 << 30;

  struct Segment {
    Quadratic piece;
    double knot;
    int end;
  };

  const segfit_model* model;
  double deviance;
  double rho;
  int flags;
  Segment segments[kMostSegments];
  double variances[kMostSegments];  // of each group
  double effect[SEGFIT_MAX_COVARIATES];

  int begin(int s) const { return s == 0 ? 0 : segments[s - 1].end; }
  double variance(int s) const { return variances[variance_group(*model, s)]; }

  // Copies no more than the model uses.
  void assign(const Solution& other, const segfit_model& of) {
    model = &of;
    deviance = other.deviance;
    rho = other.rho;
    flags = other.flags;
    for (int s = 0; s < of.segments; ++s) {
      segments[s] = other.segments[s];
      variances[s] = other.variances[s];
    }
    for (int c = 0; c < of.covariates; ++c) effect[c] = other.effect[c];
  }

  // Hands `visit` each segment's number, and then for eight of its points at a time: the first of them, their
  // linear predictors, and which of them are the segment's own.
  template <class Visit>
  SEGFIT_INLINE void for_each_point(const Observations& points, Visit visit) const {
    for (int s = 0; s < points.model->segments; ++s) for_each_point(points, s, visit);
  }

  // The same for one segment.
  template <class Visit>
  SEGFIT_INLINE void for_each_point(const Observations& points, int s, Visit visit) const {
    const Segment segment = segments[s];
    for (int at = begin(s); at < segment.end; at += kLanes) {
      Lanes predictor = segment.piece.value(load(points.x() + at));
      for (int c = 0; c < points.model->covariates; ++c) predictor += effect[c] * load(points.covariate(c) + at);
      visit(s, at, predictor, lane_numbers() < static_cast<double>(segment.end - at));
    }
  }

  int segment_at(int point) const {
    int s = 0;
    while (segments[s].end <= point) ++s;
    return s;
  }
};

}  // namespace segfit::SEGFIT_ISA
