// The least loss of a box's sure points, under all its conditions and for given variances.
#pragma once

#include "general/constrained_system.hpp"

namespace segfit::SEGFIT_ISA::general {

class LeastLoss {
 public:
  // How much of an answer is wanted. A bound may be lower than the least loss, and comes with no solution.
  enum Need { kBound, kSolution };

  Weighting weighting{};
  Conditions conditions;
  double weight[kMostSegments];  // of each segment's loss

  // Of the last call, if its loss was below the limit.
  Solution best;
  double segment_loss[kMostSegments];

  [[nodiscard]] bool reserve(const Observations& points) {
    points_ = &points;
    return system_.reserve(points);
  }

  // Returns the limit itself if the loss is no lower. The box may be left with other centres.
  double find(Box& box, double limit, Need need) {
    limit_ = limit;
    need_ = need;
    descend(box, 0, 0);
    return limit_;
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
    for (int s = 0; s < points_->model->segments; ++s) box.segments[s].centre = fit.segments[s].polynomial;
    std::copy_n(fit.effect, points_->model->covariates, box.effect);
    box.expand(weighting);
  }

 private:
  // A sum of squares that is so much smaller than at its centre has lost three digits.
  static constexpr double kFarCentre = 1e3;
  static constexpr int kMostRefinements = 4;
  static constexpr int kMostNewtonSteps = 200;
  static constexpr double kSettled = 1e-11;
  // Up to this move in a linear predictor, a whole Newton step is sure to lower the deviance.
  static constexpr double kSafeReach = 1.75;

  // The best fit is the unconstrained one of some face, on which some inequalities are held as equalities and the rest
  // are met by themselves. Each face is tried at most once, and none whose parent is no better than the best so far.
  void descend(Box& box, Face face, Face excluded) {
    const double loss = has_counts(*points_->model) ? newton(box, face) : least_squares(box, face);
    if (!(loss < limit_)) return;
    const Face choices = conditions.to_tighten(trial_, face);
    if (choices == 0) {
      limit_ = loss;
      if (need_ == kSolution) keep(box, face);
    }
    for (const int i : SetBits{choices & ~excluded}) {
      descend(box, face | Face{1} << i, excluded);
      excluded |= Face{1} << i;
    }
  }

  void keep(const Box& box, Face face) {
    best.assign(trial_, *points_->model);
    conditions.place_knots(box, face, best);
    for (int s = 0; s < points_->model->segments; ++s) segment_loss[s] = max(system_.loss(box, s), 0.0);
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
      if (loss - 1e-11 * at_centres >= limit_) return loss;
      system_.solve();
      system_.write(box, 1, trial_);
      if (round == kMostRefinements || at_centres <= kFarCentre * max(loss, 1.0)) return loss;
      centre_on(trial_, box);
    }
  }

  // The means that a Newton step predicts are feasible for the dual problem, unless it moves some linear predictor by
  // one or more. So the quadratic model's least loss, less a term of third order, bounds the deviance from below, and
  // most boxes are judged without another look at their points.
  double newton(Box& box, Face face) {
    trial_.flags = 0;
    double radius = 2 * kSafeReach;
    for (int round = 0; round < kMostNewtonSteps; ++round) {
      assemble(box, face);
      system_.solve();
      system_.write(box, 1, trial_);
      const double predicted = system_.least_loss();
      const double reach = system_.reach(box);
      double decrement = 0;
      for (int s = 0; s < points_->model->segments; ++s) decrement += system_.loss(box, s, false);
      const double bound = reach < 1 ? predicted - decrement * reach * (1 + 2 * reach) / 3 : 0;
      if (bound >= limit_) return bound;
      // A centre that came with the box need not meet the conditions, so a long step from it means nothing.
      if (round == 0 && !(reach <= kSafeReach && std::isfinite(predicted))) {
        restart(box, face);
        continue;
      }
      if (decrement * min(reach, 1.0) <= kSettled && (reach < 1e-4 || reach > 0.5)) {
        // The deviance has settled and the predictors have not: they are on their way to infinity.
        trial_.flags = reach > 0.5 ? SEGFIT_SEPARATION : 0;
        return predicted;
      }
      const bool cannot_prune = reach < 1 ? predicted < limit_ : round > 0 && loss_at_centres(box) < limit_;
      if (need_ == kBound && cannot_prune && conditions.to_tighten(trial_, face) == 0) return bound;
      radius = advance(box, reach, radius);
    }
    system_.write(box, 0, trial_);
    trial_.flags = SEGFIT_NOT_CONVERGED;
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
  double advance(Box& box, double reach, double radius) {
    const double before = loss_at_centres(box);
    double share = min(1.0, radius / reach);
    for (double taken = 0;; share /= 2) {
      system_.write(box, share - taken, trial_);
      centre_on(trial_, box);
      taken = share;
      if (!(share * reach > kSafeReach) || loss_at_centres(box) <= before) return 4 * max(share * reach, kSafeReach);
    }
  }

  const Observations* points_ = nullptr;
  ConstrainedSystem system_;
  Solution trial_{};
  double limit_ = 0;
  Need need_ = kBound;
};

}  // namespace segfit::SEGFIT_ISA::general
