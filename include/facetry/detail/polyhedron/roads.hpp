// The choice of a road from inequalities to their image.
#pragma once

#include <algorithm>
#include <cmath>

#include "../drive/tuning.hpp"
#include "form.hpp"

namespace facetry::detail {

/// The most vertices that the rows can have, by the upper bound theorem.
inline double most_vertices(Index rows, Index d) {
  const auto choose = [](Index n, Index k) {
    double ways = 1;
    for (Index i = 1; i <= k && ways < 1e100; ++i)
      ways *= static_cast<double>(n - k + i) / static_cast<double>(i);
    return ways;
  };
  if (rows <= d || d < 1) return static_cast<double>(rows + 1);
  return choose(rows - (d + 1) / 2, d / 2) + choose(rows - d / 2 - 1, (d - 1) / 2);
}

/// Whether the floating rows have a far bound or very different units. Rounded vertices would then lose what
/// lies near the origin, or in the small columns.
template <class S>
bool is_uneven([[maybe_unused]] const Constraints<S>& constraints) {
  if constexpr (is_floating<S>) {
    const Array<long double> sizes = inequality_sizes<long double>(constraints.cone, epsilon<S>);
    Array<long double> distances;
    for_each_row(constraints.cone, [&](const long double* row) {
      long double largest = 0;
      for (Index c = 1; c < sizes.size(); ++c) largest = std::max(largest, std::abs(row[c]) / sizes[c]);
      if (largest > 0 && row[0] != 0) distances.push_back(std::abs(row[0]) / largest);
    });
    std::sort(distances.begin(), distances.end());
    const long double share = std::sqrt(static_cast<long double>(epsilon<S>));
    return *std::min_element(sizes.begin(), sizes.end()) < share ||
           (!distances.empty() && distances[(distances.size() - 1) / 2] < 16 * share * distances.back());
  }
  return false;
}

/// The way from `constraints` to their image in `k` dimensions, if its facets are wanted.
template <class S>
ImageRoad road_for(const Constraints<S>& constraints, Index k, const Options& options) {
  if (options.detail_overrides.road != ImageRoad::none) return options.detail_overrides.road;
  const Index d = std::max<Index>(constraints.unknowns() - constraints.cone.lines.rows(), 0);
  if (options.method != Method::automatic) return ImageRoad::vertices;
  if (is_uneven(constraints))
    return d - k <= tuning::most_dropped_if_uneven ? ImageRoad::elimination : ImageRoad::oracle;
  // Equations may depend on each other, so they count only in few unknowns.
  const Index free = constraints.unknowns() <= 12 ? d : constraints.unknowns();
  if (tuning::are_vertices_cheap(most_vertices(constraints.cone.rows.rows() - 1, free), free, k))
    return ImageRoad::vertices;
  return tuning::is_elimination_cheap(d, k) ? ImageRoad::elimination : ImageRoad::oracle;
}

}  // namespace facetry::detail
