#include "scan/pair_sieve.hpp"

#include "pairs/box_bound.hpp"

namespace segfit::SEGFIT_ISA {
namespace {

// A segment's sums about its own means, each times its weight.
struct Centred {
  Lanes weight, xx, xy, yy;

  SEGFIT_INLINE explicit Centred(const RunningSums::Eight& s)
      : weight(s.weight),
        xx(multiply_subtract(s.x, s.x, s.weight * s.xx)),
        xy(multiply_subtract(s.x, s.y, s.weight * s.xy)),
        yy(multiply_subtract(s.y, s.y, s.weight * s.yy)) {}

  // The slack can take it below zero. It is meaningless for fewer points than the segment needs.
  SEGFIT_INLINE Singles rss() const { return Singles(multiply_subtract(xy, xy, yy * xx) / (weight * xx)); }
};

// Of the segments from one start to eight ends. Subtracting this way round lets the ends stay in memory.
SEGFIT_INLINE Singles negated_rss(const RunningSums::One& start, const RunningSums::Eight& ends) {
  return Centred(start - ends).rss();
}

SEGFIT_INLINE Singles counted_from(int first, int step = 1) {
  return multiply_add(Singles(lane_numbers()), step, first);
}

// The places that a knot may have after each of eight breaks.
template <bool IsOpen>
struct KnotGap {
  Lanes low, high;
};

// What a free line says of its height at a knot.
struct AtGap {
  Lanes low, high;      // at the ends of the gap
  Singles level, tilt;  // the two parts of the most leverage in it

  SEGFIT_INLINE Singles leverage() const { return multiply_add(tilt, tilt, level); }
};

class FreeLine {
 public:
  SEGFIT_INLINE explicit FreeLine(const RunningSums::Eight& s) {
    const Centred centred(s);
    const Lanes inverse = 1.0 / (s.weight * centred.xx);
    const Lanes level = centred.xx * inverse;
    const Lanes per_xx = s.weight * inverse;
    mean_x_ = s.x * level;
    mean_y_ = s.y * level;
    slope_ = centred.xy * per_xx;
    level_ = Singles(level);
    tilt_ = root(Singles(s.weight * per_xx));
  }

  template <bool IsOpen>
  SEGFIT_INLINE AtGap at(const KnotGap<IsOpen>& gap) const {
    const Lanes low = gap.low - mean_x_;
    const Lanes height = multiply_add(slope_, low, mean_y_);
    if (!IsOpen) return {height, height, level_, Singles(abs(low)) * tilt_};
    const Lanes high = gap.high - mean_x_;
    return {height, multiply_add(slope_, high, mean_y_), level_, Singles(max(abs(low), abs(high))) * tilt_};
  }

 private:
  Lanes mean_x_, mean_y_, slope_;
  Singles level_, tilt_;
};

// The least distance between two lines anywhere in a gap.
template <bool IsOpen>
SEGFIT_INLINE Singles clearance(const AtGap& one, const AtGap& other) {
  const Singles low(one.low - other.low);
  if (!IsOpen) return low;
  const Singles high(one.high - other.high);
  return max(max(min(low, high), 0.0 - max(low, high)), 0.0);
}

}  // namespace

template <int Variance>
class PairSieve::Search {
  using G = Groups<Variance>;

 public:
  Search(PairSieve& sieve, PairJudge<Variance>& judge)
      : sieve_(sieve),
        sums_(sieve.sums_),
        problem_(*sieve.problem_),
        judge_(judge),
        n_(problem_.curve.n),
        shortest_(problem_.grid.min_points[1]),
        last_j_(problem_.grid.last_break(0)),
        last_k_(problem_.grid.last_break(1)) {}

  void run() {
    // Up to here, starting with wider boxes dismisses too few of them to pay.
    constexpr int kMostAcross = 32;
    judge_.reset(problem_);
    read_cutoff();
    const int first_j = problem_.grid.first_break(0);
    const int first_k = problem_.grid.first_break(1);
    int width = min(last_j_ - first_j, last_k_ - first_k) < kMostAcross * kLanes ? kLanes : kLanes * kLanes;
    sieve_.rows_.clear();
    for (int k = first_k; k <= last_k_; k += kLanes * width) bound_boxes(first_j, last_j_, k, width);
    for (int begin = 0;; width /= kLanes) {
      const int end = sieve_.rows_.size();
      const Favourite followed = follow_favourite(width);
      for (int r = begin; r < end; ++r) {
        if (bits(sieve_.rows_[r].bound > cutoff_) == kAllLanes) continue;
        const BoxRow row = sieve_.rows_[r];
        for (const int lane : SetBits{~bits(row.bound > cutoff_) & kAllLanes}) {
          const int k = row.k + lane * width;
          if (width > kLanes) {
            bound_boxes(row.j, min(row.j + width - 1, last_j_), k, width / kLanes);
          } else if (!(row.j == followed.j && k == followed.k) && !(row.bound[lane] > cutoff_[0])) {
            sift_pairs(row.j, k);
          }
        }
      }
      if (width == kLanes) break;
      begin = end;
    }
    judge_.flush();
  }

