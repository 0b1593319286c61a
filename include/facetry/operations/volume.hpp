// The volume and the centroid of a polytope.
//
// Each function takes the points and the hull that was made from them, or a `Generators` or a `Facets` alone.
// Results are exact for exact scalars, and `Rational` for integer ones.
#pragma once

#include "../detail/operations/measure.hpp"
#include "../enumerate_facets.hpp"
#include "../enumerate_vertices.hpp"
#include "../quotient.hpp"

namespace facetry {

template <class Scalar>
struct Measure {
  Quotient<Scalar> volume = 0;        ///< in all d dimensions, so 0 for a flat or empty set
  Vector<Quotient<Scalar>> centroid;  ///< d; of a flat set, within its affine hull; no entries if it is empty
};

/// The volume in all `d` dimensions, which is 0 for a flat or empty set. `points` is the matrix or the
/// `Generators` that `hull` was made from. Throws `InvalidInput` if the volume is infinite, and `Overflow` if
/// it is outside the range of a floating scalar.
template <class Points, class Scalar>
Quotient<Scalar> volume(const Points& points, const Facets<Scalar>& hull, const Options& options = {}) {
  detail::Context context(options);
  return detail::volume_in(detail::measure_of(points, hull, detail::Wanted::volume, context));
}

/// The same for a `Generators`, or for a `Facets`, whose vertices are enumerated first.
template <template <class> class Polytope, class Scalar>
Quotient<Scalar> volume(const Polytope<Scalar>& polytope, const Options& options = {}) {
  detail::Context context(options);
  return detail::volume_in(detail::measure_of(polytope, detail::Wanted::volume, context));
}

/// The centre of mass at uniform density; for a flat set, within its affine hull. Throws `InvalidInput` if
/// the set is empty or unbounded.
template <class Points, class Scalar>
Vector<Quotient<Scalar>> centroid(const Points& points, const Facets<Scalar>& hull,
                                  const Options& options = {}) {
  detail::Context context(options);
  return detail::centroid_in(detail::measure_of(points, hull, detail::Wanted::centroid, context));
}

template <template <class> class Polytope, class Scalar>
Vector<Quotient<Scalar>> centroid(const Polytope<Scalar>& polytope, const Options& options = {}) {
  detail::Context context(options);
  return detail::centroid_in(detail::measure_of(polytope, detail::Wanted::centroid, context));
}

/// Both, for the cost of one. Throws `InvalidInput` if the set is unbounded.
template <class Points, class Scalar>
Measure<Scalar> measure(const Points& points, const Facets<Scalar>& hull, const Options& options = {}) {
  detail::Context context(options);
  return detail::both_in<Measure<Scalar>>(
      detail::measure_of(points, hull, detail::Wanted::centroid, context));
}

template <template <class> class Polytope, class Scalar>
Measure<Scalar> measure(const Polytope<Scalar>& polytope, const Options& options = {}) {
  detail::Context context(options);
  return detail::both_in<Measure<Scalar>>(detail::measure_of(polytope, detail::Wanted::centroid, context));
}

}  // namespace facetry
