// The cost of a step in Poisson or binomial counts: its deviance about its own rate.
#pragma once

#include "cost/moments.hpp"
#include "cost/objective.hpp"
#include "cost/special_functions.hpp"

namespace segfit::SEGFIT_ISA {

// Counts are not scaled, and their weights are their trials or exposures. A deviance of zero fits each exactly.
inline Curve curve_of_counts(const segfit_model& model, const Grid& grid, const double* counts, const double* sizes) {
  Curve curve{{}, &grid, counts, sizes, grid.n};
  for (int i = 0; i < curve.n; ++i) {
    curve.log_likelihood_at_zero -= factorial_excess(counts[i]);
    if (model.family != SEGFIT_BINOMIAL) continue;
    const double trials = curve.weight_at(i);
    curve.log_likelihood_at_zero += factorial_excess(trials) - factorial_excess(trials - counts[i]);
  }
  return curve;
}

struct CountCost {
  template <class T>
  struct Run {
    T events, size, deviance;
  };

  static constexpr int kCoefficients = 1;
  static constexpr bool kHasQuickBound = true;

  const Curve* curve;
  bool is_binomial;

  static Run<double> empty_run(int /*point*/) { return {}; }

  SEGFIT_INLINE void add(Run<double>& run, int point) const {
    run = merged(run, Run<double>{curve->y_at(point), curve->weight_at(point), 0});
  }

  // The deviance only gains positive terms, so it is accurate however large the counts.
  template <class T>
  SEGFIT_INLINE Run<T> merged(const Run<double>& run, const Run<T>& other) const {
    const T size = run.size + other.size;
    const T inverse = 1.0 / size;
    const T own_share = run.size * inverse;
    const T others_share = other.size * inverse;
    const auto pooling = [&](const T& own, const T& others) SEGFIT_LAMBDA {
      return divergences(own, (own + others) * own_share, others, (own + others) * others_share);
    };
    T gain = pooling(run.events, other.events);
    if (is_binomial) gain += pooling(run.size - run.events, other.size - other.events);
    return {run.events + other.events, size, (run.deviance + other.deviance) + 2.0 * gain};
  }

  // Takes only the others' divergences, and t log t - (t - 1) >= 3 (t - 1)^2 / (2 t + 4), as in Pinsker's inequality.
  SEGFIT_INLINE Lanes quick_bound(const Run<double>& run, const Run<Lanes>& other) const {
    constexpr double kJustUnderThree = 3 - 1e-6;
    const Lanes share = other.size * (1.0 / (run.size + other.size));
    const auto pooling = [&](double own, const Lanes& others) SEGFIT_LAMBDA {
      const Lanes mean = (own + others) * share;
      return (others - mean) * (others - mean) / max(others + 2.0 * mean, kTiny);
    };
    Lanes gain = pooling(run.events, other.events);
    if (is_binomial) gain += pooling(run.size - run.events, other.size - other.events);
    return (run.deviance + other.deviance) + kJustUnderThree * gain;
  }

  template <class T>
  static T loss(const Run<T>& run, const T& /*points*/) {
    return run.deviance;
  }

  double whole_loss() const {
    Run<double> run{};
    for (int i = 0; i < curve->n; ++i) add(run, i);
    return run.deviance;
  }

  Objective objective() const { return Objective::of_deviances(*curve); }

 private:
  // The sum of two, side by side.
  __attribute__((noinline)) static double divergences(double count, double mean, double other_count,
                                                      double other_mean) {
    using Two = double __attribute__((vector_size(16)));
    using TwoWords = std::uint64_t __attribute__((vector_size(16)));
    const Two each = divergence<TwoWords>(Two{count, other_count}, Two{mean, other_mean});
    return max(each[0] + each[1], 0.0);
  }

  __attribute__((noinline)) static Lanes divergences(const Lanes& count, const Lanes& mean, const Lanes& other_count,
                                                     const Lanes& other_mean) {
    Lanes both;
    SEGFIT_EACH_PART {
      both.part[p] =
          divergence<Words>(count.part[p], mean.part[p]) + divergence<Words>(other_count.part[p], other_mean.part[p]);
    }
    return max(both, 0.0);
  }

  // count log(count / mean) - (count - mean), where either may be zero. The difference of their bits is their binary
  // logarithm to within 0.09, and so gives a power of two that takes the mean to within a factor of 1.51 of the count.
  // The rest is 2 atanh(s) with |s| < 0.203, whose series is cut off at 3e-16. If the two are close, nothing is rounded
  // that is much larger than their difference.
  template <class Bits, class Vector>
  SEGFIT_INLINE static Vector divergence(Vector count, Vector mean) {
    constexpr std::uint64_t kBias = 2048;
    constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
    const Vector least = kTiny - Vector{};
    const Vector top = count > least ? count : least;
    const auto bottom = reinterpret_cast<Bits>(mean > least ? mean : least);
    const Bits power = (reinterpret_cast<Bits>(top) - bottom + ((2 * kBias + 1) << 51)) >> 52;
    const Vector exponent = reinterpret_cast<Vector>(power | kTwoTo52) - (0x1p52 + kBias);
    const auto near = reinterpret_cast<Vector>(bottom + ((power - kBias) << 52));
    const Vector s = (top - near) / (top + near);
    const Vector z = s * s;
    const Vector z2 = z * z;
    const Vector z4 = z2 * z2;
    const Vector low = (2.0 + 2.0 / 3 * z) + z2 * (2.0 / 5 + 2.0 / 7 * z);
    const Vector high = (2.0 / 9 + 2.0 / 11 * z) + z2 * (2.0 / 13 + 2.0 / 15 * z);
    const Vector series = low + z4 * (high + z4 * (2.0 / 17 + 2.0 / 19 * z));
    return count * (s * series + exponent * kLogTwo) - (count - mean);
  }
};

}  // namespace segfit::SEGFIT_ISA
