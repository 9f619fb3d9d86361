// One thread's view of the triangle of pairs, cut into boxes along the moment tree.
#pragma once

#include "search/node_cache.hpp"
#include "search/pair_judge.hpp"

namespace segfit::SEGFIT_ISA {

// The pairs whose knots lie in two nodes of one level.
struct Box {
  int level, row, column;
  double bound;
};

// The bounds of a box's 8 x 8 children.
struct Children {
  Lanes bound[kLanes];
  std::uint64_t live;  // bit 8a + b
  int favourite;       // the most promising, if any is live

  Box at(const Box& parent, int bit) const {
    const int a = bit / kLanes;
    const int b = bit % kLanes;
    return {parent.level - 1, parent.row * kLanes + a, parent.column * kLanes + b, bound[a][b]};
  }
};

template <int Degree, int Variance>
class BoxScanner {
  using G = Groups<Variance>;
  using Runs = Moments<Lanes, Degree>;

 public:
  void reset(Problem& problem, NodeCache<Degree>& nodes) {
    problem_ = &problem;
    nodes_ = &nodes;
    judge_.reset(problem);
    for (Between& known : between_) known.row = -1;
  }

  // Returns the favourite's promise.
  double split(const Box& box, Children& children) {
    const Middles middles = open(box);
    const Node<Degree>& row = *middles.row;
    const Node<Degree>& column = *middles.column;
    const double n = problem_->curve.n;
    const double width = node_width(box.level - 1);
    const double cutoff = problem_->model->scan_every_pair != 0 ? kInfinity : problem_->rough_cutoff();
    const Lanes k = (box.column * kLanes + lane_numbers()) * width;
    const Lanes second = max(min(n - k, width), 1.0);
    const Lanes right = max(n - k - width, 0.0);
    Lanes promise = kInfinity;
    Lanes favourite = 0.0;
    children.live = 0;
    for (const int a : SetBits{middles.rows}) {
      const double j = (box.row * kLanes + a) * width;
      const Lanes first = min(n - j, width);
      const Triple rss = {row.first.rss[a], fit(middles[a]).rss, column.last.rss};
      const Triple core = {j, max(k - j - width, 0.0), right};
      const BoxBound result = bound_box<Variance>(rss, core, first, second, k <= j, n);
      const Mask live = (column.latest >= row.earliest[a]) & !(result.bound > cutoff);
      const Mask better = live & !(result.promise >= promise);
      promise = select(better, result.promise, promise);
      favourite = select(better, a * kLanes + lane_numbers(), favourite);
      children.bound[a] = result.bound;
      children.live |= std::uint64_t{bits(live)} << (a * kLanes);
    }
    const double best = smallest(promise);
    children.favourite = children.live == 0 ? 0 : static_cast<int>(largest(select(promise <= best, favourite, 0.0)));
    if (children.live != 0 && (children.live >> children.favourite & 1) == 0) {
      children.favourite = *SetBits{children.live};
    }
    return best;
  }

  // Bounds the 64 pairs of a box of level 1 by their free fits, and passes the survivors on.
  void scan_leaf(const Box& box) {
    const Middles middles = open(box);
    const Node<Degree>& row = *middles.row;
    const Node<Degree>& column = *middles.column;
    const int first_k = box.column * kLanes + 1;
    const Lanes k = first_k + lane_numbers();
    const Lanes right = max(problem_->curve.n - k, 1.0);
    const auto sizes = [&](double j) { return G::pool(Triple{j, max(k - j, 1.0), right}); };
    const double cutoff = problem_->rough_cutoff();
    Lanes bound[kLanes];
    Mask live[kLanes];
    unsigned live_rows = 0;
    for (const int a : SetBits{middles.rows}) {
      const Triple size = sizes(box.row * kLanes + a + 1);
      const Triple rss = {row.first.rss[a], fit(middles[a]).rss, column.last.rss};
      bound[a] = G::deviance(size, G::pool(rss) * G::reciprocal(size));
      live[a] = (column.latest >= row.earliest[a]) & !(bound[a] > cutoff);
      live_rows |= static_cast<unsigned>(bits(live[a]) != 0) << a;
    }
    if (live_rows == 0) return;
    for (const int a : SetBits{live_rows}) {
      PairRow& pairs = judge_.next();
      const auto middle = fit(middles[a]);
      pairs.j = box.row * kLanes + a + 1;
      pairs.k = first_k;
      pairs.live = live[a];
      pairs.bound = bound[a];
      pairs.size = sizes(pairs.j);
      pairs.rss = {row.first.rss[a], middle.rss, column.last.rss};
      pairs.error = {row.first.error[a], middle.error, column.last.error};
      const auto near = middle.basis(row.knots[a]);
      const auto far = middle.basis(column.knots);
      pairs.joins = {middle.value(near) - row.first.value[a],
                     middle.value(far) - column.last.value,
                     row.first.leverage[a],
                     column.last.leverage,
                     middle.covariance(near, near),
                     middle.covariance(near, far),
                     middle.covariance(far, far),
                     middle.determinant(near, far)};
      judge_.screen();
    }
    judge_.end_batch();
  }

