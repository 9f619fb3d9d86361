// Any number of knots that may lie anywhere, between constants and lines with a common variance, exactly: dynamic
// programming from the right over GapSuffixes. Free segments bound what the points on the left must cost.
#pragma once

#include "partition/free_layers.hpp"
#include "partition/gap_suffixes.hpp"

namespace segfit::SEGFIT_ISA {

class GapPartition {
 public:
  // Replaces admissible breaks, the better the sooner, by the first that tie with the best. False, with the breaks left
  // alone, if it was stopped or no breaks have a fit.
  bool solve(Sweeper& sweeper, int* breaks) {
    if (!start(sweeper)) return false;
    const double budget = with_margin(min(cost_at(breaks), dearest()));
    if (!left_.prepare(sweeper, {sweeper.problem, count_, false}, false) || !left_.cover(budget)) return false;
    const double cost = search(budget);
    if (!(cost < kInfinity) || !trace(sweeper.objective.tie_limit(cost))) return false;
    for (int s = 1; s < count_; ++s) breaks[s - 1] = chain_[s].begin;
    return true;
  }

  // Where the knots lie in the gaps at these breaks, or null if no places give every line a slope. Among ties it
  // chooses as SegmentedFit does: from the last knot back, it avoids crossings first, and then late ends.
  const Site* place(Sweeper& sweeper, const int* breaks) {
    const double cost = start(sweeper) ? cost_at(breaks) : kInfinity;
    if (!(cost < kInfinity)) return nullptr;
    const double target = cost * (1 + 1e-13) + kTieTolerance * max(cost / curve().n, 1.0);
    for (const Site site : {kCrossing, kLate}) {
      for (int s = count_ - 1; s > 0; --s) {
        unsigned& sites = chain_[s].sites;
        if (sites == 1U << kCrossing) continue;
        sites &= ~(1U << site);
        sites_[s - 1] = complete(count_, 1, with_margin(target)) <= target ? kEarly : site;
        if (sites_[s - 1] == site) sites = 1U << site;
      }
    }
    return sites_.begin();
  }

 private:
  // A segment whose breaks are settled.
  struct Settled {
    int begin;
    unsigned sites;  // that the knot before it may have
    double behind;   // what the segments before it cost when they are free
    LineStretch run;
  };

  Problem& problem() const { return *sweeper_->problem; }
  const Curve& curve() const { return problem().curve; }
  double with_margin(double cost) const { return sweeper_->objective.tie_limit(cost) * (1 + 1e-10); }

  bool start(Sweeper& sweeper) {
    sweeper_ = &sweeper;
    count_ = problem().model->segments;
    chain_.clear();
    return problem().watch.allocated(chain_.push({0, GapSuffixes::kAnySite, 0, {}}) && chain_.resize(count_ + 1) &&
                                     layers_.resize(count_ + 1) && sites_.resize(count_)) &&
           suffixes_.start(problem());
  }

  void settle(int s, const LineStretch& run, int end) {
    chain_[s].run = run;
    chain_[s + 1] = {end, GapSuffixes::kAnySite, chain_[s].behind + run.rss_of(problem().model->degree[s]), {}};
  }

  // No fit costs more than one constant does.
  double dearest() const { return least_squares(curve(), 0, curve().n, 0).rss; }

  // Settles every segment. A tight budget keeps the arcs few, so it starts from the cost of the free fit.
  double cost_at(const int* breaks) {
    for (int s = 0; s < count_; ++s) {
      const int end = s + 1 < count_ ? breaks[s] : curve().n;
      LineStretch run = LineStretch::from(curve(), chain_[s].begin);
      for (int i = chain_[s].begin; i < end; ++i) run.add(curve(), i);
      settle(s, run, end);
    }
    const double least = chain_[count_].behind;
    const double most = with_margin(dearest());
    for (double room = count_ * max(least / curve().n, 1.0);; room *= 4) {
      const double cost = complete(count_, 1, least + room);
      if (cost < kInfinity || !(least + room < most)) return cost;
    }
  }

