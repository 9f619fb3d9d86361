// The flat search for one or two knots between lines with a common variance.
//
// Let r be the residuals from the columns that no knot moves, at unit length, and a_i = r . u_i for the unit hinges.
// One knot then gains the share a_i^2 of their sum of squares. Two gain (a_i^2 + a_k^2 - 2 c a_i a_k) / (1 - c^2),
// where c = u_i . u_k. That takes five operations a pair to compare with a goal, none of which waits for another
// pair's, and FirstKnots spares most pairs even those.
#pragma once

#include "scan/hinges.hpp"
#include "search/watch.hpp"

namespace segfit::SEGFIT_ISA {

// Breaks that the scan could not dismiss, and the range of their least sum of squares. The second is 0 for one knot.
struct Survivor {
  int breaks[2];
  double low, high;
};

// Takes a survivor, and returns the sum of squares above which none is of interest any more: negative to end the scan.
// Several threads may call it at once.
struct SurvivorJudge {
  double (*offer)(void* context, const Survivor& survivor);
  void* context;
};

class ProjectionScan {
 public:
  // Whether the model's segments, and the places for its knots, are ones that can be scanned.
  static bool suits(const segfit_model& model, const Grid& grid) {
    return model.knots_anywhere == 0 && can_bound(model, grid);
  }

  // The same for knots that may lie anywhere. A survivor then has only its lower end, and stands for the gaps on both
  // sides of its knots.
  static bool can_bound(const segfit_model& model, const Grid& grid) {
    return (model.segments == 2 || model.segments == 3) && model.continuous != 0 && model.smooth == 0 &&
           model.knots_given == 0 && model.scan_every_pair == 0 && grid.plain() &&
           std::all_of(model.degree, model.degree + model.segments, [](int degree) { return degree == 1; });
  }

  // Returns false if the design is too ill-conditioned to be scanned, or memory has run out.
  [[nodiscard]] bool prepare(const Curve& curve, const Design& design, int knots, Watch& watch);

  double least_rss_without_knots() const { return rss_ * (1 - kMostError); }

  // Offers a good fit within the grid's bounds as they stand, and returns what the judge does.
  double guess(SurvivorJudge judge) const;

  // Offers every fit within the limit, of those that fall to one of so many tiles.
  void run(double limit, SurvivorJudge judge, int tile = 0, int tiles = 1) const;

 private:
  // With more rounding than this, too many pairs would survive.
  static constexpr double kMostError = 1e-5;
  // The numerator and the denominator of a gain are together off by no more than so many errors.
  static constexpr double kErrorsInGain = 17;

  // A first knot that leaves less than this share of the goal allows for the worst error of any second knot.
  static constexpr double kLittleLeft = 1.0 / 16;

  // How eight first knots score their second ones, and what the score must reach.
  struct Rows {
    Singles scale, pull, floor;
  };

  enum Column { kResiduals, kWeighted, kGain, kColumns };

  const double* column(int index) const { return &numbers_[index * hinges_.stride()]; }
  double* column(int index) { return &numbers_[index * hinges_.stride()]; }

  // Knots are named by their point, which is the one before the break.
  int first_knot(int b) const { return grid_->first_break(b) - 1; }
  int last_knot(int b) const { return grid_->last_break(b) - 1 + gap(); }
  int gap() const { return grid_->has_gaps() ? 1 : 0; }

  double error_at(int knot) const { return error_ * hinges_.growth()[knot]; }
  Survivor at(int knot) const;
  Survivor at(int first, int second) const;
  template <int Terms>
  int longest_outer(bool is_first, double limit) const;
  template <int Terms>
  int best_beside(int held, bool is_first) const;
  Rows rows_from(int first, double limit) const;
  template <int Terms>
  void scan_pairs(double limit, SurvivorJudge judge, int tile, int tiles) const;

  Hinges hinges_;
  Buffer<double> numbers_;
  Buffer<Single> rough_gains_, rough_squares_;  // the latter with their doubt
  const Grid* grid_ = nullptr;
  Watch* watch_ = nullptr;
  int knots_ = 0;
  double rss_ = 0;
  double error_ = 0;
  double greatest_gain_ = 0;  // of one knot
};

}  // namespace segfit::SEGFIT_ISA
