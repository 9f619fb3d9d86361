// The searches for one and two change points, for models whose highest degree is at most `Degree`.
#pragma once

#include "search/frontier.hpp"
#include "search/shortest_middle.hpp"
#include "search/single_break.hpp"

namespace segfit::SEGFIT_ISA {

template <int Degree>
class TreeSearch {
 public:
  MomentTree<Degree> tree;
  Frontier frontier;

  // Points this thread's scratch memory at a problem, whose tree may be another thread's.
  [[nodiscard]] bool attach(Problem& problem, const MomentTree<Degree>& its_tree) {
    with_scanner(problem, [&](auto& scanner) { scanner.reset(problem, nodes_); });
    return problem.watch.allocated(nodes_.reset(*problem.model, problem.curve, its_tree));
  }

  Moments<double, Degree> whole_curve() {
    const Node<Degree>& root = nodes_.get(tree.root_level(), 0);
    return merge(lane_of(root.children, 0), lane_of(root.tail, 0));
  }

  // Returns the number of tiles that are left.
  int open(Problem& problem) {
    const segfit_model& model = *problem.model;
    if (model.segments == 2) {
      if (model.variance == SEGFIT_COMMON) {
        search_single_break(problem, nodes_, common_.judge());
      } else {
        search_single_break(problem, nodes_, ends_.judge());
      }
      return 0;
    }
    problem.least_middle_rss = model.variance == SEGFIT_COMMON ? 0 : least_middle_rss(problem.curve, model.degree[1]);
    with_scanner(problem, [&](auto& scanner) { frontier.open(problem, scanner, tree.root_level()); });
    return frontier.tiles();
  }

  void search_tile_of(Problem& problem, const TreeSearch& owner, int tile) {
    if (!attach(problem, owner.tree)) return;
    search_tile(problem, owner.frontier, tile);
    flush(problem);
  }

  void search_tile(Problem& problem, const Frontier& tiles, int tile) {
    with_scanner(problem, [&](auto& scanner) { tiles.search_tile(problem, scanner, tile); });
  }

  void flush(const Problem& problem) {
    with_scanner(problem, [](auto& scanner) { scanner.judge().flush(); });
  }

 private:
  template <class Action>
  void with_scanner(const Problem& problem, Action action) {
    if (problem.model->variance == SEGFIT_COMMON) {
      action(common_);
    } else if (problem.model->variance == SEGFIT_SEPARATE) {
      action(separate_);
    } else {
      action(ends_);
    }
  }

  NodeCache<Degree> nodes_;
  BoxScanner<Degree, SEGFIT_COMMON> common_;
  BoxScanner<Degree, SEGFIT_SEPARATE> separate_;
  BoxScanner<Degree, SEGFIT_ENDS> ends_;
};

}  // namespace segfit::SEGFIT_ISA
