// The maximum by the plainest means: dense normal equations at every vector of breaks. It serves
// small, noisy curves with distinct x, where the variance floor plays no part.
#pragma once

#include <numeric>

#include "fixtures.hpp"

struct Best {
  std::vector<int> breaks;
  double log_likelihood = -INFINITY;
};

class DenseFit {
  using Matrix = std::vector<std::vector<double>>;

 public:
  DenseFit(const segfit_model& model, const Points& points, const std::vector<int>& breaks)
      : model_(model), points_(points), breaks_(breaks), variances_(model.segments, 1.0) {}

  double log_likelihood() {
    const Matrix rows = design(model_.continuous != 0);
    const bool tied = model_.continuous != 0 && model_.variance != SEGFIT_COMMON;
    double best = -INFINITY;
    // From the free variances, and from each set of groups held tight.
    for (unsigned tight = 0; tight < (tied ? 1U << model_.segments : 1); ++tight) {
      std::fill(variances_.begin(), variances_.end(), 1.0);
      reweigh(design(false));
      for (int g = 0; g < model_.segments; ++g) variances_[g] *= (tight >> g & 1) != 0 ? 1e-5 : 1;
      for (int round = 0; round < 2000 && reweigh(rows); ++round) {
      }
      double sum = 0;
      for (int i = 0; i < size(); ++i) sum += std::log(2 * M_PI * variances_[group(i)] / weight(i)) + 1;
      best = std::max(best, -sum / 2);
    }
    return best;
  }

 private:
  int size() const { return static_cast<int>(points_.x.size()); }
  double weight(int i) const { return points_.weights.empty() ? 1 : points_.weights[i]; }
  int segment(int i) const {
    return static_cast<int>(std::upper_bound(breaks_.begin(), breaks_.end(), i) - breaks_.begin());
  }
  int group(int i) const {
    if (model_.variance == SEGFIT_COMMON) return 0;
    return model_.variance == SEGFIT_ENDS ? segment(i) % 2 : segment(i);
  }

  // Joined pieces are powers of x clamped to each segment, over one intercept.
  Matrix design(bool joined) const {
    Matrix rows(size());
    for (int i = 0; i < size(); ++i) {
      if (joined) rows[i].push_back(1);
      for (int s = 0; s < model_.segments; ++s) {
        const double from = points_.x[s == 0 ? 0 : breaks_[s - 1] - 1];
        const double to = points_.x[s + 1 < model_.segments ? breaks_[s] - 1 : size() - 1];
        for (int power = joined ? 1 : 0; power <= model_.degree[s]; ++power) {
          rows[i].push_back(joined || segment(i) == s ? std::pow(std::clamp(points_.x[i], from, to) - from, power) : 0);
        }
      }
    }
    return rows;
  }

  std::vector<double> solve(const Matrix& rows) const {
    const std::size_t p = rows[0].size();
    Matrix system(p, std::vector<double>(p + 1));
    for (int i = 0; i < size(); ++i) {
      for (std::size_t a = 0; a < p; ++a) {
        const double weighted = rows[i][a] * weight(i) / variances_[group(i)];
        for (std::size_t b = 0; b <= p; ++b) system[a][b] += weighted * (b < p ? rows[i][b] : points_.y[i]);
      }
    }
    for (std::size_t a = 0; a < p; ++a) {
      for (std::size_t other = 0; other < p; ++other) {
        const double factor = other == a ? 0 : system[other][a] / system[a][a];
        for (std::size_t b = 0; b <= p; ++b) system[other][b] -= factor * system[a][b];
      }
    }
    std::vector<double> beta(p);
    for (std::size_t a = 0; a < p; ++a) beta[a] = system[a][p] / system[a][a];
    return beta;
  }

  // Returns whether a variance moved.
  bool reweigh(const Matrix& rows) {
    const std::vector<double> beta = solve(rows);
    std::vector<double> rss(model_.segments);
    std::vector<int> counts(model_.segments);
    for (int i = 0; i < size(); ++i) {
      const double residual = points_.y[i] - std::inner_product(beta.begin(), beta.end(), rows[i].begin(), 0.0);
      rss[group(i)] += weight(i) * residual * residual;
      ++counts[group(i)];
    }
    bool moved = false;
    for (int g = 0; g < model_.segments && counts[g] > 0; ++g) {
      moved = moved || std::abs(rss[g] / counts[g] - variances_[g]) > 1e-7 * variances_[g];
      variances_[g] = rss[g] / counts[g];
    }
    return moved;
  }

  const segfit_model& model_;
  const Points& points_;
  const std::vector<int>& breaks_;
  std::vector<double> variances_;
};

inline void try_all(const segfit_model& model, const Points& points, std::vector<int>& breaks, Best& best) {
  const int s = static_cast<int>(breaks.size());
  const int earliest = (s == 0 ? 0 : breaks.back()) + model.min_points[s];
  const int n = static_cast<int>(points.x.size());
  if (s == model.segments - 1) {
    const double log_likelihood = earliest <= n ? DenseFit(model, points, breaks).log_likelihood() : -INFINITY;
    if (log_likelihood > best.log_likelihood + 1e-9) best = {breaks, log_likelihood};
    return;
  }
  for (int end = earliest; end < n; ++end) {
    breaks.push_back(end);
    try_all(model, points, breaks, best);
    breaks.pop_back();
  }
}

inline Best brute_force(const segfit_model& model, const Points& points) {
  Best best;
  std::vector<int> breaks;
  try_all(model, points, breaks, best);
  return best;
}
