// What depends on x alone: its scale, and which breaks are admissible.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <initializer_list>

#include "common/few.hpp"
#include "segfit.h"
#include "simd/shuffles.hpp"

namespace segfit::SEGFIT_ISA {

// Beyond these spans of x or y, a variance or a coefficient could leave the range of a double.
constexpr double kSmallestSpan = 1e-100;
constexpr double kLargestSpan = 1e100;
// Fourth powers of finer steps of x would underflow.
constexpr double kFinestStep = 1e-60;

class Grid {
 public:
  const double* x = nullptr;
  const double* key = nullptr;  // what the rows are sorted by
  int n = 0;
  double x_scale = 1;  // a power of two, so that scaling rounds nothing
  Few<int> min_points;
  bool is_shared = false;    // by several curves
  std::uint64_t serial = 0;  // changes whenever x does

  // Returns a segfit_status, or SEGFIT_NO_MEMORY.
  int prepare(const segfit_model& model, const double* xs, const double* order, int count) {
    ++serial;
    x = xs;
    key = order != nullptr ? order : xs;
    n = count;
    model_ = &model;
    const int share = model.min_share > 0 ? static_cast<int>(std::ceil(model.min_share * n - 1e-9)) : 0;
    held_ = {-kInfinity, kInfinity, -1, 0, 0};
    for (Few<int>* each : {&min_points, &fixed_, &first_break_, &last_break_}) {
      if (!each->reserve(model.segments)) return SEGFIT_NO_MEMORY;
    }
    std::int64_t needed = 0;
    for (int s = 0; s < model.segments; ++s) needed += min_points[s] = max(model.min_points[s], share);
    if (n < needed) return SEGFIT_TOO_SHORT;

    const Steps steps = survey();
    if (steps.span > 0 && (steps.span < kSmallestSpan || steps.span > kLargestSpan)) return SEGFIT_OUT_OF_RANGE;
    if (steps.finest < kFinestStep * steps.span) return SEGFIT_OUT_OF_RANGE;
    x_scale = steps.span > 0 ? std::ldexp(1.0, -std::ilogb(steps.span)) : 1.0;
    plain_ = !steps.tied && order == nullptr && model.min_width == 0;
    if (!plain_ && !count_distinct()) return SEGFIT_NO_MEMORY;
    std::copy_n(model.fixed_breaks, model.segments, fixed_.data());
    fixed_[model.segments - 1] = 0;
    return find_extreme_breaks() ? SEGFIT_OK : SEGFIT_NO_ADMISSIBLE_BREAKS;
  }

  // False means that memory has run out.
  bool prepare_like(const Grid& other) {
    if (prepare(*other.model_, other.x, other.sorted_by_x() ? nullptr : other.key, other.n) != SEGFIT_OK) return false;
    std::copy_n(other.fixed_.data(), model_->segments, fixed_.data());
    held_ = other.held_;
    return find_extreme_breaks();
  }

  // Holds one break at a place, instead of any that was held before. Returns whether that is admissible.
  bool pin(const segfit_places& places, int at) {
    const int b = places.change_point;
    held_ = places;
    std::copy_n(model_->fixed_breaks, model_->segments - 1, fixed_.data());
    if (fixed_[b] != 0 && fixed_[b] != at) return false;
    fixed_[b] = at;
    return find_extreme_breaks();
  }

  // Admissible breaks, as evenly spaced as they may be.
  void spread_breaks(int* breaks) const {
    for (int b = 0, at = 0; b + 1 < model_->segments; ++b) {
      at = max(earliest_end(b, at), static_cast<int>(std::int64_t{n} * (b + 1) / model_->segments));
      while (at < last_break_[b] && !allows_break(b, at)) ++at;
      breaks[b] = at = min(at, last_break_[b]);
    }
  }

  bool allows_break(int b, int at) const { return at >= first_break_[b] && at <= last_break_[b] && can_break(at); }

  bool sorted_by_x() const { return key == x; }

  // Whether knots may lie between the points.
  bool has_gaps() const { return model_->knots_anywhere != 0; }

  // The nearest place to x, in working units, that knot b may have.
  template <class T>
  SEGFIT_INLINE T held(int b, const T& place) const {
    const T kept = b == held_.change_point && has_gaps() ? clamped(place, held_.low, held_.high) : place;
    return model_->ranges != nullptr && b + 1 < model_->segments
               ? clamped(kept, model_->ranges[2 * b], model_->ranges[2 * b + 1])
               : kept;
  }

  // The first place after `at` where a break separates no equal values.
  int next_break(int at) const {
    return first_where(at + 1, [&](int next) { return next == n || key[next] > key[at]; });
  }

  // Whether counts of points alone decide what is admissible.
  bool plain() const { return plain_; }

  // Break b of an admissible vector lies within these.
  int first_break(int b) const { return first_break_[b]; }
  int last_break(int b) const { return last_break_[b]; }

  bool can_break(int at) const { return plain_ || at == 0 || at == n || key[at - 1] < key[at]; }

