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

// How the best height at one knot moves with the height at the knot before.
struct Lever {
  double near, far;  // a pair that go together
  double ratio;      // of their moves

  double near_for(double height) const { return near + (height - far) * ratio; }
};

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

  // Given what `carry` made of the cost beyond. Where the far height does not move, the ratio is huge but a number.
  SEGFIT_INLINE Lever lever(const Parabola& beyond, const Parabola& carried) const {
    const double inverse = 1 / (beyond.spread + far_.spread);
    const double covariance = cross_ * (beyond.spread * inverse);
    return {carried.centre, far_.centre + (beyond.centre - far_.centre) * (far_.spread * inverse),
            carried.spread / std::copysign(max(abs(covariance), 1e-150), covariance)};
  }

  // It is nowhere above what is carried from a cost with this least value.
  Parabola bound(double beyond) const { return {beyond + alone_.least, alone_.centre, alone_.spread}; }

 private:
  Parabola alone_, far_;
  double cross_, determinant_;
};

}  // namespace segfit::SEGFIT_ISA
