// The opening of the search for two change points: finds a good incumbent, and narrows the triangle
// to the boxes that could still beat it.
#pragma once

#include "pairs/box_scanner.hpp"
#include "search/local_search.hpp"

namespace segfit::SEGFIT_ISA {

class Frontier {
 public:
  // Splits the live boxes level by level, and at each level follows the most promising one down to
  // its pairs. The incumbent thus sharpens as fast as the bounds do. Where little can be pruned this
  // stops early, and the boxes that remain are the tiles that threads share.
  template <class Scanner>
  void open(Problem& problem, Scanner& scanner, int root_level) {
    scanner.floors().inner.forget();
    scanned_ = 0;
    current_ = 0;
    boxes().clear();
    if (!problem.watch.allocated(boxes().push({root_level, 0, 0, -kInfinity}))) return;
    for (int level = root_level; level > 1 && !boxes().empty() && boxes().size() <= kMostToSplit; --level) {
      if (!problem.watch.allocated(children_.resize(boxes().size()))) return;
      if (is_long(problem, scanner.floors(), level)) scanner.measure_inner_rss(level);
      int best = 0;
      for (int i = 0; i < boxes().size(); ++i) {
        scanner.split(boxes()[i], children_[i]);
        if (children_[i].promise < children_[best].promise || children_[best].live == 0) best = i;
      }
      // The root's children are too coarse to lead anywhere in particular.
      if (level < root_level || level == 2) dive(scanner, boxes()[best], children_[best]);
      keep_live_children(problem);
    }
    if (boxes().size() <= kMostToSort) {
      std::sort(boxes().begin(), boxes().end(),
                [](const TreeBox& a, const TreeBox& b) { return a.promise < b.promise; });
    } else if (boxes().size() > (boxes()[0].level > 1 ? kMostToSplit : 2 * kMostToSplit)) {
      climb(problem, scanner);
    }
    if (!boxes().empty() && is_long(problem, scanner.floors(), boxes()[0].level))
      scanner.measure_inner_rss(boxes()[0].level);
  }

  // Leaves are too small to be worth sharing out one by one.
  int tiles() const {
    const Buffer<TreeBox>& all = lists_[current_];
    return all.empty() ? 0 : (all.size() - 1) / boxes_per_tile() + 1;
  }

  template <class Scanner>
  void search_tile(Problem& problem, Scanner& scanner, int tile) const {
    const Buffer<TreeBox>& all = lists_[current_];
    const int end = min((tile + 1) * boxes_per_tile(), all.size());
    if (problem.should_stop()) return;
    for (int i = tile * boxes_per_tile(); i < end; ++i) scanner.descend(all[i]);
  }

 private:
  static constexpr int kMostToSplit = 400;
  // More boxes are better left in the order in which they share their nodes.
  static constexpr int kMostToSort = 100;

  Buffer<TreeBox>& boxes() { return lists_[current_]; }

  // Whether splitting the boxes will cost more than the nodes' inner sums of squares. Those would count the points
  // of a floor under the middle twice.
  bool is_long(const Problem& problem, const Floors& floors, int level) {
    return level > 1 && floors.middle == 0 && !floors.inner.is_measured() &&
           boxes().size() > 16 + problem.curve.n / 256;
  }

  int boxes_per_tile() const {
    const int level = lists_[current_][0].level;
    if (level > 2) return 1;
    return level == 2 ? 16 : 1024;
  }

  void keep_live_children(Problem& problem) {
    const double cutoff = problem.box_cutoff();
    const Buffer<TreeBox>& parents = boxes();
    current_ = 1 - current_;
    boxes().clear();
    for (int i = 0; i < parents.size(); ++i) {
      for (const int bit : SetBits{children_[i].within(cutoff)}) {
        const TreeBox box = children_[i].at(parents[i], bit);
        if (!was_scanned(box) && !problem.watch.allocated(boxes().push(box))) return;
      }
    }
  }

  template <class Scanner>
  void dive(Scanner& scanner, const TreeBox& parent, const Children& children) {
    if (children.live == 0) return;
    const TreeBox box = children.at(parent, children.favourite);
    if (box.level > 1) {
      Children next;
      scanner.split(box, next);
      dive(scanner, box, next);
    } else if (!was_scanned(box)) {
      scanner.scan_leaf(box);
      scanned_leaves_[scanned_++] = box;
    }
  }

  // In a wide valley the promises say little. A compass search from the last dive finds its floor.
  template <class Scanner>
  void climb(Problem& problem, Scanner& scanner) {
    if (scanned_ == 0) return;
    const int leaves = node_count(problem.curve.n, 1);
    TreeBox best = scanned_leaves_[scanned_ - 1];
    const auto improves = [&](int row, int column) {
      if (row < 0 || column < row || column >= leaves) return false;
      const double before = problem.finalists.cutoff();
      scanner.scan_leaf({1, row, column, -kInfinity});
      scanner.judge().flush();
      if (!(problem.finalists.cutoff() < before)) return false;
      best = {1, row, column, -kInfinity};
      return true;
    };
    scanner.judge().flush();
    static constexpr int kWays[8][2] = {{-1, -1}, {1, 1}, {-1, 0}, {1, 0}, {-1, 1}, {1, -1}, {0, -1}, {0, 1}};
    for (int step = leaves / 64; step > 0 && problem.finalists.has_answer(); step /= 2) {
      improve_locally(8, kUntilSettled, problem.watch, [&](int way) {
        bool moved = false;
        while (improves(best.row + kWays[way][0] * step, best.column + kWays[way][1] * step)) moved = true;
        return moved;
      });
    }
  }

  bool was_scanned(const TreeBox& box) const {
    for (int i = 0; box.level == 1 && i < scanned_; ++i) {
      if (scanned_leaves_[i].row == box.row && scanned_leaves_[i].column == box.column) return true;
    }
    return false;
  }

  Buffer<TreeBox> lists_[2];
  Buffer<Children> children_;
  int current_ = 0;
  TreeBox scanned_leaves_[kMaxLevel] = {};
  int scanned_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
