// What continuity must cost anywhere in a box. On smooth curves, and under a common variance, the free
// fit is nearly as good over a wide region, and only this tells the boxes there apart.
#pragma once

#include "numeric/polynomial.hpp"
#include "search/box_bound.hpp"

namespace segfit::SEGFIT_ISA {

// Two neighbouring cores, as seen from a knot that lies somewhere from `low` to `high`.
struct Meeting {
  Lanes squared_gap;    // at least
  Lanes outer, middle;  // the leverages, at most

  template <int Degree>
  SEGFIT_INLINE Meeting(const Polynomial<Lanes, Degree>& outer_fit, const Polynomial<Lanes, Degree>& middle_fit,
                        const Lanes& low, const Lanes& high) {
    const auto gap = [&](const Lanes& x) {
      return middle_fit.value(middle_fit.basis(x)) - outer_fit.value(outer_fit.basis(x));
    };
    // How far a parabola of unit curvature can sag from its chord.
    const Lanes sag = 0.25 * (high - low) * (high - low);
    const auto leverage = [&](const Polynomial<Lanes, Degree>& fit) {
      const Lanes at_ends =
          max(fit.covariance(fit.basis(low), fit.basis(low)), fit.covariance(fit.basis(high), fit.basis(high)));
      // (a + b)^2 <= (1 + e) a^2 + (1 + 1 / e) b^2
      if constexpr (Degree == 2) return 1.02 * at_ends + 51.0 * fit.inverse_norm[2] * sag * sag;
      return at_ends;
    };
    Lanes clearance = max(min(gap(low), gap(high)), 0.0 - max(gap(low), gap(high)));
    if constexpr (Degree == 2) clearance = clearance - abs(middle_fit.coefficient[2] - outer_fit.coefficient[2]) * sag;
    clearance = max(clearance, 0.0);
    squared_gap = clearance * clearance;
    outer = leverage(outer_fit);
    middle = leverage(middle_fit);
  }

  // The least sum of strains over variances that closes the gap, if the middle is `give` times as soft.
  SEGFIT_INLINE Lanes distance(const Lanes& outer_variance, const Lanes& middle_variance, double give) const {
    return max(squared_gap / (outer_variance * outer + give * middle_variance * middle), 0.0);
  }
};

// To be added to the box's bound. Either knot alone costs its distance. Both together cost the sum
// with the middle twice as soft, since a covariance matrix of two is at most twice its diagonal.
template <int Variance>
SEGFIT_INLINE Lanes bound_joins(const Meeting& first, const Meeting& second, const Triple& error,
                                const BoxBound<Variance>& box) {
  using G = Groups<Variance>;
  const Triple v = G::variances(box.mean_square);
  const Triple size = Variance == SEGFIT_COMMON ? G::reciprocal(box.inverse_most) : box.size;
  const Lanes alone = max(first.distance(v.left, v.middle, 1), second.distance(v.right, v.middle, 1));
  const Lanes together = first.distance(v.left, v.middle, 2) + second.distance(v.right, v.middle, 2);
  const Lanes distance = max(max(alone, together) - G::total(G::pool(error) * G::reciprocal(v)), 0.0);
  return G::least(G::each([&](const Lanes& n, const Lanes& inverse) { return n * rough_log(1.0 + distance * inverse); },
                          size, box.inverse_most));
}

}  // namespace segfit::SEGFIT_ISA
