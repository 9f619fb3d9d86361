// The fit of a run of points that grows one point at a time, by Gentleman's rotations without square
// roots. Its sums of squares only ever gain positive terms, so they are accurate however well it fits.
#pragma once

#include "numeric/least_squares.hpp"

namespace segfit::SEGFIT_ISA {

// All zero is the empty run.
template <class T, int MaxDegree>
struct Run {
  T norm[MaxDegree + 1];
  T mean_t, mean_tt, tilt;  // of t on 1, of t^2 on 1, and of t^2 on t
  T coefficient[MaxDegree + 1];
  T rss[MaxDegree + 1];  // for each degree

  // t is x less a fixed point of the run.
  SEGFIT_INLINE void add(const T& t, T y, T weight) {
    const T level = rotate(0, 1.0, y, weight);
    if constexpr (MaxDegree >= 1) {
      const T linear = t - mean_t;
      mean_t += level * linear;
      const T slope = rotate(1, linear, y, weight);
      if constexpr (MaxDegree == 2) {
        T quadratic = t * t - mean_tt;
        mean_tt += level * quadratic;
        quadratic = quadratic - tilt * linear;
        tilt += slope * quadratic;
        rotate(2, quadratic, y, weight);
      }
    }
  }

  // For a run of scalars, whose t was measured from `anchor`.
  SEGFIT_INLINE Piece piece(double anchor, int degree) const {
    Piece fit{anchor, mean_t, tilt - 2 * mean_t, mean_tt - mean_t * mean_t, {}, {}, rss[degree]};
    for (int d = 0; d <= degree; ++d) {
      fit.coefficient[d] = coefficient[d];
      fit.inverse_norm[d] = 1 / max(norm[d], kTiny);
    }
    return fit;
  }

 private:
  // Takes one term out of the point's row, and returns its gain.
  SEGFIT_INLINE T rotate(int d, const T& term, T& y, T& weight) {
    const T grown = norm[d] + weight * term * term;
    const T inverse = 1.0 / max(grown, kTiny);
    const T gain = weight * term * inverse;
    weight = select(grown > 0.0, weight * norm[d] * inverse, weight);
    norm[d] = grown;
    y = y - coefficient[d] * term;
    coefficient[d] += gain * y;
    rss[d] += weight * y * y;
    return gain;
  }
};

// A run along a curve, in either direction from its first point.
template <int MaxDegree>
class GrowingRun {
 public:
  GrowingRun(const Curve& curve, int first) : curve_(&curve), anchor_(curve.x_at(first)) {}

  SEGFIT_INLINE void add(int i) { run_.add(curve_->x_at(i) - anchor_, curve_->y_at(i), curve_->weight_at(i)); }
  double rss(int degree) const { return run_.rss[degree]; }
  SEGFIT_INLINE Piece piece(int degree) const { return run_.piece(anchor_, degree); }

 private:
  const Curve* curve_;
  double anchor_;
  Run<double, MaxDegree> run_{};
};

}  // namespace segfit::SEGFIT_ISA
