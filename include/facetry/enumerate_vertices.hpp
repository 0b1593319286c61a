// From inequalities to vertices, rays and lines.
#pragma once

#include "detail/drive/convert.hpp"
#include "options.hpp"
#include "results.hpp"

namespace facetry {

/// The vertices, rays and lines of `{x : H x <= b, Heq x = beq}`. `H` is n x d and `Heq` is e x d.
///
/// The set may be empty, flat or unbounded, and rows may be redundant; the scale of a row does not matter.
/// Throws `InvalidInput` on NaN, infinity or mismatched shapes, and `Overflow` if the result does not fit the
/// scalar type.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq>
Generators<typename DerivedH::Scalar> enumerate_vertices(const Eigen::MatrixBase<DerivedH>& H,
                                                         const Eigen::MatrixBase<DerivedB>& b,
                                                         const Eigen::MatrixBase<DerivedHeq>& Heq,
                                                         const Eigen::MatrixBase<DerivedBeq>& beq,
                                                         const Options& options = {}) {
  detail::Context context(options);
  return detail::vertices_of(H, b, Heq, beq, false, context);
}

/// The vertices, rays and lines of `{x : H x <= b}`.
template <class DerivedH, class DerivedB>
Generators<typename DerivedH::Scalar> enumerate_vertices(const Eigen::MatrixBase<DerivedH>& H,
                                                         const Eigen::MatrixBase<DerivedB>& b,
                                                         const Options& options = {}) {
  using Scalar = typename DerivedH::Scalar;
  return enumerate_vertices(H, b, Matrix<Scalar>(), Vector<Scalar>(), options);
}

/// The vertices, rays and lines of a result of `enumerate_facets`. If that is bounded, noise makes no ray of
/// a far vertex.
template <class Scalar>
Generators<Scalar> enumerate_vertices(const Facets<Scalar>& facets, const Options& options = {}) {
  detail::Context context(options);
  return detail::vertices_of(facets, context);
}

}  // namespace facetry
