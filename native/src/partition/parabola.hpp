// Costs as parabolas in the height of the curve at a knot.
#pragma once

#include "cost/piece.hpp"

namespace segfit::SEGFIT_ISA {

// least + (height - centre)^2 / spread
struct Parabola {
  double least, centre, spread;

  // The least of the sum with another.
  double meet(const Parabola& other) const {
    return least + other.least + (centre - other.centre) * (centre - other.centre) / (spread + other.spread);
  }

  // Whether it is nowhere above the other.
  SEGFIT_INLINE bool is_below(const Parabola& other) const {
    const double apart = centre - other.centre;
    return spread > other.spread && (other.least - least) * (spread - other.spread) >= apart * apart;
  }
};

// Beyond an end of the curve. Its product with the widest spread of a link is still a number.
constexpr Parabola kNoCost{0, 0, 1e150};

// A free piece between two knots, which carries a cost from its far knot to its near one.
class Link {
 public:
  SEGFIT_INLINE Link(const Piece& piece, double near_knot, double far_knot) {
    // Points that share one x leave the slope open. This is open enough, and its square is still a number.
    constexpr double kLeastNorm = 1e-130;
    const double near = piece.linear(near_knot);
    const double far = piece.linear(far_knot);
    const double level = 1 / piece.norm[0];
    const double slope = piece.degree > 0 ? 1 / max(piece.norm[1], kLeastNorm) : 0;
    alone_ = {piece.rss, piece.coefficient[0] + piece.coefficient[1] * near, level + slope * near * near};
    far_ = {piece.rss, piece.coefficient[0] + piece.coefficient[1] * far, level + slope * far * far};
    cross_ = level + slope * near * far;
    determinant_ = level * (slope * (far - near) * (far - near));
  }

  SEGFIT_INLINE Parabola carry(const Parabola& beyond) const {
    const double surprise = beyond.centre - far_.centre;
    const double inverse = 1 / (beyond.spread + far_.spread);
    return {beyond.least + far_.least + surprise * surprise * inverse, alone_.centre + cross_ * surprise * inverse,
            (beyond.spread * alone_.spread + determinant_) * inverse};
  }

 private:
  Parabola alone_, far_;
  double cross_, determinant_;
};

}  // namespace segfit::SEGFIT_ISA
