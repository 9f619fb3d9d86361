// The whole fit at given breaks: free pieces, then CHIRLS under the joins.
#pragma once

#include <algorithm>
#include <cstdint>

#include "numeric/deviance.hpp"
#include "numeric/least_squares.hpp"

namespace segfit::SEGFIT_ISA {

// In units of the floor's deviation, and far above rounding.
constexpr double kClearGap = 1e-6;

class SegmentedFit {
 public:
  int segments = 0;
  int ends[SEGFIT_MAX_SEGMENTS];
  double knots[SEGFIT_MAX_SEGMENTS];  // in working units
  Piece pieces[SEGFIT_MAX_SEGMENTS];
  double variances[SEGFIT_MAX_SEGMENTS];  // by variance group
  double deviance = 0;
  int flags = 0;

  int begin(int s) const { return s == 0 ? 0 : ends[s - 1]; }

  void place(const segfit_model& model, const Curve& curve, const int* breaks) {
    segments = model.segments;
    for (int s = 0; s < segments; ++s) {
      ends[s] = s + 1 < segments ? breaks[s] : curve.n;
      knots[s] = curve.x_at(ends[s] - 1);
      variances[s] = 1;
    }
  }

  void fit_pieces(const segfit_model& model, const Curve& curve) {
    for (int s = 0; s < segments; ++s) pieces[s] = least_squares(curve, begin(s), ends[s], model.degree[s]);
  }

  // The change points whose bits are set in `loose` lie where their neighbours cross.
  void fit(const segfit_model& model, const Curve& curve, const int* breaks, unsigned loose) {
    place(model, curve, breaks);
    fit_pieces(model, curve);
    join(model, every_join(model) & ~loose);
    cross(curve, loose);
  }

  struct Gaps {
    double before, after;
  };

  // Piece s + 1 less piece s, at the points on either side of their break.
  Gaps gaps_around(const Curve& curve, int s) const {
    const auto gap = [&](double x) {
      return pieces[s + 1].value(pieces[s + 1].basis(x)) - pieces[s].value(pieces[s].basis(x));
    };
    return {gap(curve.x_at(ends[s] - 1)), gap(curve.x_at(ends[s]))};
  }

  // Moves the loose knots to where their lines cross. If one does not cross clearly between its two
  // points, the candidate is void: a crossing on a point is another candidate's join.
  void cross(const Curve& curve, unsigned loose) {
    for (const int s : SetBits{loose}) {
      const auto [before, after] = gaps_around(curve, s);
      if (before * after < 0 && min(abs(before), abs(after)) > kClearGap) {
        knots[s] += (curve.x_at(ends[s]) - knots[s]) * before / (before - after);
        knots[s] = min(knots[s], std::nextafter(curve.x_at(ends[s]), -kInfinity));
      } else {
        deviance = kInfinity;
      }
    }
  }

  // Makes the free pieces meet at the knots whose bits are set.
  //
  // W beta = r is solved through its multipliers, one force for each join. They close the gaps
  // between the free pieces, and their matrix is the gaps' tridiagonal covariance.
  void join(const segfit_model& model, std::uint32_t joined) {
    flags = 0;
    double rss[SEGFIT_MAX_SEGMENTS];
    for (int s = 0; s < segments; ++s) rss[s] = pieces[s].rss;
    update_variances(model, rss);
    if (joined != 0) {
      Span spans[SEGFIT_MAX_SEGMENTS];
      for (int s = 0; s < segments; ++s) spans[s] = span(s, joined);
      int rounds = 0;
      bool moved = true;
      for (; moved && rounds < kChirlsRounds; ++rounds) {
        solve_forces(model, joined, spans);
        for (int s = 0; s < segments; ++s) rss[s] = pieces[s].rss + spans[s].strain();
        moved = update_variances(model, rss) && model.variance != SEGFIT_COMMON;
      }
      if (moved) flags |= SEGFIT_NOT_CONVERGED;
      for (int s = 0; s < segments; ++s) {
        pieces[s].push(spans[s].left, spans[s].left_force);
        pieces[s].push(spans[s].right, spans[s].right_force);
        pieces[s].rss = rss[s];
      }
    }
    total_up(model);
  }

