// The search for one and two change points with covariates: the boxes of the plain search, on factors.
#pragma once

#include "covariates/tied_segments.hpp"
#include "pairs/box_bound.hpp"
#include "pairs/shortest_middle.hpp"
#include "search/branch_and_bound.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

// Giving each segment covariate coefficients of its own can only lower its sum of squares, and so bounds a box.
// A single break is searched as the second of a pair whose left segment is empty.
class CovariateBoxes {
 public:
  [[nodiscard]] bool prepare(Problem& problem, FactorTree& tree) {
    problem_ = &problem;
    tree_ = &tree;
    return lanes_.resize((tree.root_level() * kSlots + kSpare) * tree.factor_size()) &&
           cores_.resize(std::size_t{3} * (tree.root_level() + 1 + kMostWaiting) * tree.factor_size());
  }

  // Adds to the problem's finalists.
  void search() {
    const TreeBox root{tree_->root_level(), 0, 0, -kInfinity};
    for (int s = 0; s < 3; ++s) core(root.level, s).clear();
    for (auto& level : cached_) std::fill_n(level, 2 * kLanes, -1);
    const int variance = problem_->model->variance;
    const bool has_floor = variance != SEGFIT_COMMON && !is_single() && problem_->curve.n <= kLongestWithFloor;
    least_middle_rss_ = has_floor ? tree_->least_rss(min(problem_->grid.min_points[1], tree_->width() + 2)) : 0;
    best_promise_ = kInfinity;
    branch_and_bound(*this, Node{root, false});
    search_waiting();
  }

  // The rest of the public part is what branch_and_bound asks of a space.
  static constexpr int kMostBranches = kLanes * kLanes;

  // At level 0 it is one pair, whose promise is a deviance that it is sure to reach.
  struct Node {
    TreeBox box;
    bool waits;
  };

  double cutoff() const { return problem_->rough_cutoff(); }
  static bool is_leaf(const Node& node) { return node.box.level == 0 || node.waits; }
  bool should_stop(const Node& node) { return node.box.level > 1 && problem_->should_stop(); }

  void judge(const Node& node) {
    if (!node.waits) return offer(node.box.row + 1, node.box.column + 1, node.box.bound, node.box.promise);
    waiting_[waiting_count_] = {node.box, waiting_cores()};
    if (++waiting_count_ == kMostWaiting) search_waiting();
  }

  int split(const Node& node, Branch* branches) {
    const int variance = problem_->model->variance;
    if (variance == SEGFIT_COMMON) return split<SEGFIT_COMMON>(node.box, branches);
    return variance == SEGFIT_ENDS || is_single() ? split<SEGFIT_ENDS>(node.box, branches)
                                                  : split<SEGFIT_SEPARATE>(node.box, branches);
  }

  // Only the most promising leaf so far is searched at once. A later one may yet spare the others.
  Node enter(const Node& parent, const Branch& branch) {
    const TreeBox& box = parent.box;
    const int a = branch.index / kLanes;
    const int b = branch.index % kLanes;
    const TreeBox child{box.level - 1, box.row * kLanes + a, box.column * kLanes + b, branch.bound, branch.promise};
    if (child.level == 0) return {child, false};
    const bool waits = child.level == 1 && child.promise >= best_promise_;
    if (child.level == 1 && !waits) best_promise_ = child.promise;
    const int cores = waits ? waiting_cores() : child.level;
    core(cores, 0).assign(lefts(box), a);
    core(cores, 1).assign(middles(box, a), b);
    core(cores, 2).assign(rights(box), b);
    return {child, waits};
  }

 private:
  // At each level, eight each of: lefts of rows, rights and heads of columns, and the middles of one box's rows.
  static constexpr int kSlots = 4 * kLanes;
  // Before those: one left segment in all the lanes, and what is left once the polynomials are eliminated.
  static constexpr int kSpare = 2;

  static constexpr int kMostWaiting = 64;

  // Its cores are kept as those of a level above the root.
  struct WaitingLeaf {
    TreeBox box;
    int cores;
  };

  struct Bounds {
    Lanes bound, promise;
  };

