// Takes the pairs whose free fit is within the cutoff, eight at a time, and finds the finalists.
#pragma once

#include "pairs/gap_system.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

// The pairs (j, k), (j, k + 1), ..., (j, k + 7); or with j zero, the single breaks from k.
struct PairRow {
  Triple rss, error;  // of the free fits
  Triple size;        // pooled
  Lanes bound;        // on the deviance, from below: at first that of the free fits, however rough
  Mask live;
  int j, k;
  GapSystem joins;  // all but the first are for knots that may lie anywhere
};

template <int Variance>
class PairJudge {
  using G = Groups<Variance>;

 public:
  void reset(Problem& problem) {
    problem_ = &problem;
    // Few rivals come closer than this, and the data settles those, at a price that grows with the curve.
    tolerance_ = min(4.0 / problem.curve.n, 0.03);
    anywhere_ = problem.model->knots_anywhere != 0;
    waiting_ = filled_ = 0;
  }

  // A row to fill in. At most eight may be taken between screenings.
  PairRow& next() { return rows_[filled_++]; }

  // Brackets the new rows' deviances, and drops those that are beaten.
  void screen();

  // Rows wait, because a better incumbent often spares them the search of their variances.
  void flush();

 private:
  static constexpr int kRoom = 24;

  JoinSystem::Solution solve(const PairRow& row, const Triple& v) const;
  Lanes doubt_of(const PairRow& row, const Triple& v) const;
  double slip_of(const PairRow& row, const Mask& live) const;
  void judge(const PairRow& row, const Mask& live);

  PairRow rows_[kRoom];
  Problem* problem_ = nullptr;
  double tolerance_ = 0;
  bool anywhere_ = false;
  int waiting_ = 0;
  int filled_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
