// A point against the rows of a polyhedron.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "../../results.hpp"
#include "../drive/provenance.hpp"
#include "../frame/accuracy.hpp"
#include "../frame/points.hpp"

namespace facetry::detail {

/// How far from a plane a floating point still counts as on it.
struct Margin {
  long double distance = 0;
  long double relative = 0;
  long double size = 0;         // a point nearer the origin has the rounding of one this far out
  long double error = 0;        // of the hull: the farthest that one of its own points is outside
  Array<long double> limits{};  // if the coordinates differ in units: the most that each counts as
};

/// The allowance of the point. One that was computed from vertices has their rounding even near the origin,
/// so it counts as far out as most planes are. A report that the library did not write states only an error.
template <class Scalar>
Margin margin_of([[maybe_unused]] const Facets<Scalar>& hull,
                 [[maybe_unused]] const Array<FieldFor<Scalar>>& x, std::optional<double> tolerance) {
  if constexpr (is_floating<Scalar>) {
    if (tolerance) return {*tolerance};
    const Report& report = hull.report;
    const Accuracy<NumberFor<Scalar>> accuracy{
        epsilon<Scalar>, {}, static_cast<NumberFor<Scalar>>(report.precision)};
    const long double relative = accuracy.relative(space_of(hull) + 1);
    if (report.precision == 0) return {std::max(report.error, report.tolerance), relative};

    Array<long double> distances;
    for (Index f = 0; f < hull.H.rows(); f += hull.H.rows() / 16 + 1) {
      const long double largest = hull.H.row(f).cwiseAbs().maxCoeff();
      if (hull.b(f) != 0 && largest > 0) distances.push_back(std::abs(hull.b(f)) / largest);
    }
    std::sort(distances.begin(), distances.end());
    return {report.margin, relative, distances.empty() ? 0 : distances[(distances.size() - 1) / 2],
            report.error,
            hull.detail_provenance ? hull.detail_provenance->units.limits_at(x) : Array<long double>()};
  }
  return {};
}

/// The sign of `H.row(f) x - b(f)`.
template <class Scalar>
int side_of(const Matrix<Scalar>& H, const Vector<Scalar>& b, Index f, const Array<FieldFor<Scalar>>& x,
            [[maybe_unused]] const Margin& margin) {
  FieldFor<Scalar> value = -to_field(b(f));
  for (Index j = 0; j < x.size(); ++j) value += to_field(H(f, j)) * x[j];
  if constexpr (is_exact<Scalar>) {
    return value.sign();
  } else {
    require_finite(value, "the hull", f);
    long double square = 0;
    long double sum = 0;
    for (Index j = 0; j < x.size(); ++j) {
      square += to_field(H(f, j)) * H(f, j);
      sum += std::abs(H(f, j));
    }
    long double norm = std::sqrt(square);
    if (!std::isnormal(square)) {  // `long double` may have no more range than the scalar.
      norm = 0;
      for (Index j = 0; j < x.size(); ++j) norm = std::hypot(norm, to_field(H(f, j)));
    }
    const long double size = std::max(largest_magnitude(x.data(), x.size()), margin.size);
    const long double rounding = 2 * margin.relative * (std::abs(b(f)) + sum * size);
    const long double cancelled =
        rounding > 0 ? std::min(margin.error * norm, rounding * cancellation_for(margin.relative)) : 0;
    long double noise = std::max(rounding, cancelled);
    if (!margin.limits.empty()) {
      long double terms = std::abs(b(f));
      for (Index j = 0; j < x.size(); ++j) terms += std::abs(H(f, j)) * margin.limits[j];
      noise = std::min(noise, 2 * margin.relative * terms);
    }
    const long double slack = margin.distance * norm + noise;
    return static_cast<int>(value > slack) - static_cast<int>(value < -slack);
  }
}

/// The entries of a row or a column of any scalar. Throws `InvalidInput`, with `name`, unless there are `d`
/// finite ones.
template <class Scalar, class Derived>
Array<FieldFor<Scalar>> vector_in_field(const Eigen::MatrixBase<Derived>& x, const char* name, Index d) {
  if (x.size() != d || (d > 0 && x.rows() != 1 && x.cols() != 1)) {
    throw InvalidInput(std::string(name) + " is " + std::to_string(x.rows()) + " x " +
                       std::to_string(x.cols()) + ", but it must be a vector with an entry for each of the " +
                       std::to_string(d) + " coordinates");
  }
  const auto& entries = readable(x);
  Array<FieldFor<Scalar>> point(d);
  for (Index j = 0; j < d; ++j) {
    const typename Derived::Scalar entry = entries.cols() == 1 ? entries.coeff(j, 0) : entries.coeff(0, j);
    require_finite(entry, name, j);
    point[j] = static_cast<FieldFor<Scalar>>(to_field(entry));
  }
  return point;
}

inline void require_tolerance(std::optional<double> tolerance) {
  if (tolerance && !(*tolerance >= 0 && std::isfinite(*tolerance)))
    throw InvalidInput("the tolerance must be a finite distance, 0 or more");
}

template <class Scalar, class Derived>
bool holds_point(const Facets<Scalar>& hull, const Eigen::MatrixBase<Derived>& x,
                 std::optional<double> tolerance) {
  const Array<FieldFor<Scalar>> point = vector_in_field<Scalar>(x, "x", space_of(hull));
  require_tolerance(tolerance);
  const Margin margin = margin_of(hull, point, tolerance);
  for (Index e = 0; e < hull.Heq.rows(); ++e) {
    if (side_of(hull.Heq, hull.beq, e, point, margin) != 0) return false;
  }
  for (Index f = 0; f < hull.H.rows(); ++f) {
    if (side_of(hull.H, hull.b, f, point, margin) > 0) return false;
  }
  return true;
}

}  // namespace facetry::detail