  bool is_single() const { return problem_->model->segments == 2; }
  Factor<Lanes> slot(int level, int i) {
    return tree_->factor_at(&lanes_[((level - 1) * kSlots + i + kSpare) * tree_->factor_size()]);
  }
  Factor<Lanes> lefts(const TreeBox& box) { return slot(box.level, box.row % kLanes); }
  Factor<Lanes> rights(const TreeBox& box) { return slot(box.level, kLanes + box.column % kLanes); }
  Factor<Lanes> heads(const TreeBox& box) { return slot(box.level, 2 * kLanes + box.column % kLanes); }
  Factor<Lanes> middles(const TreeBox& box, int a) { return slot(box.level, 3 * kLanes + a); }

  // The points that a segment holds throughout the box that is being searched at a level.
  Factor<double> core(int level, int s) { return tree_->factor_at(&cores_[(3 * level + s) * tree_->factor_size()]); }

  int waiting_cores() const { return tree_->root_level() + 1 + waiting_count_; }

  void search_waiting() {
    const int count = std::exchange(waiting_count_, 0);
    std::sort(waiting_, waiting_ + count, [](const auto& u, const auto& v) { return u.box.promise < v.box.promise; });
    for (int i = 0; i < count; ++i) {
      if (waiting_[i].box.bound > problem_->rough_cutoff()) continue;
      for (int s = 0; s < 3; ++s) core(1, s).assign(core(waiting_[i].cores, s));
      branch_and_bound(*this, Node{waiting_[i].box, false});
    }
  }

  template <int Variance>
  int split(const TreeBox& box, Branch* branches) {
    const int rows = is_single() ? 1 : tree_->children(box.level, box.row);
    fill(box, rows);
    int count = 0;
    for (int a = 0; a < rows; ++a) {
      Mask live = admissible(box, a);
      if (bits(live) == 0) continue;
      const auto [bound, promise] =
          box.level == 1 ? bound_pairs<Variance>(box, a, live) : bound_boxes<Variance>(box, a);
      live = live & !(bound > problem_->rough_cutoff());
      for (const int b : SetBits{bits(live)})
        branches[count++] = {min(promise[b], kInfinity), bound[b], a * kLanes + b};
    }
    return count;
  }

  // In a leaf the point on a knot belongs to the left. Higher up, a child's own points are left out of both sides.
  void fill(const TreeBox& box, int rows) {
    const Lanes reach = lane_numbers() + (box.level == 1 ? 1 : 0);
    const auto add = [&](Factor<Lanes> factor, int node, int child, const Mask& where) {
      if (bits(where) != 0) tree_->add(factor, box.level - 1, node * kLanes + child, select(where, 1.0, 0.0));
    };
    const bool is_diagonal = !is_single() && box.row == box.column;
    const auto is_new = [&](int at, int node) {
      return std::exchange(cached_[box.level][at + node % kLanes], node) != node;
    };
    if (is_new(0, box.row)) {
      lefts(box).assign(core(box.level, 0));
      for (int c = 0; !is_single() && c < rows; ++c) add(lefts(box), box.row, c, reach > c);
    }
    if (is_new(kLanes, box.column)) {
      heads(box).clear();
      rights(box).assign(core(box.level, 2));
      for (int c = 0; c < tree_->children(box.level, box.column); ++c) {
        add(heads(box), box.column, c, reach > c);
        add(rights(box), box.column, c, lane_numbers() < c);
      }
    }
    Factor<Lanes> last = middles(box, rows - 1);
    if (is_diagonal) {
      last.clear();
    } else {
      last.assign(heads(box));
      last.add(core(box.level, 1), 1.0);
    }
    for (int a = rows - 2; a >= 0; --a) {
      middles(box, a).assign(middles(box, a + 1));
      add(middles(box, a), box.row, a + 1, reach > (is_diagonal ? a + 1 : -1));
    }
  }

  // Where counts of points leave room for a pair.
  Mask admissible(const TreeBox& box, int a) const {
    const Grid& grid = problem_->grid;
    const int width = node_width(box.level - 1);
    const auto within = [&](int b, const Lanes& before) {
      return (before + width >= grid.first_break(b)) & (before < grid.last_break(b));
    };
    const Lanes k = (box.column * kLanes + lane_numbers()) * width;
    if (is_single()) return within(0, k);
    const double j = (box.row * kLanes + a) * width;
    return within(0, j) & within(1, k) & (k + width - (j + 1) >= grid.min_points[1]);
  }

  int degree(int s) const { return problem_->model->degree[max(is_single() ? s - 1 : s, 0)]; }
  Lanes* spare() { return &lanes_[tree_->factor_size()]; }

