// One way to read points, whether they come as a matrix or as `Generators`, in a field wide enough to compute
// in.
#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "../../prepare/homogenise.hpp"
#include "../../results.hpp"

namespace facetry {

/// The type of a quotient of scalars: `Rational` for integer types, and otherwise the scalar itself.
template <class Scalar>
using Quotient =
    std::conditional_t<detail::ScalarTraits<Scalar>::kind == detail::ScalarKind::integer, Rational, Scalar>;

namespace detail {

template <class Scalar>
using FieldFor = std::conditional_t<is_exact<Scalar>, Rational, long double>;

template <class Scalar>
FieldFor<Scalar> to_field(const Scalar& value) {
  if constexpr (is_exact<Scalar>) {
    return to_rational(value);
  } else {
    return value;
  }
}

/// Throws `Overflow`, naming `what`, if the value is too large for a floating scalar.
template <class Scalar>
Quotient<Scalar> from_field(const FieldFor<Scalar>& value, const char* what) {
  if constexpr (is_exact<Scalar>) {
    return ScalarTraits<Quotient<Scalar>>::from_fraction(value.numerator(), value.denominator());
  } else {
    if (!(std::abs(value) <= std::numeric_limits<Scalar>::max()))
      throw Overflow(std::string(what) + " is beyond the range of the scalar type");
    return static_cast<Scalar>(value);
  }
}

/// A view of the points `V.row(i) / denominators(i)`.
template <class Stored>
struct PointRows {
  using Scalar = typename std::decay_t<Stored>::Scalar;

  Stored V;
  const Vector<Scalar>* denominators = nullptr;  // null if all are 1

  FieldFor<Scalar> operator()(Index i, Index j) const {
    require_finite<Scalar>(V.coeff(i, j), "V", i);
    if (denominators == nullptr || (*denominators)(i) == 1) return to_field<Scalar>(V.coeff(i, j));
    require_finite((*denominators)(i), "denominators", i);
    if (!((*denominators)(i) > 0)) refuse_row("denominators", i, "is not positive");
    return to_field<Scalar>(V.coeff(i, j)) / to_field((*denominators)(i));
  }

  /// Throws unless these can be the points of `vertices` in `d` dimensions.
  template <class Indices>
  void require_rows(const Indices& vertices, Index d) const {
    require_columns(V, "V", d, "hull.H");
    for (const int row : vertices) {
      if (row >= 0 && row < V.rows()) continue;
      throw InvalidInput("the hull has row " + std::to_string(row) + " as a vertex, but V has " +
                         std::to_string(V.rows()) + " rows; pass the points that the hull was made from");
    }
  }
};

template <class Derived>
auto point_rows(const Eigen::MatrixBase<Derived>& V) {
  return PointRows<decltype(readable(V))>{readable(V)};
}

template <class Scalar>
PointRows<const Matrix<Scalar>&> point_rows(const Generators<Scalar>& generators) {
  if (generators.denominators.size() == 0) return {generators.V};
  require_entries(generators.denominators, "denominators", generators.V.rows(), "V");
  return {generators.V, &generators.denominators};
}

/// The number of coordinates. Throws `InvalidInput` if the parts disagree.
template <class Scalar>
Index space_of(const Facets<Scalar>& hull) {
  const Index d = hull.H.rows() == 0 && hull.H.cols() == 0 ? hull.Heq.cols() : hull.H.cols();
  require_columns(hull.Heq, "Heq", d, "H");
  require_entries(hull.b, "b", hull.H.rows(), "H");
  require_entries(hull.beq, "beq", hull.Heq.rows(), "Heq");
  return d;
}

template <class Scalar>
Index space_of(const Generators<Scalar>& generators) {
  Index d = generators.V.cols();
  if (generators.V.rows() == 0 && d == 0)
    d = generators.rays.rows() > 0 ? generators.rays.cols() : generators.lines.cols();
  require_columns(generators.rays, "rays", d, "V");
  require_columns(generators.lines, "lines", d, "V");
  return d;
}

template <class Derived>
Index space_of(const Eigen::MatrixBase<Derived>& V) {
  return V.cols();
}

}  // namespace detail
}  // namespace facetry
