// From the hull of inequalities to `Generators`.
#pragma once

#include <algorithm>
#include <iterator>
#include <utility>

#include "../../../results.hpp"
#include "../../faces/cone.hpp"
#include "rows.hpp"

namespace facetry::detail {

template <class Scalar, class Number>
void move_vertices(Table<Number>& table, const Array<int>& order, Generators<Scalar>& result,
                   Context& context) {
  if constexpr (is_rational<Scalar>) {
    result.V.resize(order.size(), table.width() - 1);
    result.denominators = Vector<Scalar>::Constant(order.size(), Scalar(1));
    write_rows<Scalar>(table, order, "V", context, [&](Index i, Number* row) {
      for (Index j = 0; j < result.V.cols(); ++j)
        result.V(i, j) = ScalarTraits<Scalar>::from_fraction(std::move(row[j + 1]), row[0]);
    });
  } else {
    move_rows(table, order, "V", result.V, &result.denominators, context);
  }
}

/// The cone had `rows` rows: 1 >= 0, then the caller's inequalities. The report is left to the caller.
/// Without a vertex the set is empty, unless `hull` has only some planes of one that `is_feasible`.
template <class Scalar, class Number>
Generators<Scalar> assemble_generators(Hull<Number> hull, Index rows, Context& context,
                                       bool is_feasible = false) {
  const Index m = hull.planes.width();
  Table<Number>& table = hull.planes;
  for (Index i = 0; i < table.rows(); ++i) {
    if (i % 4096 == 4095) context.poll();
    if (table[i][0] == 0) {
      normalise_direction(table[i], m);
    } else if constexpr (is_floating<Scalar>) {
      for (Index j = m - 1; j >= 0; --j) table[i][j] /= table[i][0];
    }
  }
  for (Index i = 0; i < hull.equations.rows(); ++i) {
    context.poll();
    normalise_two_sided(hull.equations[i], m);
  }
  round_to_scalar<Scalar>(table);
  round_to_scalar<Scalar>(hull.equations);

  const auto all = [](int /*row*/) { return true; };
  Array<int> vertices = output_order(table, all, context);
  Array<int> rays;
  Array<int> lines = output_order(hull.equations, all, context);
  Array<char> is_ray(table.rows());
  for (Index i = 0; i < table.rows(); ++i) is_ray[i] = static_cast<char>(table[i][0] == 0);
  std::copy_if(vertices.begin(), vertices.end(), std::back_inserter(rays),
               [&](int i) { return is_ray[i] != 0; });
  vertices.erase(std::remove_if(vertices.begin(), vertices.end(), [&](int i) { return is_ray[i] != 0; }),
                 vertices.end());

  Generators<Scalar> result;
  if (vertices.empty() && !is_feasible) {
    rays.clear();
    lines.clear();
  } else {
    result.dimension = to_int(m - 1 - hull.lineality);
    // Row 0 is the first of all that lie at infinity, so every other extreme row is a facet.
    result.facets = select_indices(hull.extreme, 1, rows);
  }
  result.incidence = select_lists(hull.incidence, vertices, 1, rows, context);
  result.ray_incidence = select_lists(hull.incidence, rays, 1, rows, context);
  hull.incidence = {};
  move_vertices(table, vertices, result, context);
  move_rows<Scalar>(table, rays, "the rays", result.rays, nullptr, context);
  move_rows<Scalar>(hull.equations, lines, "the lines", result.lines, nullptr, context);
  return result;
}

}  // namespace facetry::detail
