// What a node's own points must leave unexplained, wherever in it a change point falls. A box counts those points
// with no residual, which on a noisy curve is most of what its bound gives away.
#pragma once

#include "pairs/node_cache.hpp"

namespace segfit::SEGFIT_ISA {

// It costs several passes over the curve, and so is measured only once a search has turned out to be long.
class InnerRss {
 public:
  bool is_measured() const { return !values_.empty(); }
  void forget() { values_.clear(); }

  // Of the eight children of a node above the leaves.
  SEGFIT_INLINE Lanes children(int level, int index) const {
    return load(&values_[first_[level - 1] + index * kLanes]);
  }

  // A change in one child leaves those before it to one polynomial, and those after it to another.
  template <int Degree>
  [[nodiscard]] bool measure(NodeCache<Degree>& nodes, const Curve& curve, int degree, int top_level) {
    int total = 0;
    for (int level = 1; level < top_level; ++level) {
      first_[level] = total;
      total += node_count(curve.n, level + 1) * kLanes;
    }
    if (!values_.resize(total)) return false;
    std::fill_n(values_.begin(), total, 0.0);
    for (int level = 1; level < top_level; ++level) {
      for (int index = 0; index < node_count(curve.n, level); ++index) {
        const Node<Degree>& node = nodes.get(level, index);
        const Lanes sides = estimate(node.head, node.first_x, degree, curve.rounding).rss +
                            estimate(node.tail, node.last_x, degree, curve.rounding).rss;
        values_[first_[level] + index] = smallest(level == 1 ? sides : sides + children(level, index));
      }
    }
    return true;
  }

 private:
  int first_[kMaxLevel + 1] = {};
  Buffer<double> values_;
};

// What the points must leave unexplained, wherever the breaks lie.
struct Floors {
  double middle = 0;  // under the sum of squares of every middle segment
  InnerRss inner;
};

}  // namespace segfit::SEGFIT_ISA
