// The boxes of breaks that branch and bound searches, for any number of them and any model that BoxFit can fit.
#pragma once

#include "boxes/box_fit.hpp"
#include "boxes/leaf_scan.hpp"
#include "boxes/reweighting.hpp"
#include "search/branch_and_bound.hpp"
#include "search/extent.hpp"
#include "search/local_search.hpp"

namespace segfit::SEGFIT_ISA {

class BoxSpace {
 public:
  [[nodiscard]] bool reserve(const Observations& points, Watch& watch) {
    scan_.start(points, watch);
    points_ = &points;
    model_ = points.model;
    watch_ = &watch;
    const int halvings = (model_->segments - 1) * (2 + std::ilogb(points.n));
    return boxes_.reserve(points, kFirstChild + halvings) && fit_.reserve(points) &&
           (!Reweighting::is_needed(*model_) || (for_search_.reserve(points) && for_leaves_.reserve(points)));
  }

  // The first of the fits that tie with the best, or null if there is none.
  const Solution* run() {
    extent_ = nullptr;
    fit_.unproven() = gave_up_ = reweights_ = has_weighed_ = has_guide_ = false;
    visits_ = 0;
    allowance_ = 0;
    const bool reweighted = Reweighting::is_needed(*model_);
    weighting_ = reweighted ? for_search_.start() : Weighting{points_->weights(), model_->autocorrelation};
    search_from_a_guess();
    if (reweighted && !finalists_.empty()) search_reweighted();
    if (finalists_.empty()) return nullptr;
    Solution* first = std::min_element(finalists_.begin(), finalists_.end(),
                                       [&](const Solution& a, const Solution& b) { return precedes(a, b); });
    if ((first->flags & Solution::kRough) != 0) finish(*first);
    first->flags |= reweighted || gave_up_ || fit_.unproven() ? SEGFIT_NOT_PROVEN : 0;
    return first;
  }

  // Widens the extent to every fit with no more than this deviance.
  void collect(double deviance, Extent& extent) {
    if (Reweighting::is_needed(*model_) && run() == nullptr) return;
    if (Reweighting::is_needed(*model_)) {
      weigh_by_best(deviance - best_);
    } else {
      has_guide_ = false;
      use({points_->weights(), model_->autocorrelation});
      reweights_ = has_weighed_ = false;
      allowance_ = 0;
    }
    extent_ = &extent;
    cutoff_ = deviance;
    gave_up_ = false;
    if (!scan()) search(boxes_.whole(kRoot));
  }

  // The rest of the public part is what branch_and_bound asks of a space.
  static constexpr int kMostBranches = 2;

  struct Node {
    Box box;
    int free_slot;  // of the stack
  };

  double cutoff() const { return cutoff_ + allowance_ + rounding(); }

  static bool is_leaf(const Node& node) { return node.box.widest() < 0; }

  void judge(Node leaf) {
    if (!(fit_.fit(leaf.box, cutoff()) < kInfinity)) return;
    if (has_weighed_ && !is_worth_reweighing(leaf.box)) return;
    const Solution& fit = reweights_ ? reweigh(leaf.box) : fit_.best;
    if (!(fit.deviance <= cutoff_)) return;
    if (!has_guide_ || fit.deviance < guide_.deviance - 1) follow(fit);
    if (extent_ != nullptr) {
      const int breaks[] = {fit.segments[0].end, model_->segments > 2 ? fit.segments[1].end : 0};
      extent_->add(*points_->grid, breaks);
    } else {
      keep(fit);
      // Up to the gain that makes for another search, which rivals are tried does not depend on their order.
      if (has_weighed_) allowance_ = offset_ + leeway_ + min(max(weighed_.deviance - best_, 0.0), leeway_ / 4);
    }
  }

  bool should_stop(const Node& /*node*/) {
    constexpr int kLookEvery = 64;
    if (++visits_ % kLookEvery == 0 || points_->n > 1 << 14) {
      gave_up_ = gave_up_ || watch_->should_stop(!finalists_.empty());
    }
    gave_up_ = gave_up_ || (model_->segments > 3 && visits_ > kMostVisits && !finalists_.empty());
    return starts_again_ || (gave_up_ && (!finalists_.empty() || watch_->error() != SEGFIT_DONE));
  }

  // Cuts the widest range in two. The second half takes the place of the whole.
  int split(const Node& node, Branch* branches) {
    if (has_moved_ && visits_ >= next_touch_) touch();
    const int b = node.box.widest();
    const Box::Segment& range = node.box.segments[b];
    const int middle = range.first + (range.last - range.first) / 2;
    const Box halves[] = {boxes_.copy(node.box, node.free_slot), node.box};
    halves[0].segments[b].last = middle;
    halves[1].segments[b].first = points_->grid->next_break(middle);
    int count = 0;
    for (const int half : {0, 1}) {
      if (const double least = bound(halves[half]); least < cutoff()) branches[count++] = {least, least, half};
    }
    return count;
  }

