// Finds the best breaks of a curve with covariates.
#pragma once

#include "covariates/covariate_boxes.hpp"
#include "covariates/covariate_fit.hpp"
#include "fit/record.hpp"
#include "plain_search.hpp"
#include "search/local_search.hpp"

namespace segfit::SEGFIT_ISA {

class CovariateSearch {
 public:
  [[nodiscard]] bool index(Problem& problem, const double* columns, std::size_t stride);

  // Null if no candidate has a finite deviance.
  SegmentedFit* run();

  // Of the last fit.
  Effects effects() const { return {fit_.coefficients(), &tree_.units}; }

 private:
  // The scan's time grows with the square of the points, and beyond this that of the boxes is less.
  static constexpr int kLongestScanned = 2048;

  const Factor<double>* factors_at(const int* breaks) {
    const int segments = problem_->model->segments;
    Factor<double>* factors = segments_.data();
    for (int s = 0; s < segments; ++s) {
      factors[s] = tree_.factor_at(&factors_[s * tree_.factor_size()]);
      tree_.sum_up(factors[s], s == 0 ? 0 : breaks[s - 1], s + 1 < segments ? breaks[s] : problem_->curve.n);
    }
    return factors;
  }

  double fit_at(const int* breaks) {
    fit_.fit(factors_at(breaks), breaks, kInfinity);
    return fit_.result.deviance;
  }

  Referee referee() {
    return {[](void* self, const Finalist& candidate) {
              return static_cast<CovariateSearch*>(self)->settle(candidate.breaks);
            },
            this};
  }

  double settle(const int* breaks) {
    const Factor<double>* factors = factors_at(breaks);
    // The boxes know nothing of joins that may lie anywhere, and so let many through.
    if (problem_->grid.has_gaps() && fit_.bound(factors, breaks) > problem_->rough_cutoff()) return kInfinity;
    fit_.fit(factors, breaks, problem_->finalists.cutoff());
    return problem_->deviance_of(fit_.result);
  }

  // Takes turns: the covariates' coefficients at the breaks, then the best breaks for y less that effect.
  void alternate(int* breaks) {
    const int segments = problem_->model->segments;
    constexpr int kMostRounds = 20;
    problem_->grid.spread_breaks(breaks);
    double best = fit_at(breaks);
    const PlainSearch::Answer* next = nullptr;
    const auto move_breaks = [&] { return (next = search_adjusted()) != nullptr; };
    const auto move_coefficients = [&] {
      const double deviance = next != nullptr ? fit_at(next->breaks.data()) : kInfinity;
      if (!(problem_->curve.tie_limit(deviance) < best)) return false;
      best = deviance;
      std::copy_n(next->breaks.data(), segments - 1, breaks);
      return true;
    };
    improve_locally(2, kMostRounds, problem_->watch,
                    [&](int move) { return move == 0 ? move_breaks() : move_coefficients(); });
  }

  const PlainSearch::Answer* search_adjusted() {
    const Curve& curve = problem_->curve;
    for (int i = 0; i < curve.n; ++i) {
      adjusted_y_[i] = curve.y_at(i);
      for (int c = 0; c < tree_.covariates; ++c) adjusted_y_[i] -= fit_.coefficients()[c] * tree_.covariate(c, i);
    }
    Problem& plain = plain_.problem;
    plain.model = problem_->model;
    plain.watch.follow(problem_->watch);
    // A step of sqrt(12) keeps the floor at one.
    const bool ready =
        plain.watch.allocated(plain.grid.prepare_like(problem_->grid)) &&
        plain.curve.prepare(plain.grid, adjusted_y_.begin(), curve.weights, std::sqrt(12.0)) == SEGFIT_OK &&
        plain_.index(true);
    const PlainSearch::Answer* answer = ready ? plain_.run() : nullptr;
    problem_->watch.allocated(plain.watch.error() != SEGFIT_NO_MEMORY);
    // Asking also notes whether time ran out.
    problem_->watch.should_stop(true);
    return answer;
  }

  Problem* problem_ = nullptr;
  FactorTree tree_;
  CovariateFit fit_;
  CovariateBoxes boxes_;
  ProjectionScan scan_;
  bool scans_ = false;
  PlainSearch plain_;
  Buffer<double> adjusted_y_;
  Buffer<double> factors_;
  Few<Factor<double>> segments_;
  Few<int> breaks_;
};

}  // namespace segfit::SEGFIT_ISA
