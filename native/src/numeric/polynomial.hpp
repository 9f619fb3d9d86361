// A segment's least-squares polynomial, in the basis that is orthogonal on its own points.
#pragma once

#include "numeric/moments.hpp"

namespace segfit::SEGFIT_ISA {

// The basis is 1, t and t^2 - skew t - spread, where t is x less its mean. A term that the segment's
// shape lacks has a zero coefficient and a zero inverse norm.
template <class T, int MaxDegree>
struct Polynomial {
  T anchor, offset, skew, spread;
  T coefficient[MaxDegree + 1];
  T inverse_norm[MaxDegree + 1];
  T rss;

  struct Basis {
    T linear, quadratic;
  };

  SEGFIT_INLINE Basis basis(const T& x) const {
    const T t = (x - anchor) - offset;
    if constexpr (MaxDegree == 2) return {t, t * (t - skew) - spread};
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

// A fit from moments, whose residual sum of squares is a difference and so inexact. `rss` is too
// low by at most twice `error`, and never too high.
template <class T, int MaxDegree>
struct Estimate : Polynomial<T, MaxDegree> {
  T error;
};

// `rounding` bounds the error of a line's residual sum of squares, for each unit of weight.
template <class T, int MaxDegree>
SEGFIT_INLINE Estimate<T, MaxDegree> estimate(const Moments<T, MaxDegree>& m, int degree, double rounding) {
  Estimate<T, MaxDegree> fit;
  fit.anchor = m.anchor;
  fit.offset = m.offset;
  fit.inverse_norm[0] = 1.0 / max(m.weight, kTiny);
  fit.inverse_norm[1] = (degree >= 1 ? 1.0 : 0.0) / max(m.xx, kTiny);
  fit.coefficient[0] = m.mean_y;
  fit.coefficient[1] = m.xy * fit.inverse_norm[1];
  fit.skew = fit.spread = 0.0;
  fit.error = rounding * m.weight;
  T rss = m.yy - fit.coefficient[1] * m.xy;
  if constexpr (MaxDegree == 2) {
    fit.coefficient[2] = fit.inverse_norm[2] = 0.0;
    if (degree == 2) {
      fit.skew = m.xxx * fit.inverse_norm[1];
      fit.spread = m.xx * fit.inverse_norm[0];
      // Where x all but falls on two values the norm cancels, and the error grows to match.
      const T ceiling = m.xxxx + 1e18 * kTiny;
      const T norm = max(m.xxxx - fit.skew * m.xxx - fit.spread * m.xx, 1e-18 * ceiling);
      const T projection = m.xxy - fit.skew * m.xy;
      fit.inverse_norm[2] = 1.0 / norm;
      fit.coefficient[2] = projection * fit.inverse_norm[2];
      fit.error = fit.error * (ceiling * fit.inverse_norm[2]);
      rss = rss - fit.coefficient[2] * projection;
    }
  }
  fit.rss = max(rss - fit.error, 0.0);
  return fit;
}

}  // namespace segfit::SEGFIT_ISA