  Node enter(const Node& node, const Branch& half) {
    return {half.index == 0 ? boxes_[node.free_slot] : node.box, node.free_slot + 1};
  }

 private:
  enum Slot { kRoot, kLeaf, kFirstChild };

  // With three breaks or more there can be too many boxes to wait for.
  static constexpr std::int64_t kMostVisits = 1 << 23;
  static constexpr int kMostSweeps = 10;
  static constexpr int kMostReweightings = 1000;

  // Of a bound.
  double rounding() const { return 1e-11 * points_->n; }

  void forget() {
    finalists_.clear();
    best_ = cutoff_ = guide_.deviance = kInfinity;
  }

  const Solution& leader() const { return finalists_[finalists_.size() - 1]; }

  void use(const Weighting& weighting, bool pooled = false) {
    fit_.use(weighting_ = weighting, pooled);
    fit_.bound_near(nullptr);
    has_moved_ = has_guide_;
    next_touch_ = 0;
  }

  void follow(const Solution& fit) {
    guide_.assign(fit, *model_);
    has_guide_ = has_moved_ = true;
  }

  // A chord of the guide is a poor start for a parabola, and for anything where the guide has run off.
  const Solution* guide_for_centres() const {
    return has_guide_ && (guide_.flags & SEGFIT_SEPARATION) == 0 && OpenJoins::suits(*points_) ? &guide_ : nullptr;
  }

  // Takes the bounds' tangents at the guide. That is a pass over the points, so a long curve's boxes get their
  // turn before the next. With counts the guide took passes itself.
  void touch() {
    fit_.bound_near(&guide_);
    has_moved_ = false;
    next_touch_ = visits_ + (has_counts(*model_) ? 0 : points_->n / 1024);
  }

  // A good fit to begin with prunes most boxes. Moving one break at a time finds one.
  void search_from_a_guess() {
    const int count = model_->segments - 1;
    int breaks[kMostSegments];
    points_->grid->spread_breaks(breaks);
    forget();
    use(weighting_);
    if (scan()) return;
    forget();
    if (count > 1 && boxes_.whole(kRoot).widest() >= 0) {
      use(weighting_, true);
      // Joined lines have tight bounds once there is any guide, and then a search soon mends a guess that is near.
      const bool is_guided = OpenJoins::suits(*points_);
      const int near = count > 2 ? 0 : max(points_->n / 16, is_guided ? 64 : 0);
      if (is_guided) search(held_at(breaks, -1));
      improve_locally(count, kMostSweeps, *watch_, [&](int b) {
        search(held_at(breaks, b));
        if (finalists_.empty()) return false;
        const Solution& found = leader();
        const int move = std::abs(found.segments[b].end - breaks[b]);
        for (int c = 0; c < count; ++c) breaks[c] = found.segments[c].end;
        return move > near;
      });
      const bool found = !finalists_.empty();
      forget();
      use(weighting_);
      if (found) search(held_at(breaks, -1));
    }
    search(boxes_.whole(kRoot));
  }

  // The box in which only one break, if any, can move.
  Box held_at(const int* breaks, int moving) {
    Box box = boxes_.whole(kRoot);
    for (int b = 0; b + 1 < model_->segments; ++b) {
      if (b != moving) box.segments[b].first = box.segments[b].last = breaks[b];
    }
    return box;
  }

  // Searches under the weights of the best fit so far, and lets each near rival find its own, until none gains.
  void search_reweighted() {
    int breaks[kMostSegments];
    for (int b = 0; b + 1 < model_->segments; ++b) breaks[b] = leader().segments[b].end;
    forget();
    reweights_ = true;
    search(held_at(breaks, -1));
    for (double before = kInfinity; !finalists_.empty() && (best_ < before - leeway_ / 4 || starts_again_);) {
      before = best_;
      weigh_by_best(0);
      if (!scan()) search(boxes_.whole(kRoot));
    }
  }

  void weigh_by_best(double beyond_best) {
    weighed_.assign(leader(), *model_);
    has_weighed_ = true;
    follow(weighed_);
    use(for_search_.update(weighed_));
    offset_ = for_search_.working_deviance - weighed_.deviance;
    leeway_ = for_search_.leeway(weighed_);
    allowance_ = offset_ + leeway_ + beyond_best;
    spent_on_rivals_ = 0;
  }

  // Once the fit that gave the weights is beaten, they flatter all its close neighbours. If those cost more than a new
  // search would, it starts again.
  bool is_worth_reweighing(const Box& leaf) {
    constexpr int kPointsForASearch = 1 << 16;
    const double handicap = for_search_.handicap(weighed_, fit_.best, leaf);
    if (fit_.best.deviance - offset_ - handicap > cutoff_ + rounding()) return false;
    if (extent_ == nullptr && cutoff_ < weighed_.deviance && handicap < leeway_ / 4) spent_on_rivals_ += points_->n;
    starts_again_ = spent_on_rivals_ > kPointsForASearch;
    return !starts_again_;
  }

