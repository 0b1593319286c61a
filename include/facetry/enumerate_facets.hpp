// From points, rays and lines to inequalities.
#pragma once

#include <utility>

#include "detail/drive/assemble/centroid_scaling.hpp"
#include "detail/drive/assemble/facets.hpp"
#include "detail/drive/solve.hpp"
#include "detail/frame/homogenise.hpp"
#include "options.hpp"
#include "results.hpp"

namespace facetry {
namespace detail {

template <class Scalar>
Facets<Scalar> facets_of_cone(Cone<NumberFor<Scalar>> cone, GeneratorRows generators, Context& context) {
  const Index rows = cone.rows.rows();
  if (rows == 0) return empty_facets<Scalar>(cone.rows.width() - 1);
  Hull<NumberFor<Scalar>> hull;
  if constexpr (is_exact<Scalar>) {
    hull = solve_exactly(std::move(cone), context);
  } else {
    hull = solve_points(std::move(cone), generators.points, accuracy_of<Scalar>(context.options()), context);
  }
  return assemble_facets<Scalar>(std::move(hull), rows, generators, context);
}

/// `denominators` is empty, or has an entry for each point.
template <class DerivedV, class DerivedR, class DerivedL, class Scalar = typename DerivedV::Scalar>
Facets<Scalar> facets_of(const Eigen::MatrixBase<DerivedV>& points, const Vector<Scalar>& denominators,
                         const Eigen::MatrixBase<DerivedR>& rays, const Eigen::MatrixBase<DerivedL>& lines,
                         const Options& options) {
  Context context(options);
  const auto& V = readable(points);
  if (denominators.size() > 0) require_entries(denominators, "denominators", V.rows(), "V");
  const auto denominator = [&](Index i) { return denominators.size() > 0 ? denominators(i) : Scalar(1); };
  auto [cone, generators] = cone_of_generators(V, denominator, rays, lines);
  Facets<Scalar> hull = facets_of_cone<Scalar>(std::move(cone), generators, context);
  context.require(hull.H.rows(), 0);
  hull.report = context.report();
  if (options.scaling == Scaling::centroid) {
    scale_about_centroid(
        hull, [&](Index i, Index j) { return to_field<Scalar>(V.coeff(i, j)) / to_field(denominator(i)); });
  }
  return hull;
}

}  // namespace detail

/// The facets of `conv(V) + cone(rays) + span(lines)`, as `H x <= b`. Each matrix has a generator per row and
/// `d` columns. Directions without any point are a cone with its apex at the origin.
template <class DerivedV, class DerivedR, class DerivedL>
Facets<typename DerivedV::Scalar> enumerate_facets(const Eigen::MatrixBase<DerivedV>& V,
                                                   const Eigen::MatrixBase<DerivedR>& rays,
                                                   const Eigen::MatrixBase<DerivedL>& lines,
                                                   const Options& options = {}) {
  return detail::facets_of(V, {}, rays, lines, options);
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
  return detail::facets_of(generators.V, generators.denominators, generators.rays, generators.lines, options);
}

}  // namespace facetry
