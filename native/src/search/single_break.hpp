// The search for one change point: a single pass over the leaves of the moment tree.
#pragma once

#include "search/node_cache.hpp"
#include "search/pair_judge.hpp"

namespace segfit::SEGFIT_ISA {

// Two segments are judged as three, of which the last is empty and joined to nothing. Two separate
// variances are then the pattern `ends`.
template <int Degree, int Variance>
void search_single_break(Problem& problem, NodeCache<Degree>& nodes, PairJudge<Variance>& judge) {
  using G = Groups<Variance>;
  const segfit_model& model = *problem.model;
  const int last_leaf = (problem.grid.last_break(0) - 1) / kLanes;
  judge.reset(problem);
  for (int leaf = (problem.grid.first_break(0) - 1) / kLanes; leaf <= last_leaf; ++leaf) {
    if (leaf % 1024 == 0 && problem.should_stop()) break;
    const Node<Degree>& node = nodes.get(1, leaf);
    const Lanes at = leaf * kLanes + 1 + lane_numbers();
    const Triple size = G::pool(Triple{at, max(problem.curve.n - at, 1.0), 0.0});
    const Triple rss = {node.first.rss, node.last.rss, 0.0};
    const Lanes bound = G::deviance(size, G::pool(rss) * G::reciprocal(size));
    const Mask live = (node.latest > 0.0) & !(bound > problem.rough_cutoff());
    if (bits(live) == 0) continue;
    PairRow& row = judge.next();
    row.rss = rss;
    row.error = {node.first.error, node.last.error, 0.0};
    row.size = size;
    row.bound = bound;
    row.live = live;
    row.j = 0;
    row.k = leaf * kLanes + 1;
    const auto joins = [](const AtKnot& left, const AtKnot& right) {
      return JoinSystem{right.value - left.value, 0.0, left.leverage, 1.0, right.leverage, 0.0, 1.0, right.leverage};
    };
    row.joins.at[0][0] = joins(node.first.knot, node.last.knot);
    if (model.knots_anywhere != 0) {
      row.joins.at[0][1] = row.joins.at[0][0];
      row.joins.at[1][0] = row.joins.at[1][1] = joins(node.first.late_knot, node.last.late_knot);
    }
    judge.screen();
  }
  judge.flush();
}

}  // namespace segfit::SEGFIT_ISA
