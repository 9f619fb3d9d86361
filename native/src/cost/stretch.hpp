// The constant, the line or the parabola through neighbouring points. Stretches grow and merge, and their sums of
// squares only ever gain positive terms, so they are accurate however well they fit.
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
    add(curve.x_at(point), curve.y_at(point), curve.weight_at(point));
  }

  // Of eight stretches, some may gain no weight and stay empty.
  SEGFIT_INLINE void add(const T& x, const T& y, const T& added) {
    const T dx = (x - anchor) - offset;
    const T dy = y - mean_y;
    const T share = added / (std::is_same_v<T, Lanes> ? max(weight + added, kTiny) : weight + added);
    const T pull = weight * share;
    const T grown = xx + pull * (dx * dx);
    const T inverse = 1.0 / max(grown, kTiny);
    const T miss = dy - slope * dx;
    rss += pull * (miss * miss) * select(grown > 0.0, xx * inverse, 1.0);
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

// The line, and the bend that q adds to it. With t for x less its mean, q is t^2 less its own line.
template <class T>
struct Stretch<T, 2> {
  T weight, mean_y, rss, anchor, offset, xx, slope;
  T skew;  // the slope of t^2
  T qq, bend;

  static Stretch from(const Curve& curve, int point) { return {0, 0, 0, curve.x_at(point), 0, 0, 0, 0, 0, 0}; }

  SEGFIT_INLINE void add(const Curve& curve, int point) {
    Stretch one = from(curve, point);
    one.weight = curve.weight_at(point);
    one.mean_y = curve.y_at(point);
    *this = merged(one);
  }

  // Merging the lines leaves three misfits in y, and the same three in t^2. The new bend is a mean of five: the ratios
  // of those, and each stretch's own bend.
  template <class U>
  SEGFIT_INLINE Stretch<U, 2> merged(const Stretch<U, 2>& other) const {
    // As a share of the norm of t^2. Two distinct x leave the bend open, and q is then nothing but rounding.
    constexpr double kLeastNorm = 1e-26;
    const Stretch<U, 1> ys = line().merged(other.line());
    const U share = other.weight / ys.weight;
    const U pull = weight * share;
    const U dx = (other.anchor - anchor) + (other.offset - offset);
    const U rise = dx * dx + (other.xx / other.weight - xx / max(weight, kTiny));
    const U others_skew = other.skew + 2.0 * dx;
    const U tilt = (xx * skew + other.xx * others_skew + pull * dx * rise) / max(ys.xx, kTiny);
    const U new_skew = tilt - 2.0 * share * dx;
    const struct {
      U weight, q, y;
    } rows[] = {{qq, 1.0, bend},
                {other.qq, 1.0, other.bend},
                {xx, skew - tilt, slope - ys.slope},
                {other.xx, others_skew - tilt, other.slope - ys.slope},
                {pull, rise - tilt * dx, (other.mean_y - mean_y) - ys.slope * dx}};
    U norm = 0.0;
    U product = 0.0;
    for (const auto& row : rows) {
      norm += row.weight * row.q * row.q;
      product += row.weight * row.q * row.y;
    }
    const auto is_settled = norm * ys.weight > kLeastNorm * ys.xx * (ys.xx + ys.weight * new_skew * new_skew);
    const U new_bend = select(is_settled, product / max(norm, kTiny), 0.0);
    U misfit = rss + other.rss;
    for (const auto& row : rows) misfit += row.weight * (row.y - new_bend * row.q) * (row.y - new_bend * row.q);
    return {ys.weight, ys.mean_y, misfit, anchor, ys.offset, ys.xx, ys.slope, new_skew, select(is_settled, norm, 0.0),
            new_bend};
  }

  SEGFIT_INLINE Stretch<T, 1> line() const {
    return {weight, mean_y, rss + qq * bend * bend, anchor, offset, xx, slope};
  }

  SEGFIT_INLINE Piece piece(int degree) const {
    if (degree < 2) return line().piece(degree);
    const double spread = xx / weight + offset * offset;
    return {anchor, offset, anchor, anchor, skew + 2 * offset, spread, {mean_y, slope, bend}, {weight, xx, qq}, rss, 2};
  }
};

}  // namespace segfit::SEGFIT_ISA
