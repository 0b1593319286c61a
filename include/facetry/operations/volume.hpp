// The volume and the centroid of a polytope.
//
// Each function takes the points and the hull that was made from them, or a `Generators` or a `Facets` alone.
// Results are exact for exact scalars, and `Rational` for integer ones.
#pragma once

#include <type_traits>

#include "../detail/frame/points.hpp"
#include "../detail/operations/pyramids.hpp"
#include "../enumerate_facets.hpp"
#include "../enumerate_vertices.hpp"

namespace facetry {

template <class Scalar>
struct Measure {
  Quotient<Scalar> volume = 0;        ///< in all d dimensions, so 0 for a flat or empty set
  Vector<Quotient<Scalar>> centroid;  ///< d; of a flat set, within its affine hull; no entries if it is empty
};

namespace detail {

/// A `Measure` that is not rounded yet, so that a volume out of range does not stand in the centroid's way.
template <class Scalar>
struct WideMeasure {
  FieldFor<Scalar> volume = 0;
  Array<FieldFor<Scalar>> centroid;
  bool empty = true;
};

enum class Wanted { volume, centroid };

template <class Scalar, class Points>
WideMeasure<Scalar> measure_lattice(const Points& points, const Lattice& lattice, const Options& options) {
  Context context(options);
  const Index d = points.V.cols();
  // A cone whose rays are all zero is the origin.
  if (lattice.rows[0] < 0) return {FieldFor<Scalar>(d == 0 ? 1 : 0), Array<FieldFor<Scalar>>(d), false};
  points.require_rows(lattice.rows, d);
  Table<FieldFor<Scalar>> vertices(lattice.points, d);
  for (Index i = 0; i < lattice.points; ++i) {
    for (Index j = 0; j < d; ++j) vertices[i][j] = points(lattice.rows[i], j);
  }
  const Mass<FieldFor<Scalar>> mass = mass_of(vertices, lattice, context);
  WideMeasure<Scalar> result{0, Array<FieldFor<Scalar>>(d), false};
  if (lattice.rank == d + 1) result.volume = mass.volume;
  for (Index j = 0; j < d; ++j) {
    for (Index i = 1; i < lattice.points; ++i)
      result.centroid[j] += mass.shares[i] * (vertices[i][j] - vertices[0][j]);
    result.centroid[j] += vertices[0][j];
  }
  return result;
}

/// Merged facets overlap, so their incidence is no lattice; that of the exact hull of the points is. The
/// points of a flat set are given by their coordinates along it.
template <class Scalar, class Points>
Lattice exact_lattice(const Points& points, Index dimension, Options options) {
  const Index n = points.V.rows();
  const Index d = points.V.cols();
  Table<long double> rows(n, d);
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < d; ++j) rows[i][j] = points(i, j) - (dimension < d ? points(0, j) : 0);
  }
  Matrix<Scalar> along(n, dimension);
  Array<long double> axis(d);
  for (Index k = 0; k < dimension; ++k) {
    axis.assign(d, 0);
    if (dimension == d) axis[k] = 1;
    for (Index i = 0; i < n && dimension < d; ++i) {
      if (dot(rows[i], rows[i], d) > dot(axis.data(), axis.data(), d)) axis.assign(rows[i], rows[i + 1]);
    }
    normalise(axis.data(), d, Space::conic);
    for (Index i = 0; i < n; ++i) {
      const long double coordinate = dot(rows[i], axis.data(), d);
      along(i, k) = static_cast<Scalar>(coordinate);
      add_multiple(rows[i], -coordinate, axis.data(), d);
    }
  }
  options.tolerance = 0;
  options.scaling = Scaling::natural;
  return lattice_of(enumerate_facets(along, options));
}

template <class Points, template <class> class Result, class Scalar>
WideMeasure<Scalar> measure_result(const Points& points, const Result<Scalar>& result, bool bounded,
                                   Wanted wanted, const Options& options) {
  static_assert(std::is_same_v<Scalar, typename Points::Scalar>,
                "the points and the hull must have the same scalar");
  const Index d = space_of(result);
  require_columns(points.V, "V", d, "hull.H");
  const Lattice lattice = lattice_of(result);
  if (result.dimension < 0 || (result.dimension < d && wanted == Wanted::volume)) return {};
  if (!bounded) {
    throw InvalidInput(wanted == Wanted::volume ? "the set is unbounded, so its volume is infinite"
                                                : "the set is unbounded, so it has no centroid");
  }
  if constexpr (is_floating<Scalar>) {
    try {
      if (result.report.arithmetic != Arithmetic::merged)
        return measure_lattice<Scalar>(points, lattice, options);
    } catch (const NoLattice&) {
      // A tolerance that is large beside the faces can blur them without any merging.
      if (result.report.arithmetic != Arithmetic::tolerant) throw;
    }
    points.require_rows(lattice.rows, d);
    return measure_lattice<Scalar>(points, exact_lattice<Scalar>(points, result.dimension, options), options);
  } else {
    return measure_lattice<Scalar>(points, lattice, options);
  }
}

