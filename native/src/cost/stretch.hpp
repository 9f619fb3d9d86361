// The constant or the line through neighbouring points. Stretches grow and merge, and their sums of squares
// only ever gain positive terms, so they are accurate however well they fit.
#pragma once

#include "common/curve.hpp"
#include "cost/moments.hpp"
#include "cost/piece.hpp"

namespace segfit::SEGFIT_ISA {

// All zero is the empty stretch.
template <class T, int Degree>
struct Stretch;

template <class T>
struct Stretch<T, 0> {
  T weight, mean_y, rss;

  static Stretch from(const Curve& /*curve*/, int /*point*/) { return {}; }

  SEGFIT_INLINE void add(const Curve& curve, int point) {
    const T added = curve.weight_at(point);
    const T dy = curve.y_at(point) - mean_y;
    const T share = added / (weight + added);
    rss += weight * share * (dy * dy);
    mean_y += share * dy;
    weight += added;
  }

  // Of this and a stretch that is not empty, or eight of them.
  template <class U>
  SEGFIT_INLINE Stretch<U, 0> merged(const Stretch<U, 0>& other) const {
    const U total = weight + other.weight;
    const U share = other.weight / total;
    const U dy = other.mean_y - mean_y;
    return {total, mean_y + share * dy, (rss + other.rss) + weight * share * (dy * dy)};
  }
};

template <class T>
struct Stretch<T, 1> {
  T weight, mean_y, rss;
  T anchor, offset;  // the mean of x is their sum, and the anchor is one of the stretch's own x
  T xx, slope;

  // Empty, and about to gain this point.
  static Stretch from(const Curve& curve, int point) { return {0, 0, 0, curve.x_at(point), 0, 0, 0}; }

  SEGFIT_INLINE void add(const Curve& curve, int point) {
    const T added = curve.weight_at(point);
    const T dx = (curve.x_at(point) - anchor) - offset;
    const T dy = curve.y_at(point) - mean_y;
    const T share = added / (weight + added);
    const T pull = weight * share;
    const T grown = xx + pull * (dx * dx);
    const T inverse = 1.0 / max(grown, kTiny);
    const T miss = dy - slope * dx;
    rss += pull * (miss * miss) * select(grown > 0, xx * inverse, 1.0);
    slope = (xx * inverse) * slope + pull * dx * inverse * dy;
    xx = grown;
    offset += share * dx;
    mean_y += share * dy;
    weight += added;
  }

  // The new slope is a mean of three: each stretch's own, and that between their centres.
  template <class U>
  SEGFIT_INLINE Stretch<U, 1> merged(const Stretch<U, 1>& other) const {
    const U total = weight + other.weight;
    const U share = other.weight / total;
    const U pull = weight * share;
    const U dx = (other.anchor - anchor) + (other.offset - offset);
    const U dy = other.mean_y - mean_y;
    const U spread = (xx + other.xx) + pull * (dx * dx);
    const U tilt = (xx * slope + other.xx * other.slope + pull * dx * dy) / max(spread, kTiny);
    const U own = slope - tilt;
    const U others = other.slope - tilt;
    const U between = dy - tilt * dx;
    const U misfit = xx * own * own + other.xx * others * others + pull * between * between;
    return {total, mean_y + share * dy, (rss + other.rss) + misfit, anchor, offset + share * dx, spread, tilt};
  }

  double rss_of(int degree) const { return degree > 0 ? rss : rss + xx * slope * slope; }

  SEGFIT_INLINE Piece piece(int degree) const {
    const double kept = degree > 0 ? 1 : 0;
    return {anchor, offset, 0, 0, 0, 0, {mean_y, kept * slope, 0}, {weight, kept * xx, 0}, rss_of(degree), degree};
  }
};

using LineStretch = Stretch<double, 1>;

// Stretches kept field by field, so that eight neighbours load at once.
template <int Degree, int Size>
class StretchColumns {
 public:
  SEGFIT_INLINE void put(int i, const Stretch<double, Degree>& one) {
    weight_[i] = one.weight;
    mean_y_[i] = one.mean_y;
    rss_[i] = one.rss;
    if constexpr (Degree == 1) {
      anchor_ = one.anchor;
      offset_[i] = one.offset;
      xx_[i] = one.xx;
      slope_[i] = one.slope;
    }
  }

  // They must share their anchor.
  SEGFIT_INLINE Stretch<Lanes, Degree> eight(int i) const {
    if constexpr (Degree == 0) {
      return {load(weight_ + i), load(mean_y_ + i), load(rss_ + i)};
    } else {
      return {load(weight_ + i), load(mean_y_ + i), load(rss_ + i),  anchor_,
              load(offset_ + i), load(xx_ + i),     load(slope_ + i)};
    }
  }

 private:
  double weight_[Size], mean_y_[Size], rss_[Size], offset_[Size], xx_[Size], slope_[Size];
  double anchor_;
};

}  // namespace segfit::SEGFIT_ISA
