// A given number of free segments, by a sweep for each. A penalised pass from the other end bounds
// what is still to come, so that each sweep keeps to the few places where its break can lie.
#pragma once

#include "partition/penalised_pass.hpp"

namespace segfit::SEGFIT_ISA {

class FreeLayers {
 public:
  // A place where a segment may begin, the least cost of the segments on the walked side, and the break before.
  struct Stop {
    double cost;
    int at, previous;
  };

  // Finds the bound. False if it was stopped.
  bool prepare(Sweeper& sweeper, const Shapes& shapes, bool backward) {
    sweeper_ = &sweeper;
    shapes_ = shapes;
    backward_ = backward;
    filled_to_ = -1;
    const int n = size();
    is_bounded_ = n >= kWorthBounding && shapes.count > 2 && !shapes.or_fewer;
    if (!sweeper.problem->watch.allocated(offsets_.resize(n + 1) && firsts_.resize(shapes.count + 2))) return false;
    return !is_bounded_ || find_penalty();
  }

  // Widens the search from the bound until it holds the best breaks. False if those cost more than the cutoff, or
  // if it was stopped.
  bool solve(double cutoff) {
    const double least = is_bounded_ ? max(ahead_.bound(shapes_.count - 1), 0.0) : kInfinity;
    if (is_bounded_ && least > cutoff) return false;
    for (double gap = 2 * sweeper_->objective.noise(), reached = kInfinity;; gap *= 6) {
      // Breaks that have been seen end the search for sure, which is worth a somewhat wider one.
      const double limit = min(reached < least + 3 * gap ? reached : least + gap, cutoff);
      if (!cover(limit)) return false;
      reached = has_reached_end() ? cost() : kInfinity;
      if (reached < filled_to_) return cover(reached);
      if (!(limit < cutoff)) return false;
    }
  }

  // Makes sure of every stop of every vector that costs no more than the limit, or ties with one.
  bool cover(double limit) {
    const double wanted = sweeper_->objective.tie_limit(limit) * (1 + 1e-10);
    if (wanted <= filled_to_) return true;
    filled_to_ = wanted;
    stops_.clear();
    std::fill(firsts_.begin(), firsts_.end(), 1);
    firsts_[0] = 0;
    if (!sweeper_->problem->watch.allocated(stops_.push({0, backward_ ? size() : 0, 0}))) return false;
    for (int walked = 0; walked < shapes_.count; ++walked) {
      if (firsts_[walked] < firsts_[walked + 1] && !add_layer(walked)) return false;
      firsts_[walked + 2] = stops_.size();
    }
    return true;
  }

  double cost() const { return stops_[stops_.size() - 1].cost; }

  // After a forward walk over shapes that may be fewer, the cost of so many segments.
  double cost_of(int segments) const {
    return begin(segments) < end(segments) && end(segments)[-1].at == size() ? end(segments)[-1].cost : kInfinity;
  }

  // Those at the beginning of segment s, in the order of the walk.
  const Stop* begin(int s) const { return stops_.begin() + firsts_[layer_of(s)]; }
  const Stop* end(int s) const { return stops_.begin() + firsts_[layer_of(s) + 1]; }

  // After a forward walk, one best vector.
  void copy_breaks(int* breaks) const {
    for (int s = shapes_.count, at = size(); s > 1; --s) {
      const auto is_before = [](const Stop& stop, int place) { return stop.at < place; };
      breaks[s - 2] = at = std::lower_bound(begin(s), end(s), at, is_before)->previous;
    }
  }

  // After a backward walk, takes from the left the first break from which a tie with the best is within reach.
  void trace(int* breaks) const {
    const Grid& grid = sweeper_->problem->grid;
    double spare = sweeper_->objective.tie_limit(cost()) - cost();
    const Stop* from = begin(0);
    for (int s = 0; s + 1 < shapes_.count; ++s) {
      const int earliest = grid.earliest_end(shapes_.rule(s), from->at);
      const Stop* next = end(s + 1) - 1;
      sweeper_->first_end(shapes_.rule(s), from->at, from->previous, [&](int at, double cost) {
        while (next->at < at) --next;
        const double excess = cost + next->cost - from->cost;
        if (next->at != at || at < earliest || excess > spare) return false;
        spare -= max(excess, 0.0);
        return true;
      });
      from = next;
      breaks[s] = from->at;
    }
  }

 private:
  using Landing = Sweeper::Landing;

  // Below this many points the passes that find a bound cost more than they save, as they do for one break.
  static constexpr int kWorthBounding = 400;
  static constexpr int kMostPasses = 10;

  // The sweep of one segment.
  struct Plan {
    FreeLayers* layers;
    const Course* course;
    int next;  // the segment that begins at the far end
    int last_start;
    int breaks_ahead;  // with the one at the far end

