// The factors of a curve's blocks of 8, 64, 512, ... points.
#pragma once

#include "common/curve.hpp"
#include "common/tree.hpp"
#include "cost/factor.hpp"

namespace segfit::SEGFIT_ISA {

class FactorTree {
 public:
  int terms = 0;  // powers of t
  int covariates = 0;
  CovariateUnits units{};

  // Covariate c of point i is columns[c * stride + i]. The blocks are left out where few fits are expected.
  [[nodiscard]] bool build(const Curve& curve, int degree, int count, const double* columns, std::size_t stride,
                           bool with_blocks) {
    curve_ = &curve;
    terms = degree + 1;
    covariates = count;
    columns_ = columns;
    stride_ = stride;
    for (int c = 0; c < count; ++c) standardise(c);
    int total = 0;
    for (root_level_ = 1; nodes(root_level_) > 1; ++root_level_) {
      first_[root_level_] = total;
      total += nodes(root_level_);
    }
    has_blocks_ = with_blocks;
    if (!nodes_.resize(total * factor_size()) ||
        !runs_.resize(max(width() * width() + 1, with_blocks ? 0 : (width() + 1) * nodes(1))))
      return false;
    if (!with_blocks) return true;
    for (int leaf = 0; root_level_ > 1 && leaf < nodes(1); leaf += kLanes) build_leaves(leaf);
    for (int level = 2; level < root_level_; ++level) {
      for (int index = 0; index < nodes(level); ++index) {
        Factor<double> parent = node(level, index);
        parent.clear();
        for (int c = 0; c < children(level, index); ++c) add(parent, level - 1, index * kLanes + c, 1.0);
      }
    }
    return true;
  }

  int width() const { return terms + covariates + 1; }
  std::size_t factor_size() const { return width() * width() + 1; }
  int root_level() const { return root_level_; }
  int children(int level, int index) const { return min(nodes(level - 1) - index * kLanes, kLanes); }
  double covariate(int c, int i) const { return (columns_[c * stride_ + i] - units.centre[c]) * units.scale[c]; }

  template <class T>
  Factor<T> factor_at(T* memory) const {
    return {memory, terms, width()};
  }

  // Adds a node below the root, which at level 0 is a point, where `share` is one.
  template <class T>
  void add(Factor<T>& factor, int level, int index, const T& share) {
    if (level > 0) return factor.add(node(level, index), share);
    T row[kMaxColumns];
    start(row);
    for (int c = 0; c < covariates; ++c) row[terms + c] = covariate(c, index);
    row[terms + covariates] = curve_->y_at(index);
    factor.add(row, curve_->x_at(index), share * curve_->weight_at(index));
  }

  // Of the points from `begin` up to `end`, from the largest blocks that fit.
  void sum_up(Factor<double>& factor, int begin, int end) {
    if (!has_blocks_) return add_points(factor, begin, end);
    factor.clear();
    while (begin < end) {
      int level = root_level_ - 1;
      while (begin % node_width(level) != 0 || min(begin + node_width(level), curve_->n) > end) --level;
      add(factor, level, begin / node_width(level), 1.0);
      begin += node_width(level);
    }
  }

  // The least sum of squares that the own fit of any `length` neighbours leaves.
  double least_rss(int length) {
    Lanes least = kInfinity;
    for (int first = 0; first + length <= curve_->n; first += kLanes) {
      least = min(select(first + length + lane_numbers() <= curve_->n, runs(first, 1, length).rss(), kInfinity), least);
    }
    return smallest(least);
  }

 private:
  int nodes(int level) const { return node_count(curve_->n, level); }
  Factor<double> node(int level, int index) { return factor_at(&nodes_[(first_[level] + index) * factor_size()]); }

  template <class T>
  static SEGFIT_INLINE void start(T* row) {
    row[0] = 1.0;
    row[1] = row[2] = 0.0;
  }

