#include "scan/summed_segments.hpp"

namespace segfit::SEGFIT_ISA {

bool SummedSegments::prepare(const Problem& problem) {
  constexpr double kSmall = 0.01;
  // A segment that can be fitted exactly may have the least variance there is, beside which no slack is small.
  for (int s = 0; s < 3; ++s) {
    if (problem.grid.min_points[s] <= problem.model->degree[s] + 1) return false;
  }
  problem_ = &problem;
  const Curve& curve = problem.curve;
  sums_.build(curve);
  for (int s = 0; s < 3; ++s) slack_[s] = sums_.slack(problem.model->degree[s]);
  all_ = sums_.before(curve.n) + slack_[2];
  if (!tabled_.holds(curve)) measure_spreads();

  // Both terms of a segment's error must be small beside its weight times the squared span of y, and the slack itself
  // beside the curve's usual noise.
  const double half_span = curve.x_at(curve.n - 1) - sums_.origin();
  const double share = 2 * sums_.least_error() / (kSmall * curve.span * curve.span);
  return least_weight_ > share && least_spread_ > share * half_span * half_span &&
         sums_.least_error() <= kSmall * measure_middles();
}

void SummedSegments::measure_spreads() {
  const int n = problem_->curve.n;
  const Few<int>& fewest = problem_->grid.min_points;
  Lanes weight = kInfinity;
  Lanes spread = kInfinity;
  const auto note = [&](const Centred& segments, int count) SEGFIT_LAMBDA {
    const Mask exists = lane_numbers() < count;
    weight = min(select(exists, segments.weight, kInfinity), weight);
    spread = min(select(exists, segments.xx / segments.weight, kInfinity), spread);
  };
  note(Centred(firsts(fewest[0])), 1);
  note(Centred(lasts(n - fewest[2])), 1);
  for (int j = 0, starts = n - fewest[1] + 1; j < starts; j += kLanes) note(Centred(shortest_from(j)), starts - j);
  least_weight_ = smallest(weight);
  least_spread_ = smallest(spread);
}

// Returns the geometric mean of their sums of squares.
double SummedSegments::measure_middles() {
  const int starts = problem_->curve.n - problem_->grid.min_points[1] + 1;
  Singles noise = 0.0;
  for (int j = 0; j < starts; j += kLanes) {
    const SinglesMask exists = starts - j > Singles(lane_numbers());
    const Singles rss = Centred(shortest_from(j)).rss();
    store(&shortest_rss_[j], select(exists, rss, kInfinity));
    noise = noise + select(exists, low_log(max(rss, 1.0)), 0.0);
  }
  store(&shortest_rss_[starts], Singles(kInfinity));
  return std::exp(sum(widen(noise)) / starts);
}

double SummedSegments::least_rss_without_knots() const {
  return Centred(sums_.before_each(problem_->curve.n) + sums_.slack(1)).rss()[0] * (1 - 1e-6);
}

template <class T>
SEGFIT_INLINE Estimate<T, 1> SummedSegments::estimate_of(const Sums<T, 1>& sums) const {
  Estimate<T, 1> fit = estimate(sums, sums_.origin(), 1, 0);
  fit.error = sums_.error(sums.weight * fit.inverse_norm[1]);
  return fit;
}

void SummedSegments::describe(int j, int k, PairRow& pairs) const {
  const Curve& curve = problem_->curve;
  const auto left = estimate_of(sums_.before(j) + slack_[0]);
  const auto middle = estimate_of((sums_.before_each(k) + slack_[1]) - sums_.before(j));
  const auto right = estimate_of(lasts(k));
  const Lanes ks = k + lane_numbers();
  pairs.j = j;
  pairs.k = k;
  pairs.size = {j, max(ks - j, 1.0), max(curve.n - ks, 1.0)};
  pairs.rss = {left.rss, middle.rss, right.rss};
  pairs.error = {left.error, middle.error, right.error};
  const int ends = problem_->grid.has_gaps() ? 2 : 1;
  for (int second = 0; second < ends; ++second) {
    const AtKnot far = AtKnot::of(right, curve.gap_ends(1, k, second == 1));
    for (int first = 0; first < ends; ++first)
      pairs.joins.at[first][second] = joins_of(AtKnot::of(left, curve.gap_end(0, j, first == 1)), middle, far);
  }
}

}  // namespace segfit::SEGFIT_ISA
