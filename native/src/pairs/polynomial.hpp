// A segment's least-squares polynomial, in the basis that is orthogonal on its own points.
#pragma once

#include "pairs/sums.hpp"

namespace segfit::SEGFIT_ISA {

template <class T, int MaxDegree>
struct Bend {};

template <class T>
struct Bend<T, 2> {
  T skew, spread;
};

// The basis is 1, t and t^2 - skew t - spread, where t is x less its mean. A term that the segment's
// shape lacks has a zero coefficient and a zero inverse norm.
template <class T, int MaxDegree>
struct Polynomial : Bend<T, MaxDegree> {
  double anchor;
  T offset;
  T coefficient[MaxDegree + 1];
  T inverse_norm[MaxDegree + 1];
  T rss;

  struct Basis {
    T linear, quadratic;
  };

  SEGFIT_INLINE Basis basis(const T& x) const {
    const T t = (x - anchor) - offset;
    if constexpr (MaxDegree == 2) return {t, t * (t - this->skew) - this->spread};
    return {t, 0.0};
  }

  SEGFIT_INLINE T value(const Basis& at) const {
    const T line = coefficient[0] + coefficient[1] * at.linear;
    if constexpr (MaxDegree == 2) return line + coefficient[2] * at.quadratic;
    return line;
  }

  // The covariance of the fitted values at two places, for errors of unit variance.
  SEGFIT_INLINE T covariance(const Basis& a, const Basis& b) const {
    const T line = inverse_norm[0] + inverse_norm[1] * a.linear * b.linear;
    if constexpr (MaxDegree == 2) return line + inverse_norm[2] * a.quadratic * b.quadratic;
    return line;
  }

  // The determinant of the two values' covariance matrix, as a sum of squares that cannot cancel.
  SEGFIT_INLINE T determinant(const Basis& a, const Basis& b) const {
    const T rise = b.linear - a.linear;
    const T line = inverse_norm[0] * (inverse_norm[1] * rise * rise);
    if constexpr (MaxDegree == 2) {
      const T bend = b.quadratic - a.quadratic;
      const T cross = a.linear * b.quadratic - b.linear * a.quadratic;
      return line + inverse_norm[2] * (inverse_norm[0] * bend * bend + inverse_norm[1] * cross * cross);
    }
    return line;
  }
};

// A fit from sums, whose residual sum of squares is a difference and so inexact. `rss` is too
// low by at most twice `error`, and never too high.
template <class T, int MaxDegree>
struct Estimate : Polynomial<T, MaxDegree> {
  T error;
};

// A norm that is lost in rounding, or that tied x make zero, gets an error too large to be of use.
constexpr double kAllLost = 1e-18;
constexpr double kLeastSum = 1e-110;

// `rounding` bounds the error of a constant's residual sum of squares, for each unit of weight. Each
// further term's norm is a difference too, and multiplies that by as much as it has cancelled.
template <class T, int MaxDegree>
SEGFIT_INLINE Estimate<T, MaxDegree> estimate(const Sums<T, MaxDegree>& s, double origin, int degree, double rounding) {
  const T raw = s.weight * s.xx + kLeastSum;
  const T spread = max(s.weight * s.xx - s.x * s.x, kAllLost * raw);
  const T inverse = 1.0 / max(s.weight * spread, kTiny);
  const T per_spread = (degree >= 1 ? 1.0 : 0.0) * s.weight * inverse;
  Estimate<T, MaxDegree> fit;
  fit.inverse_norm[0] = spread * inverse;
  fit.inverse_norm[1] = s.weight * per_spread;
  fit.anchor = origin;
  fit.offset = s.x * fit.inverse_norm[0];
  fit.coefficient[0] = s.y * fit.inverse_norm[0];
  const T xy = s.xy - s.x * fit.coefficient[0];
  fit.coefficient[1] = xy * fit.inverse_norm[1];
  T rss = (s.yy - s.y * fit.coefficient[0]) - xy * fit.coefficient[1];
  T loss = max(raw * per_spread, 1.0);
  if constexpr (MaxDegree == 2) {
    fit.coefficient[2] = fit.inverse_norm[2] = fit.skew = fit.spread = 0.0;
    if (degree == 2) {
      const T mean_square = s.xx * fit.inverse_norm[0];
      const T cross = s.xxx - s.x * mean_square;
      const T tilt = cross * fit.inverse_norm[1];
      const T ceiling = s.xxxx + kTiny / kAllLost;
      const T projection = s.xxy - s.y * mean_square - tilt * xy;
      fit.skew = tilt - 2.0 * fit.offset;
      fit.spread = mean_square - fit.offset * fit.offset;
      fit.inverse_norm[2] = 1.0 / max(s.xxxx - s.xx * mean_square - tilt * cross, kAllLost * ceiling);
      fit.coefficient[2] = projection * fit.inverse_norm[2];
      rss = rss - projection * fit.coefficient[2];
      loss = loss + ceiling * fit.inverse_norm[2];
    }
  }
  fit.error = rounding * s.weight * loss;
  fit.rss = max(rss - fit.error, 0.0);
  return fit;
}

// A line's `rss` alone, with one division and half the work.
template <int MaxDegree>
SEGFIT_INLINE Lanes line_rss(const Sums<Lanes, MaxDegree>& s, double rounding) {
  const Lanes raw = multiply_add(s.weight, s.xx, kLeastSum);
  const Lanes spread = multiply_subtract(s.x, s.x, raw);
  const Lanes xy = multiply_subtract(s.x, s.y, s.weight * s.xy);
  const Lanes yy = multiply_subtract(s.y, s.y, s.weight * s.yy);
  const Lanes error = (rounding * s.weight) * (s.weight * raw);
  const Lanes left = multiply_subtract(xy, xy, yy * spread - error);
  return max(left, 0.0) / max(s.weight * spread, kTiny);
}

// One of eight fits, in all the lanes.
template <int MaxDegree>
SEGFIT_INLINE Estimate<Lanes, MaxDegree> lane_of(const Estimate<Lanes, MaxDegree>& fits, int lane) {
  Estimate<Lanes, MaxDegree> fit;
  fit.anchor = fits.anchor;
  fit.offset = fits.offset[lane];
  for (int d = 0; d <= MaxDegree; ++d) {
    fit.coefficient[d] = fits.coefficient[d][lane];
    fit.inverse_norm[d] = fits.inverse_norm[d][lane];
  }
  if constexpr (MaxDegree == 2) {
    fit.skew = fits.skew[lane];
    fit.spread = fits.spread[lane];
  }
  fit.rss = fits.rss[lane];
  fit.error = fits.error[lane];
  return fit;
}

}  // namespace segfit::SEGFIT_ISA
