// The one problem that every conversion becomes, and its answer.
#pragma once

#include "../../incidence.hpp"
#include "../base/table.hpp"

namespace facetry::detail {

/// `cone(rows) + span(lines)`. A point `x` is the row `(1, x)` and a ray `r` is `(0, r)`.
/// An inequality `h x <= b` is `(b, -h)`, and then the cone's facets are the vertices and rays.
template <class Number>
struct Cone {
  Table<Number> rows;
  Table<Number> lines;
};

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

}  // namespace facetry::detail
