// Gentleman's rotation without square roots: least squares that square no condition number.
#pragma once

#include "cost/moments.hpp"

namespace segfit::SEGFIT_ISA {

// Adds a weighted row, which is used up, to X'WX = R' D R. `factor` holds the first `height` rows of R,
// with D in the place of its unit diagonal. The row's entries before `first` count as zero. Returns the weight of
// what is left of the row.
//
// An equality is a row of infinite weight. It takes the place of the first finite row that it meets, and that goes on
// in its stead.
SEGFIT_INLINE double rotate_in(double* factor, int height, int width, double* row, double weight, int first = 0) {
  // What earlier equalities leave of one that they imply, as a share of what they took away.
  constexpr double kImplied = 1e-13;
  for (int i = first; i < height && weight > 0; ++i) {
    double* upper = factor + i * width;
    const double term = row[i];
    if (term == 0) continue;
    if (upper[i] == kInfinity) {
      for (int c = i + 1; c < width; ++c) {
        const double taken = term * upper[c];
        row[c] = abs(row[c] - taken) > kImplied * abs(taken) || c >= height ? row[c] - taken : 0;
      }
      continue;
    }
    const bool is_equality = weight == kInfinity;
    const double grown = is_equality ? term * term : upper[i] + weight * term * term;
    if (grown < kTiny) continue;
    const double gain = (is_equality ? term : weight * term) / grown;
    const double share = upper[i] / grown;
    const double kept = is_equality ? 0 : share;
    weight = is_equality ? share : weight * share;
    upper[i] = is_equality ? kInfinity : grown;
    for (int c = i + 1; c < width; ++c) {
      const double entry = row[c];
      row[c] -= term * upper[c];
      upper[c] = kept * upper[c] + gain * entry;
    }
  }
  return weight;
}

// The same for eight factors and finite weights, and so with no branch on the data.
SEGFIT_INLINE void rotate_in(Lanes* factor, int height, int width, Lanes* row, Lanes weight, int first = 0) {
  for (int i = first; i < height; ++i) {
    Lanes* upper = factor + i * width;
    const Lanes term = row[i];
    const Lanes pull = weight * term;
    const Lanes before = upper[i];
    upper[i] += pull * term;
    if (i + 1 == width) return;
    const Lanes inverse = 1.0 / max(upper[i], kTiny);
    const Lanes gain = pull * inverse;
    const Lanes kept = select(upper[i] < kTiny, 1.0, before * inverse);
    weight = weight * kept;
    for (int c = i + 1; c < width; ++c) {
      const Lanes entry = row[c];
      row[c] = entry - term * upper[c];
      upper[c] = kept * upper[c] + gain * entry;
    }
  }
}

}  // namespace segfit::SEGFIT_ISA
