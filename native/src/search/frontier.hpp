// The opening of the search for two change points: finds a good incumbent, and narrows the triangle
// to the boxes that could still beat it.
#pragma once

#include "search/box_scanner.hpp"

namespace segfit::SEGFIT_ISA {

class Frontier {
 public:
  // Splits the live boxes level by level, and at each level follows the most promising one down to
  // its pairs. The incumbent thus sharpens as fast as the bounds do. Where little can be pruned this
  // stops early, and the boxes that remain are the tiles that threads share.
  template <class Scanner>
  void open(Problem& problem, Scanner& scanner, int root_level) {
    scanned_ = 0;
    current_ = 0;
    boxes().clear();
    if (!problem.watch.allocated(boxes().push({root_level, 0, 0, -kInfinity}))) return;
    for (int level = root_level; level > 1 && !boxes().empty() && boxes().size() <= kMostToSplit; --level) {
      Box favourite{};
      if (!split_all(problem, scanner, favourite)) return;
      if (!boxes().empty()) dive(scanner, favourite);
      const double cutoff = problem.model->scan_every_pair != 0 ? kInfinity : problem.rough_cutoff();
      boxes().keep_if([&](const Box& box) { return !(box.bound > cutoff) && !was_scanned(box); });
    }
  }

  // Leaves are too small to be worth sharing out one by one.
  int tiles() const {
    const Buffer<Box>& all = lists_[current_];
    return all.empty() ? 0 : (all.size() - 1) / boxes_per_tile() + 1;
  }

  template <class Scanner>
  void search_tile(Problem& problem, Scanner& scanner, int tile) const {
    const Buffer<Box>& all = lists_[current_];
    const int end = min((tile + 1) * boxes_per_tile(), all.size());
    if (problem.should_stop()) return;
    for (int i = tile * boxes_per_tile(); i < end; ++i) scanner.descend(all[i]);
  }

 private:
  static constexpr int kMostToSplit = 400;

  Buffer<Box>& boxes() { return lists_[current_]; }

  int boxes_per_tile() const {
    const int level = lists_[current_][0].level;
    if (level > 2) return 1;
    return level == 2 ? 16 : 1024;
  }

  template <class Scanner>
  bool split_all(Problem& problem, Scanner& scanner, Box& favourite) {
    const Buffer<Box>& parents = boxes();
    current_ = 1 - current_;
    boxes().clear();
    double best = kInfinity;
    for (const Box& parent : parents) {
      Children children;
      const double promise = scanner.split(parent, children);
      if (children.live != 0 && (boxes().empty() || promise < best)) {
        best = promise;
        favourite = children.at(parent, children.favourite);
      }
      for (const int bit : SetBits{children.live}) {
        if (!problem.watch.allocated(boxes().push(children.at(parent, bit)))) return false;
      }
    }
    return true;
  }

  template <class Scanner>
  void dive(Scanner& scanner, Box box) {
    while (box.level > 1) {
      Children children;
      scanner.split(box, children);
      if (children.live == 0) return;
      box = children.at(box, children.favourite);
    }
    if (was_scanned(box)) return;
    scanner.scan_leaf(box);
    scanned_leaves_[scanned_++] = box;
  }

  bool was_scanned(const Box& box) const {
    for (int i = 0; box.level == 1 && i < scanned_; ++i) {
      if (scanned_leaves_[i].row == box.row && scanned_leaves_[i].column == box.column) return true;
    }
    return false;
  }

  Buffer<Box> lists_[2];
  int current_ = 0;
  Box scanned_leaves_[kMaxLevel] = {};
  int scanned_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
