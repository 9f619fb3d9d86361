// A bound on a box's loss that joins its lines although their knots are still open, and leaves out no point.
//
// Lines meet between a and b if p = -D(a) and q = D(b) have one sign, where D is their difference (Hudson, 1966), and
// then p + q = c (b - a). So for a given sign at each knot, the loss of the sure points and the tangents of the others
// make a convex problem, and any multipliers of its inequalities bound it from below. A few rounds of ascent find good
// ones, with each choice of signs in a lane of its own.
#pragma once

#include "boxes/constrained_system.hpp"
#include "boxes/tangents.hpp"

namespace segfit::SEGFIT_ISA {

class OpenJoins {
 public:
  static bool suits(const Observations& points) {
    const segfit_model& model = *points.model;
    return model.continuous != 0 && model.smooth == 0 && max_degree(model) == 1 && points.grid->sorted_by_x();
  }

  // Whether a box has sure points enough to settle every line.
  static bool suits(const Box& box, int segments) {
    for (int s = 0; s < segments; ++s) {
      if (!(box.factor(s)[(box.terms(s) - 1) * (box.width(s) + 1)] > 0)) return false;
    }
    return true;
  }

  // The system holds the box's sure points, each segment's `weight` times, and its equalities.
  void pose(const Observations& points, const Box& box, const Conditions& conditions, const Tangents& tangents,
            const ConstrainedSystem& system, const double* weight) {
    static constexpr double kSigns[kMostKnots][kLanes] = {
        {1, -1, 1, -1, 1, -1, 1, -1}, {1, 1, -1, -1, 1, 1, -1, -1}, {1, 1, 1, 1, -1, -1, -1, -1}};
    const segfit_model& model = *points.model;
    unknowns_ = system.unknowns();
    for (int i = 0; i <= unknowns_; ++i) store(terms_[i], 0.0);
    const auto row = [&](int j) { return [this, j](int i) -> double& { return terms_[i][j]; }; };
    least_[0] = 1.0;
    rows_ = 1;
    knots_ = 0;
    double on_effects[SEGFIT_MAX_COVARIATES];
    std::fill_n(on_effects, model.covariates, 0.0);
    for (const int b : SetBits{open_knots(box, model.segments - 1)}) {
      const Box::Segment& range = box.segments[b];
      double low = range.low;
      double high = range.high;
      const Lanes sign = sign_[knots_] = load(kSigns[knots_]);
      least_[rows_] = 0.0;
      if (range.first < range.last) {
        low = points.x()[range.first - 1];
        high = points.x()[points.grid->has_gaps() ? range.last : range.last - 1];
        const double share = min(weight[b], weight[b + 1]);
        const Tangents::Range open = tangents.range(box, b, low, high, share, on_effects);
        for (int a = 0; a < box.terms(b); ++a) terms_[system.unknown(b, a)][0] += share * open.left[a];
        for (int a = 0; a < box.terms(b + 1); ++a) terms_[system.unknown(b + 1, a)][0] += share * open.right[a];
        terms_[unknowns_][0] += share * open.at_centres / 2;
        least_[rows_] = select(sign > 0.0, share * open.most_bulge, share * open.least_bulge);
      }
      least_[rows_ + 1] = least_[rows_];
      system.spell(box, Condition::difference(box, b, low, low, -1), row(rows_++));
      system.spell(box, Condition::difference(box, b, high, high, 1), row(rows_++));
      ++knots_;
    }
    for (int c = 0; c < model.covariates; ++c) terms_[unknowns_ - model.covariates + c][0] = on_effects[c];
    for (int i = 0; i < conditions.signs() && rows_ < kLanes; ++i) {
      least_[rows_] = 0.0;
      system.spell(box, conditions.inequalities[i], row(rows_++));
    }
    // The span of x is under two.
    noise_ = 0;
    for (int s = 0; s < model.segments; ++s) {
      noise_ += abs(box.segments[s].centre.coefficient[0]) + 2 * abs(box.segments[s].centre.coefficient[1]);
    }
    project(system);
  }

  // For each choice of signs, a lower bound. It is improved for as long as that may decide how it lies to the limit.
  Lanes ascend(double limit) {
    std::copy_n(least_, rows_, multiplier_);
    Lanes reached = unjoined_ = value();
    for (int round = 0; round < kMostRounds; ++round) {
      for (int k = 0; k < knots_; ++k) move_knot(k);
      for (int j = 1 + 2 * knots_; j < rows_; ++j) {
        multiplier_[j] = max(multiplier_[j] - excess(j) * reciprocal_[j], 0.0);
      }
      const Lanes before = std::exchange(reached, value());
      const Mask is_settled = 2.0 * (reached - before) < limit - reached;
      if (rows_ <= 3 || bits(is_settled) != 0 || bits(reached < limit) == 0) break;
    }
    return reached;
  }

  // Where the bound is far above the limit, takes multipliers that prove less with a shorter step. Returns the bounds.
  Lanes relax(const Lanes& reached, double limit) {
    const Lanes share = min(3.0 * max(limit - unjoined_, 1.0) / max(reached - unjoined_, kTiny), 1.0);
    for (int j = 1; j < rows_; ++j) multiplier_[j] = least_[j] + share * (multiplier_[j] - least_[j]);
    return value();
  }

