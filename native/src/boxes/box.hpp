// A range for each break, and the loss of the points whose segment those ranges leave in no doubt.
//
// The loss is the weighted sum of squares, or the deviance of counts. Each segment holds it to second order about a
// polynomial of its own, which is exact for squares. Narrowing a range only ever adds points to a segment, so a box
// inherits its parent's sums and looks at the new points alone.
#pragma once

#include "boxes/solution.hpp"
#include "cost/moments.hpp"

namespace segfit::SEGFIT_ISA {

constexpr int kWidestSegment = 3 + SEGFIT_MAX_COVARIATES + 1;

// A view of memory that a BoxStack owns.
class Box {
 public:
  struct Segment {
    int first, last;   // the range of the break at its end
    double low, high;  // the range of the knot there
    int begin, end;    // its sure points, among which the anchor always lies
    Quadratic centre;  // what the loss is expanded about

    bool is_empty() const { return begin >= end; }
  };

  Segment* segments;
  double* effect;  // of each covariate, at the centre

  Box(const Observations& points, Segment* own_segments, double* numbers, int square)
      : segments(own_segments), effect(numbers), points_(&points), square_(square) {}

  // A segment's columns are its powers of x - anchor, the covariates, and the residual.
  int terms(int s) const { return points_->model->degree[s] + 1; }
  int width(int s) const { return terms(s) + points_->model->covariates + 1; }

  // The columns' products as R' D R, with D on the diagonal of R. The last of D is the least loss.
  const double* factor(int s) const { return products(s) + square_; }
  double least_loss(int s) const { return factor(s)[width(s) * width(s) - 1]; }
  double loss_at_centre(int s) const { return products(s)[width(s) * width(s) - 1]; }

  // The weighted sum of squares of how far two fits differ at a segment's sure points.
  double distance(int s, const Solution& one, const Solution& other) const {
    const Quadratic first = one.segments[s].piece.anchored_at(segments[s].centre.anchor);
    const Quadratic second = other.segments[s].piece.anchored_at(segments[s].centre.anchor);
    const int own = terms(s);
    const auto change = [&](int a) {
      return a < own ? first.coefficient[a] - second.coefficient[a] : one.effect[a - own] - other.effect[a - own];
    };
    return loss_after<double>(s, change, false);
  }

  // A segment's loss after each coefficient's change; or, without `downhill`, the part of it that is of second order.
  template <class T, class Change>
  SEGFIT_INLINE T loss_after(int s, Change change, bool downhill) const {
    const int size = width(s);
    const double* row = factor(s);
    T total = downhill ? least_loss(s) : 0;
    for (int a = 0; a + 1 < size; ++a, row += size) {
      T miss = change(a) - (downhill ? row[size - 1] : 0);
      for (int b = a + 1; b + 1 < size; ++b) miss += row[b] * change(b);
      total += row[a] * miss * miss;
    }
    return total;
  }

  // The break with the widest range, or -1 if each has one place.
  int widest() const {
    int found = -1;
    for (int b = 0, most = 0; b + 1 < points_->model->segments; ++b) {
      if (segments[b].last - segments[b].first > most) {
        most = segments[b].last - segments[b].first;
        found = b;
      }
    }
    return found;
  }

  // Narrows the ranges to what is admissible, and sets the knots'. Returns false if nothing is.
  bool tighten() {
    const Grid& grid = *points_->grid;
    const int count = points_->model->segments;
    for (int s = 1; s + 1 < count; ++s) {
      segments[s].first = max(segments[s].first, grid.earliest_end(s, segments[s - 1].first));
      if (segments[s].first > segments[s].last) return false;
    }
    for (int s = count - 2; s >= 0; --s) {
      Segment& segment = segments[s];
      const int end = segments[s + 1].last;
      int& last = segment.last = min(segment.last, end - grid.min_points[s + 1]);
      while (last >= segment.first && !(grid.can_break(last) && grid.enough(s + 1, last, end))) --last;
      if (last < segment.first) return false;
      segment.low = grid.held(s, points_->x()[segment.first - 1]);
      segment.high = grid.held(s, points_->x()[grid.has_gaps() ? last : last - 1]);
    }
    return true;
  }

