// From the hull of points and rays to `Facets`.
#pragma once

#include <utility>

#include "../../../results.hpp"
#include "../../faces/cone.hpp"
#include "rows.hpp"

namespace facetry::detail {

template <class Scalar>
Facets<Scalar> empty_facets(Index d) {
  Facets<Scalar> result;
  result.H.resize(0, d);
  result.Heq = Matrix<Scalar>::Constant(1, d, Scalar(0));
  result.beq = Vector<Scalar>::Constant(1, Scalar(1));
  return result;
}

/// Turns the planes into rows `(b, h)`, and gives those that the result lists, in its order.
template <class Scalar, class Number>
Array<int> orient_and_order(Hull<Number>& hull, GeneratorRows generators, Context& context) {
  const Index m = hull.planes.width();
  // The plane (h0, h) says h0 + h x >= 0, which is -h x <= h0.
  for (Table<Number>* table : {&hull.planes, &hull.equations}) {
    context.for_each(table->rows(), 2 * m, [&](Index begin, Index end, int /*worker*/) {
      for (Index f = begin; f < end; ++f) {
        Number* row = (*table)[f];
        for (Index j = 1; j < m; ++j) row[j] = -std::move(row[j]);
        if (table == &hull.planes) {
          normalise_direction(row, m);
        } else {
          normalise_two_sided(row, m);
        }
      }
    });
    round_to_scalar<Scalar>(*table);
  }
  // A facet of the cone with no point on it lies at infinity.
  const auto is_finite = [&](int f) {
    return !hull.incidence[f].empty() && hull.incidence[f].front() < generators.points;
  };
  return output_order(hull.planes, is_finite, context);
}

/// `rows` is the number of rows of the cone. The report is left to the caller.
template <class Scalar, class Number>
Facets<Scalar> assemble_facets(Hull<Number> hull, Index rows, GeneratorRows generators, Context& context) {
  const Index m = hull.planes.width();
  const Array<int> order = orient_and_order<Scalar>(hull, generators, context);

  Facets<Scalar> result;
  const Index listed = generators.apex ? 0 : generators.points;
  result.vertices = select_indices(hull.extreme, 0, listed);
  result.rays = select_indices(hull.extreme, generators.points, rows);
  result.incidence = select_lists(hull.incidence, order, 0, listed, context);
  if (rows > generators.points)
    result.ray_incidence = select_lists(hull.incidence, order, generators.points, rows, context);
  hull.incidence = {};
  result.dimension = to_int(m - 1 - hull.equations.rows());
  result.bounded = result.rays.empty() && hull.lineality == 0;
  move_rows(hull.planes, order, "H x <= b", result.H, &result.b, context);
  const Array<int> equations = output_order(
      hull.equations, [](int /*row*/) { return true; }, context);
  move_rows(hull.equations, equations, "Heq x = beq", result.Heq, &result.beq, context);
  return result;
}

}  // namespace facetry::detail
