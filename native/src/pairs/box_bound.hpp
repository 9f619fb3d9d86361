// Bounds the free deviance, and with it the continuous one, over eight boxes of pairs.
#pragma once

#include "pairs/three_segments.hpp"

namespace segfit::SEGFIT_ISA {

// Each segment has a core of points that it holds throughout a box. Of the other points, `first` go to
// the left or middle and `second` to the middle or right; in a box on the diagonal they are the same.
//
// Those points can only add to a sum of squares, so they are counted with zero residual. A group's
// deviance is then concave in its size, and lies above its chord from the core to its largest size.
//
// In single precision the bound is for Problem::coarse_cutoff. The steps are apart so that a caller with many
// rows can run each in a short loop of its own.
template <int Variance, class Real = Singles>
class BoxBound {
  using G = Groups<Variance>;
  using Flags = decltype(Real{} > Real{});

 public:
  Three<Real> size;          // of each group's core
  Three<Real> inverse_most;  // of its largest size
  Three<Real> mean_square;   // at its largest size

  SEGFIT_INLINE void set_sizes(const Three<Real>& core, const Real& first, const Real& second, const Flags& diagonal) {
    first_ = first;
    second_ = second;
    diagonal_ = diagonal;
    undecided_ = select(diagonal, first, first + second);
    size = G::pool(core);
    inverse_most = G::reciprocal(size + gain());
  }

  SEGFIT_INLINE void set_core_rss(const Three<Real>& rss) {
    set_core_rss(rss, [](const Real& m) SEGFIT_LAMBDA { return point_deviance(m); });
  }

  // With any stand-in for point_deviance that is never above it.
  template <class PointDeviance>
  SEGFIT_INLINE void set_core_rss(const Three<Real>& rss, PointDeviance deviance) {
    mean_square = G::pool(rss) * inverse_most;
    each_point_ = G::each(deviance, mean_square);
  }

  struct Result {
    Real bound;
    Real promise;  // a guess at the least deviance for each point, to choose where to look first
  };

  SEGFIT_INLINE Result result(double n) const {
    const Real inverse_cores = 1.0 / max(n - undecided_, 1.0);
    if constexpr (Variance == SEGFIT_COMMON) {
      return {n * each_point_.left, each_point_.left + undecided_ * inverse_cores};
    }
    // Off the floor, the core alone costs more for each point: log(N / n) >= 1 - n / N.
    const Three<Real> share =
        G::each([](const Real& m, const Real& s) SEGFIT_LAMBDA { return select(m > 1.0, s, 0.0); }, mean_square,
                size * inverse_most);
    const Real cores = G::total(size * each_point_ + gain() * share);
    const Three<Real> rate =
        G::each([](const Real& d, const Real& s) SEGFIT_LAMBDA { return d - s; }, each_point_, share);
    Real rest = undecided_ * G::least(rate);
    if constexpr (Variance == SEGFIT_SEPARATE) {
      rest = select(diagonal_, rest, first_ * min(rate.left, rate.middle) + second_ * min(rate.middle, rate.right));
    }
    return {cores + rest, cores * inverse_cores};
  }

  // The least sum over their variances of two sums of squares, which are those of the points around the two knots.
  SEGFIT_INLINE Lanes distance_of(const Lanes& first_rss, const Lanes& second_rss) const {
    const Triple v = widen(G::variances(mean_square));
    const Lanes first = max(v.left, v.middle);
    const Lanes second = max(v.middle, v.right);
    return select(widen(select(diagonal_, 1.0, 0.0)) > 0.0, 0.0,
                  (first_rss * second + second_rss * first) / (first * second));
  }

  // What such a sum adds to the bound. Where the variances differ, that is least if it all falls on one group.
  SEGFIT_INLINE Lanes cost_of(const Lanes& distance) const {
    const auto cost = [&](const Lanes& n, const Lanes& inverse)
                          SEGFIT_LAMBDA { return n * rough_log(1.0 + distance * inverse); };
    return G::least(G::each(cost, widen(sure_size()), widen(inverse_most)));
  }

  // The points that a group is sure to have.
  SEGFIT_INLINE Three<Real> sure_size() const { return Variance == SEGFIT_COMMON ? size + gain() : size; }

 private:
  SEGFIT_INLINE Three<Real> gain() const {
    return Variance == SEGFIT_SEPARATE ? Three<Real>{first_, undecided_, second_}
                                       : Three<Real>{undecided_, undecided_, undecided_};
  }

  Real first_, second_, undecided_;
  Three<Real> each_point_;
  Flags diagonal_;
};

}  // namespace segfit::SEGFIT_ISA
