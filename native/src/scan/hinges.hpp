// What the projection scan needs of a design, and so shares between the curves of one grid.
//
// Joined lines are the columns that no knot moves (1, x and any covariates), plus a hinge for each knot. Let u_i be the
// hinge at point i, made orthogonal to those columns and of unit length. It is the same whether the hinge opens to the
// left or to the right, since the two differ by a line. For i < k the one that opens left at i and the one that opens
// right at k share no point, so that u_i . u_k = -sum over m of left(m)[i] right(m)[k], which are their projections on
// the m-th column of an orthonormal basis. Beyond 1 and x the two are the same.
#pragma once

#include "common/curve.hpp"
#include "simd/arrays.hpp"

namespace segfit::SEGFIT_ISA {

// What a least-squares problem has beside the curve's x and weights, in working units.
struct Design {
  double rho = 0;  // of autoregressive errors, which have no weights
  int covariates = 0;
  const double* columns = nullptr;  // one covariate after another, in any units
  std::size_t stride = 0;

  // One more row, which stands for a constraint: a fit that need only come close to it is at least as good.
  struct Pin {
    double weight, x, y;
    const double* covariates;
  } pin{};
};

class Hinges {
 public:
  // False means that memory has run out. The curve's x must all differ. One grid has one pin.
  [[nodiscard]] bool build(const Curve& curve, const Design& design);

  // Leaves the residuals of y from the fixed columns, times the weights, and returns their sum of squares.
  struct Residuals {
    double rss;
    double error;  // times its growth, bounds the rounding of a unit hinge's products with them and with later hinges
  };
  Residuals take_out_basis(const Curve& curve, double pin_y, double* residuals, double* weighted) const;

  // The products of a weighted column with the hinges that open to the left, before they are made orthogonal.
  template <class Visit>
  SEGFIT_INLINE void open_left(const double* weighted, Visit visit) const {
    Lanes level = 0.0;
    Lanes moment = 0.0;
    const double* const xs = x();
    const Lanes pin_x = xs[pin_];
    const Lanes at_pin = weighted[pin_];
    for (int i = 0, end = pin_; i < end; i += kLanes) {
      const Lanes t = load(xs + i);
      level = last_lane(level) + prefix_sums(load(weighted + i));
      moment = last_lane(moment) + prefix_sums(load(weighted + i) * t);
      visit(i, multiply_add(at_pin, max(t - pin_x, 0.0), t * level - moment), level, moment);
    }
  }

  int terms() const { return terms_; }
  std::size_t stride() const { return stride_; }
  // Whether the sum of squares is one over single points, so that a run of them can be fitted by itself.
  bool has_runs() const { return rho_ == 0; }

  const double* unit(int m) const { return column(basis(m)); }
  const double* weighted_unit(int m) const { return column(weighted_basis(m)); }
  const double* x() const { return column(kX); }  // from the first point
  // One over the length of a hinge that has been made orthogonal, and zero at the ends.
  const double* scale() const { return column(kScale); }
  // Bounds the sum of the sizes of the terms in u_i . u_k, for any later k.
  const double* spread() const { return column(kSpread); }

  // By how much rounding grows at each knot, and the most of that.
  const double* growth() const { return column(kGrowth); }
  double most_growth() const { return most_growth_; }

  double left(int m, int knot) const { return column(projections(m))[knot] * scale()[knot]; }
  double right(int m, int knot) const { return column(m < 2 ? kRight + m : projections(m))[knot] * scale()[knot]; }
  const Single* rough_left(int m) const { return &singles_[m * stride_]; }
  const Single* rough_right(int m) const { return &singles_[(terms_ + m) * stride_]; }

 private:
  // The squared lengths are those without the covariates. After the fixed columns, each term has three.
  enum Column { kX, kWeight, kLength, kLeftReach, kRightReach, kScale, kSpread, kGrowth, kRight, kFixed = kRight + 2 };
  static int basis(int m) { return kFixed + 3 * m; }
  static int weighted_basis(int m) { return basis(m) + 1; }
  static int projections(int m) { return basis(m) + 2; }

  const double* column(int index) const { return &numbers_[index * stride_]; }
  double* column(int index) { return &numbers_[index * stride_]; }

  void weigh(const double* values, double* weighted) const;
  double dot(const double* a, const double* b) const;
  Residuals orthogonalise(int count, double* values, double* weighted) const;
  bool build_from_x(const Curve& curve, const Design& design);
  double add_term(int m, const Design& design);
  void measure_left();
  void measure_right();
  void allow_for_gaps();
  void normalise();

  Buffer<double> numbers_;
  Buffer<Single> singles_;
  TabledX tabled_;
  int n_ = 0;
  int pin_ = 0;  // the place of that row, in lanes of its own after the points
  int terms_ = 0;
  std::size_t stride_ = 0;
  double rho_ = 0;
  double rounding_ = 0;  // of a sum over the points, as a share of the sizes of its terms
  double lost_in_x_ = 0;
  double error_ = 0;
  double most_growth_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
