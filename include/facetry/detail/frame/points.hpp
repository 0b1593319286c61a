// One way to read points, whether they come as a matrix or as `Generators`, in a field wide enough to compute
// in.
#pragma once

#include <string>
#include <type_traits>

#include "../../results.hpp"
#include "../number/field.hpp"
#include "homogenise.hpp"

namespace facetry::detail {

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
  const Index d = space_of(hull.H, hull.Heq);
  require_entries(hull.b, "b", hull.H.rows(), "H");
  require_entries(hull.beq, "beq", hull.Heq.rows(), "Heq");
  return d;
}

template <class Scalar>
Index space_of(const Generators<Scalar>& generators) {
  return space_of(generators.V, generators.rays, generators.lines);
}

template <class Derived>
Index space_of(const Eigen::MatrixBase<Derived>& V) {
  return V.cols();
}

}  // namespace facetry::detail
