// From a curve's arrays to its record, for the models that are not plain: counts, Student's errors, autocorrelation,
// smooth joins and constraints. All are reweighted, constrained least squares.
#pragma once

#include "boxes/box_space.hpp"

namespace segfit::SEGFIT_ISA {

class BoxEngine {
 public:
  // Returns a segfit_status, or SEGFIT_NO_MEMORY.
  int prepare(const segfit_model& model, const Grid& grid, Watch& watch, const segfit_curves& curves, int first);

  double best_log_likelihood();
  void collect(double log_likelihood, Extent& extent);
  void fit(const Watch& watch, double* record);

 private:
  double pearson_statistic() const;
  bool has_run_off() const;
  void restore_held_slopes(double* record) const;

  Observations points_;
  BoxSpace space_;
  Solution fit_{};
};

}  // namespace segfit::SEGFIT_ISA
