// What joined constants and lines cost from a knot on, if every knot may lie anywhere in its gap.
//
// By Hudson's argument each knot of a best fit is at an end of its gap, or else not felt, with its neighbours crossing
// inside. So the segments from a break on are of use in two ways.
//   - From an end of the gap, their cost is a parabola in the height there. If a later knot is a crossing, it holds
//     only for the heights at which those lines do cross, and so is an arc. Only the lowest arc at a height can be part
//     of a best fit, since the points on the left know nothing else of it.
//   - After a crossing they are fitted on their own, so they are at the foot of such an arc. All of those are kept,
//     since the cheapest may not cross the line on its left.
#pragma once

#include "cost/stretch.hpp"
#include "fit/segmented_fit.hpp"
#include "partition/arc_envelope.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

class GapSuffixes {
 public:
  // A bit for each Site.
  static constexpr unsigned kAnySite = 7;

  // The suffixes that begin at a break. They lie in stacks, up to where those of the next node begin.
  struct Node {
    int at;
    double knots[2];  // the ends of the gap
    double least;
    int arcs[3];  // where those from either end begin, and where the last end
    int first_foot, last_foot;
  };

  // Leaves one node, for the end of the curve.
  [[nodiscard]] bool start(Problem& problem) {
    problem_ = &problem;
    const double last = curve().x_at(curve().n - 1);
    nodes_.clear();
    arcs_.clear();
    feet_.clear();
    return problem.watch.allocated(arcs_.push({kNoCost, {}, {}}) &&
                                   nodes_.push({curve().n, {last, last}, 0, {0, 1, 1}, 0, 0}));
  }

  int size() const { return nodes_.size(); }
  const Node& operator[](int node) const { return nodes_[node]; }

  // Drops all but so many of the nodes.
  void keep(int count) {
    const Node last = nodes_[count - 1];
    problem_->watch.allocated(nodes_.resize(count) && arcs_.resize(last.arcs[2]) && feet_.resize(last.last_foot));
  }

  // Begins a node for segment s and all after it. The first segment is fitted on its own, as after a crossing.
  void open(int s, int at, double budget) {
    degree_ = problem_->model->degree[s];
    sites_ = s > 0 ? kAnySite : 1U << kCrossing;
    budget_ = budget;
    near_ = {at, {}, kInfinity, {}, feet_.size(), 0};
    for (const Site end : {kEarly, kLate}) {
      near_.knots[end] = s > 0 ? curve().gap_end(s - 1, at, end == kLate) : curve().x_at(0);
      envelopes_[end].start(budget, curve().n);
    }
  }

  // Lets the segment, whose points are the run, go from a knot with any of these sites to an earlier node.
  void extend(unsigned sites, const LineStretch& run, const Node& far) {
    const double room = budget_ - run.rss_of(degree_);
    if (far.least > room) return;
    const Piece piece = run.piece(degree_);
    // A line whose points share one x takes its slope from a join at some other x.
    const double x = curve().x_at(near_.at);
    const bool has_slope = degree_ == 0 || x < curve().x_at(far.at - 1);
    for (const Site site : {kEarly, kLate, kCrossing}) {
      if (((sites & sites_) >> site & 1) == 0) continue;
      const bool is_settled = has_slope || (site != kCrossing && near_.knots[site] < x);
      for (const Site end : {kEarly, kLate}) {
        if (is_settled || far.knots[end] > x) join(site, piece, far, end, room);
      }
      if (is_settled) cross(site, piece, far, room);
    }
  }

  // Adds the node, and returns whether it did. One with nothing within its budget is left out.
  bool close() {
    bool stored = true;
    near_.arcs[0] = arcs_.size();
    for (const Site end : {kEarly, kLate}) {
      stored = stored && envelopes_[end].finish(arcs_);
      near_.arcs[end + 1] = arcs_.size();
      if (near_.arcs[end] < arcs_.size()) near_.least = min(arcs_[near_.arcs[end]].least, near_.least);
    }
    near_.last_foot = feet_.size();
    std::sort(feet_.begin() + near_.first_foot, feet_.end(),
              [](const Foot& a, const Foot& b) { return a.cost < b.cost; });
    return problem_->watch.allocated(stored) && near_.least < kInfinity &&
           problem_->watch.allocated(nodes_.push(near_));
  }

