// The objective and its bounds for eight candidates of three segments each.
#pragma once

#include "fit/variance_search.hpp"

namespace segfit::SEGFIT_ISA {

template <class T>
struct Three {
  T left, middle, right;
};
using Triple = Three<Lanes>;

SEGFIT_INLINE Triple widen(const Three<Singles>& a) { return {widen(a.left), widen(a.middle), widen(a.right)}; }

template <class T>
SEGFIT_INLINE Three<T> operator+(const Three<T>& a, const Three<T>& b) {
  return {a.left + b.left, a.middle + b.middle, a.right + b.right};
}

template <class T>
SEGFIT_INLINE Three<T> operator*(const Three<T>& a, const Three<T>& b) {
  return {a.left * b.left, a.middle * b.middle, a.right * b.right};
}

// How three segments share their variances. Where two share one, their entries of a pooled triple
// are the same expression, which the compiler computes once.
template <int Variance>
struct Groups {
  // Gives each segment the total of its group.
  template <class T>
  static SEGFIT_INLINE Three<T> pool(const Three<T>& a) {
    if constexpr (Variance == SEGFIT_SEPARATE) return a;
    const T ends = a.left + a.right;
    if constexpr (Variance == SEGFIT_ENDS) return {ends, a.middle, ends};
    const T all = ends + a.middle;
    return {all, all, all};
  }

  // Applies f once for each group of pooled triples.
  template <class F, class... Pooled>
  static SEGFIT_INLINE auto each(F f, const Pooled&... a) {
    const auto left = f(a.left...);
    using Result = Three<std::remove_const_t<decltype(left)>>;
    if constexpr (Variance == SEGFIT_COMMON) return Result{left, left, left};
    if constexpr (Variance == SEGFIT_ENDS) return Result{left, f(a.middle...), left};
    return Result{left, f(a.middle...), f(a.right...)};
  }

  template <class T>
  static SEGFIT_INLINE T total(const Three<T>& pooled) {
    if constexpr (Variance == SEGFIT_COMMON) return pooled.left;
    if constexpr (Variance == SEGFIT_ENDS) return pooled.left + pooled.middle;
    return pooled.left + pooled.middle + pooled.right;
  }

  template <class T>
  static SEGFIT_INLINE T least(const Three<T>& pooled) {
    if constexpr (Variance == SEGFIT_COMMON) return pooled.left;
    if constexpr (Variance == SEGFIT_ENDS) return min(pooled.left, pooled.middle);
    return min(min(pooled.left, pooled.middle), pooled.right);
  }

  // The reciprocals of pooled sizes, for the price of one division.
  template <class T>
  static SEGFIT_INLINE Three<T> reciprocal(const Three<T>& size) {
    if constexpr (Variance == SEGFIT_COMMON) return each([](const T& n) SEGFIT_LAMBDA { return 1.0 / n; }, size);
    const T both = size.left * size.middle;
    if constexpr (Variance == SEGFIT_ENDS) {
      const T inverse = 1.0 / both;
      return {size.middle * inverse, size.left * inverse, size.middle * inverse};
    }
    const T inverse = 1.0 / (both * size.right);
    const T inverse_both = size.right * inverse;
    return {size.middle * inverse_both, size.left * inverse_both, both * inverse};
  }

  template <class T>
  static SEGFIT_INLINE Three<T> variances(const Three<T>& mean_square) {
    return each([](const T& m) SEGFIT_LAMBDA { return max(m, 1.0); }, mean_square);
  }

  // The least that a sum of strains over variances can add to the deviance.
  static SEGFIT_INLINE Lanes least_cost(const Lanes& distance, const Triple& size) {
    const Lanes fewest = least(size);
    return fewest * rough_log(1.0 + distance / fewest);
  }

  // Whether that is plainly more than the room, since log(1 + x) >= x / (1 + x / 2).
  static SEGFIT_INLINE Mask costs_more(const Lanes& distance, const Triple& size, const Lanes& room) {
    const Lanes gap = max(distance, 0.0);
    return gap * least(size) > room * (least(size) + 0.5 * gap);
  }

