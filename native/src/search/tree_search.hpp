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

  // The line through the whole curve.
  Estimate<double, Degree> whole_line(double rounding) {
    const double origin = nodes_.first_x(tree.root_level(), 0);
    const auto all =
        fieldwise([](const Lanes& field) { return sum(field); }, nodes_.children(tree.root_level(), 0, origin));
    return estimate(all, origin, 1, rounding);
  }

  // Returns the number of tiles that are left.
  int open(Problem& problem) {
    const segfit_model& model = *problem.model;
    if (model.segments == 2) {
      if (model.variance == SEGFIT_COMMON) {
        SingleBreak(problem, nodes_, common_.judge()).run(tree.root_level());
      } else {
        SingleBreak(problem, nodes_, ends_.judge()).run(tree.root_level());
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
