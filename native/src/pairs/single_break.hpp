// The boxes of one change point, which are the nodes of the moment tree.
#pragma once

#include "pairs/box_bound.hpp"
#include "pairs/node_cache.hpp"
#include "pairs/pair_judge.hpp"
#include "search/branch_and_bound.hpp"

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
    branch_and_bound(*this, TreeBox{root_level, 0, 0, -kInfinity});
    judge_.flush();
  }

  // The rest of the public part is what branch_and_bound asks of a space.
  static constexpr int kMostBranches = kLanes;

  double cutoff() const { return problem_.box_cutoff(); }
  static bool is_leaf(const TreeBox& box) { return box.level == 1; }
  bool should_stop(const TreeBox& box) { return box.level > 3 && problem_.should_stop(); }

  static TreeBox enter(const TreeBox& box, const Branch& child) {
    return {box.level - 1, box.row * kLanes + child.index, 0, child.bound};
  }

  int split(const TreeBox& box, Branch* branches) {
    const int level = box.level;
    const int index = box.row;
    const Node<Degree>& node = nodes_.with_fits(level, index, index).row;
    const double n = problem_.curve.n;
    const double width = node_width(level - 1);
    const Singles at((index * kLanes + lane_numbers()) * width);
    BoxBound<Variance> boxes;
    boxes.set_sizes({at, max(n - at - width, 0.0), 0.0}, max(min(n - at, width), 1.0), 0.0, 0.0 > at);
    boxes.set_core_rss({Singles(node.first.rss), Singles(node.last.rss), 0.0});
    const auto [bound, promise] = boxes.result(n);
    int count = 0;
    for (const int child : SetBits{bits(node.latest > 0.0) & ~bits(bound > cutoff())}) {
      branches[count++] = {promise[child], bound[child], child};
    }
    return count;
  }

  void judge(const TreeBox& box) {
    const int leaf = box.row;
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

 private:
  Problem& problem_;
  NodeCache<Degree>& nodes_;
  PairJudge<Variance>& judge_;
};

}  // namespace segfit::SEGFIT_ISA
