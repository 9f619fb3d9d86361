#include "scan/projection_scan.hpp"

#include "search/local_search.hpp"

namespace segfit::SEGFIT_ISA {

bool ProjectionScan::prepare(const Curve& curve, const Design& design, bool same_design, Watch& watch) {
  grid_ = curve.grid;
  watch_ = &watch;
  if (!watch.allocated((same_design || hinges_.build(curve, design)) && numbers_.resize(kColumns * hinges_.stride()) &&
                       rough_gains_.resize(hinges_.stride()) && rough_doubts_.resize(hinges_.stride()))) {
    return false;
  }
  const auto [rss, error] = hinges_.take_out_basis(curve, design.pin.y, column(kResiduals), column(kWeighted));
  rss_ = rss;
  error_ = error;
  if (!(error * hinges_.most_growth() <= kMostError)) return false;
  const double unit = 1 / std::sqrt(rss);
  Lanes squares = 0.0;
  Lanes greatest = 0.0;
  hinges_.open_left(
      column(kWeighted), [&](int i, const Lanes& hinge, const Lanes& level, const Lanes& moment) SEGFIT_LAMBDA {
        const Lanes gain = hinge * unit * load(hinges_.scale() + i);
        squares = squares[kLanes - 1] + prefix_sums(load(column(kWeighted) + i) * load(column(kResiduals) + i));
        greatest = max(gain * gain, greatest);
        store(column(kGain) + i, gain);
        store(&rough_gains_[i], gain);
        store(&rough_doubts_[i], kErrorsInGain * error_ * load(hinges_.growth() + i));
        store(column(kLevel) + i, level);
        store(column(kMoment) + i, moment);
        store(column(kSquares) + i, squares);
      });
  store(rough_gains_.end() - kLanes, 0.0);
  store(rough_doubts_.end() - kLanes, 0.0);
  store(column(kGain + 1) - kLanes, 0.0);
  greatest_gain_ = largest(greatest);
  return true;
}

Survivor ProjectionScan::at(int knot) const {
  const double left = 1 - column(kGain)[knot] * column(kGain)[knot];
  return {{knot + 1, 0}, rss_ * max(left - 4 * error_at(knot), 0.0), rss_ * (left + 4 * error_at(knot))};
}

Survivor ProjectionScan::at(int first, int second) const {
  double c = 0;
  for (int m = 0; m < hinges_.terms(); ++m) c -= hinges_.left(m)[first] * hinges_.right(m)[second];
  const double a = column(kGain)[first];
  const double b = column(kGain)[second];
  const double error = max(error_at(first), error_at(second));
  const double apart = 1 - c * c;
  if (!(apart > 8 * error)) return {{first + 1, second + 1}, 0, kInfinity};
  const double inverse = 1 / apart;
  const double gain = (a * a + b * b - 2 * c * a * b) * inverse;
  const double doubt = kErrorsInGain * error * inverse;
  return {{first + 1, second + 1}, rss_ * max(1 - gain - doubt, 0.0), rss_ * (1 - gain + doubt)};
}

// Of the line through a run of points by itself, from below.
double ProjectionScan::least_rss(int begin, int end) const {
  // Differences of sums that are smaller than this share of the whole have too few digits.
  constexpr double kSmall = 1e-4;
  const auto over_run = [&](const double* sums) { return sums[end - 1] - (begin > 0 ? sums[begin - 1] : 0); };
  const double weight = over_run(hinges_.sums(0));
  const double mean = over_run(hinges_.sums(1)) / weight;
  const double xx = over_run(hinges_.sums(2)) - mean * mean * weight;
  if (!(weight > kSmall * hinges_.sums(0)[end - 1] && xx > kSmall * hinges_.sums(2)[end - 1])) return 0;
  const double level = over_run(column(kLevel));
  const double xy = over_run(column(kMoment)) - mean * level;
  return over_run(column(kSquares)) - level * level / weight - xy * xy / xx - kMostError * rss_;
}

// The best place for one knot of two, roughly, while the other is held.
int ProjectionScan::best_beside(int held, bool is_first) const {
  const int from = is_first ? first_knot(0) : max(first_knot(1), held + grid_->min_points[1]);
  const int last = is_first ? min(last_knot(0), held - grid_->min_points[1]) : last_knot(1);
  const Singles own = column(kGain)[held];
  Singles best = -1.0;
  Singles place = from;
  Singles knots(from + lane_numbers());
  for (int i = from; i <= last; i += kLanes, knots = knots + kLanes) {
    Singles opposite = 0.0;
    for (int m = 0; m < hinges_.terms(); ++m) {
      const Single* moving = is_first ? hinges_.rough_left(m) : hinges_.rough_right(m);
      opposite = multiply_add(load(moving + i), (is_first ? hinges_.right(m) : hinges_.left(m))[held], opposite);
    }
    const Singles added = multiply_add(opposite, own, load(&rough_gains_[i]));
    const Singles gain = select(knots > last, -1.0, added * added / max(1.0 - opposite * opposite, 1e-4));
    place = select(gain > best, knots, place);
    best = max(gain, best);
  }
  return static_cast<int>(largest(select(widen(best) >= largest(widen(best)), widen(place), from)));
}

double ProjectionScan::guess(int knots, SurvivorJudge judge) const {
  constexpr int kMostRounds = 3;
  if (knots == 1) {
    Lanes best = -1.0;
    Lanes place = 0.0;
    for (int i = first_knot(0); i <= last_knot(0); i += kLanes) {
      const Lanes gain = select(i + lane_numbers() > last_knot(0), -1.0, abs(load(column(kGain) + i)));
      place = select(gain > best, i + lane_numbers(), place);
      best = max(gain, best);
    }
    return judge.offer(judge.context, at(static_cast<int>(largest(select(best >= largest(best), place, 0.0)))));
  }
  int places[] = {0, min(max(2 * grid_->n / 3, first_knot(1)), last_knot(1))};
  improve_locally(2, kMostRounds, *watch_,
                  [&](int b) { return std::exchange(places[b], best_beside(places[1 - b], b == 0)) != places[b]; });
  return judge.offer(judge.context, at(max(places[0], first_knot(0)), places[1]));
}

void ProjectionScan::run(int knots, double limit, SurvivorJudge judge, int tile, int tiles) const {
  if (knots == 2) {
    constexpr void (ProjectionScan::*kScans[])(double, SurvivorJudge, int, int)
        const = {&ProjectionScan::scan_pairs<2>, &ProjectionScan::scan_pairs<3>, &ProjectionScan::scan_pairs<4>,
                 &ProjectionScan::scan_pairs<0>};
    return (this->*kScans[min(hinges_.terms() - 2, 3)])(limit, judge, tile, tiles);
  }
  for (int i = first_knot(0); i <= last_knot(0); i += kLanes) {
    const Lanes gain = load(column(kGain) + i);
    for (const int lane :
         SetBits{bits(rss_ * (1.0 - 4 * error_ * load(hinges_.growth() + i) - gain * gain) <= limit)}) {
      if (i + lane <= last_knot(0) && (limit = judge.offer(judge.context, at(i + lane))) < 0) return;
    }
  }
}

// With no number of terms it takes any.
template <int Terms>
void ProjectionScan::scan_pairs(double limit, SurvivorJudge judge, int tile, int tiles) const {
  // Of single precision, with room for the few operations that each number goes through.
  constexpr double kRough = 16 * 0x1p-24;
  const int n = grid_->n;
  const int terms = Terms > 0 ? Terms : hinges_.terms();
  // An outer segment that leaves more than the limit by itself rules out all longer ones.
  int last_first = last_knot(0);
  int first_second = first_knot(1);
  for (int step = hinges_.has_runs() ? n / 2 : 0; step >= kLanes; step /= 2) {
    if (last_first - step >= 0 && least_rss(0, last_first - step + 2) > limit) last_first -= step;
    if (first_second + step < n && least_rss(first_second + step, n) > limit) first_second += step;
  }
  const Single* gains = rough_gains_.begin();
  const Single* doubts = rough_doubts_.begin();
  const Single* rights = hinges_.rough_right(0);
  const std::size_t stride = hinges_.stride();
  const int last = last_knot(1);
  double goal = kNan;
  double root = 0;
  double size = 0;
  double margin = 0;
  const auto set_goal = [&] {
    goal = max(1 - limit / rss_, 1e-30);
    root = std::sqrt(goal);
    size = max(goal, greatest_gain_);
    margin = limit < rss_ ? 1e-30 : kInfinity;
  };
  set_goal();
  for (int i = first_knot(0) + tile; i <= last_first && limit >= 0; i += tiles) {
    if (n > 1024 && watch_->should_stop(true)) return;
    // A pair gains the goal if a_k (a_k - 2 c a_i) + goal c^2 exceeds goal - a_i^2. Here c is scaled by -root.
    const double own = column(kGain)[i];
    const Singles pull = 2 * own / root;
    const Singles floor =
        goal - own * own - margin - kErrorsInGain * error_at(i) - kRough * size * (terms * hinges_.spread()[i] + 4);
    Singles lefts[Terms > 0 ? Terms : 2 + SEGFIT_MAX_COVARIATES];
    for (int m = 0; m < terms; ++m) lefts[m] = hinges_.left(m)[i] * root;
    const double before = limit;
    for (int k = max(first_second, i + grid_->min_points[1]); k <= last; k += kLanes) {
      Singles c = lefts[0] * load(rights + k);
      for (int m = 1; m < terms; ++m) c = multiply_add(lefts[m], load(rights + m * stride + k), c);
      const Singles other = load(gains + k);
      const unsigned hopeful =
          bits(multiply_add(multiply_add(pull, c, other), other, multiply_add(c, c, load(doubts + k))) >= floor);
      if (__builtin_expect(hopeful == 0, 1)) continue;
      for (const int lane : SetBits{hopeful}) {
        if (k + lane > last) break;
        if (const Survivor survivor = at(i, k + lane); survivor.low <= limit)
          limit = judge.offer(judge.context, survivor);
      }
    }
    if (limit != before) set_goal();
  }
}

}  // namespace segfit::SEGFIT_ISA
