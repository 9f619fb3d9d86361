// The least of cost + penalty * breaks over any number of joined lines.
//
// Free lines bound joined ones, but less and less tightly with every knot. So the curve is crossed in blocks of a few
// knots, each with bounds of its own. At the end of a block, all that is more than a margin behind the best is replaced
// by a cut: the right to start afresh there, at the cost of the best plus that margin. A cut does at least as well as
// anything that it replaces, so if the best way across takes none, it is the true optimum. Otherwise the cuts that it
// took get wider margins, and the pass is repeated. Drafts find the margins, and what each block adds.
#pragma once

#include "partition/partitioner.hpp"

namespace segfit::SEGFIT_ISA {

class JoinedPass {
 public:
  // The partitioner's breaks must have just been polished, and the limit be the total of some breaks. It leaves the
  // best, and their cost in `joined`. False if it was stopped.
  bool run(Partitioner& partitioner, double penalty, double limit) {
    partitioner_ = &partitioner;
    penalty_ = penalty;
    limit_ = limit;
    if (!lay_blocks()) return false;
    for (bool is_draft = true;;) {
      partitioner.joined.set_draft(is_draft);
      const int taken = cross_blocks();
      if (watch().should_stop(true)) return false;
      if (taken == 0 && !partitioner.joined.has_thinned()) return partitioner.joined.trace(partitioner.breaks);
      is_draft = is_draft && taken > 0;
      for (int cut = taken; cut > 0; cut = blocks_[cut - 1].cut_before) {
        blocks_[cut - 1].margin = max(2 * blocks_[cut - 1].margin, kWiderMargin * penalty);
      }
    }
  }

 private:
  static constexpr int kFewestKnots = 6;
  // From this many points on, a block that has to visit them all takes longer than a cut may cost.
  static constexpr int kLong = 256;
  // Of log n times the variance. On Gaussian noise hardly any cut gains that much.
  static constexpr double kMargin = 1.6;
  // Of the penalty: a cut may have stood in for a knot.
  static constexpr double kWiderMargin = 1.1;

  // From the right. The cut at the beginning of blocks_[b] has the number b + 1.
  struct Block {
    int begin;
    double expected;  // what it adds to the total, with the best breaks so far
    double margin;
    int cut_before;  // the last one on the best way to its beginning
  };

  Problem& problem() const { return *partitioner_->sweeper.problem; }
  Watch& watch() const { return problem().watch; }

  // A cut lies in the middle of the longer of every two segments, where it gains least. What free lines gain at a
  // block's knots loosens the bound at every place before them, so a long segment has more cuts towards its far end.
  bool lay_blocks() {
    const Buffer<int>& breaks = partitioner_->breaks;
    const int n = problem().curve.n;
    const auto total_from = [&](int s, int at) {
      return partitioner_->polish.cost_from(s, at, s < breaks.size() ? breaks[s] : n) + penalty_ * (breaks.size() - s);
    };
    const double total = total_from(0, 0);
    const double margin = kMargin * std::log(n) * max((total - penalty_ * breaks.size()) / n, 1.0);
    double beyond = 0;
    blocks_.clear();
    const auto length = [&](int s) { return breaks[s] - breaks[s - 1]; };
    const auto add_cut = [&](int s, int points_before) {
      const int at = problem().grid.next_break(breaks[s - 1] + points_before - 1);
      if (at >= breaks[s] || (!blocks_.empty() && at >= blocks_[blocks_.size() - 1].begin)) return;
      const double from_here = total_from(s, at);
      watch().allocated(blocks_.push({at, from_here - beyond, margin, 0}));
      beyond = from_here;
    };
    for (int s = breaks.size() - 1; s > 0 && breaks.size() >= kFewestKnots; --s) {
      const bool is_longer =
          (breaks.size() - s) % 2 == 1 ? s > 1 && length(s) > length(s - 1) : length(s) >= length(s + 1);
      if (!is_longer && length(s) < 2 * kLong) continue;
      int part = length(s) / 2;
      add_cut(s, part);
      while (part >= kLong) add_cut(s, part /= 4);
    }
    return watch().allocated(blocks_.push({0, total - beyond, margin, 0}));
  }

  // Returns the last cut that the best way took, or 0.
  int cross_blocks() {
    Sweeper& sweeper = partitioner_->sweeper;
    JoinedPartition& joined = partitioner_->joined;
    if (!joined.open(sweeper, penalty_)) return 0;
    JoinedPartition::Lead lead{0, 0};
    for (int b = 0, end = problem().curve.n;; end = blocks_[b++].begin) {
      Block& block = blocks_[b];
      const double limit = lead.cost + block.expected + block.margin;
      if (!left_.run_block(sweeper, Course(problem(), false, 1), penalty_, block.begin, end) ||
          !right_.run_block(sweeper, Course(problem(), true, 1), penalty_, block.begin, end) ||
          !joined.cross(block.begin, end, left_, right_, lead.cost, min(limit, limit_))) {
        return 0;
      }
      const JoinedPartition::Lead next = block.begin > 0 ? joined.lead_at(block.begin) : joined.finish();
      block.cut_before = next.cost < kInfinity ? next.cut : lead.cut;
      if (next.cost < kInfinity && next.cut == 0) {
        if (lead.cut == 0) block.expected = next.cost - lead.cost;
        if (block.begin == 0) limit_ = min(next.cost, limit_);
      }
      if (block.begin == 0) return next.cost < kInfinity || limit >= limit_ ? next.cut : b + 1;
      const double price = min(next.cost + block.margin, limit);
      if (!joined.cut(b + 1, price)) return 0;
      lead = next.cost < price ? next : JoinedPartition::Lead{price, b + 1};
    }
  }

  Partitioner* partitioner_ = nullptr;
  double penalty_ = 0, limit_ = 0;
  Buffer<Block> blocks_;
  PenalisedPass left_, right_;
};

}  // namespace segfit::SEGFIT_ISA
