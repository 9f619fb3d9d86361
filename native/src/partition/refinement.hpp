// A local search: moves one break at a time to its best place between its neighbours.
#pragma once

#include "cost/stretch.hpp"
#include "fit/plain_fit.hpp"
#include "search/local_search.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

class Refinement {
 public:
  // Improves the breaks until no single move does, and returns their deviance.
  double improve(Problem& problem, int* breaks) {
    const segfit_model& model = *problem.model;
    if (!problem.watch.allocated(fit_.reserve(model) && right_pieces_.resize(problem.curve.n))) return kInfinity;
    fit_.fit(model, problem.curve, breaks);
    double deviance = fit_.result.deviance;
    improve_locally(model.segments - 1, kUntilSettled, problem.watch,
                    [&](int b) { return move(problem, b, breaks, deviance); });
    return deviance;
  }

 private:
  bool move(Problem& problem, int b, int* breaks, double& deviance) {
    const segfit_model& model = *problem.model;
    const Curve& curve = problem.curve;
    const Grid& grid = problem.grid;
    const int begin = fit_.result.begin(b);
    const int end = fit_.result.segments[b + 1].end;
    auto right = Stretch<double, 2>::from(curve, end - 1);
    for (int at = end - 1; at > begin; --at) {
      right.add(curve, at);
      right_pieces_[at] = right.piece(model.degree[b + 1]);
    }
    const auto put = [&](int at, const Piece& before, const Piece& after) {
      breaks[b] = at;
      fit_.result.place(model, curve, breaks);
      fit_.set_free(b, before);
      fit_.set_free(b + 1, after);
    };
    const int start = breaks[b];
    int best = start;
    Piece best_before = fit_.free_piece(b);
    Piece best_after = fit_.free_piece(b + 1);
    auto left = Stretch<double, 2>::from(curve, begin);
    for (int at = begin + 1; at < end && (at % 1024 != 0 || !problem.watch.should_stop(true)); ++at) {
      left.add(curve, at - 1);
      if (!grid.allows_break(b, at) || !grid.enough(b, begin, at) || !grid.enough(b + 1, at, end)) continue;
      put(at, left.piece(model.degree[b]), right_pieces_[at]);
      fit_.result.start_free();
      if (model.continuous != 0) {
        fit_.result.reweigh(fit_);
      } else {
        fit_.result.total_up();
      }
      if (curve.tie_limit(fit_.result.deviance) < deviance) {
        deviance = fit_.result.deviance;
        best = at;
        best_before = fit_.free_piece(b);
        best_after = fit_.free_piece(b + 1);
      }
    }
    put(best, best_before, best_after);
    return best != start;
  }

  PlainFit fit_;
  Buffer<Piece> right_pieces_;
};

}  // namespace segfit::SEGFIT_ISA
