// Facets and vertices up to symmetry, and the group of symmetries, for exact scalars.
#pragma once

#include <utility>

#include "detail/run/ranks.hpp"
#include "facetry.hpp"
#include "symmetry/group.hpp"
#include "symmetry/orbits.hpp"

namespace facetry {
namespace detail {

template <class Description, class Given>
Orbits<Description> orbits_of(const Given& polyhedron, const OrbitOptions& options) {
  return Ranks::together(options.ranks.get(), [&] {
    if (options.scaling != Scaling::natural) throw InvalidInput("orbits come only in the natural scaling");
    Context context(options);
    GivenCone cone = given_cone(polyhedron, context);
    const RowLayout layout = cone.layout;
    ConeOrbits found = find_orbits(std::move(cone), options, context);
    Orbits<Description> orbits{
        {}, {}, std::move(found.group), found.is_complete, {found.index, layout, context.report()}};
    orbits.representatives = orbits.detail_rows.number_orbits(std::move(found.representatives), orbits.sizes);
    return orbits;
  });
}

}  // namespace detail

/// One facet of each orbit of `conv(V) + cone(rays) + span(lines)`, under the group of all its affine
/// symmetries or under that of `options`. The list is proved complete. The input and the errors are those of
/// `enumerate_facets`.
template <class Scalar>
FacetOrbits<Scalar> enumerate_facet_orbits(const Generators<Scalar>& generators,
                                           const OrbitOptions& options = {}) {
  return detail::orbits_of<Facets<Scalar>>(generators, options);
}

/// The same for the convex hull of the rows of `V` (n x d).
template <class DerivedV, class Scalar = typename DerivedV::Scalar>
FacetOrbits<Scalar> enumerate_facet_orbits(const Eigen::MatrixBase<DerivedV>& V,
                                           const OrbitOptions& options = {}) {
  return enumerate_facet_orbits(V, Matrix<Scalar>(), options);
}

/// The same for `conv(V) + cone(rays)`. Rays without any point are a cone with its apex at the origin.
template <class DerivedV, class DerivedR, class Scalar = typename DerivedV::Scalar>
FacetOrbits<Scalar> enumerate_facet_orbits(const Eigen::MatrixBase<DerivedV>& V,
                                           const Eigen::MatrixBase<DerivedR>& rays,
                                           const OrbitOptions& options = {}) {
  return enumerate_facet_orbits(detail::as_generators(V, rays), options);
}

/// One vertex or ray of each orbit of `{x : H x <= b, Heq x = beq}`, in the same way.
template <class Scalar>
VertexOrbits<Scalar> enumerate_vertex_orbits(const Facets<Scalar>& facets, const OrbitOptions& options = {}) {
  return detail::orbits_of<Generators<Scalar>>(facets, options);
}

/// The same from the matrices.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq,
          class Scalar = typename DerivedH::Scalar>
VertexOrbits<Scalar> enumerate_vertex_orbits(const Eigen::MatrixBase<DerivedH>& H,
                                             const Eigen::MatrixBase<DerivedB>& b,
                                             const Eigen::MatrixBase<DerivedHeq>& Heq,
                                             const Eigen::MatrixBase<DerivedBeq>& beq,
                                             const OrbitOptions& options = {}) {
  return enumerate_vertex_orbits(detail::as_facets(H, b, Heq, beq), options);
}

/// The same for `{x : H x <= b}`.
template <class DerivedH, class DerivedB, class Scalar = typename DerivedH::Scalar>
VertexOrbits<Scalar> enumerate_vertex_orbits(const Eigen::MatrixBase<DerivedH>& H,
                                             const Eigen::MatrixBase<DerivedB>& b,
                                             const OrbitOptions& options = {}) {
  return enumerate_vertex_orbits(H, b, Matrix<Scalar>(), Vector<Scalar>(), options);
}

/// The group alone: that of all affine symmetries of the polyhedron, or the one that `options` give.
template <class Scalar>
SymmetryGroup symmetry_group(const Generators<Scalar>& generators, const OrbitOptions& options = {}) {
  detail::Context context(options);
  return detail::find_group(detail::given_cone(generators, context), options, context);
}

/// The same from inequalities and equations.
template <class Scalar>
SymmetryGroup symmetry_group(const Facets<Scalar>& facets, const OrbitOptions& options = {}) {
  detail::Context context(options);
  return detail::find_group(detail::given_cone(facets, context), options, context);
}

/// The same for the convex hull of the rows of `V`.
template <class DerivedV>
SymmetryGroup symmetry_group(const Eigen::MatrixBase<DerivedV>& V, const OrbitOptions& options = {}) {
  return symmetry_group(detail::as_generators(V, Matrix<typename DerivedV::Scalar>()), options);
}

/// The same for `{x : H x <= b}`.
template <class DerivedH, class DerivedB>
SymmetryGroup symmetry_group(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
                             const OrbitOptions& options = {}) {
  using Scalar = typename DerivedH::Scalar;
  return symmetry_group(detail::as_facets(H, b, Matrix<Scalar>(), Vector<Scalar>()), options);
}

}  // namespace facetry
