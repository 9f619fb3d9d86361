#include "pairs/pair_judge.hpp"

namespace segfit::SEGFIT_ISA {

// From a single solve, in short loops whose rows overlap.
//
// With the free variances, the joined fit has the free deviance plus `distance`, and CHIRLS only
// descends from there. No joined fit has strains that sum to less over those variances, and
// strain is cheapest when it all falls on the smallest group.
template <int Variance>
void PairJudge<Variance>::screen() {
  PairRow* rows = rows_ + waiting_;
  const int count = filled_ - waiting_;
  const bool joined = problem_->model->continuous != 0;
  Triple mean_square[kLanes];
  Lanes distance[kLanes];
  for (int i = 0; i < count; ++i) mean_square[i] = G::pool(rows[i].rss) * G::reciprocal(rows[i].size);
  for (int i = 0; i < count; ++i) distance[i] = joined ? solve(rows[i], G::variances(mean_square[i])).distance : 0.0;
  Lanes doubt[kLanes];
  unsigned hopeful = 0;
  const double cutoff = problem_->finalists.cutoff();
  for (int i = 0; i < count; ++i) {
    doubt[i] = doubt_of(rows[i], G::variances(mean_square[i]));
    rows[i].live = rows[i].live & !G::costs_more(distance[i] - doubt[i], rows[i].size, cutoff - rows[i].bound);
    hopeful |= (bits(rows[i].live) != 0 ? 1U : 0U) << i;
  }
  if (hopeful == 0) {
    filled_ = waiting_;
    return;
  }
  Lanes ceiling = kInfinity;
  for (const int i : SetBits{hopeful}) {
    rows[i].bound = G::deviance(rows[i].size, mean_square[i]);
    const Lanes most = rows[i].bound + distance[i] + 4.0 * doubt[i];
    ceiling = min(select(rows[i].live & (doubt[i] < 1.0), most, kInfinity), ceiling);
  }
  for (const int i : SetBits{joined ? hopeful : 0}) {
    rows[i].bound += G::least_cost(max(distance[i] - doubt[i], 0.0), rows[i].size);
  }
  const double attainable = smallest(ceiling) + problem_->rough_error();
  if (attainable < problem_->finalists.cutoff()) problem_->finalists.attainable(attainable);
  waiting_ = filled_;
  if (waiting_ > kRoom - kLanes) flush();
}

template <int Variance>
void PairJudge<Variance>::flush() {
  // The later rows had to pass a lower cutoff, and so are the likelier to lower it again.
  for (int i = waiting_ - 1; i >= 0; --i) {
    const Mask live = rows_[i].live & !(rows_[i].bound > problem_->rough_cutoff());
    if (bits(live) != 0) judge(rows_[i], live);
  }
  waiting_ = filled_ = 0;
}

template <int Variance>
SEGFIT_INLINE JoinSystem::Solution PairJudge<Variance>::solve(const PairRow& row, const Triple& v) const {
  return anywhere_ ? row.joins.solve(v) : row.joins.at[0][0].solve(v);
}

// How far rounding could move the deviance, to first order. Above one, that is not to be trusted.
template <int Variance>
SEGFIT_INLINE Lanes PairJudge<Variance>::doubt_of(const PairRow& row, const Triple& v) const {
  const Lanes leverage = anywhere_ ? row.joins.total_leverage() : row.joins.at[0][0].total_leverage();
  const Lanes doubt = G::total(G::pool(row.error) * G::reciprocal(v));
  return problem_->model->continuous != 0 ? select(leverage < kWildLeverage, doubt, kInfinity) : doubt;
}

// The share by which rounding could have raised the strains, or infinity where that is not known to be small.
//
// An error of a sum of squares is g S^2 w c, for a rounding g of sums, the span S of y, a weight w and a cancellation
// c. A line itself is off by at most 4 g S sqrt(w) c in its own norm, whose square is only 16 g c times that error.
// Without weights w is at least one, which bounds c. This matters where one segment has next to no noise.
template <int Variance>
double PairJudge<Variance>::slip_of(const PairRow& row, const Mask& live) const {
  if (problem_->curve.weights != nullptr || max_degree(*problem_->model) == 2) return kInfinity;
  const double error = largest(select(live, row.error.left + row.error.middle + row.error.right, 0.0));
  const double slip = std::sqrt(16 * kRoundingOfSums * error / problem_->curve.rounding);
  return slip < 1e-2 ? slip : kInfinity;
}

template <int Variance>
void PairJudge<Variance>::judge(const PairRow& row, const Mask& live) {
  const Triple inverse = G::reciprocal(row.size);
  const Triple v = G::variances(G::pool(row.rss) * inverse);
  const Lanes doubt = doubt_of(row, v) + 1e-13 * problem_->curve.n;
  // A deviance from sums of squares that are never too high is itself too high by no more than this.
  const Lanes excess = bits(live & !(doubt < 1.0)) == 0
                           ? 2.0 * doubt
                           : select(doubt < 1.0, 2.0 * doubt, slip_of(row, live) * (2.0 * problem_->curve.n + doubt));
  const Mask is_bounded = live & (excess < kInfinity);
  unsigned known = bits(is_bounded);
  Lanes best = kInfinity;
  double tolerance = 0;
  if (problem_->model->continuous == 0) {
    best = G::fine_deviance(row.size, G::pool(row.rss) * inverse);
  } else if (Variance == SEGFIT_COMMON) {
    best = G::fine_deviance(row.size, G::pool(row.rss + solve(row, v).strain) * inverse);
  } else if (known != 0) {
    // The sums of squares are never too high, so neither is a bound from them.
    tolerance = tolerance_;
    const auto strain = [&](const Triple& variances) SEGFIT_LAMBDA { return solve(row, variances).strain; };
    const Goal<Lanes> goal{problem_->rough_cutoff() + select(is_bounded, excess, 0.0), tolerance};
    if (!search_variances<Variance>(row.size, row.rss, strain, goal, is_bounded, best)) known = 0;
  }
  const Lanes low = best - tolerance - excess;
  for (const int lane : SetBits{bits(live) & ~(known & bits(low > problem_->finalists.cutoff()))}) {
    Finalist candidate{{row.j > 0 ? row.j : row.k + lane, row.j > 0 ? row.k + lane : 0},
                       row.bound[lane] - problem_->rough_error(),
                       kInfinity};
    if ((known >> lane & 1) != 0) {
      candidate.low = low[lane];
      candidate.high = doubt[lane] < 1 ? best[lane] + 4 * doubt[lane] : kInfinity;
    }
    problem_->finalists.add(candidate);
  }
}

template class PairJudge<SEGFIT_COMMON>;
template class PairJudge<SEGFIT_SEPARATE>;
template class PairJudge<SEGFIT_ENDS>;

}  // namespace segfit::SEGFIT_ISA
