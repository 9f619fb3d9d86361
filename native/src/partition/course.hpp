// A curve as dynamic programming walks it, from either end, and the segments that it is to be cut into.
#pragma once

#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

// The model's own segments, or else any number that are like the second, after one that is like the first.
struct Shapes {
  const Problem* problem;
  int count;
  bool alike;
  bool or_fewer = false;  // for those that are alike

  int rule(int s) const { return alike ? min(s, 1) : s; }
  int degree(int s) const { return problem->model->degree[rule(s)]; }
  bool enough(int s, int begin, int end) const { return problem->grid.enough(rule(s), begin, end); }

  // Whether segment s may begin there. The one after the last begins at the end of the curve.
  bool may_begin(int s, int at) const {
    const Grid& grid = problem->grid;
    if (s == 0 || s == count) return at == (s == 0 ? 0 : grid.n);
    return alike ? at > 0 && (at < grid.n || or_fewer) && grid.can_break(at) : grid.allows_break(s - 1, at);
  }
};

// Places and points are counted in the direction of the walk.
class Course {
 public:
  Course() = default;

  // For segments that have the cost of one of the model's, and obey the grid's rule for it.
  Course(const Problem& problem, bool backward, int rule)
      : problem_(&problem), backward_(backward), rule_(rule), fewest_(problem.grid.min_points[rule]) {}

  // For segments with such a cost that need only have as many points as the model's shortest.
  static Course loose(const Problem& problem, bool backward, int rule) {
    Course course(problem, backward, rule);
    course.is_loose_ = true;
    for (int s = 0; s < problem.model->segments; ++s) course.fewest_ = min(problem.grid.min_points[s], course.fewest_);
    return course;
  }

  int rule() const { return rule_; }
  int size() const { return problem_->curve.n; }
  bool backward() const { return backward_; }

  // These turn the walk's count into the curve's, and back.
  int point(int i) const { return backward_ ? size() - 1 - i : i; }
  int place(int at) const { return backward_ ? size() - at : at; }

  bool can_break(int at) const { return problem_->grid.can_break(place(at)); }

  // The first end that leaves a segment enough points, or one beyond the curve.
  int earliest_end(int begin) const {
    int low = min(begin + fewest_, size() + 1);
    if (is_loose_ || problem_->grid.plain()) return low;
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
  bool enough(int begin, int end) const {
    return problem_->grid.enough(rule_, place(backward_ ? end : begin), place(backward_ ? begin : end));
  }

  const Problem* problem_ = nullptr;
  bool backward_ = false;
  bool is_loose_ = false;
  int rule_ = 0;
  int fewest_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
