// Finds the best breaks of a curve with covariates.
#pragma once

#include "covariates/covariate_fit.hpp"
#include "search/plain_search.hpp"

namespace segfit::SEGFIT_ISA {

class CovariateSearch {
 public:
  [[nodiscard]] bool index(Problem& problem, const double* columns, std::size_t stride) {
    problem_ = &problem;
    const segfit_model& model = *problem.model;
    return problem.watch.allocated(
        tree_.build(problem.curve, max_degree(model), model.covariates, columns, stride) &&
        fit_.prepare(model, problem.curve, tree_) && adjusted_y_.resize(problem.curve.n) &&
        breaks_.reserve(model.segments) && segments_.reserve(model.segments) &&
        factors_.resize(std::size_t{1} * (kSlots + model.segments) * Factor::size(tree_.width())));
  }

  // Null if no candidate has a finite deviance.
  const SegmentedFit* run() {
    const int segments = problem_->model->segments;
    int* breaks = breaks_.data();
    std::fill_n(breaks, segments, 0);
    problem_->unproven.store(false, std::memory_order_relaxed);
    alternate(breaks);
    if (segments == 1 || segments > 3) {
      fit_at(breaks);
      fit_.result.flags |= segments > 3 ? SEGFIT_NOT_PROVEN : 0;
      return &fit_.result;
    }
    problem_->finalists.reset(problem_->curve, problem_->watch, {});
    const double start = fit_at(breaks);
    if (start < kInfinity) problem_->finalists.add({{breaks[0], breaks[1]}, start, start});
    search_all();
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
  // Two at each of the 2 x 24 levels of halving. The slots before these are one for each segment.
  static constexpr int kSlots = 100;

  struct Interval {
    int low, high;  // inclusive
  };

  // The pairs of breaks in two intervals, with the points that each segment holds throughout. A single
  // break is searched as a pair whose second is the end of the curve.
  struct Region {
    Interval j, k;
    Factor cores[3];
  };

  Factor slot(int i) { return tree_.factor_at(&factors_[i * Factor::size(tree_.width())]); }

  Factor factor_of(int i, int begin, int end) {
    Factor factor = slot(i);
    factor.clear();
    tree_.extend(factor, begin, end);
    return factor;
  }

  double fit_at(const int* breaks) {
    const int segments = problem_->model->segments;
    Factor* factors = segments_.data();
    for (int s = 0; s < segments; ++s) {
      factors[s] = factor_of(s, s == 0 ? 0 : breaks[s - 1], s + 1 < segments ? breaks[s] : problem_->curve.n);
    }
    fit_.fit(factors, breaks, kInfinity);
    return fit_.result.deviance;
  }

  // Takes turns: the covariates' coefficients at the breaks, then the best breaks for y less that effect.
  void alternate(int* breaks) {
    const int segments = problem_->model->segments;
    const int rounds = segments > 3 ? 20 : segments > 1 ? 2 : 0;
    problem_->grid.spread_breaks(breaks);
    double best = fit_at(breaks);
    for (int round = 0; round < rounds; ++round) {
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

  void search_all() {
    const Grid& grid = problem_->grid;
    const Interval j = {grid.first_break(0), grid.last_break(0)};
    const Interval k = is_single() ? Interval{grid.n, grid.n} : Interval{grid.first_break(1), grid.last_break(1)};
    search({j, k, {factor_of(0, 0, j.low), factor_of(1, j.high, k.low), factor_of(2, k.high, grid.n)}}, 3);
  }

  bool is_single() const { return problem_->model->segments == 2; }

  // Halves the wider interval. Each half gives two of the cores more points, in the next two slots.
  void search(const Region& region, int free_slot) {
    const auto [j, k, cores] = region;
    if (k.high - j.low < problem_->grid.min_points[1] || is_beaten(region)) return;
    if (j.low == j.high && k.low == k.high) return judge(region);
    if (j.high - j.low >= kLanes && problem_->should_stop()) return;
    const bool first = j.high - j.low >= k.high - k.low;
    const Interval whole = first ? j : k;
    // On a multiple of the largest power of two that fits, where the tree has whole blocks.
    const int cut = whole.high & -(1 << (31 - __builtin_clz(whole.low ^ whole.high)));
    for (const Interval half : {Interval{whole.low, cut - 1}, Interval{cut, whole.high}}) {
      Region child = region;
      (first ? child.j : child.k) = half;
      int next = free_slot;
      const auto grow = [&](int core, int begin, int end) {
        if (begin >= end) return;
        child.cores[core] = slot(next++);
        child.cores[core].assign(region.cores[core]);
        tree_.extend(child.cores[core], begin, end);
      };
      grow(0, j.low, child.j.low);
      grow(2, child.k.high, k.high);
      if (first) {
        grow(1, half.high, min(j.high, k.low));
      } else {
        grow(1, max(k.low, j.high), half.low);
      }
      search(child, next);
    }
  }

  // Giving each core covariate coefficients of its own can only lower its sum of squares.
  bool is_beaten(const Region& region) const {
    const int variance = problem_->model->variance;
    if (variance == SEGFIT_COMMON) return is_beaten<SEGFIT_COMMON>(region);
    return variance == SEGFIT_ENDS || is_single() ? is_beaten<SEGFIT_ENDS>(region) : is_beaten<SEGFIT_SEPARATE>(region);
  }

  template <int Variance>
  bool is_beaten(const Region& region) const {
    const auto& [j, k, cores] = region;
    const int n = problem_->curve.n;
    const bool overlap = k.low < j.high;
    BoxBound<Variance> box;
    box.set_sizes({j.low, max(k.low - j.high, 0), n - k.high}, overlap ? k.high - j.low : j.high - j.low,
                  overlap ? k.high - j.low : k.high - k.low, Lanes(k.low) < j.high);
    box.set_core_rss({cores[0].rss(), cores[1].rss(), cores[2].rss()});
    return box.result(n).bound[0] > problem_->rough_cutoff();
  }

  void judge(const Region& pair) {
    const Grid& grid = problem_->grid;
    const int breaks[] = {pair.j.low, is_single() ? 0 : pair.k.low};
    if (!grid.can_break(pair.j.low) || !grid.can_break(pair.k.low) || !grid.enough(1, pair.j.low, pair.k.low)) return;
    if (fit_.bound(pair.cores, breaks) > problem_->rough_cutoff()) return;
    fit_.fit(pair.cores, breaks, problem_->finalists.cutoff());
    const double deviance = problem_->deviance_of(fit_.result);
    if (deviance < kInfinity) problem_->finalists.add({{breaks[0], breaks[1]}, deviance, deviance});
  }

  Problem* problem_ = nullptr;
  FactorTree tree_;
  CovariateFit fit_;
  PlainSearch plain_;
  Buffer<double> adjusted_y_;
  Buffer<double> factors_;
  Few<Factor> segments_;
  Few<int> breaks_;
};

}  // namespace segfit::SEGFIT_ISA
