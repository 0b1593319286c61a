// A point or a vector of two or three doubles.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "../base/array.hpp"

namespace facetry::detail::low {

/// By value: those of the standard library return references, which can keep their arguments out of
/// registers.
FACETRY_DETAIL_INLINE double smaller(double a, double b) { return b < a ? b : a; }
FACETRY_DETAIL_INLINE double larger(double a, double b) { return b > a ? b : a; }

/// Unlike Eigen's fixed vectors it is a trivial type, and costs next to nothing to compile. The product and
/// the quotient of two points are taken entry by entry.
template <int D>
struct Point {
  static_assert(D == 2 || D == 3);
  double x[to_size(D)];

  /// The point whose entry `c` is `entry(c)`.
  template <class Entry>
  FACETRY_DETAIL_INLINE static Point of(const Entry& entry) {
    if constexpr (D == 2) {
      return {{entry(0), entry(1)}};
    } else {
      return {{entry(0), entry(1), entry(2)}};
    }
  }

  FACETRY_DETAIL_INLINE double& operator[](int c) { return x[c]; }
  FACETRY_DETAIL_INLINE double operator[](int c) const { return x[c]; }

  FACETRY_DETAIL_INLINE double sum() const { return D == 2 ? x[0] + x[1] : x[0] + x[1] + x[D - 1]; }
  FACETRY_DETAIL_INLINE double largest() const { return larger(larger(x[0], x[1]), x[D - 1]); }
  FACETRY_DETAIL_INLINE double least() const { return smaller(smaller(x[0], x[1]), x[D - 1]); }
  FACETRY_DETAIL_INLINE double norm() const { return std::sqrt(dot(*this, *this)); }

  template <class Operation>
  FACETRY_DETAIL_INLINE Point with(const Point& other, Operation operation) const {
    if constexpr (D == 2) {
      return {{operation(x[0], other[0]), operation(x[1], other[1])}};
    } else {
      return {{operation(x[0], other[0]), operation(x[1], other[1]), operation(x[2], other[2])}};
    }
  }

  FACETRY_DETAIL_INLINE static Point all(double value) {
    return of([=](int /*c*/) { return value; });
  }

  FACETRY_DETAIL_INLINE friend Point operator+(const Point& a, const Point& b) {
    return a.with(b, std::plus<>());
  }
  FACETRY_DETAIL_INLINE friend Point operator-(const Point& a, const Point& b) {
    return a.with(b, std::minus<>());
  }
  FACETRY_DETAIL_INLINE friend Point operator*(const Point& a, const Point& b) {
    return a.with(b, std::multiplies<>());
  }
  FACETRY_DETAIL_INLINE friend Point operator/(const Point& a, const Point& b) {
    return a.with(b, std::divides<>());
  }
  FACETRY_DETAIL_INLINE friend Point operator*(double factor, const Point& a) { return all(factor) * a; }
  FACETRY_DETAIL_INLINE friend Point operator/(const Point& a, double divisor) { return a / all(divisor); }
  FACETRY_DETAIL_INLINE friend Point abs(const Point& a) {
    return a.with(a, [](double u, double) { return std::abs(u); });
  }
  FACETRY_DETAIL_INLINE friend Point min(const Point& a, const Point& b) {
    return a.with(b, [](double u, double v) { return smaller(u, v); });
  }
  FACETRY_DETAIL_INLINE friend Point max(const Point& a, const Point& b) {
    return a.with(b, [](double u, double v) { return larger(u, v); });
  }
  FACETRY_DETAIL_INLINE friend double dot(const Point& a, const Point& b) { return (a * b).sum(); }
  FACETRY_DETAIL_INLINE friend bool operator==(const Point& a, const Point& b) {
    return a[0] == b[0] && a[1] == b[1] && a[D - 1] == b[D - 1];
  }
};

/// The boundary of `normal x <= offset`.
template <int D>
struct Plane {
  Point<D> normal;
  double offset;
};

FACETRY_DETAIL_INLINE Point<3> cross(const Point<3>& u, const Point<3>& v) {
  return {{u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]}};
}

/// The sizes of the terms of `cross(u, v)`, which its rounding is relative to.
FACETRY_DETAIL_INLINE Point<3> cross_terms(const Point<3>& u, const Point<3>& v) {
  return {{std::abs(u[1] * v[2]) + std::abs(u[2] * v[1]), std::abs(u[2] * v[0]) + std::abs(u[0] * v[2]),
           std::abs(u[0] * v[1]) + std::abs(u[1] * v[0])}};
}

}  // namespace facetry::detail::low
