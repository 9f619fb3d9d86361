// Tries eight first knots against eight second ones, in single precision.
//
// A pair is hopeful if (v . w)^2 + square >= floor, where v and the floor belong to its first knot, and w and the
// square to its second. Neighbouring knots have nearly the same hinge, so their eight v lie close to the chord from the
// first to the last. Along that chord |v . w| is largest at an end, which dismisses all eight for the price of two.
#pragma once

#include "segfit.h"
#include "simd/arrays.hpp"

namespace segfit::SEGFIT_ISA {

// Of single precision, with room for the few operations that each number goes through.
constexpr double kSingleRounding = 16 * 0x1p-24;

// For v and w of this size, or of any if it is zero.
template <int Size>
class FirstKnots {
 public:
  // `x` holds the first knots, and v(m) gives entry m of each one's v.
  template <class V>
  SEGFIT_INLINE FirstKnots(int size, const Lanes& x, V v, const Singles& floors) : size_(size) {
    const Singles along = min(max(Singles(x - x[0]) / (x[kLanes - 1] - x[0]), 0.0), 1.0);
    store(floors_, floors);
    least_floor_ = smallest_in_all(floors);
    for (int m = 0; m < this->size(); ++m) {
      const Singles own = v(m);
      store(rows_[m], own);
      const Singles first = first_[m] = rows_[m][0];
      const Singles last = last_[m] = rows_[m][kLanes - 1];
      const Singles off_chord = abs(own - multiply_add(along, last - first, first));
      astray_[m] = largest_in_all(multiply_add(abs(own), kSingleRounding * size, off_chord));
    }
  }

  // w(m) gives entry m of each second knot's w. The result has a byte for each first knot, and in it a bit for each
  // second one.
  template <class W>
  SEGFIT_INLINE std::uint64_t hopeful(W w, const Singles& squares) const {
    Singles at_first = first_[0] * w(0);
    Singles at_last = last_[0] * w(0);
    Singles doubt = astray_[0] * abs(w(0));
    for (int m = 1; m < size(); ++m) {
      at_first = multiply_add(first_[m], w(m), at_first);
      at_last = multiply_add(last_[m], w(m), at_last);
      doubt = multiply_add(astray_[m], abs(w(m)), doubt);
    }
    const Singles most = max(abs(at_first), abs(at_last)) + doubt;
    if (__builtin_expect(bits(least_floor_ > multiply_add(most, most, squares)) == kAllLanes, 1)) return 0;
    std::uint64_t pairs = 0;
#pragma GCC unroll 8
    for (int row = 0; row < kLanes; ++row) {
      Singles product = rows_[0][row] * w(0);
      for (int m = 1; m < size(); ++m) product = multiply_add(rows_[m][row], w(m), product);
      pairs |= std::uint64_t{bits(multiply_add(product, product, squares) >= floors_[row])} << row * kLanes;
    }
    return pairs;
  }

 private:
  static constexpr int kRoom = Size > 0 ? Size : 3 + SEGFIT_MAX_COVARIATES;

  int size() const { return Size > 0 ? Size : size_; }

  Singles first_[kRoom], last_[kRoom];
  Singles astray_[kRoom];  // how far any row is from the chord, and what rounding can add to that
  Singles least_floor_;
  Single rows_[kRoom][kLanes];
  Single floors_[kLanes];
  int size_;
};

}  // namespace segfit::SEGFIT_ISA
