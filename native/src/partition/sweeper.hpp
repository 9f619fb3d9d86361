// What the passes over one curve share: its costs, and a sweep for each.
#pragma once

#include "partition/costs.hpp"
#include "partition/sweep.hpp"

namespace segfit::SEGFIT_ISA {

struct Sweeper {
  // The number of free breaks that is best under some penalty, and their cost.
  struct Landing {
    int changes;
    double cost, penalty;
  };

  Problem* problem = nullptr;
  Costs costs;
  Objective objective;
  Buffer<Landing> landings;  // they steer later passes, and never the answer

  void prepare(Problem& on, bool joined) {
    problem = &on;
    landings.clear();
    costs = Costs(on, joined);
    objective = costs.with(0, [](const auto& cost) { return cost.objective(); });
  }

  // False if it was stopped.
  template <class Plan>
  bool run(const Course& course, int from, Plan& plan) {
    return costs.with(course.rule(), [&](auto cost) {
      return std::get<Sweep<decltype(cost)>>(sweeps_).run(course, cost, objective.noise(), problem->watch, from, plan);
    });
  }

  // Grows a segment from `begin`, and returns the first end at which `fits(end, loss)` holds, or else 0.
  template <class Fits>
  int first_end(int rule, int begin, int last, Fits fits) const {
    return costs.with(rule, [&](const auto& cost) {
      auto run = cost.empty_run(begin);
      for (int end = begin + 1; end <= last; ++end) {
        cost.add(run, end - 1);
        if (fits(end, cost.loss(run, 1.0 * (end - begin)))) return end;
      }
      return 0;
    });
  }

 private:
  ForEachCost<Sweep> sweeps_;
};

}  // namespace segfit::SEGFIT_ISA