  // Takes in the points that the ranges have made sure. A good fit, if there is one, shows where to put the centres.
  void grow(const Weighting& weighting, const Solution* guide) {
    for (int s = 0; s < points_->model->segments; ++s) {
      Segment& segment = segments[s];
      const int begin = s == 0 ? 0 : segments[s - 1].last;
      const int end = segment.first;
      if (begin >= end || (begin == segment.begin && end == segment.end)) continue;
      if (guide != nullptr && has_counts(*points_->model) && end - begin > 2 * (segment.end - segment.begin)) {
        segment.centre = chord(*guide, s, begin, end);
        std::fill_n(products(s), square_, 0.0);
        add(s, begin + lag(), end, weighting);
      } else if (segment.is_empty()) {
        segment.centre = {points_->x()[begin + (end - begin) / 2], {points_->level(begin, end), 0, 0}};
        add(s, begin + lag(), end, weighting);
      } else {
        add(s, begin + lag(), segment.begin + lag(), weighting);
        add(s, segment.end, end, weighting);
      }
      segment.begin = begin;
      segment.end = end;
      factorise(s);
    }
  }

  // Goes back to the points, once the centres or the weights have changed.
  void expand(const Weighting& weighting) {
    for (int s = 0; s < points_->model->segments; ++s) expand(s, weighting);
  }

  void expand(int s, const Weighting& weighting) {
    std::fill_n(products(s), square_, 0.0);
    add(s, segments[s].begin + lag(), segments[s].end, weighting);
    factorise(s);
  }

  // As counts run off, all that a segment knows gathers in a few points. Sums about an anchor far from those would lose
  // their digits, so it goes there. Returns whether any anchor moved.
  bool follow_information(const Weighting& weighting) {
    constexpr double kGathered = 1e-3;
    bool moved = false;
    for (int s = 0; s < points_->model->segments; ++s) {
      const int of_slope = width(s) + 1;
      if (terms(s) == 1 || !(factor(s)[of_slope] < kGathered * products(s)[of_slope])) continue;
      Quadratic& centre = segments[s].centre;
      const double x = centre.anchor + factor(s)[1];
      if (x == centre.anchor) continue;
      centre = centre.anchored_at(x);
      expand(s, weighting);
      moved = true;
    }
    return moved;
  }

  // Writes a segment's columns for one point, or for eight. The last is the residual, or else the predictor.
  template <int Terms, bool Covariates, class T>
  SEGFIT_INLINE void row(int s, int at, T* columns, bool of_counts = false) const {
    const int own = Covariates ? terms(s) : Terms;
    const int others = Covariates ? points_->model->covariates : 0;
    const T x = read<T>(points_->x() + at);
    const T t = x - segments[s].centre.anchor;
    const double* centre = segments[s].centre.coefficient;
    T predictor = centre[0];
    if (own == 2) predictor += t * centre[1];
    if (own == 3) predictor += t * (centre[1] + t * centre[2]);
    columns[0] = 1.0;
    if (own > 1) columns[1] = t;
    if (own > 2) columns[2] = t * t;
    for (int c = 0; c < others; ++c) {
      columns[own + c] = read<T>(points_->covariate(c) + at);
      predictor = predictor + effect[c] * columns[own + c];
    }
    columns[own + others] = predictor;
    if (!of_counts) columns[own + others] = read<T>(points_->y() + at) - predictor;
  }

 private:
  enum class Loss { kSquares, kLagged, kCounts };

