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

  const Curve* curve;
  bool is_binomial;

  static Run<double> empty_run(int /*point*/) { return {}; }

  void add(Run<double>& run, int point) const {
    run = merged(run, Run<double>{curve->y_at(point), curve->weight_at(point), 0});
  }

  // The deviance only gains positive terms, so it is accurate however large the counts.
  template <class T>
  __attribute__((noinline)) Run<T> merged(const Run<double>& run, const Run<T>& other) const {
    const T size = run.size + other.size;
    const auto pooling = [&](const T& own, const T& others) {
      const T rate = (own + others) / size;
      return divergence(own, rate * run.size) + divergence(others, rate * other.size);
    };
    T gain = pooling(run.events, other.events);
    if (is_binomial) gain += pooling(run.size - run.events, other.size - other.events);
    return {run.events + other.events, size, (run.deviance + other.deviance) + 2.0 * gain};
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
  static double logarithm(double value) { return std::log(value); }
  static Lanes logarithm(const Lanes& value) { return fine_log(value); }

  // count log(count / mean) - (count - mean), from the ratio of the larger to the smaller. Either may be zero.
  template <class T>
  static T divergence(const T& count, const T& mean) {
    constexpr double kLeastShare = 1e-150;
    const T high = max(count, mean);
    const T low = max(min(count, mean), max(kLeastShare * high, kTiny));
    const T ratio = max(high / low, 1.0);
    const T log_ratio = logarithm(ratio);
    return low * select(count > mean, ratio * log_ratio - (ratio - 1.0), (ratio - 1.0) - log_ratio);
  }
};

}  // namespace segfit::SEGFIT_ISA