 private:
  // The most promising box so far.
  struct Favourite {
    double promise = kInfinity;
    int j = -1, k = -1;
  };

  // Inadmissible boxes and pairs have this bound, which even the first cutoff dismisses.
  static constexpr double kNever = 1e30;

  void read_cutoff() { cutoff_ = problem_.should_stop() ? -kNever : min(problem_.coarse_cutoff(), kNever / 2); }

  // Goes down to its pairs, so that there is a good fit to compare the other boxes with. Returns the last box.
  Favourite follow_favourite(int width) {
    const int rows = sieve_.rows_.size();
    if (width > kLanes && favourite_.j >= 0) {
      const Favourite box = std::exchange(favourite_, {});
      bound_boxes(box.j, min(box.j + width - 1, last_j_), box.k, width / kLanes);
      sieve_.rows_.truncate(rows);
    }
    if (favourite_.j >= 0 && !(favourite_.j == sifted_.j && favourite_.k == sifted_.k)) {
      sift_pairs(favourite_.j, favourite_.k);
      sifted_ = favourite_;
    }
    return sifted_;
  }

  // Adds the rows of boxes from first_j to last_j whose second breaks begin at k.
  void bound_boxes(int first_j, int last_j, int k, int width) {
    last_j = min(last_j, min(k + kLanes * width - 1, last_k_) - shortest_);
    const int rows = last_j < first_j ? 0 : (last_j - first_j) / width + 1;
    const int begin = sieve_.rows_.size();
    if (!problem_.watch.allocated(sieve_.rows_.extend(rows))) return;
    BoxRow* const added = sieve_.rows_.begin() + begin;
    const RunningSums::Eight ends = sums_.before_each(k, width) + sieve_.slack_[1];
    const Singles first_ks = counted_from(k, width);
    for (int r = 0, j = first_j; r < rows; ++r, j += width) {
      const int latest = min(j + width - 1, last_j_);
      Singles middle_rss = 0.0 - negated_rss(sums_.before(latest), ends);
      if (k - latest < shortest_)
        middle_rss = select(first_ks >= latest + shortest_, middle_rss, least_middle(j, latest));
      added[r] = {max(middle_rss, 0.0), j, k};
    }

    const double n = n_;
    const Singles last_ks = select(first_ks > last_k_, 0.0, min(first_ks + (width - 1), last_k_));
    const Singles right_rss = max(Singles(gather(sieve_.right_rss_, k + width - 1, width, last_k_)), 0.0);
    const Singles shortest = shortest_;
    const Singles last_first = last_j_;
    const Single* const left_rss = sieve_.left_rss_;
    Singles js = first_j;
    Singles promise = kNever;
    Singles promising_j = 0.0;
    for (BoxRow* row = added; row != added + rows; ++row, js = js + width) {
      const Singles latest = min(js + (width - 1), last_first);
      const Singles core = first_ks - latest;
      const Singles all = last_ks - js;
      const SinglesMask overlaps = 0.0 > core;
      BoxBound<Variance> boxes;
      boxes.set_sizes({js, max(core, 0.0), n - last_ks}, select(overlaps, all, latest - js),
                      select(overlaps, all, last_ks - first_ks), overlaps);
      boxes.set_core_rss({max(Singles(left_rss[row->j]), 0.0), row->bound, right_rss},
                         [](const Singles& m) SEGFIT_LAMBDA { return low_point_deviance(m); });
      const auto result = boxes.result(n);
      const Singles rank = select(all >= shortest, result.promise, kNever);
      row->bound = select(all >= shortest, result.bound, kNever);
      promising_j = select(promise > rank, js, promising_j);
      promise = min(rank, promise);
    }
    const double best = smallest(widen(promise));
    if (!(best < min(favourite_.promise, kNever / 2))) return;
    const int lane = *SetBits{bits(best >= promise)};
    favourite_ = {best, static_cast<int>(promising_j[lane]), k + lane * width};
  }

