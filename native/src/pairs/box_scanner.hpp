// One thread's view of the triangle of pairs, cut into boxes along the moment tree.
#pragma once

#include "pairs/inner_rss.hpp"
#include "pairs/join_bound.hpp"
#include "pairs/middles.hpp"
#include "pairs/pair_judge.hpp"

namespace segfit::SEGFIT_ISA {

// The bounds of a box's 8 x 8 children.
struct Children {
  Singles bound[kLanes];
  Singles rank[kLanes];
  std::uint64_t live;  // bit 8a + b
  int favourite;       // the most promising, if any is live

  double promise;  // of the favourite

  std::uint64_t within(double cutoff) const {
    std::uint64_t beaten = 0;
    for (int a = 0; a < kLanes; ++a) beaten |= std::uint64_t{bits(bound[a] > cutoff)} << (a * kLanes);
    return live & ~beaten;
  }

  // Given the best promise in each column, and the child that has it.
  void choose(const Lanes& promises, const Lanes& favourites) {
    promise = smallest(promises);
    favourite = static_cast<int>(largest(select(promises <= promise, favourites, 0.0)));
    if (live != 0 && (live >> favourite & 1) == 0) favourite = *SetBits{live};
  }

  TreeBox at(const TreeBox& parent, int bit) const {
    const int a = bit / kLanes;
    const int b = bit % kLanes;
    return {parent.level - 1, parent.row * kLanes + a, parent.column * kLanes + b, bound[a][b], rank[a][b]};
  }
};

template <int Degree, int Variance>
class BoxScanner {
  using G = Groups<Variance>;

 public:
  void reset(Problem& problem, NodeCache<Degree>& nodes, Floors& floors) {
    floors_ = &floors;
    problem_ = &problem;
    nodes_ = &nodes;
    middles_.reset(problem, nodes);
    judge_.reset(problem);
    is_long_ = problem.curve.n >= kLongFrom;
    joins_matter_ = problem.model->continuous != 0 && problem.curve.n >= kJoinsMatterFrom;
  }

  void measure_inner_rss(int level) {
    problem_->watch.allocated(floors_->inner.measure(*nodes_, problem_->curve, max_degree(*problem_->model), level));
  }

  void split(const TreeBox& box, Children& children) {
    const unsigned rows = hopeful_rows(box, middles_.open(box));
    const Node<Degree>& row = middles_.row();
    const Node<Degree>& column = middles_.column();
    const double n = problem_->curve.n;
    const double cutoff = problem_->box_cutoff();
    const Shares<Singles> shares(box, n);
    const Singles right_rss(column.last.rss);
    const Singles latest(column.latest);
    const bool looks_closer = joins_matter_ || is_long_ || floors_->inner.is_measured();
    // Short loops of their own: the processor overlaps the rows of a short loop, and not those of a long one.
    Singles middle_rss[kLanes];
    for (const int a : SetBits{rows}) middle_rss[a] = max(Singles(middles_.rss(a)), floors_->middle);
    BoxBound<Variance> boxes[kLanes];
    for (const int a : SetBits{rows}) shares.give_to(boxes[a], a);
    for (const int a : SetBits{rows}) boxes[a].set_core_rss({row.first.rss[a], middle_rss[a], right_rss});
    Singles promise = kInfinity;
    Singles favourite = 0.0;
    children.live = 0;
    for (Singles& bound : children.bound) bound = kInfinity;
    for (const int a : SetBits{rows}) {
      auto result = boxes[a].result(n);
      const SinglesMask admissible = latest >= row.earliest[a];
      if (looks_closer && (bits(admissible) & ~bits(result.bound > cutoff)) != 0) {
        const Lanes room = cutoff - (is_long_ ? precise_bound(box, a) : widen(result.bound));
        const Lanes cost = look_closer(box, a, boxes[a], room);
        // The cost rests on variances in single precision.
        const Singles more(select(cost * (1 - 1e-5) > room, kInfinity, cost));
        result = {result.bound + more, result.promise + more * (1 / n)};
      }
      const Singles rank = select(result.bound > cutoff, kInfinity, select(admissible, result.promise, kInfinity));
      favourite = select(promise > rank, Singles(lane_numbers()) + a * kLanes, favourite);
      promise = min(rank, promise);
      children.bound[a] = result.bound;
      children.rank[a] = rank;
      children.live |= std::uint64_t{bits(admissible) & ~bits(result.bound > cutoff)} << (a * kLanes);
    }
    children.choose(widen(promise), widen(favourite));
  }

  // Bounds the 64 pairs of a box of level 1 by their free fits, and passes the survivors on.
  void scan_leaf(const TreeBox& box) {
    const unsigned rows = hopeful_rows(box, middles_.open(box));
    if (rows == 0) return;
    const Node<Degree>& row = middles_.row();
    const Node<Degree>& column = middles_.column();
    const Singles right_rss(column.last.rss);
    const Singles latest(column.latest);
    const Singles k(box.column * kLanes + 1 + lane_numbers());
    Singles middle_rss[kLanes];
    for (const int a : SetBits{rows}) middle_rss[a] = Singles(middles_.rss(a));
    Three<Singles> size[kLanes];
    Three<Singles> mean_square[kLanes];
    for (const int a : SetBits{rows}) {
      size[a] = sizes<Singles>(box.row * kLanes + a + 1, k);
      mean_square[a] = G::pool(Three<Singles>{row.first.rss[a], middle_rss[a], right_rss}) * G::reciprocal(size[a]);
    }
    Singles bound[kLanes];
    Singles least = kInfinity;
    for (const int a : SetBits{rows}) {
      bound[a] = select(latest >= row.earliest[a], G::deviance(size[a], mean_square[a]), kInfinity);
      least = min(bound[a], least);
    }
    if (bits(least > problem_->coarse_cutoff()) == kAllLanes) return;
    const auto within = [&](unsigned some, double cutoff) {
      for (const int a : SetBits{some}) some ^= bits(bound[a] > cutoff) == kAllLanes ? 1U << a : 0;
      return some;
    };
    // The best row alone may set a cutoff that spares many of the others.
    const unsigned first = problem_->finalists.has_answer() ? 0 : within(rows, smallest(widen(least)));
    if (first != 0) pass_on(box, first, bound);
    if (const unsigned rest = within(rows & ~first, problem_->coarse_cutoff()); rest != 0) pass_on(box, rest, bound);
  }

