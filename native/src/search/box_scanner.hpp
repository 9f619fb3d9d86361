// One thread's view of the triangle of pairs, cut into boxes along the moment tree.
#pragma once

#include "search/join_bound.hpp"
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

  double promise;  // of the favourite

  std::uint64_t within(double cutoff) const {
    std::uint64_t beaten = 0;
    for (int a = 0; a < kLanes; ++a) beaten |= std::uint64_t{bits(bound[a] > cutoff)} << (a * kLanes);
    return live & ~beaten;
  }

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
    joins_matter_ = problem.model->continuous != 0 && problem.curve.n >= kJoinsMatterFrom;
    for (Between& known : between_) known.row = -1;
  }

  void split(const Box& box, Children& children) {
    const Middles middles = open(box);
    const Node<Degree>& row = *middles.row;
    const Node<Degree>& column = *middles.column;
    const double n = problem_->curve.n;
    const double width = node_width(box.level - 1);
    const double cutoff = problem_->box_cutoff();
    const Lanes k = (box.column * kLanes + lane_numbers()) * width;
    const Lanes second = max(min(n - k, width), 1.0);
    const Lanes right = max(n - k - width, 0.0);
    Lanes promise = kInfinity;
    Lanes favourite = 0.0;
    children.live = 0;
    for (Lanes& bound : children.bound) bound = kInfinity;
    Lanes middle_rss[kLanes];
    fit_middles(middles, middles.rows, middle_rss);
    BoxBound<Variance> boxes[kLanes];
    for (const int a : SetBits{middles.rows}) {
      const double j = (box.row * kLanes + a) * width;
      boxes[a].set_sizes({j, max(k - j - width, 0.0), right}, min(n - j, width), second, k <= j);
    }
    for (const int a : SetBits{middles.rows}) {
      boxes[a].set_core_rss({row.first.rss[a], max(middle_rss[a], problem_->least_middle_rss), column.last.rss});
    }
    for (const int a : SetBits{middles.rows}) {
      auto result = boxes[a].result(n);
      Mask live = (column.latest >= row.earliest[a]) & !(result.bound > cutoff);
      if (joins_matter_ && bits(live) != 0) {
        const Lanes joins = cost_of_joins(box, middles, a, boxes[a]);
        result = {result.bound + joins, result.promise + joins * (1 / n)};
        live = live & !(result.bound > cutoff);
      }
      const Mask better = live & !(result.promise >= promise);
      promise = select(better, result.promise, promise);
      favourite = select(better, a * kLanes + lane_numbers(), favourite);
      children.bound[a] = result.bound;
      children.live |= std::uint64_t{bits(live)} << (a * kLanes);
    }
    const double best = children.promise = smallest(promise);
    children.favourite = children.live == 0 ? 0 : static_cast<int>(largest(select(promise <= best, favourite, 0.0)));
    if (children.live != 0 && (children.live >> children.favourite & 1) == 0) {
      children.favourite = *SetBits{children.live};
    }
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
    const unsigned rows = hopeful_rows(box, middles, cutoff);
    Lanes middle_rss[kLanes];
    fit_middles(middles, rows, middle_rss);
    for (const int a : SetBits{rows}) {
      const Triple size = sizes(box.row * kLanes + a + 1);
      const Triple rss = {row.first.rss[a], middle_rss[a], column.last.rss};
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
      if (problem_->model->knots_anywhere != 0) {
        join_in_gaps(pairs, row, a, middle, column);
      } else {
        pairs.joins.at[0][0] = joins_of(row.first.knot.lane(a), middle, column.last.knot);
      }
    }
    judge_.screen();
  }

  // Searches the whole box, depth first.
  void descend(const Box& box) {
    if (box.bound > problem_->box_cutoff()) return;
    if (box.level == 1) return scan_leaf(box);
    if (problem_->should_stop()) return;
    Children children;
    split(box, children);
    for (const int bit : SetBits{children.live}) descend(children.at(box, bit));
  }

  PairJudge<Variance>& judge() { return judge_; }

 private:
  // On shorter curves the bound on the joins costs more than it saves.
  static constexpr int kJoinsMatterFrom = 1024;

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

  // A loop of its own: the processor overlaps the rows of a short loop, and not those of a long one.
  SEGFIT_INLINE void fit_middles(const Middles& middles, unsigned rows, Lanes (&rss)[kLanes]) const {
    for (const int a : SetBits{rows}) rss[a] = fit(middles[a]).rss;
  }

  static SEGFIT_INLINE JoinSystem joins_of(const AtKnot& left, const Polynomial<Lanes, Degree>& middle,
                                           const AtKnot& right) {
    const auto near = middle.basis(left.x);
    const auto far = middle.basis(right.x);
    return {middle.value(near) - left.value,
            middle.value(far) - right.value,
            left.leverage,
            right.leverage,
            middle.covariance(near, near),
            middle.covariance(near, far),
            middle.covariance(far, far),
            middle.determinant(near, far)};
  }

  void join_in_gaps(PairRow& pairs, const Node<Degree>& row, int a, const Polynomial<Lanes, Degree>& middle,
                    const Node<Degree>& column) const {
    const AtKnot left[] = {row.first.knot.lane(a), row.first.late_knot.lane(a)};
    for (int end = 0; end < 2; ++end) {
      pairs.joins.at[end][0] = joins_of(left[end], middle, column.last.knot);
      pairs.joins.at[end][1] = joins_of(left[end], middle, column.last.late_knot);
    }
  }

  Lanes cost_of_joins(const Box& box, const Middles& middles, int a, const BoxBound<Variance>& free) const {
    const Curve& curve = problem_->curve;
    const int width = node_width(box.level - 1);
    const auto edge = [&](int child) { return curve.x_at(min(child * width, curve.n - 1)); };
    double edges[kLanes + 1];
    for (int b = 0; b <= kLanes; ++b) edges[b] = edge(box.column * kLanes + b);
    const auto left = estimate(broadcast(lane_of(middles.row->before, a)), problem_->model->degree[0], curve.rounding);
    const auto middle = fit(middles[a]);
    const auto right = estimate(middles.column->after, problem_->model->degree[2], curve.rounding);
    return bound_joins<Variance>({left, middle, edge(box.row * kLanes + a), edge(box.row * kLanes + a + 1)},
                                 {right, middle, load(edges), load(edges + 1)}, {left.error, middle.error, right.error},
                                 free);
  }

  // One bound for each first break of a leaf, over all its second breaks, often spares the whole row.
  SEGFIT_INLINE unsigned hopeful_rows(const Box& box, const Middles& middles, double cutoff) const {
    if (box.row == box.column || problem_->model->scan_every_pair != 0) return middles.rows;
    const double n = problem_->curve.n;
    const double k = box.column * kLanes;
    const Lanes j = box.row * kLanes + 1 + lane_numbers();
    const Triple rss = {middles.row->first.rss, max(fit(*middles.lead).rss, problem_->least_middle_rss),
                        middles.column->last.rss[kLanes - 1]};
    BoxBound<Variance> rows;
    rows.set_sizes({j, k - j, max(n - k - kLanes, 0.0)}, 0.0, min(n - k, 1.0 * kLanes), j < 0.0);
    rows.set_core_rss(rss);
    return middles.rows & ~bits(rows.result(n).bound > cutoff);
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
      for (int child = row + 1; child < column; ++child) {
        const auto next = lane_of(parent.children, child % kLanes);
        moments = child == row + 1 ? next : merge(moments, next);
      }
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
  bool joins_matter_ = false;
};

}  // namespace segfit::SEGFIT_ISA