  // Every middle holds the shortest one that begins where it does.
  Singles least_middle(int first_j, int last_j) const {
    Singles least = load(&sieve_.shortest_rss_[first_j]);
    for (int j = first_j + kLanes; j <= last_j; j += kLanes) least = min(load(&sieve_.shortest_rss_[j]), least);
    return smallest(widen(least));
  }

  // What the pairs from (first_j, k) have in common.
  struct Leaf {
    int first_j, k;
    RunningSums::Eight ends;
    Singles ks, n, right_rss;
    Singles negated_middle_rss[kLanes];
    const Single* left_rss;

    SEGFIT_INLINE Three<Singles> sizes(const Singles& j) const {
      const Singles middle = ks - j;
      return Variance == SEGFIT_ENDS ? Three<Singles>{n - middle, middle, n - middle}
                                     : G::pool(Three<Singles>{j, middle, n - ks});
    }

    SEGFIT_INLINE Three<Singles> mean_squares(int a, const Three<Singles>& size) const {
      return G::each([](const Singles& rss, const Singles& points) SEGFIT_LAMBDA { return rss / points; },
                     G::pool(Three<Singles>{left_rss[a], 0.0 - negated_middle_rss[a], right_rss}), size);
    }
  };

  // Of so many rows, the neighbours that a bound on four at a time leaves. The three points in doubt are counted with
  // no residual. A group's deviance is concave in its size, and its slope at three more points is no less than this
  // rate.
  SEGFIT_INLINE unsigned hopeful_rows(const Leaf& leaf, int rows, const Singles& latest_j) const {
    constexpr int kTogether = kLanes / 2;
    if (rows < kLanes || leaf.k - leaf.first_j < kLanes - 1 + shortest_) return (1U << rows) - 1;
    unsigned hopeful = 0;
#pragma GCC unroll 2
    for (int a = 0; a < kLanes; a += kTogether) {
      const Singles j = leaf.first_j + a;
      const Three<Singles> size = G::pool(Three<Singles>{j, leaf.ks - j - (kTogether - 1), leaf.n - leaf.ks});
      const Singles middle_rss = 0.0 - negated_rss(sums_.before(leaf.first_j + a + kTogether - 1), leaf.ends);
      const Three<Singles> inverse = G::reciprocal(size);
      const Three<Singles> each_point =
          G::each([](const Singles& m) SEGFIT_LAMBDA { return low_point_deviance(max(m, 0.0)); },
                  G::pool(Three<Singles>{leaf.left_rss[a], middle_rss, leaf.right_rss}) * inverse);
      const Three<Singles> rate =
          G::each([](const Singles& d, const Singles& i) SEGFIT_LAMBDA { return multiply_add(i, 1 - kTogether, d); },
                  each_point, inverse);
      const Singles bound = multiply_add(max(G::least(rate) - 1.0, 0.0), kTogether - 1, G::total(size * each_point));
      if ((bits(latest_j >= j) & ~bits(bound > cutoff_)) != 0) hopeful |= ((1U << kTogether) - 1) << a;
    }
    return hopeful;
  }

  // The 64 pairs from (first_j, k), in short loops whose rows overlap.
  void sift_pairs(int first_j, int k) {
    Leaf leaf;
    leaf.first_j = first_j;
    leaf.k = k;
    leaf.ends = sums_.before_each(k) + sieve_.slack_[1];
    leaf.ks = counted_from(k);
    leaf.n = n_;
    leaf.right_rss = load(sieve_.right_rss_ + k);
    leaf.left_rss = sieve_.left_rss_ + first_j;
    const Singles latest_j = select(leaf.ks > last_k_, 0.0, leaf.ks - shortest_);
    const int count = min(min(last_j_, min(k + kLanes - 1, last_k_) - shortest_) - first_j + 1, kLanes);
    const unsigned rows = hopeful_rows(leaf, count, latest_j);
    if (rows == 0) return;
    const int begin = *SetBits{rows};
    const int end = begin + __builtin_popcount(rows);
    for (int a = begin; a < end; ++a) leaf.negated_middle_rss[a] = negated_rss(sums_.before(first_j + a), leaf.ends);
    Singles free[kLanes];
    Singles lowest = kNever;
    Singles j = first_j + begin;
    for (int a = begin; a < end; ++a, j = j + 1.0) {
      const Three<Singles> size = leaf.sizes(j);
      const Singles deviance = G::total(G::each([](const Singles& points, const Singles& m)
                                                    SEGFIT_LAMBDA { return points * low_point_deviance(m); },
                                                size, leaf.mean_squares(a, size)));
      free[a] = select(latest_j >= j, deviance, kNever);
      lowest = min(free[a], lowest);
    }
    if (bits(lowest > cutoff_) != kAllLanes) sift_joined(leaf, rows, free);
  }

