#include "scan/pair_sieve.hpp"

#include "pairs/box_bound.hpp"

namespace segfit::SEGFIT_ISA {
namespace {

// Of the segments from one start to eight ends. Subtracting this way round lets the ends stay in memory.
SEGFIT_INLINE Singles negated_rss(const RunningSums::One& start, const RunningSums::Eight& ends) {
  return Centred(start - ends).rss();
}

SEGFIT_INLINE Singles counted_from(int first, int step = 1) {
  return multiply_add(Singles(lane_numbers()), step, first);
}

}  // namespace

template <int Variance>
class PairSieve::Search {
  using G = Groups<Variance>;

 public:
  Search(PairSieve& sieve, PairJudge<Variance>& judge)
      : sieve_(sieve),
        segments_(*sieve.segments_),
        sums_(segments_.sums()),
        problem_(*sieve.problem_),
        judge_(judge),
        n_(problem_.curve.n),
        shortest_(problem_.grid.min_points[1]),
        first_j_(problem_.grid.first_break(0)),
        first_k_(problem_.grid.first_break(1)),
        last_j_(problem_.grid.last_break(0)),
        last_k_(problem_.grid.last_break(1)) {}

  void run() {
    // Up to here, starting with wider boxes dismisses too few of them to pay.
    constexpr int kMostAcross = 32;
    judge_.reset(problem_);
    read_cutoff();
    int width = min(last_j_ - first_j_, last_k_ - first_k_) < kMostAcross * kLanes ? kLanes : kLanes * kLanes;
    sieve_.rows_.clear();
    std::fill_n(is_sifted_, leaves() * leaves(), false);
    // Later second breaks have more rows, so the lanes that are left over go to the earliest.
    for (int k = first_k_, lanes = (last_k_ - first_k_) / width % kLanes + 1; k <= last_k_; lanes = kLanes) {
      bound_boxes(first_j_, last_j_, k, width, lanes);
      k += lanes * width;
    }
    for (int begin = 0;; width /= kLanes) {
      const int end = sieve_.rows_.size();
      follow_favourite(width);
      for (int r = begin; r < end; ++r) {
        if (bits(sieve_.rows_[r].bound > cutoff_) == kAllLanes) continue;
        const BoxRow row = sieve_.rows_[r];
        for (const int lane : SetBits{~bits(row.bound > cutoff_) & kAllLanes}) {
          const int k = row.k + lane * width;
          if (width > kLanes) {
            bound_boxes(row.j, min(row.j + width - 1, last_j_), k, width / kLanes);
          } else if (!(row.bound[lane] > cutoff_[0])) {
            climb_from(row.j, k);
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

  static constexpr int kMostLeaves = RunningSums::kMostPoints / kLanes + 1;

  // Inadmissible boxes and pairs have this bound, which even the first cutoff dismisses.
  static constexpr double kNever = 1e30;

  int leaves() const { return n_ / kLanes + 1; }  // in a row

  void read_cutoff() { cutoff_ = problem_.should_stop() ? -kNever : min(problem_.coarse_cutoff(), kNever / 2); }

  // Goes down to its pairs, so that there is a good fit to compare the other boxes with.
  void follow_favourite(int width) {
    const int rows = sieve_.rows_.size();
    if (width > kLanes && favourite_.j >= 0) {
      const Favourite box = std::exchange(favourite_, {});
      bound_boxes(box.j, min(box.j + width - 1, last_j_), box.k, width / kLanes);
      sieve_.rows_.truncate(rows);
    }
    if (favourite_.j >= 0) climb_from(favourite_.j, favourite_.k);
  }

  // Sifts a leaf, once. If that lowers the cutoff its neighbours come next, since they are likely to lower it again.
  void climb_from(int j, int k) {
    if (j < first_j_ || j > last_j_ || k < first_k_ || k > last_k_ || min(k + kLanes - 1, last_k_) < j + shortest_)
      return;
    if (std::exchange(is_sifted_[j / kLanes * leaves() + k / kLanes], true)) return;
    const double before = cutoff_[0];
    sift_pairs(j, k);
    if (!(cutoff_[0] < before)) return;
    for (const int step : {-kLanes, kLanes}) {
      climb_from(j + step, k);
      climb_from(j, k + step);
    }
  }

  // Adds the rows of boxes from first_j to last_j whose second breaks begin at k.
  void bound_boxes(int first_j, int last_j, int k, int width, int lanes = kLanes) {
    const int last_k = min(k + lanes * width - 1, last_k_);
    last_j = min(last_j, last_k - shortest_);
    const int rows = last_j < first_j ? 0 : (last_j - first_j) / width + 1;
    const int begin = sieve_.rows_.size();
    if (!problem_.watch.allocated(sieve_.rows_.extend(rows))) return;
    BoxRow* const added = sieve_.rows_.begin() + begin;
    const RunningSums::Eight ends = sums_.before_each(k, width) + segments_.middle_slack();
    const Singles first_ks = counted_from(k, width);
    const RunningSums& sums = sums_;  // which no store can change
    for (int r = 0, j = first_j, end = last_j_, near = k - shortest_; r < rows; ++r, j += width) {
      const int latest = min(j + width - 1, end);
      Singles middle_rss = 0.0 - negated_rss(sums.before(latest), ends);
      if (latest > near) middle_rss = select(first_ks >= latest + shortest_, middle_rss, least_middle(j, latest));
      added[r] = {max(middle_rss, 0.0), j, k};
    }

    const double n = n_;
    const Singles last_ks = select(first_ks > last_k, 0.0, min(first_ks + (width - 1), last_k));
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
    Singles least = segments_.shortest_middles(first_j);
    for (int j = first_j + kLanes; j <= last_j; j += kLanes) least = min(segments_.shortest_middles(j), least);
    return smallest_in_all(least);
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
  __attribute__((noinline)) void sift_pairs(int first_j, int k) {
    Leaf leaf;
    leaf.first_j = first_j;
    leaf.k = k;
    leaf.ends = sums_.before_each(k) + segments_.middle_slack();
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

  SEGFIT_INLINE void sift_joined(const Leaf& leaf, unsigned rows, const Singles (&free)[kLanes]) {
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
      const Singles lowest = smallest_in_all(least);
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

  // The joins cost the quadratic form of their clearances. In a gap a clearance is known only from below, and then by
  // Gershgorin's theorem it is safe to add the covariance of the middle's two heights to each one's variance instead.
  template <bool IsOpen>
  void add_joins(const Leaf& leaf, unsigned rows, Singles (&bounds)[kLanes]) const {
    constexpr double kRounded = 1 + 1e-4;
    const KnotGap<IsOpen> firsts = gap<IsOpen>(0, leaf.first_j);
    const KnotGap<IsOpen> second = gap<IsOpen>(1, leaf.k);
    const AtGap lefts = FreeLine(segments_.firsts(leaf.first_j)).at(firsts);
    const Singles left_leverage = lefts.leverage();
    const AtGap right = FreeLine(segments_.lasts(leaf.k)).at(second);
    const Singles right_leverage = right.leverage();
    struct {
      Singles first, second, near, far, cross;
    } joins[kLanes];
    for (const int a : SetBits{rows}) {
      const FreeLine middle(leaf.ends - sums_.before(leaf.first_j + a));
      const AtGap near = middle.at(KnotGap<IsOpen>{firsts.low[a], firsts.high[a]});
      const AtGap far = middle.at(second);
      const Singles cross = near.level - near.tilt * far.tilt;
      const Singles added = IsOpen ? max(near.level, 0.0 - cross) : 0.0;
      joins[a] = {clearance<IsOpen>(near, {lefts.low[a], lefts.high[a], 0.0, 0.0}), clearance<IsOpen>(far, right),
                  near.leverage() + added, far.leverage() + added, IsOpen ? 0.0 : cross};
    }
    for (const int a : SetBits{rows}) {
      const auto& [first, last, near, far, cross] = joins[a];
      const Three<Singles> size = leaf.sizes(leaf.first_j + a);
      const Three<Singles> v = G::variances(leaf.mean_squares(a, size));
      const Singles per_first = 1.0 / (multiply_add(v.left, left_leverage[a], v.middle * near) * kRounded);
      const Singles shared = v.middle * cross;
      const Singles rest = last - shared * per_first * first;
      const Singles of_last = multiply_add(v.right, right_leverage, v.middle * far) * kRounded;
      const Singles distance = first * first * per_first + rest * rest / (of_last - shared * per_first * shared);
      const Singles fewest = G::least(size);
      const Singles cost = fewest * low_log(1.0 + min(max(distance / fewest, 0.0), kNever));
      bounds[a] = select(bounds[a] >= kNever, kNever, bounds[a] + cost);
    }
  }

  void pass_on(int j, int k, const Singles& free, const Singles& joined) {
    PairRow& pairs = judge_.next();
    segments_.describe(j, k, pairs);
    pairs.live = widen(joined) <= widen(cutoff_);
    pairs.bound = widen(free) - kSinglesError * n_;
    pairs.size = G::pool(pairs.size);
    judge_.screen();
    read_cutoff();
  }

  PairSieve& sieve_;
  const SummedSegments& segments_;
  const RunningSums& sums_;
  Problem& problem_;
  PairJudge<Variance>& judge_;
  const int n_;
  const int shortest_;  // middle
  const int first_j_, first_k_, last_j_, last_k_;
  Favourite favourite_;
  bool is_sifted_[kMostLeaves * kMostLeaves];  // by row, and then by column
  Singles cutoff_;
};

void PairSieve::prepare(Problem& problem, const SummedSegments& segments) {
  problem_ = &problem;
  segments_ = &segments;
  const int n = problem.curve.n;
  for (int i = 0; i < n; i += kLanes) {
    store(&left_rss_[i], Centred(segments.firsts(i)).rss());
    store(&right_rss_[i], Centred(segments.lasts(i)).rss());
  }
  std::fill_n(&right_rss_[n], kLanes, 0);
}

void PairSieve::run(ByVariance<PairJudge>& judges) {
  judges.with(*problem_->model, [&](auto& judge) { Search(*this, judge).run(); });
}

}  // namespace segfit::SEGFIT_ISA
