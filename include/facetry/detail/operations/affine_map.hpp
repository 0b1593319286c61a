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

/// `x -> A x + t` in the field of its scalar.
template <class Field>
struct AffineMap {
  Table<Field> A;
  Array<Field> t;
};

/// Throws `InvalidInput` on NaN, infinity or mismatched shapes. A matrix without rows has `d` columns.
template <class Scalar>
AffineMap<FieldFor<Scalar>> affine_map_of(const Matrix<Scalar>& A, const Matrix<Scalar>& t, Index d) {
  require_columns(A, "A", d, "the polyhedron");
  require_entries(t, "t", A.rows(), "A");
  AffineMap<FieldFor<Scalar>> map{{A.rows(), d}, Array<FieldFor<Scalar>>(A.rows())};
  for (Index k = 0; k < A.rows(); ++k) {
    require_finite(t(k), "t", k);
    map.t[k] = to_field(t(k));
    for (Index j = 0; j < d; ++j) {
      require_finite(A(k, j), "A", k);
      map.A[k][j] = to_field(A(k, j));
    }
  }
  return map;
}

template <class Scalar>
FieldGenerators<Scalar> mapped(const FieldGenerators<Scalar>& from, const AffineMap<FieldFor<Scalar>>& map,
                               Context& context) {
  FieldGenerators<Scalar> image{mapped(from.points, map.A, context),
                                mapped(from.rays, map.A, context),
                                mapped(from.lines, map.A, context),
                                from.apex,
                                from.inherited,
                                Array<char>(map.A.rows())};
  for (Index k = 0; k < map.A.rows(); ++k) {
    for (Index j = 0; j < map.A.width(); ++j) {
      if (map.A[k][j] != 0 && from.is_genuine[j] != 0) image.is_genuine[k] = 1;
    }
  }
  if constexpr (is_floating<Scalar>) image.inherited.drift.map(map.A);
  for (Index k = 0; k < map.t.size(); ++k) {
    if (map.t[k] == 0) continue;
    image.apex = false;
    for (Index i = 0; i < image.points.rows.rows(); ++i) image.points.rows[i][k] += map.t[k];
  }
  return image;
}

template <class Scalar>
Facets<Scalar> image_of(const Operand<Scalar>& operand, const Matrix<Scalar>& A, const Matrix<Scalar>& t,
                        Context& context) {
  const AffineMap<FieldFor<Scalar>> map = affine_map_of(A, t, space_of(operand.generators));
  return hull_of_image(mapped(in_field(operand), map, context), context);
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
