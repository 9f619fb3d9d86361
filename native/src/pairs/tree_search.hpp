// The searches for one and two change points, for models whose highest degree is at most `Degree`.
#pragma once

#include "pairs/frontier.hpp"

namespace segfit::SEGFIT_ISA {

template <int Degree>
class TreeSearch {
 public:
  // Once the problem's curve is set. With `same_x` the last curve's terms in x are used again, and with
  // `keep_x` they are saved for that.
  [[nodiscard]] bool index(Problem& problem, bool same_x, bool keep_x);

  // Points this thread's scratch memory at a problem, and at the search that indexed it.
  [[nodiscard]] bool attach(Problem& problem, TreeSearch& owner);

  // Of the line through the whole curve, from below.
  double line_rss(double rounding);

  // Returns the number of tiles that are left.
  int open(Problem& problem);
  void search_tile(Problem& problem, const TreeSearch& owner, int tile);
  void flush(const Problem& problem);

 private:
  template <class Action>
  void with_scanner(const Problem& problem, Action action);

  MomentTree<Degree> tree_;
  Frontier frontier_;
  Floors floors_;
  NodeCache<Degree> nodes_;
  BoxScanner<Degree, SEGFIT_COMMON> common_;
  BoxScanner<Degree, SEGFIT_SEPARATE> separate_;
  BoxScanner<Degree, SEGFIT_ENDS> ends_;
};

}  // namespace segfit::SEGFIT_ISA
