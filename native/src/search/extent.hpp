// How far the candidates within some deviance reach: all that a profile interval needs of them.
#pragma once

#include "common/curve.hpp"

namespace segfit::SEGFIT_ISA {

struct Extent {
  double values[SEGFIT_EXTENT_FIELDS];

  void clear() {
    for (int i = 0; i < SEGFIT_EXTENT_FIELDS; ++i) values[i] = i % 2 == 0 ? kInfinity : -kInfinity;
  }

  // Returns whether the candidate reaches further than those before it.
  bool add(const Grid& grid, const int* breaks) {
    const double length = breaks[1] > 0 ? grid.key[breaks[1] - 1] - grid.key[breaks[0] - 1] : 0;
    const bool between = grid.has_gaps() && breaks[1] > 0;
    const double candidate[] = {1.0 * breaks[0],
                                1.0 * breaks[0],
                                1.0 * breaks[1],
                                1.0 * breaks[1],
                                between ? grid.key[breaks[1] - 1] - grid.key[breaks[0]] : length,
                                between ? grid.key[breaks[1]] - grid.key[breaks[0] - 1] : length};
    bool further = false;
    for (int i = 0; i < SEGFIT_EXTENT_FIELDS; ++i) {
      if (i % 2 == 0 ? candidate[i] < values[i] : candidate[i] > values[i]) {
        values[i] = candidate[i];
        further = true;
      }
    }
    return further;
  }
};

}  // namespace segfit::SEGFIT_ISA
