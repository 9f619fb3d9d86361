// One thread's scratch memory, and the steps that take a curve from arrays to a record.
#pragma once

#include "bayes/mmp.hpp"
#include "bayes/posterior.hpp"
#include "boxes/box_engine.hpp"
#include "covariates/covariate_search.hpp"
#include "fit/record.hpp"
#include "kernels.hpp"
#include "partition/change_count.hpp"

namespace segfit::SEGFIT_ISA {

// The calls return a segfit_error, unless segfit.h says otherwise.
class Workspace : public segfit_workspace {
 public:
  int fit(const segfit_model& model, const segfit_curves& curves, const int32_t* stop, double* records) {
    is_open_ = false;
    if (!group_by_grid(curves)) return SEGFIT_NO_MEMORY;
    for (const Turn& turn : turns_) {
      prepare(model, curves, turn, stop);
      double* record = records + std::ptrdiff_t{turn.curve} * record_size(model);
      if (const int error = search_and_write(record); error != SEGFIT_DONE) return error;
    }
    return SEGFIT_DONE;
  }

  int open(const segfit_model& model, const segfit_curves& curve, const int32_t* stop) {
    prepare(model, curve, {}, stop);
    tiles_ = 0;
    if (status_ == SEGFIT_OK && has_tiles()) {
      tiles_ = plain_.open();
      plain_.flush();
    }
    const int error = problem().watch.error();
    is_open_ = error == SEGFIT_DONE;
    return is_open_ ? tiles_ : error;
  }

  int search_tile(Workspace& owner, int tile) {
    if (!owner.is_open_ || tile < 0 || tile >= owner.tiles_) return SEGFIT_BAD_ARGUMENT;
    plain_.search_tile_of(owner.plain_, tile);
    return owner.problem().watch.error();
  }

  int finish(double* record) {
    if (!is_open_) return SEGFIT_BAD_ARGUMENT;
    is_open_ = false;
    return status_ == SEGFIT_OK && has_tiles() ? write(settle(plain_.answer()), record) : search_and_write(record);
  }

  int profile(const segfit_model& model, const segfit_curves& curve, const int32_t* stop, const segfit_places& span,
              double* log_likelihoods) {
    is_open_ = false;
    prepare(model, curve, {}, stop);
    for (int at = span.from; at < span.to && problem().watch.error() == SEGFIT_DONE; ++at) {
      const bool possible = status_ == SEGFIT_OK && problem().grid.pin(span, at);
      log_likelihoods[at - span.from] = possible ? best_log_likelihood() : kNan;
    }
    return problem().watch.error();
  }

  int extent(const segfit_model& model, const segfit_curves& curve, const int32_t* stop, double log_likelihood,
             double* values) {
    is_open_ = false;
    prepare(model, curve, {}, stop);
    Extent found{};
    found.clear();
    if (status_ == SEGFIT_OK && !is_plain(model)) {
      boxes_.collect(log_likelihood, found);
    } else if (status_ == SEGFIT_OK) {
      problem().finalists.collect_in(&found, problem().curve.deviance(log_likelihood));
      if (model.covariates > 0) {
        covariates_.run();
      } else {
        plain_.run();
      }
      problem().finalists.collect_in(nullptr, 0);
    }
    std::copy_n(found.values, SEGFIT_EXTENT_FIELDS, values);
    return problem().watch.error();
  }

  int posterior(double* margins, int size) const {
    if (size != posterior_.margins().size()) return SEGFIT_BAD_ARGUMENT;
    std::copy_n(posterior_.margins().begin(), size, margins);
    return SEGFIT_DONE;
  }

  int open_choice(const segfit_model& model, const segfit_curves& curve, const int32_t* stop,
                  const segfit_choice& choice) {
    is_open_ = false;
    has_counts(model) ? prepare_counts(model, curve, stop) : prepare(model, curve, {}, stop, true);
    is_choosing_ = true;
    count_.open(problem(), status_, choice);
    return unless_failed(count_.unsettled());
  }