  // Searches the whole box, depth first.
  void descend(const TreeBox& box) {
    if (box.bound > problem_->box_cutoff()) return;
    if (box.level == 1) return scan_leaf(box);
    if (problem_->should_stop()) return;
    Children children;
    split(box, children);
    for (const int bit : SetBits{children.live}) descend(children.at(box, bit));
  }

  Floors& floors() { return *floors_; }
  PairJudge<Variance>& judge() { return judge_; }

 private:
  // On shorter curves the bound on the joins costs more than it saves.
  static constexpr int kJoinsMatterFrom = 1024;

  // From here on, the margin for single precision would keep many boxes alive.
  static constexpr int kLongFrom = 1 << 16;

  // How many points the children of a box give to each segment, and leave undecided.
  template <class Real>
  struct Shares {
    double n, width, first_j;
    Real k, second, right;

    SEGFIT_INLINE Shares(const TreeBox& box, double points)
        : n(points),
          width(node_width(box.level - 1)),
          first_j(box.row * kLanes * width),
          k((box.column * kLanes + lane_numbers()) * width),
          second(max(min(n - k, width), 1.0)),
          right(max(n - k - width, 0.0)) {}

    SEGFIT_INLINE void give_to(BoxBound<Variance, Real>& boxes, int a) const {
      const double j = first_j + a * width;
      boxes.set_sizes({j, max(k - j - width, 0.0), right}, min(n - j, width), second, j >= k);
    }
  };

  // A row's bounds in double precision, raised by the part of the cutoff's margin that they do not need.
  Lanes precise_bound(const TreeBox& box, int a) const {
    const double n = problem_->curve.n;
    BoxBound<Variance, Lanes> boxes;
    Shares<Lanes>(box, n).give_to(boxes, a);
    boxes.set_core_rss({middles_.row().first.rss[a], middles_.rss(a), middles_.column().last.rss});
    return boxes.result(n).bound + (kSinglesError * n - 2 * problem_->rough_error());
  }

  // Of the groups, for a leaf's first breaks j and second breaks k.
  template <class T>
  SEGFIT_INLINE Three<T> sizes(const T& j, const T& k) const {
    return G::pool(Three<T>{j, max(k - j, 1.0), max(problem_->curve.n - k, 1.0)});
  }

  // One bound for each row of a box, over all its columns, often spares the whole row.
  SEGFIT_INLINE unsigned hopeful_rows(const TreeBox& box, unsigned rows) const {
    if (box.row == box.column) return rows;
    const double n = problem_->curve.n;
    const double width = node_width(box.level - 1);
    const double on_knot = box.level == 1 ? 1 : 0;
    const Singles j((box.row * kLanes + lane_numbers()) * width + on_knot);
    const double k = box.column * kLanes * width + on_knot;
    const double first = width - on_knot;
    const double second = min(n - k, kLanes * width - on_knot);
    BoxBound<Variance> bounds;
    bounds.set_sizes({j, (k - first) - j, n - k - second}, first, second, 0.0 > j);
    bounds.set_core_rss({Singles(middles_.row().first.rss), Singles(max(middles_.shortest_rss(), floors_->middle)),
                         middles_.column().last.rss[kLanes - 1]});
    return rows & ~bits(bounds.result(n).bound > problem_->box_cutoff());
  }

  void pass_on(const TreeBox& leaf, unsigned rows, const Singles (&bound)[kLanes]) {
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
      pairs.live = column.latest >= row.earliest[a];
      pairs.bound = widen(bound[a]) - kSinglesError * curve.n;
      pairs.size = sizes<Lanes>(pairs.j, first_k + lane_numbers());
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

  // What the undecided points and the joins add to the bounds of a row of boxes, each of which is dismissed if that
  // exceeds its `room`.
  Lanes look_closer(const TreeBox& box, int a, const BoxBound<Variance>& free, const Lanes& room) const {
    Mask live = (middles_.column().latest >= middles_.row().earliest[a]) & !(room < 0.0);
    Lanes distance = 0.0;
    Lanes cost = 0.0;
    if (const InnerRss& inner = floors_->inner; inner.is_measured()) {
      distance = free.distance_of(inner.children(box.level, box.row)[a], inner.children(box.level, box.column));
      cost = free.cost_of(distance);
      live = live & !(cost > room);
    }
    if (!joins_matter_ || bits(live) == 0) return cost;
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
    return max(bound_joins(cores, free, distance, room, live, width), cost);
  }

  PairJudge<Variance> judge_;
  Middles<Degree> middles_;
  Problem* problem_ = nullptr;
  NodeCache<Degree>* nodes_ = nullptr;
  Floors* floors_ = nullptr;
  bool joins_matter_ = false;
  bool is_long_ = false;
};

}  // namespace segfit::SEGFIT_ISA
