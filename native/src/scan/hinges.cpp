#include "scan/hinges.hpp"

#include "cost/moments.hpp"

namespace segfit::SEGFIT_ISA {

bool Hinges::build(const Curve& curve, const Design& design) {
  const bool is_tabled = tabled_.holds(curve) && design.rho == rho_;
  if (is_tabled && design.covariates == 0) return true;
  if (!is_tabled && !build_from_x(curve, design)) return false;
  double lost = lost_in_x_;
  for (int m = 2; m < terms_; ++m) lost = max(add_term(m, design), lost);
  normalise();
  error_ = 8 * terms_ * rounding_ * lost / ((1 - abs(rho_)) * (1 - abs(rho_)));
  return true;
}

bool Hinges::build_from_x(const Curve& curve, const Design& design) {
  n_ = curve.n;
  pin_ = (n_ + kLanes - 1) / kLanes * kLanes;
  stride_ = pin_ + kLanes;
  terms_ = 2 + design.covariates;
  rho_ = design.rho;
  rounding_ = 0x1p-53 * (16 + stride_ / static_cast<double>(kLanes));
  if (!numbers_.resize(basis(terms_) * stride_) || !singles_.resize(2 * terms_ * stride_)) return false;
  for (int index = 0; index < basis(terms_); ++index) store(column(index) + pin_, 0.0);
  for (int index = 0; index < 2 * terms_; ++index) store(&singles_[index * stride_ + pin_], Singles(0.0));

  // Autoregressive errors have these weights, and the weight rho on the difference of each two neighbours.
  const double first = curve.x_at(0);
  for (int i = 0; i < pin_; i += kLanes) {
    store(column(kX) + i, curve.xs(i, n_) - first);
    store(column(kWeight) + i, curve.ws(i, n_) * ((1 - rho_) * (1 - rho_)));
  }
  for (const int end : {0, n_ - 1}) column(kWeight)[end] += rho_ * (1 - rho_);
  column(kX)[pin_] = design.pin.weight > 0 ? design.pin.x - first : 0;
  column(kWeight)[pin_] = design.pin.weight;

  lost_in_x_ = add_term(0, design);
  lost_in_x_ = max(add_term(1, design), lost_in_x_);
  measure_left();
  measure_right();
  if (curve.grid->has_gaps()) allow_for_gaps();
  return true;
}

Hinges::Residuals Hinges::take_out_basis(const Curve& curve, double pin_y, double* residuals, double* weighted) const {
  const Curve own = curve;  // which no store can change
  for (int i = 0; i < own.n; i += kLanes) store(residuals + i, own.ys(i, own.n) - pin_y);
  store(residuals + pin_, 0.0);
  const Residuals rest = orthogonalise(terms_, residuals, weighted);
  return {rest.rss, rest.error * error_};
}

void Hinges::weigh(const double* values, double* weighted) const {
  const double* weights = column(kWeight);
  for (int i = 0, last = pin_; i <= last; i += kLanes) store(weighted + i, load(values + i) * load(weights + i));
  if (rho_ == 0) return;
  for (int i = 1; i < n_; ++i) weighted[i] += rho_ * (values[i] - values[i - 1]);
  for (int i = 1; i < n_; ++i) weighted[i - 1] -= rho_ * (values[i] - values[i - 1]);
}

SEGFIT_INLINE double Hinges::dot(const double* a, const double* b) const {
  Lanes total = 0.0;
  for (int i = 0; i <= pin_; i += kLanes) total = multiply_add(load(a + i), load(b + i), total);
  return sum(total);
}

// Takes so many columns of the basis out of another. Its error is the factor by which that has shortened it.
Hinges::Residuals Hinges::orthogonalise(int count, double* values, double* weighted) const {
  double taken = 0;
  for (int m = 0; m < count; ++m) {
    const double share = dot(values, column(weighted_basis(m)));
    const double* unit = column(basis(m));
    for (int i = 0, last = pin_; i <= last; i += kLanes)
      store(values + i, multiply_subtract(share, load(unit + i), load(values + i)));
    taken += share * share;
  }
  weigh(values, weighted);
  const double rest = max(dot(values, weighted), kTiny);
  return {rest, std::sqrt(1 + taken / rest)};
}

// Extends the basis by a column, and projects the hinges on it. The column is measured from the pin, whose weight would
// otherwise make it all but constant. Returns the factor by which rounding has grown.
double Hinges::add_term(int m, const Design& design) {
  double* unit = column(basis(m));
  double* weighted = column(weighted_basis(m));
  const double* values = m < 2 ? x() : design.columns + (m - 2) * design.stride;
  const double centre = design.pin.weight == 0 ? values[n_ / 2] : m < 2 ? x()[pin_] : design.pin.covariates[m - 2];
  const int n = n_;
  const int pin = pin_;
  for (int i = 0; i < pin; i += kLanes) store(unit + i, m == 0 ? Lanes(1.0) : load(values, i, n, centre) - centre);
  unit[pin] = m == 0 ? 1 : 0;
  const Residuals rest = orthogonalise(m, unit, weighted);
  const double inverse = 1 / std::sqrt(rest.rss);
  for (int i = 0; i <= pin; i += kLanes) {
    store(unit + i, load(unit + i) * inverse);
    store(weighted + i, load(weighted + i) * inverse);
  }
  double* projection = column(projections(m));
  open_left(weighted,
            [&](int i, const Lanes& hinge, const Lanes&, const Lanes&) SEGFIT_LAMBDA { store(projection + i, hinge); });
  return rest.rss > kTiny ? rest.error : kInfinity;
}

// Leaves the hinges' squared lengths in kLength. A hinge's reach is the square of the length that it would have if all
// its points were as far off as the furthest, which is what the rounding of its sums is relative to.
void Hinges::measure_left() {
  const double* weights = column(kWeight);
  Lanes second = 0.0;
  open_left(weights, [&](int i, const Lanes& /*hinge*/, const Lanes& level, const Lanes& moment) SEGFIT_LAMBDA {
    const Lanes t = load(x() + i);
    second = last_lane(second) + prefix_sums(load(weights + i) * t * t);
    const Lanes beyond = max(t - x()[pin_], 0.0);
    const Lanes pinned = weights[pin_] * beyond * beyond;
    const Lanes on_level = load(column(projections(0)) + i);
    const Lanes on_slope = load(column(projections(1)) + i);
    store(column(kLength) + i,
          t * (t * level - 2.0 * moment) + second + pinned - on_level * on_level - on_slope * on_slope);
    store(column(kLeftReach) + i, t * t * (level + 4 * abs(rho_) * (i + kLanes)) + pinned);
  });
  double steps = 0;
  for (int i = 1; rho_ != 0 && i < n_; ++i)
    column(kLength)[i] += steps += rho_ * (x()[i] - x()[i - 1]) * (x()[i] - x()[i - 1]);
}

// The same from the other end. Each length is then taken from the side that has lost fewer digits.
void Hinges::measure_right() {
  const double* weights = column(kWeight);
  const double* const xs = x();
  const auto open_right = [&](const double* weighted, auto visit) SEGFIT_LAMBDA {
    Lanes level = 0.0;
    Lanes moment = 0.0;
    for (int i = pin_ - kLanes; i >= 0; i -= kLanes) {
      const Lanes t = xs[n_ - 1] - load(xs + i);
      level = level[0] + suffix_sums(load(weighted + i));
      moment = moment[0] + suffix_sums(load(weighted + i) * t);
      visit(i, t, level, moment, max(xs[pin_] - load(xs + i), 0.0));
    }
  };
  for (int m = 0; m < 2; ++m) {
    const double* weighted = column(weighted_basis(m));
    open_right(weighted,
               [&](int i, const Lanes& t, const Lanes& level, const Lanes& moment, const Lanes& beyond)
                   SEGFIT_LAMBDA { store(column(kRight + m) + i, t * level - moment + weighted[pin_] * beyond); });
  }
  double* steps = column(kSpread);
  std::fill(steps, steps + pin_, 0.0);
  for (int i = n_ - 2; rho_ != 0 && i >= 0; --i)
    steps[i] = steps[i + 1] + rho_ * (xs[i + 1] - xs[i]) * (xs[i + 1] - xs[i]);
  Lanes second = 0.0;
  open_right(
      weights, [&](int i, const Lanes& t, const Lanes& level, const Lanes& moment, const Lanes& beyond) SEGFIT_LAMBDA {
        second = second[0] + suffix_sums(load(weights + i) * t * t);
        const Lanes pinned = weights[pin_] * beyond * beyond;
        const Lanes on_level = load(column(kRight) + i);
        const Lanes on_slope = load(column(kRight + 1) + i);
        const Lanes length = t * (t * level - 2.0 * moment) + second + pinned - on_level * on_level -
                             on_slope * on_slope + load(steps + i);
        const Lanes reach = t * t * (level + 4 * abs(rho_) * (n_ - i)) + pinned;
        store(column(kRightReach) + i, reach);
        store(column(kLength) + i, select(load(column(kLeftReach) + i) < reach, load(column(kLength) + i), length));
      });
}

// A hinge in a gap is a mixture of the two at its ends. A fit with it leaves the mean of what they would leave with the
// same coefficient, less at most that coefficient squared times a quarter of their squared distance. So with that much
// taken off each squared length, the better end bounds the whole gap. Errors must not be autoregressive.
void Hinges::allow_for_gaps() {
  const double* const on_level = column(projections(0));
  const double* const on_slope = column(projections(1));
  double weight = 0;
  double before = 0;
  for (int i = 0; i + 1 < n_; ++i) {
    weight += column(kWeight)[i];
    const double gap = x()[i + 1] - x()[i];
    const double level = on_level[i + 1] - on_level[i];
    const double slope = on_slope[i + 1] - on_slope[i];
    const double after = (gap + 64 * rounding_ * x()[i + 1]) * gap * weight - level * level - slope * slope;
    column(kLength)[i] -= max(std::exchange(before, after), after) / 4;
  }
}

// Takes the covariates out of the lengths, and writes what depends on those.
void Hinges::normalise() {
  const std::size_t stride = stride_;
  const int terms = terms_;
  const double last = n_ - 1;
  double* const numbers = numbers_.begin();
  Single* const singles = singles_.begin();
  Singles later_size = 0.0;  // squared
  Singles later_reach = 1.0;
  Singles worst = 0.0;
  for (int i = pin_ - kLanes; i >= 0; i -= kLanes) {
    const auto at = [&](int index) SEGFIT_LAMBDA { return numbers + index * stride + i; };
    Lanes length = load(at(kLength));
    for (int m = 2; m < terms; ++m)
      length = multiply_subtract(load(at(projections(m))), load(at(projections(m))), length);
    const Lanes knot = i + lane_numbers();
    const Lanes squared = select((knot > 0.0) & (knot < last), 1.0 / max(length, kTiny), 0.0);
    const Lanes inverse = root(squared);
    store(at(kScale), inverse);
    Singles left_size = 0.0;
    Singles right_size = 0.0;
    for (int m = 0; m < terms; ++m) {
      const Singles to_left(load(at(projections(m))) * inverse);
      const Singles to_right = m < 2 ? Singles(load(at(kRight + m)) * inverse) : to_left;
      store(singles + m * stride + i, to_left);
      store(singles + (terms + m) * stride + i, to_right);
      left_size = multiply_add(to_left, to_left, left_size);
      right_size = multiply_add(to_right, to_right, right_size);
    }
    later_size = max(largest_in_all(right_size), later_size);
    store(at(kSpread), widen(root(left_size * later_size)));
    later_reach = max(largest_in_all(Singles(load(at(kRightReach)) * squared)), later_reach);
    const Singles growth = root(Singles(load(at(kLeftReach)) * squared) * later_reach);
    store(at(kGrowth), widen(growth));
    worst = max(growth, worst);
  }
  most_growth_ = largest(widen(worst));
}

}  // namespace segfit::SEGFIT_ISA
