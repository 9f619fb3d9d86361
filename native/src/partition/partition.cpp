// The ways into the dynamic programs, which are compiled once for both.
#include "partition/change_count.hpp"
#include "partition/many_breaks.hpp"

namespace segfit::SEGFIT_ISA {

bool ManyBreaks::solve(Problem& problem, int* breaks) {
  const segfit_model& model = *problem.model;
  const bool separate = model.variance == SEGFIT_SEPARATE;
  const bool has_parabolas = max_degree(model) == 2;
  problem.grid.spread_breaks(breaks);
  if (!has_choice(problem)) return true;
  if (problem.grid.has_gaps()) {
    // The best knots on the points are found far sooner, and leave little to beat.
    partition(problem, true, breaks);
    return gaps_.solve(partitioner_.sweeper, breaks);
  }
  // Dynamic programming has no answer until it ends, and a time limit needs one.
  if (model.time_limit > 0) refinement_.improve(problem, breaks);
  if (model.continuous == 0 || (!has_parabolas && !separate)) {
    partition(problem, model.continuous != 0, breaks);
    return true;
  }
  partition(problem, false, breaks);
  const double deviance = refinement_.improve(problem, breaks);
  if (has_parabolas || !problem.watch.allocated(other_.reserve(model.segments))) return false;
  int* other = other_.data();
  std::copy_n(breaks, model.segments - 1, other);
  partition(problem, true, other);
  if (refinement_.improve(problem, other) < deviance) std::copy_n(other, model.segments - 1, breaks);
  return false;
}

bool ManyBreaks::fit_in_gaps(Problem& problem, const int* breaks, PlainFit& fit) {
  partitioner_.sweeper.prepare(problem, true);
  const Site* sites = gaps_.place(partitioner_.sweeper, breaks);
  if (sites != nullptr) fit.fit(*problem.model, problem.curve, breaks, kInfinity, sites);
  return sites != nullptr && fit.result.deviance < kInfinity;
}

void ChangeCount::open(Problem& problem, int status, const segfit_choice& choice) {
  problem_ = &problem;
  status_ = status;
  choice_ = choice;
  most_ = -1;
  unfitted_ = 0;
  open_.clear();
  breaks_.clear();
  if (status != SEGFIT_OK) return;
  sweeper().prepare(problem, is_joined());
  most_ = min(choice.most_changes, room());
  if (choice.effort == SEGFIT_FIT_EVERY_NUMBER) unfitted_ = most_;
  if (!start() || most_ == 0) return;
  if (choice.effort == SEGFIT_PROPOSE) return follow_leader();
  try_price((most_ < kManyOpen ? kFirstPrice : kFirstPriceOfMany) * choice.penalty * objective().noise(), {1, 0});
}

void ChangeCount::step() {
  if (unsettled() == 0) return;
  if (open_.empty()) return fit_losers();
  const Span span = next_span();
  try_price((to_win(span.first - 1) - to_win(span.last + 1)) / (span.last - span.first + 2), span);
}

int ChangeCount::write(double* result, int room) {
  const int rows =
      (choice_.effort == SEGFIT_FIT_EVERY_NUMBER ? most_ : min(most_, breaks_.size() + SEGFIT_ROWS_BEYOND)) + 1;
  const int size = SEGFIT_CHOICE_FIELDS + breaks_.size() + rows * SEGFIT_ROW_FIELDS;
  if (size > room) return size;
  result[SEGFIT_CHOICE_STATUS] = status_;
  result[SEGFIT_CHOICE_FLAGS] = open_.size() + unfitted_ == 0 ? 0
                                : watch().timed_out()         ? SEGFIT_TIMED_OUT
                                                              : SEGFIT_NOT_PROVEN;
  result[SEGFIT_CHANGES] = breaks_.size();
  result[SEGFIT_ROWS] = rows;
  double* row = std::copy(breaks_.begin(), breaks_.end(), result + SEGFIT_CHOICE_FIELDS);
  for (int changes = 0; changes < rows; ++changes, row += SEGFIT_ROW_FIELDS) {
    const Result known = best_known(changes);
    row[SEGFIT_ROW_LOG_LIKELIHOOD] = problem_->curve.log_likelihood(objective().deviance(known.cost));
    row[SEGFIT_ROW_IS_BOUND] = known.is_exact ? 0 : 1;
  }
  return size;
}

}  // namespace segfit::SEGFIT_ISA
