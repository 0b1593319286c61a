// Whether a point lies in a polyhedron.
#pragma once

#include <optional>

#include "../detail/operations/membership.hpp"
#include "../results.hpp"

namespace facetry {

/// Whether the point `x`, a row or a column of `d` numbers, is in the polyhedron or on its boundary.
///
/// Exact scalars decide exactly, and `x` may have any scalar. With floating scalars `x` may lie `tolerance`
/// beyond each plane. Unset, that is the allowance that `hull.report` gives `x`, so the points that the
/// hull was made from are inside. Throws `InvalidInput` on NaN, infinity or mismatched shapes.
template <class Scalar, class Derived>
bool contains(const Facets<Scalar>& hull, const Eigen::MatrixBase<Derived>& x,
              std::optional<double> tolerance = std::nullopt) {
  return detail::holds_point(hull, x, tolerance);
}

}  // namespace facetry
