// One segment's polynomial, in the basis that is orthogonal on its own points.
#pragma once

#include "simd/lanes.hpp"

namespace segfit::SEGFIT_ISA {

// The basis is 1, t and q. Here t is x less its mean, and q is (x - first)(x - last) less its own line.
// With its roots on points of the segment, q keeps its digits however wide a gap lies between them.
struct Piece {
  double anchor, offset;
  double first, last, skew, spread;
  double coefficient[3];
  double norm[3];  // zero for a term that the shape lacks, or that the points leave open
  double rss;
  int degree;

  template <class T>
  SEGFIT_INLINE T linear(const T& x) const {
    return (x - anchor) - offset;
  }

  template <class T>
  SEGFIT_INLINE T quadratic(const T& x) const {
    return (x - first) * (x - last) - skew * linear(x) - spread;
  }

  double value(double x) const { return coefficient[0] + coefficient[1] * linear(x) + coefficient[2] * quadratic(x); }
  double slope(double x) const { return coefficient[1] + coefficient[2] * ((x - first) + (x - last) - skew); }
};

}  // namespace segfit::SEGFIT_ISA
