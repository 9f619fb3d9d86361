// The middle segments of one box of pairs.
#pragma once

#include "pairs/node_cache.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

// A box has 8 x 8 children (a, b). Their sums are about one origin, which no middle is far from.
template <int Degree>
class Middles {
 public:
  void reset(const Problem& problem, NodeCache<Degree>& nodes) {
    nodes_ = &nodes;
    degree_ = problem.model->degree[min(problem.model->segments - 1, 1)];
    rounding_ = problem.curve.rounding;
    for (Between& known : between_) known.row = -1;
  }

  // Returns the rows that have an admissible pair.
  SEGFIT_INLINE unsigned open(const TreeBox& box) {
    is_diagonal_ = box.row == box.column;
    const Between gap = is_diagonal_ ? Between{} : between(box.level, box.row, box.column);
    const auto [row, column] = nodes_->with_fits(box.level, box.row, box.column);
    row_ = &row;
    column_ = &column;
    origin_ = is_diagonal_ ? row.first_x : gap.origin;
    if (is_diagonal_) {
      fill_diagonal(box);
    } else {
      lead_ = moved(row.tail, row.last_x, origin_) + gap.sums;
      head_ = moved(column.head, column.first_x, origin_);
    }
    return bits(row.earliest <= largest(column.latest));
  }

  const Node<Degree>& row() const { return *row_; }
  const Node<Degree>& column() const { return *column_; }

  // With b across the lanes.
  SEGFIT_INLINE Estimate<Lanes, Degree> fit(int a) const {
    if (is_diagonal_) return estimate(diagonal_[a], origin_, degree_, rounding_);
    return estimate(head_ + lane_of(lead_, a), origin_, degree_, rounding_);
  }

  // A lower bound on that fit's sum of squares.
  SEGFIT_INLINE Lanes rss(int a) const {
    if (Degree == 2 || degree_ == 0) return fit(a).rss;
    return is_diagonal_ ? line_rss(diagonal_[a], rounding_) : line_rss(head_ + lane_of(lead_, a), rounding_);
  }

  // The same for b = 0 off the diagonal, with a across the lanes.
  SEGFIT_INLINE Lanes shortest_rss() const {
    const auto sums = lead_ + lane_of(head_, 0);
    return Degree == 2 || degree_ == 0 ? estimate(sums, origin_, degree_, rounding_).rss : line_rss(sums, rounding_);
  }

 private:
  // The points strictly between two nodes.
  struct Between {
    Sums<double, Degree> sums;
    double origin;
    int row, column;
  };

  // Row a is row a + 1 with child a + 1 put in front, in the lanes that lie beyond that child.
  void fill_diagonal(const TreeBox& box) {
    const auto children = nodes_->children(box.level, box.row, row_->first_x);
    diagonal_[kLanes - 1] = only(Lanes(0.0) < 0.0, children);
    for (int a = kLanes - 2; a >= 0; --a) {
      diagonal_[a] = diagonal_[a + 1] + only(lane_numbers() >= a + (box.level == 1 ? 1 : 2), lane_of(children, a + 1));
    }
  }

  // The origin is where the column's side begins, in the lowest node that holds both.
  const Between& between(int level, int row, int column) {
    Between& known = between_[level];
    if (known.row == row && known.column == column) return known;
    if (row / kLanes == column / kLanes) {
      const Mask inside = (lane_numbers() > row % kLanes) & (lane_numbers() < column % kLanes);
      known.origin = nodes_->first_x(level, column);
      known.sums = fieldwise([](const Lanes& field) SEGFIT_LAMBDA { return sum(field); },
                             only(inside, nodes_->children(level + 1, row / kLanes, known.origin)));
    } else {
      const Between& gap = between(level + 1, row / kLanes, column / kLanes);
      const auto parents = nodes_->get(level + 1, row / kLanes, column / kLanes);
      known.origin = gap.origin;
      known.sums = moved(lane_of(parents.row.tail, row % kLanes), parents.row.last_x, gap.origin) + gap.sums +
                   moved(lane_of(parents.column.head, column % kLanes), parents.column.first_x, gap.origin);
    }
    known.row = row;
    known.column = column;
    return known;
  }

  Sums<Lanes, Degree> lead_;  // lane a: from child a to the column's node
  Sums<Lanes, Degree> head_;  // lane b: from there to child b
  Sums<Lanes, Degree> diagonal_[kLanes];
  Between between_[kMaxLevel + 1];
  NodeCache<Degree>* nodes_ = nullptr;
  const Node<Degree>* row_ = nullptr;
  const Node<Degree>* column_ = nullptr;
  double origin_ = 0;
  double rounding_ = 0;
  int degree_ = 0;
  bool is_diagonal_ = false;
};

}  // namespace segfit::SEGFIT_ISA
