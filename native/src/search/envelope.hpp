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

// The height up to which `cover` stays at or below `p`, starting from one where it is.
inline double covered_until(const Parabola& p, const Parabola& cover, double from, double lead) {
  const double a = 1 / p.spread - 1 / cover.spread;
  const double b = 2 * ((from - p.centre) / p.spread - (from - cover.centre) / cover.spread);
  const double discriminant = b * b - 4 * a * lead;
  if (a >= 0 && (b >= 0 || discriminant <= 0)) return kInfinity;
  const double root = std::sqrt(discriminant);
  return from + (b < 0 ? 2 * lead / (root - b) : (b + root) / (-2 * a));
}

// A superset of the lower envelope of some parabolas, as far as that is below a limit. A `Member` is a Parabola.
template <class Member>
class Envelope {
 public:
  // Parabolas that differ by less than the slack count as one.
  void start(double limit, double slack) {
    limit_ = limit;
    slack_ = slack;
    members_.clear();
    room_ = kFirstRoom;
    last_cover_ = 0;
    stored_ = true;
  }

  SEGFIT_INLINE void offer(const Member& p) {
    if (!(p.least <= limit_) || (!members_.empty() && members_[last_cover_].is_below(p))) return;
    consider(p);
  }

  // Sorts the members, lowest first. False means that memory has run out.
  [[nodiscard]] bool finish() {
    tidy();
    return stored_;
  }

  const Buffer<Member>& members() const { return members_; }

 private:
  static constexpr int kFirstRoom = 12;

  void consider(const Member& p) {
    for (int i = 0; i < members_.size(); ++i) {
      if (members_[i].is_below(p)) {
        last_cover_ = i;
        return;
      }
    }
    if (is_covered(p, members_.size())) return;
    stored_ = members_.push(p) && stored_;
    if (members_.size() < room_) return;
    tidy();
    room_ = max(2 * members_.size(), kFirstRoom);
  }

  void tidy() {
    std::sort(members_.begin(), members_.end(), [](const Member& a, const Member& b) { return a.least < b.least; });
    int kept = 0;
    for (const Member& p : members_) {
      if (!is_covered(p, kept)) members_[kept++] = p;
    }
    static_cast<void>(members_.resize(kept));  // it shrinks
    last_cover_ = 0;
  }

  // Whether, wherever p is below the limit, one of the first so many members is as low. Rounding can only make this
  // say no, which costs time and not the answer.
  bool is_covered(const Parabola& p, int count) const {
    const double reach = std::sqrt((limit_ - p.least) * p.spread);
    double height = p.centre - reach;
    for (int step = 0; step <= 2 * count; ++step) {
      double furthest = height;
      const double value = p.at(height) + slack_;
      for (int i = 0; i < count; ++i) {
        const Parabola& other = members_[i];
        const double apart = height - other.centre;
        if ((value - other.least) * other.spread < apart * apart) continue;
        furthest = max(covered_until(p, other, height, max(value - other.at(height), 0.0)), furthest);
        if (furthest >= p.centre + reach && furthest > height) return true;
      }
      if (!(furthest > height)) return false;
      height = furthest;
    }
    return false;
  }

  double limit_ = 0, slack_ = 0;
  Buffer<Member> members_;
  int room_ = 0;
  int last_cover_ = 0;  // neighbours in the order of the offers tend to have the same
  bool stored_ = true;
};

}  // namespace segfit::SEGFIT_ISA
