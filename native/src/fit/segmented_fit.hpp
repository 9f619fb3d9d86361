// A fit at given breaks, and the steps that take it to its best variances and knots.
#pragma once

#include "cost/least_squares.hpp"
#include "fit/variance_search.hpp"

namespace segfit::SEGFIT_ISA {

// Where a knot lies in the gap at its break: at the start, at the end, or where its neighbours cross when they are
// fitted without that join.
enum Site : std::uint8_t { kEarly, kLate, kCrossing };

// `Equations` have solve(fit), which sets the pieces, with their sums of squares, to beta = W^-1 r for the
// fit's variances and sites.
class SegmentedFit {
 public:
  struct Segment {
    int end;
    Site site;
    double knot;   // in working units
    double least;  // the sum of squares of its own fit
    Piece piece;
  };

  int count = 0;
  Few<Segment> segments;
  Few<VarianceGroup<double>> groups;
  double deviance = 0;
  int flags = 0;

  // Needed only for more than three segments.
  [[nodiscard]] bool reserve(const segfit_model& model) {
    return segments.reserve(model.segments) && groups.reserve(model.segments);
  }

  void place(const segfit_model& model, const Curve& curve, const int* breaks) {
    model_ = &model;
    curve_ = &curve;
    count = model.segments;
    for (int s = 0; s < count; ++s) {
      segments[s].end = s + 1 < count ? breaks[s] : curve.n;
      set_site(s, kEarly);
    }
  }

  void set_site(int s, Site site) {
    segments[s].site = site;
    segments[s].knot = curve_->gap_end(s, segments[s].end, site == kLate);
  }

  int begin(int s) const { return s == 0 ? 0 : segments[s - 1].end; }
  double variance(int s) const { return groups[variance_group(*model_, s)].variance; }

  // Whether the pieces are made to meet at the knot after segment s.
  bool is_joined(int s) const {
    return model_->continuous != 0 && s >= 0 && s + 1 < count && segments[s].site != kCrossing;
  }

  // Where a piece begins: at its knot, or for a free or the first one at its first point.
  double start(int s) const { return s > 0 && model_->continuous != 0 ? segments[s - 1].knot : curve_->x_at(begin(s)); }

  // Gives each group the variance and the deviance of its segments' own fits.
  void start_free() {
    for (int g = 0; g < group_count(); ++g) groups[g].size = groups[g].least = 0;
    for (int s = 0; s < count; ++s) {
      VarianceGroup<double>& group = groups[variance_group(*model_, s)];
      group.size += segments[s].end - begin(s);
      group.least += segments[s].least;
    }
    for (int g = 0; g < group_count(); ++g) {
      groups[g].rss = groups[g].least;
      groups[g].variance = groups[g].variance_for(groups[g].least);
    }
  }

  // The best pieces and knots for the present variances. Returns the sum of squares over the variances.
  //
  // By Hudson's argument a knot that may lie anywhere is at either end of its gap, or else not felt. Of more
  // than two there are too many ways to try, and their sites must have been set.
  template <class Equations>
  double solve(Equations& equations) {
    if (model_->knots_anywhere == 0) return solve_placed(equations);
    if (count > 3) {
      const double total = solve_placed(equations);
      return find_crossings() ? total : kInfinity;
    }
    Placement best{};
    double least = kInfinity;
    const unsigned all = (1U << (count - 1)) - 1;
    for (unsigned crossing = 0; crossing <= all; ++crossing) {
      for (unsigned late = 0; late <= all; ++late) {
        if ((crossing & late) != 0) continue;
        const Placement placement{crossing, late};
        set_placement(placement);
        const double total = is_determined() ? solve_placed(equations) : kInfinity;
        if (total * (1 + 1e-13) + kTieTolerance < least && find_crossings()) {
          least = total;
          best = placement;
        }
      }
    }
    set_placement(best);
    if (!(least < kInfinity)) return kInfinity;
    solve_placed(equations);
    find_crossings();
    return least;
  }