  // From the centres to where the Lagrangian is least.
  void step(const ConstrainedSystem& system, Lanes* step) const {
    for (int i = 0; i < unknowns_; ++i) {
      Lanes pull = 0.0;
      for (int j = 0; j < rows_; ++j) pull += terms_[i][j] * multiplier_[j];
      step[i] = pull * softness_[i];
    }
    system.solve(step);
  }

 private:
  static constexpr int kMostKnots = 3;
  static constexpr int kMostRounds = 24;

  // A bit for each open knot. If they are too many for the lanes, the narrowest are left apart.
  static std::uint64_t open_knots(const Box& box, int count) {
    std::uint64_t open = 0;
    for (int b = 0; b < count; ++b) {
      const Box::Segment& range = box.segments[b];
      open |= range.first < range.last || range.low < range.high ? std::uint64_t{1} << b : 0;
    }
    const auto width = [&](int b) { return box.segments[b].last - box.segments[b].first; };
    for (int left = __builtin_popcountll(open); left > kMostKnots; --left) {
      int narrowest = *SetBits{open};
      for (const int b : SetBits{open}) narrowest = width(b) < width(narrowest) ? b : narrowest;
      open ^= std::uint64_t{1} << narrowest;
    }
    return open;
  }

  // Finds each row's value at the system's own solution, and the rows' covariances.
  void project(const ConstrainedSystem& system) {
    Lanes terms[ConstrainedSystem::kMostUnknowns + 1];
    for (int i = 0; i < unknowns_; ++i) terms[i] = load(terms_[i]);
    const Lanes& targets = terms[unknowns_] = load(terms_[unknowns_]);
    system.whiten(terms);
    store(excess_, 0.0 - targets);
    for (int i = 0; i < unknowns_; ++i) {
      store(terms_[i], terms[i]);
      softness_[i] = system.softness(i);
      terms[i] = terms[i] * softness_[i];
    }
    for (int j = 0; j < rows_; ++j) {
      Lanes total = 0.0;
      for (int i = 0; i < unknowns_; ++i) total += terms[i] * terms_[i][j];
      store(covariance_[j], total);
      reciprocal_[j] = covariance_[j][j] > 0 ? 1 / covariance_[j][j] : 0;
    }
    loss_ = system.least_loss();
  }

  // A row's value where the Lagrangian is least.
  SEGFIT_INLINE Lanes excess(int j) const {
    Lanes total = excess_[j];
    for (int k = 0; k < rows_; ++k) total += covariance_[j][k] * multiplier_[k];
    return total;
  }

  // The Lagrangian's least value, less what rounding may have added. Minus infinity, if it is not a number.
  Lanes value() const {
    constexpr double kOfVariance = 1e-13;
    constexpr double kOfExcess = 2e-15;
    Lanes total = loss_;
    for (int j = 0; j < rows_; ++j) {
      Lanes rate = 2 * excess_[j] + covariance_[j][j] * (1 + kOfVariance) * multiplier_[j];
      for (int k = 0; k < j; ++k) rate += 2 * covariance_[j][k] * multiplier_[k];
      total = total - (rate * multiplier_[j] + kOfExcess * noise_ * abs(multiplier_[j]));
    }
    return max(total, -kInfinity);
  }

  // The best two multipliers for one knot: those without bounds, and then each in turn within its own.
  SEGFIT_INLINE void move_knot(int k) {
    constexpr double kRidge = 1e-12;
    const int p = 1 + 2 * k;
    const int q = p + 1;
    multiplier_[p] = multiplier_[q] = least_[p];
    const Lanes at_p = sign_[k] * excess(p);
    const Lanes at_q = sign_[k] * excess(q);
    const double shared = covariance_[p][q];
    const double determinant = (1 + kRidge) * covariance_[p][p] * covariance_[q][q] - shared * shared;
    const Lanes unbound = (shared * at_q - covariance_[q][q] * at_p) * (determinant > 0 ? 1 / determinant : 0);
    const Lanes on_q = max((at_q + shared * max(unbound, 0.0)) * -reciprocal_[q], 0.0);
    multiplier_[p] += sign_[k] * max((at_p + shared * on_q) * -reciprocal_[p], 0.0);
    multiplier_[q] += sign_[k] * on_q;
  }

  // A row is a linear function of the step: first the tangents, then p and q of each knot, then constraints on signs.
  // The Lagrangian is the system's loss, less twice each row times its multiplier.
  double terms_[ConstrainedSystem::kMostUnknowns + 1][kLanes];
  double softness_[ConstrainedSystem::kMostUnknowns];
  double covariance_[kLanes][kLanes];
  double excess_[kLanes];
  double reciprocal_[kLanes];
  Lanes sign_[kMostKnots];
  Lanes least_[kLanes];  // the multiplier nearest to zero that a row may have, which pays for its knot's bulge
  Lanes multiplier_[kLanes];
  Lanes unjoined_;
  double loss_ = 0;
  double noise_ = 0;  // no term of a row's value at the centres is larger
  int unknowns_ = 0;
  int rows_ = 0;
  int knots_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
