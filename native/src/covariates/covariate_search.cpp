#include "covariates/covariate_search.hpp"

namespace segfit::SEGFIT_ISA {

bool CovariateSearch::index(Problem& problem, const double* columns, std::size_t stride) {
  problem_ = &problem;
  const segfit_model& model = *problem.model;
  scans_ = problem.curve.n <= kLongestScanned &&
           ScanFinalists::prepare(problem, scan_, {0, model.covariates, columns, stride});
  return problem.watch.allocated(
      tree_.build(problem.curve, max_degree(model), model.covariates, columns, stride, !scans_) &&
      fit_.prepare(model, problem.curve, tree_) && adjusted_y_.resize(problem.curve.n) &&
      breaks_.reserve(model.segments) && segments_.reserve(model.segments) &&
      factors_.resize(std::size_t{1} * model.segments * tree_.factor_size()) && boxes_.prepare(problem, tree_));
}

SegmentedFit* CovariateSearch::run() {
  const int segments = problem_->model->segments;
  int* breaks = breaks_.data();
  std::fill_n(breaks, segments, 0);
  problem_->unproven.store(false, std::memory_order_relaxed);
  if (segments == 1 || segments > 3) {
    if (segments > 3) alternate(breaks);
    fit_at(breaks);
    fit_.result.flags |= segments > 3 ? SEGFIT_NOT_PROVEN : 0;
    return &fit_.result;
  }
  problem_->finalists.reset(problem_->curve, problem_->watch, referee());
  if (ScanFinalists scan(*problem_, scan_); scans_) {
    scan.guess();
    scan.run();
  } else {
    boxes_.search();
  }
  const Finalist* winner = problem_->finalists.winner();
  if (winner == nullptr) return nullptr;
  std::copy_n(winner->breaks, 2, breaks);
  do {
    fit_at(breaks);
  } while (prefer_early_knots(*problem_->model, problem_->grid, fit_.result, breaks));
  fit_.result.flags |= problem_->unproven.load(std::memory_order_relaxed) ? SEGFIT_NOT_PROVEN : 0;
  return &fit_.result;
}

}  // namespace segfit::SEGFIT_ISA
