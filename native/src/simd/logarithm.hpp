// Logarithms of finite v >= 1, in lanes.
#pragma once

#include "simd/lanes.hpp"

namespace segfit::SEGFIT_ISA {

constexpr double kLogTwo = 0.6931471805599453;
constexpr double kRoughLogError = 3.5e-8;

// v = 2^exponent (1 + f), with 1 + f between sqrt(1/2) and sqrt(2).
struct Reduced {
  Lanes exponent, f;

  SEGFIT_INLINE explicit Reduced(const Lanes& v) {
    constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcd;
    constexpr std::uint64_t kTwoTo52 = 0x4330000000000000;
    SEGFIT_EACH_PART {
      const auto word = reinterpret_cast<Words>(v.part[p]);
      const Words power = (word - kRootHalf) >> 52;
      exponent.part[p] = reinterpret_cast<Register>(power | kTwoTo52) - 0x1p52;
      f.part[p] = reinterpret_cast<Register>(word - (power << 52)) - 1.0;
    }
  }
};

// log(1 + f) / f for a reduced f: a minimax polynomial, by Estrin's scheme.
template <class T>
SEGFIT_INLINE T log_over(const T& f) {
  const T f2 = f * f;
  const T low = multiply_add(multiply_add(f, -0.24959343823062846, 0.3333618201542503), f2,
                             multiply_add(f, -0.5000066739563248, 0.9999998139171713));
  const T high = multiply_add(multiply_add(f, -0.10102234909501444, 0.16419988983962688), f2,
                              multiply_add(f, -0.17333465480251775, 0.19873046554057017));
  return multiply_add(high, f2 * f2, low);
}

// Just good enough to bound with: within kRoughLogError.
SEGFIT_INLINE Lanes rough_log(const Lanes& v) {
  const auto [exponent, f] = Reduced(v);
  return multiply_add(log_over(f), f, exponent * kLogTwo);
}

// Within 2e-14, and the same on every instruction set: the series of 2 atanh(f / (2 + f)).
SEGFIT_INLINE Lanes fine_log(const Lanes& v) {
  const auto [exponent, f] = Reduced(v);
  const Lanes s = f / (2.0 + f);
  const Lanes z = s * s;
  const Lanes z2 = z * z;
  const Lanes low = (2.0 + 2.0 / 3 * z) + z2 * (2.0 / 5 + 2.0 / 7 * z);
  const Lanes high = (2.0 / 9 + 2.0 / 11 * z) + z2 * (2.0 / 13 + 2.0 / 15 * z);
  return s * (low + z2 * z2 * high) + exponent * kLogTwo;
}

}  // namespace segfit::SEGFIT_ISA