  // Goes from the present variances to the nearest fixed point of CHIRLS.
  template <class Equations>
  void reweigh(Equations& equations) {
    bool is_determined = true;
    const bool settled = chirls(groups.data(), group_count(), [&] { is_determined = solve(equations) < kInfinity; });
    total_up();
    if (!is_determined) deviance = kInfinity;
    flags = settled ? 0 : SEGFIT_NOT_CONVERGED;
  }

  // The highest of the fixed points of CHIRLS, unless even that is above the cutoff.
  template <class Equations>
  void maximise(Equations& equations, double cutoff) {
    start_free();
    reweigh(equations);
    if (group_count() == 1 || !(deviance < kInfinity)) return;
    const bool is_linear = model_->knots_anywhere == 0 && (flags & SEGFIT_NOT_CONVERGED) == 0;
    if (is_linear && is_only_fixed_point(groups.data(), group_count(), deviance)) return;
    for (int g = 0; g < group_count(); ++g) groups[g].best_variance = groups[g].variance;
    const double tolerance = curve_->tie(deviance) / 4;
    VarianceSearch search(groups.data(), group_count(), [&] { solve(equations); });
    const bool proved = search.run(deviance, {cutoff, tolerance}, true);
    for (int g = 0; g < group_count(); ++g) groups[g].variance = groups[g].best_variance;
    reweigh(equations);
    flags |= proved ? 0 : SEGFIT_NOT_PROVEN;
  }

  // The deviance for the groups' sums of squares.
  void total_up() {
    deviance = deviance_of(groups.data(), group_count());
    flags = 0;
  }

  double smallest_group() const {
    double fewest = kInfinity;
    for (int g = 0; g < group_count(); ++g) fewest = min(groups[g].size, fewest);
    return fewest;
  }

 private:
  // A bit for each knot.
  struct Placement {
    unsigned crossing, late;
  };

  int group_count() const { return variance_groups(*model_); }

  void set_placement(Placement next) {
    for (int s = 0; s + 1 < count; ++s) {
      set_site(s, (next.crossing >> s & 1) != 0 ? kCrossing : (next.late >> s & 1) != 0 ? kLate : kEarly);
    }
  }

  // A line whose points share one x takes its slope from a join at some other x.
  bool is_determined() const {
    for (int s = 0; s < count; ++s) {
      const double x = curve_->x_at(begin(s));
      if (model_->degree[s] == 0 || x < curve_->x_at(segments[s].end - 1)) continue;
      if (!(is_joined(s - 1) && segments[s - 1].knot < x) && !(is_joined(s) && segments[s].knot > x)) return false;
    }
    return true;
  }

  template <class Equations>
  double solve_placed(Equations& equations) {
    equations.solve(*this);
    double total = 0;
    for (int g = 0; g < group_count(); ++g) groups[g].rss = 0;
    for (int s = 0; s < count; ++s) groups[variance_group(*model_, s)].rss += segments[s].piece.rss;
    for (int g = 0; g < group_count(); ++g) total += groups[g].rss / groups[g].variance;
    return total;
  }

  // Moves the knots to where their lines cross. Returns false if some do not within their gap.
  bool find_crossings() {
    for (int s = 0; s + 1 < count; ++s) {
      if (segments[s].site != kCrossing) continue;
      const auto gap = [&](double x) { return segments[s + 1].piece.value(x) - segments[s].piece.value(x); };
      const double low = curve_->gap_end(s, segments[s].end, false);
      const double high = curve_->gap_end(s, segments[s].end, true);
      const double before = gap(low);
      const double after = gap(high);
      if (!(before * after < 0)) return false;
      // From the nearer end, for the sake of a wide gap.
      const double knot = abs(before) < abs(after) ? low + (high - low) * before / (before - after)
                                                   : high + (high - low) * after / (before - after);
      segments[s].knot = knot < high ? knot : std::nextafter(high, low);
    }
    return true;
  }

  const segfit_model* model_ = nullptr;
  const Curve* curve_ = nullptr;
};

}  // namespace segfit::SEGFIT_ISA
