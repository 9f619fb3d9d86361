// Tells a search when to give up.
#pragma once

#include <atomic>
#include <cstdint>
#include <ctime>

#include "segfit.h"

namespace segfit::SEGFIT_ISA {

class Watch {
 public:
  void start(const std::int32_t* stop, double time_limit) {
    stop_ = stop;
    deadline_ = time_limit > 0 ? now() + time_limit : 0;
    timed_out_.store(false, std::memory_order_relaxed);
    out_of_memory_.store(false, std::memory_order_relaxed);
  }

  // For a search within another.
  void follow(const Watch& outer) {
    start(outer.stop_, 0);
    deadline_ = outer.deadline_;
  }

  // Notes a failed allocation, and passes its outcome on.
  bool allocated(bool succeeded) {
    if (!succeeded) out_of_memory_.store(true, std::memory_order_relaxed);
    return succeeded;
  }

  // A segfit_error.
  int error() const {
    if (out_of_memory_.load(std::memory_order_relaxed)) return SEGFIT_NO_MEMORY;
    return __atomic_load_n(stop_, __ATOMIC_RELAXED) != 0 ? SEGFIT_STOPPED : SEGFIT_DONE;
  }

  // Time runs out only for a search that has some answer to give.
  bool should_stop(bool has_answer) {
    if (error() != SEGFIT_DONE) return true;
    if (deadline_ == 0 || !has_answer) return false;
    if (!timed_out() && now() > deadline_) timed_out_.store(true, std::memory_order_relaxed);
    return timed_out();
  }

  bool timed_out() const { return timed_out_.load(std::memory_order_relaxed); }

 private:
  static double now() {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  const std::int32_t* stop_ = nullptr;
  double deadline_ = 0;
  std::atomic<bool> timed_out_{false};
  std::atomic<bool> out_of_memory_{false};
};

}  // namespace segfit::SEGFIT_ISA
