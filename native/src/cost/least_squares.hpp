// One segment's least squares from the residuals of its points: the source of every reported figure.
#pragma once

#include "common/curve.hpp"
#include "cost/piece.hpp"

namespace segfit::SEGFIT_ISA {

// Sums over a segment of products of the basis (1, t, q) and the residual r of a provisional fit.
template <class T>
struct Products {
  T w = 0.0, t = 0.0, tt = 0.0, r = 0.0, tr = 0.0, rr = 0.0;
  T q = 0.0, tq = 0.0, qq = 0.0, qr = 0.0;
};

template <bool Quadratic>
Products<double> products(const Curve& curve, int begin, int end, const Piece& fit) {
  Products<Lanes> sums;
  for (int i = begin; i < end; i += kLanes) {
    const Lanes w = curve.ws(i, end);
    const Lanes x = curve.xs(i, end);
    const Lanes t = fit.linear(x);
    const Lanes wt = w * t;
    Lanes r = curve.ys(i, end) - (fit.coefficient[0] + fit.coefficient[1] * t);
    if constexpr (Quadratic) {
      const Lanes q = fit.quadratic(x);
      const Lanes wq = w * q;
      r = r - fit.coefficient[2] * q;
      sums.q += wq;
      sums.tq += wq * t;
      sums.qq += wq * q;
      sums.qr += wq * r;
    }
    const Lanes wr = w * r;
    sums.w += w;
    sums.t += wt;
    sums.tt += wt * t;
    sums.r += wr;
    sums.tr += wt * r;
    sums.rr += wr * r;
  }
  Products<double> total{sum(sums.w), sum(sums.t), sum(sums.tt), sum(sums.r), sum(sums.tr), sum(sums.rr)};
  if constexpr (Quadratic) {
    total.q = sum(sums.q);
    total.tq = sum(sums.tq);
    total.qq = sum(sums.qq);
    total.qr = sum(sums.qr);
  }
  return total;
}

// Makes the basis orthogonal and takes up what the residuals still hold of it. Returns whether the
// step was small enough to have lost no more than two digits.
inline bool refine(Piece& fit, const Products<double>& s) {
  constexpr double kSmallStep = 0.01;
  const auto over = [](double sum, double norm) { return norm > 0 ? sum / norm : 0; };
  fit.norm[0] = s.w;
  const double mean_t = s.t / s.w;
  const double mean_r = s.r / s.w;
  fit.offset += mean_t;
  fit.coefficient[0] += fit.coefficient[1] * mean_t + mean_r;
  fit.rss = s.rr - mean_r * s.r;
  bool settled = true;
  if (fit.degree >= 1) {
    const double tt = s.tt - mean_t * s.t;
    const double tr = s.tr - mean_t * s.r;
    fit.norm[1] = tt > 1e-14 * s.tt ? tt : 0;
    const double slope = over(tr, fit.norm[1]);
    fit.coefficient[1] += slope;
    fit.rss -= slope * tr;
    settled = tt >= kSmallStep * s.tt;
    if (fit.degree == 2) {
      const double mean_q = s.q / s.w;
      const double tq = s.tq - mean_t * s.q;
      const double tilt = over(tq, fit.norm[1]);
      const double qq = s.qq - mean_q * s.q - tilt * tq;
      const double qr = s.qr - mean_q * s.r - tilt * tr;
      fit.spread += mean_q + fit.skew * mean_t;
      fit.skew += tilt;
      fit.coefficient[0] += fit.coefficient[2] * mean_q;
      fit.coefficient[1] += fit.coefficient[2] * tilt;
      fit.norm[2] = qq > 1e-14 * s.qq ? qq : 0;
      const double bend = over(qr, fit.norm[2]);
      fit.coefficient[2] += bend;
      fit.rss -= bend * qr;
      settled = settled && qq >= kSmallStep * s.qq;
    }
  }
  fit.rss = max(fit.rss, 0.0);
  // Far below the floor, the digits of a residual sum of squares no longer reach the likelihood.
  return settled && (fit.rss >= kSmallStep * s.rr || s.rr < s.w);
}

// Starts from the chord, so that noisy data takes one pass and noise-free data two or three.
inline Piece least_squares(const Curve& curve, int begin, int end, int degree) {
  constexpr int kMostPasses = 6;
  Piece fit{};
  fit.anchor = curve.x_at(begin + (end - begin) / 2);
  fit.degree = degree;
  fit.first = curve.x_at(begin);
  fit.last = curve.x_at(end - 1);
  const double run = fit.last - fit.first;
  if (degree >= 1 && run > 0 && curve.grid->sorted_by_x()) {
    fit.coefficient[1] = (curve.y_at(end - 1) - curve.y_at(begin)) / run;
  }
  fit.coefficient[0] = curve.y_at(begin) + fit.coefficient[1] * (fit.anchor - curve.x_at(begin));
  for (int pass = 0; pass < kMostPasses; ++pass) {
    const auto sums = degree == 2 ? products<true>(curve, begin, end, fit) : products<false>(curve, begin, end, fit);
    if (refine(fit, sums)) break;
  }
  return fit;
}

}  // namespace segfit::SEGFIT_ISA
