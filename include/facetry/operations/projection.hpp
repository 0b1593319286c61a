// The shadow of a polyhedron on some of its coordinates.
#pragma once

#include <string>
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
  const Eigen::Index d = detail::space_of(polyhedron);
  Matrix<Scalar> A = Matrix<Scalar>::Constant(detail::length(columns), d, Scalar(0));
  detail::Array<char> kept(d);
  Eigen::Index k = 0;
  for (const int column : columns) {
    if (column < 0 || column >= d) {
      throw InvalidInput("there is no column " + std::to_string(column) + " among the " + std::to_string(d) +
                         " of the polyhedron, which count from 0");
    }
    if (kept[column]++ != 0) throw InvalidInput("column " + std::to_string(column) + " is listed twice");
    A(k++, column) = Scalar(1);
  }
  return affine_image(polyhedron, A, options);
}

}  // namespace facetry
