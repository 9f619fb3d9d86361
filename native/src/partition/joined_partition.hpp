// Joined constants and lines with a common variance, exactly: dynamic programming from the right over the cost
// as a function of the height at each knot, which is the lower envelope of some parabolas (Fearnhead, Maidstone
// and Letchford 2019). Free segments bound what the points on the left must cost.
//
// Where a knot has only noise to fit, thousands of places stay within a limit that is a little too high, and the work
// grows with their square. A draft thins them out instead. It proves nothing if it has had to, but it finds a limit
// that is hardly above the best.
#pragma once

#include "partition/envelope.hpp"
#include "partition/free_layers.hpp"
#include "partition/knot_polish.hpp"

namespace segfit::SEGFIT_ISA {

class JoinedPartition {
 public:
  // Whether the searches from now on are drafts.
  void set_draft(bool is_draft) {
    is_draft_ = is_draft;
    has_thinned_ = false;
  }

  bool has_thinned() const { return has_thinned_; }

  // The best breaks for these shapes, given the stops of a forward walk that covers the limit. False, with the
  // breaks left alone, if they cost more than the limit or the search was stopped.
  bool solve(const Sweeper& sweeper, const Shapes& shapes, const FreeLayers& left, double limit, Buffer<int>& breaks) {
    if (!start(sweeper, shapes, 0, limit)) return false;
    for (int s = shapes.count - 1, first = 0; s >= 0; --s) {
      const int last = knots_.size();
      open_layer(first, last);
      for (const FreeLayers::Stop* stop = left.end(s); stop-- != left.begin(s);) {
        if (!visit(s, stop->at, last, limit_ - stop->cost)) return false;
      }
      first = last;
    }
    return trace(breaks);
  }

  // The rest serves a JoinedPass, for any number of segments and limits on cost + penalty * breaks.
  bool open(const Sweeper& sweeper, double penalty) {
    if (!start(sweeper, {sweeper.problem, INT_MAX, true}, penalty, 0)) return false;
    open_layer(0, 1);
    return true;
  }

  // Crosses a block, given free passes over it from both ends and the least cost of the points beyond it.
  bool cross(int begin, int end, const PenalisedPass& left, const PenalisedPass& right, double beyond, double limit) {
    set_limit(limit);
    for (int at = min(end, size() - 1), visits = 0; at > begin; --at) {
      if (!(beyond + left.behind(at) + right.behind(at) - penalty_ <= limit_)) continue;
      if (!shapes_.may_begin(1, at)) continue;
      const int first = suffixes_.size();
      if (!visit(1, at, knots_.size(), limit_ - left.behind(at))) return false;
      if (++visits % kVisitsBetweenPrunings == 0) prune(left, first);
    }
    return true;
  }

  // The least cost of the points from a place on, and the last cut that it took, if it is within the limit.
  struct Lead {
    double cost;
    int cut;
  };

  Lead lead_at(int at) {
    walk_to(at, knots_.size());
    Lead lead{kInfinity, 0};
    keep_suffixes([&](const Suffix& suffix, const Parabola& cost) {
      if (cost.least < lead.cost) lead = {cost.least, suffix.cut};
      return cost.least <= limit_;
    });
    return lead.cost <= limit_ ? lead : Lead{kInfinity, 0};
  }

  // After `lead_at`, replaces all that cost more than the price by a cut, from which the curve starts afresh.
  bool cut(int number, double price) {
    keep_suffixes([&](const Suffix& /*suffix*/, const Parabola& cost) { return cost.least <= price; });
    const Knot knot{place_, suffixes_.size(), 1, true};
    return watch().allocated(suffixes_.push({{price, 0, kNoCost.spread}, 0, 0, 0, number}) &&
                             origins_.push({LineStretch::from(curve(), place_ - 1), knot}));
  }

  // The same as `lead_at`, for the whole curve.
  Lead finish() {
    if (!visit(0, 0, knots_.size(), limit_) || knots_[knots_.size() - 1].at != 0) return {kInfinity, 0};
    const Suffix& best = suffixes_[knots_[knots_.size() - 1].first];
    return {best.least, best.cut};
  }

  // From the left, takes the first break from which a tie with the best is still within reach.
  bool trace(Buffer<int>& breaks) {
    Step step{knots_.size() - 1, kNoCost, 0};
    if (knots_[step.knot].at != 0) return false;
    const Suffix& best = suffixes_[knots_[step.knot].first];
    cost_ = max(best.least - penalty_ * (best.segments - 1), 0.0);
    const double target = best.least + (sweeper_->objective.tie_limit(cost_) - cost_);
    if (!watch().allocated(ends_.resize(best.segments - 1))) return false;
    for (int s = 0; s + 1 < best.segments; ++s) {
      step = choose(s, best.segments - 1 - s, step, target);
      if (step.knot < 0) return false;
      ends_[s] = knots_[step.knot].at;
    }
    return watch().allocated(breaks.assign(ends_));
  }