  // Whether points begin..end are enough for segment s. More points always are too.
  bool enough(int s, int begin, int end) const {
    if (end - begin < min_points[s]) return false;
    if (plain_) return true;
    // A joined segment gets one distinct x from its knot: the one before it, or else one at the end of a gap.
    const bool has_knot = model_->continuous != 0 && (s > 0 || has_gaps());
    const int beyond_first = model_->degree[s] - (has_knot ? 1 : 0);
    if (beyond_first > 0 && end <= next_distinct_[begin].at[beyond_first - 1]) return false;
    // The slack lets a width of 0.3 pass between 0.4 and 0.7.
    return key[end - 1] - key[max(begin - 1, 0)] >= model_->min_width * (1 - 1e-9);
  }

  // The first admissible end of segment s if it starts at `begin`, or n + 1.
  int earliest_end(int s, int begin) const {
    if (plain_) return min(begin + min_points[s], n + 1);
    int end = first_where(begin + 1, [&](int at) { return enough(s, begin, at); });
    return end < n && !can_break(end) ? next_break(end - 1) : end;
  }

 private:
  struct Steps {
    double span, finest;
    bool tied;
  };

  // Where the second and the third distinct x first occur, counting from some point.
  struct Distinct {
    int at[2];
  };

  template <class T>
  SEGFIT_INLINE T clamped(const T& place, double low, double high) const {
    return min(max(place, low * x_scale), high * x_scale);
  }

  // The first and the last break whose change point can lie in its range. A given one lies in the gap after its break.
  int first_in_range(int b) const {
    if (model_->ranges == nullptr) return 0;
    const double low = model_->ranges[2 * b];
    if (model_->knots_given != 0) return last_in_range(b);
    const int reaching = static_cast<int>(std::lower_bound(key, key + n, low) - key);
    return has_gaps() || reaching == n ? reaching : next_break(reaching);
  }

  int last_in_range(int b) const {
    if (model_->ranges == nullptr) return n;
    return static_cast<int>(std::upper_bound(key, key + n, model_->ranges[2 * b + 1]) - key);
  }

  Steps survey() const {
    Lanes finest = kInfinity;
    Lanes least = kInfinity;
    for (int i = 0; i < n - 1; i += kLanes) {
      const Lanes step = abs(load(x + 1, i, n - 1, kInfinity) - load(x, i, n - 1, 0.0));
      least = min(step, least);
      finest = min(select(step > 0.0, step, kInfinity), finest);
    }
    double low = x[0];
    double high = x[n - 1];
    for (int i = 0; !sorted_by_x() && i < n; ++i) {
      low = min(x[i], low);
      high = max(x[i], high);
    }
    return {high - low, smallest(finest), smallest(least) == 0};
  }

  bool count_distinct() {
    if (!next_distinct_.resize(n)) return false;
    next_distinct_[n - 1] = {{n, n}};
    for (int i = n - 2; i >= 0; --i) {
      const Distinct next = next_distinct_[i + 1];
      if (x[i] == x[i + 1]) {
        next_distinct_[i] = next;
      } else {
        const bool recurs = next.at[0] < n && x[next.at[0]] == x[i];
        next_distinct_[i] = {{i + 1, next.at[recurs ? 1 : 0]}};
      }
    }
    return true;
  }

  // The least position from `low` to n at which a condition starts to hold, or n + 1.
  template <class Condition>
  int first_where(int low, Condition holds) const {
    int high = low;
    for (int stride = 1; high <= n && !holds(high); stride *= 2) {
      low = high + 1;
      high += stride;
    }
    high = min(high, n + 1);
    while (low < high) {
      const int middle = low + (high - low) / 2;
      if (holds(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return high;
  }

  bool find_extreme_breaks() {
    const int segments = model_->segments;
    int at = 0;
    for (int s = 0; s < segments; ++s) {
      if (at >= n) return false;
      at = earliest_end(s, at);
      if (s + 1 < segments) {
        at = max(at, first_in_range(s));
        if (max(at, fixed_[s]) > last_in_range(s)) return false;
      }
      if (fixed_[s] != 0 && (fixed_[s] < at || fixed_[s] >= n || !can_break(fixed_[s]))) return false;
      first_break_[s] = at = max(at, fixed_[s]);
    }
    if (at > n) return false;
    at = last_break_[segments - 1] = n;
    for (int s = segments - 1; s > 0; --s) {
      const int end = at;
      at = fixed_[s - 1] != 0 ? fixed_[s - 1] : min(end - min_points[s], last_in_range(s - 1));
      while (at > first_break_[s - 1] && !(can_break(at) && enough(s, at, end))) --at;
      last_break_[s - 1] = at;
    }
    return true;
  }

  const segfit_model* model_ = nullptr;
  bool plain_ = true;
  Buffer<Distinct> next_distinct_;
  Few<int> fixed_, first_break_, last_break_;
  segfit_places held_{};
};

}  // namespace segfit::SEGFIT_ISA
