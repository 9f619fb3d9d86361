// The deviance of a box: a bound while its breaks are open, and the best fit once each has one place.
#pragma once

#include "boxes/least_loss.hpp"
#include "fit/variance_search.hpp"

namespace segfit::SEGFIT_ISA {

class BoxFit {
 public:
  // Of the last fit, if it came below its cutoff.
  Solution best;

  [[nodiscard]] bool reserve(const Observations& points) {
    points_ = &points;
    model_ = points.model;
    joins_lines_ = OpenJoins::suits(points);
    return loss_.reserve(points) && (!joins_lines_ || tangents_.reserve(points));
  }

  // With `pooled` all the segments share a variance, whatever the model says.
  void use(const Weighting& weighting, bool pooled = false) {
    loss_.weighting = weighting;
    groups_ = pooled ? 1 : variance_groups(*model_);
    stationary_term_ = weighting.rho != 0 ? -std::log1p(-weighting.rho * weighting.rho) : 0;
    cutoff_ = kNan;
  }

  // Bounds are tightest near this fit, and hold anywhere. It is needed again once the weights have changed.
  void bound_near(const Solution* fit) {
    has_tangents_ = fit != nullptr && joins_lines_;
    if (has_tangents_) tangents_.touch(*fit, loss_.weighting);
  }

  // Whether the search of some candidate's coefficients or variances has had to give up.
  bool& unproven() { return loss_.unproven; }

  void centre_on(const Solution& fit, Box& box) const { loss_.centre_on(fit, box); }

  // The loss that gives this deviance, under one variance.
  double loss_with(double deviance) {
    if (!(deviance == cutoff_)) {
      const double each = (deviance - stationary_term_) / points_->n;
      limit_ = has_counts(*model_) ? deviance : points_->n * (each > 1 ? std::exp(each - 1) : each);
      cutoff_ = deviance;
    }
    return limit_;
  }

  // No fit in the box has a lower deviance. Infinite, if none comes below the cutoff.
  double bound(Box& box, double cutoff) {
    if (groups_ > 1) return bound_of_groups(box, cutoff);
    loss_.conditions.list(*points_, box, true);
    return one_group(box, cutoff, LeastLoss::kBound);
  }

  // The least deviance at the box's breaks, or infinity if that is not below the cutoff. With a cutoff it may be rough.
  double fit(Box& box, double cutoff) {
    given_variances_ = nullptr;
    loss_.may_be_rough = joins_lines_ && cutoff < kInfinity;
    return over_knots(box, cutoff);
  }

  // Least squares alone, with these variances for the groups.
  void fit_with(Box& box, const double* variances) {
    given_variances_ = variances;
    over_knots(box, kInfinity);
  }

 private:
  static constexpr int kMostHalvings = 24;

  int group(int s) const { return groups_ > 1 ? variance_group(*model_, s) : 0; }

  bool can_be_joined(const Box& box) const { return has_tangents_ && OpenJoins::suits(box, model_->segments); }

  double over_knots(Box& box, double cutoff) {
    best.deviance = kInfinity;
    goal_ = cutoff;
    split_at_constraints(box);
    return best.deviance;
  }

  // A constraint within a knot's range is about either neighbour, depending on the knot.
  void split_at_constraints(Box& box) {
    for (int i = 0; model_->knots_anywhere != 0 && i < model_->constraint_count; ++i) {
      const double x = model_->constraints[i].x * points_->grid->x_scale;
      for (int b = 0; model_->constraints[i].segment < 0 && b + 1 < model_->segments; ++b) {
        if (Box::Segment& range = box.segments[b]; range.low < x && x < range.high) {
          for (double* end : {&range.high, &range.low}) {
            const double old = std::exchange(*end, x);
            split_at_constraints(box);
            *end = old;
          }
          return;
        }
      }
    }
    if (model_->smooth != 0 && model_->segments == 2 && box.segments[0].low < box.segments[0].high) {
      search_gap(box);
    } else {
      offer(solve(box));
    }
  }

  void offer(double deviance) {
    if (!(deviance < goal_)) return;
    best.assign(loss_.best, *model_);
    best.deviance = goal_ = deviance;
  }

  // A smooth join may be best anywhere in its gap. Halving proves the best value, and parabolas then find its place.
  void search_gap(Box& box) {
    Box::Segment& range = box.segments[0];
    const double low = range.low;
    const double high = range.high;
    if (solve(box) < goal_) {
      offer(solve_between(box, low, low));
      offer(solve_between(box, high, high));
      halve(box, low, high, 0);
      for (const double share : {1e-2, 1e-3}) {
        if (best.deviance < kInfinity) polish(box, low, high, share * (high - low));
      }
    }
    range.low = low;
    range.high = high;
  }

