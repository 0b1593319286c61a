// The road of a conversion: validate, find the hull of the cone, assemble.
#pragma once

#include <utility>

#include "../../results.hpp"
#include "../frame/homogenise.hpp"
#include "assemble/centroid_scaling.hpp"
#include "assemble/facets.hpp"
#include "assemble/generators.hpp"
#include "core/hull.hpp"
#include "low_road.hpp"
#include "provenance.hpp"
#include "rounded_road.hpp"

namespace facetry::detail {

/// The facets of a cone of generators, in the natural scaling.
template <class Scalar>
Facets<Scalar> facets_of_cone(Cone<NumberFor<Scalar>> cone, GeneratorRows generators, Context& context) {
  const Index rows = cone.rows.rows();
  const Index d = cone.rows.width() - 1;
  Facets<Scalar> hull;
  if (rows == 0) {
    hull = empty_facets<Scalar>(d);
  } else if constexpr (is_rounded<Scalar>) {
    hull = RoundedRoad<Scalar>::facets(cone, generators, context);
  } else {
    hull = assemble_facets<Scalar>(
        hull_of_generators<CoreScalar<Scalar>>(std::move(cone), generators.points, context), rows, generators,
        context);
  }
  context.require(hull.H.rows());
  hull.report = context.report();
  return hull;
}

/// `denominators` is empty, or has an entry for each point.
template <class DerivedV, class DerivedR, class DerivedL, class Scalar = typename DerivedV::Scalar>
Facets<Scalar> facets_of(const Eigen::MatrixBase<DerivedV>& points, const Vector<Scalar>& denominators,
                         const Eigen::MatrixBase<DerivedR>& rays, const Eigen::MatrixBase<DerivedL>& lines,
                         Context& context) {
  const auto& V = readable(points);
  if (denominators.size() > 0) require_entries(denominators, "denominators", V.rows(), "V");
  const auto denominator = [&](Index i) { return denominators.size() > 0 ? denominators(i) : Scalar(1); };

  Facets<Scalar> hull;
  [[maybe_unused]] Units units;
  // Plain points can be read in place.
  const bool is_plain = rays.rows() + lines.rows() == 0 && are_ones(denominators);
  if (!is_plain || !low_facets(V, hull, context)) {
    auto [cone, generators] = cone_of_generators(V, denominator, rays, lines, context);
    if constexpr (is_floating<Scalar>) {
      if (!is_plain) units = units_of_generators<NumberFor<Scalar>>(cone, generators.points, epsilon<Scalar>);
    }
    hull = facets_of_cone<Scalar>(std::move(cone), generators, context);
  }
  if constexpr (is_floating<Scalar>) {
    const auto entry = [&](Index i, Index j) { return V.coeff(i, j); };
    if (is_plain)
      units = units_of_polytope<NumberFor<Scalar>>(hull.vertices, V.cols(), entry, epsilon<Scalar>);
    keep_units(hull, std::move(units));
  }
  if (context.options().scaling == Scaling::centroid) {
    scale_about_centroid(
        hull, [&](Index i, Index j) { return to_field<Scalar>(V.coeff(i, j)) / to_field(denominator(i)); },
        context);
  }
  return hull;
}

/// The vertices and rays are the facets of the cone of all valid inequalities. `bounded` says that the set is
/// known to be so.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq,
          class Scalar = typename DerivedH::Scalar>
Generators<Scalar> vertices_of(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
                               const Eigen::MatrixBase<DerivedHeq>& Heq,
                               const Eigen::MatrixBase<DerivedBeq>& beq, bool bounded, Context& context) {
  Generators<Scalar> result;
  if constexpr (has_low_road<Scalar> && std::is_same_v<Scalar, typename DerivedB::Scalar>) {
    if (Heq.rows() + beq.size() == 0 && low_vertices(readable(H), readable(b), result, context))
      return result;
  }
  Cone<NumberFor<Scalar>> cone = cone_of_constraints(H, b, Heq, beq, context);
  if constexpr (is_rounded<Scalar>) {
    result = RoundedRoad<Scalar>::vertices(cone, bounded, context);
  } else {
    result = assemble_generators<Scalar>(
        hull_of_constraints<CoreScalar<Scalar>>(std::move(cone), bounded, context), H.rows() + 1, context);
  }
  context.require(result.V.rows() + result.rays.rows());
  result.report = context.report();
  return result;
}

template <class Scalar>
Generators<Scalar> vertices_of(const Facets<Scalar>& facets, Context& context) {
  if constexpr (is_floating<Scalar>) {
    const Options& options = context.options();
    if (!options.tolerance && !options.precision && has_kept_vertices(facets))
      return kept_vertices(facets, context);
    // Planes that the library has computed are good to their allowance, and not to the last digit.
    if (facets.report.precision > 0 && !options.precision) {
      Options coarser = options;
      coarser.precision =
          std::max(facets.report.precision,
                   static_cast<double>(accuracy_of<Scalar>({}).relative(space_of(facets) + 1)) / 2);
      Context nested(context, coarser);
      return vertices_of(facets, nested);
    }
  }
  return vertices_of(facets.H, facets.b, facets.Heq, facets.beq, facets.bounded && has_lists(facets),
                     context);
}

/// `enumerate_facets` as a step of the call of `outer`.
template <class Scalar>
Facets<Scalar> nested_facets(const Generators<Scalar>& generators, const Options& options, Context& outer) {
  Context context(outer, options);
  return facets_of(generators.V, generators.denominators, generators.rays, generators.lines, context);
}

/// `enumerate_vertices` as a step of the call of `outer`.
template <class Scalar>
Generators<Scalar> nested_vertices(const Facets<Scalar>& facets, const Options& options, Context& outer) {
  Context context(outer, options);
  return vertices_of(facets, context);
}

}  // namespace facetry::detail
