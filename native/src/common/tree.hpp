// The tree of a curve's blocks of 8, 64, 512, ... points, and the boxes of pairs of breaks that it makes.
#pragma once

#include "segfit.h"

namespace segfit::SEGFIT_ISA {

constexpr int kLevelBits = 3;
constexpr int kMaxLevel = 8;
static_assert(1 << (kLevelBits * kMaxLevel) >= SEGFIT_MAX_POINTS);

// Node i of a level covers `node_width(level)` points, and has eight children one level down. The
// children of a leaf, at level 1, are points.
constexpr int node_width(int level) { return 1 << (kLevelBits * level); }
constexpr int node_count(int points, int level) { return ((points - 1) >> (kLevelBits * level)) + 1; }

// The pairs whose knots lie in two nodes of one level.
struct TreeBox {
  int level, row, column;
  double bound;
  double promise = 0;
};

}  // namespace segfit::SEGFIT_ISA
