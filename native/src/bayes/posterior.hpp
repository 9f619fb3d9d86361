// Ganocy and Sun's Proposition 4.1: the exact posterior of the pair of breaks, summed into its margins.
#pragma once

#include "bayes/pair_sweep.hpp"
#include "common/system.hpp"

namespace segfit::SEGFIT_ISA {

class Posterior {
 public:
  // Finds the mode. Any admissible fit gives a mass to measure others by, and a good one saves time.
  // Returns false if it was stopped.
  bool sum(Problem& problem, PairSweep& sweep, const SegmentedFit& any, int* breaks) {
    curve_ = &problem.curve;
    const int n = curve_->n;
    if (!problem.watch.allocated(tabulate_gammas() && margins_.resize(SEGFIT_MARGIN_COLUMNS * n + 1))) return false;
    std::fill(margins_.begin(), margins_.end(), 0.0);
    std::fill_n(margin(SEGFIT_SHORTEST), n, kInfinity);
    BestPair mode;
    level_ = -kInfinity;
    const auto fine = [](const Lanes& v) { return fine_log(v); };
    const auto rough = [](const Lanes& v) { return rough_log(v); };
    const double known = log_mass(row_of(any), fine)[0];
    const bool finished = sweep.run(problem, [&](const SweptRow& row) {
      // With at most 5e13 pairs, all that is left out weighs less than 1e-12 of the mode.
      const double least = max(known, mode.score) - kNegligible;
      if (bits(row.admissible & (log_mass(row, rough) >= least - problem.rough_error())) == 0) return;
      const Lanes scores = log_mass(row, fine);
      const unsigned heavy = bits(row.admissible & (scores >= least));
      mode.offer(row, scores);
      if (mode.score > level_ + kHeadroom) rescale(mode.score);
      for (const int lane : SetBits{heavy}) add(row.j, row.k + lane, std::exp(scores[lane] - level_));
    });
    margins_[SEGFIT_MARGIN_COLUMNS * n] = std::exp(mode.score - level_);
    std::copy_n(mode.breaks, 2, breaks);
    return finished && mode.score > -kInfinity;
  }

  // As segfit.h lays them out.
  const Buffer<double>& margins() const { return margins_; }

 private:
  static constexpr double kNegligible = 60;
  static constexpr double kHeadroom = 300;

  double* margin(int column) { return &margins_[std::size_t{1} * column * curve_->n]; }

  // By the middle's size, from -kLanes. They depend on n alone, so a batch shares them.
  bool tabulate_gammas() {
    const int n = curve_->n;
    if (gammas_.size() == n + 3 * kLanes) return true;
    if (!gammas_.resize(n + 3 * kLanes)) return false;
    for (int i = 0; i < gammas_.size(); ++i) {
      const int middle = i - kLanes;
      const bool proper = middle > 2 && n - middle > 4;
      gammas_[i] = proper ? log_gamma((n - middle - 4) / 2.0) + log_gamma((middle - 2) / 2.0) : 0;
    }
    return true;
  }

  SweptRow row_of(const SegmentedFit& fit) const {
    const auto determinant = [&](int s) { return fit.segments[s].piece.norm[0] * fit.segments[s].piece.norm[1]; };
    const int middle = fit.segments[1].end - fit.segments[0].end;
    return {fit.segments[0].end,
            fit.segments[1].end,
            Mask{},
            curve_->n - middle,
            fit.segments[0].least + fit.segments[2].least,
            middle,
            fit.segments[1].least,
            std::log(determinant(0)) + std::log(determinant(2)),
            determinant(1)};
  }

  template <class Log>
  SEGFIT_INLINE Lanes log_mass(const SweptRow& row, Log logarithm) const {
    // The logarithm wants at least one, and a constant factor cancels in the end.
    const Lanes determinant = max(row.middle_determinant * 0x1p900, 1.0);
    const Lanes outer = (row.outer_size - 4.0) * logarithm(max(max(row.outer_rss, row.outer_size), 1.0));
    const Lanes middle = (row.middle_size - 2.0) * logarithm(max(max(row.middle_rss, row.middle_size), 1.0));
    return load(&gammas_[row.k - row.j + kLanes]) -
           0.5 * (outer + middle + row.outer_log_determinant + logarithm(determinant));
  }

  void rescale(double level) {
    const double factor = std::exp(level_ - level);
    for (int i = 0; i < SEGFIT_SHORTEST * curve_->n; ++i) margins_[i] *= factor;
    level_ = level;
  }

  void add(int j, int k, double mass) {
    const double* x = curve_->grid->x;
    const int n = curve_->n;
    const double length = x[k - 1] - x[j - 1];
    const double place = length / (x[n - 1] - x[0]) * (n - 1) + 0.5;
    const int bin = static_cast<int>(min(max(place, 0.0), n - 1.0));
    margin(SEGFIT_FIRST_BREAK)[j - 1] += mass;
    margin(SEGFIT_SECOND_BREAK)[k - 1] += mass;
    margin(SEGFIT_LENGTH_MASS)[bin] += mass;
    margin(SEGFIT_LENGTH_MOMENT)[bin] += mass * length;
    margin(SEGFIT_SHORTEST)[bin] = min(length, margin(SEGFIT_SHORTEST)[bin]);
    margin(SEGFIT_LONGEST)[bin] = max(length, margin(SEGFIT_LONGEST)[bin]);
  }

  const Curve* curve_ = nullptr;
  double level_ = 0;  // the logarithm of the unit that the masses are in
  Buffer<double> gammas_;
  Buffer<double> margins_;
};

}  // namespace segfit::SEGFIT_ISA
