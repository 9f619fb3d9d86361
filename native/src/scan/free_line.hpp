// The free fits of eight segments from their running sums: what each leaves, and how high it is at a knot.
#pragma once

#include "scan/running_sums.hpp"

namespace segfit::SEGFIT_ISA {

// A segment's sums about its own means, each times its weight.
struct Centred {
  Lanes weight, xx, xy, yy;

  SEGFIT_INLINE explicit Centred(const RunningSums::Eight& s)
      : weight(s.weight),
        xx(multiply_subtract(s.x, s.x, s.weight * s.xx)),
        xy(multiply_subtract(s.x, s.y, s.weight * s.xy)),
        yy(multiply_subtract(s.y, s.y, s.weight * s.yy)) {}

  // The slack can take it below zero. It is meaningless for fewer points than the segment needs.
  SEGFIT_INLINE Singles rss() const { return Singles(multiply_subtract(xy, xy, yy * xx) / (weight * xx)); }
};

// The places that a knot may have after each of eight breaks.
template <bool IsOpen>
struct KnotGap {
  Lanes low, high;
};

// What a free line says of its height at a knot.
struct AtGap {
  Lanes low, high;      // at the ends of the gap
  Singles level, tilt;  // the two parts of the most leverage in it

  SEGFIT_INLINE Singles leverage() const { return multiply_add(tilt, tilt, level); }
};

class FreeLine {
 public:
  SEGFIT_INLINE explicit FreeLine(const RunningSums::Eight& s) {
    const Centred centred(s);
    const Lanes inverse = 1.0 / (s.weight * centred.xx);
    const Lanes level = centred.xx * inverse;
    const Lanes per_xx = s.weight * inverse;
    mean_x_ = s.x * level;
    mean_y_ = s.y * level;
    slope_ = centred.xy * per_xx;
    level_ = Singles(level);
    tilt_ = root(Singles(s.weight * per_xx));
  }

  template <bool IsOpen>
  SEGFIT_INLINE AtGap at(const KnotGap<IsOpen>& gap) const {
    const Lanes low = gap.low - mean_x_;
    const Lanes height = multiply_add(slope_, low, mean_y_);
    if (!IsOpen) return {height, height, level_, Singles(abs(low)) * tilt_};
    const Lanes high = gap.high - mean_x_;
    return {height, multiply_add(slope_, high, mean_y_), level_, Singles(max(abs(low), abs(high))) * tilt_};
  }

 private:
  Lanes mean_x_, mean_y_, slope_;
  Singles level_, tilt_;
};

// The least distance between two lines anywhere in a gap.
template <bool IsOpen>
SEGFIT_INLINE Singles clearance(const AtGap& one, const AtGap& other) {
  const Singles low(one.low - other.low);
  if (!IsOpen) return low;
  const Singles high(one.high - other.high);
  return max(max(min(low, high), 0.0 - max(low, high)), 0.0);
}

}  // namespace segfit::SEGFIT_ISA
