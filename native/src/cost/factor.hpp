// With covariates, a run of points is summed up by the triangular factor of its rows
// [1, t, t^2, covariates, y], where t is x less an anchor in the run.
#pragma once

#include <algorithm>

#include "cost/rotation.hpp"
#include "segfit.h"

namespace segfit::SEGFIT_ISA {

constexpr int kMaxColumns = 3 + SEGFIT_MAX_COVARIATES + 1;

// A view of (width^2 + 1) values: X'WX = R' D R, with R's unit diagonal replaced by D. Of one run, or of eight.
template <class T>
class Factor {
 public:
  Factor() = default;
  Factor(T* memory, int terms, int width) : values_(memory), terms_(terms), width_(width) {}

  const T& anchor() const { return values_[width_ * width_]; }
  const T& weight(int row) const { return values_[row * width_ + row]; }
  SEGFIT_INLINE T at(int row, int column) const {
    return column > row ? values_[row * width_ + column] : T(column == row ? 1.0 : 0.0);
  }
  // Of the run's own fit, with covariate coefficients of its own.
  const T& rss() const { return weight(width_ - 1); }

  void clear() {
    set_each([](int) { return 0.0; });
  }

  template <class U>
  void assign(const Factor<U>& other) {
    set_each([&other](int i) { return other.values_[i]; });
  }

  void assign(const Factor<Lanes>& others, int lane) {
    set_each([&others, lane](int i) { return others.values_[i][lane]; });
  }

  // Adds a row whose t is measured from `from`, whose entries before `first` are zero, and which is used up.
  SEGFIT_INLINE void add(T* row, const T& from, const T& weight, int first = 0) {
    if (first == 0) values_[width_ * width_] = select(this->weight(0) > 0.0, anchor(), from);
    if (first < terms_) {
      const T shift = from - anchor();
      if (terms_ == 3) row[2] += shift * (2.0 * row[1] + shift * row[0]);
      if (terms_ >= 2) row[1] += shift * row[0];
    }
    rotate_in(values_, width_, width_, row, weight, first);
  }

  // Adds a run where `share` is one, and nothing where it is zero.
  template <class U>
  void add(const Factor<U>& other, const T& share) {
    for (int r = 0; r < width_; ++r) {
      if (bits(other.weight(r) > 0.0) == 0) continue;
      T row[kMaxColumns];
      for (int c = 0; c < width_; ++c) row[c] = other.at(r, c);
      add(row, other.anchor(), share * other.weight(r), r);
    }
  }

  // Of rows that are given as one column after another, in whole lanes, and are used up. Modified Gram-Schmidt is as
  // stable as rotations are, and divides only once for each column.
  void factorise(Lanes* columns, const Lanes* weights, int length, double anchor) {
    values_[width_ * width_] = anchor;
    const Lanes* const end = columns + width_ * length;
    for (int row = 0; row < width_; ++row, columns += length) {
      double* upper = values_ + row * width_ + row;
      const auto product = [&](const Lanes* other) SEGFIT_LAMBDA {
        Lanes total = 0.0;
        for (int i = 0; i < length; ++i) total += weights[i] * columns[i] * other[i];
        return sum(total);
      };
      const double norm = *upper = product(columns);
      const double inverse = norm < kTiny ? 0 : 1 / norm;
      for (Lanes* other = columns + length; other != end; other += length) {
        const double share = *++upper = product(other) * inverse;
        for (int i = 0; i < length; ++i) other[i] = other[i] - share * columns[i];
      }
    }
  }

 private:
  template <class>
  friend class Factor;

  template <class Source>
  SEGFIT_INLINE void set_each(Source source) {
    for (int row = 0; row < width_; ++row) {
      for (int i = row * width_ + row; i < (row + 1) * width_; ++i) values_[i] = source(i);
    }
    values_[width_ * width_] = source(width_ * width_);
  }

  T* values_ = nullptr;
  int terms_ = 0;
  int width_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
