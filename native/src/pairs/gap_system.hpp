// W beta = r for three joined segments whose knots may lie anywhere in their gaps.
#pragma once

#include "pairs/polynomial.hpp"
#include "pairs/three_segments.hpp"

namespace segfit::SEGFIT_ISA {

// A free outer fit's value at a knot, and the variance of that.
struct AtKnot {
  Lanes x, value, leverage;

  template <class Fit, class X>
  static SEGFIT_INLINE AtKnot of(const Fit& fit, const X& x) {
    const auto at = fit.basis(x);
    return {x, fit.value(at), fit.covariance(at, at)};
  }

  SEGFIT_INLINE AtKnot lane(int i) const { return {x[i], value[i], leverage[i]}; }
};

template <int Degree>
SEGFIT_INLINE JoinSystem joins_of(const AtKnot& left, const Polynomial<Lanes, Degree>& middle, const AtKnot& right) {
  const auto near = middle.basis(left.x);
  const auto far = middle.basis(right.x);
  return {middle.value(near) - left.value,
          middle.value(far) - right.value,
          left.leverage,
          right.leverage,
          middle.covariance(near, near),
          middle.covariance(near, far),
          middle.covariance(far, far),
          middle.determinant(near, far)};
}

// The nine cases of Hudson's argument, for eight candidates.
struct GapSystem {
  JoinSystem at[2][2];  // with the first and the second knot at the start or the end of their gaps

  // The best of them for the given variances.
  JoinSystem::Solution solve(const Triple& v) const {
    const Mask both_cross =
        (at[0][0].first_gap * at[1][0].first_gap <= 0.0) & (at[0][0].second_gap * at[0][1].second_gap <= 0.0);
    JoinSystem::Solution best{{0.0, 0.0, 0.0}, select(both_cross, 0.0, kInfinity)};
    const auto offer = [&best](const Mask& valid, const JoinSystem::Solution& other) SEGFIT_LAMBDA {
      const Mask better = valid & (other.distance < best.distance);
      best = {
          {select(better, other.strain.left, best.strain.left), select(better, other.strain.middle, best.strain.middle),
           select(better, other.strain.right, best.strain.right)},
          select(better, other.distance, best.distance)};
    };
    for (int end = 0; end < 2; ++end) {
      offer(!both_cross, at[end][0].solve(v));
      offer(!both_cross, at[end][1].solve(v));

      // One join alone moves the middle at the other knot, where the lines must then cross.
      const JoinSystem& joins = at[end][end];
      const Lanes first = joins.first_gap / (v.left * joins.left + v.middle * joins.near);
      const auto second_gap = [&](const JoinSystem& j)
                                  SEGFIT_LAMBDA { return j.second_gap - v.middle * j.cross * first; };
      offer(second_gap(at[end][0]) * second_gap(at[end][1]) <= 0.0,
            {{strain(v.left * first, joins.left), strain(v.middle * first, joins.near), 0.0}, first * joins.first_gap});

      const Lanes second = joins.second_gap / (v.right * joins.right + v.middle * joins.far);
      const auto first_gap = [&](const JoinSystem& j)
                                 SEGFIT_LAMBDA { return j.first_gap - v.middle * j.cross * second; };
      offer(first_gap(at[0][end]) * first_gap(at[1][end]) <= 0.0,
            {{0.0, strain(v.middle * second, joins.far), strain(v.right * second, joins.right)},
             second * joins.second_gap});
    }
    return best;
  }

  SEGFIT_INLINE Lanes total_leverage() const { return at[0][0].total_leverage() + at[1][1].total_leverage(); }

 private:
  static SEGFIT_INLINE Lanes strain(const Lanes& force, const Lanes& leverage) { return force * force * leverage; }
};

}  // namespace segfit::SEGFIT_ISA
