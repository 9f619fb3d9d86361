// What the searches read of a node of the moment tree. It is worked out only for the nodes they
// visit, which on a long curve with a clear shape are very few.
#pragma once

#include "pairs/moment_tree.hpp"
#include "pairs/polynomial.hpp"

namespace segfit::SEGFIT_ISA {

// Lane c is about a change point in child c. In a leaf that child is the point on the knot, and
// belongs to the left. Higher up its points could fall on either side, and are left out of both.
template <int Degree>
struct Node {
  // The node's own points left of the change point, about its first x, and those to the right, about its last.
  Sums<Lanes, Degree> head, tail;
  // The same of the whole curve, about its first and its last x.
  Sums<Lanes, Degree> before, after;
  // The free fits of the first segment to `before`, and of the last to `after`. Most nodes need only one of them.
  Estimate<Lanes, Degree> first, last;
  bool has_first, has_last;
  // As a first break, the least admissible second break; as a second break, itself. Where the break
  // is not admissible they are infinite, so that no pair with it passes `earliest <= latest`.
  Lanes earliest, latest;
  double first_x, last_x;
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
  SEGFIT_INLINE Node<Degree>& get(int level, int index) {
    const int slot = first_slot_[level] + index % kSlots;
    if (tags_[slot] != index) {
      tags_[slot] = index;
      build(level, index, nodes_[slot]);
    }
    return nodes_[slot];
  }

  struct Two {
    Node<Degree>& row;
    Node<Degree>& column;
  };

  SEGFIT_INLINE Two get(int level, int row, int column) {
    if (row == column || (column - row) % kSlots != 0) return {get(level, row), get(level, column)};
    build(level, column, spare_);
    return {get(level, row), spare_};
  }

  // The same, with the row's first fits and the column's last ones.
  SEGFIT_INLINE Two with_fits(int level, int row, int column) {
    const Two nodes = get(level, row, column);
    if (!std::exchange(nodes.row.has_first, true)) fit(nodes.row.first, nodes.row.before, 0, 0);
    if (!std::exchange(nodes.column.has_last, true))
      fit(nodes.column.last, nodes.column.after, curve_->n - 1, model_->segments - 1);
    return nodes;
  }

  // Each of a node's children by itself.
  SEGFIT_INLINE Sums<Lanes, Degree> children(int level, int index, double origin) const {
    return sums_about(origin, tree_->children(level, index));
  }

  // Rows in an order of their own have no edges in x, so all their sums share one origin.
  double first_x(int level, int index) const { return origin_at(index * node_width(level)); }

 private:
  static constexpr int kSlots = 128;

  double origin_at(int point) const { return curve_->x_at(curve_->grid->sorted_by_x() ? point : 0); }

  void fit(Estimate<Lanes, Degree>& fits, const Sums<Lanes, Degree>& sums, int origin, int segment) const {
    fits = estimate(sums, origin_at(origin), model_->degree[segment], curve_->rounding);
  }

  void build(int level, int index, Node<Degree>& node) {
    node.first_x = first_x(level, index);
    node.last_x = origin_at(min((index + 1) * node_width(level), curve_->n) - 1);
    Sums<double, Degree> before{};
    Sums<double, Degree> after{};
    if (level < tree_->root_level()) {
      const Node<Degree>& parent = get(level + 1, index / kLanes);
      before = lane_of(parent.before, index % kLanes);
      after = lane_of(parent.after, index % kLanes);
    }
    const auto own = tree_->children(level, index);
    node.head = fieldwise([level](const Lanes& field)
                              SEGFIT_LAMBDA { return prefix_sums(level == 1 ? field : from_below<1>(field)); },
                          sums_about(node.first_x, own));
    node.tail = fieldwise([](const Lanes& field) SEGFIT_LAMBDA { return suffix_sums(from_above<1>(field)); },
                          sums_about(node.last_x, own));
    const double start = origin_at(0);
    const double end = origin_at(curve_->n - 1);
    node.before = moved(node.head, node.first_x, start) + before;
    node.after = moved(node.tail, node.last_x, end) + after;
    node.has_first = node.has_last = false;
    if (model_->segments > 1) mark_admissible(level, index, node);
  }

  SEGFIT_INLINE void mark_admissible(int level, int index, Node<Degree>& node) const {
    const Grid& grid = *curve_->grid;
    const int last = model_->segments - 2;
    const int width = node_width(level - 1);
    const Lanes lowest = index * node_width(level) + 1 + lane_numbers() * width;
    const Lanes highest = lowest + (width - 1);
    const auto within = [&](int b) { return (highest >= grid.first_break(b)) & (lowest <= grid.last_break(b)); };
    node.earliest = select(within(0), lowest + grid.min_points[1], kInfinity);
    node.latest = select(within(last), highest, -kInfinity);
    if (!grid.plain()) mark_ties(index, width, node);
  }

  // A child that lies within one run of equal values has no break.
  void mark_ties(int index, int width, Node<Degree>& node) const {
    const Grid& grid = *curve_->grid;
    double earliest[kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      const int first = (index * kLanes + lane) * width;
      const int last = min(first + width, grid.n - 1);
      const bool has_break = first < last && grid.key[first] < grid.key[last];
      earliest[lane] = has_break ? grid.earliest_end(1, grid.next_break(first)) : kInfinity;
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
