// A curve as dynamic programming walks it, from either end, and the segments that it is to be cut into.
#pragma once

#include "cost/deviance.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

// Costs add up over segments: the deviances for separate variances, else the residual sums of squares.
class Costs {
 public:
  Costs() = default;
  Costs(const Curve& curve, bool separate) : curve_(&curve), separate_(separate) {}

  bool separate() const { return separate_; }

  template <class T>
  SEGFIT_INLINE T of(const T& rss, const T& count) const {
    return separate_ ? deviance_of(rss, count) : rss;
  }

  // Of the whole curve. It is concave.
  double deviance(double cost) const { return separate_ ? cost : curve_->n * point_deviance(cost / curve_->n); }

  double with_deviance(double deviance) const {
    const double each_point = deviance / curve_->n;
    return separate_ || each_point <= 1 ? deviance : curve_->n * std::exp(each_point - 1);
  }

  // The largest cost that still ties with the given best.
  double tie_limit(double cost) const { return with_deviance(curve_->tie_limit(deviance(cost))); }

 private:
  template <class T>
  __attribute__((noinline)) static T deviance_of(const T& rss, const T& count) {
    return count * fine_point_deviance(rss / count);
  }

  const Curve* curve_ = nullptr;
  bool separate_ = false;
};

// The model's own segments, or else any number that are like the second, after one that is like the first.
struct Shapes {
  const Problem* problem;
  int count;
  bool alike;

  int rule(int s) const { return alike ? min(s, 1) : s; }
  int degree(int s) const { return problem->model->degree[rule(s)]; }
  bool enough(int s, int begin, int end) const { return problem->grid.enough(rule(s), begin, end); }

  // Whether segment s may begin there. The one after the last begins at the end of the curve.
  bool may_begin(int s, int at) const {
    const Grid& grid = problem->grid;
    if (s == 0 || s == count) return at == (s == 0 ? 0 : grid.n);
    return alike ? at > 0 && at < grid.n && grid.can_break(at) : grid.allows_break(s - 1, at);
  }
};

// Places and points are counted in the direction of the walk.
class Course {
 public:
  Course() = default;

  // For segments that obey the grid's rule for one of the model's.
  Course(const Problem& problem, bool backward, int rule)
      : problem_(&problem), backward_(backward), rule_(rule), fewest_(problem.grid.min_points[rule]) {}

  // For segments that need only have so many points.
  static Course loose(const Problem& problem, bool backward, int fewest) {
    Course course(problem, backward, 0);
    course.rule_ = kNoRule;
    course.fewest_ = fewest;
    return course;
  }

  const Curve& curve() const { return problem_->curve; }
  int size() const { return problem_->curve.n; }
  bool backward() const { return backward_; }

  // These turn the walk's count into the curve's, and back.
  int point(int i) const { return backward_ ? size() - 1 - i : i; }
  int place(int at) const { return backward_ ? size() - at : at; }

  bool can_break(int at) const { return problem_->grid.can_break(place(at)); }

  // The first end that leaves a segment enough points, or one beyond the curve.
  int earliest_end(int begin) const {
    int low = min(begin + fewest_, size() + 1);
    if (rule_ == kNoRule || problem_->grid.plain()) return low;
    int high = low;
    for (int stride = 1; high <= size() && !enough(begin, high); stride *= 2) {
      low = high + 1;
      high = min(high + stride, size() + 1);
    }
    while (low < high) {
      const int middle = low + (high - low) / 2;
      if (enough(begin, middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return high;
  }

 private:
  static constexpr int kNoRule = -1;

  bool enough(int begin, int end) const {
    return problem_->grid.enough(rule_, place(backward_ ? end : begin), place(backward_ ? begin : end));
  }

  const Problem* problem_ = nullptr;
  bool backward_ = false;
  int rule_ = 0;
  int fewest_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
