// A local search for joined constants and lines with a common variance, in time linear in the points. It gives
// the exact search something to beat.
#pragma once

#include "partition/parabola.hpp"
#include "partition/sweeper.hpp"
#include "search/local_search.hpp"

namespace segfit::SEGFIT_ISA {

// The knot at a break, or the first x.
inline double knot_at(const Curve& curve, int at) { return curve.x_at(max(at - 1, 0)); }

class KnotPolish {
 public:
  // Moves each break in turn to a better place between its neighbours. With a penalty, it also drops the breaks that
  // gain less and adds those that gain more. Returns the residual sum of squares.
  double improve(const Sweeper& sweeper, const Shapes& shapes, double penalty, Buffer<int>& breaks) {
    curve_ = &sweeper.problem->curve;
    watch_ = &sweeper.problem->watch;
    shapes_ = shapes;
    penalty_ = penalty;
    if (penalty > 0) bridge_jumps(breaks);
    double rss = look_back(breaks);
    bool has_settled = false;
    // A move takes all the breaks in turn, and every other one may add some. The first that gains little is the last.
    improve_locally(2, kMostRounds, *watch_, [&](int turn) {
      if (has_settled || breaks.empty()) return false;
      const double before = rss + penalty * breaks.size();
      move_each(breaks, penalty > 0 && turn == 1);
      rss = look_back(breaks);
      has_settled = before - (rss + penalty * breaks.size()) < kSmallGain * sweeper.objective.noise() * breaks.size();
      return !has_settled;
    });
    return rss;
  }

  // After `improve`, the least cost of the points from a place in segment s on, given the end of that segment.
  double cost_from(int s, int at, int end) const { return carry(stretch(at, end), s, at, end, beyond_[s + 1]).least; }

 private:
  static constexpr int kMostRounds = 6;
  static constexpr double kSmallGain = 0.05;
  // A long span is tried at about this many places, and at all that are near the present one.
  static constexpr int kPlaces = 24;

  Parabola carry(const LineStretch& run, int s, int near, int far, const Parabola& beyond) const {
    return Link(run.piece(shapes_.degree(s)), knot_at(*curve_, near), knot_at(*curve_, far)).carry(beyond);
  }

  LineStretch stretch(int begin, int end) const {
    LineStretch run = LineStretch::from(*curve_, begin);
    for (int i = begin; i < end; ++i) run.add(*curve_, i);
    return run;
  }

  void keep(int at) { watch_->allocated(moved_.push(at)); }
  int last_kept() const { return moved_.empty() ? 0 : moved_[moved_.size() - 1]; }

  // Where free lines jump, joined ones need a short steep segment, which moves of one break would hardly find.
  void bridge_jumps(Buffer<int>& breaks) {
    const Grid& grid = *curve_->grid;
    moved_.clear();
    LineStretch left = stretch(0, breaks.empty() ? 0 : breaks[0]);
    for (int b = 0; b < breaks.size(); ++b) {
      const int at = breaks[b];
      const int end = b + 1 < breaks.size() ? breaks[b + 1] : curve_->n;
      const LineStretch right = stretch(at, end);
      const int foot = max(at - grid.min_points[1] / 2, grid.earliest_end(min(b, 1), last_kept()));
      const int top = foot < end ? grid.earliest_end(1, foot) : end;
      if (top < end && grid.can_break(foot) && grid.enough(1, top, end) && is_jump(left, right, at, end)) {
        keep(foot);
        keep(top);
      } else {
        keep(at);
      }
      left = right;
    }
    watch_->allocated(breaks.assign(moved_));
  }

  // Whether it costs more than the penalty both to pull the lines together and to move the break to their crossing.
  bool is_jump(const LineStretch& left, const LineStretch& right, int at, int end) const {
    const Parabola before = carry(left, 1, at, at, kNoCost);
    const Parabola after = carry(right, 1, at, end, kNoCost);
    const double jump = abs(after.centre - before.centre);
    const double density = right.weight / (knot_at(*curve_, end) - knot_at(*curve_, at));
    return jump * jump > penalty_ * (before.spread + after.spread) &&
           jump * jump * jump * density > 3 * penalty_ * abs(right.slope - left.slope);
  }

  // Leaves the cost of each segment and all after it against the height at its first knot, and returns the least.
  double look_back(const Buffer<int>& breaks) {
    if (!watch_->allocated(beyond_.resize(breaks.size() + 2))) return kInfinity;
    beyond_[breaks.size() + 1] = kNoCost;
    for (int s = breaks.size(), end = curve_->n; s >= 0; --s) {
      const int begin = s > 0 ? breaks[s - 1] : 0;
      beyond_[s] = carry(stretch(begin, end), s, begin, end, beyond_[s + 1]);
      end = begin;
    }
    return beyond_[0].least;
  }

  void move_each(Buffer<int>& breaks, bool may_add) {
    Parabola so_far = kNoCost;
    moved_.clear();
    const auto end_of = [&](int s) { return s < breaks.size() ? breaks[s] : curve_->n; };
    const auto place = [&](int present, int last) {
      const int at = move(moved_.size(), last_kept(), present, end_of(last), beyond_[last + 1], so_far);
      if (at > 0) keep(at);
    };
    for (int s = 0; s <= breaks.size(); ++s) {
      if (may_add) place(0, s);
      if (s < breaks.size()) place(breaks[s], s + 1);
    }
    watch_->allocated(breaks.assign(moved_));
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
  Buffer<int> moved_;
};

}  // namespace segfit::SEGFIT_ISA
