// The least loss of a box's sure points, under all its conditions and for given variances.
#pragma once

#include "boxes/open_joins.hpp"

namespace segfit::SEGFIT_ISA {

class LeastLoss {
 public:
  // How much of an answer is wanted. A bound may be lower than the least loss, and comes with no solution.
  enum Need { kBound, kSolution };

  Weighting weighting{};
  Conditions conditions;
  double weight[kMostSegments];  // of each segment's loss

  // Set once an iteration has had to give up, so that a loss may be too high or a face wrongly dismissed.
  bool unproven = false;

  // Lets Newton's method stop without a look at the points, once the loss is known well enough to tell a tie.
  bool may_be_rough = false;

  // Of the last call, if its loss was below the limit.
  Solution best;
  double segment_loss[kMostSegments];

  [[nodiscard]] bool reserve(const Observations& points) {
    points_ = &points;
    return system_.reserve(points);
  }

  // Returns the limit itself if the loss is no lower. The box may be left with other centres.
  double find(Box& box, double limit, Need need) {
    need_ = need;
    if (has_counts(*points_->model) && limit < kInfinity) {
      if (const double bound = screen(box, limit); !std::isnan(bound)) return bound;
    }
    limit_ = limit;
    const auto solve = [&](Face face) {
      return has_counts(*points_->model) ? newton(box, face) : least_squares(box, face);
    };
    const auto accept = [&](Face face, double loss) {
      limit_ = need == kBound ? unconstrained_ : loss;
      if (need == kSolution) keep(box, face);
      return need == kBound;
    };
    walk(0, 0, solve, accept);
    return limit_;
  }

  // A bound on the loss of all the points of a box that suits OpenJoins. The box may be left with other centres.
  double bound_joined(Box& box, double limit, const Tangents& tangents) {
    if (has_counts(*points_->model)) return bound_joined_counts(box, limit, tangents);
    if (has_far_centres(box) && !(find(box, limit, kBound) < limit)) return limit;
    assemble(box, 0);
    const double margin = rounding(box);
    const double apart = system_.least_loss() - margin;
    if (apart >= limit) return limit;
    joins_.pose(*points_, box, conditions, tangents, system_, weight);
    return max(smallest(joins_.ascend(limit + margin)) - margin, apart);
  }

  // Whether some segment's least sum of squares is too small beside that at its centre to have many digits.
  bool has_far_centres(const Box& box) const {
    double least = 1;
    double at_centres = 0;
    for (int s = 0; s < points_->model->segments; ++s) {
      least += box.least_loss(s);
      at_centres += box.loss_at_centre(s);
    }
    return at_centres > kFarCentre * least;
  }

  void centre_on(const Solution& fit, Box& box) const {
    for (int s = 0; s < points_->model->segments; ++s) box.segments[s].centre = fit.segments[s].piece;
    std::copy_n(fit.effect, points_->model->covariates, box.effect);
    box.expand(weighting);
  }

 private:
  // A sum of squares that is so much smaller than at its centre has lost three digits.
  static constexpr double kFarCentre = 1e3;
  static constexpr double kRounding = 1e-11;  // of a least loss, as a share of those that it is the difference of
  static constexpr int kMostRefinements = 4;
  static constexpr int kMostNewtonSteps = 200;
  static constexpr double kSettled = 1e-11;
  static constexpr double kRoughReach = 1e-2;
  // Up to this move in a linear predictor, a whole Newton step is sure to lower the deviance.
  static constexpr double kSafeReach = 1.75;

  // What the quadratic model of the deviance of counts makes of a face.
  //
  // The means that its step predicts are feasible for the dual problem, unless the step moves some linear predictor by
  // one or more. So its least loss, less a term of third order, bounds the deviance from below.
  struct Step {
    double predicted, bound, reach, decrement;
    double slack[kMostSegments];  // each segment's share of that term
  };

  template <class T>
  static SEGFIT_INLINE T slack(const T& reach, const T& decrement) {
    return select(reach < 1.0, decrement * reach * (1.0 + 2.0 * reach) * (1.0 / 3), T(kInfinity));
  }

  double rounding(const Box& box) const {
    double total = 0;
    for (int s = 0; s < points_->model->segments; ++s) {
      total += weight[s] * (box.loss_at_centre(s) + abs(box.least_loss(s)));
    }
    return kRounding * total;
  }

  // Moves to the trial those centres that have much of the slack.
  void move_centres(Box& box) {
    const double worst = *std::max_element(step_.slack, step_.slack + points_->model->segments);
    std::copy_n(trial_.effect, points_->model->covariates, box.effect);
    for (int s = 0; s < points_->model->segments; ++s) {
      if (step_.slack[s] < worst / 4 && points_->model->covariates == 0) continue;
      box.segments[s].centre = trial_.segments[s].piece;
      box.expand(s, weighting);
    }
  }

