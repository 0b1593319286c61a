// From points, rays and lines to inequalities.
#pragma once

#include "detail/drive/convert.hpp"
#include "options.hpp"
#include "quotient.hpp"
#include "results.hpp"

namespace facetry {

/// The facets of `conv(V) + cone(rays) + span(lines)`, as `H x <= b`. Each matrix has a generator per row and
/// `d` columns. Directions without any point are a cone with its apex at the origin.
template <class DerivedV, class DerivedR, class DerivedL>
Facets<typename DerivedV::Scalar> enumerate_facets(const Eigen::MatrixBase<DerivedV>& V,
                                                   const Eigen::MatrixBase<DerivedR>& rays,
                                                   const Eigen::MatrixBase<DerivedL>& lines,
                                                   const Options& options = {}) {
  detail::Context context(options);
  return detail::facets_of(V, {}, rays, lines, context);
}

/// The facets of `conv(V) + cone(rays)`.
template <class DerivedV, class DerivedR>
Facets<typename DerivedV::Scalar> enumerate_facets(const Eigen::MatrixBase<DerivedV>& V,
                                                   const Eigen::MatrixBase<DerivedR>& rays,
                                                   const Options& options = {}) {
  return enumerate_facets(V, rays, Matrix<typename DerivedV::Scalar>(), options);
}

/// The facets of the convex hull of the rows of `V` (n x d), as `H x <= b`.
///
/// Repeated and interior rows are allowed, and so are flat and empty sets. Throws `InvalidInput` on NaN or
/// infinity, and `Overflow` if the result does not fit the scalar type.
template <class DerivedV>
Facets<typename DerivedV::Scalar> enumerate_facets(const Eigen::MatrixBase<DerivedV>& V,
                                                   const Options& options = {}) {
  return enumerate_facets(V, Matrix<typename DerivedV::Scalar>(), options);
}

/// The facets of a result of `enumerate_vertices`. Its `denominators` may be left empty when all are 1.
template <class Scalar>
Facets<Scalar> enumerate_facets(const Generators<Scalar>& generators, const Options& options = {}) {
  detail::Context context(options);
  return detail::facets_of(generators.V, generators.denominators, generators.rays, generators.lines, context);
}

}  // namespace facetry
