// The volume and the centroid of a result, from the pyramids of its face lattice.
#pragma once

#include <type_traits>

#include "operand.hpp"
#include "pyramids.hpp"

namespace facetry::detail {

/// A `Measure` that is not rounded yet, so that a volume out of range does not stand in the centroid's way.
template <class Scalar>
struct WideMeasure {
  FieldFor<Scalar> volume = 0;
  Array<FieldFor<Scalar>> centroid;
  bool empty = true;
  bool solid = false;  // the volume is positive, even if it has underflowed
};

enum class Wanted { volume, centroid };

template <class Scalar, class Points>
WideMeasure<Scalar> measure_lattice(const Points& points, const Lattice& lattice, Context& context) {
  const Index d = points.V.cols();
  // A cone whose rays are all zero is the origin.
  if (lattice.rows[0] < 0) return {FieldFor<Scalar>(d == 0 ? 1 : 0), Array<FieldFor<Scalar>>(d), false};
  points.require_rows(lattice.rows, d);
  Table<FieldFor<Scalar>> vertices(lattice.points, d);
  for (Index i = 0; i < lattice.points; ++i) {
    for (Index j = 0; j < d; ++j) vertices[i][j] = points(lattice.rows[i], j);
  }
  const Mass<FieldFor<Scalar>> mass = mass_of(vertices, lattice, context);
  WideMeasure<Scalar> result{0, Array<FieldFor<Scalar>>(d), false, lattice.rank == d + 1};
  if (result.solid) result.volume = mass.volume;
  for (Index j = 0; j < d; ++j) {
    context.poll();
    for (Index i = 1; i < lattice.points; ++i)
      result.centroid[j] += mass.shares[i] * (vertices[i][j] - vertices[0][j]);
    result.centroid[j] += vertices[0][j];
  }
  return result;
}

template <class Points, template <class> class Result, class Scalar>
WideMeasure<Scalar> measure_result(const Points& points, const Result<Scalar>& result, bool bounded,
                                   Wanted wanted, Context& context) {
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
  return measure_lattice<Scalar>(points, lattice, context);
}

template <class Points, class Scalar>
WideMeasure<Scalar> measure_of(const Points& points, const Facets<Scalar>& hull, Wanted wanted,
                               Context& context) {
  return measure_result(point_rows(points), hull, hull.bounded, wanted, context);
}

template <class Scalar>
WideMeasure<Scalar> measure_of(const Generators<Scalar>& generators, Wanted wanted, Context& context) {
  if (generators.incidence.empty())
    return measure_of(generators, nested_facets(generators, context.options(), context), wanted, context);
  const bool bounded = generators.rays.rows() + generators.lines.rows() == 0;
  return measure_result(point_rows(generators), generators, bounded, wanted, context);
}

template <class Scalar>
WideMeasure<Scalar> measure_of(const Facets<Scalar>& facets, Wanted wanted, Context& context) {
  return measure_of(operand_of(facets, context).generators, wanted, context);
}

template <class Scalar>
QuotientFor<Scalar> volume_in(const WideMeasure<Scalar>& wide) {
  QuotientFor<Scalar> volume = from_field<Scalar>(wide.volume, "the volume");
  if (volume == 0 && wide.solid) throw Overflow("the volume is below the range of the scalar type");
  return volume;
}

template <class Scalar>
Vector<QuotientFor<Scalar>> centroid_in(const WideMeasure<Scalar>& wide) {
  if (wide.empty) throw InvalidInput("the set is empty, so it has no centroid");
  Vector<QuotientFor<Scalar>> centroid(wide.centroid.size());
  for (Index j = 0; j < centroid.size(); ++j)
    centroid(j) = from_field<Scalar>(wide.centroid[j], "the centroid");
  return centroid;
}

/// `Result` is `Measure<Scalar>`.
template <class Result, class Scalar>
Result both_in(const WideMeasure<Scalar>& wide) {
  return wide.empty ? Result() : Result{volume_in(wide), centroid_in(wide)};
}

}  // namespace facetry::detail
