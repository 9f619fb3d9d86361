// The search for two change points in a short curve of lines and constants, whatever its variances and joins.
//
// It bounds boxes of pairs and then single pairs by their free fits, as the tree's search does. But any segment's sums
// are here a difference of running sums, so nothing has to be built on the way down and no row of boxes waits for
// another. What the joins cost is bounded in single precision too, and only the few pairs that are left are judged.
#pragma once

#include "scan/summed_segments.hpp"

namespace segfit::SEGFIT_ISA {

class PairSieve {
 public:
  void prepare(Problem& problem, const SummedSegments& segments);

  // Adds the finalists within the grid's bounds as they stand.
  void run(ByVariance<PairJudge>& judges);

 private:
  // The boxes of a width that have their first breaks from j, and their second from k, k + width, ..., k + 7 width.
  struct BoxRow {
    Singles bound;
    int j, k;
  };

  template <int Variance>
  class Search;

  Problem* problem_ = nullptr;
  const SummedSegments* segments_ = nullptr;
  SummedSegments::ByBreak left_rss_, right_rss_;  // of the first and the last segment
  Buffer<BoxRow> rows_;
};

}  // namespace segfit::SEGFIT_ISA
