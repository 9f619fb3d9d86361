// The searches for one and two change points, for models whose highest degree is at most `Degree`.
#pragma once

#include "pairs/frontier.hpp"

namespace segfit::SEGFIT_ISA {

template <int Degree>
class TreeSearch {
 public:
  // Once the problem's curve is set.
  [[nodiscard]] bool index(Problem& problem);

  // Points this thread's scratch memory at a problem, and at the search that indexed it.
  [[nodiscard]] bool attach(Problem& problem, TreeSearch& owner);

  // Of the line through the whole curve, from below.
  double line_rss(double rounding);

  // Returns the number of tiles that are left.
  int open(Problem& problem);
  void search_tile(Problem& problem, const TreeSearch& owner, int tile);
  void flush(const Problem& problem);

 private:
  template <int Variance>
  using Scanner = BoxScanner<Degree, Variance>;

  MomentTree<Degree> tree_;
  Frontier frontier_;
  Floors floors_;
  NodeCache<Degree> nodes_;
  ByVariance<Scanner> scanners_;
};

}  // namespace segfit::SEGFIT_ISA
