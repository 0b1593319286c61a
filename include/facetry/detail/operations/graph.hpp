// The edges of a lattice, and which of its facets are neighbours.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "../faces/lattice.hpp"
#include "../faces/neighbours.hpp"

namespace facetry::detail {

inline Incidence member_neighbours(const Lattice& lattice, Context& context) {
  return neighbours_of(lattice.facets.transposed(to_size(lattice.rows.size())), length(lattice.facets),
                       lattice.rank, context);
}

/// The edges from a vertex to a later vertex or, with `to_rays`, to a ray.
inline std::vector<std::pair<int, int>> edges_of(const Lattice& lattice, bool to_rays, Context& context) {
  const Incidence neighbours = member_neighbours(lattice, context);
  std::vector<std::pair<int, int>> pairs;
  for (int i = 0; i < lattice.points; ++i) {
    for (const int k : neighbours[i]) {
      if (k > i && (k >= lattice.points) == to_rays) pairs.emplace_back(lattice.rows[i], lattice.rows[k]);
    }
  }
  return pairs;
}

/// Facets that share no vertex, as the two sides of a strip do, meet only at infinity.
inline Incidence touching_facets(const Lattice& lattice, Index facets, Context& context) {
  Incidence neighbours = neighbours_of(lattice.facets, lattice.rows.size(), lattice.rank, context);
  if (lattice.points == lattice.rows.size() && lattice.rank > 2) return neighbours;
  const auto vertices = [&](int f) {
    const IndexRange on = lattice.facets[f];
    return IndexRange(on.begin(), std::lower_bound(on.begin(), on.end(), lattice.points));
  };
  Incidence touching;
  Array<int> list;
  for (int f = 0; f < facets; ++f) {
    list.clear();
    for (const int g : neighbours[f]) {
      if (count_shared(vertices(f), vertices(g)) > 0) list.push_back(g);
    }
    touching.push_back(list);
  }
  return touching;
}

}  // namespace facetry::detail
