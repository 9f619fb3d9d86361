// Moving values between lanes.
#pragma once

#include "simd/lanes.hpp"

namespace segfit::SEGFIT_ISA {

template <int Offset>
struct Sliding {
  static constexpr unsigned at(int i) { return i + Offset; }
};

// Lanes Offset to Offset + 7 of a followed by b.
template <int Offset>
SEGFIT_INLINE Lanes window(const Lanes& a, const Lanes& b) {
  const auto part = [&](int p) SEGFIT_LAMBDA { return p < kParts ? a.part[p] : b.part[(p - kParts) % kParts]; };
  constexpr int kSkipped = Offset / kWidth;
  Lanes result;
  SEGFIT_EACH_PART {
    result.part[p] = machine::shuffle<Sliding<Offset % kWidth>>(part(p + kSkipped), part(p + kSkipped + 1));
  }
  return result;
}

// Lane i takes the value of lane i - Distance, or zero.
template <int Distance>
SEGFIT_INLINE Lanes from_below(const Lanes& a) {
  return window<kLanes - Distance>(0.0, a);
}

// Lane i takes the value of lane i + Distance, or zero.
template <int Distance>
SEGFIT_INLINE Lanes from_above(const Lanes& a) {
  return window<Distance>(a, 0.0);
}

struct Last {
  static constexpr unsigned at(int /*i*/) { return kWidth - 1; }
};

// In all the lanes.
SEGFIT_INLINE Lanes last_lane(const Lanes& a) {
  Lanes result;
  SEGFIT_EACH_PART result.part[p] = machine::shuffle<Last>(a.part[kParts - 1], a.part[kParts - 1]);
  return result;
}

// Lane i becomes the sum of lanes 0 to i.
SEGFIT_INLINE Lanes prefix_sums(Lanes a) {
  a += from_below<1>(a);
  a += from_below<2>(a);
  return a + from_below<4>(a);
}

// Lane i becomes the sum of lanes i to 7.
SEGFIT_INLINE Lanes suffix_sums(Lanes a) {
  a += from_above<1>(a);
  a += from_above<2>(a);
  return a + from_above<4>(a);
}

template <int Parity>
struct Alternate {
  static constexpr unsigned at(int i) { return 2 * i + Parity; }
};

// The even (Parity 0) or odd lanes of a followed by b.
template <int Parity>
SEGFIT_INLINE Lanes alternate(const Lanes& a, const Lanes& b) {
  const auto part = [&](int p) SEGFIT_LAMBDA { return p < kParts ? a.part[p] : b.part[(p - kParts) % kParts]; };
  Lanes result;
  SEGFIT_EACH_PART result.part[p] = machine::shuffle<Alternate<Parity>>(part(2 * p), part(2 * p + 1));
  return result;
}

// Turns rows into columns: three perfect unshuffles.
SEGFIT_INLINE void transpose(Lanes (&rows)[kLanes]) {
  constexpr int kHalf = kLanes / 2;
#pragma GCC unroll 3
  for (int round = 0; round < 3; ++round) {
    Lanes next[kLanes];
#pragma GCC unroll 4
    for (int i = 0; i < kLanes; i += 2) {
      next[i / 2] = alternate<0>(rows[i], rows[i + 1]);
      next[i / 2 + kHalf] = alternate<1>(rows[i], rows[i + 1]);
    }
#pragma GCC unroll 8
    for (int i = 0; i < kLanes; ++i) rows[i] = next[i];
  }
}

template <class Combine>
SEGFIT_INLINE double reduce(Lanes a, Combine combine) {
  a = combine(a, window<4>(a, a));
  a = combine(a, window<2>(a, a));
  return combine(a, window<1>(a, a)).part[0][0];
}

SEGFIT_INLINE double sum(const Lanes& a) {
  return reduce(a, [](const Lanes& u, const Lanes& v) SEGFIT_LAMBDA { return u + v; });
}

SEGFIT_INLINE double smallest(const Lanes& a) {
  return reduce(a, [](const Lanes& u, const Lanes& v) SEGFIT_LAMBDA { return min(u, v); });
}

SEGFIT_INLINE double largest(const Lanes& a) {
  return reduce(a, [](const Lanes& u, const Lanes& v) SEGFIT_LAMBDA { return max(u, v); });
}

}  // namespace segfit::SEGFIT_ISA
