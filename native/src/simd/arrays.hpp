// Lanes to and from arrays that have room for whole lanes.
#pragma once

#include "simd/singles.hpp"

namespace segfit::SEGFIT_ISA {

SEGFIT_INLINE void store(double* to, const Lanes& values) {
  SEGFIT_EACH_PART std::memcpy(to + p * std::ptrdiff_t{kWidth}, &values.part[p], sizeof(Register));
}

#if defined(__AVX2__)

using Single = float;

SEGFIT_INLINE Singles load(const float* from) { return _mm256_loadu_ps(from); }
SEGFIT_INLINE void store(float* to, const Lanes& values) { _mm256_storeu_ps(to, Singles(values).all); }

#else

using Single = double;

#endif

}  // namespace segfit::SEGFIT_ISA
