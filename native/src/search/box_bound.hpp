// Bounds the free deviance, and with it the continuous one, over eight boxes of pairs.
#pragma once

#include "search/three_segments.hpp"

namespace segfit::SEGFIT_ISA {

// Each segment has a core of points that it holds throughout a box. Of the other points, `first` go to
// the left or middle and `second` to the middle or right; in a box on the diagonal they are the same.
//
// Those points can only add to a sum of squares, so they are counted with zero residual. A group's
// deviance is then concave in its size, and lies above its chord from the core to its largest size.
//
// The steps are apart so that a caller with many rows can run each in a short loop of its own.
template <int Variance>
class BoxBound {
  using G = Groups<Variance>;

 public:
  Triple size;          // of each group's core
  Triple inverse_most;  // of its largest size
  Triple mean_square;   // at its largest size

  SEGFIT_INLINE void set_sizes(const Triple& core, const Lanes& first, const Lanes& second, const Mask& diagonal) {
    first_ = first;
    second_ = second;
    diagonal_ = diagonal;
    undecided_ = select(diagonal, first, first + second);
    size = G::pool(core);
    inverse_most = G::reciprocal(size + gain());
  }

  SEGFIT_INLINE void set_core_rss(const Triple& rss) {
    mean_square = G::pool(rss) * inverse_most;
    each_point_ = G::each([](const Lanes& m) SEGFIT_LAMBDA { return point_deviance(m); }, mean_square);
  }

  struct Result {
    Lanes bound;
    Lanes promise;  // a guess at the least deviance for each point, to choose where to look first
  };

  SEGFIT_INLINE Result result(double n) const {
    const Lanes inverse_cores = 1.0 / max(n - undecided_, 1.0);
    if constexpr (Variance == SEGFIT_COMMON) {
      return {n * each_point_.left, each_point_.left + undecided_ * inverse_cores};
    }
    // Off the floor, the core alone costs more for each point: log(N / n) >= 1 - n / N.
    const Triple share = G::each([](const Lanes& m, const Lanes& s) SEGFIT_LAMBDA { return select(m > 1.0, s, 0.0); },
                                 mean_square, size * inverse_most);
    const Lanes cores = G::total(size * each_point_ + gain() * share);
    const Triple rate = G::each([](const Lanes& d, const Lanes& s) SEGFIT_LAMBDA { return d - s; }, each_point_, share);
    Lanes rest = undecided_ * G::least(rate);
    if constexpr (Variance == SEGFIT_SEPARATE) {
      rest = select(diagonal_, rest, first_ * min(rate.left, rate.middle) + second_ * min(rate.middle, rate.right));
    }
    return {cores + rest, cores * inverse_cores};
  }

 private:
  SEGFIT_INLINE Triple gain() const {
    return Variance == SEGFIT_SEPARATE ? Triple{first_, undecided_, second_}
                                       : Triple{undecided_, undecided_, undecided_};
  }

  Lanes first_, second_, undecided_;
  Triple each_point_;
  Mask diagonal_;
};

}  // namespace segfit::SEGFIT_ISA
