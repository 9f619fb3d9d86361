// A floor under the residual sum of squares of every middle segment. Without it, a box on the diagonal
// has to allow for a middle that fits perfectly, and on a short curve that alone keeps it alive.
#pragma once

#include "common/curve.hpp"
#include "cost/moments.hpp"

namespace segfit::SEGFIT_ISA {

// For the Order + 1 points from each of eight starts, their exact residual sum of squares about a
// polynomial of degree Order - 1: the square of their divided difference, over its variance.
template <int Order>
SEGFIT_INLINE Lanes window_rss(const Curve& curve, int start) {
  Lanes x[Order + 1];
#pragma GCC unroll 4
  for (int i = 0; i <= Order; ++i) x[i] = curve.xs(start + i, curve.n);
  Lanes contrast = 0.0;
  Lanes variance = kTiny;
#pragma GCC unroll 4
  for (int i = 0; i <= Order; ++i) {
    Lanes minor = i % 2 == 0 ? 1.0 : -1.0;
#pragma GCC unroll 4
    for (int a = 0; a < Order; ++a) {
#pragma GCC unroll 4
      for (int b = a + 1; b <= Order; ++b) {
        if (a != i && b != i) minor = minor * (x[b] - x[a]);
      }
    }
    contrast += minor * curve.ys(start + i, curve.n);
    variance += curve.weights == nullptr ? minor * minor : minor * minor / max(curve.ws(start + i, curve.n), kTiny);
  }
  return contrast * contrast / variance;
}

// A segment of Order + 2 points or more holds two neighbouring windows.
template <int Order>
double least_rss_of_two_windows(const Curve& curve) {
  const int starts = curve.n - Order - 1;
  Lanes least = kInfinity;
  Lanes next = window_rss<Order>(curve, 0);
  for (int start = 0; start < starts; start += kLanes) {
    const Lanes these = next;
    next = window_rss<Order>(curve, start + kLanes);
    least = min(select(lane_numbers() < starts - start, max(these, window<1>(these, next)), kInfinity), least);
  }
  return max(smallest(least) - curve.rounding * curve.n, 0.0);
}

// On a longer curve the diagonal is too small a part of the work to be worth a pass over the data.
constexpr int kLongestWithFloor = 1024;

inline double least_middle_rss(const Curve& curve, int degree) {
  if (curve.n > kLongestWithFloor || curve.grid->min_points[1] < degree + 3) return 0;
  if (degree == 0) return least_rss_of_two_windows<1>(curve);
  return degree == 1 ? least_rss_of_two_windows<2>(curve) : least_rss_of_two_windows<3>(curve);
}

}  // namespace segfit::SEGFIT_ISA
