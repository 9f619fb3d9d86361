// What continuity must cost anywhere in a box. On smooth curves, and under a common variance, the free
// fit is nearly as good over a wide region, and only this tells the boxes there apart.
#pragma once

#include "pairs/box_bound.hpp"
#include "pairs/gap_system.hpp"

namespace segfit::SEGFIT_ISA {

// Two neighbouring cores, as seen from a knot that lies somewhere from `low` to `high`.
struct Meeting {
  Lanes squared_gap;    // at least
  Lanes outer, middle;  // the leverages, at most

  template <int Degree>
  SEGFIT_INLINE Meeting(const Polynomial<Lanes, Degree>& outer_fit, const Polynomial<Lanes, Degree>& middle_fit,
                        const Lanes& low, const Lanes& high) {
    const auto gap = [&](const Lanes& x) SEGFIT_LAMBDA {
      return middle_fit.value(middle_fit.basis(x)) - outer_fit.value(outer_fit.basis(x));
    };
    // How far a parabola of unit curvature can sag from its chord.
    const Lanes sag = 0.25 * (high - low) * (high - low);
    const auto leverage = [&](const Polynomial<Lanes, Degree>& fit) SEGFIT_LAMBDA {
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

// The free fits of the points that each segment holds throughout a row of boxes, and the ends of the
// ranges in which the knots lie.
template <int Degree>
struct Cores {
  Estimate<Lanes, Degree> left, middle, right;
  Lanes first[2], second[2];
};

// The cores' best fit with their knots anywhere in the ranges, which Hudson's argument gives for lines.
template <int Variance>
Lanes joins_in_full(const Cores<1>& cores, const Triple& size, const Lanes& room, Mask live, double tolerance) {
  using G = Groups<Variance>;
  GapSystem joins;
  for (int first = 0; first < 2; ++first) {
    for (int second = 0; second < 2; ++second) {
      joins.at[first][second] = joins_of(AtKnot::of(cores.left, cores.first[first]), cores.middle,
                                         AtKnot::of(cores.right, cores.second[second]));
    }
  }
  const Triple rss = {cores.left.rss, cores.middle.rss, cores.right.rss};
  const Triple mean_square = G::pool(rss) * G::reciprocal(size);
  const Lanes doubt = G::total(G::pool(Triple{cores.left.error, cores.middle.error, cores.right.error}) *
                               G::reciprocal(G::variances(mean_square)));
  live = live & (joins.total_leverage() < kWildLeverage) & (doubt < 1.0);
  if (bits(live) == 0) return 0.0;
  const Lanes free = G::fine_deviance(size, mean_square);
  const Lanes cutoff = free + room + 2 * tolerance;
  const auto strain = [&](const Triple& v) { return joins.solve(v).strain; };
  Lanes best = kInfinity;
  if (!search_variances<Variance>(size, rss, strain, {cutoff, tolerance}, live, best)) return 0.0;
  return select(live, min(best - tolerance, cutoff) - free - doubt, 0.0);
}

// To be added to the boxes' bounds, with the distance of the undecided points. Either knot alone costs its
// distance. Both together cost the sum with the middle twice as soft, since a covariance matrix of two is at most
// twice its diagonal. The full search is for boxes that are left with less room than these short cuts may have
// given away.
template <int Degree, int Variance>
SEGFIT_INLINE Lanes bound_joins(const Cores<Degree>& cores, const BoxBound<Variance>& box, const Lanes& undecided,
                                const Lanes& room, const Mask& live, double width) {
  using G = Groups<Variance>;
  const Meeting first(cores.left, cores.middle, cores.first[0], cores.first[1]);
  const Meeting second(cores.right, cores.middle, cores.second[0], cores.second[1]);
  const Triple error = {cores.left.error, cores.middle.error, cores.right.error};
  const Triple v = widen(G::variances(box.mean_square));
  const Lanes alone = max(first.distance(v.left, v.middle, 1), second.distance(v.right, v.middle, 1));
  const Lanes together = first.distance(v.left, v.middle, 2) + second.distance(v.right, v.middle, 2);
  const Lanes distance = max(max(alone, together) - G::total(G::pool(error) * G::reciprocal(v)), 0.0);
  if (bits(live & (distance > 0.0)) == 0) return 0.0;
  const Lanes cost = box.cost_of(distance + undecided);
  if constexpr (Degree == 1 && Variance != SEGFIT_COMMON) {
    const Mask open = live & (cost <= room) & (3.0 * distance > max(room, 2 * width));
    if (bits(open) != 0) return max(joins_in_full<Variance>(cores, widen(box.size), room, open, width / 2), cost);
  }
  return cost;
}

}  // namespace segfit::SEGFIT_ISA
