// The few of many parabolas that are ever lowest, and below a limit.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/buffer.hpp"
#include "partition/parabola.hpp"

namespace segfit::SEGFIT_ISA {

// It keeps the ranges of height in which each is lowest. A `Member` is a Parabola.
template <class Member>
class Envelope {
 public:
  // Parabolas that differ by less than the slack count as one.
  void start(double limit, double slack) {
    limit_ = limit;
    slack_ = slack;
    roof_ = {limit, 0, kNoCost.spread};
    members_.clear();
    ranges_.clear();
    stored_ = true;
  }

  SEGFIT_INLINE void offer(const Member& p) {
    if (roof_.is_below(p)) return;
    const Shape shape{p.least, p.centre, 1 / p.spread};
    if (ranges_.empty()) return admit_first(p, shape);
    for (int e = 0; e < eights_.size(); ++e) {
      if (const unsigned lanes = dips_below(shape, eights_[e]); lanes != 0) return admit(p, shape, e, lanes);
    }
    lay_roof(p.centre, kRoofSpread * p.spread);
  }

  // A parabola that is nowhere below the envelope, and close to it where the last offers failed. Offers that follow
  // one another are alike, so it turns most of them away at a fraction of the cost.
  const Parabola& roof() const { return roof_; }

  // Sorts the members, lowest first. False means that memory has run out.
  [[nodiscard]] bool finish() {
    lowest_.clear();
    if (!stored_) return false;
    for (const Range& range : ranges_) {
      if (range.owner == kNone || members_[range.owner].least == kInfinity) continue;
      stored_ = lowest_.push(members_[range.owner]) && stored_;
      members_[range.owner].least = kInfinity;
    }
    std::sort(lowest_.begin(), lowest_.end(), [](const Member& a, const Member& b) { return a.least < b.least; });
    return stored_;
  }

  // They last until the next `finish`.
  const Buffer<Member>& members() const { return lowest_; }

 private:
  // Every parabola is above the limit here, and still a number.
  static constexpr double kFar = 1e100;
  static constexpr int kNone = -1;
  // A wider roof lies higher, but covers offers that are further apart.
  static constexpr double kRoofSpread = 1.15;

  // Without curvature it is the limit.
  struct Shape {
    double least, centre, curvature;
  };

  // It begins where the one before ends.
  struct Range {
    double high;
    Shape shape;
    int owner;
  };

  struct EightRanges {
    double low[kLanes], high[kLanes], least[kLanes], centre[kLanes], curvature[kLanes];
  };

  // The difference of two parabolas is least at an end of the range, or where its slope changes sign.
  SEGFIT_INLINE unsigned dips_below(const Shape& p, const EightRanges& q) const {
    const Lanes centre = load(q.centre);
    const Lanes curvature = load(q.curvature);
    const Lanes lead = load(q.least) - (p.least + slack_);
    const auto at = [&](const Lanes& height, Lanes& slope) SEGFIT_LAMBDA {
      const Lanes own = (height - p.centre) * p.curvature;
      const Lanes other = (height - centre) * curvature;
      slope = own - other;
      return own * (height - p.centre) - other * (height - centre) < lead;
    };
    Lanes first_slope;
    Lanes last_slope;
    const unsigned at_ends = bits(at(load(q.low), first_slope)) | bits(at(load(q.high), last_slope));
    const Lanes apart = centre - p.centre;
    const Mask crosses = lead * (curvature - p.curvature) < apart * apart * (curvature * p.curvature);
    return at_ends | bits(crosses & (first_slope < 0.0) & (last_slope > 0.0));
  }

  // The envelope less a parabola is greatest at an end of a range, or where its slope is zero. The terms there are
  // within the limit, so that their rounding is far less than the slack.
  void lay_roof(double centre, double spread) {
    const double curvature = 1 / spread;
    Lanes highest = -kInfinity;
    for (const EightRanges& q : eights_) {
      const Lanes apart = load(q.centre) - centre;
      const Lanes other = load(q.curvature);
      const Lanes low = load(q.low) - centre;
      const Lanes high = load(q.high) - centre;
      const auto at = [&](const Lanes& t)
                          SEGFIT_LAMBDA { return other * (t - apart) * (t - apart) - curvature * t * t; };
      const Lanes level = min(max(other * apart / (other - curvature), low), high);
      highest = max(load(q.least) + max(max(at(low), at(high)), at(level)), highest);
    }
    roof_ = {largest(highest), centre, spread};
  }

