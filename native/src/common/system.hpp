// What the C libraries of the platforms spell differently.
#pragma once

#include <cmath>
#include <cstdlib>

#if defined(_WIN32)
#include <malloc.h>
#endif

namespace segfit::SEGFIT_ISA {

constexpr std::size_t kCacheLine = 64;

// Starts on a cache line. Null means that memory has run out.
inline void* allocate(std::size_t bytes) {
#if defined(_WIN32)
  return _aligned_malloc(bytes, kCacheLine);
#else
  void* memory = nullptr;
  return posix_memalign(&memory, kCacheLine, bytes) == 0 ? memory : nullptr;
#endif
}

inline void release(void* memory) {
#if defined(_WIN32)
  _aligned_free(memory);
#else
  std::free(memory);
#endif
}

// POSIX's lgamma writes its sign to a global, which threads would race for.
inline double log_gamma(double x) {
#if defined(_WIN32)
  return std::lgamma(x);
#else
  int sign = 0;
  return lgamma_r(x, &sign);
#endif
}

}  // namespace segfit::SEGFIT_ISA