  // A factor has the terms of the model's highest shape, and a lower one leaves more.
  Lanes own_rss(const Factor<Lanes>& factor, int s) {
    if (degree(s) + 1 == tree_->terms) return factor.rss();
    TiedSegments alone(*tree_, spare());
    alone.add({factor, degree(s), 1.0});
    return factor.rss() + alone.distance();
  }

  Triple own_rss(const TreeBox& box, int a) {
    return {own_rss(lefts(box), 0)[a], own_rss(middles(box, a), 1), own_rss(rights(box), 2)};
  }

  template <int Variance>
  Bounds bound_boxes(const TreeBox& box, int a) {
    const double n = problem_->curve.n;
    const double width = node_width(box.level - 1);
    const double j = (box.row * kLanes + a) * width;
    const double first = is_single() ? 0 : min(n - j, width);
    const Singles k((box.column * kLanes + lane_numbers()) * width);
    BoxBound<Variance> boxes;
    boxes.set_sizes({j, max(k - j - first, 0.0), max(n - k - width, 0.0)}, first, max(min(n - k, width), 1.0),
                    j + first > k);
    const Triple rss = own_rss(box, a);
    boxes.set_core_rss({Singles(rss.left), Singles(max(rss.middle, least_middle_rss_)), Singles(rss.right)});
    const auto [bound, promise] = boxes.result(n);
    return {widen(bound) - kSinglesError * n, widen(promise)};
  }

  // From one solve at the variances of the segments' own fits, as in PairJudge.
  template <int Variance>
  Bounds bound_pairs(const TreeBox& leaf, int a, const Mask& live) {
    using G = Groups<Variance>;
    const segfit_model& model = *problem_->model;
    const Curve& curve = problem_->curve;
    const int j = is_single() ? 0 : leaf.row * kLanes + a + 1;
    const Lanes k = leaf.column * kLanes + 1 + lane_numbers();
    const Triple size = G::pool(Triple{j, max(k - j, 1.0), max(curve.n - k, 1.0)});
    const Triple rss = own_rss(leaf, a);
    const Triple mean_square = G::pool(rss) * G::reciprocal(size);
    const Lanes own = G::deviance(size, mean_square);
    if (bits(live & !(own > problem_->rough_cutoff())) == 0) return {own, own};

    const Triple v = G::variances(mean_square);
    TiedSegments::Segment left{tree_->factor_at(&lanes_[0]), degree(0), v.left};
    const TiedSegments::Segment middle{middles(leaf, a), degree(1), v.middle};
    const TiedSegments::Segment right{rights(leaf), degree(2), v.right};
    TiedSegments tied(*tree_, spare());
    if (!is_single()) {
      left.factor.assign(lefts(leaf), a);
      tied.add(left);
    }
    tied.add(middle);
    tied.add(right);
    if (model.continuous != 0 && model.knots_anywhere == 0) {
      tied.join(is_single() ? nullptr : &left, curve.x_at(max(j - 1, 0)), middle,
                curve.xs(leaf.column * kLanes, curve.n), right);
    }
    const Lanes counted = (rss.left - lefts(leaf).rss()[a]) / v.left + (rss.middle - middle.factor.rss()) / v.middle +
                          (rss.right - right.factor.rss()) / v.right;
    const Lanes distance = max(tied.distance() - counted, 0.0);
    const Mask is_exact = tied.is_exact(G::least(v)) & (Lanes(model.knots_anywhere) < 1.0);
    return {own + G::least_cost(distance * (1 - 1e-9), size),
            select(is_exact, own + G::sure_cost(distance * 1.001 + 0.001, size, mean_square), kInfinity)};
  }

  void offer(int j, int k, double low, double high) {
    const Grid& grid = problem_->grid;
    if (!grid.can_break(k) || !(is_single() || (grid.can_break(j) && grid.enough(1, j, k)))) return;
    const double error = problem_->rough_error();
    problem_->finalists.add({{is_single() ? k : j, is_single() ? 0 : k}, low - error, high + error});
  }

  Problem* problem_ = nullptr;
  FactorTree* tree_ = nullptr;
  Buffer<Lanes> lanes_;
  Buffer<double> cores_;
  WaitingLeaf waiting_[kMostWaiting];
  int waiting_count_ = 0;
  double best_promise_ = 0;
  double least_middle_rss_ = 0;
  int cached_[kMaxLevel + 1][2 * kLanes] = {};  // the nodes whose outer segments are in the slots
};

}  // namespace segfit::SEGFIT_ISA
