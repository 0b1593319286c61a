// The units of the points that a floating hull was made from, which its planes alone do not show.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "column_sizes.hpp"

namespace facetry::detail {

struct Units {
  Array<long double> sizes;   // of the coordinates, as in `generator_sizes`; empty if they are all alike
  long double magnitude = 0;  // the largest coordinate of any point

  /// The most that each coordinate of `x` counts as in its allowance; empty if the units set no limit.
  Array<long double> limits_at(const Array<long double>& x) const {
    if (sizes.size() != x.size()) return {};
    long double reach = magnitude;
    for (Index j = 0; j < x.size(); ++j) reach = std::max(reach, std::abs(x[j]) / sizes[j]);
    Array<long double> limits = sizes;
    scale(limits.data(), column_mixing * reach, limits.size());
    return limits;
  }
};

/// The first `points` rows of `cone` are points.
template <class Real>
Units units_of_generators(const Cone<Real>& cone, Index points, Real rounding) {
  const BoundingBox<Real> box(cone.rows);
  const Array<Real> sizes = generator_sizes(cone, points, box, rounding);
  Units units{{}, box.largest(&BoundingBox<Real>::magnitude)};
  if (std::all_of(sizes.begin(), sizes.end(), [](Real size) { return size == 1; })) return units;
  for (Index c = 1; c < sizes.size(); ++c) units.sizes.push_back(sizes[c]);
  return units;
}

/// The same for a polytope, whose `vertices` name rows of `entry(i, j)`. Columns that are alike cost no
/// storage.
template <class Real, class Entry>
Units units_of_polytope(const std::vector<int>& vertices, Index d, const Entry& entry, Real rounding) {
  const auto magnitude = [&](Index j) {
    Real most = 0;
    for (const int i : vertices) most = std::max(most, std::abs(static_cast<Real>(entry(i, j))));
    return most;
  };
  Real least = std::numeric_limits<Real>::max();
  Real largest = 0;
  for (Index j = 0; j < d; ++j) {
    const Real own = magnitude(j);
    if (own > 0) least = std::min(least, own);
    largest = std::max(largest, own);
  }
  if (least >= largest / (1 << same_units)) return {};
  Units units{Array<long double>(d), largest};
  for (Index j = 0; j < d; ++j) units.sizes[j] = size_for_share(magnitude(j) / largest, rounding);
  return units;
}

}  // namespace facetry::detail
