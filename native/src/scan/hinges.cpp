#include "scan/hinges.hpp"

#include "cost/moments.hpp"

namespace segfit::SEGFIT_ISA {
namespace {

SEGFIT_INLINE Lanes root(const Lanes& squares) {
  double values[kLanes];
  store(values, squares);
  for (double& value : values) value = std::sqrt(value);
  return load(values);
}

}  // namespace

bool Hinges::build(const Curve& curve, const Design& design) {
  n_ = curve.n;
  pin_ = (n_ + kLanes - 1) / kLanes * kLanes;
  stride_ = pin_ + kLanes;
  terms_ = 2 + design.covariates;
  rho_ = design.rho;
  rounding_ = 0x1p-53 * (16 + stride_ / static_cast<double>(kLanes));
  if (!numbers_.resize((kFixed + 4 * terms_) * stride_) || !singles_.resize(2 * terms_ * stride_)) return false;
  for (int index = 0; index < kFixed + 4 * terms_; ++index) store(column(index) + pin_, 0.0);
  for (int index = 0; index < 2 * terms_; ++index) store(&singles_[index * stride_ + pin_], 0.0);

  // Autoregressive errors have these weights, and the weight rho on the difference of each two neighbours.
  const double first = curve.x_at(0);
  for (int i = 0; i < pin_; i += kLanes) {
    store(column(kX) + i, curve.xs(i, n_) - first);
    store(column(kWeight) + i, curve.ws(i, n_) * ((1 - rho_) * (1 - rho_)));
  }
  for (const int end : {0, n_ - 1}) column(kWeight)[end] += rho_ * (1 - rho_);
  column(kX)[pin_] = design.pin.weight > 0 ? design.pin.x - first : 0;
  column(kWeight)[pin_] = design.pin.weight;

  const double lost_in_basis = make_basis(design);
  project_left();
  project_right();
  normalise();
  error_ = 8 * terms_ * rounding_ * lost_in_basis / ((1 - abs(rho_)) * (1 - abs(rho_)));
  return true;
}

Hinges::Residuals Hinges::take_out_basis(const Curve& curve, double pin_y, double* residuals, double* weighted) const {
  for (int i = 0; i < pin_; i += kLanes) store(residuals + i, curve.ys(i, n_) - pin_y);
  store(residuals + pin_, 0.0);
  const Residuals rest = orthogonalise(terms_, residuals, weighted);
  return {rest.rss, rest.error * error_};
}

void Hinges::weigh(const double* values, double* weighted) const {
  for (int i = 0; i <= pin_; i += kLanes) store(weighted + i, load(values + i) * load(column(kWeight) + i));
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
    const double share = dot(values, column(kFixed + terms_ + m));
    const double* unit = column(kFixed + m);
    for (int i = 0; i <= pin_; i += kLanes)
      store(values + i, multiply_subtract(share, load(unit + i), load(values + i)));
    taken += share * share;
  }
  weigh(values, weighted);
  const double rest = max(dot(values, weighted), kTiny);
  return {rest, std::sqrt(1 + taken / rest)};
}

// Each column is measured from the pin, whose weight would otherwise make it all but constant. Returns the factor by
// which rounding has grown.
double Hinges::make_basis(const Design& design) {
  double lost = 0;
  for (int m = 0; m < terms_; ++m) {
    double* unit = column(kFixed + m);
    double* weighted = column(kFixed + terms_ + m);
    const double* values = m < 2 ? x() : design.columns + (m - 2) * design.stride;
    const double centre = design.pin.weight == 0 ? values[n_ / 2] : m < 2 ? x()[pin_] : design.pin.covariates[m - 2];
    for (int i = 0; i < pin_; i += kLanes) store(unit + i, m == 0 ? Lanes(1.0) : load(values, i, n_, centre) - centre);
    unit[pin_] = m == 0 ? 1 : 0;
    const Residuals rest = orthogonalise(m, unit, weighted);
    const double inverse = 1 / std::sqrt(rest.rss);
    for (int i = 0; i <= pin_; i += kLanes) {
      store(unit + i, load(unit + i) * inverse);
      store(weighted + i, load(weighted + i) * inverse);
    }
    lost = max(lost, rest.rss > kTiny ? rest.error : kInfinity);
  }
  return lost;
}

