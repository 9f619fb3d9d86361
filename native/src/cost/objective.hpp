// What the total of the segments' losses means for the whole curve.
#pragma once

#include "common/curve.hpp"
#include "cost/deviance.hpp"

namespace segfit::SEGFIT_ISA {

class Objective {
 public:
  Objective() = default;

  // For losses that are deviances.
  static Objective of_deviances(const Curve& curve) { return {curve, true, 1}; }

  // For sums of squares that share one variance, of which this is a guess.
  static Objective of_squares(const Curve& curve, double variance) { return {curve, false, variance}; }

  // Whether the total is the deviance itself.
  bool is_linear() const { return is_linear_; }

  // Roughly what a point costs where the fit is good. It steers the searches, and never the answer.
  double noise() const { return noise_; }

  // It is concave.
  double deviance(double cost) const { return is_linear_ ? cost : curve_->n * point_deviance(cost / curve_->n); }

  double with_deviance(double deviance) const {
    const double each_point = deviance / curve_->n;
    return is_linear_ || each_point <= 1 ? deviance : curve_->n * std::exp(each_point - 1);
  }

  // The largest cost that still ties with the given best.
  double tie_limit(double cost) const { return with_deviance(curve_->tie_limit(deviance(cost))); }

 private:
  Objective(const Curve& curve, bool is_linear, double noise) : curve_(&curve), is_linear_(is_linear), noise_(noise) {}

  const Curve* curve_ = nullptr;
  bool is_linear_ = false;
  double noise_ = 1;
};

}  // namespace segfit::SEGFIT_ISA
