#include "scan/projection_scan.hpp"

#include "cost/moments.hpp"
#include "scan/first_knots.hpp"
#include "search/local_search.hpp"

namespace segfit::SEGFIT_ISA {

namespace {

// Hands the action the number of terms as a constant, or zero if they are many.
template <class Action>
void with_terms(int terms, Action action) {
  if (terms == 2) return action(std::integral_constant<int, 2>{});
  if (terms == 3) return action(std::integral_constant<int, 3>{});
  terms == 4 ? action(std::integral_constant<int, 4>{}) : action(std::integral_constant<int, 0>{});
}

// What the columns before the last leave of it, from their products, and from below. Shrinking the diagonal by more
// than the products' rounding and underflow lowers the sum of squares of every fit. Where that has no least value, this
// gives zero.
template <int Room>
SEGFIT_INLINE double least_rss(const Singles (&products)[Room][Room], int last, int blocks) {
  constexpr double kUnderflow = 1e-20;
  const double shrunk = 1 - (last + 1) * (kSingleRounding + blocks * 0x1p-24);
  double matrix[Room][Room];
#pragma GCC unroll 5
  for (int a = 0; a <= last; ++a) {
#pragma GCC unroll 5
    for (int b = a; b <= last; ++b) matrix[a][b] = sum(widen(products[a][b]));
    matrix[a][a] = matrix[a][a] * shrunk - kUnderflow;
  }
#pragma GCC unroll 4
  for (int a = 0; a < last; ++a) {
    if (!(matrix[a][a] > 0)) return 0;
    const double inverse = 1 / matrix[a][a];
#pragma GCC unroll 4
    for (int b = a + 1; b <= last; ++b) {
#pragma GCC unroll 4
      for (int c = b; c <= last; ++c) matrix[b][c] -= matrix[a][b] * inverse * matrix[a][c];
    }
  }
  return matrix[last][last];
}

}  // namespace

bool ProjectionScan::prepare(const Curve& curve, const Design& design, int knots, Watch& watch) {
  grid_ = curve.grid;
  watch_ = &watch;
  knots_ = knots;
  if (!watch.allocated(hinges_.build(curve, design) && numbers_.resize(kColumns * hinges_.stride()) &&
                       rough_gains_.resize(hinges_.stride()) && rough_squares_.resize(hinges_.stride()))) {
    return false;
  }
  const auto [rss, error] = hinges_.take_out_basis(curve, design.pin.y, column(kResiduals), column(kWeighted));
  rss_ = rss;
  error_ = error;
  if (!(error * hinges_.most_growth() <= kMostError)) return false;
  const double unit = 1 / std::sqrt(rss);
  const double* scale = hinges_.scale();
  double* gains = column(kGain);
  store(column(kGain + 1) - kLanes, 0.0);
  hinges_.open_left(column(kWeighted), [&](int i, const Lanes& hinge, const Lanes&, const Lanes&)
                                           SEGFIT_LAMBDA { store(gains + i, hinge * unit * load(scale + i)); });
  if (knots == 1) return true;
  const double doubt = kErrorsInGain / kLittleLeft * error;
  const double* growth = hinges_.growth();
  Single* rough_gains = rough_gains_.begin();
  Single* rough_squares = rough_squares_.begin();
  Lanes greatest = 0.0;
  for (int i = 0, n = curve.n; i < n; i += kLanes) {
    const Lanes gain = load(gains + i);
    greatest = max(gain * gain, greatest);
    store(rough_gains + i, Singles(gain));
    store(rough_squares + i, Singles(multiply_add(doubt, load(growth + i), gain * gain)));
  }
  store(rough_gains_.end() - kLanes, Singles(0.0));
  store(rough_squares_.end() - kLanes, Singles(0.0));
  greatest_gain_ = largest(greatest);
  return true;
}

Survivor ProjectionScan::at(int knot) const {
  const double left = 1 - column(kGain)[knot] * column(kGain)[knot];
  return {{knot + 1, 0}, rss_ * max(left - 4 * error_at(knot), 0.0), rss_ * (left + 4 * error_at(knot))};
}

Survivor ProjectionScan::at(int first, int second) const {
  double c = 0;
  for (int m = 0; m < hinges_.terms(); ++m) c -= hinges_.left(m, first) * hinges_.right(m, second);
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

// An outer segment that leaves more than the limit by itself, with coefficients of its own, rules out all longer ones.
// Returns the point at which such a segment ends or begins, or else the far end of the curve.
template <int Terms>
int ProjectionScan::longest_outer(bool is_first, double limit) const {
  constexpr int kRoom = (Terms > 0 ? Terms : 2 + SEGFIT_MAX_COVARIATES) + 1;
  constexpr int kLooks = 16;
  const int last = Terms > 0 ? Terms : hinges_.terms();
  const int blocks = hinges_.has_runs() ? (grid_->n + kLanes - 1) / kLanes : 0;
  const double* columns[kRoom];
  const double* weighted[kRoom];
  Singles products[kRoom][kRoom];
  for (int a = 0; a <= last; ++a) {
    columns[a] = a < last ? hinges_.unit(a) : column(kResiduals);
    weighted[a] = a < last ? hinges_.weighted_unit(a) : column(kWeighted);
    for (int b = a; b <= last; ++b) products[a][b] = 0.0;
  }
  const int step = (blocks + kLooks - 1) / kLooks;
  for (int done = 0; done + step < blocks;) {
    int at = 0;
    for (const int end = done + step; done < end; ++done) {
      at = (is_first ? done : blocks - 1 - done) * kLanes;
      Singles values[kRoom];
#pragma GCC unroll 5
      for (int b = 0; b <= last; ++b) {
        values[b] = Singles(load(columns[b] + at));
        const Singles times_weight(load(weighted[b] + at));
#pragma GCC unroll 5
        for (int a = 0; a <= b; ++a) products[a][b] = multiply_add(values[a], times_weight, products[a][b]);
      }
    }
    if (sum(widen(products[last][last])) > limit && least_rss(products, last, done) - kMostError * rss_ > limit) {
      return is_first ? at + kLanes - 1 : at;
    }
  }
  return is_first ? grid_->n : 0;
}

// The best place for one knot of two, roughly, while the other is held.
template <int Terms>
int ProjectionScan::best_beside(int held, bool is_first) const {
  const int from = is_first ? first_knot(0) : max(first_knot(1), held + grid_->min_points[1]);
  const int last = is_first ? min(last_knot(0), held - grid_->min_points[1]) : last_knot(1);
  const Singles own = column(kGain)[held];
  Singles best = -1.0;
  Singles place = from;
  const int terms = Terms > 0 ? Terms : hinges_.terms();
  const std::size_t stride = hinges_.stride();
  const Single* moving = is_first ? hinges_.rough_left(0) : hinges_.rough_right(0);
  Singles fixed[Terms > 0 ? Terms : 2 + SEGFIT_MAX_COVARIATES];
  for (int m = 0; m < terms; ++m) fixed[m] = (is_first ? hinges_.rough_right(m) : hinges_.rough_left(m))[held];
  Singles knots(from + lane_numbers());
  for (int i = from; i <= last; i += kLanes, knots = knots + kLanes) {
    Singles opposite = 0.0;
    for (int m = 0; m < terms; ++m) opposite = multiply_add(load(moving + m * stride + i), fixed[m], opposite);
    const Singles added = multiply_add(opposite, own, load(&rough_gains_[i]));
    const Singles gain = select(knots > last, -1.0, added * added / max(1.0 - opposite * opposite, 1e-4));
    place = select(gain > best, knots, place);
    best = max(gain, best);
  }
  return static_cast<int>(largest(select(widen(best) >= largest(widen(best)), widen(place), from)));
}

double ProjectionScan::guess(SurvivorJudge judge) const {
  constexpr int kMostRounds = 3;
  if (knots_ == 1) {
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
  with_terms(hinges_.terms(), [&](auto terms) {
    improve_locally(2, kMostRounds, *watch_, [&](int b) {
      return std::exchange(places[b], best_beside<terms>(places[1 - b], b == 0)) != places[b];
    });
  });
  return judge.offer(judge.context, at(max(places[0], first_knot(0)), places[1]));
}

void ProjectionScan::run(double limit, SurvivorJudge judge, int tile, int tiles) const {
  if (knots_ == 2)
    return with_terms(hinges_.terms(), [&](auto terms) { scan_pairs<terms>(limit, judge, tile, tiles); });
  for (int i = first_knot(0); i <= last_knot(0); i += kLanes) {
    const Lanes gain = load(column(kGain) + i);
    for (const int lane :
         SetBits{bits(rss_ * (1.0 - 4 * error_ * load(hinges_.growth() + i) - gain * gain) <= limit)}) {
      if (i + lane <= last_knot(0) && (limit = judge.offer(judge.context, at(i + lane))) < 0) return;
    }
  }
}

template <int Terms>
void ProjectionScan::scan_pairs(double limit, SurvivorJudge judge, int tile, int tiles) const {
  const int n = grid_->n;
  const int terms = Terms > 0 ? Terms : hinges_.terms();
  const int last_first = min(last_knot(0), longest_outer<Terms>(true, limit) - 1 + gap());
  const int first_second = max(first_knot(1), longest_outer<Terms>(false, limit));
  const Single* gains = rough_gains_.begin();
  const Single* squares = rough_squares_.begin();
  const Single* lefts = hinges_.rough_left(0);
  const Single* rights = hinges_.rough_right(0);
  const std::size_t stride = hinges_.stride();
  const int last = last_knot(1);
  const int shortest = grid_->min_points[1] - gap();
  const int begin = first_knot(0) + tile * kLanes;
  if (begin > last_first) return;
  Rows next = rows_from(begin, limit);
  for (int first = begin; first <= last_first && limit >= 0; first += tiles * kLanes) {
    if (n > 1024 && watch_->should_stop(true)) return;
    // Working a step ahead hides the wait for its division and root.
    const Rows own = std::exchange(next, rows_from(min(first + tiles * kLanes, last_first), limit));
    const FirstKnots<(Terms > 0 ? Terms + 1 : 0)> rows(
        terms + 1, load(hinges_.x() + first),
        [&](int m) SEGFIT_LAMBDA { return m == 0 ? own.pull : load(lefts + (m - 1) * stride + first) * own.scale; },
        own.floor);
    // Each first knot's nearest second one is a place later than that of the knot before.
    constexpr std::uint64_t kUpperTriangle = 0x80c0e0f0f8fcfeff;
    const int nearest = first + shortest;
    for (int k = max(first_second, nearest); k <= last; k += kLanes) {
      const std::uint64_t pairs =
          rows.hopeful([&](int m) SEGFIT_LAMBDA { return load(m == 0 ? gains + k : rights + (m - 1) * stride + k); },
                       load(squares + k));
      if (__builtin_expect(pairs == 0, 1)) continue;
      for (const int pair : SetBits{k == nearest ? pairs & kUpperTriangle : pairs}) {
        const int i = first + pair / kLanes;
        const int second = k + pair % kLanes;
        if (i > last_first || second > last || second < i + shortest) continue;
        if (const Survivor survivor = at(i, second); survivor.low <= limit)
          limit = judge.offer(judge.context, survivor);
      }
    }
  }
}

// With T for the goal, let s = 1 - a_i^2 / T be what the first knot leaves of it. A pair then gains the goal if
// (a_i a_k / T - c)^2 T / s + a_k^2 >= T, where what is squared is one sum of products. Rounding in the tables moves
// the left side by so many errors over s, and in that sum by its own error times 2 sqrt(T).
SEGFIT_INLINE ProjectionScan::Rows ProjectionScan::rows_from(int first, double limit) const {
  const double goal = max(1 - limit / rss_, 1e-30);
  const double inverse = 1 / goal;
  const Lanes own = load(column(kGain) + first);
  const Lanes left = 1.0 - own * own * inverse;
  const Lanes error = kErrorsInGain * error_ *
                      (load(hinges_.growth() + first) + select(left < kLittleLeft, hinges_.most_growth(), 0.0));
  const Singles over_left = 1.0 / Singles(max(left, error));
  const Singles over_root = root(over_left);
  const Singles rough(kSingleRounding * max(goal, greatest_gain_) *
                      (hinges_.terms() * (load(hinges_.spread() + first) + 1.0) + 4.0));
  const SinglesMask is_short = Singles(left - error) > 0.0;
  const Singles scale = select(is_short, over_root * std::sqrt(goal), 0.0);
  return {scale, scale * Singles(own * inverse),
          select(is_short, (limit < rss_ ? goal : -1) - Singles(error) * over_left - rough * over_root, -1.0)};
}

}  // namespace segfit::SEGFIT_ISA
