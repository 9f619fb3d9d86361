// The fit of a run of points that grows one point at a time, by Gentleman's rotations without square
// roots. Its sums of squares only ever gain positive terms, so they are accurate however well it fits.
#pragma once

#include "common/curve.hpp"
#include "cost/moments.hpp"
#include "cost/piece.hpp"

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
    const Step level = rotate(0, 1.0, y, weight);
    if constexpr (MaxDegree >= 1) {
      const T linear = level.take(mean_t, t);
      const Step slope = rotate(1, linear, y, weight);
      if constexpr (MaxDegree == 2) rotate(2, slope.take(tilt, level.take(mean_tt, t * t)), y, weight);
    }
  }

  // For a run of scalars, whose t was measured from `anchor`.
  SEGFIT_INLINE Piece piece(double anchor, int degree) const {
    Piece fit{anchor, mean_t, anchor, anchor, tilt, mean_tt, {}, {}, rss[degree], degree};
    for (int d = 0; d <= degree; ++d) {
      fit.coefficient[d] = coefficient[d];
      fit.norm[d] = norm[d];
    }
    return fit;
  }

 private:
  struct Step {
    T term, kept, gain;

    // Updates a column's coefficient on the term, and returns what the old one leaves of the entry. A blend, and not
    // a correction: while tied x leave a term open, its coefficient is rounding error over rounding error.
    SEGFIT_INLINE T take(T& on_term, const T& entry) const {
      const T left = entry - on_term * term;
      on_term = kept * on_term + gain * entry;
      return left;
    }
  };

  // Takes one term out of the point's row.
  SEGFIT_INLINE Step rotate(int d, const T& term, T& y, T& weight) {
    const T grown = norm[d] + weight * term * term;
    const T inverse = 1.0 / max(grown, kTiny);
    const Step step{term, select(grown > norm[d], norm[d] * inverse, 1.0), weight * term * inverse};
    weight = weight * step.kept;
    norm[d] = grown;
    y = step.take(coefficient[d], y);
    rss[d] += weight * y * y;
    return step;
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
