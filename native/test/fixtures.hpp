// Curves, models and calls for the tests.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <random>
#include <string_view>
#include <vector>

#include "segfit.h"

using Record = std::vector<double>;

constexpr std::int32_t kRunning = 0;

struct Points {
  std::vector<double> x, y, weights;
};

struct Batch {
  std::int32_t offsets[2];
  segfit_curves curves{};

  explicit Batch(const Points& points) : offsets{0, static_cast<std::int32_t>(points.x.size())} {
    curves.x = points.x.data();
    curves.y = points.y.data();
    curves.weights = points.weights.empty() ? nullptr : points.weights.data();
    curves.offsets = offsets;
    curves.count = 1;
  }
};

struct Workspace : std::unique_ptr<segfit_workspace, void (*)(segfit_workspace*)> {
  explicit Workspace(int isa) : unique_ptr(segfit_workspace_new(isa), segfit_workspace_free) {}
};

// A model with the arrays that it points at.
struct Model : segfit_model {
  std::vector<std::int32_t> degrees, fewest, fixed;

  Model(const char* shapes, int joined, int variances) : segfit_model{} {
    resolution = -1;
    segments = static_cast<int>(std::strlen(shapes));
    continuous = joined;
    variance = variances;
    fixed.resize(segments);
    for (int s = 0; s < segments; ++s) {
      degrees.push_back(static_cast<int>(std::string_view("CLQ").find(shapes[s])));
      fewest.push_back(degrees[s] + (s == 0 || s == segments - 1 ? 2 : 3));
    }
    degree = degrees.data();
    min_points = fewest.data();
    fixed_breaks = fixed.data();
  }

  Model(const Model&) = delete;
};

// With no signal this is pure noise. Every third size has weights.
inline Points trapezoid(int n, double signal, std::mt19937_64& random) {
  std::normal_distribution<double> noise;
  Points points{std::vector<double>(n), std::vector<double>(n), std::vector<double>(n % 3 == 0 ? n : 0)};
  for (int i = 0; i < n; ++i) {
    const double x = points.x[i] = 6.0 * i / n;
    points.y[i] = signal * std::min({20 * x, 20.0, 120 - 20 * x}) + noise(random);
  }
  for (double& weight : points.weights) weight = std::exp(noise(random));
  return points;
}

inline Record record_for(const segfit_model& model) {
  const int last = model.family >= SEGFIT_BINOMIAL || model.autoregressive != 0 ? 1 : 0;
  return Record(SEGFIT_HEAD_FIELDS + model.segments * SEGFIT_PIECE_FIELDS + model.covariates + last, -1.0);
}

inline Record fit(int isa, const segfit_model& model, const Points& points) {
  Record record = record_for(model);
  const Batch batch(points);
  segfit_fit(Workspace(isa).get(), &model, &batch.curves, &kRunning, record.data());
  return record;
}

inline std::vector<int> breaks_of(const segfit_model& model, const Record& record) {
  std::vector<int> breaks(model.segments - 1);
  for (int s = 0; s + 1 < model.segments; ++s) {
    breaks[s] = static_cast<int>(record[SEGFIT_HEAD_FIELDS + s * SEGFIT_PIECE_FIELDS + SEGFIT_END]);
  }
  return breaks;
}
