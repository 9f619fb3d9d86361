// Central moments of a run of points. Runs are only ever merged, never subtracted, so the rounding
// error of a run is relative to that run alone, however long the curve around it.
#pragma once

#include "simd/shuffles.hpp"

namespace segfit::SEGFIT_ISA {

// Stands in for zero in a divisor whose dividend is then zero too.
constexpr double kTiny = 1e-290;

template <class T, int Degree>
struct HigherMoments {};

template <class T>
struct HigherMoments<T, 2> {
  T xxx, xxxx, xxy;
};

// Enough to fit a polynomial of the given degree, 1 or 2. All zero is the empty run.
template <class T, int Degree>
struct Moments : HigherMoments<T, Degree> {
  T weight;
  // The mean of x is anchor + offset. The anchor is one of the run's own x, so differences of means
  // stay exact for timestamps and for bursts of points far apart.
  T anchor, offset;
  T mean_y;
  T xx, xy, yy;
};

// Applies f to each field of the arguments.
template <class F, class T, int Degree, class... Rest>
SEGFIT_INLINE auto fieldwise(F f, const Moments<T, Degree>& m, const Rest&... rest) {
  Moments<decltype(f(m.weight, rest.weight...)), Degree> result;
  result.weight = f(m.weight, rest.weight...);
  result.anchor = f(m.anchor, rest.anchor...);
  result.offset = f(m.offset, rest.offset...);
  result.mean_y = f(m.mean_y, rest.mean_y...);
  result.xx = f(m.xx, rest.xx...);
  result.xy = f(m.xy, rest.xy...);
  result.yy = f(m.yy, rest.yy...);
  if constexpr (Degree == 2) {
    result.xxx = f(m.xxx, rest.xxx...);
    result.xxxx = f(m.xxxx, rest.xxxx...);
    result.xxy = f(m.xxy, rest.xxy...);
  }
  return result;
}

// The pairwise update of Chan, Golub and LeVeque, carried to the fourth order.
template <class T, int Degree>
SEGFIT_INLINE Moments<T, Degree> merge(const Moments<T, Degree>& a, const Moments<T, Degree>& b) {
  Moments<T, Degree> m;
  m.weight = a.weight + b.weight;
  const T inverse = 1.0 / max(m.weight, kTiny);
  const T share_a = a.weight * inverse;
  const T share_b = b.weight * inverse;
  const T dx = (b.anchor - a.anchor) + (b.offset - a.offset);
  const T dy = b.mean_y - a.mean_y;
  const auto a_heavier = a.weight >= b.weight;
  m.anchor = select(a_heavier, a.anchor, b.anchor);
  m.offset = select(a_heavier, a.offset + share_b * dx, b.offset - share_a * dx);
  m.mean_y = a.mean_y + share_b * dy;
  const T pull = a.weight * share_b;
  const T pull_xx = pull * (dx * dx);
  m.xx = (a.xx + b.xx) + pull_xx;
  m.xy = (a.xy + b.xy) + pull * (dx * dy);
  m.yy = (a.yy + b.yy) + pull * (dy * dy);
  if constexpr (Degree == 2) {
    const T imbalance = pull_xx * (share_a - share_b);
    const T cross_xx = share_a * b.xx - share_b * a.xx;
    m.xxx = (a.xxx + b.xxx) + dx * (imbalance + 3.0 * cross_xx);
    m.xxy = (a.xxy + b.xxy) + dy * (imbalance + cross_xx) + 2.0 * dx * (share_a * b.xy - share_b * a.xy);
    const T even =
        pull_xx * (1.0 - 3.0 * share_a * share_b) + 6.0 * (share_a * share_a * b.xx + share_b * share_b * a.xx);
    m.xxxx = (a.xxxx + b.xxxx) + dx * (dx * even + 4.0 * (share_a * b.xxx - share_b * a.xxx));
  }
  return m;
}

// Merges neighbours in the sixteen runs of a followed by b.
template <int Degree>
SEGFIT_INLINE Moments<Lanes, Degree> merge_neighbours(const Moments<Lanes, Degree>& a,
                                                      const Moments<Lanes, Degree>& b) {
  return merge(fieldwise([](const Lanes& u, const Lanes& v) SEGFIT_LAMBDA { return alternate<0>(u, v); }, a, b),
               fieldwise([](const Lanes& u, const Lanes& v) SEGFIT_LAMBDA { return alternate<1>(u, v); }, a, b));
}

}  // namespace segfit::SEGFIT_ISA