  // The least cost, if that is within the budget. It leaves the nodes of segment s from layers_[s + 1] to layers_[s].
  double search(double budget) {
    layers_[count_] = 1;
    for (int s = count_ - 1; s >= 0; --s) {
      for (const FreeLayers::Stop* stop = left_.end(s); stop-- != left_.begin(s);) {
        visit(s, stop->at, budget - stop->cost, false);
        if (problem().watch.should_stop(true)) return kInfinity;
      }
      layers_[s] = suffixes_.size();
    }
    return layers_[0] > layers_[1] ? suffixes_[layers_[1]].least : kInfinity;
  }

  // Adds the node of segment s at a break, and returns whether it has anything within the budget. A knot at the end of
  // the gap mostly repeats one at the start of the next, and then matters only to the order of ties.
  bool visit(int s, int at, double budget, bool with_repeats) {
    const Grid& grid = problem().grid;
    const int next = grid.next_break(at);
    const bool skips_repeats = !with_repeats && s > 0 && grid.allows_break(s - 1, next);
    suffixes_.open(s, at, budget);
    LineStretch run = LineStretch::from(curve(), at);
    const int first = s + 1 < count_ ? layers_[s + 2] : 0;
    for (int node = layers_[s + 1] - 1, i = at; node >= first && run.rss <= budget; --node) {
      const int end = suffixes_[node].at;
      if (!grid.enough(s, at, end)) continue;
      for (; i < end; ++i) run.add(curve(), i);
      const unsigned skipped = skips_repeats && grid.enough(s, next, end) ? 1U << kLate : 0;
      suffixes_.extend(GapSuffixes::kAnySite & ~skipped, run, suffixes_[node]);
    }
    return suffixes_.close();
  }

  // The least cost of the settled segments before s and the last node, if that is within the budget. It keeps only so
  // many nodes.
  double complete(int s, int kept, double budget) {
    bool is_within = true;
    while (is_within && s-- > 0) {
      suffixes_.open(s, chain_[s].begin, budget - chain_[s].behind);
      suffixes_.extend(chain_[s].sites, chain_[s].run, suffixes_[suffixes_.size() - 1]);
      is_within = suffixes_.close();
    }
    const double cost = is_within ? suffixes_[suffixes_.size() - 1].least : kInfinity;
    suffixes_.keep(kept);
    return cost;
  }

  // From the left, takes the first break that keeps the cost within the target, or else the best one.
  bool trace(double target) {
    const double budget = with_margin(target);
    for (int s = 1; s < count_; ++s) {
      const int begin = chain_[s - 1].begin;
      LineStretch run = LineStretch::from(curve(), begin);
      struct {
        double cost;
        LineStretch run;
        int end;
      } best{kInfinity, run, 0};
      int i = begin;
      for (const FreeLayers::Stop* stop = left_.begin(s); stop != left_.end(s) && best.cost > target; ++stop) {
        if (!problem().grid.enough(s - 1, begin, stop->at)) continue;
        for (; i < stop->at; ++i) run.add(curve(), i);
        settle(s - 1, run, i);
        if (!visit(s, i, budget - chain_[s].behind, true)) continue;
        if (const double cost = complete(s, layers_[0], budget); cost < best.cost) best = {cost, run, i};
        if (problem().watch.should_stop(true)) return false;
      }
      if (!(best.cost < kInfinity)) return false;
      settle(s - 1, best.run, best.end);
    }
    return true;
  }

  Sweeper* sweeper_ = nullptr;
  int count_ = 0;
  FreeLayers left_;
  GapSuffixes suffixes_;
  Buffer<int> layers_;
  Buffer<Settled> chain_;
  Buffer<Site> sites_;
};

}  // namespace segfit::SEGFIT_ISA
