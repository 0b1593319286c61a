// Tells whether a result is right, and what is wrong with it if not.
//
// The verdict rests on the numbers of the result alone; its index lists are checked last, if it has any.
// Exact scalars are judged exactly. Floating ones may be off by their allowance, with the tolerance and the
// precision of their `report`, or of the options if those are set. Bad *input* throws `InvalidInput`, as it
// does in the entry points; a bad result never throws.
#pragma once

#include "detail/operations/verification.hpp"
#include "options.hpp"
#include "results.hpp"
#include "verdict.hpp"

namespace facetry {

/// Whether `hull` is what `enumerate_facets(generators)` should give, up to the order and the scale of its
/// rows.
template <class Scalar>
Verdict verify(const Generators<Scalar>& generators, const Facets<Scalar>& hull,
               const Options& options = {}) {
  const bool apex = generators.V.rows() == 0 && generators.rays.rows() + generators.lines.rows() > 0;
  detail::Context context(options);
  return detail::verify_result<Scalar>(generators, hull, {false, apex, apex ? 1 : generators.V.rows()},
                                       context);
}

/// Whether `hull` has just the facets of `conv(V) + cone(rays) + span(lines)`.
template <class DerivedV, class DerivedR, class DerivedL, class Scalar>
Verdict verify(const Eigen::MatrixBase<DerivedV>& V, const Eigen::MatrixBase<DerivedR>& rays,
               const Eigen::MatrixBase<DerivedL>& lines, const Facets<Scalar>& hull,
               const Options& options = {}) {
  Generators<Scalar> generators;
  generators.V = V;
  generators.rays = rays;
  generators.lines = lines;
  return verify(generators, hull, options);
}

template <class DerivedV, class DerivedR, class Scalar>
Verdict verify(const Eigen::MatrixBase<DerivedV>& V, const Eigen::MatrixBase<DerivedR>& rays,
               const Facets<Scalar>& hull, const Options& options = {}) {
  return verify(V, rays, Matrix<Scalar>(), hull, options);
}

template <class DerivedV, class Scalar>
Verdict verify(const Eigen::MatrixBase<DerivedV>& V, const Facets<Scalar>& hull,
               const Options& options = {}) {
  return verify(V, Matrix<Scalar>(), hull, options);
}

/// Whether `generators` is what `enumerate_vertices(facets)` should give, up to the order of its rows.
template <class Scalar>
Verdict verify(const Facets<Scalar>& facets, const Generators<Scalar>& generators,
               const Options& options = {}) {
  detail::Context context(options);
  return detail::verify_result<Scalar>(facets, generators, {true, true, generators.V.rows()}, context);
}

/// Whether `generators` has just the vertices, rays and lines of `{x : H x <= b, Heq x = beq}`.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq, class Scalar>
Verdict verify(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
               const Eigen::MatrixBase<DerivedHeq>& Heq, const Eigen::MatrixBase<DerivedBeq>& beq,
               const Generators<Scalar>& generators, const Options& options = {}) {
  detail::require_entries(b, "b", H.rows(), "H");
  detail::require_entries(beq, "beq", Heq.rows(), "Heq");
  Facets<Scalar> facets;
  facets.H = H;
  facets.b = Matrix<Scalar>(b).reshaped();
  facets.Heq = Heq;
  facets.beq = Matrix<Scalar>(beq).reshaped();
  return verify(facets, generators, options);
}

template <class DerivedH, class DerivedB, class Scalar>
Verdict verify(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
               const Generators<Scalar>& generators, const Options& options = {}) {
  return verify(H, b, Matrix<Scalar>(), Vector<Scalar>(), generators, options);
}

}  // namespace facetry
