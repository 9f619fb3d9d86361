// The moments of a curve's blocks of 8, 64, 512, ... points.
#pragma once

#include "common/curve.hpp"
#include "common/tree.hpp"
#include "cost/moments.hpp"

namespace segfit::SEGFIT_ISA {

template <int Degree>
class MomentTree {
 public:
  using Runs = Moments<Lanes, Degree>;

  [[nodiscard]] bool build(const Curve& curve) {
    // The terms in x take as much memory as the curve, and are kept only where another curve will use them.
    const bool keeps_x = curve.grid->is_shared;
    const bool same_x = tabled_.holds(curve) && keeps_x;
    curve_ = &curve;
    int total = 0;
    for (root_level_ = 2;; ++root_level_) {
      first_[root_level_] = total;
      total += nodes(root_level_);
      if (nodes(root_level_) == 1) break;
    }
    if (!children_.resize(total) || !terms_.resize(keeps_x ? nodes(2) : 1)) return false;

    for (int node = 0; node < nodes(2); ++node) {
      TermsInX& terms = terms_[keeps_x ? node : 0];
      if (!same_x) measure_x(node, terms);
      children_[node] = leaves(node, terms);
    }
    for (int level = 3; level <= root_level_; ++level) {
      for (int node = 0; node < nodes(level); ++node) children_[first_[level] + node] = totals(level - 1, node);
    }
    return true;
  }

  int root_level() const { return root_level_; }
  int nodes(int level) const { return node_count(curve_->n, level); }

  SEGFIT_INLINE Runs children(int level, int node) const {
    if (level > 1) return children_[first_[level] + node];
    const int at = node * kLanes;
    Runs points{};
    points.weight = curve_->ws(at, curve_->n);
    points.anchor = curve_->xs(at, curve_->n);
    points.mean_y = curve_->ys(at, curve_->n);
    return points;
  }

 private:
  // For eight leaves, one in each lane. Index i is the leaves' point i.
  struct TermsInX {
    Runs moments;
    Lanes inverse_weight;
    Lanes weight[kLanes];
    Lanes centred[kLanes];
  };

  template <class Load>
  SEGFIT_INLINE void load_columns(int node, Lanes (&columns)[kLanes], Load load_row) const {
#pragma GCC unroll 8
    for (int i = 0; i < kLanes; ++i) columns[i] = load_row(node * node_width(2) + i * kLanes, curve_->n);
    transpose(columns);
  }

  SEGFIT_INLINE void measure_x(int node, TermsInX& terms) const {
    Lanes x[kLanes];
    load_columns(node, x, [this](int at, int end) SEGFIT_LAMBDA { return curve_->xs(at, end); });
    Runs m{};
    m.anchor = x[0];
    if (curve_->weights != nullptr) {
      load_columns(node, terms.weight, [this](int at, int end) SEGFIT_LAMBDA { return curve_->ws(at, end); });
      Lanes heaviest = terms.weight[0];
      for (int i = 1; i < kLanes; ++i) {
        m.anchor = select(terms.weight[i] > heaviest, x[i], m.anchor);
        heaviest = max(terms.weight[i], heaviest);
      }
    } else {
      const Lanes remaining = curve_->n - node * node_width(2) - lane_numbers() * kLanes;
#pragma GCC unroll 8
      for (int i = 0; i < kLanes; ++i) terms.weight[i] = select(remaining > i, 1.0, 0.0);
    }
#pragma GCC unroll 8
    for (int i = 0; i < kLanes; ++i) {
      x[i] = x[i] - m.anchor;
      m.weight += terms.weight[i];
      m.offset += terms.weight[i] * x[i];
    }
    terms.inverse_weight = 1.0 / max(m.weight, kTiny);
    m.offset = m.offset * terms.inverse_weight;
#pragma GCC unroll 8
    for (int i = 0; i < kLanes; ++i) {
      const Lanes t = terms.centred[i] = x[i] - m.offset;
      const Lanes wtt = terms.weight[i] * t * t;
      m.xx += wtt;
      if constexpr (Degree == 2) {
        m.xxx += wtt * t;
        m.xxxx += wtt * t * t;
      }
    }
    terms.moments = m;
  }

  SEGFIT_INLINE Runs leaves(int node, const TermsInX& terms) const {
    Lanes y[kLanes];
    load_columns(node, y, [this](int at, int end) SEGFIT_LAMBDA { return curve_->ys(at, end); });
    Runs m = terms.moments;
#pragma GCC unroll 8
    for (int i = 0; i < kLanes; ++i) m.mean_y += terms.weight[i] * y[i];
    m.mean_y = m.mean_y * terms.inverse_weight;
#pragma GCC unroll 8
    for (int i = 0; i < kLanes; ++i) {
      const Lanes deviation = y[i] - m.mean_y;
      const Lanes weighted = terms.weight[i] * deviation;
      m.yy += weighted * deviation;
      m.xy += weighted * terms.centred[i];
      if constexpr (Degree == 2) m.xxy += weighted * terms.centred[i] * terms.centred[i];
    }
    return m;
  }

  // The moments of the eight nodes of a level that have the given parent.
  Runs totals(int level, int parent) const {
    const int first = parent * kLanes;
    const int count = min(nodes(level) - first, kLanes);
    const Runs* nodes = &children_[first_[level] + first];
    const auto pair = [&](int i) SEGFIT_LAMBDA {
      return i < count ? merge_neighbours(nodes[i], i + 1 < count ? nodes[i + 1] : Runs{}) : Runs{};
    };
    const auto four = [&](int i) SEGFIT_LAMBDA { return i < count ? merge_neighbours(pair(i), pair(i + 2)) : Runs{}; };
    return merge_neighbours(four(0), four(4));
  }

  const Curve* curve_ = nullptr;
  int root_level_ = 0;
  int first_[kMaxLevel + 1] = {};
  Buffer<Runs> children_;
  Buffer<TermsInX> terms_;
  TabledX tabled_;
};

}  // namespace segfit::SEGFIT_ISA
