// The middle segments of one box of pairs.
#pragma once

#include "search/node_cache.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

// The pairs whose knots lie in two nodes of one level.
struct Box {
  int level, row, column;
  double bound;
};

// A box has 8 x 8 children (a, b). Their sums are about the first x of the box's column.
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
  SEGFIT_INLINE unsigned open(const Box& box) {
    is_diagonal_ = box.row == box.column;
    const auto gap = is_diagonal_ ? Sums<double, Degree>{} : between(box.level, box.row, box.column);
    const auto [row, column] = nodes_->get(box.level, box.row, box.column);
    row_ = &row;
    column_ = &column;
    if (is_diagonal_) {
      fill_diagonal(box);
    } else {
      lead_ = moved(row.tail, row.last_x, column.first_x) + gap;
    }
    return bits(row.earliest <= largest(column.latest));
  }

  const Node<Degree>& row() const { return *row_; }
  const Node<Degree>& column() const { return *column_; }

  // With b across the lanes.
  SEGFIT_INLINE Estimate<Lanes, Degree> fit(int a) const {
    if (is_diagonal_) return estimate(diagonal_[a], column_->first_x, degree_, rounding_);
    return estimate(column_->head + lane_of(lead_, a), column_->first_x, degree_, rounding_);
  }

  // With a across the lanes, for a box off the diagonal.
  SEGFIT_INLINE Estimate<Lanes, Degree> fit_column(int b) const {
    return estimate(lead_ + lane_of(column_->head, b), column_->first_x, degree_, rounding_);
  }

 private:
  struct Between {
    Sums<double, Degree> sums;
    int row, column;
  };

  // Row a is row a + 1 with child a + 1 put in front, in the lanes that lie beyond that child.
  void fill_diagonal(const Box& box) {
    const auto children = nodes_->children(box.level, box.row, row_->first_x);
    diagonal_[kLanes - 1] = only(Lanes(0.0) < 0.0, children);
    for (int a = kLanes - 2; a >= 0; --a) {
      diagonal_[a] = diagonal_[a + 1] + only(lane_numbers() >= a + (box.level == 1 ? 1 : 2), lane_of(children, a + 1));
    }
  }

  // The points strictly between two nodes, about the first x of the second.
  Sums<double, Degree> between(int level, int row, int column) {
    Between& known = between_[level];
    if (known.row == row && known.column == column) return known.sums;
    const double origin = nodes_->first_x(level, column);
    const bool are_siblings = row / kLanes == column / kLanes;
    const Mask inside = (lane_numbers() > (are_siblings ? row % kLanes : -1)) & (lane_numbers() < column % kLanes);
    known.sums = fieldwise([](const Lanes& field) SEGFIT_LAMBDA { return sum(field); },
                           only(inside, nodes_->children(level + 1, column / kLanes, origin)));
    if (!are_siblings) {
      const auto gap = between(level + 1, row / kLanes, column / kLanes);
      const Node<Degree>& parent = nodes_->get(level + 1, row / kLanes);
      known.sums = known.sums + moved(gap, nodes_->first_x(level + 1, column / kLanes), origin) +
                   moved(lane_of(parent.tail, row % kLanes), parent.last_x, origin);
    }
    known.row = row;
    known.column = column;
    return known.sums;
  }

  Sums<Lanes, Degree> lead_;  // lane a: from child a to the column's node
  Sums<Lanes, Degree> diagonal_[kLanes];
  Between between_[kMaxLevel + 1];
  NodeCache<Degree>* nodes_ = nullptr;
  const Node<Degree>* row_ = nullptr;
  const Node<Degree>* column_ = nullptr;
  double rounding_ = 0;
  int degree_ = 0;
  bool is_diagonal_ = false;
};

}  // namespace segfit::SEGFIT_ISA
