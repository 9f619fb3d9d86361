// One thread's scratch memory, and the steps that take a curve from arrays to a record.
#pragma once

#include "kernels.hpp"
#include "record.hpp"
#include "search/pair_search.hpp"

namespace segfit::SEGFIT_ISA {

class Workspace : public segfit_workspace {
 public:
  // Each returns a segfit_error.

  int fit(const segfit_model& model, const segfit_curves& curves, const int32_t* stop, double* records) {
    for (int c = 0; c < curves.count; ++c, records += record_size(model)) {
      const int tiles = open(model, curves, c, stop);
      with_search(model, [&](auto& search) {
        for (int tile = 0; tile < tiles; ++tile) search.search_tile(problem_, search.frontier, tile);
        if (status_ == SEGFIT_OK) search.flush(problem_);
      });
      if (const int error = finish(records); error != SEGFIT_DONE) return error;
    }
    return SEGFIT_DONE;
  }

  // Or the number of tiles.
  int open_shared(const segfit_model& model, const segfit_curves& curve, const int32_t* stop) {
    tiles_ = open(model, curve, 0, stop);
    if (status_ == SEGFIT_OK) with_search(model, [&](auto& search) { search.flush(problem_); });
    const int error = problem_.watch.error();
    is_open_ = error == SEGFIT_DONE;
    return is_open_ ? tiles_ : error;
  }

  int search_tile(Workspace& owner, int tile) {
    if (!owner.is_open_ || tile < 0 || tile >= owner.tiles_) return SEGFIT_BAD_ARGUMENT;
    Problem& problem = owner.problem_;
    if (has_quadratic(*problem.model)) {
      search_tile(problem, owner.parabolas_, parabolas_, tile);
    } else {
      search_tile(problem, owner.lines_, lines_, tile);
    }
    return problem.watch.error();
  }

  int finish(double* record) {
    if (!is_open_) return SEGFIT_BAD_ARGUMENT;
    is_open_ = false;
    const segfit_model& model = *problem_.model;
    const Finalist* winner = status_ == SEGFIT_OK ? problem_.finalists.winner() : nullptr;
    if (const int error = problem_.watch.error(); error != SEGFIT_DONE) return error;
    if (winner == nullptr) {
      write_failure(model, status_ == SEGFIT_OK ? SEGFIT_OUT_OF_RANGE : status_, record);
      return SEGFIT_DONE;
    }
    SegmentedFit result;
    problem_.fit(*winner, result);
    if (problem_.watch.timed_out()) result.flags |= SEGFIT_TIMED_OUT;
    write_record(model, problem_.curve, result, record);
    return SEGFIT_DONE;
  }

 private:
  static bool has_quadratic(const segfit_model& model) {
    return std::any_of(model.degree, model.degree + model.segments, [](int degree) { return degree == 2; });
  }

  template <class Action>
  void with_search(const segfit_model& model, Action action) {
    if (has_quadratic(model)) {
      action(parabolas_);
    } else {
      action(lines_);
    }
  }

  template <class Search>
  static void search_tile(Problem& problem, const Search& owner, Search& worker, int tile) {
    if (!worker.attach(problem, owner.tree)) return;
    worker.search_tile(problem, owner.frontier, tile);
    worker.flush(problem);
  }

  // Returns the number of tiles left to search.
  int open(const segfit_model& model, const segfit_curves& curves, int c, const int32_t* stop) {
    is_open_ = true;
    tiles_ = 0;
    problem_.model = &model;
    problem_.watch.start(stop, model.time_limit);
    status_ = prepare(model, curves, c);
    if (status_ != SEGFIT_OK) return 0;
    problem_.finalists.reset(problem_.curve, problem_.watch, problem_.referee());
    int tiles = 0;
    with_search(model, [&](auto& search) {
      const bool shared = curves.shared_x != 0 && curves.count > 1;
      const bool built = search.tree.build(problem_.curve, has_terms_in_x_, shared);
      has_terms_in_x_ = shared;
      if (!problem_.watch.allocated(built) || !search.attach(problem_, search.tree)) {
        status_ = SEGFIT_NO_MEMORY;
        return;
      }
      const auto whole = search.whole_curve();
      const Curve& curve = problem_.curve;
      if (curve.is_straight(estimate(whole, 1, curve.rounding).rss, whole.yy) &&
          curve.is_straight(least_squares(curve, 0, curve.n, 1).rss, whole.yy)) {
        status_ = SEGFIT_STRAIGHT;
        return;
      }
      search.open(problem_);
      tiles = search.frontier.tiles();
    });
    return tiles;
  }

  int prepare(const segfit_model& model, const segfit_curves& curves, int c) {
    const int first = curves.offsets[c];
    const auto column = [first](const double* values) { return values != nullptr ? values + first : nullptr; };
    if (c == 0 || curves.shared_x == 0) {
      const double* x = curves.shared_x != 0 ? curves.x : column(curves.x);
      grid_status_ = problem_.grid.prepare(model, x, column(curves.order), curves.offsets[c + 1] - first);
      has_terms_in_x_ = false;
    }
    problem_.watch.allocated(grid_status_ != SEGFIT_NO_MEMORY);
    if (grid_status_ != SEGFIT_OK) return grid_status_;
    return problem_.curve.prepare(problem_.grid, column(curves.y), column(curves.weights), model.resolution);
  }

  PairSearch<1> lines_;
  PairSearch<2> parabolas_;
  Problem problem_;
  int grid_status_ = SEGFIT_OK;
  int status_ = SEGFIT_OK;
  int tiles_ = 0;
  bool has_terms_in_x_ = false;
  bool is_open_ = false;
};

}  // namespace segfit::SEGFIT_ISA