  void take_step(const Box& box, Face face) {
    assemble(box, face);
    system_.solve();
    system_.write(box, 1, trial_);
    step_.bound = step_.predicted = system_.least_loss();
    step_.reach = step_.decrement = 0;
    for (int s = 0; s < points_->model->segments; ++s) {
      const double reach = system_.reach(box, s, system_.step());
      const double decrement = system_.loss(box, s, system_.step(), false);
      step_.slack[s] = slack(reach, decrement);
      step_.bound -= step_.slack[s];
      step_.decrement += decrement;
      step_.reach = max(step_.reach, reach);
    }
    step_.bound = max(step_.bound - rounding(box), 0.0);
  }

  // Settles most boxes of counts without a look at their points, and most of the rest by moving a few centres. Returns
  // the limit, a bound if that is all that is needed, or else NaN.
  double screen(Box& box, double limit) {
    const auto solve = [&](Face face) {
      take_step(box, face);
      return step_.bound;
    };
    for (int round = 0; round < kMostRefinements; ++round) {
      limit_ = limit;
      if (walk(0, 0, solve, [](Face /*face*/, double /*bound*/) { return true; }) != kStopped) return limit;
      if (step_.predicted < limit && step_.reach < 1) return need_ == kBound ? unconstrained_ : kNan;
      if (!(step_.reach <= kSafeReach)) break;
      move_centres(box);
    }
    return kNan;
  }

  // The Lagrangian is the deviance and a linear term, so its quadratic model has the same slack.
  double bound_joined_counts(Box& box, double limit, const Tangents& tangents) {
    for (int round = 0;; ++round) {
      assemble(box, 0);
      if (system_.least_loss() >= limit) return find(box, limit, kBound);
      joins_.pose(*points_, box, conditions, tangents, system_, weight);
      const Lanes predicted = joins_.relax(joins_.ascend(limit), limit);
      Lanes steps[ConstrainedSystem::kMostUnknowns];
      joins_.step(system_, steps);
      step_.predicted = smallest(predicted);
      if (step_.predicted == -kInfinity) return find(box, limit, kBound);
      const int lowest = *SetBits{bits(predicted <= step_.predicted)};
      Lanes bounds = predicted - rounding(box);
      step_.reach = 0;
      for (int s = 0; s < points_->model->segments; ++s) {
        const Lanes reach = system_.reach(box, s, steps);
        const Lanes share = slack(reach, system_.loss(box, s, steps, false));
        bounds = bounds - share;
        step_.slack[s] = share[lowest];
        step_.reach = max(reach[lowest], step_.reach);
      }
      step_.bound = bounds[lowest];
      const double bound = smallest(max(bounds, 0.0));
      if (bound >= limit || round == kMostRefinements || !is_worth_moving(box, limit)) return bound;
      if (!(step_.reach <= kSafeReach)) return find(box, limit, kBound);
      system_.adopt(steps, lowest);
      system_.write(box, 1, trial_);
      move_centres(box);
    }
  }

  // New centres cost a pass, and serve all the box's parts. They pay if the slack may decide the box, or if the step is
  // far longer than its parts will differ by. The slack that is worth a pass falls as the leaves within it multiply.
  bool is_worth_moving(const Box& box, double limit) const {
    constexpr double kHarmless = 30;  // slack times points
    constexpr double kStale = 16;     // reach over the share of the points that the widest range holds
    const double lost = step_.predicted - step_.bound;
    if (lost * points_->n < kHarmless) return false;
    const Box::Segment& widest = box.segments[box.widest()];
    return 2 * lost >= abs(step_.predicted - limit) ||
           step_.reach * points_->n >= kStale * (widest.last - widest.first);
  }

  // A face is pruned by its own loss, or else walked.
  enum Outcome { kPruned, kWalked, kStopped };

  // The best fit is the unconstrained one of some face, on which some inequalities are held as equalities and the rest
  // are met by themselves. Offers each such fit below the limit to `accept`, until that returns true. No face is solved
  // twice, and none whose parent is not below the limit.
  template <class Solve, class Accept>
  Outcome walk(Face face, Face excluded, const Solve& solve, const Accept& accept) {
    const double loss = solve(face);
    if (face == 0) unconstrained_ = loss;
    if (!(loss < limit_)) return kPruned;
    const auto [all, of_one] = conditions.to_tighten(trial_, face);
    if (all == 0) return accept(face, loss) ? kStopped : kWalked;
    bool pruned = (of_one & excluded) == 0;
    for (const Face choices : {of_one, all}) {
      for (const int i : SetBits{choices & ~excluded}) {
        const Outcome outcome = walk(face | Face{1} << i, excluded | conditions.rivals(i), solve, accept);
        if (outcome == kStopped) return kStopped;
        pruned = pruned && outcome == kPruned;
        excluded |= Face{1} << i;
      }
      // Meeting one condition alone costs too much.
      if (pruned) break;
    }
    return kWalked;
  }

  void keep(const Box& box, Face face) {
    best.assign(trial_, *points_->model);
    conditions.place_knots(box, face, best);
    for (int s = 0; s < points_->model->segments; ++s) segment_loss[s] = max(system_.loss(box, s, system_.step()), 0.0);
  }