  // A column of which the earlier ones leave less than this share is made of them.
  static constexpr double kDependent = 1e-13;
  // Keeps a count that the centre finds all but impossible from passing for one that says nothing.
  static constexpr double kLeastInformation = 1e-10;

  template <class T>
  static SEGFIT_INLINE T read(const double* from) {
    if constexpr (std::is_same_v<T, double>) {
      return *from;
    } else {
      return load(from);
    }
  }

  // The line that meets a fit at a fifth and at four fifths of some points.
  Quadratic chord(const Solution& fit, int s, int begin, int end) const {
    const double* x = points_->x();
    const auto height = [&](int i) { return fit.segments[fit.segment_at(i)].piece.value(x[i]); };
    const int low = begin + (end - begin) / 5;
    const int high = end - 1 - (end - begin) / 5;
    const double slope = terms(s) > 1 && x[high] > x[low] ? (height(high) - height(low)) / (x[high] - x[low]) : 0;
    const Quadratic line{(x[low] + x[high]) / 2, {(height(low) + height(high)) / 2, slope, 0}};
    return line.anchored_at(x[begin + (end - begin) / 2]);
  }

  double* products(int s) const { return effect + points_->model->covariates + 2 * square_ * s; }

  // An autoregressive row needs the point before it, so a segment's first is left to whoever knows its neighbour.
  int lag() const { return is_autoregressive(*points_->model) ? 1 : 0; }

  void add(int s, int from, int to, const Weighting& weighting) {
    if (from >= to) return;
    if (has_counts(*points_->model)) return add<Loss::kCounts>(s, from, to, weighting);
    if (lag() > 0) return add<Loss::kLagged>(s, from, to, weighting);
    add<Loss::kSquares>(s, from, to, weighting);
  }

  template <Loss Kind>
  void add(int s, int from, int to, const Weighting& weighting) {
    if (points_->model->covariates > 0) return add<Kind, 3, true>(s, from, to, weighting);
    if (terms(s) == 1) return add<Kind, 1, false>(s, from, to, weighting);
    if (terms(s) == 2) return add<Kind, 2, false>(s, from, to, weighting);
    add<Kind, 3, false>(s, from, to, weighting);
  }

  template <Loss Kind, int Terms, bool Covariates>
  void add(int s, int from, int to, const Weighting& weighting) {
    constexpr int kRoom = Covariates ? kWidestSegment : Terms + 1;
    const int size = Covariates ? width(s) : kRoom;
    const int last = size - 1;
    Lanes sums[kRoom * (kRoom + 1) / 2];
    for (int i = 0; i < size * (size + 1) / 2; ++i) sums[i] = 0.0;
    const auto add_eight = [&](int at, auto own) SEGFIT_LAMBDA {
      Lanes columns[kRoom];
      row<Terms, Covariates>(s, at, columns, Kind == Loss::kCounts);
      const auto gather = [&](const Lanes& deviance, const Lanes& score, const Lanes& information) SEGFIT_LAMBDA {
        const Lanes weight = own(information);
        const Lanes pull = own(score);
        Lanes* target = sums;
        for (int a = 0; a < last; ++a) {
          const Lanes weighted = weight * columns[a];
          for (int b = a; b < last; ++b) *target++ += weighted * columns[b];
          *target++ += pull * columns[a];
        }
        *target += own(deviance);
      };
      if constexpr (Kind == Loss::kCounts) {
        const CountTerms point = points_->count_terms(at, columns[last]);
        gather(point.deviance, point.score, max(point.information, kLeastInformation * abs(point.score)));
      } else if constexpr (Kind == Loss::kLagged) {
        Lanes before[kRoom];
        row<Terms, Covariates>(s, at - 1, before);
        const Lanes weight = load(weighting.weights + at);
        const Lanes carried = weighting.rho * load(weighting.weights + at - 1);
        for (int a = 0; a < size; ++a) columns[a] = weight * columns[a] - carried * before[a];
        gather(columns[last] * columns[last], columns[last], 1.0);
      } else {
        const Lanes weight = load(weighting.weights + at);
        gather(weight * columns[last] * columns[last], weight * columns[last], weight);
      }
    };
    int at = from;
    // Counts take long enough over a point to have no use for a second copy of the loop.
    for (; Kind != Loss::kCounts && !Covariates && at + kLanes <= to; at += kLanes) {
      add_eight(at, [](const Lanes& all) SEGFIT_LAMBDA { return all; });
    }
    for (; at < to; at += kLanes) {
      const Mask own = lane_numbers() < static_cast<double>(to - at);
      add_eight(at, [&](const Lanes& all) SEGFIT_LAMBDA { return select(own, all, 0.0); });
    }
    const Lanes* source = sums;
    double* total = products(s);
    for (int a = 0; a < size; ++a) {
      for (int b = a; b < size; ++b) total[a * size + b] += sum(*source++);
    }
  }

