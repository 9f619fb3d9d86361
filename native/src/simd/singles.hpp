// Eight floats in one register, for the bounds that only sift. Where registers are narrower, doubles stand in.
#pragma once

#include "simd/logarithm.hpp"

namespace segfit::SEGFIT_ISA {

// What a deviance in single precision can be off by, for each point. A point's own share is at most 45.
constexpr double kSinglesError = 2e-5;

#if defined(__AVX2__)

struct SinglesMask {
  __m256 all;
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
SEGFIT_INLINE Singles multiply_add(Singles a, Singles b, Singles c) { return _mm256_fmadd_ps(a.all, b.all, c.all); }
SEGFIT_INLINE SinglesMask operator>(Singles a, Singles b) { return {_mm256_cmp_ps(a.all, b.all, _CMP_GT_OQ)}; }
SEGFIT_INLINE SinglesMask operator>=(Singles a, Singles b) { return {_mm256_cmp_ps(a.all, b.all, _CMP_GE_OQ)}; }
SEGFIT_INLINE Singles select(SinglesMask m, Singles a, Singles b) { return _mm256_blendv_ps(b.all, a.all, m.all); }
SEGFIT_INLINE unsigned bits(SinglesMask m) { return _mm256_movemask_ps(m.all); }

// Of finite v >= 1, as the one for doubles is made.
SEGFIT_INLINE Singles rough_log(Singles v) {
  constexpr int kRootHalf = 0x3f3504f3;
  const __m256i word = _mm256_castps_si256(v.all);
  const __m256i power = _mm256_srai_epi32(_mm256_sub_epi32(word, _mm256_set1_epi32(kRootHalf)), 23);
  const Singles f = Singles(_mm256_castsi256_ps(_mm256_sub_epi32(word, _mm256_slli_epi32(power, 23)))) - 1.0;
  return multiply_add(log_over(f), f, Singles(_mm256_cvtepi32_ps(power)) * kLogTwo);
}

#else

using SinglesMask = Mask;
using Singles = Lanes;

SEGFIT_INLINE Lanes widen(const Lanes& a) { return a; }

#endif

}  // namespace segfit::SEGFIT_ISA