  void assemble(const Box& box, Face face, bool downhill = true) {
    system_.start(box, weight, downhill);
    if (is_autoregressive(*points_->model)) system_.link(box, weighting, weight[0]);
    for (int i = 0; i < conditions.equality_count; ++i) system_.impose(box, conditions.equalities[i]);
    for (const int i : SetBits{face}) system_.impose(box, conditions.inequalities[i]);
  }

  double loss_at_centres(const Box& box) const {
    double total = 0;
    for (int s = 0; s < points_->model->segments; ++s) total += weight[s] * box.loss_at_centre(s);
    return total;
  }

  double least_squares(Box& box, Face face) {
    trial_.flags = 0;
    for (int round = 0;; ++round) {
      assemble(box, face);
      const double loss = max(system_.least_loss(), 0.0);
      const double at_centres = loss_at_centres(box);
      if (loss - kRounding * at_centres >= limit_) return loss;
      system_.solve();
      system_.write(box, 1, trial_);
      if (round == kMostRefinements || at_centres <= kFarCentre * max(loss, 1.0)) return loss;
      centre_on(trial_, box);
    }
  }

  double newton(Box& box, Face face) {
    trial_.flags = 0;
    double radius = 2 * kSafeReach;
    double last_reach = kInfinity;
    for (int round = 0; round < kMostNewtonSteps; ++round) {
      take_step(box, face);
      const auto& [predicted, bound, reach, decrement, slacks] = step_;
      if (bound >= limit_) return bound;
      if (need_ == kSolution && may_be_rough && reach < kRoughReach &&
          predicted - bound < points_->tie(predicted) / 8 && limit_ < kInfinity) {
        trial_.flags = Solution::kRough;
        return predicted;
      }
      // A centre that came with the box need not meet the conditions, so a long step from it means nothing.
      if (round == 0 && !(reach <= kSafeReach && std::isfinite(predicted))) {
        restart(box, face);
        continue;
      }
      // Where the deviance has settled and the steps do not shrink, the predictors are on their way to infinity.
      const bool runs_off = reach > min(std::exchange(last_reach, reach), 1.0) / 2;
      // Rounding can keep vast coefficients from settling further than it takes to tell a tie.
      const double enough = round < kMostNewtonSteps / 4 ? kSettled : points_->tie(predicted) / 8;
      if (decrement * min(reach, 1.0) <= enough && (reach < 1e-4 || runs_off)) {
        trial_.flags = reach < 1e-4 ? 0 : SEGFIT_SEPARATION;
        // From a centre that meets the conditions this is the same, without the rounding of a segment's free fit.
        return round > 0 ? loss_at_centres(box) - decrement : predicted;
      }
      const bool cannot_prune = reach < 1 ? predicted < limit_ : round > 0 && loss_at_centres(box) < limit_;
      if (need_ == kBound && cannot_prune && conditions.to_tighten(trial_, face).all == 0) return bound;
      radius = advance(box, radius, round > 0);
      if (box.follow_information(weighting)) conditions.list(*points_, box, true);
    }
    system_.write(box, 0, trial_);
    trial_.flags = SEGFIT_NOT_CONVERGED;
    unproven = true;
    return need_ == kBound ? 0 : loss_at_centres(box);
  }

  // From level segments, moved as little as the conditions allow.
  void restart(Box& box, Face face) {
    const double level = points_->level(0, points_->n);
    for (int s = 0; s < points_->model->segments; ++s) {
      box.segments[s].centre = {box.segments[s].centre.anchor, {level, 0, 0}};
    }
    std::fill_n(box.effect, points_->model->covariates, 0.0);
    box.expand(weighting);
    if (conditions.equality_count == 0 && face == 0) return;
    assemble(box, face, false);
    system_.solve();
    system_.write(box, 1, trial_);
    centre_on(trial_, box);
  }

  // Takes as much of the step as lowers the deviance, within a radius. Returns the radius for the next.
  double advance(Box& box, double radius, bool meets_conditions) {
    const double before = loss_at_centres(box);
    double taken = 0;
    const auto take = [&](double share) {
      system_.write(box, share - std::exchange(taken, share), trial_);
      centre_on(trial_, box);
      return loss_at_centres(box);
    };
    double after = take(min(1.0, radius / step_.reach));
    while (taken * step_.reach > kSafeReach && !(after <= before)) after = take(taken / 2);
    // A step takes a mean that is far too large down by a factor of e alone, and gains 2 - 2 / e times what it
    // foretold.
    const auto falls_fast = [&](double from) { return after > points_->n && after < from / 2; };
    if (meets_conditions && before - after > 1.2 * step_.decrement && falls_fast(before)) {
      for (double last = before; falls_fast(last);) last = std::exchange(after, take(2 * taken));
      take(taken / 2);
    }
    return 4 * max(taken * step_.reach, kSafeReach);
  }

  const Observations* points_ = nullptr;
  ConstrainedSystem system_;
  OpenJoins joins_;
  Solution trial_{};
  Step step_{};
  double unconstrained_ = 0;  // the loss on the face with no inequality held
  double limit_ = 0;
  Need need_ = kBound;
};

}  // namespace segfit::SEGFIT_ISA
