// The two models whose weights depend on the fit: Student's errors, and an autocorrelation that is to be estimated.
// Under the weights that suit a solution, a lower sum of squares means a lower deviance.
#pragma once

#include "boxes/box.hpp"

namespace segfit::SEGFIT_ISA {

// The sum of log(1 + v) over many v >= 0, by few logarithms. It holds their product less one, which keeps the digits
// of a small v.
class LogarithmSum {
 public:
  SEGFIT_INLINE void add(const Lanes& v) {
    constexpr double kFarFromOverflow = 1e100;
    if (bits(max(pending_, v) > kFarFromOverflow) != 0) flush();
    pending_ = pending_ * (1.0 + v) + v;
  }

  double total() {
    flush();
    return sum(total_);
  }

 private:
  SEGFIT_INLINE void flush() {
    total_ += log_one_plus(pending_, 1.0 / (1.0 + pending_));
    pending_ = 0.0;
  }

  Lanes total_ = 0.0;
  Lanes pending_ = 0.0;
};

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
    write_running_medians();
    store(&numbers_[n], 0.0);
    for (int at = 0; at < n; at += kLanes) {
      const Lanes residual = load(points_->y() + at) - load(&numbers_[at]);
      const Lanes weight = load(points_->weights() + at);
      store(&numbers_[at], weight * (freedom + 1) / (freedom + weight * residual * residual / variance));
    }
    return {numbers_.begin(), 0};
  }

  // Sets the solution's deviance, moves its variances or its autocorrelation downhill, and returns the weights that
  // suit it.
  Weighting update(Solution& fit) {
    return points_->model->family == SEGFIT_STUDENT ? update_student(fit) : update_autocorrelation(fit);
  }

  // A rival looks worse under the weights that suit one fit than under its own. This estimates, on the safe side, by
  // how much deviance. The fit is that of the last update, and the leaf holds the rival's points under its weights.
  //
  // Let Q be the sum of squares of the two fits' difference, in variances. Student's weights overstate the curvature
  // by a share phi, which is the mean of 2 u / (freedom + u) for squared residuals u. So the first step of EM gains
  // phi Q, and all together Q phi / (1 - phi). Sampling moves that share by about half the inverse root of a segment's
  // size. Single points are given the most that they can gain: twice their Q, and what their change of variance may.
  //
  // The sum of lagged products moves by at most 2 Q and a normal term of deviation 2 sqrt(Q), and the best rho gains
  // the square of that times (1 - rho^2) / n.
  double handicap(const Solution& fit, const Solution& rival, const Box& leaf) const {
    const segfit_model& model = *points_->model;
    const auto squared_log = [](double ratio) { return (ratio - 1) * (ratio - 1) / ratio; };  // or a little more
    double spread = 0;
    double moved = 0;
    double of_variances = 0;
    for (int s = 0; s < model.segments; ++s) {
      const int size = rival.segments[s].end - rival.begin(s);
      const double share = model.family == SEGFIT_STUDENT
                               ? overstated_[s] / max(1 - overstated_[s], kTiny) + kDeviations / 2 / std::sqrt(size)
                               : 1 / ((1 - abs(fit.rho)) * (1 - abs(fit.rho)));
      spread += share * leaf.distance(s, fit, rival) / fit.variance(s);
      of_variances += size * squared_log(rival.variance(s) / fit.variance(s));
      for (int other = 0; other < model.segments; ++other) {
        const int begin = max(rival.begin(s), fit.begin(other));
        const int end = min(rival.segments[s].end, fit.segments[other].end);
        if (other == s || begin >= end) continue;
        moved += distance(rival.segments[s].piece, fit.segments[other].piece, begin, end) / fit.variance(s);
        of_variances += (end - begin) * (model.freedom + 1) / 2 * squared_log(fit.variance(s) / fit.variance(other));
      }
    }
    if (model.family == SEGFIT_STUDENT) return spread + 2 * moved + of_variances;
    const double products = 2 * (spread + moved) + kDeviations * 2 * std::sqrt(spread + moved);
    return products * products * (1 - fit.rho * fit.rho) / points_->n;
  }

  // The handicap of the furthest rival that has a real chance. None further is looked for, so the search is no proof.
  //
  // At a distance Q a rival's deviance exceeds the truth's by a normal term of mean Q and deviation 2 sqrt(Q). It wins
  // once in twenty times where Q = 4 z^2, for that quantile z of the normal distribution. Student's weights then
  // hide Q phi / (1 - phi). The lagged products move by 2 Q + 2 z sqrt(Q) = 3 Q, and rho gains the square of that over
  // the effective number of points, but no more than all of Q.
  double leeway(const Solution& fit) const {
    constexpr double kQuantile = 1.645;
    constexpr double kFurthest = 4 * kQuantile * kQuantile;
    // The mean of phi under Student's distribution is 2 / (freedom + 3).
    if (points_->model->family == SEGFIT_STUDENT) return kFurthest * 2 / (points_->model->freedom + 1);
    const double effective = points_->n * (1 - abs(fit.rho)) / (1 + abs(fit.rho));
    return min(9 * kFurthest * kFurthest / effective, kFurthest);
  }

 private:
  static constexpr double kDeviations = 6;  // that a handicap allows for sampling
  static constexpr int kWindow = 7;

  double distance(const Quadratic& one, const Quadratic& other, int begin, int end) const {
    Lanes total = 0.0;
    for (int at = begin; at < end; at += kLanes) {
      const Lanes x = load(points_->x() + at);
      const Lanes weight = load(points_->weights() + at);
      const Lanes difference = one.value(x) - other.value(x);
      const Lanes square = difference * difference * (is_autoregressive(*points_->model) ? weight * weight : weight);
      total += select(lane_numbers() < static_cast<double>(end - at), square, 0.0);
    }
    return sum(total);
  }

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

  void write_running_medians() {
    const int n = points_->n;
    const int size = min(kWindow, n);
    double* medians = numbers_.begin() + size / 2;
    for (int at = 0; at <= n - size; at += kLanes) {
      Lanes sorted[kWindow];
      for (int i = 0; i < kWindow; ++i) {
        Lanes rest = i < size ? load(points_->y() + at + i) : Lanes(kInfinity);
        for (int j = 0; j < i; ++j) {
          const Lanes larger = max(sorted[j], rest);
          sorted[j] = min(sorted[j], rest);
          rest = larger;
        }
        sorted[i] = rest;
      }
      store(medians + at, sorted[size / 2]);
    }
    std::fill(numbers_.begin(), medians, medians[0]);
    std::fill(medians + n - size + 1, numbers_.begin() + n, medians[n - size]);
  }

  // A step of EM. Dividing by the weights' sum and not by their number gets there sooner (Kent, Tyler and Vardi, 1994).
  Weighting update_student(Solution& fit) {
    const segfit_model& model = *points_->model;
    const double freedom = model.freedom;
    struct Sums {
      double size, shares, squares;
    } sums[kMostSegments];
    const int groups = variance_groups(model);
    std::fill_n(sums, groups, Sums{});
    LogarithmSum logarithms;
    const double* y = points_->y();
    const double* weights = points_->weights();
    double* suited = numbers_.begin();
    const double most = 1 + 1 / freedom;
    for (int s = 0; s < model.segments; ++s) {
      const double scale = 1 / (freedom * fit.variance(s));
      Lanes shares = 0.0;
      Lanes squares = 0.0;
      Lanes slopes = 0.0;
      fit.for_each_point(*points_, s, [&](int, int at, const Lanes& predictor, const Mask& own) SEGFIT_LAMBDA {
        const Lanes residual = select(own, load(y + at) - predictor, 0.0);
        const Lanes weight = load(weights + at);
        const Lanes square = weight * residual * residual;
        const Lanes excess = square * scale;
        const Lanes share = select(own, most / (1.0 + excess), 0.0);
        logarithms.add(excess);
        shares += share;
        squares += share * square;
        slopes += share * share;
        store(suited + at, weight * share);
      });
      Sums& group = sums[variance_group(model, s)];
      group.size += fit.segments[s].end - fit.begin(s);
      group.shares += sum(shares);
      group.squares += sum(squares);
      overstated_[s] = 2 - 2 * sum(slopes) / (most * sum(shares));
    }
    fit.deviance = (freedom + 1) * logarithms.total();
    working_deviance = 0;
    for (int g = 0; g < groups; ++g) {
      const auto& [size, shares, squares] = sums[g];
      fit.deviance += size * std::log(fit.variances[g]);
      working_deviance += size * point_deviance(squares / size);
      fit.variances[g] = max(squares / shares, 1.0);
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
    // Newton's method on the slope, which bisects whenever a step would leave the bracket.
    constexpr double kClose = 1e-11;
    double low = kClose - 1;
    double high = 1 - kClose;
    double rho = inner > abs(products) ? min(max(products / inner, low), high) : 0;
    for (double step = 1; abs(step) > kClose;) {
      const double tilt = rho * inner - products;
      const double variance = max(mean_square(rho), 1.0);
      const double slope = tilt * (1 - rho * rho) + rho * variance;
      (slope > 0 ? high : low) = rho;
      const double next =
          rho - slope / (inner * (1 - rho * rho) - 2 * rho * tilt * (variance > 1 ? 1 - 1.0 / n : 1) + variance);
      const bool is_safe = next >= low && next <= high && 2 * abs(next - rho) < abs(step);
      step = (is_safe ? next : (low + high) / 2) - rho;
      rho += step;
    }
    fit.rho = rho;
    fit.variances[0] = max(mean_square(rho), 1.0);
    working_deviance = fit.deviance = n * point_deviance(mean_square(rho)) - std::log1p(-rho * rho);
    return {points_->weights(), rho};
  }

  const Observations* points_ = nullptr;
  Buffer<double> numbers_;
  double overstated_[kMostSegments];  // phi, of each segment
};

}  // namespace segfit::SEGFIT_ISA
