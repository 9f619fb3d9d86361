// The fit at given breaks when covariates tie the segments together. W beta = r then has no fixed
// size, and is solved by Cholesky's method.
#pragma once

#include "covariates/factor_tree.hpp"
#include "fit/cholesky.hpp"
#include "fit/segmented_fit.hpp"

namespace segfit::SEGFIT_ISA {

class CovariateFit {
 public:
  SegmentedFit result;  // its pieces are those at the covariates' means

  [[nodiscard]] bool prepare(const segfit_model& model, const Curve& curve, const FactorTree& tree) {
    model_ = &model;
    curve_ = &curve;
    tree_ = &tree;
    const int most = 3 * model.segments + tree.covariates;
    return result.reserve(model) && shapes_.reserve(model.segments) && beta_.resize(most) && step_.resize(most) &&
           designs_.resize(std::size_t{1} * model.segments * tree.width() * tree.width()) &&
           matrix_.resize(std::size_t{1} * most * most);
  }

  // In working units.
  const double* coefficients() const { return beta_.begin(); }

  // The best fit at the breaks, unless its deviance is above the cutoff.
  void fit(const Factor<double>* segments, const int* breaks, double cutoff) {
    place(segments, breaks);
    result.maximise(*this, cutoff);
  }

  // A lower bound on that fit's deviance, from one solve. It starts from each segment's own fit, and
  // lets the smallest group bear all that the shared coefficients and the joins add.
  double bound(const Factor<double>* segments, const int* breaks) {
    place(segments, breaks);
    result.start_free();
    result.total_up();
    double distance = result.solve(*this) * (1 - 1e-9);
    for (int s = 0; s < model_->segments; ++s) distance -= segments[s].rss() / result.variance(s);
    const double fewest = result.smallest_group();
    return result.deviance + fewest * std::log1p(max(distance, 0.0) / fewest);
  }

  // W squares the condition number, so steps from the last beta are taken until they gain nothing.
  void solve(SegmentedFit& fit) {
    constexpr int kMostSteps = 12;
    if (!is_laid_out_ || model_->knots_anywhere != 0) lay_out();
    for (int steps = 0; steps < kMostSteps; ++steps) {
      const auto [before, after] = step();
      if (before - after <= (steps == 0 ? 1e-3 : 1e-10) * (after + 1)) break;
    }
    for (int s = 0; s < model_->segments; ++s) fit.segments[s].piece = piece(s);
  }

 private:
  // A segment's curve is a sum of these polynomials in t. On a sorted curve they are 1 - u, u and
  // u (1 - u) across the segment, so that joined neighbours just share the height at their knot.
  struct Shape {
    double anchor;
    double basis[3][3];
    int unknowns[kMaxColumns];
    int count;
    double rss;
  };

  double* design(int s, int row) { return &designs_[(s * tree_->width() + row) * tree_->width()]; }

  void place(const Factor<double>* segments, const int* breaks) {
    segments_ = segments;
    is_laid_out_ = false;
    result.place(*model_, *curve_, breaks);
    for (int s = 0; s < model_->segments; ++s) result.segments[s].least = segments[s].rss();
  }

  void lay_out() {
    const Factor<double>* segments = segments_;
    is_laid_out_ = true;
    unknowns_ = tree_->covariates;
    for (int s = 0, right_height = 0; s < model_->segments; ++s) {
      const int degree = model_->degree[s];
      const bool meets_last = result.is_joined(s - 1);
      Shape& shape = shapes_[s];
      choose_basis(s, segments[s].anchor());
      shape.count = degree + 1 + tree_->covariates;
      for (int i = 0; i < shape.count; ++i) {
        shape.unknowns[i] = i > degree ? i - degree - 1 : i == 0 && meets_last ? right_height : unknowns_++;
      }
      right_height = shape.unknowns[min(degree, 1)];
      for (int row = 0; row + 1 < tree_->width(); ++row) {
        double* entries = design(s, row);
        for (int i = 0; i <= degree; ++i) {
          entries[i] = 0;
          for (int power = row; power <= degree; ++power)
            entries[i] += segments[s].at(row, power) * shape.basis[i][power];
        }
        for (int c = 0; c <= tree_->covariates; ++c) entries[degree + 1 + c] = segments[s].at(row, tree_->terms + c);
      }
    }
    std::fill_n(beta_.begin(), unknowns_, 0.0);
  }

