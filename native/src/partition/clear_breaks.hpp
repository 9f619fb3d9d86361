// How far the penalty of a pass may rise before its breaks stop being the best. That saves a second pass wherever all
// the changes are clear.
//
// Each of the K breaks gets a window, from the middle of one segment to that of the next. A vector of K - j breaks has
// none inside j of the windows. Cut each of those at its break and near both ends: the cost falls by at least what the
// break gains between the outer cuts, and the pass bounds the result, which has K + 2 j breaks. So the vector costs
// at least j (least gain - 2 penalty) more than the pass's own.
#pragma once

#include "partition/penalised_pass.hpp"

namespace segfit::SEGFIT_ISA {

// For the free breaks that a pass with this penalty found, among segments that are all like the model's second. The
// result is never below that penalty.
template <class Cost>
double highest_penalty(const Problem& problem, const Cost& cost, const Buffer<int>& breaks, double penalty) {
  const Grid& grid = problem.grid;
  const Course backward(problem, true, 1);
  const auto run_of = [&](int begin, int end) {
    auto run = cost.empty_run(begin);
    for (int i = begin; i < end; ++i) cost.add(run, i);
    return run;
  };
  double highest = breaks.empty() ? penalty : kInfinity;
  for (int b = 0; b < breaks.size() && highest > penalty; ++b) {
    const int at = breaks[b];
    // The outer cuts leave enough points to a segment that ends where the window does.
    const int begin = grid.earliest_end(1, b > 0 ? (breaks[b - 1] + at) / 2 : 0);
    int end = grid.n - backward.earliest_end(b + 1 < breaks.size() ? grid.n - (at + breaks[b + 1]) / 2 : 0);
    while (end > at && !grid.can_break(end)) --end;
    if (!grid.enough(1, begin, at) || !grid.enough(1, at, end)) return penalty;
    const auto left = run_of(begin, at);
    const auto right = run_of(at, end);
    const double uncut = cost.loss(cost.merged(left, right), 1.0 * (end - begin)) * (1 - kRounding);
    const double gain = uncut - cost.loss(left, 1.0 * (at - begin)) - cost.loss(right, 1.0 * (end - at));
    highest = min(gain - 2 * penalty, highest);
  }
  return max(highest, penalty);
}

}  // namespace segfit::SEGFIT_ISA