  double solve_between(Box& box, double low, double high) {
    box.segments[0].low = low;
    box.segments[0].high = high;
    return solve(box);
  }

  void halve(Box& box, double low, double high, int depth) {
    const double bound = solve_between(box, low, high);
    if (depth == kMostHalvings || !(bound + points_->tie(bound) / 8 < goal_)) return;
    const double middle = low + (high - low) / 2;
    offer(solve_between(box, middle, middle));
    halve(box, low, middle, depth + 1);
    halve(box, middle, high, depth + 1);
  }

  void polish(Box& box, double low, double high, double step) {
    const double knot = best.segments[0].knot;
    if (knot - step < low || knot + step > high) return;
    const double reached = std::exchange(goal_, kInfinity);
    const double before = solve_between(box, knot - step, knot - step) - reached;
    const double after = solve_between(box, knot + step, knot + step) - reached;
    const double vertex = knot + step * (before - after) / (2 * (before + after));
    goal_ = reached;
    if (vertex > low && vertex < high) offer(solve_between(box, vertex, vertex));
  }

  // Under the box's conditions as they stand. If it comes below the goal, the solution is left in loss_.
  double solve(Box& box) {
    if (given_variances_ == nullptr && groups_ > 1) return best_variances(box);
    loss_.conditions.list(*points_, box, true);
    if (given_variances_ == nullptr) return one_group(box, goal_, LeastLoss::kSolution);
    for (int s = 0; s < model_->segments; ++s) loss_.weight[s] = 1 / given_variances_[group(s)];
    const double loss = loss_.find(box, goal_, LeastLoss::kSolution);
    return loss < goal_ ? loss : kInfinity;
  }

  double one_group(Box& box, double cutoff, LeastLoss::Need need) {
    const double n = points_->n;
    const double limit = loss_with(cutoff);
    std::fill_n(loss_.weight, model_->segments, 1.0);
    const double loss = need == LeastLoss::kBound && can_be_joined(box) ? loss_.bound_joined(box, limit, tangents_)
                                                                        : loss_.find(box, limit, need);
    if (!(loss < limit)) return kInfinity;
    loss_.best.rho = loss_.weighting.rho;
    loss_.best.variances[0] = has_counts(*model_) ? 1 : max(loss / n, 1.0);
    return has_counts(*model_) ? loss : n * point_deviance(loss / n) + stationary_term_;
  }

  // Each group's least sum of squares, with the segments apart and each with covariate effects of its own.
  void find_least(Box& box) {
    loss_.conditions.list(*points_, box, false);
    const bool constrained = model_->covariates == 0 && !loss_.conditions.is_empty();
    if (constrained || loss_.has_far_centres(box)) {
      std::fill_n(loss_.weight, model_->segments, 1.0);
      loss_.find(box, kInfinity, LeastLoss::kSolution);
    }
    for (int g = 0; g < groups_; ++g) group_[g].least = group_[g].size = 0;
    for (int s = 0; s < model_->segments; ++s) {
      const double least = constrained ? loss_.segment_loss[s] : box.least_loss(s);
      group_[group(s)].least += max(least - 1e-13 * box.loss_at_centre(s), 0.0);
    }
  }

  // A group's deviance is concave in its size, so it lies above its chord, and the chords are linear in each break.
  double bound_of_groups(Box& box, double cutoff) {
    find_least(box);
    double most[kMostSegments];
    double slope[kMostSegments] = {};
    std::fill_n(most, groups_, 0.0);
    for (int s = 0; s < model_->segments; ++s) {
      const Box::Segment& segment = box.segments[s];
      group_[group(s)].size += max(segment.end - segment.begin, points_->grid->min_points[s]);
      most[group(s)] += segment.last - (s == 0 ? 0 : box.segments[s - 1].first);
    }
    double total = 0;
    for (int g = 0; g < groups_; ++g) {
      const VarianceGroup<double>& each = group_[g];
      const double fewest = each.cost(each.least);
      slope[g] =
          most[g] > each.size ? (most[g] * point_deviance(each.least / most[g]) - fewest) / (most[g] - each.size) : 0;
      total += fewest - slope[g] * each.size;
    }
    for (int s = 0; s < model_->segments; ++s) {
      const double rate = slope[group(s)] - (s + 1 < model_->segments ? slope[group(s + 1)] : 0);
      total += rate * (rate > 0 ? box.segments[s].first : box.segments[s].last);
    }
    if (!(total < cutoff)) return kInfinity;
    if (can_be_joined(box)) return max(bound_joined_groups(box, most, cutoff - total, cutoff), total);
    return model_->smooth == 0 || can_join(box, cutoff - total) ? total : kInfinity;
  }