    double offset(int at) const { return at <= last_start ? layers->offsets_[at] : kInfinity; }
    double budget() const { return layers->filled_to_ + layers->ahead_.penalty() * breaks_ahead * (1 + kRounding); }

    double ceiling(int at) const {
      const int place = course->place(at);
      if (!layers->shapes_.may_begin(next, place)) return -kInfinity;
      // Whatever reaches the end of the curve tells how far the search need be widened at most.
      if (layers->is_bounded_ && breaks_ahead == 0) return kInfinity;
      return layers->is_bounded_ ? budget() - layers->ahead_.behind(place) : layers->filled_to_;
    }

    void reach(int at, double value, int start) const {
      if (!(value < kInfinity)) return;
      layers->sweeper_->problem->watch.allocated(layers->stops_.push({value, course->place(at), course->place(start)}));
    }

    bool is_over(int at, double least) const {
      if (at <= last_start) return false;
      if (!layers->is_bounded_) return least > layers->filled_to_;
      return breaks_ahead > 0 && course->can_break(at) &&
             layers->ahead_.exceeds_without_break(course->place(at), budget() - least);
    }
  };

  int size() const { return sweeper_->problem->curve.n; }
  int layer_of(int s) const { return backward_ ? shapes_.count - s : s; }
  bool has_reached_end() const { return firsts_[shapes_.count] < firsts_[shapes_.count + 1]; }

  bool add_layer(int walked) {
    const int s = backward_ ? shapes_.count - 1 - walked : walked;
    const Course course(*sweeper_->problem, backward_, shapes_.rule(s));
    const int first = course.place(stops_[firsts_[walked]].at);
    const int last = course.place(stops_[firsts_[walked + 1] - 1].at);
    std::fill(offsets_.begin() + first, offsets_.begin() + last, kInfinity);
    for (int i = firsts_[walked]; i < firsts_[walked + 1]; ++i) offsets_[course.place(stops_[i].at)] = stops_[i].cost;
    Plan plan{this, &course, backward_ ? s : s + 1, last, shapes_.count - 1 - walked};
    return sweeper_->run(course, first, plan);
  }

  // Any penalty gives a bound, and one that chooses the wanted number of breaks gives the best.
  bool find_penalty() {
    const Course course = Course::loose(*sweeper_->problem, !backward_, sweeper_->costs.cheapest());
    const int wanted = shapes_.count - 1;
    for (int pass = 1;; ++pass) {
      const auto [fewer, more] = landings_around(wanted);
      if (!ahead_.run(*sweeper_, course, next_penalty(fewer, more, wanted))) return false;
      const int changes = ahead_.changes();
      const bool is_bracketed = fewer.changes >= 0 && more.changes >= 0;
      const bool is_known = changes <= fewer.changes || changes >= more.changes;
      if (changes == wanted || (is_bracketed && is_known) || pass == kMostPasses || is_close(wanted)) return true;
    }
  }

  // Whether no other penalty could raise the bound by as much as a break in noise can gain. Passes with lower ones
  // are slow. No bound is above a chord between landings, or above the cost of fewer changes.
  bool is_close(int wanted) const {
    const auto [fewer, more] = landings_around(wanted);
    const double slope = more.changes < 0 ? 0 : (fewer.cost - more.cost) / (more.changes - fewer.changes);
    const double rise = fewer.cost - slope * (wanted - fewer.changes) - ahead_.bound(wanted);
    return fewer.changes >= 0 && rise < 2 * std::log(size()) * sweeper_->objective.noise();
  }

  // The nearest on each side, or one of -1 changes.
  std::pair<Landing, Landing> landings_around(int wanted) const {
    Landing fewer{-1, 0, kInfinity};
    Landing more{-1, 0, 0};
    for (const Landing& one : sweeper_->landings) {
      if (one.changes <= wanted && std::pair(one.changes, fewer.penalty) > std::pair(fewer.changes, one.penalty)) {
        fewer = one;
      } else if (one.changes > wanted && (more.changes < 0 || one.changes <= more.changes)) {
        more = one;
      }
    }
    return {fewer, more};
  }

  double next_penalty(const Landing& fewer, const Landing& more, int wanted) const {
    if (fewer.changes == wanted) return fewer.penalty;
    if (more.changes < 0) return min(fewer.penalty / 2, 4 * std::log(size()) * sweeper_->objective.noise());
    if (fewer.changes < 0) return more.penalty * max(8.0, 1.0 * more.changes / wanted * more.changes / wanted);
    return max(fewer.cost - more.cost, 0.0) / (more.changes - fewer.changes);
  }

  Sweeper* sweeper_ = nullptr;
  Shapes shapes_{};
  bool backward_ = false;
  bool is_bounded_ = false;
  double filled_to_ = 0;
  PenalisedPass ahead_;
  Buffer<double> offsets_;
  Buffer<Stop> stops_;
  Buffer<int> firsts_;  // of each layer's stops, in the order of the walk
};

}  // namespace segfit::SEGFIT_ISA
