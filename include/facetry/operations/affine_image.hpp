// The image of a polyhedron under an affine map.
#pragma once

#include <type_traits>

#include "../detail/operations/affine_map.hpp"
#include "../enumerate_facets.hpp"
#include "../enumerate_vertices.hpp"

namespace facetry {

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
  detail::Context context(options);
  return detail::image_of<Scalar>(detail::operand_of(polyhedron, context), A, t, context);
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