  void admit_first(const Member& p, const Shape& shape) {
    stored_ = members_.push(p) && stored_;
    share({kFar, {limit_, 0, 0}, kNone}, {kFar, shape, 0});
    transpose(0);
  }

  // `lanes` are the first ranges that it takes a part of, in eights_[first].
  void admit(const Member& p, const Shape& shape, int first, unsigned lanes) {
    const int owner = members_.size();
    const int kept = first * kLanes + __builtin_ctz(lanes);
    if (!(members_.push(p) && old_.assign(ranges_) && ranges_.resize(kept))) {
      stored_ = false;
      return;
    }
    for (int r = kept; r < old_.size(); ++r) {
      if (r % kLanes == 0 && r > kept) lanes = dips_below(shape, eights_[r / kLanes]);
      if ((lanes >> (r % kLanes) & 1) != 0) {
        share(old_[r], {old_[r].high, shape, owner});
      } else {
        extend(old_[r], old_[r].high);
      }
    }
    transpose(max(kept - 1, 0));
  }

  // The narrower of two is lower between their crossings. Those are found from its centre, for accuracy.
  void share(const Range& one, const Range& other) {
    const bool is_narrower = one.shape.curvature > other.shape.curvature;
    const Range& narrow = is_narrower ? one : other;
    const Range& wide = is_narrower ? other : one;
    const double apart = narrow.shape.centre - wide.shape.centre;
    const double a = narrow.shape.curvature - wide.shape.curvature;
    const double b = apart * wide.shape.curvature;
    const double c = (narrow.shape.least - wide.shape.least) - apart * b;
    // a t^2 - 2 b t + c = 0
    if (const double discriminant = b * b - a * c; discriminant > 0) {
      const double larger = b + std::copysign(std::sqrt(discriminant), b);
      const double roots[] = {c / larger, larger / a};
      extend(wide, min(narrow.shape.centre + min(roots[0], roots[1]), one.high));
      extend(narrow, min(narrow.shape.centre + max(roots[0], roots[1]), one.high));
    } else if (c < 0) {
      extend(narrow, one.high);
    }
    extend(wide, one.high);
  }

  // Gives the heights up to this one to the owner of a range.
  SEGFIT_INLINE void extend(const Range& range, double high) {
    Range* last = ranges_.empty() ? nullptr : ranges_.end() - 1;
    if (!(high > (last != nullptr ? last->high : -kFar))) return;
    if (last != nullptr && last->owner == range.owner) {
      last->high = high;
    } else {
      stored_ = ranges_.push({high, range.shape, range.owner}) && stored_;
    }
  }

  // Nothing dips below the spare lanes.
  void transpose(int first) {
    const int eights = (ranges_.size() + kLanes - 1) / kLanes;
    while (stored_ && eights_.size() < eights) stored_ = eights_.push({});
    stored_ = stored_ && eights_.resize(eights);
    if (!stored_) return eights_.clear();
    for (int r = first; r < eights * kLanes; ++r) {
      EightRanges& eight = eights_[r / kLanes];
      const int lane = r % kLanes;
      if (r >= ranges_.size()) {
        eight.least[lane] = -kInfinity;
        eight.low[lane] = eight.high[lane] = eight.curvature[lane] = 0;
        continue;
      }
      eight.low[lane] = r > 0 ? ranges_[r - 1].high : -kFar;
      eight.high[lane] = ranges_[r].high;
      eight.least[lane] = ranges_[r].shape.least;
      eight.centre[lane] = ranges_[r].shape.centre;
      eight.curvature[lane] = ranges_[r].shape.curvature;
    }
  }

  double limit_ = 0, slack_ = 0;
  Parabola roof_{};
  Buffer<Member> members_;  // all that were lowest somewhere when they came
  Buffer<Member> lowest_;
  Buffer<Range> ranges_, old_;
  Buffer<EightRanges> eights_;
  bool stored_ = true;
};

}  // namespace segfit::SEGFIT_ISA
