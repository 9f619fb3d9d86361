// The exact searches for a given number of segments, with the scratch memory that they share.
#pragma once

#include "partition/joined_partition.hpp"

namespace segfit::SEGFIT_ISA {

struct Partitioner {
  Sweeper sweeper;
  KnotPolish polish;
  JoinedPartition joined;
  Buffer<int> breaks;  // of the last search

  // These return the cost of the breaks that they leave, or infinity if they leave none. That is the least for the
  // shapes unless it is above the cutoff, or the search was stopped.
  double solve_free(const Shapes& shapes, double cutoff) {
    if (!find_free(shapes, true, cutoff)) return kInfinity;
    layers_.trace(breaks.begin());
    return layers_.cost();
  }

  double solve_joined(const Shapes& shapes, double cutoff) {
    if (!find_free(shapes, false, cutoff)) return kInfinity;
    layers_.copy_breaks(breaks.begin());
    double polished = polish.improve(sweeper, shapes, 0, breaks);
    for (bool is_draft = true;; is_draft = false) {
      const double limit = min(polished, cutoff);
      joined.set_draft(is_draft);
      const bool is_found = layers_.cover(limit) && joined.solve(sweeper, shapes, layers_, limit, breaks);
      if (!joined.has_thinned()) return is_found ? joined.cost() : polished;
      if (is_found) polished = polish.improve(sweeper, shapes, 0, breaks);
    }
  }

  // Tells `note(changes, cost)` the least cost of each number of free segments, up to one that there is room for.
  template <class Note>
  void solve_each_number(int most_changes, Note note) {
    if (!layers_.prepare(sweeper, {sweeper.problem, most_changes + 1, true, true}, false) || !layers_.cover(kInfinity))
      return;
    for (int changes = 1; changes <= most_changes; ++changes) note(changes, layers_.cost_of(changes + 1));
  }

 private:
  bool find_free(const Shapes& shapes, bool backward, double cutoff) {
    return sweeper.problem->watch.allocated(breaks.resize(shapes.count - 1)) &&
           layers_.prepare(sweeper, shapes, backward) && layers_.solve(cutoff);
  }

  FreeLayers layers_;
};

}  // namespace segfit::SEGFIT_ISA
