// One pass of dynamic programming over free segments: for each end, the least over all starts of the start's
// offset and the cost of the segment between.
//
// Cutting a segment never raises its cost. So starts that are far behind the best can sleep as one group, whose
// bound is the least of their values so far plus the cost of a segment that begins there. The group is opened only
// if that bound becomes the best. Groups nest, which keeps a pass near linear even where nothing changes. A start is
// dropped once a later one is ahead of it and admissible (Killick, Fearnhead and Eckley 2012).
#pragma once

#include <climits>

#include "partition/course.hpp"
#include "partition/run_columns.hpp"

namespace segfit::SEGFIT_ISA {

// A `Cost` is as costs.hpp describes it. A `Plan` has
//   offset(at)              what it costs to start there, or infinity
//   ceiling(at)             the value from which an end is of no interest
//   reach(at, value, start) which is told of each end in turn, before its offset is asked for
//   is_over(at, least)      whether no later end matters, if all starts so far have at least this value
template <class Cost>
class Sweep {
 public:
  // `noise` is what a point costs, roughly; it steers the grouping and never the answer. False if it was stopped.
  template <class Plan>
  bool run(const Course& course, const Cost& cost, double noise, Watch& watch, int from, Plan& plan) {
    course_ = &course;
    cost_ = cost;
    watch_ = &watch;
    far_behind_ = 4 * (Cost::kCoefficients + 1) * noise;
    entries_.clear();
    pages_.clear();
    spare_pages_.clear();
    int work = 0;
    for (begin_ = from; begin_ < course.size(); begin_ = end_) {
      open_block(plan);
      try_earlier_starts(plan);
      try_own_starts(plan);
      if (plan.is_over(end_, advance(plan))) break;
      if (work += entries_.size() + kBlock; work > kWorkBetweenChecks) {
        if (watch.should_stop(true)) return false;
        work = 0;
      }
    }
    return !watch.should_stop(true);
  }

 private:
  using Run = typename Cost::template Run<double>;

  static constexpr int kBlock = 2 * kLanes;
  static constexpr int kPage = 12;
  static constexpr int kLevels = 8;
  static constexpr int kWorkBetweenChecks = 1 << 15;
  static constexpr int kNoPage = -1;

  // One start, or a group: the starts of one block, or a page of other entries.
  struct Entry {
    Run run;  // from `begin` to the block in hand
    double offset, value;
    int begin;
    int earliest, expires;  // it serves the ends from the one up to the other
    int level;              // 0 for one start
    int page, first;        // where its members are kept, or else the first start of its block
    int awake_until;
  };

  struct Page {
    Entry members[kPage];
  };

  Run empty_run(int at) const { return cost_.empty_run(course_->point(min(at, course_->size() - 1))); }
  SEGFIT_INLINE void add(Run& run, int i) const { cost_.add(run, course_->point(i)); }
  SEGFIT_INLINE double loss(const Run& run, int count) const { return cost_.loss(run, 1.0 * max(count, 1)); }

  // Fits each beginning of the next block. It ends at a break if it can, for the sake of pruning.
  template <class Plan>
  void open_block(const Plan& plan) {
    const int most = min(begin_ + kBlock, course_->size());
    for (end_ = most; end_ > begin_ && !course_->can_break(end_);) --end_;
    if (end_ == begin_) end_ = most;
    const int size = end_ - begin_;
    Run head = empty_run(begin_);
    for (int i = 0; i < size; ++i) {
      add(head, begin_ + i);
      heads_.put(i, head);
      best_[i] = course_->can_break(begin_ + i + 1) ? plan.ceiling(begin_ + i + 1) : -kInfinity;
    }
    for (int i = size; i < kBlock; ++i) {
      heads_.put(i, head);
      best_[i] = -kInfinity;
    }
    whole_ = head;
    std::fill_n(starts_, kBlock, -1.0);
  }

  // No entry that comes to the block with this value or more can improve any of its ends.
  double threshold() const {
    Lanes most = -kInfinity;
    for (int i = 0; i < kBlock; i += kLanes) {
      most = max(load(best_ + i) - cost_.loss(heads_.eight(i), i + 1 + lane_numbers()), most);
    }
    return largest(most);
  }

