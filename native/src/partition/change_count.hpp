// The number of changes and the breaks with the least deviance + penalty * changes.
//
// A pass that charges a fixed price for each break finds the best breaks of some number, and a line under the
// costs of all the others. The deviance is concave in the cost, so what a number would have to cost in order to win
// is convex in that number. A pass whose price is the slope of a chord of that curve thus either lands between the
// chord's ends or rules out all that lies between (after Haynes, Eckley and Fearnhead 2017). Only where passes land
// beyond the most changes allowed is a number searched by itself.
#pragma once

#include "partition/clear_breaks.hpp"
#include "partition/cost_bounds.hpp"
#include "partition/joined_pass.hpp"

namespace segfit::SEGFIT_ISA {

class ChangeCount {
 public:
  // The problem's model has two segments, which stand for the first and for all the others. The status is that of its
  // curve.
  void open(Problem& problem, int status, const segfit_choice& choice);

  // How many numbers further steps have yet to deal with.
  int unsettled() {
    const int left = open_.size() + unfitted_;
    return left == 0 || choice_.effort == SEGFIT_PROPOSE || watch().should_stop(true) ? 0 : left;
  }

  void step();

  // As segfit.h lays it out, if there is room. Returns the size.
  int write(double* result, int room);

 private:
  // A little under the price at which the winner should appear, so that the same pass rules out its larger rivals.
  static constexpr double kFirstPrice = 0.85;
  static constexpr double kFirstPriceOfMany = 0.7;
  static constexpr int kManyOpen = 16;
  static constexpr int kPassesWithoutProof = 4;
  // With fewer points than this for each number, one walk without bounds is quicker than finding a bound for each.
  static constexpr int kWorthFittingAlone = 100;

  // Numbers of changes, with both ends.
  struct Span {
    int first, last;
  };

  // The least cost of a number, or a bound on it.
  struct Result {
    int changes;
    double cost;
    bool is_exact;
  };

  Sweeper& sweeper() { return partitioner_.sweeper; }
  const Objective& objective() const { return partitioner_.sweeper.objective; }
  Watch& watch() const { return problem_->watch; }
  bool is_joined() const { return problem_->model->continuous != 0; }
  double score(int changes, double cost) const { return objective().deviance(cost) + choice_.penalty * changes; }
  double to_win(int changes) const { return objective().with_deviance(score_ - choice_.penalty * changes); }

  Result best_known(int changes) const {
    double bound = bounds_.at(changes);
    for (const Result& result : results_) {
      if (result.changes == changes && result.is_exact) return result;
      if (result.changes == changes) bound = max(result.cost, bound);
    }
    return {changes, bound, false};
  }

  int room() const {
    const Grid& grid = problem_->grid;
    int segments = 0;
    for (int at = 0; at < grid.n;) {
      at = grid.earliest_end(min(segments, 1), at);
      segments += at <= grid.n ? 1 : 0;
    }
    return segments - 1;
  }

  bool start() {
    const Curve& curve = problem_->curve;
    bounds_.clear();
    results_.clear();
    cost_ = sweeper().costs.with(0, [](const auto& cost) { return cost.whole_loss(); });
    score_ = min(score(0, cost_), curve.deviance(-choice_.to_beat / 2));
    if (!watch().allocated(results_.push({0, cost_, true}) && open_.resize(most_))) return false;
    if (!watch().allocated(sweeper().landings.push({0, cost_, kInfinity}))) return false;
    for (int changes = 1; changes <= most_; ++changes) open_[changes - 1] = changes;
    if (most_ < kManyOpen || choice_.effort == SEGFIT_PROPOSE || objective().is_linear()) return true;
    return watch().allocated(sweeper().costs.with(
        0, [&](const auto& cost) { return bounds_.add_blocks(cost, curve.n, objective().noise()); }));
  }

  // Sets the price by the leader's variance, until that stays.
  void follow_leader() {
    double price = choice_.penalty * objective().noise();
    for (int pass = 0; pass < kPassesWithoutProof && pass_free(price) >= 0; ++pass) {
      if (is_joined()) polish(price);
      const double next = (to_win(breaks_.size() - 1) - to_win(breaks_.size() + 1)) / 2;
      if (abs(next - price) < 0.15 * price) return;
      price = next;
    }
  }

  // The last run of open numbers. The leader's own comes last of all, since the others' passes tend to settle it.
  Span next_span() const {
    int last = open_.size() - 1;
    if (open_[last] == breaks_.size() && last > 0) --last;
    int first = last;
    while (first > 0 && open_[first - 1] == open_[first] - 1 && open_[first - 1] != breaks_.size()) --first;
    return {open_[first], open_[last]};
  }

  // Always closes a number or finds a better leader, unless the span is empty or the search is stopped.
  void try_price(double price, Span span) {
    const int open_before = open_.size();
    const double score_before = score_;
    const auto has_progressed = [&] {
      close_beaten();
      return open_.size() < open_before || score_ < score_before || span.first > span.last;
    };
    int landed = pass_free(price);
    if (is_joined() && landed >= 0) {
      if (span.first <= span.last && has_progressed()) return;
      landed = polish(price);
      if (has_progressed()) return;
      if (landed >= 0 && landed <= most_) landed = pass_joined(price);
    }
    if (landed >= 0 && landed <= most_ && score_ == score_before && (landed < span.first || landed > span.last)) {
      open_.keep_if([&](int changes) { return changes < span.first || changes > span.last; });
    }
    if (!has_progressed() && !watch().should_stop(true)) search_alone(span.last);
  }

