// The three segments of any pair of breaks in a short curve of lines and constants, from running sums.
#pragma once

#include "pairs/pair_judge.hpp"
#include "scan/free_line.hpp"

namespace segfit::SEGFIT_ISA {

class SummedSegments {
 public:
  using ByBreak = Single[RunningSums::kMostPoints + 1 + kLanes];

  static bool suits(const Problem& problem) {
    const segfit_model& model = *problem.model;
    return model.segments == 3 && max_degree(model) < 2 && model.scan_every_pair == 0 && problem.grid.plain() &&
           problem.curve.n <= RunningSums::kMostPoints;
  }

  // Returns false if running sums have too few digits for this curve.
  [[nodiscard]] bool prepare(const Problem& problem);

  double least_rss_without_knots() const;

  const RunningSums& sums() const { return sums_; }
  const RunningSums::One& middle_slack() const { return slack_[1]; }

  // For eight breaks in a row.
  SEGFIT_INLINE RunningSums::Eight firsts(int j) const { return sums_.before_each(j) + slack_[0]; }
  SEGFIT_INLINE RunningSums::Eight lasts(int k) const { return all_ - sums_.before_each(k); }
  SEGFIT_INLINE Singles shortest_middles(int j) const { return load(&shortest_rss_[j]); }

  // Fills in the row from (j, k), but for its bound and what is live. Its sizes are not yet pooled.
  void describe(int j, int k, PairRow& pairs) const;

 private:
  void measure_spreads();
  double measure_middles();

  SEGFIT_INLINE RunningSums::Eight shortest_from(int j) const {
    return (sums_.before_each(j + problem_->grid.min_points[1]) + slack_[1]) - sums_.before_each(j);
  }

  template <class T>
  Estimate<T, 1> estimate_of(const Sums<T, 1>& sums) const;

  const Problem* problem_ = nullptr;
  RunningSums sums_;
  RunningSums::One slack_[3];  // for each segment
  RunningSums::One all_;       // with the last segment's slack
  ByBreak shortest_rss_;       // of the shortest middle that begins at a break

  // Of the shortest segments: the least weight, and the least sum of squares in x about its mean.
  TabledX tabled_;
  double least_weight_ = 0;
  double least_spread_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
