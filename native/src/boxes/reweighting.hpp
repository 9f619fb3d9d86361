// The two models whose weights depend on the fit: Student's errors, and an autocorrelation that is to be estimated.
// Under the weights that suit a solution, a lower sum of squares means a lower deviance.
#pragma once

#include "boxes/solution.hpp"

namespace segfit::SEGFIT_ISA {

class Reweighting {
 public:
  static bool is_needed(const segfit_model& model) {
    return model.family == SEGFIT_STUDENT || std::isnan(model.autocorrelation);
  }

  // The deviance of the solution as if the errors were Gaussian, under the weights of the last update.
  double working_deviance = 0;

  [[nodiscard]] bool reserve(const Observations& points) {
    points_ = &points;
    return numbers_.resize(points.n + kLanes);
  }

  // Weights to begin with, which know nothing of the breaks.
  Weighting start() {
    constexpr double kMiddlingRho = 0.5;
    if (points_->model->family != SEGFIT_STUDENT) return {points_->weights(), kMiddlingRho};
    const int n = points_->n;
    const double freedom = points_->model->freedom;
    const double variance = robust_variance();
    for (int i = 0; i < n; ++i) {
      const double residual = points_->y()[i] - running_median(i);
      const double weight = points_->weights()[i];
      numbers_[i] = weight * (freedom + 1) / (freedom + weight * residual * residual / variance);
    }
    store(&numbers_[n], 0.0);
    return {numbers_.begin(), 0};
  }

  // Sets the solution's deviance, moves its variances or its autocorrelation downhill, and returns the weights that
  // suit it.
  Weighting update(Solution& fit) {
    return points_->model->family == SEGFIT_STUDENT ? update_student(fit) : update_autocorrelation(fit);
  }

 private:
  static constexpr int kWindow = 7;

  // From the median size of the second differences, which for Gaussian noise is 1.652 deviations.
  double robust_variance() {
    const int count = points_->n - 2;
    const double* y = points_->y();
    for (int i = 0; i < count; ++i)
      numbers_[i] = abs(y[i] - 2 * y[i + 1] + y[i + 2]) * std::sqrt(points_->weights()[i + 1]);
    if (count < 1) return kInfinity;
    std::nth_element(numbers_.begin(), numbers_.begin() + count / 2, numbers_.begin() + count);
    const double deviation = numbers_[count / 2] / 1.652;
    return max(deviation * deviation, 1.0);
  }

  double running_median(int at) const {
    const int size = min(kWindow, points_->n);
    double window[kWindow];
    std::copy_n(points_->y() + min(max(at - size / 2, 0), points_->n - size), size, window);
    for (int i = 1; i < size; ++i) {
      for (int j = i; j > 0; --j)
        window[j] = max(std::exchange(window[j - 1], min(window[j - 1], window[j])), window[j]);
    }
    return window[size / 2];
  }

  // A step of EM. Dividing by the weights' sum and not by their number gets there sooner (Kent, Tyler and Vardi, 1994).
  Weighting update_student(Solution& fit) {
    const segfit_model& model = *points_->model;
    const double freedom = model.freedom;
    struct Sums {
      Lanes size, shares, squares;
    } sums[kMostSegments];
    const int groups = variance_groups(model);
    for (int g = 0; g < groups; ++g) sums[g] = {0.0, 0.0, 0.0};
    Lanes logarithms = 0.0;
    fit.for_each_point(*points_, [&](int s, int at, const Lanes& predictor, const Mask& own) SEGFIT_LAMBDA {
      const int g = variance_group(model, s);
      const Lanes residual = select(own, load(points_->y() + at) - predictor, 0.0);
      const Lanes weight = load(points_->weights() + at);
      const Lanes square = weight * residual * residual;
      const Lanes excess = square * (1 / (freedom * fit.variances[g]));
      const Lanes reciprocal = 1.0 / (1.0 + excess);
      const Lanes share = select(own, reciprocal * (1 + 1 / freedom), 0.0);
      logarithms += log_one_plus(excess, reciprocal);
      sums[g].size += select(own, 1.0, 0.0);
      sums[g].shares += share;
      sums[g].squares += share * square;
      store(&numbers_[at], weight * share);
    });
    fit.deviance = (freedom + 1) * sum(logarithms);
    working_deviance = 0;
    for (int g = 0; g < groups; ++g) {
      const double size = sum(sums[g].size);
      const double squares = sum(sums[g].squares);
      fit.deviance += size * std::log(fit.variances[g]);
      working_deviance += size * point_deviance(squares / size);
      fit.variances[g] = max(squares / sum(sums[g].shares), 1.0);
    }
    return {numbers_.begin(), 0};
  }

  // The sum of squares is a parabola in rho, and the deviance has one minimum (Beach and MacKinnon, 1978).
  Weighting update_autocorrelation(Solution& fit) {
    const int n = points_->n;
    double* residuals = numbers_.begin();
    fit.for_each_point(*points_, [&](int /*segment*/, int at, const Lanes& predictor, const Mask& own) SEGFIT_LAMBDA {
      store(residuals + at, select(own, (load(points_->y() + at) - predictor) * load(points_->weights() + at), 0.0));
    });
    store(residuals + n, 0.0);
    Lanes all = 0.0;
    Lanes lagged = 0.0;
    for (int at = 0; at < n; at += kLanes) {
      all += load(residuals + at) * load(residuals + at);
      lagged += load(residuals + at) * load(residuals + at + 1);
    }
    const double squares = sum(all);
    const double products = sum(lagged);
    const double inner = squares - residuals[0] * residuals[0] - residuals[n - 1] * residuals[n - 1];
    const auto mean_square = [&](double rho) { return (squares + rho * (rho * inner - 2 * products)) * (1.0 / n); };
    double rho = 0;
    for (double step = 0.5; step > 1e-11; step /= 2) {
      rho += (rho * inner - products) * (1 - rho * rho) + rho * max(mean_square(rho), 1.0) > 0 ? -step : step;
    }
    fit.rho = rho;
    fit.variances[0] = max(mean_square(rho), 1.0);
    working_deviance = fit.deviance = n * point_deviance(mean_square(rho)) - std::log1p(-rho * rho);
    return {points_->weights(), rho};
  }

  const Observations* points_ = nullptr;
  Buffer<double> numbers_;
};

}  // namespace segfit::SEGFIT_ISA