  // Returns whether any variance moved.
  bool update_variances(const segfit_model& model, const double* rss) {
    bool moved = false;
    for (int g = 0; g < variance_groups(model); ++g) {
      double total = 0;
      int count = 0;
      for (int s = 0; s < segments; ++s) {
        if (variance_group(model, s) != g) continue;
        total += rss[s];
        count += ends[s] - begin(s);
      }
      counts_[g] = count;
      mean_squares_[g] = total / count;
      const double variance = max(mean_squares_[g], 1.0);
      moved = moved || abs(variance - variances[g]) >= kChirlsTolerance * variances[g];
      variances[g] = variance;
    }
    return moved;
  }

  // The deviance at the last update of the variances.
  void total_up(const segfit_model& model) {
    deviance = 0;
    for (int g = 0; g < variance_groups(model); ++g) {
      deviance += counts_[g] * point_deviance(mean_squares_[g]);
      if (mean_squares_[g] <= 1) flags |= SEGFIT_AT_FLOOR;
    }
  }

  double smallest_group(const segfit_model& model) const {
    return *std::min_element(counts_, counts_ + variance_groups(model));
  }

 private:
  // A piece as its two joins see it.
  struct Span {
    Piece::Basis left, right;
    double left_left, left_right, right_right, determinant;  // of the covariance of its end values
    double gap;                                              // to the next piece
    double left_force, right_force;

    // What the forces add to the residual sum of squares.
    double strain() const {
      const double right_move = left_right * left_force + right_right * right_force;
      return (right_move * right_move + determinant * left_force * left_force) / right_right;
    }
  };

  Span span(int s, std::uint32_t joined) const {
    const Piece& piece = pieces[s];
    Span result{};
    result.left = piece.basis(knots[max(s - 1, 0)]);
    result.right = piece.basis(knots[s]);
    result.left_left = piece.covariance(result.left, result.left);
    result.left_right = piece.covariance(result.left, result.right);
    result.right_right = piece.covariance(result.right, result.right);
    result.determinant = piece.determinant(result.left, result.right);
    if ((joined >> s & 1) != 0) {
      result.gap = pieces[s + 1].value(pieces[s + 1].basis(knots[s])) - piece.value(result.right);
    }
    return result;
  }

  // Elimination from the left, as a Kalman filter would do it: every pivot is a sum of positive
  // terms, so variances that differ by many orders lose nothing.
  void solve_forces(const segfit_model& model, std::uint32_t joined, Span* spans) const {
    const auto is_joined = [joined](int knot) { return knot >= 0 && (joined >> knot & 1) != 0; };
    const auto variance = [&](int s) { return variances[variance_group(model, s)]; };
    double pivot[SEGFIT_MAX_SEGMENTS];
    double gap[SEGFIT_MAX_SEGMENTS];
    double slack = 0;  // the variance of a piece's right end, given the joins to its left
    for (int s = 0; s + 1 < segments; ++s) {
      const double v = variance(s);
      gap[s] = spans[s].gap;
      if (is_joined(s - 1)) {
        slack = v * (slack * spans[s].right_right + v * spans[s].determinant) / pivot[s - 1];
        gap[s] += v * spans[s].left_right * gap[s - 1] / pivot[s - 1];
      } else {
        slack = v * spans[s].right_right;
      }
      pivot[s] = slack + variance(s + 1) * spans[s + 1].left_left;
    }
    for (int s = segments - 2; s >= 0; --s) {
      const double pulled = gap[s] + spans[s + 1].left_right * spans[s + 1].right_force;
      const double multiplier = is_joined(s) ? pulled / pivot[s] : 0;
      spans[s].right_force = variance(s) * multiplier;
      spans[s + 1].left_force = -variance(s + 1) * multiplier;
    }
  }

  double counts_[SEGFIT_MAX_SEGMENTS];
  double mean_squares_[SEGFIT_MAX_SEGMENTS];
};

}  // namespace segfit::SEGFIT_ISA
