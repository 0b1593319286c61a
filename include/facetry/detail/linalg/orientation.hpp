// Areas, volumes and normals of points in the plane and in space, with exact signs and full precision.
//
// Each is tried in two doubles, and then summed exactly as an expansion (Shewchuk 1997). Nothing overflows or
// underflows while every coordinate is zero or between `least_tame` and `most_tame` in size.
#pragma once

#include <array>
#include <cfloat>
#include <cmath>

#include "../platform/simd.hpp"
#include "point.hpp"

namespace facetry::detail::low {

inline constexpr double least_tame = 0x1p-200;
inline constexpr double most_tame = 0x1p200;
inline constexpr double eps = DBL_EPSILON;

/// The number `high + low`, where `low` is at most a rounding of `high`.
struct Split {
  double high;
  double low;

  Split operator-() const { return {-high, -low}; }
};

FACETRY_DETAIL_INLINE Split exact_sum(double a, double b) {
  const double sum = a + b;
  const double of_b = sum - a;
  return {sum, (a - (sum - of_b)) + (b - of_b)};
}

FACETRY_DETAIL_INLINE Split exact_product(double a, double b) {
  const double product = std::fma(a, b, 0.0);  // a plain product might be contracted into a later sum
  return {product, std::fma(a, b, -product)};
}

/// `a b + c d`, good to 2^-102 of its terms.
FACETRY_DETAIL_INLINE Split sum_of_products(Split a, Split b, Split c, Split d) {
  const Split first = exact_product(a.high, b.high);
  const Split second = exact_product(c.high, d.high);
  const Split sum = exact_sum(first.high, second.high);
  const double tails = (a.high * b.low + a.low * b.high) + (c.high * d.low + c.low * d.high);
  return exact_sum(sum.high, sum.low + (first.low + second.low) + tails);
}

/// An exact sum of up to `most_terms` doubles, kept as parts that ascend and do not overlap.
class Expansion {
 public:
  FACETRY_DETAIL_NOINLINE void add(double term) {
    if (term == 0) return;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const Split sum = exact_sum(term, parts_[i]);
      term = sum.high;
      if (sum.low != 0) parts_[kept++] = sum.low;
    }
    if (term != 0) parts_[kept++] = term;
    size_ = kept;
  }

  FACETRY_DETAIL_NOINLINE void add_product(Split a, Split b) {
    for (const double x : {a.low, a.high}) {
      for (const double y : {b.low, b.high}) {
        if (x == 0 || y == 0) continue;
        const Split product = exact_product(x, y);
        add(product.low);
        add(product.high);
      }
    }
  }

  void add_product(const Expansion& a, Split b) {
    for (std::size_t i = 0; i < a.size_; ++i) add_product(Split{a.parts_[i], 0}, b);
  }

  /// Good to a few roundings, and of the right sign.
  double value() const {
    double sum = 0;
    for (std::size_t i = 0; i < size_; ++i) sum += parts_[i];
    return sum;
  }

 private:
  static constexpr std::size_t most_terms = 192;  // three minors of 16 parts, each times two in two parts

  std::array<double, most_terms> parts_;
  std::size_t size_ = 0;
};

/// A value in two doubles has the right sign, or all its digits, if it is this share of its terms.
inline constexpr double share_for_sign = 0x1p-97;
inline constexpr double share_for_digits = 0x1p-45;

/// `a d - b c`.
struct Minor {
  Split a, b, c, d;

  FACETRY_DETAIL_INLINE Split estimate() const { return sum_of_products(a, d, -b, c); }
  double terms() const { return std::abs(a.high * d.high) + std::abs(b.high * c.high); }
  void add_to(Expansion& sum) const {
    sum.add_product(a, d);
    sum.add_product(-b, c);
  }

  FACETRY_DETAIL_INLINE double value() const {
    const double rough = estimate().high;
    return std::abs(rough) >= share_for_digits * terms() ? rough : exact_value(*this);
  }

  FACETRY_DETAIL_NOINLINE static double exact_value(Minor minor) {
    Expansion sum;
    minor.add_to(sum);
    return sum.value();
  }
};

