// Working coordinates for floating inequalities, found from the rows alone, with no vertex to measure.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../../base/table.hpp"
#include "../../linalg/real_rows.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::redundancy {

using Real = long double;

/// How far along axis `c` the nearest rows `(b, -a)` let the polyhedron go, up and down, if the other
/// coordinates are within `units`. Rows that allow less than `least` are passed over; 0 if there is no other.
inline Real reach(const Table<Real>& rows, const Array<Real>& units, Index c, Real least) {
  constexpr Real none = std::numeric_limits<Real>::infinity();
  Real nearest[2] = {none, none};
  for (Index k = 0; k < rows.rows(); ++k) {
    const Real* row = rows[k];
    if (row[c] == 0) continue;
    Real room = 0;
    for (Index j = 0; j < rows.width(); ++j) room = std::max(room, j == c ? 0 : std::abs(row[j]) * units[j]);
    Real& side = nearest[row[c] > 0 ? 0 : 1];
    if (room >= least) side = std::min(side, room / std::abs(row[c]));
  }
  return std::max(nearest[0] == none ? 0 : nearest[0], nearest[1] == none ? 0 : nearest[1]);
}

/// A guess at the size of each coordinate that follows any change of units and no scaling of a row. Since
/// only the nearest rows count, neither far rows nor entries that are rounding noise sway it.
inline Array<Real> inequality_units(const Table<Real>& rows, const Context& context) {
  Array<Real> units(rows.width());
  units[0] = 1;
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (Index c = 1; c < rows.width(); ++c) {
      context.check();
      units[c] = std::max(units[c], reach(rows, units, c, 0));
    }
  }
  // A coordinate that the nearest rows hold at 0 takes its unit from any row that ties it to a known one. If
  // none does, it is as good a start as any other.
  while (std::count(units.begin(), units.end(), 0) > 0) {
    context.check();
    const Array<Real> before = units;
    for (Index c = 1; c < rows.width(); ++c) {
      if (units[c] == 0) units[c] = reach(rows, units, c, std::numeric_limits<Real>::min());
    }
    if (units == before) *std::find(units.begin(), units.end(), 0) = 1;
  }
  return units;
}

/// Takes rows `(b, -a)` to coordinates in `units`, with unit normals: `b` is then a distance from the origin.
inline void to_distances(Table<Real>& rows, const Array<Real>& units) {
  for (Index k = 0; k < rows.rows(); ++k) {
    for (Index c = 1; c < rows.width(); ++c) rows[k][c] *= units[c];
    normalise(rows[k], rows.width(), Space::affine);
  }
}

/// The greatest distance from the origin of the planes `chosen`, after `to_distances`, up to `limit`.
inline Real farthest_plane(const Table<Real>& rows, const Array<int>& chosen,
                           Real limit = std::numeric_limits<Real>::infinity()) {
  Real farthest = 0;
  for (const int k : chosen) {
    if (dot(rows[k] + 1, rows[k] + 1, rows.width() - 1) > 0 && std::abs(rows[k][0]) <= limit)
      farthest = std::max(farthest, std::abs(rows[k][0]));
  }
  return farthest;
}

/// Scales rows from `to_distances` so that `size` becomes 1, and no entry is larger.
inline Table<Real> shrunk(Table<Real> rows, Real size) {
  for (Index k = 0; k < rows.rows(); ++k) {
    Real* row = rows[k];
    row[0] /= size;
    const bool is_near = std::abs(row[0]) <= 1 && dot(row + 1, row + 1, rows.width() - 1) > 0;
    if (!is_near && row[0] != 0) scale(row, 1 / std::abs(row[0]), rows.width());
  }
  return rows;
}

}  // namespace facetry::detail::redundancy
