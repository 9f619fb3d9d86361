// The least of cost + penalty * breaks over any number of free segments, for each beginning of a course.
#pragma once

#include "partition/sweeper.hpp"

namespace segfit::SEGFIT_ISA {

// Of a total of costs and penalties, as a share of it.
constexpr double kRounding = 1e-12;

// Its places are the curve's own, whichever way it ran.
class PenalisedPass {
 public:
  // False if it was stopped.
  bool run(Sweeper& sweeper, const Course& course, double penalty) {
    const int n = course.size();
    if (!sweep(sweeper, course, penalty, {0, n, 0})) return false;
    changes_ = 0;
    for (int at = starts_[n]; at > 0; at = starts_[at]) ++changes_;
    return sweeper.problem->watch.allocated(sweeper.landings.push({changes_, cost(), penalty}));
  }

  // For the points of a block alone, whose first segment may be the short rest of a longer one. It gives only bounds
  // on the points behind a place.
  bool run_block(Sweeper& sweeper, const Course& course, double penalty, int begin, int end) {
    const int from = course.place(course.backward() ? end : begin);
    return sweep(sweeper, course, penalty, {from, from + end - begin, course.earliest_end(from)});
  }

  double penalty() const { return penalty_; }
  int changes() const { return changes_; }
  double total() const { return values_[course_.size()]; }
  double cost() const { return max(total() - penalty_ * changes_, 0.0); }

  // No breaks of this number cost less.
  double bound(int changes) const { return total() * (1 - kRounding) - penalty_ * changes; }

  // The least for the points that the pass has behind it at a break, with that break's penalty.
  double behind(int at) const { return values_[course_.place(at)] + penalty_; }

  // Whether those points cost more than the budget even if the segment that comes to the break runs on into them.
  bool exceeds_without_break(int at, double budget) const {
    const int from = course_.place(at);
    if (!(values_[from] > budget)) return false;
    for (int start = from - 1; start >= from_ && course_.earliest_end(start) > from; --start) {
      if (values_[start] + penalty_ <= budget) return false;
    }
    return true;
  }

  // One best vector.
  [[nodiscard]] bool copy_breaks(Buffer<int>& breaks) const {
    if (!breaks.resize(changes_)) return false;
    for (int b = 0, at = starts_[course_.size()]; b < changes_; ++b, at = starts_[at]) {
      breaks[course_.backward() ? b : changes_ - 1 - b] = course_.place(at);
    }
    return true;
  }

  // After a backward pass, the first vector of as many breaks that ties with the best.
  [[nodiscard]] bool trace(const Sweeper& sweeper, Buffer<int>& breaks) const {
    if (!breaks.resize(changes_)) return false;
    const int n = course_.size();
    double spare = sweeper.objective.tie_limit(cost()) - cost();
    for (int b = 0, begin = 0; b < changes_; begin = breaks[b++]) {
      const int best = n - starts_[n - begin];
      const int earliest = sweeper.problem->grid.earliest_end(0, begin);
      const int first = sweeper.first_end(course_.rule(), begin, best - 1, [&](int end, double cost) {
        const double excess = cost + behind(end) - values_[n - begin];
        if (excess > spare || end < earliest || segments_behind(n - end) != changes_ - b) return false;
        spare -= max(excess, 0.0);
        return true;
      });
      breaks[b] = first > 0 ? first : best;
    }
    return true;
  }

 private:
  // Places of the walk.
  struct Part {
    int from, to;
    int free_until;  // the points before an earlier place cost nothing
  };

  struct Plan {
    double* values;
    int* starts;
    double penalty;
    Part part;

    double offset(int at) const { return at < part.to ? values[at] + penalty : kInfinity; }
    static double ceiling(int /*at*/) { return kInfinity; }
    bool is_over(int at, double /*least*/) const { return at >= part.to; }

    void reach(int at, double value, int start) {
      values[at] = at < part.free_until ? 0 : value;
      starts[at] = start;
    }
  };

  bool sweep(Sweeper& sweeper, const Course& course, double penalty, const Part& part) {
    course_ = course;
    penalty_ = penalty;
    from_ = part.from;
    const int n = course.size();
    if (!sweeper.problem->watch.allocated(values_.resize(n + 1) && starts_.resize(n + 1))) return false;
    values_[from_] = -penalty;
    Plan plan{values_.begin(), starts_.begin(), penalty, part};
    return sweeper.run(course, from_, plan);
  }

  int segments_behind(int at) const {
    int count = 0;
    for (; at > 0; at = starts_[at]) ++count;
    return count;
  }

  Course course_;
  double penalty_ = 0;
  int from_ = 0;
  int changes_ = 0;
  Buffer<double> values_;
  Buffer<int> starts_;
};

}  // namespace segfit::SEGFIT_ISA
