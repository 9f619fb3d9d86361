// Gentleman's rotation without square roots: least squares that square no condition number.
#pragma once

#include "numeric/moments.hpp"

namespace segfit::SEGFIT_ISA {

// Adds a weighted row, which is used up, to X'WX = R' D R. `factor` holds the first `height` rows of R,
// with D in the place of its unit diagonal.
SEGFIT_INLINE void rotate_in(double* factor, int height, int width, double* row, double weight) {
  for (int i = 0; i < height && weight > 0; ++i) {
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

}  // namespace segfit::SEGFIT_ISA
