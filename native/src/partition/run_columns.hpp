// Runs kept field by field, so that eight neighbours load at once.
#pragma once

#include "simd/lanes.hpp"

namespace segfit::SEGFIT_ISA {

template <class Cost, int Size>
class RunColumns {
 public:
  using One = typename Cost::template Run<double>;
  using Eight = typename Cost::template Run<Lanes>;

  SEGFIT_INLINE void put(int i, const One& run) {
    double fields[kFields];
    std::memcpy(fields, &run, sizeof run);
    for (int f = 0; f < kFields; ++f) columns_[f][i] = fields[f];
  }

  SEGFIT_INLINE Eight eight(int i) const { return eight(i, std::make_integer_sequence<int, kFields>{}); }

 private:
  static constexpr int kFields = sizeof(One) / sizeof(double);

  template <int... Field>
  SEGFIT_INLINE Eight eight(int i, std::integer_sequence<int, Field...> /*fields*/) const {
    return {load(columns_[Field] + i)...};
  }

  double columns_[kFields][Size];
};

}  // namespace segfit::SEGFIT_ISA