  void standardise(int c) {
    const double* values = columns_ + c * stride_;
    Lanes low = values[0];
    Lanes high = values[0];
    Lanes total = 0.0;
    for (int i = 0; i < curve_->n; i += kLanes) {
      const Lanes value = load(values, i, curve_->n, values[0]);
      low = min(value, low);
      high = max(value, high);
      total += value - values[0];
    }
    const double span = largest(high) - smallest(low);
    units.centre[c] = values[0] + sum(total) / curve_->n;
    units.scale[c] = span > 0 ? 1 / span : 1;
  }

  // Eight runs of a length, which begin at `first` and then every `stride` points. They end with the curve.
  Factor<Lanes> runs(int first, int stride, int length) {
    Factor<Lanes> runs = factor_at(runs_.begin());
    runs.clear();
    for (int at = first; at < first + length; ++at) {
      const auto gather = [&](auto value_at) SEGFIT_LAMBDA {
        double values[kLanes];
        for (int run = 0; run < kLanes; ++run) values[run] = value_at(min(at + run * stride, curve_->n - 1));
        return load(values);
      };
      if (stride == 1) {
        add_eight(runs, at, curve_->n);
        continue;
      }
      Lanes row[kMaxColumns];
      start(row);
      for (int c = 0; c < covariates; ++c) row[terms + c] = gather([&](int i) { return covariate(c, i); });
      row[terms + covariates] = gather([&](int i) { return curve_->y_at(i); });
      const Mask exists = at + lane_numbers() * stride < curve_->n;
      runs.add(row, gather([&](int i) { return curve_->x_at(i); }),
               select(exists, gather([&](int i) { return curve_->weight_at(i); }), 0.0));
    }
    return runs;
  }

  void add_points(Factor<double>& factor, int begin, int end) {
    const int length = node_count(end - begin, 1);
    const double anchor = curve_->x_at(begin + (end - begin) / 2);
    Lanes* column = runs_.begin();
    const auto fill = [&](auto eight_from) SEGFIT_LAMBDA {
      for (int at = begin; at < end; at += kLanes) {
        *column = eight_from(at);
        ++column;
      }
    };
    const Curve curve = *curve_;  // which no store can change
    fill([](int /*at*/) { return 1.0; });
    if (terms > 1) fill([&](int at) { return curve.xs(at, end) - anchor; });
    if (terms > 2) fill([&](int /*at*/) { return column[-length] * column[-length]; });
    for (int c = 0; c < covariates; ++c) fill([&](int at) { return covariates_from(c, at, end); });
    fill([&](int at) { return curve.ys(at, end); });
    fill([&](int at) { return curve.ws(at, end); });
    factor.factorise(runs_.begin(), column - length, length, anchor);
  }

  SEGFIT_INLINE Lanes covariates_from(int c, int at, int end) const {
    return (load(columns_ + c * stride_, at, end, 0.0) - units.centre[c]) * units.scale[c];
  }

  SEGFIT_INLINE void add_eight(Factor<Lanes>& factors, int at, int end) const {
    Lanes row[kMaxColumns];
    start(row);
    for (int c = 0; c < covariates; ++c) row[terms + c] = covariates_from(c, at, end);
    row[terms + covariates] = curve_->ys(at, end);
    factors.add(row, curve_->xs(at, end), curve_->ws(at, end));
  }

  void build_leaves(int first) {
    const Factor<Lanes> leaves = runs(first * kLanes, kLanes, kLanes);
    for (int leaf = first; leaf < min(first + kLanes, nodes(1)); ++leaf) node(1, leaf).assign(leaves, leaf - first);
  }

  const Curve* curve_ = nullptr;
  const double* columns_ = nullptr;
  std::size_t stride_ = 0;
  bool has_blocks_ = false;
  int root_level_ = 0;
  int first_[kMaxLevel + 1] = {};
  Buffer<double> nodes_;
  Buffer<Lanes> runs_;
};

}  // namespace segfit::SEGFIT_ISA