  // A group's deviance for each point is concave in its mean square, which has a range. Above the chord there, the
  // deviance is linear in the group's size and its sum of squares.
  double bound_joined_groups(Box& box, const double* most, double room, double cutoff) {
    double for_each_point[kMostSegments];
    for (int g = 0; g < groups_; ++g) {
      VarianceGroup<double>& each = group_[g];
      const double low = each.least / most[g];
      const double high = max(each.ceiling(room) / each.size, low * (1 + 1e-4));
      const double at_low = point_deviance(low);
      each.variance = (high - low) / (point_deviance(high) - at_low);
      for_each_point[g] = at_low - low / each.variance;
    }
    double of_sizes = 0;
    for (int s = 0; s < model_->segments; ++s) {
      const double rate = for_each_point[group(s)] - (s + 1 < model_->segments ? for_each_point[group(s + 1)] : 0);
      of_sizes += rate * (rate > 0 ? box.segments[s].first : box.segments[s].last);
      loss_.weight[s] = 1 / group_[group(s)].variance;
    }
    loss_.conditions.list(*points_, box, true);
    const double loss = loss_.bound_joined(box, cutoff - of_sizes, tangents_);
    return loss < cutoff - of_sizes ? of_sizes + loss : kInfinity;
  }

  // Whether the joins may cost less deviance than this. A group's is concave in its sum of squares too.
  bool can_join(Box& box, double room) {
    if (room == kInfinity) return true;
    double limit = room;
    for (int g = 0; g < groups_; ++g) {
      VarianceGroup<double>& each = group_[g];
      const double ceiling = each.ceiling(room);
      each.variance = (ceiling - each.least) / (each.cost(ceiling) - each.cost(each.least));
      limit += each.least / each.variance;
    }
    for (int s = 0; s < model_->segments; ++s) loss_.weight[s] = 1 / group_[group(s)].variance;
    loss_.conditions.list(*points_, box, true);
    return loss_.find(box, limit, LeastLoss::kBound) < limit;
  }

  void solve_groups(Box& box) {
    for (int s = 0; s < model_->segments; ++s) loss_.weight[s] = 1 / group_[group(s)].variance;
    loss_.find(box, kInfinity, LeastLoss::kSolution);
    for (int g = 0; g < groups_; ++g) group_[g].rss = 0;
    for (int s = 0; s < model_->segments; ++s) group_[group(s)].rss += loss_.segment_loss[s];
  }

  double best_variances(Box& box) {
    find_least(box);
    for (int s = 0; s < model_->segments; ++s) group_[group(s)].size += box.segments[s].end - box.segments[s].begin;
    double lowest = 0;
    for (int g = 0; g < groups_; ++g) {
      lowest += group_[g].cost(group_[g].least);
      group_[g].best_variance = group_[g].variance_for(group_[g].least);
    }
    if (!(lowest < goal_)) return kInfinity;
    loss_.conditions.list(*points_, box, true);
    double deviance = goal_ < kInfinity ? goal_ : settle_variances(box);
    VarianceSearch search(group_, groups_, [&] { solve_groups(box); });
    if (!search.run(deviance, {goal_, points_->tie(lowest) / 8}, true)) unproven() = true;
    return deviance < goal_ ? settle_variances(box) : kInfinity;
  }

  // From the best variances so far.
  double settle_variances(Box& box) {
    for (int g = 0; g < groups_; ++g) group_[g].variance = group_[g].best_variance;
    const bool settled = chirls(group_, groups_, [&] { solve_groups(box); });
    for (int g = 0; g < groups_; ++g) loss_.best.variances[g] = group_[g].best_variance = group_[g].variance;
    loss_.best.flags |= settled ? 0 : SEGFIT_NOT_CONVERGED;
    return deviance_of(group_, groups_);
  }

  const Observations* points_ = nullptr;
  const segfit_model* model_ = nullptr;
  LeastLoss loss_;
  Tangents tangents_;
  bool joins_lines_ = false;
  bool has_tangents_ = false;
  VarianceGroup<double> group_[kMostSegments];
  int groups_ = 1;
  const double* given_variances_ = nullptr;
  double stationary_term_ = 0;
  double goal_ = 0;
  // The last cutoff, and the loss that goes with it.
  double cutoff_ = kNan;
  double limit_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
