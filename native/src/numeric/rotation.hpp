// Gentleman's rotation without square roots: least squares that square no condition number.
#pragma once

#include "numeric/moments.hpp"

namespace segfit::SEGFIT_ISA {

// Adds a weighted row, which is used up, to X'WX = R' D R. `factor` holds the first `height` rows of R,
// with D in the place of its unit diagonal. The row's entries before `first` count as zero.
SEGFIT_INLINE void rotate_in(double* factor, int height, int width, double* row, double weight, int first = 0) {
  for (int i = first; i < height && weight > 0; ++i) {
    double* upper = factor + i * width;
    const double term = row[i];
    const double grown = upper[i] + weight * term * term;
    if (term == 0 || grown < kTiny) continue;
    const double gain = weight * term / grown;
    const double kept = upper[i] / grown;
    weight *= kept;
    upper[i] = grown;
    for (int c = i + 1; c < width; ++c) {
      const double entry = row[c];
      row[c] -= term * upper[c];
      upper[c] = kept * upper[c] + gain * entry;
    }
  }
}

// The same for eight factors, and so with no branch on the data.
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
