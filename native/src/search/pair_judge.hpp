// Takes the pairs whose free fit is within the cutoff, eight at a time, and finds the finalists.
#pragma once

#include "search/problem.hpp"
#include "search/three_segments.hpp"

namespace segfit::SEGFIT_ISA {

// The pairs (j, k), (j, k + 1), ..., (j, k + 7); or with j zero, the single breaks from k.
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
    waiting_ = filled_ = 0;
  }

  // A row to fill in. At most eight may be taken between screenings.
  PairRow& next() { return rows_[filled_++]; }

  // Brackets the new rows' deviances from a single solve, in short loops whose rows overlap.
  //
  // With the free variances, the joined fit has the free deviance plus `distance`, and CHIRLS only
  // descends from there. No joined fit has strains that sum to less over those variances, and
  // strain is cheapest when it all falls on the smallest group.
  SEGFIT_INLINE void screen() {
    PairRow* rows = rows_ + waiting_;
    const int count = filled_ - waiting_;
    const bool joined = problem_->model->continuous != 0;
    Triple v[kLanes];
    Lanes distance[kLanes];
    for (int i = 0; i < count; ++i) v[i] = G::variances(G::pool(rows[i].rss) * G::reciprocal(rows[i].size));
    for (int i = 0; i < count; ++i) distance[i] = joined ? rows[i].joins.solve(v[i]).distance : 0.0;
    Lanes ceiling = kInfinity;
    for (int i = 0; i < count; ++i) {
      const Lanes doubt = doubt_of(rows[i], v[i]);
      ceiling =
          min(select(rows[i].live & (doubt < 1.0), rows[i].bound + distance[i] + 4.0 * doubt, kInfinity), ceiling);
      distance[i] = max(distance[i] - doubt, 0.0);
    }
    for (int i = 0; joined && i < count; ++i) rows[i].bound += G::least_cost(distance[i], rows[i].size);
    const double attainable = smallest(ceiling) + problem_->rough_error();
    if (attainable < problem_->finalists.cutoff()) problem_->finalists.attainable(attainable);
    waiting_ = filled_;
    if (waiting_ > kRoom - kLanes) flush();
  }

  // Rows wait, because a better incumbent often spares them the iteration.
  void flush() {
    for (int i = 0; i < waiting_; ++i) {
      const unsigned live = bits(rows_[i].live & !(rows_[i].bound > problem_->rough_cutoff()));
      if (live != 0) judge(rows_[i], live);
    }
    waiting_ = filled_ = 0;
  }

 private:
  static constexpr int kRoom = 16;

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
      Finalist candidate{{row.j > 0 ? row.j : row.k + lane, row.j > 0 ? row.k + lane : 0},
                         0,
                         row.bound[lane] - problem_->rough_error(),
                         kInfinity};
      if ((unreliable >> lane & 1) == 0) {
        const double deviance = G::deviance(lane_of(row.size, lane), lane_of(mean_square, lane));
        if ((moving >> lane & 1) == 0) candidate.low = deviance - 2 * doubt[lane];
        candidate.high = deviance + 4 * doubt[lane];
      }
      problem_->finalists.add(candidate);
    }
  }

  PairRow rows_[kRoom];
  Problem* problem_ = nullptr;
  int waiting_ = 0;
  int filled_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