  void sift_joined(const Leaf& leaf, unsigned rows, const Singles (&free)[kLanes]) {
    Singles joined[kLanes];
    unsigned hopeful = 0;
    for (const int a : SetBits{rows}) {
      joined[a] = free[a];
      hopeful |= (bits(free[a] > cutoff_) != kAllLanes ? 1U : 0U) << a;
    }
    if (problem_.model->continuous != 0) {
      problem_.grid.has_gaps() ? add_joins<true>(leaf, hopeful, joined) : add_joins<false>(leaf, hopeful, joined);
    }
    // The best row alone may set a cutoff that spares the others.
    while (true) {
      Singles least = kNever;
      for (const int a : SetBits{hopeful}) least = min(joined[a], least);
      if (bits(least > cutoff_) == kAllLanes) return;
      const Singles lowest = smallest(widen(least));
      for (const int a : SetBits{hopeful}) {
        if (bits(joined[a] > lowest) == kAllLanes) continue;
        hopeful ^= 1U << a;
        pass_on(leaf.first_j + a, leaf.k, free[a], joined[a]);
      }
    }
  }

  template <bool IsOpen>
  SEGFIT_INLINE KnotGap<IsOpen> gap(int b, int at) const {
    const Lanes low = problem_.curve.gap_ends(b, at, false) - sums_.origin();
    return {low, IsOpen ? problem_.curve.gap_ends(b, at, true) - sums_.origin() : low};
  }

  SEGFIT_INLINE RunningSums::Eight left_sums(int j) const { return sums_.before_each(j) + sieve_.slack_[0]; }
  SEGFIT_INLINE RunningSums::Eight right_sums(int k) const { return sieve_.all_ - sums_.before_each(k); }

  // Either knot costs its squared clearance over the variance of that. The middle's heights at the two are correlated,
  // and by Gershgorin's theorem it is safe to add their covariance to each one's variance instead.
  template <bool IsOpen>
  void add_joins(const Leaf& leaf, unsigned rows, Singles (&bounds)[kLanes]) const {
    constexpr double kRounded = 1 - 1e-4;
    const KnotGap<IsOpen> firsts = gap<IsOpen>(0, leaf.first_j);
    const KnotGap<IsOpen> second = gap<IsOpen>(1, leaf.k);
    const AtGap lefts = FreeLine(left_sums(leaf.first_j)).at(firsts);
    const Singles left_leverage = lefts.leverage();
    const AtGap right = FreeLine(right_sums(leaf.k)).at(second);
    const Singles right_leverage = right.leverage();
    struct {
      Singles first, second, near, far;
    } joins[kLanes];
    for (const int a : SetBits{rows}) {
      const FreeLine middle(leaf.ends - sums_.before(leaf.first_j + a));
      const AtGap near = middle.at(KnotGap<IsOpen>{firsts.low[a], firsts.high[a]});
      const AtGap far = middle.at(second);
      const Singles covariance = max(near.level, near.tilt * far.tilt - near.level);
      joins[a] = {clearance<IsOpen>(near, {lefts.low[a], lefts.high[a], 0.0, 0.0}), clearance<IsOpen>(far, right),
                  near.leverage() + covariance, far.leverage() + covariance};
    }
    for (const int a : SetBits{rows}) {
      const auto& [first, last, near, far] = joins[a];
      const Three<Singles> size = leaf.sizes(leaf.first_j + a);
      const Three<Singles> v = G::variances(leaf.mean_squares(a, size));
      const Singles distance = first * first / multiply_add(v.left, left_leverage[a], v.middle * near) +
                               last * last / multiply_add(v.right, right_leverage, v.middle * far);
      const Singles fewest = G::least(size);
      const Singles cost = fewest * low_log(1.0 + min(max(distance * kRounded / fewest, 0.0), kNever));
      bounds[a] = select(bounds[a] >= kNever, kNever, bounds[a] + cost);
    }
  }

  SEGFIT_INLINE Estimate<Lanes, 1> estimate_of(const RunningSums::Eight& sums) const {
    Estimate<Lanes, 1> fit = estimate(sums, sums_.origin(), 1, 0);
    fit.error = sums_.error(sums.weight * fit.inverse_norm[1]);
    return fit;
  }