  // The least residual sum of squares, after a success.
  double cost() const { return cost_; }

 private:
  static constexpr int kVisitsBetweenPrunings = 8;
  // A draft begins to thin at so many origins, and then goes on whenever it has a few more than it left.
  static constexpr int kCrowd = 256;
  static constexpr int kFewMore = 16;
  static constexpr int kOriginsPerDistance = 4;

  // The cost of all segments from a knot on, with a penalty for each later knot.
  struct Suffix : Parabola {
    int parent;  // where the suffix that it extends was kept
    int segments;
    int beaten_at;  // a place where one more knot does better, or 0
    int cut;        // the last one that it took, or 0
  };

  // Its suffixes are an envelope, lowest first.
  struct Knot {
    int at, first, count;
    bool is_cut;  // or the end of the curve: no break, and so no penalty
  };

  // A knot at which the segment in hand may end, and those of its suffixes that may still be wanted.
  struct Origin {
    LineStretch run;  // from the place last visited
    Knot knot;
  };

  const Curve& curve() const { return sweeper_->problem->curve; }
  Watch& watch() const { return sweeper_->problem->watch; }
  int size() const { return curve().n; }
  double toll(const Knot& end) const { return end.is_cut ? 0 : penalty_; }

  Link link(const LineStretch& run, int s, int near, int far) const {
    return {run.piece(shapes_.degree(s)), knot_at(curve(), near), knot_at(curve(), far)};
  }

  bool start(const Sweeper& sweeper, const Shapes& shapes, double penalty, double limit) {
    sweeper_ = &sweeper;
    shapes_ = shapes;
    penalty_ = penalty;
    set_limit(limit);
    knots_.clear();
    suffixes_.clear();
    return watch().allocated(knots_.push({size(), 0, 1, true}) && suffixes_.push({kNoCost, 0, 0, 0, 0}));
  }

  void set_limit(double limit) { limit_ = sweeper_->objective.tie_limit(limit) * (1 + 1e-10); }

  void open_layer(int first_knot, int last_knot) {
    origins_.clear();
    next_knot_ = first_knot;
    place_ = first_knot < last_knot ? knots_[first_knot].at : 0;
  }

  // Brings the origins to a place, with the knots before `last_knot` that lie beyond it.
  void walk_to(int at, int last_knot) {
    while (place_ > at) {
      if (next_knot_ < last_knot && knots_[next_knot_].at == place_) {
        watch().allocated(origins_.push({LineStretch::from(curve(), place_ - 1), knots_[next_knot_++]}));
      }
      const int stop = next_knot_ < last_knot ? max(knots_[next_knot_].at, at) : at;
      if (place_ - stop == 1) {
        const double x = curve().x_at(--place_);
        const double y = curve().y_at(place_);
        const double weight = curve().weight_at(place_);
        for (Origin& origin : origins_) origin.run.add(x, y, weight);
        continue;
      }
      LineStretch step = LineStretch::from(curve(), place_ - 1);
      while (place_ > stop) step.add(curve(), --place_);
      for (Origin& origin : origins_) origin.run = origin.run.merged(step);
    }
  }

  // Finds the envelope of segment s and all after it, if s begins here. False if the search was stopped.
  bool visit(int s, int at, int last_knot, double budget) {
    walk_to(at, last_knot);
    if (is_draft_ && origins_.size() > (has_thinned_ ? thinned_to_ + kFewMore : kCrowd)) thin(s);
    envelope_.start(budget, 1e-13 * max(limit_, 1.0 * size()));
    // Those that won at the last place tend to win again, and then keep most of the others out.
    for (const Suffix& winner : envelope_.members()) {
      const Origin* after =
          std::upper_bound(origins_.begin(), origins_.end(), winner.parent,
                           [](int suffix, const Origin& origin) { return suffix < origin.knot.first; });
      if (after != origins_.begin()) offer(s, after[-1], winner.parent, 1, budget);
    }
    for (const Origin& origin : origins_) offer(s, origin, origin.knot.first, origin.knot.count, budget);
    bool stored = envelope_.finish();
    if (!envelope_.members().empty()) {
      stored = stored && knots_.push({at, suffixes_.size(), envelope_.members().size(), false});
      for (const Suffix& suffix : envelope_.members()) stored = stored && suffixes_.push(suffix);
    }
    return watch().allocated(stored) && !watch().should_stop(true);
  }