  // Returns whether the entry is below the best at some end. One start then takes those ends.
  bool challenge(const Entry& entry) {
    unsigned wins = 0;
    for (int i = 0; i < kBlock; i += kLanes) {
      if constexpr (Cost::kHasQuickBound) {
        if (bits(entry.offset + cost_.quick_bound(entry.run, heads_.eight(i)) < load(best_ + i)) == 0) continue;
      }
      const Lanes end = begin_ + i + 1 + lane_numbers();
      const Lanes value = entry.offset + cost_.loss(cost_.merged(entry.run, heads_.eight(i)), end - entry.begin);
      const Mask better = (value < load(best_ + i)) & (end >= entry.earliest);
      wins |= bits(better);
      if (entry.level > 0) continue;
      const Lanes best = select(better, value, load(best_ + i));
      const Lanes start = select(better, entry.begin, load(starts_ + i));
      std::memcpy(best_ + i, &best, sizeof best);
      std::memcpy(starts_ + i, &start, sizeof start);
    }
    return wins != 0;
  }

  // The leader goes first and then the newest, which are the likeliest to lower the threshold.
  template <class Plan>
  void try_earlier_starts(const Plan& plan) {
    if (entries_.empty()) return;
    if (leader_ >= 0) challenge(entries_[leader_]);
    double limit = threshold();
    const int count = entries_.size();
    for (int e = count - 1; e >= 0; --e) {
      if (e == leader_ || !(entries_[e].value < limit)) continue;
      int member = entries_.size();
      try_entry(plan, e, limit);
      for (; member < entries_.size(); ++member) {
        if (entries_[member].value < limit) try_entry(plan, member, limit);
      }
    }
  }

  template <class Plan>
  void try_entry(const Plan& plan, int e, double& limit) {
    if (entries_[e].earliest > end_ || !challenge(entries_[e])) return;
    if (entries_[e].level == 0) {
      limit = threshold();
      return;
    }
    const Entry group = entries_[e];
    entries_[e].expires = 0;
    entries_[e].page = kNoPage;
    wake(plan, group);
  }

  template <class Plan>
  void wake(const Plan& plan, const Entry& group) {
    // A group that did not last would not last the next time either.
    const int awake_until = begin_ - group.begin < 4 * kBlock && group.page != kNoPage ? begin_ + 32 * kBlock : 0;
    const auto enter = [&](Entry member) {
      if (group.begin < begin_) member.run = cost_.merged(member.run, group.run);
      member.value = member.offset + loss(member.run, begin_ - member.begin);
      member.expires = min(member.expires, group.expires);
      member.awake_until = awake_until;
      watch_->allocated(entries_.push(member));
    };
    if (group.page != kNoPage) {
      for (const Entry& member : pages_[group.page].members) enter(member);
      watch_->allocated(spare_pages_.push(group.page));
      return;
    }
    Run run = empty_run(group.begin - 1);
    for (int at = group.begin - 1; at >= group.first; --at) {
      add(run, at);
      const double offset = plan.offset(at);
      if (offset < kInfinity) enter({run, offset, 0, at, course_->earliest_end(at), INT_MAX, 0, kNoPage, 0, 0});
    }
  }

  // Settles the block's ends from left to right, and leaves the least value of its starts.
  template <class Plan>
  void try_own_starts(Plan& plan) {
    const double highest = largest(max(load(best_), load(best_ + kLanes)));
    int first = end_;
    for (int at = begin_; at < end_; ++at) {
      const int i = at - begin_;
      const double offset = plan.offset(at);
      if (offset < kInfinity) first = min(at, first);
      if (offset < highest) try_own_start(at, offset, highest);
      plan.reach(at + 1, starts_[i] >= 0 ? best_[i] : kInfinity, static_cast<int>(starts_[i]));
    }
    double least = kInfinity;
    Run tail = empty_run(end_ - 1);
    for (int at = end_ - 1; at >= first; --at) {
      add(tail, at);
      least = min(plan.offset(at) + loss(tail, end_ - at), least);
    }
    own_least_ = least;
  }

