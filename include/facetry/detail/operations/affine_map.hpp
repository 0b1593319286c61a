// The image of generators under an affine map, and the matrix of a projection.
#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "image.hpp"

namespace facetry::detail {

template <class Scalar>
FieldRows<Scalar> mapped(const FieldRows<Scalar>& from, const Table<FieldFor<Scalar>>& A, Context& context) {
  FieldRows<Scalar> to(from.rows.rows(), A.rows());
  for (Index k = 0; k < A.rows(); ++k) {
    for (Index j = 0; j < A.width(); ++j) {
      if (A[k][j] == 0) continue;
      context.poll();
      for (Index i = 0; i < from.rows.rows(); ++i) to.rows[i][k] += A[k][j] * from.rows[i][j];
      if constexpr (is_floating<Scalar>) to.noise[k] += std::abs(A[k][j]) * from.noise[j];
    }
  }
  return to;
}

template <class Scalar>
Facets<Scalar> image_of(const Operand<Scalar>& operand, const Matrix<Scalar>& A, const Matrix<Scalar>& t,
                        Context& context) {
  const Index d = space_of(operand.generators);
  require_columns(A, "A", d, "the polyhedron");
  require_entries(t, "t", A.rows(), "A");
  Table<FieldFor<Scalar>> map(A.rows(), d);
  for (Index k = 0; k < A.rows(); ++k) {
    require_finite(t(k), "t", k);
    for (Index j = 0; j < d; ++j) {
      require_finite(A(k, j), "A", k);
      map[k][j] = to_field(A(k, j));
    }
  }
  const FieldGenerators<Scalar> from = in_field(operand);
  FieldGenerators<Scalar> image{mapped(from.points, map, context), mapped(from.rays, map, context),
                                mapped(from.lines, map, context), from.apex, from.inherited};
  if constexpr (is_floating<Scalar>) image.inherited.drift.map(map);
  for (Index k = 0; k < A.rows(); ++k) {
    if (t(k) == 0) continue;
    image.apex = false;
    for (Index i = 0; i < image.points.rows.rows(); ++i) image.points.rows[i][k] += to_field(t(k));
  }
  return hull_of_image(std::move(image), context);
}

/// The matrix that keeps `columns` of `d`, in that order.
template <class Scalar>
Matrix<Scalar> projection_matrix(const std::vector<int>& columns, Index d) {
  Matrix<Scalar> A = Matrix<Scalar>::Constant(length(columns), d, Scalar(0));
  Array<char> kept(d);
  Index k = 0;
  for (const int column : columns) {
    if (column < 0 || column >= d) {
      throw InvalidInput("there is no column " + std::to_string(column) + " among the " + std::to_string(d) +
                         " of the polyhedron, which count from 0");
    }
    if (kept[column]++ != 0) throw InvalidInput("column " + std::to_string(column) + " is listed twice");
    A(k++, column) = Scalar(1);
  }
  return A;
}

}  // namespace facetry::detail
