// Lanes to and from arrays that have room for whole lanes.
#pragma once

#include "simd/singles.hpp"

namespace segfit::SEGFIT_ISA {

SEGFIT_INLINE void store(double* to, const Lanes& values) {
  SEGFIT_EACH_PART std::memcpy(to + p * std::ptrdiff_t{kWidth}, &values.part[p], sizeof(Register));
}

// Eight values that are a step apart. The last one stands for any beyond it.
template <class T>
SEGFIT_INLINE Lanes gather(const T* array, int first, int step, int last) {
  double values[kLanes];
#pragma GCC unroll 8
  for (int lane = 0; lane < kLanes; ++lane) values[lane] = array[min(first + lane * step, last)];
  return load(values);
}

#if defined(__AVX2__)

using Single = float;

SEGFIT_INLINE Singles load(const float* from) { return _mm256_loadu_ps(from); }
SEGFIT_INLINE void store(float* to, Singles values) { _mm256_storeu_ps(to, values.all); }
SEGFIT_INLINE Singles root(Singles squares) { return _mm256_sqrt_ps(squares.all); }

#else

using Single = double;

#endif

}  // namespace segfit::SEGFIT_ISA
