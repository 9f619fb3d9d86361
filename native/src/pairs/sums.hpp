// Sums of powers over a run of points, with x measured from an origin at the edge of the run. Runs about one
// origin join by adding, which is far cheaper than merging central moments. What that costs in accuracy
// shows in the sums themselves, and `estimate` allows for it.
#pragma once

#include "cost/moments.hpp"

namespace segfit::SEGFIT_ISA {

// All zero is the empty run.
template <class T, int Degree>
struct Sums : HigherMoments<T, Degree> {
  T weight, x, y, xx, xy, yy;
};

// Applies f to each field of the arguments.
template <class F, class T, int Degree, class... Rest>
SEGFIT_INLINE auto fieldwise(F f, const Sums<T, Degree>& s, const Rest&... rest) {
  Sums<decltype(f(s.weight, rest.weight...)), Degree> result;
  result.weight = f(s.weight, rest.weight...);
  result.x = f(s.x, rest.x...);
  result.y = f(s.y, rest.y...);
  result.xx = f(s.xx, rest.xx...);
  result.xy = f(s.xy, rest.xy...);
  result.yy = f(s.yy, rest.yy...);
  if constexpr (Degree == 2) {
    result.xxx = f(s.xxx, rest.xxx...);
    result.xxxx = f(s.xxxx, rest.xxxx...);
    result.xxy = f(s.xxy, rest.xxy...);
  }
  return result;
}

// Either may be one run for all the lanes.
template <class A, class B, int Degree>
SEGFIT_INLINE auto operator+(const Sums<A, Degree>& a, const Sums<B, Degree>& b) {
  return fieldwise([](const A& u, const B& v) SEGFIT_LAMBDA { return u + v; }, a, b);
}

template <class A, class B, int Degree>
SEGFIT_INLINE auto operator-(const Sums<A, Degree>& a, const Sums<B, Degree>& b) {
  return fieldwise([](const A& u, const B& v) SEGFIT_LAMBDA { return u - v; }, a, b);
}

template <int Degree>
SEGFIT_INLINE Sums<double, Degree> lane_of(const Sums<Lanes, Degree>& s, int lane) {
  return fieldwise([lane](const Lanes& field) SEGFIT_LAMBDA { return field[lane]; }, s);
}

// The run in the lanes of the mask, and nothing in the others.
template <class T, int Degree>
SEGFIT_INLINE Sums<Lanes, Degree> only(const Mask& keep, const Sums<T, Degree>& s) {
  return fieldwise([&keep](const T& field) SEGFIT_LAMBDA { return select(keep, field, 0.0); }, s);
}

template <int Degree>
SEGFIT_INLINE Sums<Lanes, Degree> sums_about(double origin, const Moments<Lanes, Degree>& m) {
  const Lanes d = (m.anchor - origin) + m.offset;
  Sums<Lanes, Degree> s;
  s.weight = m.weight;
  s.x = m.weight * d;
  s.y = m.weight * m.mean_y;
  s.xx = m.xx + s.x * d;
  s.xy = m.xy + s.x * m.mean_y;
  s.yy = m.yy + s.y * m.mean_y;
  if constexpr (Degree == 2) {
    s.xxx = m.xxx + d * (2.0 * m.xx + s.xx);
    s.xxxx = m.xxxx + d * (4.0 * m.xxx + d * (5.0 * m.xx + s.xx));
    s.xxy = m.xxy + 2.0 * d * m.xy + s.xx * m.mean_y;
  }
  return s;
}

// Moves the origin further from all of the run's points. Any other move would cancel digits unseen.
template <class T, int Degree>
SEGFIT_INLINE Sums<T, Degree> moved(const Sums<T, Degree>& from, double old_origin, double origin) {
  const double d = old_origin - origin;
  Sums<T, Degree> s = from;
  s.x = from.x + d * from.weight;
  s.xx = from.xx + d * (from.x + s.x);
  s.xy = from.xy + d * from.y;
  if constexpr (Degree == 2) {
    s.xxx = from.xxx + d * (3.0 * from.xx + d * (2.0 * from.x + s.x));
    s.xxxx = from.xxxx + d * (4.0 * from.xxx + d * (6.0 * from.xx + d * (3.0 * from.x + s.x)));
    s.xxy = from.xxy + d * (from.xy + s.xy);
  }
  return s;
}

}  // namespace segfit::SEGFIT_ISA
