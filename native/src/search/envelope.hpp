// Costs as parabolas in the height of the curve at a knot, and the few of them that are ever lowest.
#pragma once

#include <algorithm>
#include <cmath>

#include "buffer.hpp"
#include "numeric/piece.hpp"

namespace segfit::SEGFIT_ISA {

// least + (height - centre)^2 / spread
struct Parabola {
  double least, centre, spread;

  double at(double height) const { return least + (height - centre) * (height - centre) / spread; }

  // The least of the sum with another.
  double meet(const Parabola& other) const {
    return least + other.least + (centre - other.centre) * (centre - other.centre) / (spread + other.spread);
  }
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

  // With nothing beyond the far knot.
  const Parabola& alone() const { return alone_; }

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

// The height up to which `cover` stays at or below `p`, starting from one where it is.
inline double covered_until(const Parabola& p, const Parabola& cover, double from, double lead) {
  const double a = 1 / p.spread - 1 / cover.spread;
  const double b = 2 * ((from - p.centre) / p.spread - (from - cover.centre) / cover.spread);
  const double discriminant = b * b - 4 * a * lead;
  if (a >= 0 && (b >= 0 || discriminant <= 0)) return kInfinity;
  const double root = std::sqrt(discriminant);
  return from + (b < 0 ? 2 * lead / (root - b) : (b + root) / (-2 * a));
}

// Whether, wherever p is below the limit, one of the others is as low, give or take `slack`. Rounding
// can only make this say no, which costs time and not the answer.
inline bool is_covered(const Parabola& p, const Parabola* others, int count, double limit, double slack) {
  const double reach = std::sqrt((limit - p.least) * p.spread);
  double height = p.centre - reach;
  for (int step = 0; step <= 2 * count; ++step) {
    double furthest = height;
    const double value = p.at(height) + slack;
    for (int i = 0; i < count; ++i) {
      const double lead = value - others[i].at(height);
      if (lead >= 0) furthest = max(covered_until(p, others[i], height, lead), furthest);
      if (furthest >= p.centre + reach && furthest > height) return true;
    }
    if (!(furthest > height)) return false;
    height = furthest;
  }
  return false;
}

// Moves to the front a superset of the lower envelope below the limit, lowest first, and counts it.
inline int keep_envelope(Buffer<Parabola>& all, double limit, double slack) {
  std::sort(all.begin(), all.end(), [](const Parabola& a, const Parabola& b) { return a.least < b.least; });
  int kept = 0;
  for (const Parabola& p : all) {
    if (!is_covered(p, all.begin(), kept, limit, slack)) all[kept++] = p;
  }
  return kept;
}

}  // namespace segfit::SEGFIT_ISA