  // What it adds if all the variances grow by one factor, and so the most that the best variances let it add.
  static SEGFIT_INLINE Lanes sure_cost(const Lanes& distance, const Triple& size, const Triple& mean_square) {
    const Lanes n = total(size);
    const Lanes squares = total(size * each([](const Lanes& m) SEGFIT_LAMBDA { return min(m, 1.0); }, mean_square));
    const Lanes growth = max((squares + distance) / n, 1.0);
    return n * rough_log(growth) + (squares + distance) / growth - squares;
  }

  template <class T>
  static SEGFIT_INLINE T deviance(const Three<T>& size, const Three<T>& mean_square) {
    return total(each([](const T& n, const T& m) SEGFIT_LAMBDA { return n * point_deviance(m); }, size, mean_square));
  }

  static SEGFIT_INLINE Lanes fine_deviance(const Triple& size, const Triple& mean_square) {
    return total(each([](const Lanes& n, const Lanes& m) SEGFIT_LAMBDA { return n * fine_point_deviance(m); }, size,
                      mean_square));
  }
};

// One of something for each way to share variances.
template <template <int> class Each>
struct ByVariance {
  Each<SEGFIT_COMMON> common;
  Each<SEGFIT_SEPARATE> separate;
  Each<SEGFIT_ENDS> ends;

  template <class Action>
  void with(const segfit_model& model, Action action) {
    if (model.variance == SEGFIT_COMMON) return action(common);
    model.variance == SEGFIT_SEPARATE ? action(separate) : action(ends);
  }
};

// A `VarianceSearch` for eight candidates. `size` is pooled, `rss` is of the segments' free fits, and `strain`
// gives what the joins add to those at given variances.
template <int Variance, class Strain>
SEGFIT_INLINE bool search_variances(const Triple& size, const Triple& rss, Strain strain, const Goal<Lanes>& goal,
                                    const Mask& live, Lanes& best) {
  constexpr int kRight = Variance == SEGFIT_SEPARATE ? 2 : 0;
  VarianceGroup<Lanes> groups[3];
  const auto store = [&groups](Lanes VarianceGroup<Lanes>::*field, const Triple& pooled) SEGFIT_LAMBDA {
    groups[0].*field = pooled.left;
    groups[1].*field = pooled.middle;
    if constexpr (kRight == 2) groups[2].*field = pooled.right;
  };
  store(&VarianceGroup<Lanes>::size, size);
  store(&VarianceGroup<Lanes>::least, Groups<Variance>::pool(rss));
  const auto solve = [&]() SEGFIT_LAMBDA {
    const Triple added = strain(Triple{groups[0].variance, groups[1].variance, groups[kRight].variance});
    store(&VarianceGroup<Lanes>::rss, Groups<Variance>::pool(rss + added));
  };
  return VarianceSearch(groups, max(kRight + 1, 2), solve).run(best, goal, live);
}

// A free piece says next to nothing about a knot where its leverage is so large, and the gaps lose their digits.
constexpr double kWildLeverage = 1e12;

// W beta = r for three joined segments. Eliminating their free fits leaves two equations, in the
// forces that close the gaps at the knots. There is no pivoting and no branch.
struct JoinSystem {
  Lanes first_gap, second_gap;          // the middle's free fit less its neighbour's
  Lanes left, right;                    // leverages of the outer fits at their knots
  Lanes near, cross, far, determinant;  // covariance of the middle's values at the knots

  struct Solution {
    Triple strain;   // what the joins add to each residual sum of squares
    Lanes distance;  // the sum of the strains over the variances
  };

  SEGFIT_INLINE Lanes total_leverage() const { return (left + right) + (near + far); }

  SEGFIT_INLINE Solution solve(const Triple& v) const {
    const Lanes outer_first = v.left * left;
    const Lanes outer_second = v.right * right;
    const Lanes first_first = outer_first + v.middle * near;
    const Lanes second_second = outer_second + v.middle * far;
    const Lanes first_second = v.middle * cross;
    const Lanes inverse =
        1.0 / (outer_first * second_second + v.middle * (near * outer_second + v.middle * determinant));
    const Lanes first = (second_second * first_gap - first_second * second_gap) * inverse;
    const Lanes second = (first_first * second_gap - first_second * first_gap) * inverse;
    const Lanes far_move = cross * first + far * second;
    const Triple share = {outer_first * first * first,
                          (far_move * far_move + determinant * first * first) * (v.middle / far),
                          outer_second * second * second};
    return {share * v, share.left + share.middle + share.right};
  }
};

}  // namespace segfit::SEGFIT_ISA
