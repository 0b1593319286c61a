// Rays that nearly cancel. A short sum of them is off by the errors of long terms.
#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "pencil.hpp"

namespace facetry::detail {

/// A mean of unit rays, less its part along the lines, may be this many times shorter than they are.
inline constexpr int most_ray_cancellation = 256;

/// Whether no direction is found that shows every mean of `rays` to be longer than that. The search is
/// Gilbert's, for the point of their hull that is nearest the origin. Column 0 is zero in both tables.
template <class Real>
FACETRY_DETAIL_COLD bool may_cancel(Table<Real> rays, Table<Real> lines, const Allowance<Real>& allowance) {
  constexpr int most_steps = 256;
  const Index m = allowance.width();
  const auto to_units = [&](Real* row) {
    for (Index c = 1; c < m; ++c)
      row[c] =
          allowance.given() == Given::generators ? row[c] / allowance.unit(c) : row[c] * allowance.unit(c);
    make_unit(row, m);
  };
  const auto remove_lines = [&](Real* row, Index count) {
    to_units(row);
    for (Index l = 0; l < count; ++l) add_multiple(row, -dot(row, lines[l], m), lines[l], m);
  };
  for (Index l = 0; l < lines.rows(); ++l) {
    remove_lines(lines[l], l);
    if (dot(lines[l], lines[l], m) <= epsilon<Real>) scale(lines[l], Real{0}, m);
    make_unit(lines[l], m);
  }
  for (Index i = 0; i < rays.rows(); ++i) remove_lines(rays[i], lines.rows());

  Array<Real> mean = mean_of(rays, sequence(rays.rows()));
  for (int step = 0; step < most_steps; ++step) {
    const Real square = dot(mean.data(), mean.data(), m);
    if (std::sqrt(square) * most_ray_cancellation < 1) return true;
    const Real* lowest = rays[0];
    Real least = square;
    for (Index i = 0; i < rays.rows(); ++i) {
      if (const Real value = dot(rays[i], mean.data(), m); value < least)
        std::tie(lowest, least) = std::pair(rays[i], value);
    }
    if (least * most_ray_cancellation >= std::sqrt(square)) return false;
    const Real share = std::min(Real{1}, (square - least) / (square - 2 * least + dot(lowest, lowest, m)));
    scale(mean.data(), 1 - share, m);
    add_multiple(mean.data(), share, lowest, m);
  }
  return true;
}

/// The same for the extreme rays of a result. If they do, its planes have to be near the exact ones, and not
/// only near the rows. `lines` are those of the cone of `input`, hidden ones too.
template <class Real>
bool has_opposed_rays(const FloatingCone<Real>& input, const Hull<Real>& hull, const Table<Real>& lines) {
  if (input.is_polytope()) return false;
  const bool is_dual = input.given() == Given::inequalities;
  Table<Real> rays(0, input.width());
  for (Index k = 0; k < (is_dual ? hull.planes.rows() : hull.extreme.size()); ++k) {
    const Real* row = is_dual ? hull.planes[k] : input.cone.rows[hull.extreme[k]];
    if (row[0] == 0) rays.push_back(row);
  }
  return rays.rows() > 0 && may_cancel(std::move(rays), is_dual ? hull.equations : lines, input.allowance);
}

}  // namespace facetry::detail
