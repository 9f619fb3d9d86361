// Eight doubles at a time on every instruction set, in as many registers as that takes. Sums thus
// run in one order everywhere, and every machine computes the same bits.
#pragma once

#include <cstdint>
#include <cstring>
#include <utility>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

// Forced inlining takes most of the time to compile, and under the sanitizers many minutes.
#if defined(SEGFIT_QUICK_BUILD)
#define SEGFIT_INLINE inline
#define SEGFIT_LAMBDA
#else
#define SEGFIT_INLINE inline __attribute__((always_inline))
#define SEGFIT_LAMBDA __attribute__((always_inline))
#endif

namespace segfit::SEGFIT_ISA {

constexpr int kLanes = 8;
constexpr unsigned kAllLanes = (1U << kLanes) - 1;
#if defined(__AVX512F__)
constexpr int kWidth = 8;
#elif defined(__AVX2__)
constexpr int kWidth = 4;
#else
constexpr int kWidth = 2;
#endif
constexpr int kParts = kLanes / kWidth;

using Register = double __attribute__((vector_size(kWidth * 8)));
using Words = std::uint64_t __attribute__((vector_size(kWidth * 8)));

// The few operations that the compiler's vector types do not spell, or spell slowly.
namespace machine {
#if defined(__AVX512F__)
using Flags = __mmask8;
SEGFIT_INLINE Flags less(Register a, Register b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
SEGFIT_INLINE Flags at_most(Register a, Register b) { return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ); }
SEGFIT_INLINE Register select(Flags m, Register a, Register b) { return _mm512_mask_blend_pd(m, b, a); }
SEGFIT_INLINE Register max(Register a, Register b) { return _mm512_maskz_max_pd(0xff, a, b); }
SEGFIT_INLINE Register min(Register a, Register b) { return _mm512_maskz_min_pd(0xff, a, b); }
SEGFIT_INLINE unsigned bits(Flags m) { return m; }
#else
using Flags = decltype(Register{} < Register{});
SEGFIT_INLINE Flags less(Register a, Register b) { return a < b; }
SEGFIT_INLINE Flags at_most(Register a, Register b) { return a <= b; }
SEGFIT_INLINE Register select(Flags m, Register a, Register b) { return m ? a : b; }
#if defined(__AVX2__)
SEGFIT_INLINE Register max(Register a, Register b) { return _mm256_max_pd(a, b); }
SEGFIT_INLINE Register min(Register a, Register b) { return _mm256_min_pd(a, b); }
SEGFIT_INLINE unsigned bits(Flags m) { return _mm256_movemask_pd(reinterpret_cast<Register>(m)); }
#elif defined(__x86_64__)
SEGFIT_INLINE Register max(Register a, Register b) { return _mm_max_pd(a, b); }
SEGFIT_INLINE Register min(Register a, Register b) { return _mm_min_pd(a, b); }
SEGFIT_INLINE unsigned bits(Flags m) { return _mm_movemask_pd(reinterpret_cast<Register>(m)); }
#else
SEGFIT_INLINE Register max(Register a, Register b) { return a > b ? a : b; }
SEGFIT_INLINE Register min(Register a, Register b) { return a < b ? a : b; }
SEGFIT_INLINE unsigned bits(Flags m) { return (m[0] & 1) | (m[1] & 2); }
#endif
#endif

SEGFIT_INLINE Register multiply_add(Register a, Register b, Register c) {
#if defined(__AVX512F__)
  return _mm512_fmadd_pd(a, b, c);
#elif defined(__AVX2__)
  return _mm256_fmadd_pd(a, b, c);
#else
  return a * b + c;
#endif
}

SEGFIT_INLINE Register multiply_subtract(Register a, Register b, Register c) {
#if defined(__AVX512F__)
  return _mm512_fnmadd_pd(a, b, c);
#elif defined(__AVX2__)
  return _mm256_fnmadd_pd(a, b, c);
#else
  return c - a * b;
#endif
}

SEGFIT_INLINE Register root(Register a) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_pd(0xff, a);
#elif defined(__AVX2__)
  return _mm256_sqrt_pd(a);
#else
  return Register{__builtin_sqrt(a[0]), __builtin_sqrt(a[1])};
#endif
}

// Element i of the result is element Pick::at(i) of a followed by b.
template <class Pick, int... I>
SEGFIT_INLINE Register shuffle(Register a, Register b, std::integer_sequence<int, I...> /*lanes*/) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, Pick::at(I)...);
#else
  return __builtin_shuffle(a, b, Words{Pick::at(I)...});
#endif
}

template <class Pick>
SEGFIT_INLINE Register shuffle(Register a, Register b) {
  return shuffle<Pick>(a, b, std::make_integer_sequence<int, kWidth>{});
}
}  // namespace machine

#define SEGFIT_EACH_PART _Pragma("GCC unroll 4") for (int p = 0; p < kParts; ++p)

struct Lanes {
  Register part[kParts];

  Lanes() = default;
  SEGFIT_INLINE Lanes(double value) { SEGFIT_EACH_PART part[p] = value - Register{}; }
  SEGFIT_INLINE double operator[](int lane) const {
    double value;
    std::memcpy(&value, reinterpret_cast<const char*>(part) + sizeof(double) * lane, sizeof value);
    return value;
  }
};

struct Mask {
  machine::Flags part[kParts];
};

#define SEGFIT_LANEWISE(Result, signature, expression) \
  SEGFIT_INLINE Result signature {                     \
    Result result;                                     \
    SEGFIT_EACH_PART result.part[p] = (expression);    \
    return result;                                     \
  }