  // These three return the number of changes that they land on, or -1.
  int pass_free(double price) {
    if (!free_.run(sweeper(), Course(*problem_, true, 1), price)) return -1;
    watch().allocated(bounds_.add(free_.total(), price));
    const int changes = free_.changes();
    if (is_joined()) return changes;
    const bool is_better = is_open(changes) && leads(changes, free_.cost());
    if (is_better && watch().allocated(free_.trace(sweeper(), partitioner_.breaks))) {
      lead(free_.cost());
      if (choice_.effort != SEGFIT_PROPOSE) bound_fewer(price);
    }
    if (is_precise(price, changes, free_.cost())) close({changes, free_.cost(), true});
    return changes;
  }

  // After a free pass whose breaks have taken the lead.
  void bound_fewer(double price) {
    const double highest =
        sweeper().costs.with(1, [&](const auto& cost) { return highest_penalty(*problem_, cost, breaks_, price); });
    if (highest > price) watch().allocated(bounds_.add(free_.total() + (highest - price) * breaks_.size(), highest));
  }

  // Joins the segments of the last free pass.
  int polish(double price) {
    Buffer<int>& found = partitioner_.breaks;
    if (!watch().allocated(free_.copy_breaks(found))) return -1;
    // The pass let the first segment lean on a knot, as the others do.
    found.keep_if([&](int at) { return problem_->grid.enough(0, 0, at); });
    const double cost = partitioner_.polish.improve(sweeper(), {problem_, INT_MAX, true}, price, found);
    polished_total_ = cost + price * found.size();
    if (is_open(found.size()) && score(found.size(), cost) < score_ - 1e-6) lead(cost);
    return found.size();
  }

  int pass_joined(double price) {
    Buffer<int>& found = partitioner_.breaks;
    if (!joined_.run(partitioner_, price, min(polished_total_, cost_ + price * breaks_.size()))) return -1;
    const double cost = partitioner_.joined.cost();
    watch().allocated(bounds_.add(cost + price * found.size(), price));
    if (is_open(found.size()) && leads(found.size(), cost)) lead(cost);
    if (is_precise(price, found.size(), cost)) close({found.size(), cost, true});
    return found.size();
  }

  void search_alone(int changes) {
    const Shapes shapes{problem_, changes + 1, true};
    const double cutoff = to_win(changes);
    const double cost =
        is_joined() ? partitioner_.solve_joined(shapes, cutoff) : partitioner_.solve_free(shapes, cutoff);
    const bool is_found = cost <= objective().tie_limit(cutoff);
    if (is_found && leads(changes, cost)) lead(cost);
    if (watch().should_stop(true)) return;
    close({changes, is_found ? cost : cutoff, is_found});
    close_beaten();
  }

  // Once the winner is known, replaces the bound of one number or of all by its cost.
  void fit_losers() {
    const auto note = [&](int changes, double cost) {
      if (cost < kInfinity) close({changes, cost, true});
    };
    const bool at_once = problem_->curve.n / kWorthFittingAlone < unfitted_;
    if (at_once) {
      partitioner_.solve_each_number(unfitted_, note);
    } else if (!best_known(unfitted_).is_exact) {
      note(unfitted_, partitioner_.solve_free({problem_, unfitted_ + 1, true}, kInfinity));
    }
    if (!watch().should_stop(true)) unfitted_ = at_once ? 0 : unfitted_ - 1;
  }

  // A pass tells costs apart only to within the rounding of its total.
  bool is_precise(double price, int changes, double cost) const {
    return price * changes <= 1e4 * max(cost, 1.0 * problem_->curve.n);
  }

  bool is_open(int changes) const { return std::binary_search(open_.begin(), open_.end(), changes); }

  // Whether the best breaks of a number take the lead. Of equal scores the fewer changes win.
  bool leads(int changes, double cost) const {
    return changes == breaks_.size() || score(changes, cost) < score_ ||
           (score(changes, cost) == score_ && changes < breaks_.size());
  }

  // With the partitioner's breaks.
  void lead(double cost) {
    const Buffer<int>& found = partitioner_.breaks;
    if (!watch().allocated(breaks_.assign(found))) return;
    cost_ = cost;
    score_ = score(found.size(), cost);
  }

  void close(const Result& result) {
    watch().allocated(results_.push(result));
    open_.keep_if([&](int changes) { return changes != result.changes; });
  }

  void close_beaten() {
    double asked = kInfinity;  // of a lower number, which may cost more: that rules out most without an exponential
    open_.keep_if([&](int changes) {
      if (changes == breaks_.size()) return true;
      if (bounds_.exceeds(changes, asked)) return false;
      asked = to_win(changes);
      return !bounds_.exceeds(changes, asked);
    });
  }

  Problem* problem_ = nullptr;
  Partitioner partitioner_;
  int status_ = SEGFIT_OK;
  segfit_choice choice_{};
  int most_ = 0;
  int unfitted_ = 0;  // the numbers up to this one are still owed their costs, even if they lose
  PenalisedPass free_;
  JoinedPass joined_;
  double polished_total_ = 0;
  CostBounds bounds_;
  Buffer<Result> results_;
  Buffer<int> open_;  // the numbers that might still win, rising

  // The leader.
  Buffer<int> breaks_;
  double cost_ = 0, score_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