/// Twice the area of the triangle, positive if it runs counterclockwise.
FACETRY_DETAIL_NOINLINE inline double signed_area(const Point<2>& a, const Point<2>& b, const Point<2>& c) {
  return Minor{exact_sum(b[0], -a[0]), exact_sum(b[1], -a[1]), exact_sum(c[0], -a[0]), exact_sum(c[1], -a[1])}
      .value();
}

FACETRY_DETAIL_INLINE bool turns_left(const Point<2>& a, const Point<2>& b, const Point<2>& c) {
  const double first = (b[0] - a[0]) * (c[1] - a[1]);
  const double second = (b[1] - a[1]) * (c[0] - a[0]);
  // Each term has three roundings of eps / 2.
  if (FACETRY_DETAIL_UNLIKELY(std::abs(first - second) < 2 * eps * (std::abs(first) + std::abs(second))))
    return signed_area(a, b, c) > 0;
  return first > second;
}

/// The plane through three points, whose normal is `(b - a) x (c - a)`.
class ExactPlane {
 public:
  /// The points must outlive this.
  ExactPlane(const Point<3>& a, const Point<3>& b, const Point<3>& c) : a_(a), b_(b), c_(c) {}

  /// Each entry is good to a rounding or two of its own.
  Point<3> normal() const { return dispatch_for_fma<Normal>(*this); }

  /// `normal (p - a)`, to the precision that `least_share` stands for.
  double height(const Point<3>& p, double least_share) const {
    return dispatch_for_fma<Height>(*this, p, least_share);
  }

 private:
  struct Normal {
    template <int>
    FACETRY_DETAIL_INLINE static Point<3> run(const ExactPlane& plane) {
      const std::array<Minor, 3> minors = plane.minors();
      return {{minors[0].value(), minors[1].value(), minors[2].value()}};
    }
  };

  struct Height {
    template <int>
    FACETRY_DETAIL_INLINE static double run(const ExactPlane& plane, const Point<3>& p, double least_share) {
      const std::array<Minor, 3> minors = plane.minors();
      const std::array<Split, 3> w = plane.from_a(p);
      const Split two = sum_of_products(minors[0].estimate(), w[0], minors[1].estimate(), w[1]);
      const double rough = sum_of_products(two, {1, 0}, minors[2].estimate(), w[2]).high;
      const double terms = minors[0].terms() * std::abs(w[0].high) + minors[1].terms() * std::abs(w[1].high) +
                           minors[2].terms() * std::abs(w[2].high);
      return std::abs(rough) >= least_share * terms ? rough : plane.exact_height(p);
    }
  };

  FACETRY_DETAIL_INLINE std::array<Split, 3> from_a(const Point<3>& p) const {
    return {exact_sum(p[0], -a_[0]), exact_sum(p[1], -a_[1]), exact_sum(p[2], -a_[2])};
  }

  FACETRY_DETAIL_INLINE std::array<Minor, 3> minors() const {
    const std::array<Split, 3> u = from_a(b_);
    const std::array<Split, 3> v = from_a(c_);
    return {{{u[1], u[2], v[1], v[2]}, {u[2], u[0], v[2], v[0]}, {u[0], u[1], v[0], v[1]}}};
  }

  FACETRY_DETAIL_NOINLINE double exact_height(const Point<3>& p) const {
    const std::array<Minor, 3> entries = minors();
    const std::array<Split, 3> w = from_a(p);
    Expansion sum;
    for (std::size_t i = 0; i < 3; ++i) {
      if (w[i].high == 0) continue;
      Expansion entry;
      entries[i].add_to(entry);
      sum.add_product(entry, w[i]);
    }
    return sum.value();
  }

  const Point<3>& a_;
  const Point<3>& b_;
  const Point<3>& c_;
};

/// Positive if `p` is on the side from which `a`, `b`, `c` run counterclockwise. Only its sign is exact.
FACETRY_DETAIL_NOINLINE inline double orientation(const Point<3>& a, const Point<3>& b, const Point<3>& c,
                                                  const Point<3>& p) {
  const double rough = dot(cross(b - a, c - a), p - a);
  // Each term has eight roundings of eps / 2.
  if (std::abs(rough) >= 4.1 * eps * dot(cross_terms(b - a, c - a), abs(p - a))) return rough;
  return ExactPlane(a, b, c).height(p, share_for_sign);
}

}  // namespace facetry::detail::low
