// What a box's polynomials must satisfy: its joins and the model's constraints, each a linear function of them.
#pragma once

#include "boxes/box.hpp"

namespace segfit::SEGFIT_ISA {

// Of one segment's coefficients, and perhaps of the next one's or of the covariates'.
struct Condition {
  int segment;
  bool joins;          // whether `next` counts
  bool at_covariates;  // whether it is about the fit with every covariate at zero
  double own[3], next[3];
  double target;

  // `sign` times the blossom at u and v of the difference of the neighbours of knot b. Where u is v, that is its value.
  static Condition difference(const Box& box, int b, double u, double v, double sign) {
    const double left = box.segments[b].centre.anchor;
    const double right = box.segments[b + 1].centre.anchor;
    return {b,
            true,
            false,
            {-sign, -sign * ((u - left) + (v - left)) / 2, -sign * (u - left) * (v - left)},
            {sign, sign * ((u - right) + (v - right)) / 2, sign * (u - right) * (v - right)},
            0};
  }

  // How far the function is above its target.
  double excess(const Quadratic& left, const Quadratic& right) const {
    double total = -target;
    for (int a = 0; a < 3; ++a) total += own[a] * left.coefficient[a] + (joins ? next[a] * right.coefficient[a] : 0);
    return total;
  }
};

// A bit for each inequality.
using Face = std::uint64_t;

// A constraint on a sign is an inequality. So is a knot that may lie anywhere in a range from a to b. Let D be
// the difference of its neighbours. Lines meet there if -D(a) and D(b) agree in sign (Hudson, 1966). For a smooth join
// D is c (x - knot)^2, so D(a), D(b) and minus its blossom D[a, b] agree in sign; the reverse holds ever more nearly
// as the range narrows.
class Conditions {
 public:
  Condition equalities[3 * kMostSegments + 1];
  Condition inequalities[kMostSegments + 7];
  int equality_count = 0;

  // With `joined` false the segments are left apart.
  void list(const Observations& points, const Box& box, bool joined) {
    const segfit_model& model = *points.model;
    equality_count = inequality_count_ = 0;
    for (int i = 0; i < model.constraint_count; ++i) list_constraint(points, box, model.constraints[i]);
    signs_ = inequality_count_;
    for (int b = 0; joined && model.continuous != 0 && b + 1 < model.segments; ++b) {
      // Over a wider range, lines are left to OpenJoins.
      const bool closed = box.segments[b].first == box.segments[b].last;
      if (closed || (model.smooth != 0 && model.segments <= 3)) list_join(model, box, b);
    }
  }

  // So many of the first inequalities are constraints.
  int signs() const { return signs_; }

  bool is_empty() const { return equality_count + inequality_count_ == 0; }

  // The inequalities of which at least one must become an equality; none, if the solution breaks none.
  struct Choices {
    Face all;
    Face of_one;  // the same, if one broken condition were the only one
  };

  Choices to_tighten(const Solution& fit, Face face) const {
    Face broken = 0;
    for (int i = 0; i < signs_; ++i) broken |= excess(fit, face, i) < 0 ? Face{1} << i : 0;
    Face of_one = broken & (0 - broken);
    for (int first = signs_; of_one == 0 && first < inequality_count_; first += each_knot_) {
      double least = 0;
      double most = 0;
      for (int i = first; i < first + each_knot_; ++i) {
        least = min(least, excess(fit, face, i));
        most = max(most, excess(fit, face, i));
      }
      if (least < 0 && most > 0) of_one = (((Face{1} << each_knot_) - 1) << first) & ~face;
    }
    // Either sign will do for a knot, so any of its functions may be the one in the way.
    const Face of_knots = (Face{1} << inequality_count_) - (Face{1} << signs_);
    return {of_one != 0 ? broken | (of_knots & ~face) : 0, of_one};
  }

  // A knot between lines cannot be at both ends of its range.
  Face rivals(int i) const { return each_knot_ == 2 && i >= signs_ ? Face{3} << (i - (i - signs_) % 2) : 0; }

  // Puts each knot where the solution's lines cross.
  void place_knots(const Box& box, Face face, Solution& fit) const {
    constexpr double kOnTheEnd = 1e-9;
    for (int i = signs_; each_knot_ == 2 && i < inequality_count_; i += 2) {
      const Box::Segment& range = box.segments[inequalities[i].segment];
      const double before = excess(fit, face, i);
      const double share = before / (before + excess(fit, face, i + 1));
      double& knot = fit.segments[inequalities[i].segment].knot;
      if (share > kOnTheEnd) knot = share < 1 - kOnTheEnd ? range.low + share * (range.high - range.low) : range.high;
    }
  }

 private:
  double excess(const Solution& fit, Face face, int i) const {
    const Condition& condition = inequalities[i];
    const Solution::Segment* left = fit.segments + condition.segment;
    return (face >> i & 1) != 0 ? 0 : condition.excess(left->piece, left[condition.joins ? 1 : 0].piece);
  }

  // The segment that a constraint is about, or -1 while the ranges leave open which one covers its x.
  static int segment_of(const segfit_model& model, const Box& box, const segfit_constraint& row, double x) {
    if (row.segment >= 0) return row.segment;
    int s = 0;
    for (; s + 1 < model.segments && x > box.segments[s].low; ++s) {
      if (x < box.segments[s].high || (x == box.segments[s].high && model.continuous == 0)) return -1;
    }
    return s;
  }

  void list_constraint(const Observations& points, const Box& box, const segfit_constraint& row) {
    const double x = row.x * points.grid->x_scale;
    const int s = segment_of(*points.model, box, row, x);
    if (s < 0) return;
    const double t = x - box.segments[s].centre.anchor;
    if (row.derivative == 0) {
      equalities[equality_count++] = {s, false, true, {1, t, t * t}, {}, (row.low - points.y_centre) * points.y_scale};
    } else if (row.low == row.high) {
      equalities[equality_count++] = {
          s, false, false, {0, 1, 2 * t}, {}, row.low * points.y_scale / points.grid->x_scale};
    } else if (row.low == 0 || row.high == 0) {
      const double sign = row.low == 0 ? 1 : -1;
      inequalities[inequality_count_++] = {s, false, false, {0, sign, sign * 2 * t}, {}, 0};
    }
  }

  void list_join(const segfit_model& model, const Box& box, int b) {
    const double low = box.segments[b].low;
    const double high = box.segments[b].high;
    const double left = box.segments[b].centre.anchor;
    const double right = box.segments[b + 1].centre.anchor;
    const auto blossom = [&](double u, double v, double sign) { return Condition::difference(box, b, u, v, sign); };
    if (low == high) {
      equalities[equality_count++] = blossom(low, low, 1);
      if (model.smooth != 0) {
        equalities[equality_count++] = {b, true, false, {0, -1, -2 * (low - left)}, {0, 1, 2 * (low - right)}, 0};
      }
      return;
    }
    each_knot_ = model.smooth != 0 ? 3 : 2;
    inequalities[inequality_count_++] = blossom(low, low, model.smooth != 0 ? 1 : -1);
    inequalities[inequality_count_++] = blossom(high, high, 1);
    if (model.smooth != 0) inequalities[inequality_count_++] = blossom(low, high, -1);
  }

  int inequality_count_ = 0;
  int signs_ = 0;  // so many inequalities are constraints, and the rest are knots
  int each_knot_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
