// The lower envelope of parabolas that each hold over a range of heights only.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/buffer.hpp"
#include "partition/parabola.hpp"

namespace segfit::SEGFIT_ISA {

// A closed range.
struct Heights {
  double low = -kInfinity, high = kInfinity;

  bool contains(double height) const { return low <= height && height <= high; }
  Heights operator&(const Heights& other) const { return {max(low, other.low), min(high, other.high)}; }

  // Those at one knot which lead to these at the next.
  SEGFIT_INLINE Heights before(const Lever& lever) const {
    const double one = lever.near_for(low);
    const double other = lever.near_for(high);
    return {min(one, other), max(one, other)};
  }
};

struct Arc : Parabola {
  Heights valid;   // where some fit has this cost
  Heights wanted;  // the part of those where it may be the lowest
};

class ArcEnvelope {
 public:
  // Nothing above the limit is kept.
  void start(double limit, int points) {
    limit_ = limit;
    points_ = points;
    arcs_.clear();
    ranges_.clear();
    stored_ = ranges_.push({kInfinity, kInfinity, 0, 0, kNone});
  }

  SEGFIT_INLINE void offer(const Arc& arc) {
    const double room = (limit_ - arc.least) * arc.spread;
    const double nearest = min(max(arc.centre, arc.wanted.low), arc.wanted.high) - arc.centre;
    if (!(nearest * nearest < room && arc.wanted.low < arc.wanted.high && stored_)) return;
    const double reach = std::sqrt(room);
    const Heights span = arc.wanted & Heights{arc.centre - reach, arc.centre + reach};
    const Range own{span.high, arc.least, arc.centre, 1 / arc.spread, arcs_.size()};
    const Range* range = std::upper_bound(ranges_.begin(), ranges_.end(), span.low,
                                          [](double height, const Range& other) { return height < other.high; });
    for (double low = span.low; low < span.high; low = range++->high) {
      if (dips_below(own, *range, low)) return admit(arc, own, static_cast<int>(range - ranges_.begin()), low);
    }
  }

  // Appends the arcs that are lowest somewhere, by their least values. False means that memory has run out.
  [[nodiscard]] bool finish(Buffer<Arc>& lowest) {
    if (!stored_) return false;
    const int first = lowest.size();
    for (Arc& arc : arcs_) arc.wanted = {kInfinity, -kInfinity};
    for (int r = 1; r < ranges_.size(); ++r) {
      if (ranges_[r].owner == kNone) continue;
      Heights& wanted = arcs_[ranges_[r].owner].wanted;
      wanted = {min(wanted.low, ranges_[r - 1].high), ranges_[r].high};
    }
    for (Arc& arc : arcs_) {
      if (arc.wanted.low > arc.wanted.high) continue;
      const double overlap = kOverlap * std::sqrt(slack(arc.least) * arc.spread);
      arc.wanted = arc.valid & Heights{arc.wanted.low - overlap, arc.wanted.high + overlap};
      if (!lowest.push(arc)) return false;
    }
    std::sort(lowest.begin() + first, lowest.end(), [](const Arc& a, const Arc& b) { return a.least < b.least; });
    return true;
  }

 private:
  static constexpr int kNone = -1;
  // Where two arcs touch, the slack leaves their border in doubt by the root of slack * spread. Each is wanted for many
  // times that beyond it, which costs little and admits nothing that is not a fit.
  static constexpr double kOverlap = 1e3;

  // It begins where the one before ends.
  struct Range {
    double high;
    double least, centre, curvature;
    int owner;

    double at(double height) const { return least + (height - centre) * curvature * (height - centre); }
  };

  // Costs that differ by less count as one.
  double slack(double cost) const { return 1e-13 * max(cost, points_); }

  // The difference of two parabolas is least at an end of what they share, or at its vertex.
  SEGFIT_INLINE bool dips_below(const Range& own, const Range& other, double low) const {
    const double high = min(own.high, other.high);
    const auto is_lower = [&](double height) { return own.at(height) + slack(own.least) < other.at(height); };
    if (is_lower(low) || is_lower(high)) return true;
    if (!(own.curvature > other.curvature)) return false;
    const double vertex =
        own.centre + (own.centre - other.centre) * (other.curvature / (own.curvature - other.curvature));
    return low < vertex && vertex < high && is_lower(vertex);
  }

  // The first range that the arc takes a part of is ranges_[first], from `low` on.
  void admit(const Arc& arc, const Range& own, int first, double low) {
    stored_ = arcs_.push(arc) && old_.assign(ranges_) && ranges_.resize(first);
    if (!stored_) return;
    extend(old_[first], low);
    for (int r = first; r < old_.size(); low = old_[r++].high) {
      if (low < own.high && dips_below(own, old_[r], low)) share(own, old_[r]);
      extend(old_[r], old_[r].high);
    }
  }

  // Gives each height that both hold to the lower. Their crossings are found from the narrower's centre, for accuracy.
  void share(const Range& own, const Range& other) {
    const double high = min(own.high, other.high);
    if (other.owner == kNone) return extend(own, high);
    const Range& narrow = own.curvature > other.curvature ? own : other;
    const Range& wide = own.curvature > other.curvature ? other : own;
    const double apart = narrow.centre - wide.centre;
    const Crossings between = crossings(narrow.curvature - wide.curvature, apart * wide.curvature,
                                        (narrow.least - wide.least) - apart * (apart * wide.curvature));
    extend(wide, min(narrow.centre + between.first, high));
    extend(narrow, min(narrow.centre + between.last, high));
    extend(wide, high);
  }

  struct Crossings {
    double first, last;
  };

  // Where a t^2 - 2 b t + c is negative, for an a that is not.
  static Crossings crossings(double a, double b, double c) {
    const double discriminant = b * b - a * c;
    if (!(discriminant > 0)) return {c < 0 ? -kInfinity : kInfinity, kInfinity};
    const double larger = b + std::copysign(std::sqrt(discriminant), b);
    return {min(c / larger, larger / a), max(c / larger, larger / a)};
  }

  // Gives the heights up to this one to the owner of a range.
  SEGFIT_INLINE void extend(Range range, double high) {
    if (!ranges_.empty()) {
      Range& last = ranges_[ranges_.size() - 1];
      if (!(high > last.high)) return;
      if (last.owner == range.owner) {
        last.high = high;
        return;
      }
    }
    range.high = high;
    stored_ = ranges_.push(range) && stored_;
  }

  double limit_ = 0, points_ = 0;
  Buffer<Arc> arcs_;  // all that were lowest somewhere when they came
  Buffer<Range> ranges_, old_;
  bool stored_ = true;
};

}  // namespace segfit::SEGFIT_ISA