  int step_choice() {
    if (!is_choosing_) return SEGFIT_BAD_ARGUMENT;
    count_.step();
    return unless_failed(count_.unsettled());
  }

  int write_choice(double* result, int room) {
    return is_choosing_ ? unless_failed(count_.write(result, room)) : SEGFIT_BAD_ARGUMENT;
  }

 private:
  struct Turn {
    int curve;
    bool has_last_grid, shares_grid;
  };

  // Curves of one length often have the same x. They take their turns together, and share what depends on it alone.
  bool group_by_grid(const segfit_curves& curves) {
    if (!turns_.resize(curves.count)) return false;
    for (int c = 0; c < curves.count; ++c) turns_[c] = {c, false, false};
    const auto size = [&](const Turn& turn) { return curves.offsets[turn.curve + 1] - curves.offsets[turn.curve]; };
    const auto x = [&](const Turn& turn) { return curves.x + (curves.shared_x != 0 ? 0 : curves.offsets[turn.curve]); };
    std::sort(turns_.begin(), turns_.end(),
              [&](const Turn& a, const Turn& b) { return std::pair(size(a), a.curve) < std::pair(size(b), b.curve); });
    for (int t = 1; curves.order == nullptr && t < curves.count; ++t) {
      Turn& last = turns_[t - 1];
      Turn& turn = turns_[t];
      if (size(last) == size(turn) &&
          (x(last) == x(turn) || std::memcmp(x(last), x(turn), sizeof(double) * size(turn)) == 0)) {
        last.shares_grid = turn.shares_grid = turn.has_last_grid = true;
      }
    }
    return true;
  }

  Problem& problem() { return plain_.problem; }
  int unless_failed(int answer) { return problem().watch.error() != SEGFIT_DONE ? problem().watch.error() : answer; }
  bool has_tiles() {
    const segfit_model& model = *problem().model;
    return model.covariates == 0 && model.method == SEGFIT_ML && is_plain(model);
  }

  static const double* from(int first, const double* values) { return values != nullptr ? values + first : nullptr; }

  void prepare_grid(const segfit_model& model, const segfit_curves& curves, Turn turn, const int32_t* stop) {
    const int first = curves.offsets[turn.curve];
    is_choosing_ = false;
    problem().model = &model;
    problem().watch.start(stop, model.time_limit);
    if (!turn.has_last_grid) {
      const double* x = curves.shared_x != 0 ? curves.x : curves.x + first;
      grid_status_ =
          problem().grid.prepare(model, x, from(first, curves.order), curves.offsets[turn.curve + 1] - first);
      problem().grid.is_shared = turn.shares_grid;
    }
    problem().watch.allocated(grid_status_ != SEGFIT_NO_MEMORY);
  }

  // For dynamic programming, which needs nothing but the points.
  void prepare_counts(const segfit_model& model, const segfit_curves& curve, const int32_t* stop) {
    prepare_grid(model, curve, {}, stop);
    status_ = grid_status_;
    if (status_ != SEGFIT_OK) return;
    const int first = curve.offsets[0];
    problem().curve = curve_of_counts(model, problem().grid, curve.y + first, from(first, curve.weights));
  }

  // Leaves in status_ whether there is anything to search.
  void prepare(const segfit_model& model, const segfit_curves& curves, Turn turn, const int32_t* stop,
               bool is_for_choice = false) {
    const int first = curves.offsets[turn.curve];
    const auto column = [first](const double* values) { return from(first, values); };
    prepare_grid(model, curves, turn, stop);
    if (grid_status_ == SEGFIT_OK && !is_plain(model)) {
      status_ = boxes_.prepare(model, problem().grid, problem().watch, curves, first);
      problem().watch.allocated(status_ != SEGFIT_NO_MEMORY);
      return;
    }
    status_ = grid_status_ != SEGFIT_OK
                  ? grid_status_
                  : problem().curve.prepare(problem().grid, column(curves.y), column(curves.weights), model.resolution);
    if (status_ != SEGFIT_OK) return;
    const bool indexed =
        problem().watch.allocated(fit_.reserve(model)) && plain_.index(!is_for_choice && model.covariates == 0) &&
        (model.covariates == 0 || covariates_.index(problem(), column(curves.covariates), curves.covariate_stride));
    if (!indexed) {
      status_ = SEGFIT_NO_MEMORY;
    } else if (plain_.is_straight()) {
      status_ = SEGFIT_STRAIGHT;
    }
  }