  // Extends so many of an origin's suffixes by segment s, to the place in hand.
  SEGFIT_INLINE void offer(int s, const Origin& origin, int first, int count, double budget) {
    const Knot& end = origin.knot;
    const int last = min(first + count, end.first + end.count);
    const double room = budget - origin.run.rss_of(shapes_.degree(s)) - toll(end);
    if (first >= last || suffixes_[first].least > room) return;
    const bool may_be_short = end.is_cut && end.at < size() && end.at > place_;
    if (!may_be_short && !shapes_.enough(s, place_, end.at)) return;
    const Link segment = link(origin.run, s, place_, end.at);
    for (int i = first; i < last && suffixes_[i].least <= room; ++i) {
      if (envelope_.roof().is_below(segment.bound(suffixes_[i].least + toll(end)))) break;
      Suffix longer{segment.carry(suffixes_[i]), i, suffixes_[i].segments + 1, 0, suffixes_[i].cut};
      longer.least += toll(end);
      if (longer.least <= budget) envelope_.offer(longer);
    }
  }

  // Of origins that are much nearer to each other than to the place in hand, keeps the one that costs least.
  void thin(int s) {
    int kept = 0;
    double rival = 0;
    for (const Origin& origin : origins_) {
      const Knot& end = origin.knot;
      const Link segment = link(origin.run, s, place_, end.at);
      double least = kInfinity;
      for (int i = end.first; i < end.first + end.count; ++i) least = min(segment.carry(suffixes_[i]).least, least);
      const Knot& last = origins_[max(kept - 1, 0)].knot;
      if (kept > 0 && !last.is_cut && !end.is_cut && (last.at - end.at) * kOriginsPerDistance < end.at - place_) {
        if (rival <= least) continue;
        --kept;
      }
      rival = least;
      origins_[kept++] = origin;
    }
    static_cast<void>(origins_.resize(kept));  // it shrinks
    thinned_to_ = kept;
    has_thinned_ = true;
  }

  // Drops the suffixes that cannot stay within the limit, and those that a knot at the place in hand beats at every
  // height, once a segment may end there. Its envelope is the suffixes from `first` on.
  void prune(const PenalisedPass& left, int first) {
    keep_suffixes([&](Suffix& suffix, Parabola cost) {
      if (suffix.beaten_at > 0 && shapes_.enough(0, place_, suffix.beaten_at)) return false;
      if (left.exceeds_without_break(place_, limit_ - cost.least)) return false;
      cost.least -= penalty_;
      for (int rival = first; rival < suffixes_.size() && suffix.beaten_at == 0; ++rival) {
        if (suffixes_[rival].least >= cost.least) break;
        if (suffixes_[rival].is_below(cost)) suffix.beaten_at = place_;
      }
      return true;
    });
  }

  // Asks about each suffix that may still be wanted, with its cost from the place in hand on.
  template <class Keep>
  void keep_suffixes(Keep keep) {
    for (Origin& origin : origins_) {
      Knot& end = origin.knot;
      if (end.at == place_) continue;
      const Link segment = link(origin.run, 1, place_, end.at);
      int kept = 0;
      for (int i = end.first; i < end.first + end.count; ++i) {
        Parabola cost = segment.carry(suffixes_[i]);
        cost.least += toll(end);
        if (keep(suffixes_[i], cost)) std::swap(suffixes_[i], suffixes_[end.first + kept++]);
      }
      end.count = kept;
    }
    origins_.keep_if([](const Origin& origin) { return origin.knot.count > 0; });
  }

  struct Step {
    int knot;
    Parabola so_far;  // against the height at that knot
    double total;
  };

  // The first end of segment s that keeps the total within the target, or else the best one.
  Step choose(int s, int segments_after, const Step& from, double target) const {
    const int begin = knots_[from.knot].at;
    Step best{-1, kNoCost, kInfinity};
    LineStretch run = LineStretch::from(curve(), begin);
    for (int k = from.knot - 1, i = begin; k > 0 && best.total > target; --k) {
      const Knot& end = knots_[k];
      const bool is_other_layer = penalty_ == 0 && suffixes_[end.first].segments != segments_after;
      if (is_other_layer || end.at <= begin || !shapes_.enough(s, begin, end.at)) continue;
      for (; i < end.at; ++i) run.add(curve(), i);
      Parabola cost = link(run, s, end.at, begin).carry(from.so_far);
      cost.least += penalty_;
      for (int j = end.first; j < end.first + end.count; ++j) {
        const double total = cost.meet(suffixes_[j]);
        const bool fits = suffixes_[j].segments == segments_after && suffixes_[j].cut == 0;
        if (fits && total < best.total) best = {k, cost, total};
      }
    }
    return best;
  }

  const Sweeper* sweeper_ = nullptr;
  Shapes shapes_{};
  double penalty_ = 0, limit_ = 0, cost_ = 0;
  int place_ = 0, next_knot_ = 0;
  bool is_draft_ = false, has_thinned_ = false;
  int thinned_to_ = 0;
  Buffer<Knot> knots_;  // in the order that they were found
  Buffer<Suffix> suffixes_;
  Buffer<Origin> origins_;
  Envelope<Suffix> envelope_;
  Buffer<int> ends_;
};

}  // namespace segfit::SEGFIT_ISA