  void factorise(int s) {
    switch (width(s)) {
      case 2:
        return factorise(s, std::integral_constant<int, 2>{});
      case 3:
        return factorise(s, std::integral_constant<int, 3>{});
      case 4:
        return factorise(s, std::integral_constant<int, 4>{});
      default:
        return factorise(s, width(s));
    }
  }

  template <class Size>
  SEGFIT_INLINE void factorise(int s, Size size) {
    const double* total = products(s);
    double* upper = products(s) + square_;
    for (int i = 0; i < size * size; ++i) upper[i] = total[i];
    for (int a = 0; a + 1 < size; ++a) {
      double* pivot = upper + a * size;
      // Counts that run off leave a column all but dependent, and a free step along it would be noise over noise.
      const double least = max(kDependent * total[a * size + a], kTiny);
      if (!(pivot[a] > least)) pivot[a] = has_counts(*points_->model) && least > kTiny ? least : 0;
      const double reciprocal = pivot[a] > 0 ? 1 / pivot[a] : 0;
      for (int b = a + 1; b < size; ++b) {
        const double multiple = pivot[b] * reciprocal;
        for (int c = b; c < size; ++c) upper[b * size + c] -= multiple * pivot[c];
        pivot[b] = multiple;
      }
    }
  }

  const Observations* points_;
  int square_;
};

// Room for as many boxes as a search holds at once.
class BoxStack {
 public:
  [[nodiscard]] bool reserve(const Observations& points, int boxes) {
    points_ = &points;
    const int widest = max_degree(*points.model) + points.model->covariates + 2;
    square_ = widest * widest;
    count_ = points.model->segments;
    numbers_each_ = points.model->covariates + 2 * square_ * count_;
    return segments_.resize(count_ * boxes) && numbers_.resize(numbers_each_ * boxes);
  }

  Box operator[](int slot) { return {*points_, &segments_[count_ * slot], &numbers_[numbers_each_ * slot], square_}; }

  // Every admissible place for every break, and as yet no points.
  Box whole(int slot) {
    Box box = (*this)[slot];
    std::fill_n(box.effect, numbers_each_, 0.0);
    for (int s = 0; s < points_->model->segments; ++s) {
      box.segments[s] = {points_->grid->first_break(s), points_->grid->last_break(s), 0, 0, 0, 0, {}};
      box.segments[s].centre.anchor = points_->x()[0];
    }
    box.segments[count_ - 1].first = points_->n;
    return box;
  }

  Box copy(const Box& from, int slot) {
    Box box = (*this)[slot];
    std::copy_n(from.segments, count_, box.segments);
    std::copy_n(from.effect, numbers_each_, box.effect);
    return box;
  }

 private:
  const Observations* points_ = nullptr;
  Buffer<Box::Segment> segments_;
  Buffer<double> numbers_;
  int square_ = 0;
  std::size_t count_ = 0;
  std::size_t numbers_each_ = 0;
};

}  // namespace segfit::SEGFIT_ISA
