// A curve's columns in working units, and what its family makes of each point.
#pragma once

#include "common/curve.hpp"
#include "common/model.hpp"
#include "cost/counts.hpp"
#include "cost/deviance.hpp"
#include "cost/least_squares.hpp"
#include "cost/special_functions.hpp"
#include "simd/arrays.hpp"

namespace segfit::SEGFIT_ISA {

inline bool is_autoregressive(const segfit_model& model) { return model.autoregressive != 0; }

// How the residuals enter the sum of squares.
struct Weighting {
  const double* weights;  // their roots, if the errors are autoregressive
  double rho;
};

// A count's deviance, and half its slope downhill and half its curvature in the linear predictor.
struct CountTerms {
  Lanes deviance, score, information;
};

// Every column can be read for eight points beyond its end.
class Observations : public Units {
 public:
  const segfit_model* model = nullptr;
  const Grid* grid = nullptr;
  int n = 0;
  bool is_weighted = false;
  CovariateUnits covariates;

  // Returns a segfit_status, or SEGFIT_NO_MEMORY. The weights of counts are their trials or exposures.
  int prepare(const segfit_model& of, const Grid& on, const double* ys, const double* ws) {
    model = &of;
    grid = &on;
    n = on.n;
    is_weighted = ws != nullptr;
    stride_ = n + kLanes;
    if (!columns_.resize(stride_ * (kCovariates + of.covariates))) return SEGFIT_NO_MEMORY;
    fill(kX, [&](int i) { return on.x[i] * on.x_scale; });
    return has_counts(of) ? prepare_counts(ys, ws) : prepare_measurements(ys, ws);
  }

  void set_covariates(const double* values, int stride) {
    for (int c = 0; c < model->covariates; ++c, values += stride) {
      const auto [low, high] = std::minmax_element(values, values + n);
      covariates.centre[c] = *low + (*high - *low) / 2;
      covariates.scale[c] = *high > *low ? 1 / (*high - *low) : 1;
      fill(kCovariates + c, [&](int i) { return (values[i] - covariates.centre[c]) * covariates.scale[c]; });
    }
  }

  std::size_t stride() const { return stride_; }
  const double* x() const { return column(kX); }
  const double* y() const { return column(kY); }
  const double* weights() const { return column(kWeight); }
  // Each lies within a half of zero.
  const double* covariate(int c) const { return column(kCovariates + c); }

  // A linear predictor to start from, for the points from begin to end.
  double level(int begin, int end) const {
    if (!has_counts(*model)) return y()[begin + (end - begin) / 2];
    double count = 0;
    double size = 0;
    for (int i = begin; i < end; ++i) {
      count += y()[i];
      size += weights()[i];
    }
    return std::log((count + 0.5) / (model->family == SEGFIT_BINOMIAL ? size - count + 0.5 : size));
  }

  SEGFIT_INLINE CountTerms count_terms(int at, const Lanes& predictor) const {
    const Lanes count = load(y() + at);
    const Lanes size = load(weights() + at);
    const Lanes saturated = load(column(kSaturated) + at);
    if (model->family == SEGFIT_POISSON) {
      const Lanes mean = size * exponential(predictor);
      return {2.0 * (mean - count * predictor + saturated), count - mean, mean};
    }
    // In terms of the rarer outcome, whose probability keeps its digits.
    const Mask mostly = predictor > 0.0;
    const Lanes rare = select(mostly, size - count, count);
    const Lanes odds = exponential(0.0 - abs(predictor));
    const Lanes common = 1.0 / (1.0 + odds);
    const Lanes mean = size * odds * common;
    return {2.0 * (size * log_one_plus(odds, common) + rare * abs(predictor) + saturated),
            select(mostly, mean - rare, rare - mean), mean * common};
  }

 private:
  enum Column { kX, kY, kWeight, kSaturated, kCovariates };

  const double* column(int index) const { return columns_.begin() + index * stride_; }

  template <class Value>
  void fill(int index, Value value) {
    double* target = columns_.begin() + index * stride_;
    for (int i = 0; i < n; ++i) target[i] = value(i);
    store(target + n, 0.0);
  }

  int prepare_measurements(const double* ys, const double* ws) {
    Curve curve;
    if (const int status = curve.prepare(*grid, ys, ws, model->resolution); status != SEGFIT_OK) return status;
    const Piece line = least_squares(curve, 0, n, 1);
    const double explained = line.norm[1] * line.coefficient[1] * line.coefficient[1];
    if (model->segments > 1 && curve.is_straight(line.rss, line.rss + explained)) return SEGFIT_STRAIGHT;
    Units::operator=(curve);
    fill(kY, [&](int i) { return curve.y_at(i); });
    fill(kWeight, [&](int i) { return curve.weight_at(i); });
    if (is_autoregressive(*model) && ws != nullptr) fill(kWeight, [&](int i) { return std::sqrt(weights()[i]); });
    if (model->family == SEGFIT_STUDENT) log_likelihood_at_zero += n * half_step_of_log_gamma(model->freedom / 2);
    return SEGFIT_OK;
  }

  int prepare_counts(const double* ys, const double* ws) {
    Units::operator=(curve_of_counts(*model, *grid, ys, ws));
    fill(kY, [&](int i) { return ys[i]; });
    fill(kWeight, [&](int i) { return ws != nullptr ? ws[i] : 1.0; });
    const auto entropy = [](double part, double whole) { return part > 0 ? part * std::log(part / whole) : 0; };
    const double* size = weights();
    const bool binomial = model->family == SEGFIT_BINOMIAL;
    fill(kSaturated,
         [&](int i) { return entropy(ys[i], size[i]) + (binomial ? entropy(size[i] - ys[i], size[i]) : -ys[i]); });
    bool flat = true;
    for (int i = 0; i < n; ++i) flat = flat && ys[i] * size[0] == ys[0] * size[i];
    return flat ? SEGFIT_FLAT : SEGFIT_OK;
  }

  Buffer<double> columns_;
  std::size_t stride_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
