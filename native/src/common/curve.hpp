// A curve in working units: x spans about one, the weights average one, and the variance floor is
// one. The caller's arrays are scaled as they are read, and never copied.
#pragma once

#include <cmath>

#include "common/grid.hpp"
#include "common/units.hpp"

namespace segfit::SEGFIT_ISA {

constexpr double kRelativeFloor = 1e-12;
// Of a sum of squares from moments, as a share of its weight times the squared span of y.
constexpr double kRoundingOfSums = 32 * 0x1p-52;
// A line leaves the floor itself, give or take, on the rounded values of a line.
constexpr double kStraightWithin = 1.5;

// Finds the largest of 1, 0.1, ..., 1e-6 that all the values are multiples of.
class StepDetector {
 public:
  SEGFIT_INLINE void see(const Lanes& y) {
    while (decimals_ < kCandidates && !fits(y)) ++decimals_;
  }

  double step() const { return decimals_ < kCandidates ? 1 / kPowers[decimals_] : 0; }

 private:
  static constexpr int kCandidates = 7;
  static constexpr double kPowers[kCandidates] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};

  SEGFIT_INLINE bool fits(const Lanes& y) const {
    const Lanes steps = abs(y) * kPowers[decimals_];
    const Lanes rounded = (steps + 0x1p52) - 0x1p52;
    return bits(abs(steps - rounded) > 1e-14 * steps) == 0;
  }

  int decimals_ = 0;
};

class Curve : public Units {
 public:
  const Grid* grid = nullptr;
  const double* y = nullptr;
  const double* weights = nullptr;
  int n = 0;
  // Bounds the rounding error of a residual sum of squares from moments, for each unit of weight.
  double rounding = 0;
  double span = 0;  // of y

  // Returns a segfit_status.
  int prepare(const Grid& on, const double* ys, const double* ws, double resolution) {
    grid = &on;
    y = ys;
    weights = ws;
    n = on.n;
    const double first = y[0];
    Lanes low = first;
    Lanes high = first;
    Lanes total = 0.0;
    Lanes squares = 0.0;
    StepDetector detector;
    for (int i = 0; i < n; i += kLanes) {
      const Lanes value = load(y, i, n, first);
      const Lanes deviation = value - first;
      low = min(value, low);
      high = max(value, high);
      total += deviation;
      squares += deviation * deviation;
      detector.see(value);
    }
    const double mean = sum(total) / n;
    const double range = largest(high) - smallest(low);
    if (!std::isfinite(mean) && !all_finite()) return SEGFIT_NOT_FINITE;
    if (range == 0) return SEGFIT_FLAT;
    if (!(range >= kSmallestSpan && range <= kLargestSpan)) return SEGFIT_OUT_OF_RANGE;

    const double variance = sum(squares) / n - mean * mean;
    const double step = resolution >= 0 ? resolution : detector.step();
    const double floor = max(step * step / 12, kRelativeFloor * variance);
    y_centre = first + mean;
    y_scale = 1 / std::sqrt(floor);
    span = range * y_scale;
    rounding = kRoundingOfSums * span * span;
    log_likelihood_at_zero = -0.5 * n * std::log(2 * M_PI * floor) + 0.5 * scale_weights();
    return SEGFIT_OK;
  }

  // Whether one line leaves only rounding. Where the step is so coarse that the line explains
  // little, as in a series of zeros and ones, the rounded values are the signal.
  bool is_straight(double line_rss, double total_squares) const {
    return line_rss <= kStraightWithin * n && line_rss <= 0.01 * total_squares;
  }

  double x_at(int i) const { return grid->x[i] * grid->x_scale; }
  double y_at(int i) const { return (y[i] - y_centre) * y_scale; }
  double weight_at(int i) const { return weights != nullptr ? weights[i] * weight_scale : 1.0; }

  // The start or the end of the gap in which knot b lies, if its break is `at`.
  double gap_end(int b, int at, bool late) const { return grid->held(b, x_at(late ? at : at - 1)); }

  // The same for the eight breaks from `at`.
  SEGFIT_INLINE Lanes gap_ends(int b, int at, bool late) const { return grid->held(b, xs(late ? at : at - 1, n)); }

  // Eight points from `at`. Those at or past `end` repeat the last x, and have no weight.
  SEGFIT_INLINE Lanes xs(int at, int end) const { return load(grid->x, at, end, grid->x[end - 1]) * grid->x_scale; }
  SEGFIT_INLINE Lanes ys(int at, int end) const { return (load(y, at, end, y_centre) - y_centre) * y_scale; }
  SEGFIT_INLINE Lanes ws(int at, int end) const {
    if (weights != nullptr) return load(weights, at, end, 0.0) * weight_scale;
    return select(lane_numbers() < static_cast<double>(end - at), 1.0, 0.0);
  }

 private:
  bool all_finite() const {
    for (int i = 0; i < n; ++i) {
      if (!std::isfinite(y[i])) return false;
    }
    return true;
  }

  // Returns the sum of the logarithms of the scaled weights.
  double scale_weights() {
    weight_scale = 1;
    if (weights == nullptr) return 0;
    double total = 0;
    for (int i = 0; i < n; ++i) total += weights[i];
    weight_scale = n / total;
    double logarithms = 0;
    for (int i = 0; i < n; ++i) logarithms += std::log(weights[i] * weight_scale);
    return logarithms;
  }
};

// Remembers which x some tables were made from, so that the curves of one grid can share them.
class TabledX {
 public:
  // Whether they still hold. If not, the caller makes them anew.
  bool holds(const Curve& curve) { return holds(*curve.grid, curve.weights == nullptr); }

  bool holds(const Grid& grid, bool depend_on_x_alone) {
    return std::exchange(serial_, depend_on_x_alone ? grid.serial : 0) == grid.serial && depend_on_x_alone;
  }

 private:
  std::uint64_t serial_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
