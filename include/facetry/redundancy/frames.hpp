// Brings floating rows to a frame in which one tolerance means the same for all of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "../numeric/real_rows.hpp"
#include "../support/context.hpp"
#include "../support/table.hpp"

namespace facetry::detail::redundancy {

using Real = long double;

/// Homogeneous rows of about unit length, and what counts as zero among them.
struct Frame {
  Table<Real> rows;
  double tolerance = 0;
};

/// How uncertain the input is: by a distance in the caller's units, or else by rounding alone.
struct Uncertainty {
  std::optional<double> distance;
  Real rounding = 0;  // the relative error of a row
};

/// A body no larger than the tolerance has no size of its own to scale by; what is left of it is a cone.
inline Real usable_size(Real size, Real tolerance) {
  return std::max(size > tolerance ? size : 1, 64 * tolerance);
}

/// For points `(1, x)` and directions `(0, r)`: the largest magnitude in each column. A column of rounding
/// noise beside the others takes their unit, which makes it flat.
inline Array<Real> generator_units(const Table<Real>& rows, Real rounding) {
  const Index m = rows.width();
  Array<Real> of_points(m);
  Array<Real> of_rays(m);
  for (Index k = 0; k < rows.rows(); ++k) {
    const Real norm = rows[k][0] != 0 ? 1 : std::sqrt(dot(rows[k], rows[k], m));
    Array<Real>& largest = rows[k][0] != 0 ? of_points : of_rays;
    for (Index c = 1; c < m && norm > 0; ++c) largest[c] = std::max(largest[c], std::abs(rows[k][c]) / norm);
  }
  const Real widest = *std::max_element(of_points.begin(), of_points.end());
  for (Index c = 1; c < m; ++c) {
    if (of_points[c] > rounding * widest) continue;
    of_points[c] = (widest > 0 ? widest : 1) * (of_rays[c] > rounding ? of_rays[c] : 1);
  }
  return of_points;
}

/// Moves the points, of which row 0 is one, into the unit ball.
inline Frame frame_generators(Table<Real> rows, const Uncertainty& uncertainty) {
  const Index m = rows.width();
  const Array<Real> units =
      uncertainty.distance ? Array<Real>(m, 1) : generator_units(rows, uncertainty.rounding);
  const Array<Real> origin(rows[0], rows[1]);
  Real radius = 0;
  Real magnitude = 0;
  for (Index k = 0; k < rows.rows(); ++k) {
    Real* x = rows[k];
    for (Index c = 1; c < m; ++c) {
      magnitude = std::max(magnitude, x[0] * std::abs(x[c]) / units[c]);
      x[c] = (x[c] - x[0] * origin[c]) / units[c];
    }
    radius = std::max(radius, x[0] * std::sqrt(dot(x + 1, x + 1, m - 1)));
  }
  const Real distance = std::max<Real>(uncertainty.distance.value_or(0), uncertainty.rounding * magnitude);
  radius = usable_size(radius, distance);
  for (Index k = 0; k < rows.rows(); ++k) {
    if (rows[k][0] != 0) {
      scale(rows[k] + 1, 1 / radius, m - 1);
    } else {
      normalise(rows[k], m, Space::conic);
    }
  }
  return {std::move(rows), static_cast<double>(std::max(distance / radius, uncertainty.rounding))};
}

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
  for (Index c = 1; c < rows.width(); ++c) {
    if (units[c] == 0) units[c] = reach(rows, units, c, std::numeric_limits<Real>::min());
    if (units[c] == 0) units[c] = 1;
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

/// The greatest distance from the origin of the planes `chosen`, after `to_distances`.
inline Real farthest_plane(const Table<Real>& rows, const Array<int>& chosen) {
  Real farthest = 0;
  for (const int k : chosen) {
    if (dot(rows[k] + 1, rows[k] + 1, rows.width() - 1) > 0)
      farthest = std::max(farthest, std::abs(rows[k][0]));
  }
  return farthest;
}

/// Scales rows from `to_distances` so that `size` becomes 1.
inline Frame frame_inequalities(Table<Real> rows, Real size, const Uncertainty& uncertainty) {
  const Real distance = uncertainty.distance.value_or(0);
  size = usable_size(size, distance);
  for (Index k = 0; k < rows.rows(); ++k) {
    rows[k][0] /= size;
    Real* row = rows[k];
    const bool is_near = std::abs(row[0]) <= 1 && dot(row + 1, row + 1, rows.width() - 1) > 0;
    if (!is_near && row[0] != 0) scale(row, 1 / std::abs(row[0]), rows.width());
  }
  return {std::move(rows), static_cast<double>(std::max(distance / size, uncertainty.rounding))};
}

}  // namespace facetry::detail::redundancy
