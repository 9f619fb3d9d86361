// With covariates, a run of points is summed up by the triangular factor of its rows
// [1, t, t^2, covariates, y], where t is x less an anchor in the run.
#pragma once

#include <algorithm>

#include "curve.hpp"
#include "numeric/rotation.hpp"

namespace segfit::SEGFIT_ISA {

constexpr int kMaxColumns = 3 + SEGFIT_MAX_COVARIATES + 1;

// A view of (width^2 + 1) doubles: X'WX = R' D R, with R's unit diagonal replaced by D.
class Factor {
 public:
  Factor() = default;
  Factor(double* memory, int terms, int width) : values_(memory), terms_(terms), width_(width) {}

  static int size(int width) { return width * width + 1; }
  double anchor() const { return values_[size(width_) - 1]; }
  double weight(int row) const { return values_[row * width_ + row]; }
  double at(int row, int column) const { return column > row ? values_[row * width_ + column] : column == row ? 1 : 0; }
  // Of the run's own fit, with covariate coefficients of its own.
  double rss() const { return weight(width_ - 1); }

  void clear() { std::fill_n(values_, size(width_), 0.0); }
  void assign(const Factor& other) { std::copy_n(other.values_, size(width_), values_); }

  // Adds a row whose t is measured from `from`, and which is used up.
  void add(double* row, double from, double weight) {
    if (this->weight(0) == 0) values_[size(width_) - 1] = from;
    const double shift = from - anchor();
    if (terms_ == 3) row[2] += shift * (2 * row[1] + shift * row[0]);
    if (terms_ >= 2) row[1] += shift * row[0];
    rotate_in(values_, width_, width_, row, weight);
  }

  void add(const Factor& other) {
    for (int r = 0; r < width_; ++r) {
      if (other.weight(r) == 0) continue;
      double row[kMaxColumns];
      for (int c = 0; c < width_; ++c) row[c] = other.at(r, c);
      add(row, other.anchor(), other.weight(r));
    }
  }

 private:
  double* values_ = nullptr;
  int terms_ = 0;
  int width_ = 0;
};

// The factors of a curve's aligned blocks of 8, 16, 32, ... points.
class FactorTree {
 public:
  int terms = 0;  // powers of t
  int covariates = 0;
  double means[SEGFIT_MAX_COVARIATES] = {};
  double scales[SEGFIT_MAX_COVARIATES] = {};

  // Covariate c of point i is columns[c * stride + i].
  [[nodiscard]] bool build(const Curve& curve, int degree, int count, const double* columns, std::size_t stride) {
    curve_ = &curve;
    terms = degree + 1;
    covariates = count;
    columns_ = columns;
    stride_ = stride;
    for (int c = 0; c < count; ++c) standardise(c);
    leaves_ = curve.n / kLeaf;
    if (!nodes_.resize(std::size_t{2} * leaves_ * Factor::size(width()))) return false;
    for (int leaf = 0; leaf < leaves_; ++leaf) {
      Factor factor = node(leaves_ + leaf);
      factor.clear();
      add_points(factor, leaf * kLeaf, (leaf + 1) * kLeaf);
    }
    for (int i = leaves_ - 1; i > 0; --i) {
      node(i).assign(node(2 * i));
      node(i).add(node(2 * i + 1));
    }
    return true;
  }

  int width() const { return terms + covariates + 1; }
  Factor factor_at(double* memory) const { return {memory, terms, width()}; }
  double covariate(int c, int i) const { return (columns_[c * stride_ + i] - means[c]) * scales[c]; }

  // Adds the points from `begin` up to `end`, if there are any.
  void extend(Factor& factor, int begin, int end) {
    int low = (begin + kLeaf - 1) / kLeaf;
    int high = end / kLeaf;
    if (low >= high) return add_points(factor, begin, end);
    add_points(factor, begin, low * kLeaf);
    add_points(factor, high * kLeaf, end);
    for (low += leaves_, high += leaves_; low < high; low /= 2, high /= 2) {
      if (low % 2 == 1) factor.add(node(low++));
      if (high % 2 == 1) factor.add(node(--high));
    }
  }

 private:
  static constexpr int kLeaf = 8;

  Factor node(std::size_t i) { return factor_at(&nodes_[i * Factor::size(width())]); }

  void standardise(int c) {
    const double* values = columns_ + c * stride_;
    const auto [low, high] = std::minmax_element(values, values + curve_->n);
    double total = 0;
    for (int i = 0; i < curve_->n; ++i) total += values[i] - values[0];
    means[c] = values[0] + total / curve_->n;
    scales[c] = *high > *low ? 1 / (*high - *low) : 1;
  }

  void add_points(Factor& factor, int begin, int end) const {
    for (int i = begin; i < end; ++i) {
      double row[kMaxColumns];
      row[0] = 1;
      row[1] = row[2] = 0;
      for (int c = 0; c < covariates; ++c) row[terms + c] = covariate(c, i);
      row[terms + covariates] = curve_->y_at(i);
      factor.add(row, curve_->x_at(i), curve_->weight_at(i));
    }
  }

  const Curve* curve_ = nullptr;
  const double* columns_ = nullptr;
  std::size_t stride_ = 0;
  int leaves_ = 0;
  Buffer<double> nodes_;
};

}  // namespace segfit::SEGFIT_ISA
