// The best variances for given breaks, proved. CHIRLS stops at whichever fixed point is nearest, and
// on step-like curves there are several.
#pragma once

#include <type_traits>

#include "cost/deviance.hpp"

namespace segfit::SEGFIT_ISA {

// The points that share a variance: of one candidate, or of eight in lanes.
template <class T>
struct VarianceGroup {
  T size;
  T least;          // no fit leaves a smaller residual sum of squares
  T variance, rss;  // into and out of a solve
  T best_variance;
  T low, high, low_cost, high_cost;  // the range of rss that is being searched, and its deviances

  SEGFIT_INLINE T cost(const T& squares) const { return size * fine_point_deviance(squares / size); }
  SEGFIT_INLINE T variance_for(const T& squares) const { return max(squares / size, 1.0); }
  SEGFIT_INLINE T chord(const T& squares) const { return low_cost + (squares - low) / variance; }

  // The group's deviance is `room` above its least before its sum of squares gets here.
  SEGFIT_INLINE T ceiling(const T& room) const {
    T shrink = 1.0 - min(max(room / size, 1e-7), 60.0) * (1.0 / 64);
    for (int i = 0; i < 6; ++i) shrink = shrink * shrink;  // at most exp(-room / size)
    return max(least, size) / shrink;
  }
};

inline double deviance_of(const VarianceGroup<double>* groups, int count) {
  double total = 0;
  for (int g = 0; g < count; ++g) total += groups[g].cost(groups[g].rss);
  return total;
}

// CHIRLS: alternates beta = W^-1 r and the variances, from the present ones. `solve` sets each group's rss from its
// variance. Returns whether they settled.
template <class Solve>
bool chirls(VarianceGroup<double>* groups, int count, Solve solve) {
  constexpr double kTolerance = 1e-9;
  constexpr int kMostRounds = 2000;
  for (int round = 0; round < kMostRounds; ++round) {
    solve();
    bool moved = false;
    for (int g = 0; g < count; ++g) {
      const double before = std::exchange(groups[g].variance, groups[g].variance_for(groups[g].rss));
      moved = moved || abs(groups[g].variance - before) >= kTolerance * before;
    }
    if (!moved || count == 1) return true;
  }
  return false;
}

// A deviance is wanted to within the tolerance, and only if it is below the cutoff.
template <class T>
struct Goal {
  T cutoff;
  double tolerance;
};

// Falk and Soland's branch and bound. A group's deviance is concave in its sum of squares, so over a
// range it lies above its chord. The least sum of chords is one weighted least-squares solve, which
// both bounds the ranges and offers a fit. Where the two differ, the worst range is cut at that fit.
template <class T, class Solve>
class VarianceSearch {
  using Flags = decltype(T{} < T{});

 public:
  // `solve` sets each group's rss from its variance.
  VarianceSearch(VarianceGroup<T>* groups, int count, Solve solve) : groups_(groups), count_(count), solve_(solve) {}

  // Lowers `best` to the least deviance, as the goal asks. For one candidate it also sets best_variance when it
  // does. Returns false if it had to give up.
  bool run(T& best, const Goal<T>& goal, const Flags& live) {
    best_ = best;
    goal_ = goal;
    T room = min(best, goal.cutoff);
    for (VarianceGroup<T>& group : *this) {
      group.low = group.least;
      group.low_cost = group.cost(group.low);
      room = room - group.low_cost;
    }
    for (VarianceGroup<T>& group : *this) {
      group.high = group.ceiling(room);
      group.high_cost = group.cost(group.high);
    }
    const bool finished = search(live, 0);
    best = best_;
    return finished;
  }

  VarianceGroup<T>* begin() { return groups_; }
  VarianceGroup<T>* end() { return groups_ + count_; }

 private:
  // Three groups take some hundred solves at worst. Dozens of them can take too many.
  static constexpr int kMostSolves = 20000;
  static constexpr int kDeepest = 200;

  bool search(Flags live, int depth) {
    if (++solves_ > kMostSolves || depth > kDeepest) return false;
    for (VarianceGroup<T>& group : *this) {
      // Rounding can spoil the slope of a short chord, but not the slopes at its ends.
      const T variance = (group.high - group.low) / (group.high_cost - group.low_cost);
      group.variance = min(max(variance, group.variance_for(group.low)), group.variance_for(group.high));
    }
    solve_();
    T deviance = 0.0;
    T bound = 0.0;
    T lowest = 0.0;
    VarianceGroup<T>* worst = groups_;
    T cut_cost = 0.0;
    double widest = -kInfinity;
    for (VarianceGroup<T>& group : *this) {
      const T cost = group.cost(group.rss);
      const T chord = group.chord(group.rss);
      deviance = deviance + cost;
      bound = bound + chord;
      lowest = lowest + group.low_cost;
      if (const double gap = largest(select(live, cost - chord, -kInfinity)); gap > widest) {
        widest = gap;
        worst = &group;
        cut_cost = cost;
      }
    }
    if constexpr (std::is_same_v<T, double>) {
      for (VarianceGroup<T>& group : *this)
        group.best_variance = deviance < best_ ? group.variance : group.best_variance;
    }
    best_ = min(deviance, best_);
    live = both(live, max(bound, lowest) < min(best_ - goal_.tolerance, goal_.cutoff));
    return bits(live) == 0 || branch(*worst, cut_cost, live, depth);
  }

  bool branch(VarianceGroup<T>& group, T cut_cost, const Flags& live, int depth) {
    const T margin = (group.high - group.low) * (1.0 / 64);
    const T cut = min(max(group.rss, group.low + margin), group.high - margin);
    if (bits(both(live, abs(cut - group.rss) > 0.0)) != 0) cut_cost = group.cost(cut);
    const auto half = [&](T& end, T& end_cost) {
      const T old = end;
      const T old_cost = end_cost;
      end = cut;
      end_cost = cut_cost;
      const bool finished = search(live, depth + 1);
      end = old;
      end_cost = old_cost;
      return finished;
    };
    return half(group.high, group.high_cost) && half(group.low, group.low_cost);
  }

  VarianceGroup<T>* groups_;
  int count_;
  Solve solve_;
  T best_ = 0.0;
  Goal<T> goal_{};
  int solves_ = 0;
};

// Spares most searches, where the groups hold a fixed point of CHIRLS under fixed knots. A group's deviance
// is first convex in the distance from its own best fit, and then concave. If its tangent touches in the
// convex part, and is still below it where the group has used up all the room, then no fit is better:
// the tangents add up to a constant.
inline bool is_only_fixed_point(const VarianceGroup<double>* groups, int count, double deviance) {
  double room = deviance;
  for (int g = 0; g < count; ++g) room -= groups[g].cost(groups[g].least);
  for (int g = 0; g < count; ++g) {
    const VarianceGroup<double>& group = groups[g];
    if (group.rss > max(2 * group.least, group.size)) return false;
    const double far = group.ceiling(room);
    if (far <= 2 * group.least) continue;
    const double distance = std::sqrt(max(group.rss - group.least, 0.0));
    const double rise = 2 * distance * (std::sqrt(far - group.least) - distance) / group.variance;
    if (!(group.cost(far) >= group.cost(group.rss) + rise)) return false;
  }
  return true;
}

}  // namespace segfit::SEGFIT_ISA