template <class Points, class Scalar>
WideMeasure<Scalar> measure_of(const Points& points, const Facets<Scalar>& hull, Wanted wanted,
                               const Options& options) {
  return measure_result(point_rows(points), hull, hull.bounded, wanted, options);
}

template <class Scalar>
WideMeasure<Scalar> measure_of(const Generators<Scalar>& generators, Wanted wanted, const Options& options) {
  if (generators.incidence.empty())
    return measure_of(generators, enumerate_facets(generators, options), wanted, options);
  const bool bounded = generators.rays.rows() + generators.lines.rows() == 0;
  return measure_result(point_rows(generators), generators, bounded, wanted, options);
}

template <class Scalar>
WideMeasure<Scalar> measure_of(const Facets<Scalar>& facets, Wanted wanted, const Options& options) {
  return measure_of(enumerate_vertices(facets, options), wanted, options);
}

template <class Scalar>
Quotient<Scalar> volume_in(const WideMeasure<Scalar>& wide) {
  Quotient<Scalar> volume = from_field<Scalar>(wide.volume, "the volume");
  if (volume == 0 && wide.volume > 0) throw Overflow("the volume is below the range of the scalar type");
  return volume;
}

template <class Scalar>
Vector<Quotient<Scalar>> centroid_in(const WideMeasure<Scalar>& wide) {
  if (wide.empty) throw InvalidInput("the set is empty, so it has no centroid");
  Vector<Quotient<Scalar>> centroid(wide.centroid.size());
  for (Index j = 0; j < centroid.size(); ++j)
    centroid(j) = from_field<Scalar>(wide.centroid[j], "the centroid");
  return centroid;
}

template <class Scalar>
Measure<Scalar> both_in(const WideMeasure<Scalar>& wide) {
  return wide.empty ? Measure<Scalar>() : Measure<Scalar>{volume_in(wide), centroid_in(wide)};
}

}  // namespace detail

/// The volume in all `d` dimensions, which is 0 for a flat or empty set. `points` is the matrix or the
/// `Generators` that `hull` was made from. Throws `InvalidInput` if the volume is infinite, and `Overflow` if
/// it is outside the range of a floating scalar.
template <class Points, class Scalar>
Quotient<Scalar> volume(const Points& points, const Facets<Scalar>& hull, const Options& options = {}) {
  return detail::volume_in(detail::measure_of(points, hull, detail::Wanted::volume, options));
}

/// The same for a `Generators`, or for a `Facets`, whose vertices are enumerated first.
template <template <class> class Polytope, class Scalar>
Quotient<Scalar> volume(const Polytope<Scalar>& polytope, const Options& options = {}) {
  return detail::volume_in(detail::measure_of(polytope, detail::Wanted::volume, options));
}

/// The centre of mass at uniform density; for a flat set, within its affine hull. Throws `InvalidInput` if
/// the set is empty or unbounded.
template <class Points, class Scalar>
Vector<Quotient<Scalar>> centroid(const Points& points, const Facets<Scalar>& hull,
                                  const Options& options = {}) {
  return detail::centroid_in(detail::measure_of(points, hull, detail::Wanted::centroid, options));
}

template <template <class> class Polytope, class Scalar>
Vector<Quotient<Scalar>> centroid(const Polytope<Scalar>& polytope, const Options& options = {}) {
  return detail::centroid_in(detail::measure_of(polytope, detail::Wanted::centroid, options));
}

/// Both, for the cost of one. Throws `InvalidInput` if the set is unbounded.
template <class Points, class Scalar>
Measure<Scalar> measure(const Points& points, const Facets<Scalar>& hull, const Options& options = {}) {
  return detail::both_in(detail::measure_of(points, hull, detail::Wanted::centroid, options));
}

template <template <class> class Polytope, class Scalar>
Measure<Scalar> measure(const Polytope<Scalar>& polytope, const Options& options = {}) {
  return detail::both_in(detail::measure_of(polytope, detail::Wanted::centroid, options));
}

}  // namespace facetry
