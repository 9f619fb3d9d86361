// The cost of a polynomial with normal errors: its sum of squares, or its deviance if it has a variance of its own.
#pragma once

#include "cost/least_squares.hpp"
#include "cost/objective.hpp"
#include "cost/stretch.hpp"

namespace segfit::SEGFIT_ISA {

// From the median misfit of lines through short blocks, which few changes disturb.
inline double typical_variance(const Curve& curve) {
  constexpr int kSize = 8;
  constexpr int kMostBlocks = 512;
  constexpr double kMedianOfChiSquared = 5.35;  // with kSize - 2 degrees of freedom
  double rss[kMostBlocks];
  const int count = min(curve.n / kSize, kMostBlocks);
  if (count == 0) return 1;
  for (int b = 0; b < count; ++b) {
    const int first = b * (curve.n / count);
    LineStretch block = LineStretch::from(curve, first);
    for (int i = first; i < first + kSize; ++i) block.add(curve, i);
    rss[b] = block.rss;
  }
  std::nth_element(rss, rss + count / 2, rss + count);
  return max(rss[count / 2] / kMedianOfChiSquared, 1.0);
}

template <int Degree>
struct SquaresCost {
  template <class T>
  using Run = Stretch<T, Degree>;

  static constexpr int kCoefficients = Degree + 1;
  static constexpr bool kHasQuickBound = false;

  const Curve* curve;
  bool has_own_variance;

  Run<double> empty_run(int point) const { return Run<double>::from(*curve, point); }
  SEGFIT_INLINE void add(Run<double>& run, int point) const { run.add(*curve, point); }

  template <class T>
  SEGFIT_INLINE Run<T> merged(const Run<double>& run, const Run<T>& other) const {
    return run.merged(other);
  }

  template <class T>
  SEGFIT_INLINE T loss(const Run<T>& run, const T& points) const {
    return has_own_variance ? deviance(run.rss, points) : run.rss;
  }

  double whole_loss() const {
    const double rss = least_squares(*curve, 0, curve->n, Degree).rss;
    return has_own_variance ? deviance(rss, 1.0 * curve->n) : rss;
  }

  Objective objective() const {
    return has_own_variance ? Objective::of_deviances(*curve) : Objective::of_squares(*curve, typical_variance(*curve));
  }

 private:
  template <class T>
  __attribute__((noinline)) static T deviance(const T& rss, const T& points) {
    return points * fine_point_deviance(rss / points);
  }
};

}  // namespace segfit::SEGFIT_ISA