  // Returns whether a scan could stand in for the search of all the boxes.
  bool scan() {
    return scan_.search(
        weighting_, [&] { return fit_.loss_with(cutoff()); }, [&](const int* breaks) { search(held_at(breaks, -1)); });
  }

  void search(Box box) {
    starts_again_ = false;
    if (!box.tighten()) return;
    box.grow(weighting_, guide_for_centres());
    branch_and_bound(*this, Node{box, kFirstChild});
  }

  // A leaf is not bounded, since its fit begins with that.
  double bound(Box box) {
    if (!box.tighten()) return kInfinity;
    box.grow(weighting_, guide_for_centres());
    return box.widest() < 0 ? -kInfinity : fit_.bound(box, cutoff());
  }

  // Alternates weights and least squares, for as long as the fit may yet come below the cutoff.
  const Solution& reweigh(const Box& leaf) {
    Box box = boxes_.copy(leaf, kLeaf);
    iterate_.assign(fit_.best, *model_);
    // Under a given autocorrelation the deviance is a true one, from which the first step already counts.
    double before = is_autoregressive(*model_) ? iterate_.deviance : kInfinity;
    for (int round = 0;; ++round) {
      const Weighting weighting = for_leaves_.update(iterate_);
      const double gain = before - iterate_.deviance;
      const bool decided = extent_ != nullptr && iterate_.deviance <= cutoff_;
      if (decided || !(gain > 1e-12 * points_->n) || iterate_.deviance - 4 * gain > cutoff_) break;
      if (round == kMostReweightings) {
        iterate_.flags |= SEGFIT_NOT_CONVERGED;
        break;
      }
      before = iterate_.deviance;
      fit_.use(weighting);
      fit_.centre_on(iterate_, box);
      fit_.fit_with(box, iterate_.variances);
      std::copy_n(fit_.best.segments, model_->segments, iterate_.segments);
      std::copy_n(fit_.best.effect, model_->covariates, iterate_.effect);
    }
    fit_.use(weighting_);
    return iterate_;
  }

  // Takes Newton's last steps for a rough fit.
  void finish(Solution& fit) {
    int breaks[kMostSegments];
    for (int b = 0; b + 1 < model_->segments; ++b) breaks[b] = fit.segments[b].end;
    Box box = held_at(breaks, -1);
    box.tighten();
    box.grow(weighting_, &fit);
    fit.flags &= ~Solution::kRough;
    if (fit_.fit(box, kInfinity) < kInfinity) fit.assign(fit_.best, *model_);
  }

  bool precedes(const Solution& a, const Solution& b) const {
    int s = 0;
    while (s + 1 < model_->segments && a.segments[s].end == b.segments[s].end) ++s;
    return a.segments[s].end < b.segments[s].end;
  }

  // Of the fits that tie with the best, keeps those that no other both precedes and matches. The best stays last.
  void keep(const Solution& fit) {
    for (const Solution& other : finalists_) {
      if (other.deviance <= fit.deviance && !precedes(fit, other)) return;
    }
    best_ = min(best_, fit.deviance);
    cutoff_ = points_->tie_limit(best_);
    finalists_.keep_if([&](const Solution& other) {
      return other.deviance <= cutoff_ && (other.deviance < fit.deviance || precedes(other, fit));
    });
    if (!watch_->allocated(finalists_.push(fit))) return;
    if (fit.deviance > best_) std::swap(finalists_[finalists_.size() - 1], finalists_[finalists_.size() - 2]);
  }

  const Observations* points_ = nullptr;
  const segfit_model* model_ = nullptr;
  Watch* watch_ = nullptr;
  BoxStack boxes_;
  BoxFit fit_;
  LeafScan scan_;
  Reweighting for_search_, for_leaves_;
  Weighting weighting_{};
  Solution iterate_{};
  Buffer<Solution> finalists_;
  Extent* extent_ = nullptr;
  double best_ = kInfinity;
  double cutoff_ = kInfinity;
  std::int64_t visits_ = 0;
  bool gave_up_ = false;

  // A fit within a unit of deviance of the best so far. It makes bounds tight, and decides nothing.
  Solution guide_{};
  bool has_guide_ = false;
  bool has_moved_ = false;  // since the tangents were taken
  std::int64_t next_touch_ = 0;

  bool reweights_ = false;
  bool has_weighed_ = false;
  Solution weighed_{};    // the fit that weighting_ suits
  double offset_ = 0;     // what turns a deviance into one under weighting_
  double leeway_ = 0;     // the most handicap that a rival is given
  double allowance_ = 0;  // the sum of the two
  std::int64_t spent_on_rivals_ = 0;
  bool starts_again_ = false;
};

}  // namespace segfit::SEGFIT_ISA
