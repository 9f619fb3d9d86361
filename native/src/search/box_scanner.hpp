// One thread's view of the triangle of pairs, cut into boxes along the moment tree.
#pragma once

#include "search/join_bound.hpp"
#include "search/middles.hpp"
#include "search/pair_judge.hpp"

namespace segfit::SEGFIT_ISA {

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

 public:
  void reset(Problem& problem, NodeCache<Degree>& nodes) {
    problem_ = &problem;
    middles_.reset(problem, nodes);
    judge_.reset(problem);
    joins_matter_ = problem.model->continuous != 0 && problem.curve.n >= kJoinsMatterFrom;
  }

  void split(const Box& box, Children& children) {
    const unsigned rows = middles_.open(box);
    const Node<Degree>& row = middles_.row();
    const Node<Degree>& column = middles_.column();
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
    // Short loops of their own: the processor overlaps the rows of a short loop, and not those of a long one.
    Lanes middle_rss[kLanes];
    for (const int a : SetBits{rows}) middle_rss[a] = max(middles_.fit(a).rss, problem_->least_middle_rss);
    BoxBound<Variance> boxes[kLanes];
    for (const int a : SetBits{rows}) {
      const double j = (box.row * kLanes + a) * width;
      boxes[a].set_sizes({j, max(k - j - width, 0.0), right}, min(n - j, width), second, k <= j);
    }
    for (const int a : SetBits{rows}) boxes[a].set_core_rss({row.first.rss[a], middle_rss[a], column.last.rss});
    for (const int a : SetBits{rows}) {
      auto result = boxes[a].result(n);
      Mask live = (column.latest >= row.earliest[a]) & !(result.bound > cutoff);
      if (joins_matter_ && bits(live) != 0) {
        const Lanes joins = cost_of_joins(box, a, boxes[a], cutoff - result.bound, live);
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
    if (children.live != 0 && (children.live >> children.favourite & 1) == 0)
      children.favourite = *SetBits{children.live};
  }

  // Bounds the 64 pairs of a box of level 1 by their free fits, and passes the survivors on.
  void scan_leaf(const Box& box) {
    unsigned rows = middles_.open(box);
    const Node<Degree>& row = middles_.row();
    const Node<Degree>& column = middles_.column();
    const double cutoff = problem_->rough_cutoff();
    Lanes middle_rss[kLanes];
    for (const int a : SetBits{rows}) middle_rss[a] = middles_.fit(a).rss;
    if (box.row != box.column && problem_->model->scan_every_pair == 0) rows = hopeful_rows(box, rows, middle_rss);
    Lanes bound[kLanes];
    Mask live[kLanes];
    unsigned live_rows = 0;
    for (const int a : SetBits{rows}) {
      const Triple size = sizes(box, a);
      bound[a] =
          G::deviance(size, G::pool(Triple{row.first.rss[a], middle_rss[a], column.last.rss}) * G::reciprocal(size));
      live[a] = (column.latest >= row.earliest[a]) & !(bound[a] > cutoff);
      live_rows |= static_cast<unsigned>(bits(live[a]) != 0) << a;
    }
    if (live_rows != 0) pass_on(box, live_rows, bound, live);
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

  // Of the groups, for a leaf's first breaks j and second breaks k.
  SEGFIT_INLINE Triple sizes(const Lanes& j, const Lanes& k) const {
    return G::pool(Triple{j, max(k - j, 1.0), max(problem_->curve.n - k, 1.0)});
  }

  SEGFIT_INLINE Triple sizes(const Box& leaf, int a) const {
    return sizes(leaf.row * kLanes + a + 1, leaf.column * kLanes + 1 + lane_numbers());
  }

  // Dismisses most rows of a leaf without a logarithm for each pair. For any v, a mean square m has a
  // deviance of at least log v + 2 - v / m, which is close if v is that of the pair in the middle of the row.
  SEGFIT_INLINE unsigned hopeful_rows(const Box& leaf, unsigned rows, const Lanes (&middle_rss)[kLanes]) const {
    constexpr int kCentre = kLanes / 2 - 1;
    const Node<Degree>& row = middles_.row();
    const Node<Degree>& column = middles_.column();
    const Triple centre_size = sizes(leaf.row * kLanes + 1 + lane_numbers(), leaf.column * kLanes + 1 + kCentre);
    const Triple centre_rss = {row.first.rss, middles_.fit_column(kCentre).rss, column.last.rss[kCentre]};
    const Triple v = G::variances(G::pool(centre_rss) * G::reciprocal(centre_size));
    const Triple level = G::each([](const Lanes& variance) SEGFIT_LAMBDA { return rough_log(variance) + 2.0; }, v);
    const double cutoff = problem_->rough_cutoff();
    unsigned hopeful = 0;
    for (const int a : SetBits{rows}) {
      const Triple inverse = G::reciprocal(G::pool(Triple{row.first.rss[a], middle_rss[a], column.last.rss}));
      const auto share = [a](const Lanes& n, const Lanes& top, const Lanes& variance, const Lanes& inverse_rss)
                             SEGFIT_LAMBDA { return n * (top[a] - n * variance[a] * inverse_rss); };
      const Lanes bound = G::total(G::each(share, sizes(leaf, a), level, v, inverse));
      hopeful |= static_cast<unsigned>(bits(!(bound > cutoff)) != 0) << a;
    }
    return hopeful;
  }

  void pass_on(const Box& leaf, unsigned rows, const Lanes (&bound)[kLanes], const Mask (&live)[kLanes]) {
    const Curve& curve = problem_->curve;
    const Node<Degree>& row = middles_.row();
    const Node<Degree>& column = middles_.column();
    const int first_j = leaf.row * kLanes + 1;
    const int first_k = leaf.column * kLanes + 1;
    const int ends = problem_->model->knots_anywhere != 0 ? 2 : 1;
    AtKnot left[2];
    AtKnot right[2];
    for (int end = 0; end < ends; ++end) {
      left[end] = AtKnot::of(row.first, curve.gap_ends(0, first_j, end == 1));
      right[end] = AtKnot::of(column.last, curve.gap_ends(1, first_k, end == 1));
    }
    for (const int a : SetBits{rows}) {
      PairRow& pairs = judge_.next();
      const auto middle = middles_.fit(a);
      pairs.j = first_j + a;
      pairs.k = first_k;
      pairs.live = live[a];
      pairs.bound = bound[a];
      pairs.size = sizes(leaf, a);
      pairs.rss = {row.first.rss[a], middle.rss, column.last.rss};
      pairs.error = {row.first.error[a], middle.error, column.last.error};
      for (int first = 0; first < ends; ++first) {
        for (int second = 0; second < ends; ++second) {
          pairs.joins.at[first][second] = joins_of(left[first].lane(a), middle, right[second]);
        }
      }
    }
    judge_.screen();
  }

  // What the joins add to the bounds of a row of boxes, each of which is dismissed if that exceeds its `room`.
  Lanes cost_of_joins(const Box& box, int a, const BoxBound<Variance>& free, const Lanes& room,
                      const Mask& live) const {
    const Curve& curve = problem_->curve;
    const int width = node_width(box.level - 1);
    const auto edge = [&](int child) { return curve.x_at(min(child * width, curve.n - 1)); };
    double edges[kLanes + 1];
    for (int b = 0; b <= kLanes; ++b) edges[b] = edge(box.column * kLanes + b);
    const Cores<Degree> cores{lane_of(middles_.row().first, a),
                              middles_.fit(a),
                              middles_.column().last,
                              {edge(box.row * kLanes + a), edge(box.row * kLanes + a + 1)},
                              {load(edges), load(edges + 1)}};
    return bound_joins(cores, free, room, live, width);
  }

  PairJudge<Variance> judge_;
  Middles<Degree> middles_;
  Problem* problem_ = nullptr;
  bool joins_matter_ = false;
};

}  // namespace segfit::SEGFIT_ISA
