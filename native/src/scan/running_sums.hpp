// The sums over a curve's first i points, for every i. A segment's sums are then one difference away.
//
// A difference is only as accurate as the whole curve's sums are. For a line a + b x, that moves the segment's sum of
// squares by at most g sum w (|y| + |a| + |b x|)^2 <= 3 g (yy + a^2 weight + b^2 xx), with sums over the whole curve
// and g for their rounding. So it is enough to take that slack off three sums: no line is then given more than it
// really leaves, whatever is asked of it later.
#pragma once

#include "common/curve.hpp"
#include "pairs/polynomial.hpp"
#include "simd/arrays.hpp"

namespace segfit::SEGFIT_ISA {

class RunningSums {
 public:
  using One = Sums<double, 1>;
  using Eight = Sums<Lanes, 1>;

  // Room for a fixed number of points lets every field be found from one address.
  static constexpr int kMostPoints = 1023;

  void build(const Curve& curve) {
    n_ = curve.n;
    half_span_ = (curve.x_at(n_ - 1) - curve.x_at(0)) / 2;
    origin_ = curve.x_at(0) + half_span_;
    if (!tabled_.holds(curve)) accumulate<kWeight>(curve);
    accumulate<kY>(curve);
    rounding_ = 3 * 0x1p-53 * (n_ / static_cast<double>(kLanes) + kOtherRoundings);
    least_error_ = 3 * rounding_ * n_ * curve.span * curve.span;
  }

  // What x is measured from.
  double origin() const { return origin_; }

  SEGFIT_INLINE One before(int point) const {
    return fields([&](Field field) SEGFIT_LAMBDA { return sums_[field][point]; });
  }

  // For eight points in a row, of which the later ones may lie beyond the end.
  SEGFIT_INLINE Eight before_each(int first) const {
    return fields([&](Field field) SEGFIT_LAMBDA { return load(sums_[field] + first); });
  }

  // For eight points that are a step apart.
  SEGFIT_INLINE Eight before_each(int first, int step) const {
    return fields([&](Field field) SEGFIT_LAMBDA { return gather(sums_[field], first, step, n_); });
  }

  // To be added to a segment's sums. A constant is a line whose slope costs too much to have.
  One slack(int degree) const {
    constexpr double kProhibitive = 1e100;
    const One all = before(n_);
    return {{}, -rounding_ * all.weight, 0, 0, degree > 0 ? -rounding_ * all.xx : kProhibitive, 0, -rounding_ * all.yy};
  }

  // The most that the slack takes from a line that stays within the span of y over a segment. Its slope is limited by
  // the variance of the segment's x, and its height at the origin by its slope.
  template <class T>
  SEGFIT_INLINE T error(const T& inverse_variance) const {
    return least_error_ * (1.0 + half_span_ * half_span_ * inverse_variance);
  }

  double least_error() const { return least_error_; }

 private:
  enum Field { kWeight, kX, kXX, kY, kXY, kYY, kFields };

  // Besides one for each eight points: in the products, within lanes, in the difference, and in the fit.
  static constexpr int kOtherRoundings = 32;

  template <class Read>
  static SEGFIT_INLINE Sums<std::invoke_result_t<Read, Field>, 1> fields(Read read) {
    return {{}, read(kWeight), read(kX), read(kY), read(kXX), read(kXY), read(kYY)};
  }

  // Fills the three fields in x alone, or the three with y.
  template <Field First>
  void accumulate(const Curve& curve) {
    Lanes totals[] = {0.0, 0.0, 0.0};
    for (int i = 0; i < curve.n; i += kLanes) {
      const Lanes x = curve.xs(i, curve.n) - origin_;
      const Lanes y = First == kY ? curve.ys(i, curve.n) : 1.0;
      const Lanes weighted = curve.ws(i, curve.n) * y;
      const Lanes terms[] = {weighted, weighted * x, First == kY ? weighted * y : weighted * x * x};
#pragma GCC unroll 3
      for (int f = 0; f < 3; ++f) {
        const Lanes sums = totals[f] + prefix_sums(terms[f]);
        store(sums_[First + f] + i + 1, sums);
        totals[f] = last_lane(sums);
      }
    }
    for (int f = 0; f < 3; ++f) {
      sums_[First + f][0] = 0;
      store(sums_[First + f] + n_ + 1, totals[f]);
    }
  }

  double sums_[kFields][kMostPoints + 1 + 2 * kLanes];
  TabledX tabled_;
  int n_ = 0;
  double origin_ = 0;
  double half_span_ = 0;
  double rounding_ = 0;
  double least_error_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
