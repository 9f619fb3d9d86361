// Takes the pairs whose free fit is within the cutoff, eight at a time, and finds the finalists.
#pragma once

#include "search/problem.hpp"
#include "search/three_segments.hpp"

namespace segfit::SEGFIT_ISA {

// The pairs (j, k), (j, k + 1), ..., (j, k + 7).
struct PairRow {
  JoinSystem joins;
  Triple rss, error;  // of the free fits
  Triple size;        // pooled
  Lanes bound;        // on the deviance, from below
  Mask live;
  int j, k;
};

template <int Variance>
class PairJudge {
  using G = Groups<Variance>;

 public:
  void reset(Problem& problem) {
    problem_ = &problem;
    waiting_ = 0;
  }

  // A row to fill in and then screen.
  PairRow& next() { return rows_[waiting_]; }

  // Brackets each deviance from a single solve, and keeps the row if a pair survives that.
  //
  // With the free variances, the joined fit has the free deviance plus `distance`, and CHIRLS only
  // descends from there. No joined fit has strains that sum to less over those variances, and
  // strain is cheapest when it all falls on the smallest group.
  SEGFIT_INLINE void screen() {
    PairRow& row = rows_[waiting_];
    const Triple v = G::variances(G::pool(row.rss) * G::reciprocal(row.size));
    const Lanes doubt = doubt_of(row, v);
    Lanes ceiling = row.bound + 4.0 * doubt;
    if (problem_->model->continuous != 0) {
      const Lanes distance = row.joins.solve(v).distance;
      const Lanes fewest = G::least(row.size);
      ceiling += distance;
      row.bound += fewest * rough_log(1.0 + max(distance - doubt, 0.0) / fewest);
    }
    ceilings_ = min(select(row.live & (doubt < 1.0), ceiling, kInfinity), ceilings_);
    row.live = row.live & !(row.bound > problem_->rough_cutoff());
    waiting_ += static_cast<int>(bits(row.live) != 0);
  }

  // To be called after at most eight rows.
  SEGFIT_INLINE void end_batch() {
    const double ceiling = smallest(ceilings_) + problem_->rough_error();
    ceilings_ = kInfinity;
    if (ceiling < problem_->finalists.cutoff()) problem_->finalists.attainable(ceiling);
    if (waiting_ > kRoom - kLanes) flush();
  }

  // Rows wait, because a better incumbent often spares them the iteration.
  void flush() {
    for (int i = 0; i < waiting_; ++i) {
      const unsigned live = bits(rows_[i].live & !(rows_[i].bound > problem_->rough_cutoff()));
      if (live != 0) judge(rows_[i], live);
    }
    waiting_ = 0;
  }

 private:
  static constexpr int kRoom = 24;

  // How far rounding could move the deviance, to first order. Above one, that is not to be trusted.
  static SEGFIT_INLINE Lanes doubt_of(const PairRow& row, const Triple& v) {
    return G::total(G::pool(row.error) * G::reciprocal(v));
  }

  void judge(const PairRow& row, unsigned live) {
    const Triple inverse = G::reciprocal(row.size);
    Triple mean_square = G::pool(row.rss) * inverse;
    Triple v = G::variances(mean_square);
    const Lanes free_doubt = doubt_of(row, v);
    const unsigned unreliable = bits(!(free_doubt < 1.0));
    unsigned moving = problem_->model->continuous != 0 ? live & ~unreliable : 0;
    for (int round = 0; moving != 0 && round < kChirlsRounds; ++round) {
      mean_square = G::pool(row.rss + row.joins.solve(v).strain) * inverse;
      const Triple next = G::variances(mean_square);
      const Triple slack =
          G::each([](const Lanes& old, const Lanes& now) { return kChirlsTolerance * old - abs(now - old); }, v, next);
      moving &= Variance == SEGFIT_COMMON ? 0 : bits(!(G::least(slack) > 0.0));
      v = next;
    }
    const unsigned unknown = live & (unreliable | moving);
    const Lanes doubt = doubt_of(row, v) + 1e-13 * problem_->curve.n;
    const Lanes rough = G::deviance(row.size, mean_square) - 2.0 * doubt;
    for (const int lane : SetBits{unknown | (live & bits(!(rough > problem_->rough_cutoff())))}) {
      Finalist candidate{{row.j, row.k + lane}, row.bound[lane] - problem_->rough_error(), kInfinity};
      if ((unreliable >> lane & 1) == 0) {
        const double deviance = G::deviance(lane_of(row.size, lane), lane_of(mean_square, lane));
        if ((moving >> lane & 1) == 0) candidate.low = deviance - 2 * doubt[lane];
        candidate.high = deviance + 4 * doubt[lane];
      }
      problem_->finalists.add(candidate);
    }
  }

  PairRow rows_[kRoom];
  Lanes ceilings_ = kInfinity;
  Problem* problem_ = nullptr;
  int waiting_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
