// The cones that are too small for an engine: a point, a half-line and a line.
#pragma once

#include "../faces/boundary.hpp"

namespace facetry::detail {

/// For rows of width 0 or 1, none of them zero.
template <class Number>
Boundary<Number> trivial_boundary(const Table<Number>& rows) {
  Boundary<Number> boundary{Table<Number>(0, rows.width()), {}};
  if (rows.width() == 0) return boundary;
  const bool positive = rows[0][0] > 0;
  for (Index i = 1; i < rows.rows(); ++i) {
    if ((rows[i][0] > 0) != positive) return boundary;
  }
  boundary.planes.add_row()[0] = positive ? 1 : -1;
  boundary.incidence.push_back(Array<int>());
  return boundary;
}

}  // namespace facetry::detail
