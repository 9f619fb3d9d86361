// Ganocy and Sun's maximisation-maximisation-posterior method.
#pragma once

#include "bayes/pair_sweep.hpp"

namespace segfit::SEGFIT_ISA {

// `fit` comes in as the free maximum-likelihood fit. Returns false if it was stopped.
inline bool maximise_posterior(Problem& problem, PairSweep& sweep, PlainFit& plain) {
  SegmentedFit& fit = plain.result;
  constexpr int kMostRounds = 200;
  const segfit_model& model = *problem.model;
  const Curve& curve = problem.curve;
  const auto rss = [&](int g) { return fit.groups[g].rss; };
  const auto size = [&](int g) { return fit.groups[g].size; };
  const double pooled = max((rss(0) + rss(1)) / curve.n, 1.0);
  double variances[2];
  bool moved = true;
  for (int round = 0;; ++round) {
    for (int g = 0; g < 2; ++g) {
      const double shape = model.prior_shape[g];
      const double given = model.prior_rate[g] * curve.y_scale * curve.y_scale * curve.weight_scale;
      const double rate = given > 0 ? given : max(shape - 1, 1.0) * pooled;
      variances[g] = max((rate + rss(g) / 2) / (size(g) / 2.0 + shape - 1), 1.0);
    }
    if (round == kMostRounds) break;
    const double log_ratio = std::log(variances[0] / variances[1]);
    BestPair best;
    const bool finished = sweep.run(problem, [&](const SweptRow& row) {
      best.offer(row,
                 0.5 * (row.middle_size * log_ratio - row.outer_rss / variances[0] - row.middle_rss / variances[1]));
    });
    if (!finished || best.breaks[0] == 0) return false;
    moved = best.breaks[0] != fit.segments[0].end || best.breaks[1] != fit.segments[1].end;
    if (!moved) break;
    plain.fit(model, curve, best.breaks);
  }
  fit.flags = SEGFIT_NOT_PROVEN | (moved ? SEGFIT_NOT_CONVERGED : 0);
  fit.deviance = 0;
  for (int g = 0; g < 2; ++g) {
    fit.groups[g].variance = variances[g];
    fit.deviance += size(g) * std::log(variances[g]) + rss(g) / variances[g];
  }
  return true;
}

}  // namespace segfit::SEGFIT_ISA
