// A local search for joined constants and lines with a common variance, in time linear in the points. It gives
// the exact search something to beat.
#pragma once

#include "partition/penalised_pass.hpp"
#include "search/envelope.hpp"

namespace segfit::SEGFIT_ISA {

// The knot at a break, or the first x.
inline double knot_at(const Curve& curve, int at) { return curve.x_at(max(at - 1, 0)); }

class KnotPolish {
 public:
  // Moves each break in turn to a better place between its neighbours, and drops those that gain less than the
  // penalty, if there is one. Returns the residual sum of squares.
  double improve(const Sweeper& sweeper, const Shapes& shapes, double penalty, Buffer<int>& breaks) {
    curve_ = &sweeper.problem->curve;
    watch_ = &sweeper.problem->watch;
    shapes_ = shapes;
    penalty_ = penalty;
    if (!watch_->allocated(beyond_.resize(breaks.size() + 2))) return kInfinity;
    double before = kInfinity;
    for (int round = 0;; ++round) {
      const double rss = look_back(breaks);
      const double total = rss + penalty * breaks.size();
      const bool has_settled = before - total < kSmallGain * sweeper.noise * breaks.size();
      if (breaks.empty() || has_settled || round == kMostRounds || watch_->should_stop(true)) return rss;
      before = total;
      move_each(breaks);
    }
  }

 private:
  static constexpr int kMostRounds = 12;
  static constexpr double kSmallGain = 0.05;
  // A long span is tried at about this many places, and at all that are near the present one.
  static constexpr int kPlaces = 24;

  Parabola carry(const LineStretch& run, int s, int near, int far, const Parabola& beyond) const {
    return Link(run.piece(shapes_.degree(s)), knot_at(*curve_, near), knot_at(*curve_, far)).carry(beyond);
  }

  // Leaves the cost of each segment and all after it against the height at its first knot, and returns the least.
  double look_back(const Buffer<int>& breaks) {
    beyond_[breaks.size() + 1] = kNoCost;
    for (int s = breaks.size(), end = curve_->n; s >= 0; --s) {
      const int begin = s > 0 ? breaks[s - 1] : 0;
      LineStretch run = LineStretch::from(*curve_, begin);
      for (int i = begin; i < end; ++i) run.add(*curve_, i);
      beyond_[s] = carry(run, s, begin, end, beyond_[s + 1]);
      end = begin;
    }
    return beyond_[0].least;
  }

  void move_each(Buffer<int>& breaks) {
    Parabola so_far = kNoCost;
    int kept = 0;
    for (int b = 0; b < breaks.size(); ++b) {
      const int begin = kept > 0 ? breaks[kept - 1] : 0;
      const int end = b + 1 < breaks.size() ? breaks[b + 1] : curve_->n;
      const int at = move(kept, begin, breaks[b], end, beyond_[b + 2], so_far);
      if (at > 0) breaks[kept++] = at;
    }
    static_cast<void>(breaks.resize(kept));  // it shrinks
  }

  // Returns the best end of segment s and takes `so_far` there, or returns 0 if it is better to have none.
  int move(int s, int begin, int present, int end, const Parabola& beyond, Parabola& so_far) {
    const int stride = (end - begin) / kPlaces + 1;
    rights_.clear();
    LineStretch right = LineStretch::from(*curve_, end - 1);
    for (int at = end - 1, next = at; at > begin; --at) {
      right.add(*curve_, at);
      if (at > next && std::abs(at - present) > stride) continue;
      if (!shapes_.may_begin(s + 1, at) || !shapes_.enough(s, begin, at) || !shapes_.enough(s + 1, at, end)) continue;
      if (!watch_->allocated(rights_.push({carry(right, s + 1, at, end, beyond), at}))) return present;
      next = at - stride;
    }
    right.add(*curve_, begin);
    double least = penalty_ > 0 ? carry(right, s, begin, end, beyond).meet(so_far) - penalty_ : kInfinity;
    int best = penalty_ > 0 ? 0 : present;
    const Parabola at_begin = so_far;
    LineStretch left = LineStretch::from(*curve_, begin);
    for (int r = rights_.size() - 1, i = begin; r >= 0; --r) {
      for (; i < rights_[r].at; ++i) left.add(*curve_, i);
      const Parabola cost = carry(left, s, i, begin, at_begin);
      if (const double total = cost.meet(rights_[r].cost); total < least) {
        least = total;
        best = i;
        so_far = cost;
      }
    }
    return best;
  }

  struct Right {
    Parabola cost;
    int at;
  };

  const Curve* curve_ = nullptr;
  Watch* watch_ = nullptr;
  Shapes shapes_{};
  double penalty_ = 0;
  Buffer<Parabola> beyond_;
  Buffer<Right> rights_;
};

}  // namespace segfit::SEGFIT_ISA
