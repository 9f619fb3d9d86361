// Visits the free fits of three lines at every admissible pair of breaks, for the Bayesian methods.
#pragma once

#include "cost/stretch.hpp"
#include "fit/plain_fit.hpp"
#include "search/problem.hpp"

namespace segfit::SEGFIT_ISA {

// The pairs (j, k), (j, k + 1), ..., (j, k + 7).
struct SweptRow {
  int j, k;
  Mask admissible;
  Lanes outer_size, outer_rss, middle_size, middle_rss;
  Lanes outer_log_determinant;  // of X'X, for the two outer lines
  Lanes middle_determinant;
};

class PairSweep {
 public:
  [[nodiscard]] bool prepare(const Problem& problem) {
    const Curve& curve = problem.curve;
    const int padded = curve.n + 2 * kLanes;
    if (!first_.resize(padded) || !last_.resize(padded) || !runs_.resize(curve.n / kLanes + 1)) return false;
    LineStretch first = LineStretch::from(curve, 0);
    LineStretch last = LineStretch::from(curve, curve.n - 1);
    for (int count = 1; count <= curve.n; ++count) {
      const int back = curve.n - count;
      first.add(curve, count - 1);
      last.add(curve, back);
      first_.set(count, first, problem.grid.allows_break(0, count));
      last_.set(back, last, problem.grid.allows_break(1, back));
    }
    return true;
  }

  // From the last j to the first, and for each with k rising. Returns false if it was stopped.
  template <class Visit>
  bool run(Problem& problem, Visit visit) {
    const Curve& curve = problem.curve;
    for (int first = 0; first < curve.n; first += kLanes) {
      runs_[first / kLanes] = {};
      runs_[first / kLanes].anchor = curve.xs(first, curve.n);
    }
    for (int j = curve.n - 1; j >= problem.grid.first_break(0); --j) {
      if (problem.watch.should_stop(false)) return false;
      for (int first = j / kLanes * kLanes; first < curve.n; first += kLanes) {
        runs_[first / kLanes].add(curve.x_at(j), curve.y_at(j),
                                  select(lane_numbers() >= j - first, curve.weight_at(j), 0.0));
      }
      if (first_.rss[j] < 0) continue;
      const int earliest = problem.grid.earliest_end(1, j);
      for (int first = (earliest - 1) / kLanes * kLanes; first < problem.grid.last_break(1); first += kLanes) {
        const Stretch<Lanes, 1>& middle = runs_[first / kLanes];
        const Lanes k = first + 1 + lane_numbers();
        const Lanes last_rss = load(&last_.rss[first + 1]);
        visit(SweptRow{j, first + 1, (k >= earliest) & (last_rss >= 0.0), curve.n - k + j, first_.rss[j] + last_rss,
                       k - j, middle.rss, first_.log_determinant[j] + load(&last_.log_determinant[first + 1]),
                       middle.weight * middle.xx});
      }
    }
    return true;
  }

 private:
  // By break. The sum of squares is negative where the break is not admissible.
  struct OuterLines {
    Buffer<double> rss, log_determinant;

    bool resize(int size) {
      if (!rss.resize(size) || !log_determinant.resize(size)) return false;
      std::fill(rss.begin(), rss.end(), -1.0);
      std::fill(log_determinant.begin(), log_determinant.end(), 0.0);
      return true;
    }

    void set(int at, const LineStretch& line, bool admissible) {
      if (!admissible) return;
      rss[at] = line.rss;
      log_determinant[at] = std::log(line.weight * line.xx);
    }
  };

  OuterLines first_, last_;
  Buffer<Stretch<Lanes, 1>> runs_;
};

// The first pair, in the order of (j, k), among those with the highest score, for a sweep's order of visits.
struct BestPair {
  int breaks[2] = {0, 0};
  double score = -kInfinity;

  SEGFIT_INLINE void offer(const SweptRow& row, const Lanes& scores) {
    for (const int lane : SetBits{bits(row.admissible & (scores >= score - kTie))}) {
      const bool earlier = row.j < breaks[0];
      if (scores[lane] > score + kTie || (earlier && scores[lane] >= score - kTie)) {
        breaks[0] = row.j;
        breaks[1] = row.k + lane;
      }
      score = max(scores[lane], score);
    }
  }

 private:
  static constexpr double kTie = 1e-7;
};

}  // namespace segfit::SEGFIT_ISA