  void try_own_start(int at, double offset, double highest) {
    const int earliest = course_->earliest_end(at);
    if (earliest > end_) return;
    Run run = empty_run(at);
    for (int end = at + 1; end <= end_; ++end) {
      add(run, end - 1);
      const double value = offset + loss(run, end - at);
      if (value >= highest) return;
      if (const int i = end - 1 - begin_; end >= earliest && value < best_[i]) {
        best_[i] = value;
        starts_[i] = at;
      }
    }
  }

  // Takes the entries to the end of the block, and returns their least value.
  template <class Plan>
  double advance(const Plan& plan) {
    const double newcomer = plan.offset(end_);
    const int newcomer_ready = course_->earliest_end(end_);
    const double behind = best_[end_ - begin_ - 1] + far_behind_;
    int sleepy[kLevels] = {};
    double least = own_least_;
    int kept = 0;
    for (Entry& entry : entries_) {
      if (entry.expires <= end_ + 1) {
        release(entry);
        continue;
      }
      entry.run = cost_.merged(entry.run, whole_);
      entry.value = entry.offset + loss(entry.run, end_ - entry.begin);
      if (entry.value >= newcomer) entry.expires = min(entry.expires, newcomer_ready);
      least = min(entry.value, least);
      sleepy[entry.level] += is_sleepy(entry, behind) ? 1 : 0;
      if (&entry != &entries_[kept++]) entries_[kept - 1] = entry;
    }
    static_cast<void>(entries_.resize(kept));  // it shrinks
    for (int level = 0; level + 1 < kLevels; ++level) {
      if (sleepy[level] >= kPage) put_to_sleep(level, behind, sleepy[level] / kPage * kPage);
    }
    if (own_least_ < kInfinity) {
      watch_->allocated(entries_.push({empty_run(end_), own_least_, own_least_, end_, course_->earliest_end(begin_),
                                       INT_MAX, 1, kNoPage, begin_, 0}));
    }
    leader_ = entries_.size() - 1;
    const int winner = static_cast<int>(starts_[end_ - begin_ - 1]);
    while (leader_ >= 0 && (entries_[leader_].begin != winner || entries_[leader_].level > 0)) --leader_;
    return least;
  }

  bool is_sleepy(const Entry& entry, double behind) const { return entry.value > behind && entry.awake_until <= end_; }

  void put_to_sleep(int level, double behind, int count) {
    Entry group{};
    int filled = 0;
    int kept = 0;
    for (const Entry& entry : entries_) {
      if (count == 0 || entry.level != level || !is_sleepy(entry, behind)) {
        entries_[kept++] = entry;
        continue;
      }
      if (filled == 0) group = {empty_run(end_), kInfinity, 0, end_, INT_MAX, 0, level + 1, new_page(), 0, 0};
      if (group.page == kNoPage) return;
      pages_[group.page].members[filled] = entry;
      group.value = group.offset = min(entry.value, group.offset);
      group.earliest = min(entry.earliest, group.earliest);
      group.expires = max(entry.expires, group.expires);
      --count;
      filled = (filled + 1) % kPage;
      if (filled == 0) entries_[kept++] = group;
    }
    static_cast<void>(entries_.resize(kept));  // it shrinks
  }

  int new_page() {
    if (spare_pages_.empty()) return watch_->allocated(pages_.push({})) ? pages_.size() - 1 : kNoPage;
    const int page = spare_pages_[spare_pages_.size() - 1];
    static_cast<void>(spare_pages_.resize(spare_pages_.size() - 1));  // it shrinks
    return page;
  }

  void release(const Entry& entry) {
    if (entry.page == kNoPage) return;
    for (const Entry& member : pages_[entry.page].members) release(member);
    watch_->allocated(spare_pages_.push(entry.page));
  }

  const Course* course_ = nullptr;
  Cost cost_{};
  Watch* watch_ = nullptr;
  double far_behind_ = 0;
  Buffer<Entry> entries_;
  Buffer<Page> pages_;
  Buffer<int> spare_pages_;
  int leader_ = -1;

  // The block in hand. Item i of the arrays is for the end after its point i, or for the start before it.
  int begin_ = 0, end_ = 0;
  RunColumns<Cost, kBlock> heads_;
  Run whole_;
  double best_[kBlock], starts_[kBlock];
  double own_least_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