  void pass_on(int j, int k, const Singles& free, const Singles& joined) {
    const Curve& curve = problem_.curve;
    const auto left = estimate_of(fieldwise([](double sum) { return Lanes(sum); }, sums_.before(j) + sieve_.slack_[0]));
    const auto middle = estimate_of((sums_.before_each(k) + sieve_.slack_[1]) - sums_.before(j));
    const auto right = estimate_of(right_sums(k));
    const Lanes ks = k + lane_numbers();
    PairRow& pairs = judge_.next();
    pairs.j = j;
    pairs.k = k;
    pairs.live = widen(joined) <= widen(cutoff_);
    pairs.bound = widen(free) - kSinglesError * n_;
    pairs.size = G::pool(Triple{j, max(ks - j, 1.0), max(n_ - ks, 1.0)});
    pairs.rss = {left.rss, middle.rss, right.rss};
    pairs.error = {left.error, middle.error, right.error};
    const int ends = problem_.grid.has_gaps() ? 2 : 1;
    for (int first = 0; first < ends; ++first) {
      const AtKnot near = AtKnot::of(left, curve.gap_end(0, j, first == 1));
      for (int second = 0; second < ends; ++second) {
        pairs.joins.at[first][second] = joins_of(near, middle, AtKnot::of(right, curve.gap_ends(1, k, second == 1)));
      }
    }
    judge_.screen();
    read_cutoff();
  }

  PairSieve& sieve_;
  const RunningSums& sums_;
  Problem& problem_;
  PairJudge<Variance>& judge_;
  const int n_;
  const int shortest_;  // middle
  const int last_j_, last_k_;
  Favourite favourite_, sifted_;
  Singles cutoff_;
};

bool PairSieve::prepare(Problem& problem) {
  // A segment that can be fitted exactly may have the least variance there is, beside which no slack is small.
  for (int s = 0; s < 3; ++s) {
    if (problem.grid.min_points[s] <= problem.model->degree[s] + 1) return false;
  }
  problem_ = &problem;
  sums_.build(problem.curve);
  for (int s = 0; s < 3; ++s) slack_[s] = sums_.slack(problem.model->degree[s]);
  all_ = sums_.before(problem.curve.n) + slack_[2];
  return measure_segments();
}

// Returns whether the slack is small beside the shortest segments' spread in x, and beside the curve's usual noise.
bool PairSieve::measure_segments() {
  constexpr double kSmall = 0.01;
  const Curve& curve = problem_->curve;
  const int n = curve.n;
  const Few<int>& fewest = problem_->grid.min_points;
  const RunningSums::One all = all_;
  const RunningSums::One slack[] = {slack_[0], slack_[1]};
  for (int i = 0; i < n; i += kLanes) {
    store(&left_rss_[i], Centred(sums_.before_each(i) + slack[0]).rss());
    store(&right_rss_[i], Centred(all - sums_.before_each(i)).rss());
  }
  std::fill_n(&right_rss_[n], kLanes, 0);

  // Both terms of a segment's error must be small beside its weight times the squared span of y.
  const double half_span = curve.x_at(n - 1) - sums_.origin();
  const double share = sums_.least_error() / (kSmall * curve.span * curve.span);
  const auto is_firm = [&](const Centred& c) SEGFIT_LAMBDA {
    return (c.weight > 2 * share) & (c.xx > c.weight * (2 * share * half_span * half_span));
  };
  const Centred first(sums_.before_each(fewest[0]) + slack_[0]);
  const Centred last(all - sums_.before_each(n - fewest[2]));
  if ((bits(is_firm(first) & is_firm(last)) & 1) == 0) return false;
  const int starts = n - fewest[1] + 1;
  Singles noise = 0.0;
  for (int i = 0; i < starts; i += kLanes) {
    const Centred shortest((sums_.before_each(i + fewest[1]) + slack[1]) - sums_.before_each(i));
    const SinglesMask exists = starts - i > Singles(lane_numbers());
    if ((bits(exists) & ~bits(is_firm(shortest))) != 0) return false;
    const Singles rss = shortest.rss();
    store(&shortest_rss_[i], select(exists, rss, kInfinity));
    noise = noise + select(exists, low_log(max(rss, 1.0)), 0.0);
  }
  store(&shortest_rss_[starts], Singles(kInfinity));
  return sums_.least_error() <= kSmall * std::exp(sum(widen(noise)) / starts);
}

double PairSieve::least_rss_without_knots() const {
  const RunningSums::Eight all = sums_.before_each(problem_->curve.n) + sums_.slack(1);
  return Centred(all).rss()[0] * (1 - 1e-6);
}

void PairSieve::run() {
  judges_.with(*problem_->model, [&](auto& judge) { Search(*this, judge).run(); });
}

}  // namespace segfit::SEGFIT_ISA