  void choose_basis(int s, double anchor) {
    if (model_->degree[s] == 0 || !curve_->grid->sorted_by_x()) {
      shapes_[s] = {anchor, {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {}, 0, 0};
      return;
    }
    const double from = result.start(s);
    const double rate = 1 / (result.segments[s].knot - from);
    const double behind = (anchor - from) * rate;
    const double ahead = (result.segments[s].knot - anchor) * rate;
    shapes_[s] = {anchor,
                  {{ahead, -rate, 0}, {behind, rate, 0}, {behind * ahead, (ahead - behind) * rate, -rate * rate}},
                  {},
                  0,
                  0};
  }

  double residual(int s, int row) {
    const double* entries = design(s, row);
    double value = entries[shapes_[s].count];
    for (int i = 0; i < shapes_[s].count; ++i) value -= entries[i] * beta_[shapes_[s].unknowns[i]];
    return value;
  }

  // The sums of squares over the variances, beyond those of the segments' own fits.
  struct Gain {
    double before, after;
  };

  // Steps from the last beta to W^-1 r.
  Gain step() {
    const Factor<double>* segments = segments_;
    double* step = step_.begin();
    double unexplained = 0;
    std::fill_n(step, unknowns_, 0.0);
    std::fill_n(matrix_.begin(), unknowns_ * unknowns_, 0.0);
    for (int s = 0; s < model_->segments; ++s) {
      const Shape& shape = shapes_[s];
      for (int row = 0; row + 1 < tree_->width(); ++row) {
        const double* entries = design(s, row);
        const double weight = segments[s].weight(row) / result.variance(s);
        const double left = residual(s, row);
        unexplained += weight * left * left;
        for (int a = 0; a < shape.count; ++a) {
          if (entries[a] == 0) continue;
          step[shape.unknowns[a]] += weight * entries[a] * left;
          double* column = &matrix_[shape.unknowns[a] * unknowns_];
          for (int b = 0; b < shape.count; ++b) column[shape.unknowns[b]] += weight * entries[a] * entries[b];
        }
      }
    }
    // At some breaks a covariate, such as a step, can lie within the segments' own shapes. The ridge
    // keeps W definite there, and since it only damps the step it does not move where the steps end.
    for (int i = 0; i < unknowns_; ++i) matrix_[i * unknowns_ + i] = matrix_[i * unknowns_ + i] * (1 + 2e-14) + kTiny;
    const bool solved = solve_definite(*model_, unknowns_, matrix_.begin(), step);
    for (int i = 0; solved && i < unknowns_; ++i) beta_[i] += step[i];
    double remaining = 0;
    for (int s = 0; s < model_->segments; ++s) {
      double strain = 0;
      for (int row = 0; row + 1 < tree_->width(); ++row) {
        const double left = residual(s, row);
        strain += segments[s].weight(row) * left * left;
      }
      shapes_[s].rss = segments[s].rss() + strain;
      remaining += strain / result.variance(s);
    }
    return {unexplained, remaining};
  }

  Piece piece(int s) const {
    Piece polynomial{};
    polynomial.anchor = polynomial.first = polynomial.last = shapes_[s].anchor;
    polynomial.rss = shapes_[s].rss;
    polynomial.degree = model_->degree[s];
    for (int i = 0; i <= model_->degree[s]; ++i) {
      for (int power = 0; power <= model_->degree[s]; ++power) {
        polynomial.coefficient[power] += beta_[shapes_[s].unknowns[i]] * shapes_[s].basis[i][power];
      }
    }
    return polynomial;
  }

  const segfit_model* model_ = nullptr;
  const Curve* curve_ = nullptr;
  const FactorTree* tree_ = nullptr;
  const Factor<double>* segments_ = nullptr;
  bool is_laid_out_ = false;
  Few<Shape> shapes_;
  Buffer<double> beta_, step_;
  std::int32_t unknowns_ = 0;
  Buffer<double> designs_;
  Buffer<double> matrix_;
};

}  // namespace segfit::SEGFIT_ISA
