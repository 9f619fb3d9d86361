// Asks the processor what it can run. The compilers' own builtins need a runtime library that zig lacks.
#pragma once

#include "segfit.h"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace segfit {

inline segfit_isa processor_isa() {
#if defined(__x86_64__)
  const auto has = [](unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; };
  unsigned a = 0, b = 0, c = 0, d = 0;
  if (__get_cpuid(1, &a, &b, &c, &d) == 0 || !has(c, bit_OSXSAVE | bit_AVX | bit_FMA)) return SEGFIT_BASELINE;
  // The operating system must also save the wide registers when it switches threads.
  constexpr unsigned kAvxState = 0x06, kAvx512State = 0xe6;
  unsigned saved = 0;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!has(saved, kAvxState) || __get_cpuid_count(7, 0, &a, &b, &c, &d) == 0 || !has(b, bit_AVX2))
    return SEGFIT_BASELINE;
  return has(saved, kAvx512State) && has(b, bit_AVX512F | bit_AVX512DQ | bit_AVX512VL) ? SEGFIT_AVX512 : SEGFIT_AVX2;
#else
  return SEGFIT_BASELINE;
#endif
}

}  // namespace segfit
