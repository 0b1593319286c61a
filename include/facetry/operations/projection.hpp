// The shadow of a polyhedron on some of its coordinates.
#pragma once

#include <vector>

#include "affine_image.hpp"

namespace facetry {

/// The facets of the projection that keeps the coordinates `columns`, counted from 0, in that order.
///
/// `polyhedron` and the lists of the result are as for `affine_image`. Throws `InvalidInput` on a column that
/// is out of range or listed twice.
template <class Polyhedron>
Facets<detail::ScalarOf<Polyhedron>> project(const Polyhedron& polyhedron, const std::vector<int>& columns,
                                             const Options& options = {}) {
  using Scalar = detail::ScalarOf<Polyhedron>;
  const Matrix<Scalar> A = detail::projection_matrix<Scalar>(columns, detail::space_of(polyhedron));
  return affine_image(polyhedron, A, options);
}

}  // namespace facetry
