// Eight floats in one register, for the bounds that only sift. Where registers are narrower, doubles stand in.
#pragma once

#include "simd/logarithm.hpp"
#include "simd/shuffles.hpp"

namespace segfit::SEGFIT_ISA {

// What a deviance in single precision can be off by, for each point. A point's own share is at most 45.
constexpr double kSinglesError = 2e-5;

#if defined(__AVX2__)

struct SinglesMask {
  decltype(__m256{} < __m256{}) all;
};

struct Singles {
  __m256 all;

  Singles() = default;
  SEGFIT_INLINE Singles(__m256 values) : all(values) {}
  SEGFIT_INLINE Singles(double value) : all(_mm256_set1_ps(static_cast<float>(value))) {}
  SEGFIT_INLINE explicit Singles(const Lanes& lanes) {
#if defined(__AVX512F__)
    all = _mm512_maskz_cvtpd_ps(0xff, lanes.part[0]);
#else
    all = _mm256_set_m128(_mm256_cvtpd_ps(lanes.part[1]), _mm256_cvtpd_ps(lanes.part[0]));
#endif
  }

  SEGFIT_INLINE double operator[](int lane) const { return all[lane]; }
};

SEGFIT_INLINE Lanes widen(Singles a) {
  Lanes result;
#if defined(__AVX512F__)
  result.part[0] = _mm512_maskz_cvtps_pd(0xff, a.all);
#else
  result.part[0] = _mm256_cvtps_pd(_mm256_castps256_ps128(a.all));
  result.part[1] = _mm256_cvtps_pd(_mm256_extractf128_ps(a.all, 1));
#endif
  return result;
}

SEGFIT_INLINE Singles operator+(Singles a, Singles b) { return a.all + b.all; }
SEGFIT_INLINE Singles operator-(Singles a, Singles b) { return a.all - b.all; }
SEGFIT_INLINE Singles operator*(Singles a, Singles b) { return a.all * b.all; }
SEGFIT_INLINE Singles operator/(Singles a, Singles b) { return a.all / b.all; }
SEGFIT_INLINE Singles max(Singles a, Singles b) { return _mm256_max_ps(a.all, b.all); }
SEGFIT_INLINE Singles min(Singles a, Singles b) { return _mm256_min_ps(a.all, b.all); }
SEGFIT_INLINE Singles abs(Singles a) { return _mm256_andnot_ps(_mm256_set1_ps(-0.0F), a.all); }
SEGFIT_INLINE Singles multiply_add(Singles a, Singles b, Singles c) { return _mm256_fmadd_ps(a.all, b.all, c.all); }
SEGFIT_INLINE SinglesMask operator>(Singles a, Singles b) { return {a.all > b.all}; }
SEGFIT_INLINE SinglesMask operator>=(Singles a, Singles b) { return {a.all >= b.all}; }
SEGFIT_INLINE Singles select(SinglesMask m, Singles a, Singles b) { return m.all ? a.all : b.all; }
SEGFIT_INLINE unsigned bits(SinglesMask m) { return _mm256_movemask_ps(reinterpret_cast<__m256>(m.all)); }

SEGFIT_INLINE Singles largest_in_all(Singles a) {
  a = max(a, _mm256_permute2f128_ps(a.all, a.all, 1));
  a = max(a, _mm256_permute_ps(a.all, 0x4e));
  return max(a, _mm256_permute_ps(a.all, 0xb1));
}

// Of finite v >= 1, as the one for doubles is made.
SEGFIT_INLINE Singles rough_log(Singles v) {
  constexpr int kRootHalf = 0x3f3504f3;
  const __m256i word = _mm256_castps_si256(v.all);
  const __m256i power = _mm256_srai_epi32(_mm256_sub_epi32(word, _mm256_set1_epi32(kRootHalf)), 23);
  const Singles f = Singles(_mm256_castsi256_ps(_mm256_sub_epi32(word, _mm256_slli_epi32(power, 23)))) - 1.0;
  return multiply_add(log_over(f), f, Singles(_mm256_cvtepi32_ps(power)) * kLogTwo);
}

// Never above the logarithm of finite v >= 1, and at most 0.001 below it. The bits of a float, read as an integer, are
// a chord of its binary logarithm, and a minimax cubic in its mantissa makes up the rest.
SEGFIT_INLINE Singles low_log(Singles v) {
  const __m256i word = _mm256_castps_si256(v.all);
  const Singles mantissa = _mm256_castsi256_ps(
      _mm256_or_si256(_mm256_and_si256(word, _mm256_set1_epi32(0x007fffff)), _mm256_set1_epi32(0x3f800000)));
  const Singles chord = multiply_add(_mm256_cvtepi32_ps(word), 0x1p-23 * kLogTwo, -0.80011 - 127 * kLogTwo);
  return multiply_add(multiply_add(multiply_add(mantissa, 0.10969, -0.729105), mantissa, 1.419486), mantissa, chord);
}

#else

using SinglesMask = Mask;
using Singles = Lanes;

SEGFIT_INLINE Lanes widen(const Lanes& a) { return a; }
SEGFIT_INLINE Lanes largest_in_all(const Lanes& a) { return largest(a); }
SEGFIT_INLINE Lanes low_log(const Lanes& v) { return rough_log(v); }

#endif

SEGFIT_INLINE Singles smallest_in_all(const Singles& a) { return 0.0 - largest_in_all(0.0 - a); }

}  // namespace segfit::SEGFIT_ISA
