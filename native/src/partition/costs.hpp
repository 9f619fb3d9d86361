// Chooses the cost of each of a model's segments. Nothing else in the search for free segments tells them apart.
//
// A cost's losses are never negative, and cutting a run in two never raises their total. It has
//   Run<T>              a summary of neighbouring points, made of nothing but fields of type T
//   empty_run(point)    a run that is about to gain this point
//   add(run, point)     which extends a run at either end
//   merged(run, other)  where the other is not empty, and may be eight runs in lanes
//   loss(run, points)   the least loss of a run of so many points, or of eight
//   whole_loss()        that of the curve as one segment
//   objective()         what a total of losses means
//   kCoefficients       how many a segment has, which steers the search and never the answer
//   kHasQuickBound      whether quick_bound(run, others) is there, to say what eight merged runs lose at least
#pragma once

#include <tuple>

#include "common/model.hpp"
#include "cost/counts.hpp"
#include "cost/squares.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

template <template <class> class Each>
using ForEachCost = std::tuple<Each<SquaresCost<0>>, Each<SquaresCost<1>>, Each<SquaresCost<2>>, Each<CountCost>>;

class Costs {
 public:
  Costs() = default;

  // The search for joined segments knows only a common variance.
  Costs(const Problem& problem, bool joined)
      : model_(problem.model), curve_(&problem.curve), separate_(!joined && model_->variance == SEGFIT_SEPARATE) {}

  // Hands an action the cost of one of the model's segments, and returns its result.
  template <class Action>
  auto with(int segment, Action action) const {
    if (has_counts(*model_)) return action(CountCost{curve_, model_->family == SEGFIT_BINOMIAL});
    if (model_->degree[segment] == 0) return action(SquaresCost<0>{curve_, separate_});
    if (model_->degree[segment] == 1) return action(SquaresCost<1>{curve_, separate_});
    return action(SquaresCost<2>{curve_, separate_});
  }

  // A segment whose loss is never above another's on the same points.
  int cheapest() const {
    return static_cast<int>(std::max_element(model_->degree, model_->degree + model_->segments) - model_->degree);
  }

 private:
  const segfit_model* model_ = nullptr;
  const Curve* curve_ = nullptr;
  bool separate_ = false;
};

}  // namespace segfit::SEGFIT_ISA