 private:
  // A suffix that is fitted on its own, with the heights of its first line at the ends of the gap.
  struct Foot {
    double cost;
    double heights[2];
  };

  const Curve& curve() const { return problem_->curve; }

  // A foot has no near knot, and either end of the gap serves to measure it.
  Link link(Site site, const Piece& piece, double far_knot) const {
    return {piece, near_.knots[site == kLate ? kLate : kEarly], far_knot};
  }

  void add_foot(const Parabola& cost, const Piece& piece, double far_knot, const Parabola& beyond) {
    near_.least = min(cost.least, near_.least);
    const double late = link(kLate, piece, far_knot).carry(beyond).centre;
    problem_->watch.allocated(feet_.push({cost.least, {cost.centre, late}}));
  }

  // The far knot is at an end of its gap.
  SEGFIT_INLINE void join(Site site, const Piece& piece, const Node& far, Site end, double room) {
    const Link segment = link(site, piece, far.knots[end]);
    for (int i = far.arcs[end]; i < far.arcs[end + 1] && arcs_[i].least <= room; ++i) {
      const Arc& beyond = arcs_[i];
      const Parabola cost = segment.carry(beyond);
      if (cost.least > budget_) continue;
      const Lever lever = segment.lever(beyond, cost);
      if (site != kCrossing) {
        envelopes_[site].offer({cost, beyond.valid.before(lever), beyond.wanted.before(lever)});
      } else if (beyond.wanted.contains(lever.far)) {
        add_foot(cost, piece, far.knots[end], beyond);
      }
    }
  }

  // The far knot is a crossing: the segment is above the line beyond at one end of that gap, and below at the other.
  SEGFIT_INLINE void cross(Site site, const Piece& piece, const Node& far, double room) {
    const Link segment = link(site, piece, far.knots[kEarly]);
    const Parabola own = segment.carry(kNoCost);
    const Lever levers[] = {segment.lever(kNoCost, own), link(site, piece, far.knots[kLate]).lever(kNoCost, own)};
    // Pulling lines together by d costs at most n d^2, so this much forgives rounding and hides less than a slack.
    const double leeway = 1e-7 * std::sqrt(max((own.least + far.least) / curve().n, 1.0));
    for (int i = far.first_foot; i < far.last_foot && feet_[i].cost <= room; ++i) {
      const Foot foot = feet_[i];
      const auto above = [&](Site end) { return Heights{foot.heights[end] - leeway, kInfinity}.before(levers[end]); };
      const auto below = [&](Site end) { return Heights{-kInfinity, foot.heights[end] + leeway}.before(levers[end]); };
      const Heights ways[] = {above(kEarly) & below(kLate), below(kEarly) & above(kLate)};
      const Parabola cost{own.least + foot.cost, own.centre, own.spread};
      if (site != kCrossing) {
        for (const Heights& valid : ways) envelopes_[site].offer({cost, valid, valid});
      } else if (ways[0].contains(own.centre) || ways[1].contains(own.centre)) {
        // Any further one would be the same line at a higher cost.
        return add_foot(cost, piece, far.knots[kEarly], kNoCost);
      }
    }
  }

  Problem* problem_ = nullptr;
  Buffer<Node> nodes_;
  Buffer<Arc> arcs_;
  Buffer<Foot> feet_;

  // Of the node that is open.
  Node near_{};
  int degree_ = 0;
  unsigned sites_ = 0;
  double budget_ = 0;
  ArcEnvelope envelopes_[2];
};

}  // namespace segfit::SEGFIT_ISA
