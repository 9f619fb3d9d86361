// The search for one change point: down the moment tree, the most promising child first.
#pragma once

#include "search/box_bound.hpp"
#include "search/node_cache.hpp"
#include "search/pair_judge.hpp"

namespace segfit::SEGFIT_ISA {

// Two segments are judged as three, of which the last is empty and joined to nothing. Two separate
// variances are then the pattern `ends`.
template <int Degree, int Variance>
class SingleBreak {
  using G = Groups<Variance>;

 public:
  SingleBreak(Problem& problem, NodeCache<Degree>& nodes, PairJudge<Variance>& judge)
      : problem_(problem), nodes_(nodes), judge_(judge) {}

  void run(int root_level) {
    judge_.reset(problem_);
    search(root_level, 0);
    judge_.flush();
  }

 private:
  void search(int level, int index) {
    if (level == 1) return scan_leaf(index);
    if (level > 3 && problem_.should_stop()) return;
    const Node<Degree>& node = nodes_.with_fits(level, index, index).row;
    const double n = problem_.curve.n;
    const double width = node_width(level - 1);
    const Singles at((index * kLanes + lane_numbers()) * width);
    BoxBound<Variance> boxes;
    boxes.set_sizes({at, max(n - at - width, 0.0), 0.0}, max(min(n - at, width), 1.0), 0.0, 0.0 > at);
    boxes.set_core_rss({Singles(node.first.rss), Singles(node.last.rss), 0.0});
    const auto [bound, promise] = boxes.result(n);
    const Lanes order = select(node.latest > 0.0, widen(promise), kInfinity);
    const unsigned admissible = bits(node.latest > 0.0);
    const unsigned favourites = admissible & bits(order <= smallest(order));
    for (const unsigned children : {favourites, admissible & ~favourites}) {
      for (const int child : SetBits{children}) {
        if (!(bound[child] > problem_.box_cutoff())) search(level - 1, index * kLanes + child);
      }
    }
  }

  void scan_leaf(int leaf) {
    const Node<Degree>& node = nodes_.with_fits(1, leaf, leaf).row;
    const Lanes at = leaf * kLanes + 1 + lane_numbers();
    const Triple size = G::pool(Triple{at, max(problem_.curve.n - at, 1.0), 0.0});
    const Triple rss = {node.first.rss, node.last.rss, 0.0};
    const Lanes bound = G::deviance(size, G::pool(rss) * G::reciprocal(size));
    const Mask live = (node.latest > 0.0) & !(bound > problem_.rough_cutoff());
    if (bits(live) == 0) return;
    PairRow& next = judge_.next();
    next.size = size;
    next.rss = rss;
    next.live = live;
    next.bound = bound - problem_.rough_error();
    next.error = {node.first.error, node.last.error, 0.0};
    next.j = 0;
    next.k = leaf * kLanes + 1;
    for (int end = 0; end <= problem_.model->knots_anywhere; ++end) {
      const Lanes x = problem_.curve.gap_ends(0, next.k, end == 1);
      const AtKnot left = AtKnot::of(node.first, x);
      const AtKnot right = AtKnot::of(node.last, x);
      next.joins.at[end][0] = {right.value - left.value, 0.0, left.leverage, 1.0,
                               right.leverage,           0.0, 1.0,           right.leverage};
      if (problem_.model->knots_anywhere != 0) next.joins.at[end][1] = next.joins.at[end][0];
    }
    judge_.screen();
  }

  Problem& problem_;
  NodeCache<Degree>& nodes_;
  PairJudge<Variance>& judge_;
};

}  // namespace segfit::SEGFIT_ISA
