// What each number of changes must cost at least.
#pragma once

#include "partition/penalised_pass.hpp"

namespace segfit::SEGFIT_ISA {

class CostBounds {
 public:
  void clear() { lines_.clear(); }

  // Takes note that cost + penalty * changes is never below the total.
  [[nodiscard]] bool add(double total, double penalty) { return lines_.push({total * (1 - kRounding), penalty}); }

  // A block of points costs at least its own fit, unless a break lies inside it, and each break lies in only one. That
  // rules out very many changes, for which a pass would be slow.
  template <class Cost>
  [[nodiscard]] bool add_blocks(const Cost& cost, int points, double noise) {
    constexpr int kSmallest = 4;
    constexpr int kSizes = 3;  // each twice the one before
    static constexpr double kShares[kLanes] = {0.03, 0.1, 0.2, 0.4, 0.7, 1, 1.3, 1.7};
    const Lanes each_point = load(kShares) * noise;
    Lanes totals[kSizes] = {0.0, 0.0, 0.0};
    typename Cost::template Run<double> halves[kSizes] = {};
    for (int b = 0; b < points / kSmallest; ++b) {
      auto block = cost.empty_run(b * kSmallest);
      for (int i = 0; i < kSmallest; ++i) cost.add(block, b * kSmallest + i);
      for (int size = 0; size < kSizes; ++size) {
        totals[size] += min(each_point * (kSmallest << size), cost.loss(block, 1.0 * (kSmallest << size)));
        if ((b >> size & 1) == 0) {
          halves[size] = block;
          break;
        }
        block = cost.merged(halves[size], block);
      }
    }
    bool stored = true;
    for (int size = 0; size < kSizes; ++size) {
      for (int i = 0; i < kLanes; ++i) stored = stored && add(totals[size][i], each_point[i] * (kSmallest << size));
    }
    return stored;
  }

  double at(int changes) const {
    double least = 0;
    for (const Line& line : lines_) least = max(line.total - line.penalty * changes, least);
    return least;
  }

  // Cheaper than `at`, since one line is enough.
  bool exceeds(int changes, double cost) {
    if (cost < 0) return true;
    for (int tried = 0; tried < lines_.size(); ++tried) {
      if (last_ >= lines_.size()) last_ = 0;
      if (lines_[last_].total - lines_[last_].penalty * changes > cost) return true;
      ++last_;
    }
    return false;
  }

 private:
  struct Line {
    double total, penalty;
  };

  Buffer<Line> lines_;
  int last_ = 0;  // the line that served last
};

}  // namespace segfit::SEGFIT_ISA