// Leaves the hinges' squared lengths in kScale. A hinge's reach is the square of the length that it would have if all
// its points were as far off as the furthest, which is what the rounding of its sums is relative to.
void Hinges::project_left() {
  const double* weights = column(kWeight);
  Lanes second = 0.0;
  double steps = 0;
  open_left(weights, [&](int i, const Lanes& /*hinge*/, const Lanes& level, const Lanes& moment) SEGFIT_LAMBDA {
    const Lanes t = load(x() + i);
    second = second[kLanes - 1] + prefix_sums(load(weights + i) * t * t);
    store(column(kSums) + i, level);
    store(column(kSums + 1) + i, moment);
    store(column(kSums + 2) + i, second);
    const Lanes beyond = max(t - x()[pin_], 0.0);
    const Lanes pinned = weights[pin_] * beyond * beyond;
    store(column(kScale) + i, t * (t * level - 2.0 * moment) + second + pinned);
    store(column(kLeftReach) + i, t * t * (level + 4 * abs(rho_) * (i + kLanes)) + pinned);
  });
  for (int i = 1; rho_ != 0 && i < n_; ++i)
    column(kScale)[i] += steps += rho_ * (x()[i] - x()[i - 1]) * (x()[i] - x()[i - 1]);
  for (int m = 0; m < terms_; ++m) {
    double* projection = column(kFixed + 2 * terms_ + m);
    open_left(column(kFixed + terms_ + m), [&](int i, const Lanes& hinge, const Lanes&, const Lanes&) SEGFIT_LAMBDA {
      store(projection + i, hinge);
      store(column(kScale) + i, multiply_subtract(hinge, hinge, load(column(kScale) + i)));
    });
  }
}

// The same from the other end, with the squared lengths in kSpread.
void Hinges::project_right() {
  const auto open_right = [&](const double* weighted, auto visit) SEGFIT_LAMBDA {
    Lanes level = 0.0;
    Lanes moment = 0.0;
    for (int i = pin_ - kLanes; i >= 0; i -= kLanes) {
      const Lanes t = x()[n_ - 1] - load(x() + i);
      level = level[0] + suffix_sums(load(weighted + i));
      moment = moment[0] + suffix_sums(load(weighted + i) * t);
      visit(i, t, level, moment, max(x()[pin_] - load(x() + i), 0.0));
    }
  };
  const double* weights = column(kWeight);
  Lanes second = 0.0;
  double steps = 0;
  open_right(weights,
             [&](int i, const Lanes& t, const Lanes& level, const Lanes& moment, const Lanes& beyond) SEGFIT_LAMBDA {
               second = second[0] + suffix_sums(load(weights + i) * t * t);
               const Lanes pinned = weights[pin_] * beyond * beyond;
               store(column(kSpread) + i, t * (t * level - 2.0 * moment) + second + pinned);
               store(column(kRightReach) + i, t * t * (level + 4 * abs(rho_) * (n_ - i)) + pinned);
             });
  for (int i = n_ - 2; rho_ != 0 && i >= 0; --i)
    column(kSpread)[i] += steps += rho_ * (x()[i + 1] - x()[i]) * (x()[i + 1] - x()[i]);
  for (int m = 0; m < terms_; ++m) {
    const double* weighted = column(kFixed + terms_ + m);
    double* projection = column(kFixed + 3 * terms_ + m);
    open_right(weighted,
               [&](int i, const Lanes& t, const Lanes& level, const Lanes& moment, const Lanes& beyond) SEGFIT_LAMBDA {
                 const Lanes hinge = t * level - moment + weighted[pin_] * beyond;
                 store(projection + i, hinge);
                 store(column(kSpread) + i, multiply_subtract(hinge, hinge, load(column(kSpread) + i)));
               });
  }
}

// Takes each length from the side that has lost fewer digits.
void Hinges::normalise() {
  double* scale = column(kScale);
  for (int i = 0; i < pin_; i += kLanes) {
    const Mask from_left = load(column(kLeftReach) + i) < load(column(kRightReach) + i);
    store(scale + i, 1.0 / root(max(select(from_left, load(scale + i), load(column(kSpread) + i)), kTiny)));
  }
  scale[0] = 0;
  std::fill(scale + n_ - 1, scale + pin_, 0.0);

  double later[2 + SEGFIT_MAX_COVARIATES];
  std::fill_n(later, terms_, 0.0);
  double later_reach = 1;
  Lanes worst = 0.0;
  for (int i = pin_ - kLanes; i >= 0; i -= kLanes) {
    const Lanes inverse = load(scale + i);
    Lanes spread = 0.0;
    for (int m = 0; m < terms_; ++m) {
      const Lanes to_left = load(left(m) + i) * inverse;
      const Lanes to_right = load(right(m) + i) * inverse;
      store(column(kFixed + 2 * terms_ + m) + i, to_left);
      store(column(kFixed + 3 * terms_ + m) + i, to_right);
      store(&singles_[m * stride_ + i], to_left);
      store(&singles_[(terms_ + m) * stride_ + i], to_right);
      later[m] = max(largest(abs(to_right)), later[m]);
      spread += abs(to_left) * later[m];
    }
    store(column(kSpread) + i, spread);
    later_reach = max(largest(load(column(kRightReach) + i) * inverse * inverse), later_reach);
    store(column(kGrowth) + i, root(load(column(kLeftReach) + i) * inverse * inverse * later_reach));
    worst = max(load(growth() + i), worst);
  }
  most_growth_ = largest(worst);
}

}  // namespace segfit::SEGFIT_ISA
