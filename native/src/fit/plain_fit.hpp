// The fit at given breaks without covariates: free pieces, and then the joins.
#pragma once

#include "cost/rotation.hpp"
#include "fit/segmented_fit.hpp"

namespace segfit::SEGFIT_ISA {

// What it costs a piece to have given heights at two places. Its sum of squares exceeds that of its
// free fit by
//
//   left_weight (left + tilt right - target)^2 + right_weight (right - level)^2.
//
// A weight may be tiny or zero, as when a knot is far from the points or they leave a term open, and
// nothing is lost: no figure here is the small difference of large ones.
class Span {
 public:
  void measure(const Piece& free, double from, double to) {
    std::fill_n(factor_, 12, 0.0);
    if (free.degree == 0) {
      factor_[6] = -1;
      factor_[10] = free.norm[0];
      factor_[11] = free.coefficient[0];
      return;
    }
    // The piece is left (1 - u) + right u + bulge (x - from)(x - to), where u runs from 0 to 1.
    rate_ = 1 / (to - from);
    behind_ = -free.linear(from) * rate_;
    ahead_ = free.linear(to) * rate_;
    const double before = free.first - from;
    const double after = free.last - to;
    const double curved = free.degree == 2 ? 1 : 0;
    bulge_level_ = curved * (free.spread - before * free.linear(to) - after * free.linear(free.first));
    bulge_slope_ = curved * (free.skew + before + after);
    double rows[3][4] = {{bulge_level_, ahead_, behind_, free.coefficient[0]},
                         {bulge_slope_, -rate_, rate_, free.coefficient[1]},
                         {1, 0, 0, free.coefficient[2]}};
    for (int d = 0; d <= free.degree; ++d) rotate_in(factor_, 3, 4, rows[d], free.norm[d]);
  }

  double left_weight() const { return factor_[5]; }
  double tilt() const { return factor_[6]; }
  double target() const { return factor_[7]; }
  double right_weight() const { return factor_[10]; }
  double level() const { return factor_[11]; }

  // Bends a copy of the free piece to the heights.
  void bend(Piece& piece, double left, double right) const {
    const double off_left = left + tilt() * right - target();
    const double off_right = right - level();
    piece.rss += left_weight() * off_left * off_left + right_weight() * off_right * off_right;
    piece.coefficient[0] = right;
    if (piece.degree == 0) return;
    const double bulge = factor_[3] - factor_[1] * left - factor_[2] * right;
    piece.coefficient[0] = ahead_ * left + behind_ * right + bulge_level_ * bulge;
    piece.coefficient[1] = (right - left) * rate_ + bulge_slope_ * bulge;
    piece.coefficient[2] = bulge;
  }

 private:
  double factor_[12];  // of the columns bulge, left, right and y
  double rate_, behind_, ahead_, bulge_level_, bulge_slope_;
};

class PlainFit {
 public:
  SegmentedFit result;

  // Needed only for more than three segments.
  [[nodiscard]] bool reserve(const segfit_model& model) {
    return result.reserve(model) && links_.reserve(model.segments);
  }

  // The best fit at the breaks, unless its deviance is above the cutoff. More than two knots that may lie anywhere
  // need their sites.
  void fit(const segfit_model& model, const Curve& curve, const int* breaks, double cutoff = kInfinity,
           const Site* sites = nullptr);

  const Piece& free_piece(int s) const { return links_[s].free; }

  void set_free(int s, const Piece& piece) {
    result.segments[s].piece = links_[s].free = piece;
    result.segments[s].least = piece.rss;
    links_[s].measured = 0;
  }

  // W beta = r in the heights at the knots. Going right, each piece is told what those before it know
  // of its left height; coming back, what its right height has become.
  void solve(SegmentedFit& fit) {
    double weight = 0;
    double height = 0;
    for (int s = 0; s < fit.count; ++s) {
      if (!fit.is_joined(s - 1)) weight = height = 0;
      Link& link = links_[s];
      const Span& span = span_of(fit, s);
      const double precision = 1 / fit.variance(s);
      const double own = span.left_weight() * precision;
      const double inverse = 1 / max(weight + own, kTiny);
      link.own_share = link.free.degree == 0 ? 1 : own * inverse;
      link.inherited = link.free.degree == 0 ? 0 : weight * inverse * height;
      const double passed = weight * link.own_share * span.tilt();
      const double right = span.right_weight() * precision;
      weight = right + passed * span.tilt();
      link.right = height = (right * span.level() + passed * (span.target() - height)) / max(weight, kTiny);
    }
    for (int s = fit.count - 1; s >= 0; --s) {
      const Link& link = links_[s];
      const Span& span = span_of(fit, s);
      const double right = fit.is_joined(s) ? height : link.right;
      height = link.own_share * (span.target() - span.tilt() * right) + link.inherited;
      Piece& piece = fit.segments[s].piece;
      piece.rss = link.free.rss;
      span.bend(piece, height, right);
    }
  }

 private:
  struct Link {
    Piece free;
    Span spans[4];      // for either end of the gap at either knot
    unsigned measured;  // a bit for each of them
    double own_share, inherited, right;
  };

  SEGFIT_INLINE const Span& span_of(const SegmentedFit& fit, int s) {
    Link& link = links_[s];
    const int ends = (s > 0 && fit.segments[s - 1].site == kLate ? 2 : 0) + (fit.segments[s].site == kLate ? 1 : 0);
    if ((link.measured >> ends & 1) == 0) {
      link.spans[ends].measure(link.free, fit.start(s), fit.segments[s].knot);
      link.measured |= 1U << ends;
    }
    return link.spans[ends];
  }

  Few<Link> links_;
};

}  // namespace segfit::SEGFIT_ISA
