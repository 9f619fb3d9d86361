// The candidates that may still win or tie, each with an interval that holds its deviance. The
// winner is decided from the intervals where they suffice, and from the data where they do not, so
// it cannot depend on the order in which threads find the candidates.
#pragma once

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <tuple>

#include "search/extent.hpp"
#include "search/watch.hpp"

namespace segfit::SEGFIT_ISA {

struct Finalist {
  int breaks[2];

  double low, high;

  bool settled() const { return low == high; }
  bool precedes(const Finalist& other) const {
    return std::tie(breaks[0], breaks[1]) < std::tie(other.breaks[0], other.breaks[1]);
  }
};

// Works out a candidate's deviance from the data. Several threads may call it at once.
struct Referee {
  double (*deviance)(void* context, const Finalist& candidate);
  void* context;
};

class Finalists {
 public:
  void reset(const Curve& curve, Watch& watch, Referee referee) {
    curve_ = &curve;
    watch_ = &watch;
    referee_ = referee;
    list_.clear();
    room_ = 1024;
    opened_ = next_settling_ = 0;
    cutoff_.store(extent_ != nullptr ? extent_limit_ : __DBL_MAX__, std::memory_order_relaxed);
  }

  // Until it is called again with null, searches on one thread only add to the extent what is within the limit.
  void collect_in(Extent* extent, double limit) {
    extent_ = extent;
    extent_limit_ = limit;
  }

  // No candidate with a larger deviance can win or tie.
  double cutoff() const { return cutoff_.load(std::memory_order_relaxed); }
  bool has_answer() const { return cutoff() < __DBL_MAX__; }

  // Takes note that some admissible candidate has at most this deviance.
  void attainable(double deviance) {
    if (extent_ != nullptr) return;
    const double limit = curve_->tie_limit(deviance);
    double seen = cutoff();
    while (limit < seen && !cutoff_.compare_exchange_weak(seen, limit, std::memory_order_relaxed)) {
    }
  }

  void add(Finalist candidate) {
    if (candidate.low > cutoff()) return;
    if (extent_ != nullptr) return collect(candidate);
    const bool is_open = !(candidate.high - candidate.low < kInfinity);
    if (is_open) {
      if (watch_->should_stop(has_answer())) return;
      candidate = {{candidate.breaks[0], candidate.breaks[1]}, max(candidate.low, -kInfinity), kInfinity};
    } else {
      attainable(candidate.high);
    }
    pthread_mutex_lock(&mutex_);
    watch_->allocated(list_.push(candidate));
    // Candidates with no upper end wait, since each may be better than the last. Ever fewer are settled on the way.
    if (is_open && (++opened_ >= next_settling_ || !has_answer())) {
      next_settling_ = opened_ + min(opened_, kMostWaiting);
      settle_wider_than(__DBL_MAX__, 1);
    }
    if (list_.size() >= room_) make_room();
    pthread_mutex_unlock(&mutex_);
  }

  // The first candidate that ties with the best, or null if there is none.
  const Finalist* winner() {
    if (opened_ > 0) {
      settle_wider_than(__DBL_MAX__, list_.size());
      list_.keep_if([](const Finalist& candidate) { return candidate.high < kInfinity; });
    }
    while (true) {
      drop_beaten();
      if (list_.empty()) return nullptr;
      Finalist& first = list_[0];
      Finalist* rival = nullptr;
      for (Finalist& other : list_) {
        if (&other != &first && (rival == nullptr || other.low < rival->low)) rival = &other;
      }
      if (rival == nullptr || first.high <= curve_->tie_limit(rival->low)) return &first;
      if (watch_->should_stop(true)) return rival->high < first.high ? rival : &first;
      Finalist& doubtful = first.settled() ? *rival : first;
      if (doubtful.settled()) return &first;
      settle(doubtful);
    }
  }

 private:
  static constexpr int kMostWaiting = 256;

  void collect(Finalist& candidate) {
    Extent wider = *extent_;
    if (!wider.add(*curve_->grid, candidate.breaks)) return;
    if (!(candidate.high <= cutoff())) settle(candidate);
    if (candidate.high <= cutoff()) *extent_ = wider;
  }

  void settle(Finalist& candidate) {
    candidate.low = candidate.high = referee_.deviance(referee_.context, candidate);
    if (candidate.high < kInfinity) attainable(candidate.high);
  }

  // Settles at most so many, the most promising first.
  void settle_wider_than(double width, int most) {
    list_.keep_if([&](const Finalist& candidate) { return candidate.low <= cutoff(); });
    Finalist* const end =
        std::partition(list_.begin(), list_.end(), [&](const Finalist& c) { return c.high - c.low > width; });
    Finalist* const last = list_.begin() + min(most, static_cast<int>(end - list_.begin()));
    std::partial_sort(list_.begin(), last, end, [](const Finalist& a, const Finalist& b) { return a.low < b.low; });
    for (Finalist* next = list_.begin(); next != last && next->low <= cutoff(); ++next) {
      if (watch_->should_stop(has_answer())) return;
      settle(*next);
    }
  }

  // Keeps, in order, those within the cutoff that no earlier candidate is sure to match.
  void drop_beaten() {
    std::sort(list_.begin(), list_.end(), [](const Finalist& a, const Finalist& b) {
      return a.precedes(b) || (!b.precedes(a) && a.high - a.low < b.high - b.low);
    });
    double to_beat = kInfinity;
    Finalist last{{-1, -1}, 0, 0};
    list_.keep_if([&](const Finalist& candidate) {
      if (!(candidate.low <= cutoff() && candidate.low < to_beat && last.precedes(candidate))) return false;
      to_beat = min(candidate.high, to_beat);
      last = candidate;
      return true;
    });
  }

  // Wide intervals would fill the list, and where more candidates tie than there are points, settling them lets the
  // first stand for the rest.
  void make_room() {
    drop_beaten();
    settle_wider_than(list_.size() > 1024 + curve_->n ? 0 : 1, list_.size());
    drop_beaten();
    room_ = max(room_, 2 * list_.size());
  }

  const Curve* curve_ = nullptr;
  Watch* watch_ = nullptr;
  Referee referee_{};
  Buffer<Finalist> list_;
  int room_ = 0;
  int opened_ = 0, next_settling_ = 0;  // counts of candidates that came with no upper end
  Extent* extent_ = nullptr;
  double extent_limit_ = 0;
  std::atomic<double> cutoff_{0};
  pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
};

}  // namespace segfit::SEGFIT_ISA
