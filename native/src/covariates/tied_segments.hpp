// What it costs eight candidates to share the covariates' coefficients between their segments, and to be joined.
#pragma once

#include "covariates/factor_tree.hpp"
#include "pairs/three_segments.hpp"

namespace segfit::SEGFIT_ISA {

// Each segment's polynomial is eliminated. That leaves rows in the covariates and y alone: the rest of each
// segment's factor, and one for each join. Their least sum of squares is the cost.
class TiedSegments {
 public:
  struct Segment {
    Factor<Lanes> factor;
    int degree;
    Lanes variance;
  };

  // `memory` has room for a factor.
  TiedSegments(const FactorTree& tree, Lanes* memory) : terms_(tree.terms), width_(tree.covariates + 1), rest_(memory) {
    for (int i = 0; i < width_ * width_; ++i) rest_[i] = 0.0;
  }

  void add(const Segment& segment) {
    const Lanes precision = 1.0 / segment.variance;
    for (int r = segment.degree + 1; r + 1 < terms_ + width_; ++r) {
      Lanes row[kMaxColumns];
      for (int c = 0; c < width_; ++c) row[c] = segment.factor.at(r, terms_ + c);
      rotate_in(rest_, width_, width_, row, segment.factor.weight(r) * precision, max(r - terms_, 0));
    }
  }

  // Both joins share the middle's errors, so the second counts for what the first does not foretell of it.
  // Without a left segment there is only the second.
  void join(const Segment* left, const Lanes& first, const Segment& middle, const Lanes& second, const Segment& right) {
    const Reading far(middle, second);
    Gap late(*this, far, Reading(right, second));
    if (left != nullptr) {
      const Reading near(middle, first);
      Gap early(*this, near, Reading(*left, first));
      has_all_joins_ = early.is_known;
      const Lanes shared = near.covariance(far);
      const Lanes foretold = shared * early.precision();
      for (int c = 0; c < width_; ++c) late.row[c] = late.row[c] - foretold * early.row[c];
      // The margin is for what the difference loses to rounding.
      late.variance = late.variance * (1 + 1e-14) - foretold * shared;
      rotate_in(rest_, width_, width_, early.row, early.precision());
    }
    has_all_joins_ = has_all_joins_ & late.is_known;
    rotate_in(rest_, width_, width_, late.row, late.precision());
  }

  // The sum of the strains over the variances.
  Lanes distance() const { return max(rest_[width_ * width_ - 1], 0.0); }

  // Where that is no mere lower bound: every join has counted, and rounding has settled no coefficient.
  Mask is_exact(const Lanes& least_variance) const {
    Mask exact = has_all_joins_;
    for (int c = 0; c + 1 < width_; ++c) exact = exact & (rest_[c * width_ + c] * least_variance > 1e-6);
    return exact;
  }

 private:
  // A segment's polynomial at a knot, as a mix of the first rows of its factor.
  struct Reading {
    const Segment& of;
    Lanes mix[3];

    Reading(const Segment& segment, const Lanes& x) : of(segment), mix{1.0, 0.0, 0.0} {
      const Lanes t = x - of.factor.anchor();
      if (of.degree >= 1) mix[1] = t - of.factor.at(0, 1);
      if (of.degree == 2) mix[2] = t * t - of.factor.at(0, 2) - of.factor.at(1, 2) * mix[1];
    }

    // The value there of its fit to a column.
    SEGFIT_INLINE Lanes value(int column) const {
      Lanes total = of.factor.at(0, column);
      for (int r = 1; r <= of.degree; ++r) total += mix[r] * of.factor.at(r, column);
      return total;
    }

    SEGFIT_INLINE Lanes covariance(const Reading& other) const {
      Lanes total = 0.0;
      for (int r = 0; r <= of.degree; ++r) total += mix[r] * other.mix[r] / max(of.factor.weight(r), 1e-100);
      return total * of.variance;
    }
  };

  // By how much two neighbours' fits to each column miss at their knot.
  struct Gap {
    Lanes row[kMaxColumns];
    Lanes variance;
    Mask is_known;

    Gap(const TiedSegments& tied, const Reading& a, const Reading& b) {
      for (int c = 0; c < tied.width_; ++c) row[c] = a.value(tied.terms_ + c) - b.value(tied.terms_ + c);
      const Lanes own = a.covariance(a);
      const Lanes other = b.covariance(b);
      variance = own + other;
      is_known = (own < kWildLeverage * a.of.variance) & (other < kWildLeverage * b.of.variance);
    }

    Lanes precision() const { return select(is_known, 1.0 / variance, 0.0); }
  };

  int terms_;
  int width_;
  Lanes* rest_;
  Mask has_all_joins_ = Lanes(0.0) < 1.0;
};

}  // namespace segfit::SEGFIT_ISA
