// The one problem that every conversion becomes, and its answer.
#pragma once

#include "../../incidence.hpp"
#include "../base/table.hpp"
#include "boundary.hpp"

namespace facetry::detail {

/// `cone(rows) + span(lines)`. A point `x` is the row `(1, x)` and a ray `r` is `(0, r)`.
/// An inequality `h x <= b` is `(b, -h)`, and then the cone's facets are the vertices and rays.
template <class Number>
struct Cone {
  Table<Number> rows;
  Table<Number> lines;
};

/// Calls `visit(row)` for each row and each line of `cone`.
template <class Number, class Visit>
void for_each_row(const Cone<Number>& cone, const Visit& visit) {
  for (Index i = 0; i < cone.rows.rows(); ++i) visit(cone.rows[i]);
  for (Index i = 0; i < cone.lines.rows(); ++i) visit(cone.lines[i]);
}

template <class Number>
Array<const Number*> all_rows(const Cone<Number>& cone) {
  Array<const Number*> rows;
  for_each_row(cone, [&](const Number* row) { rows.push_back(row); });
  return rows;
}

/// The lines of a cone are numbered after its rows.
template <class Number>
const Number* row_or_line(const Cone<Number>& cone, Index i) {
  return i < cone.rows.rows() ? cone.rows[i] : cone.lines[i - cone.rows.rows()];
}

/// Where the caller's generators stand among the rows of a cone.
struct GeneratorRows {
  Index points;  // the first so many rows are points, and the rest are rays
  bool apex;     // the only point is the origin, which the caller did not list
};

/// The cone as `{x : planes x >= 0, equations x = 0}`, with nothing redundant.
template <class Number>
struct Hull {
  Table<Number> planes;
  Table<Number> equations;
  Array<int> extreme;   // ascending: the first row on each extreme ray, taken modulo the cone's lines
  Incidence incidence;  // for each plane, its extreme rows
  Index lineality = 0;  // the dimension of the largest subspace in the cone
};

/// Takes a hull of some rows of a cone to one of all its rows. `sources` are those rows, ascending.
template <class Number>
void rename_rows(Hull<Number>& hull, const Array<int>& sources) {
  for (int& row : hull.extreme) row = sources[row];
  hull.incidence = renumbered(hull.incidence, sources);
}

/// The rank of the pointed cone whose facets the planes of `hull` are.
template <class Number>
Index pointed_rank(const Hull<Number>& hull) {
  return hull.planes.width() - hull.equations.rows() - hull.lineality;
}

/// Of the hull of inequalities: how many of its planes are points. Without one the set is empty.
template <class Number>
Index count_vertices(const Hull<Number>& hull) {
  Index count = 0;
  for (Index f = 0; f < hull.planes.rows(); ++f) count += static_cast<Index>(hull.planes[f][0] != 0);
  return count;
}

template <class Number>
bool has_vertex(const Hull<Number>& hull) {
  return count_vertices(hull) > 0;
}

template <class Number>
bool is_bounded(const Hull<Number>& hull) {
  return hull.equations.rows() == 0 && count_vertices(hull) == hull.planes.rows();
}

}  // namespace facetry::detail
