// The image of a polyhedron under an affine map.
#pragma once

#include <cmath>
#include <type_traits>
#include <utility>

#include "../detail/operations/image.hpp"

namespace facetry {
namespace detail {

template <class Scalar>
FieldRows<Scalar> mapped(const FieldRows<Scalar>& from, const Table<FieldFor<Scalar>>& A) {
  FieldRows<Scalar> to(from.rows.rows(), A.rows());
  for (Index k = 0; k < A.rows(); ++k) {
    for (Index j = 0; j < A.width(); ++j) {
      if (A[k][j] == 0) continue;
      for (Index i = 0; i < from.rows.rows(); ++i) to.rows[i][k] += A[k][j] * from.rows[i][j];
      if constexpr (is_floating<Scalar>) to.noise[k] += std::abs(A[k][j]) * from.noise[j];
    }
  }
  return to;
}

template <class Scalar>
Facets<Scalar> image_of(const Generators<Scalar>& generators, const Matrix<Scalar>& A,
                        const Matrix<Scalar>& t, const Options& options) {
  const Index d = space_of(generators);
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
  const FieldGenerators<Scalar> from = in_field(generators);
  FieldGenerators<Scalar> image{mapped(from.points, map), mapped(from.rays, map), mapped(from.lines, map),
                                from.apex};
  for (Index k = 0; k < A.rows(); ++k) {
    if (t(k) == 0) continue;
    image.apex = false;
    for (Index i = 0; i < image.points.rows.rows(); ++i) image.points.rows[i][k] += to_field(t(k));
  }
  return hull_of_image(std::move(image), options);
}

}  // namespace detail

/// The facets of `{A x + t : x in polyhedron}`, for a k x d matrix `A` of any rank and `k` entries of `t`.
///
/// `polyhedron` is a matrix of points, a `Generators` or a `Facets`, and may be empty, flat or unbounded. The
/// lists of the result name its points and rays; for a `Facets`, those that `enumerate_vertices` gives.
/// Throws `InvalidInput` on NaN, infinity or mismatched shapes.
template <class Polyhedron, class DerivedA, class DerivedT>
Facets<detail::ScalarOf<Polyhedron>> affine_image(const Polyhedron& polyhedron,
                                                  const Eigen::MatrixBase<DerivedA>& A,
                                                  const Eigen::MatrixBase<DerivedT>& t,
                                                  const Options& options = {}) {
  using Scalar = detail::ScalarOf<Polyhedron>;
  static_assert(
      std::is_same_v<Scalar, typename DerivedA::Scalar> && std::is_same_v<Scalar, typename DerivedT::Scalar>,
      "the polyhedron, A and t must have the same scalar type");
  return detail::image_of<Scalar>(detail::generators_of(polyhedron, options), A, t, options);
}

/// The facets of `{A x : x in polyhedron}`.
template <class Polyhedron, class DerivedA>
Facets<detail::ScalarOf<Polyhedron>> affine_image(const Polyhedron& polyhedron,
                                                  const Eigen::MatrixBase<DerivedA>& A,
                                                  const Options& options = {}) {
  using Scalar = detail::ScalarOf<Polyhedron>;
  return affine_image(polyhedron, A, Vector<Scalar>::Constant(A.rows(), Scalar(0)), options);
}

}  // namespace facetry
