// A point against the rows of a polyhedron.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "../../results.hpp"
#include "../frame/points.hpp"

namespace facetry::detail {

/// How far from a plane a floating point still counts as on it: its own allowance, but no more than the
/// largest that the hull was made with.
struct Margin {
  long double distance;
  long double relative;
  long double largest;
  long double rounding;  // of the terms of the sum: far along a ray, it outgrows any fixed distance
};

template <class Scalar>
Margin margin_of([[maybe_unused]] const Report& report, [[maybe_unused]] Index d,
                 std::optional<double> tolerance) {
  if constexpr (is_floating<Scalar>) {
    using Real = NumberFor<Scalar>;
    const long double largest = std::max(report.error, report.tolerance);
    const Accuracy<Real> accuracy{epsilon<Scalar>, {}, static_cast<Real>(report.precision)};
    if (!tolerance) {
      return {report.precision > 0 ? report.margin : largest, accuracy.relative(d + 1), largest,
              static_cast<long double>(4 * d + 4) * epsilon<Scalar>};
    }
  }
  return {tolerance.value_or(0), 0, tolerance.value_or(0), 0};
}

/// The sign of `H.row(f) x - b(f)`.
template <class Scalar>
int side_of(const Matrix<Scalar>& H, const Vector<Scalar>& b, Index f, const Array<FieldFor<Scalar>>& x,
            [[maybe_unused]] Margin margin) {
  FieldFor<Scalar> value = -to_field(b(f));
  for (Index j = 0; j < x.size(); ++j) value += to_field(H(f, j)) * x[j];
  if constexpr (is_exact<Scalar>) {
    return value.sign();
  } else {
    require_finite(value, "the hull", f);
    long double square = 0;
    long double sum = 0;
    long double rounding = 0;
    for (Index j = 0; j < x.size(); ++j) {
      square += to_field(H(f, j)) * H(f, j);
      sum += std::abs(H(f, j));
      rounding += margin.rounding * std::abs(H(f, j) * x[j]);
    }
    long double norm = std::sqrt(square);
    if (!std::isnormal(square)) {  // `long double` may have no more range than the scalar.
      norm = 0;
      for (Index j = 0; j < x.size(); ++j) norm = std::hypot(norm, to_field(H(f, j)));
    }
    const long double size = std::abs(b(f)) + sum * largest_magnitude(x.data(), x.size());
    const long double allowance =
        std::min(margin.distance * norm + 2 * margin.relative * size, margin.largest * norm);
    const long double slack = std::max(allowance, rounding);
    return static_cast<int>(value > slack) - static_cast<int>(value < -slack);
  }
}

template <class Scalar, class Derived>
bool holds_point(const Facets<Scalar>& hull, const Eigen::MatrixBase<Derived>& x,
                 std::optional<double> tolerance) {
  using Given = typename Derived::Scalar;
  const Index d = space_of(hull);
  if (x.size() != d || (d > 0 && x.rows() != 1 && x.cols() != 1)) {
    throw InvalidInput("x is " + std::to_string(x.rows()) + " x " + std::to_string(x.cols()) +
                       ", but it must be a vector with an entry for each of the " + std::to_string(d) +
                       " columns of H");
  }
  if (tolerance && !(*tolerance >= 0 && std::isfinite(*tolerance)))
    throw InvalidInput("the tolerance must be a finite distance, 0 or more");
  const auto& entries = readable(x);
  Array<FieldFor<Scalar>> point(d);
  for (Index j = 0; j < d; ++j) {
    const Given entry = entries.cols() == 1 ? entries.coeff(j, 0) : entries.coeff(0, j);
    require_finite(entry, "x", j);
    point[j] = static_cast<FieldFor<Scalar>>(to_field(entry));
  }
  const Margin margin = margin_of<Scalar>(hull.report, d, tolerance);
  for (Index e = 0; e < hull.Heq.rows(); ++e) {
    if (side_of(hull.Heq, hull.beq, e, point, margin) != 0) return false;
  }
  for (Index f = 0; f < hull.H.rows(); ++f) {
    if (side_of(hull.H, hull.b, f, point, margin) > 0) return false;
  }
  return true;
}

}  // namespace facetry::detail