  int search_and_write(double* record) {
    if (status_ != SEGFIT_OK) return write(nullptr, record);
    if (is_plain(*problem().model)) return write(search(), record);
    boxes_.fit(problem().watch, record);
    return problem().watch.error();
  }

  // Under the grid's bounds as they stand.
  double best_log_likelihood() {
    if (!is_plain(*problem().model)) return boxes_.best_log_likelihood();
    return plain_.restart() ? problem().curve.log_likelihood(least_deviance()) : kNan;
  }

  SegmentedFit* search() {
    const segfit_model& model = *problem().model;
    if (model.covariates > 0) return covariates_.run();
    if (model.method == SEGFIT_ML) return settle(plain_.run());
    if (!problem().watch.allocated(sweep_.prepare(problem())) || settle(plain_.run()) == nullptr) return nullptr;
    if (model.method == SEGFIT_MMP) return maximise_posterior(problem(), sweep_, fit_) ? &fit_.result : nullptr;
    int mode[2];
    if (!posterior_.sum(problem(), sweep_, fit_.result, mode)) return nullptr;
    fit_.fit(model, problem().curve, mode);
    return &fit_.result;
  }

  SegmentedFit* settle(PlainSearch::Answer* answer) {
    if (answer == nullptr || problem().watch.error() != SEGFIT_DONE) return nullptr;
    do {
      if (!plain_.fit_at(answer->breaks.data(), fit_)) return nullptr;
    } while (prefer_early_knots(*problem().model, problem().grid, fit_.result, answer->breaks.data()));
    fit_.result.flags |= answer->proven ? 0 : SEGFIT_NOT_PROVEN;
    return &fit_.result;
  }

  // Goes back to the data only if it must, since that costs more than the search.
  double least_deviance() {
    PlainSearch::Answer* answer = problem().model->covariates > 0 ? nullptr : plain_.run();
    if (answer != nullptr && !std::isnan(answer->deviance)) return answer->deviance;
    const SegmentedFit* fit = problem().model->covariates > 0 ? covariates_.run() : settle(answer);
    return fit != nullptr ? fit->deviance : kNan;
  }

  int write(SegmentedFit* fit, double* record) {
    const segfit_model& model = *problem().model;
    if (const int error = problem().watch.error(); error != SEGFIT_DONE) return error;
    if (fit == nullptr) {
      // With ties in x, a few admissible breaks leave no place for a knot that settles every slope.
      write_failure(model,
                    status_ != SEGFIT_OK     ? status_
                    : problem().grid.plain() ? SEGFIT_OUT_OF_RANGE
                                             : SEGFIT_NO_ADMISSIBLE_BREAKS,
                    record);
      return SEGFIT_DONE;
    }
    fit->flags |= problem().watch.timed_out() ? SEGFIT_TIMED_OUT : 0;
    write_record(model, problem().grid, problem().curve, *fit, covariates_.effects(), record);
    return SEGFIT_DONE;
  }

  PlainSearch plain_;
  CovariateSearch covariates_;
  BoxEngine boxes_;
  PairSweep sweep_;
  Posterior posterior_;
  PlainFit fit_;
  ChangeCount count_;
  Buffer<Turn> turns_;
  int grid_status_ = SEGFIT_OK;
  int status_ = SEGFIT_OK;
  int tiles_ = 0;
  bool is_open_ = false;
  bool is_choosing_ = false;
};

}  // namespace segfit::SEGFIT_ISA
