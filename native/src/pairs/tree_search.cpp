#include "pairs/tree_search.hpp"

#include "pairs/shortest_middle.hpp"
#include "pairs/single_break.hpp"

namespace segfit::SEGFIT_ISA {

template <int Degree>
bool TreeSearch<Degree>::index(Problem& problem) {
  return problem.watch.allocated(tree_.build(problem.curve)) && attach(problem, *this);
}

template <int Degree>
bool TreeSearch<Degree>::attach(Problem& problem, TreeSearch& owner) {
  scanners_.with(*problem.model, [&](auto& scanner) { scanner.reset(problem, nodes_, owner.floors_); });
  return problem.watch.allocated(nodes_.reset(*problem.model, problem.curve, owner.tree_));
}

template <int Degree>
double TreeSearch<Degree>::line_rss(double rounding) {
  const double origin = nodes_.first_x(tree_.root_level(), 0);
  const auto all =
      fieldwise([](const Lanes& field) { return sum(field); }, nodes_.children(tree_.root_level(), 0, origin));
  return estimate(all, origin, 1, rounding).rss;
}

template <int Degree>
int TreeSearch<Degree>::open(Problem& problem) {
  const segfit_model& model = *problem.model;
  if (model.segments == 2) {
    if (model.variance == SEGFIT_COMMON) {
      SingleBreak(problem, nodes_, scanners_.common.judge()).run(tree_.root_level());
    } else {
      SingleBreak(problem, nodes_, scanners_.ends.judge()).run(tree_.root_level());
    }
    return 0;
  }
  floors_.middle = model.variance == SEGFIT_COMMON ? 0 : least_middle_rss(problem.curve, model.degree[1]);
  scanners_.with(*problem.model, [&](auto& scanner) { frontier_.open(problem, scanner, tree_.root_level()); });
  return frontier_.tiles();
}

template <int Degree>
void TreeSearch<Degree>::search_tile(Problem& problem, const TreeSearch& owner, int tile) {
  scanners_.with(*problem.model, [&](auto& scanner) { owner.frontier_.search_tile(problem, scanner, tile); });
}

template <int Degree>
void TreeSearch<Degree>::flush(const Problem& problem) {
  scanners_.with(*problem.model, [](auto& scanner) { scanner.judge().flush(); });
}

template class TreeSearch<1>;
template class TreeSearch<2>;

}  // namespace segfit::SEGFIT_ISA
