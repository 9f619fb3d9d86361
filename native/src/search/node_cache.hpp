// What the searches read of a node of the moment tree. It is worked out only for the nodes they
// visit, which on a long curve with a clear shape are very few.
#pragma once

#include "numeric/polynomial.hpp"
#include "search/moment_tree.hpp"

namespace segfit::SEGFIT_ISA {

// A free fit's value at a knot, and the variance of that.
struct AtKnot {
  Lanes x, value, leverage;

  SEGFIT_INLINE AtKnot lane(int i) const { return {x[i], value[i], leverage[i]}; }
};

// The free fit of the first or last segment.
struct OuterFit {
  Lanes rss, error;
  AtKnot knot;       // in leaves only
  AtKnot late_knot;  // at the end of the gap, if knots may lie there
};

// Lane c is about a change point in child c. In a leaf that child is the point on the knot, and
// belongs to the left. Higher up its points could fall on either side, and are left out of both.
template <int Degree>
struct Node {
  Moments<Lanes, Degree> children;
  Moments<Lanes, Degree> head, tail;     // the node's own points left and right of the change point
  Moments<Lanes, Degree> before, after;  // the same for the whole curve
  OuterFit first, last;                  // fitted to before and to after
  // As a first break, the least admissible second break; as a second break, itself. Where the break
  // is not admissible they are infinite, so that no pair with it passes `earliest <= latest`.
  Lanes earliest, latest;
};

template <int Degree>
class NodeCache {
 public:
  [[nodiscard]] bool reset(const segfit_model& model, const Curve& curve, const MomentTree<Degree>& tree) {
    model_ = &model;
    curve_ = &curve;
    tree_ = &tree;
    int total = 0;
    for (int level = 1; level <= tree.root_level(); ++level) {
      first_slot_[level] = total;
      total += min(tree.nodes(level), kSlots);
    }
    if (!nodes_.resize(total) || !tags_.resize(total)) return false;
    for (int& tag : tags_) tag = -1;
    return true;
  }

  // The reference holds until the next node of this level, or of a lower one, is asked for.
  SEGFIT_INLINE const Node<Degree>& get(int level, int index) {
    const int slot = first_slot_[level] + index % kSlots;
    if (tags_[slot] != index) {
      tags_[slot] = index;
      build(level, index, nodes_[slot]);
    }
    return nodes_[slot];
  }

  struct Two {
    const Node<Degree>& row;
    const Node<Degree>& column;
  };

  SEGFIT_INLINE Two get(int level, int row, int column) {
    if (row == column || (column - row) % kSlots != 0) return {get(level, row), get(level, column)};
    build(level, column, spare_);
    return {get(level, row), spare_};
  }

 private:
  static constexpr int kSlots = 64;

  void build(int level, int index, Node<Degree>& node) {
    Moments<double, Degree> before{};
    Moments<double, Degree> after{};
    if (level < tree_->root_level()) {
      const Node<Degree>& parent = get(level + 1, index / kLanes);
      before = lane_of(parent.before, index % kLanes);
      after = lane_of(parent.after, index % kLanes);
    }
    const auto children = tree_->children(level, index);
    node.children = children;
    const auto through = prefixes(children);
    node.head = level == 1 ? through : from_below<1>(through);
    node.tail = from_above<1>(suffixes(children));
    node.before = merge(broadcast(before), node.head);
    node.after = merge(node.tail, broadcast(after));
    fit_outer(node.first, node.before, 0, 0, level, index);
    fit_outer(node.last, node.after, model_->segments - 1, model_->segments - 2, level, index);
    mark_admissible(level, index, node);
  }

  SEGFIT_INLINE void fit_outer(OuterFit& outer, const Moments<Lanes, Degree>& points, int segment, int knot, int level,
                               int index) const {
    const auto fit = estimate(points, model_->degree[segment], curve_->rounding);
    outer.rss = fit.rss;
    outer.error = fit.error;
    const auto at_end = [&](bool late) {
      const Lanes x = curve_->gap_ends(knot, index * kLanes + 1, late);
      const auto at = fit.basis(x);
      return AtKnot{x, fit.value(at), fit.covariance(at, at)};
    };
    if (level == 1) outer.knot = at_end(false);
    if (level == 1 && model_->knots_anywhere != 0) outer.late_knot = at_end(true);
  }

  SEGFIT_INLINE void mark_admissible(int level, int index, Node<Degree>& node) const {
    const Grid& grid = *curve_->grid;
    const int last = max(model_->segments - 2, 0);
    const int width = node_width(level - 1);
    const Lanes lowest = index * node_width(level) + 1 + lane_numbers() * width;
    const Lanes highest = lowest + (width - 1);
    const auto within = [&](int b) { return (highest >= grid.first_break(b)) & (lowest <= grid.last_break(b)); };
    node.earliest = select(within(0), lowest + grid.min_points[min(model_->segments - 1, 1)], kInfinity);
    node.latest = select(within(last), highest, -kInfinity);
    if (level == 1 && !grid.plain() && model_->segments > 1) mark_ties(index, node);
  }

  void mark_ties(int leaf, Node<Degree>& node) const {
    const Grid& grid = *curve_->grid;
    double earliest[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      const int at = leaf * kLanes + lane + 1;
      earliest[lane] = at < grid.n && grid.can_break(at) ? grid.earliest_end(1, at) : kInfinity;
    }
    node.earliest = max(node.earliest, load(earliest));
    node.latest = select(load(earliest) < kInfinity, node.latest, -kInfinity);
  }

  Node<Degree> spare_;  // for a column that would evict its row
  const segfit_model* model_ = nullptr;
  const Curve* curve_ = nullptr;
  const MomentTree<Degree>* tree_ = nullptr;
  int first_slot_[kMaxLevel + 1] = {};
  Buffer<Node<Degree>> nodes_;
  Buffer<int> tags_;
};

}  // namespace segfit::SEGFIT_ISA
