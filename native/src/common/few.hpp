// An array with an item for each segment. Up to four lie in the object itself, so the searches for one
// and two change points never allocate.
#pragma once

#include "common/buffer.hpp"

namespace segfit::SEGFIT_ISA {

template <class T>
class Few {
 public:
  Few() = default;
  Few(const Few&) = delete;
  Few& operator=(const Few&) = delete;

  // The contents are lost. False means that memory has run out.
  [[nodiscard]] bool reserve(int count) {
    if (count > kInside && !outside_.resize(count)) return false;
    items_ = count > kInside ? outside_.begin() : inside_;
    return true;
  }

  T& operator[](int i) { return items_[i]; }
  const T& operator[](int i) const { return items_[i]; }
  T* data() { return items_; }
  const T* data() const { return items_; }

 private:
  static constexpr int kInside = 4;

  T inside_[kInside];
  T* items_ = inside_;
  Buffer<T> outside_;
};

}  // namespace segfit::SEGFIT_ISA