// clang-format off
SEGFIT_LANEWISE(Lanes, operator+(const Lanes& a, const Lanes& b), a.part[p] + b.part[p])
SEGFIT_LANEWISE(Lanes, operator-(const Lanes& a, const Lanes& b), a.part[p] - b.part[p])
SEGFIT_LANEWISE(Lanes, operator*(const Lanes& a, const Lanes& b), a.part[p] * b.part[p])
SEGFIT_LANEWISE(Lanes, operator/(const Lanes& a, const Lanes& b), a.part[p] / b.part[p])
SEGFIT_LANEWISE(Mask, operator<(const Lanes& a, const Lanes& b), machine::less(a.part[p], b.part[p]))
SEGFIT_LANEWISE(Mask, operator<=(const Lanes& a, const Lanes& b), machine::at_most(a.part[p], b.part[p]))
SEGFIT_LANEWISE(Mask, operator&(const Mask& a, const Mask& b), a.part[p] & b.part[p])
SEGFIT_LANEWISE(Mask, operator|(const Mask& a, const Mask& b), a.part[p] | b.part[p])
SEGFIT_LANEWISE(Mask, operator!(const Mask& a), ~a.part[p])
// Both give b where either is NaN.
SEGFIT_LANEWISE(Lanes, max(const Lanes& a, const Lanes& b), machine::max(a.part[p], b.part[p]))
SEGFIT_LANEWISE(Lanes, min(const Lanes& a, const Lanes& b), machine::min(a.part[p], b.part[p]))
SEGFIT_LANEWISE(Lanes, abs(const Lanes& a),
                reinterpret_cast<Register>(reinterpret_cast<Words>(a.part[p]) & (~0ULL >> 1)))
SEGFIT_LANEWISE(Lanes, root(const Lanes& a), machine::root(a.part[p]))
SEGFIT_LANEWISE(Lanes, select(const Mask& m, const Lanes& a, const Lanes& b),
                machine::select(m.part[p], a.part[p], b.part[p]))
// Fused on some instruction sets only: for bounds, never for a reported figure.
SEGFIT_LANEWISE(Lanes, multiply_add(const Lanes& a, const Lanes& b, const Lanes& c),
                machine::multiply_add(a.part[p], b.part[p], c.part[p]))
// c - a b
SEGFIT_LANEWISE(Lanes, multiply_subtract(const Lanes& a, const Lanes& b, const Lanes& c),
                machine::multiply_subtract(a.part[p], b.part[p], c.part[p]))
// clang-format on

SEGFIT_INLINE Mask operator>(const Lanes& a, const Lanes& b) { return b < a; }
SEGFIT_INLINE Mask operator>=(const Lanes& a, const Lanes& b) { return b <= a; }
SEGFIT_INLINE Lanes& operator+=(Lanes& a, const Lanes& b) { return a = a + b; }

// Scalar twins, so that a formula is written once for one candidate and for eight.
SEGFIT_INLINE double max(double a, double b) { return a > b ? a : b; }
SEGFIT_INLINE double min(double a, double b) { return a < b ? a : b; }
SEGFIT_INLINE double abs(double a) { return __builtin_fabs(a); }
SEGFIT_INLINE double select(bool m, double a, double b) { return m ? a : b; }
SEGFIT_INLINE bool both(bool a, bool b) { return a && b; }
SEGFIT_INLINE Mask both(const Mask& a, const Mask& b) { return a & b; }
SEGFIT_INLINE unsigned bits(bool m) { return m ? 1 : 0; }
SEGFIT_INLINE double largest(double a) { return a; }
SEGFIT_INLINE int max(int a, int b) { return a > b ? a : b; }
SEGFIT_INLINE int min(int a, int b) { return a < b ? a : b; }

constexpr double kInfinity = __builtin_inf();
constexpr double kNan = __builtin_nan("");

SEGFIT_INLINE unsigned bits(const Mask& m) {
  unsigned result = 0;
  SEGFIT_EACH_PART result |= machine::bits(m.part[p]) << (p * kWidth);
  return result;
}

// Lets `for (int lane : SetBits{bits})` visit the lanes that are set, lowest first.
struct SetBits {
  std::uint64_t rest;

  SetBits begin() const { return *this; }
  static SetBits end() { return {0}; }
  bool operator!=(SetBits other) const { return rest != other.rest; }
  void operator++() { rest &= rest - 1; }
  int operator*() const { return __builtin_ctzll(rest); }
};

SEGFIT_INLINE Lanes load(const double* from) {
  Lanes result;
  SEGFIT_EACH_PART std::memcpy(&result.part[p], from + p * std::ptrdiff_t{kWidth}, sizeof(Register));
  return result;
}

SEGFIT_INLINE Lanes lane_numbers() {
  static constexpr double kNumbers[kLanes] = {0, 1, 2, 3, 4, 5, 6, 7};
  return load(kNumbers);
}

// Eight values from array[at], where those at or past `end` are `fill` and are never read.
SEGFIT_INLINE Lanes load(const double* array, int at, int end, double fill) {
  if (__builtin_expect(at + kLanes <= end, 1)) return load(array + at);
  if (at >= end) return fill;
#if defined(__AVX512F__)
  Lanes result;
  result.part[0] = _mm512_mask_loadu_pd(Lanes(fill).part[0], (1U << (end - at)) - 1, array + at);
  return result;
#else
  double padded[kLanes];
  for (int lane = 0; lane < kLanes; ++lane) padded[lane] = at + lane < end ? array[at + lane] : fill;
  return load(padded);
#endif
}

}  // namespace segfit::SEGFIT_ISA
