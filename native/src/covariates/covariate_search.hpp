// Finds the best breaks of a curve with covariates.
#pragma once

#include "covariates/covariate_boxes.hpp"
#include "covariates/covariate_fit.hpp"
#include "search/plain_search.hpp"

namespace segfit::SEGFIT_ISA {

class CovariateSearch {
 public:
  [[nodiscard]] bool index(Problem& problem, const double* columns, std::size_t stride) {
    problem_ = &problem;
    const segfit_model& model = *problem.model;
    return problem.watch.allocated(tree_.build(problem.curve, max_degree(model), model.covariates, columns, stride) &&
                                   fit_.prepare(model, problem.curve, tree_) && adjusted_y_.resize(problem.curve.n) &&
                                   breaks_.reserve(model.segments) && segments_.reserve(model.segments) &&
                                   factors_.resize(std::size_t{1} * model.segments * tree_.factor_size()) &&
                                   boxes_.prepare(problem, tree_));
  }

  // Null if no candidate has a finite deviance.
  const SegmentedFit* run() {
    const int segments = problem_->model->segments;
    int* breaks = breaks_.data();
    std::fill_n(breaks, segments, 0);
    problem_->unproven.store(false, std::memory_order_relaxed);
    if (segments == 1 || segments > 3) {
      if (segments > 3) alternate(breaks);
      fit_at(breaks);
      fit_.result.flags |= segments > 3 ? SEGFIT_NOT_PROVEN : 0;
      return &fit_.result;
    }
    problem_->finalists.reset(problem_->curve, problem_->watch, referee());
    boxes_.search();
    const Finalist* winner = problem_->finalists.winner();
    if (winner == nullptr) return nullptr;
    std::copy_n(winner->breaks, 2, breaks);
    do {
      fit_at(breaks);
    } while (fit_.result.prefer_early_knots(breaks));
    fit_.result.flags |= problem_->unproven.load(std::memory_order_relaxed) ? SEGFIT_NOT_PROVEN : 0;
    return &fit_.result;
  }

  // Adds the covariates' coefficients to the last fit's record, and moves its pieces to where they are zero.
  void complete(double* record) const {
    const int segments = problem_->model->segments;
    double* pieces = record + SEGFIT_HEAD_FIELDS;
    for (int c = 0; c < tree_.covariates; ++c) {
      const double coefficient = fit_.coefficient(c) * tree_.scales[c] / problem_->curve.y_scale;
      pieces[segments * SEGFIT_PIECE_FIELDS + c] = coefficient;
      for (int s = 0; s < segments; ++s)
        pieces[s * SEGFIT_PIECE_FIELDS + SEGFIT_COEFFICIENTS] -= coefficient * tree_.means[c];
    }
  }

 private:
  const Factor<double>* factors_at(const int* breaks) {
    const int segments = problem_->model->segments;
    Factor<double>* factors = segments_.data();
    for (int s = 0; s < segments; ++s) {
      factors[s] = tree_.factor_at(&factors_[s * tree_.factor_size()]);
      factors[s].clear();
      tree_.extend(factors[s], s == 0 ? 0 : breaks[s - 1], s + 1 < segments ? breaks[s] : problem_->curve.n);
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
    for (int round = 0; round < kMostRounds; ++round) {
      const PlainSearch::Answer* next = search_adjusted();
      if (next == nullptr) return;
      const double deviance = fit_at(next->breaks.data());
      if (!(problem_->curve.tie_limit(deviance) < best)) return;
      best = deviance;
      std::copy_n(next->breaks.data(), segments - 1, breaks);
    }
  }

  const PlainSearch::Answer* search_adjusted() {
    const Curve& curve = problem_->curve;
    for (int i = 0; i < curve.n; ++i) {
      adjusted_y_[i] = curve.y_at(i);
      for (int c = 0; c < tree_.covariates; ++c) adjusted_y_[i] -= fit_.coefficient(c) * tree_.covariate(c, i);
    }
    Problem& plain = plain_.problem;
    plain.model = problem_->model;
    plain.watch.follow(problem_->watch);
    // A step of sqrt(12) keeps the floor at one.
    const bool ready =
        plain.watch.allocated(plain.grid.prepare_like(problem_->grid)) &&
        plain.curve.prepare(plain.grid, adjusted_y_.begin(), curve.weights, std::sqrt(12.0)) == SEGFIT_OK &&
        plain_.index(false, false);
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
  PlainSearch plain_;
  Buffer<double> adjusted_y_;
  Buffer<double> factors_;
  Few<Factor<double>> segments_;
  Few<int> breaks_;
};

}  // namespace segfit::SEGFIT_ISA