  // Searches the whole box, depth first.
  void descend(const Box& box) {
    if (box.bound > problem_->rough_cutoff() && problem_->model->scan_every_pair == 0) return;
    if (box.level == 1) return scan_leaf(box);
    if (problem_->should_stop()) return;
    Children children;
    split(box, children);
    for (const int bit : SetBits{children.live}) descend(children.at(box, bit));
  }

  void flush() { judge_.flush(); }

 private:
  // The middle segment's moments for each child (a, b) of a box, with b across the lanes.
  struct Middles {
    const Node<Degree>* row;
    const Node<Degree>* column;
    const Runs* lead;   // lane a: from child a to the column's node
    const Runs* table;  // used instead on the diagonal
    unsigned rows;      // those with an admissible pair

    SEGFIT_INLINE Runs operator[](int a) const {
      return table != nullptr ? table[a] : merge(broadcast(lane_of(*lead, a)), column->head);
    }
  };

  // The moments of the points strictly between two nodes.
  struct Between {
    Moments<double, Degree> moments;
    int row, column;
  };

  SEGFIT_INLINE Estimate<Lanes, Degree> fit(const Runs& middle) const {
    return estimate(middle, problem_->model->degree[1], problem_->curve.rounding);
  }

  SEGFIT_INLINE Middles open(const Box& box) {
    const bool diagonal = box.row == box.column;
    const auto gap = diagonal ? Moments<double, Degree>{} : between(box.level, box.row, box.column);
    const auto [row, column] = nodes_->get(box.level, box.row, box.column);
    if (diagonal) {
      fill_diagonal(row, box.level);
    } else {
      lead_ = merge(row.tail, broadcast(gap));
    }
    return {&row, &column, &lead_, diagonal ? diagonal_ : nullptr, bits(row.earliest <= largest(column.latest))};
  }

  // Row a is row a + 1 with child a + 1 put in front, in the lanes that lie beyond that child.
  void fill_diagonal(const Node<Degree>& node, int level) {
    diagonal_[kLanes - 1] = Runs{};
    for (int a = kLanes - 2; a >= 0; --a) {
      const Mask beyond = lane_numbers() >= a + (level == 1 ? 1 : 2);
      diagonal_[a] = merge(only(beyond, broadcast(lane_of(node.children, a + 1))), diagonal_[a + 1]);
    }
  }

  Moments<double, Degree> between(int level, int row, int column) {
    Between& known = between_[level];
    if (known.row == row && known.column == column) return known.moments;
    Moments<double, Degree> moments{};
    if (row / kLanes == column / kLanes) {
      const Node<Degree>& parent = nodes_->get(level + 1, row / kLanes);
      const Mask inside = lane_numbers() > row % kLanes;
      moments = lane_of(from_below<1>(prefixes(only(inside, parent.children))), column % kLanes);
    } else {
      moments = between(level + 1, row / kLanes, column / kLanes);
      const auto parents = nodes_->get(level + 1, row / kLanes, column / kLanes);
      moments =
          merge(merge(lane_of(parents.row.tail, row % kLanes), moments), lane_of(parents.column.head, column % kLanes));
    }
    known = {moments, row, column};
    return moments;
  }

  PairJudge<Variance> judge_;
  Runs lead_;
  Runs diagonal_[kLanes];
  Between between_[kMaxLevel + 1];
  Problem* problem_ = nullptr;
  NodeCache<Degree>* nodes_ = nullptr;
};

}  // namespace segfit::SEGFIT_ISA
