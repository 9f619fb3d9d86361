// The search for two change points in a short curve of lines and constants, whatever its variances and joins.
//
// It bounds boxes of pairs and then single pairs by their free fits, as the tree's search does. But any segment's sums
// are here a difference of running sums, so nothing has to be built on the way down and no row of boxes waits for
// another. What the joins cost is bounded in single precision too, and only the few pairs that are left are judged.
#pragma once

#include "pairs/pair_judge.hpp"
#include "scan/running_sums.hpp"

namespace segfit::SEGFIT_ISA {

class PairSieve {
 public:
  static bool suits(const Problem& problem) {
    const segfit_model& model = *problem.model;
    return model.segments == 3 && max_degree(model) < 2 && model.scan_every_pair == 0 && problem.grid.plain() &&
           problem.curve.n <= RunningSums::kMostPoints;
  }

  // Returns false if running sums have too few digits for this curve.
  [[nodiscard]] bool prepare(Problem& problem);

  double least_rss_without_knots() const;

  // Adds the finalists within the grid's bounds as they stand.
  void run();

 private:
  // The boxes of a width that have their first breaks from j, and their second from k, k + width, ..., k + 7 width.
  struct BoxRow {
    Singles bound;
    int j, k;
  };

  template <int Variance>
  class Search;

  bool measure_segments();

  Problem* problem_ = nullptr;
  RunningSums sums_;
  RunningSums::One slack_[3];  // for each segment
  RunningSums::One all_;       // with the last segment's slack
  // By break: the sums of squares of the first and the last segment, and of the shortest middle that begins there.
  using ByBreak = Single[RunningSums::kMostPoints + 1 + kLanes];
  ByBreak left_rss_, right_rss_, shortest_rss_;
  Buffer<BoxRow> rows_;
  ByVariance<PairJudge> judges_;
};

}  // namespace segfit::SEGFIT_ISA
