// The functions that the families' likelihoods need, with the same bits on every instruction set.
#pragma once

#include <cmath>

#include "simd/logarithm.hpp"

namespace segfit::SEGFIT_ISA {

constexpr double kLogTwoPi = 1.8378770664093453;

// To within a unit in the last place. Beyond 600 either way it stays put, so that sums of it stay finite.
SEGFIT_INLINE Lanes exponential(const Lanes& argument) {
  constexpr double kRounder = 0x1.8p52;
  const Lanes v = min(max(argument, -600.0), 600.0);
  const Lanes shifted = v * (1 / kLogTwo) + kRounder;
  const Lanes power = shifted - kRounder;
  const Lanes f = (v - power * 0x1.62e42feep-1) - power * 0x1.a39ef35793c76p-33;
  const Lanes f2 = f * f;
  const Lanes f4 = f2 * f2;
  const Lanes low = (1.0 / 2 + 1.0 / 6 * f) + f2 * (1.0 / 24 + 1.0 / 120 * f);
  const Lanes middle = (1.0 / 720 + 1.0 / 5040 * f) + f2 * (1.0 / 40320 + 1.0 / 362880 * f);
  const Lanes high = (1.0 / 3628800 + 1.0 / 39916800 * f) + f2 * (1.0 / 479001600 + 1.0 / 6227020800 * f);
  Lanes result = 1.0 + (f + f2 * (low + f4 * (middle + f4 * high)));
  SEGFIT_EACH_PART {
    const Words scaled = reinterpret_cast<Words>(result.part[p]) + (reinterpret_cast<Words>(shifted.part[p]) << 52);
    result.part[p] = reinterpret_cast<Register>(scaled);
  }
  return result;
}

// log(1 + v) for v >= 0, given 1 / (1 + v). The second term puts back what forming 1 + v rounded away.
SEGFIT_INLINE Lanes log_one_plus(const Lanes& v, const Lanes& reciprocal) {
  const Lanes rounded = 1.0 + v;
  return fine_log(rounded) + (v - (rounded - 1.0)) * reciprocal;
}

// log k! - k log k + k, for any real k >= 0: small, where each of its terms may be vast.
inline double factorial_excess(double k) {
  constexpr double kStirlingFrom = 16;
  if (k == 0 || k == 1) return k;
  double z = k;
  double product = 1;
  while (z < kStirlingFrom) product *= ++z;
  const double r = 1 / (z * z);
  const double log_z = std::log(z);
  const double excess = (kLogTwoPi + log_z) / 2 + (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / z;
  return z == k ? excess : excess + z * log_z - k * std::log(k) - (z - k) - std::log(product);
}

// log Gamma(k + 1/2) - log Gamma(k) - log(k) / 2, which falls to zero as k grows.
inline double half_step_of_log_gamma(double k) {
  return factorial_excess(k + 0.5) - factorial_excess(k) + (k - 0.5) * std::log1p(0.5 / k) - 0.5;
}

}  // namespace segfit::SEGFIT_ISA
