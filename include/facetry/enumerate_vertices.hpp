// From inequalities to vertices, rays and lines.
#pragma once

#include <utility>

#include "detail/drive/assemble/generators.hpp"
#include "detail/drive/solve.hpp"
#include "detail/frame/homogenise.hpp"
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
  using Scalar = typename DerivedH::Scalar;
  using Number = detail::NumberFor<Scalar>;
  detail::Context context(options);
  // The vertices and rays are the facets of the cone of all valid inequalities.
  detail::Cone<Number> cone = detail::cone_of_constraints(H, b, Heq, beq);
  detail::Hull<Number> hull;
  if constexpr (detail::is_exact<Scalar>) {
    hull = detail::solve_exactly(std::move(cone), context);
  } else {
    hull = detail::solve_constraints(cone, detail::accuracy_of<Scalar>(options), context);
  }
  Generators<Scalar> result = detail::assemble_generators<Scalar>(std::move(hull), H.rows() + 1, context);
  context.require(result.V.rows() + result.rays.rows(), 0);
  result.report = context.report();
  return result;
}

/// The vertices, rays and lines of `{x : H x <= b}`.
template <class DerivedH, class DerivedB>
Generators<typename DerivedH::Scalar> enumerate_vertices(const Eigen::MatrixBase<DerivedH>& H,
                                                         const Eigen::MatrixBase<DerivedB>& b,
                                                         const Options& options = {}) {
  using Scalar = typename DerivedH::Scalar;
  return enumerate_vertices(H, b, Matrix<Scalar>(), Vector<Scalar>(), options);
}

/// The vertices, rays and lines of a result of `enumerate_facets`.
template <class Scalar>
Generators<Scalar> enumerate_vertices(const Facets<Scalar>& facets, const Options& options = {}) {
  return enumerate_vertices(facets.H, facets.b, facets.Heq, facets.beq, options);
}

}  // namespace facetry
