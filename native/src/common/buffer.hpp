// A growable array on malloc, since the library links no C++ runtime and throws nothing.
#pragma once

#include <cstring>
#include <type_traits>

#include "common/system.hpp"

namespace segfit::SEGFIT_ISA {

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { release(items_); }

  // New items are left uninitialised. False means that memory has run out.
  [[nodiscard]] bool resize(std::size_t size) {
    if (size > capacity_ && !grow(size)) return false;
    size_ = size;
    return true;
  }

  [[nodiscard]] bool push(const T& item) {
    if (size_ == capacity_ && !grow(2 * size_ + 16)) return false;
    items_[size_++] = item;
    return true;
  }

  // By so many uninitialised items.
  [[nodiscard]] bool extend(std::size_t more) {
    return (size_ + more <= capacity_ || grow(2 * size_ + more)) && resize(size_ + more);
  }

  [[nodiscard]] bool assign(const Buffer& other) {
    if (!resize(other.size_)) return false;
    if (size_ > 0) std::memcpy(items_, other.items_, size_ * sizeof(T));
    return true;
  }

  void clear() { size_ = 0; }
  void truncate(std::size_t size) { size_ = size; }

  template <class Keep>
  void keep_if(Keep keep) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      if (keep(items_[i])) items_[kept++] = items_[i];
    }
    size_ = kept;
  }

  int size() const { return static_cast<int>(size_); }
  bool empty() const { return size_ == 0; }
  T& operator[](std::size_t i) { return items_[i]; }
  const T& operator[](std::size_t i) const { return items_[i]; }
  T* begin() { return items_; }
  T* end() { return items_ + size_; }
  const T* begin() const { return items_; }
  const T* end() const { return items_ + size_; }

 private:
  bool grow(std::size_t capacity) {
    void* larger = allocate(capacity * sizeof(T));
    if (larger == nullptr) return false;
    if (size_ > 0) std::memcpy(larger, items_, size_ * sizeof(T));
    release(items_);
    items_ = static_cast<T*>(larger);
    capacity_ = capacity;
    return true;
  }

  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
