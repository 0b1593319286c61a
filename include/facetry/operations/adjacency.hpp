// Edges and neighbouring facets, read off the incidence of a result.
//
// A flat set is taken within its affine hull. With lines, "vertex" means a minimal face. Every function
// throws `InvalidInput` if the lists of its argument do not fit its rows.
#pragma once

#include <utility>
#include <vector>

#include "../detail/faces/boundary.hpp"
#include "../detail/faces/lattice.hpp"
#include "../detail/faces/neighbours.hpp"
#include "../options.hpp"
#include "../results.hpp"

namespace facetry {
namespace detail {

inline Incidence member_neighbours(const Lattice& lattice, const Options& options) {
  Context context(options);
  return neighbours_of(lattice.facets.transposed(to_size(lattice.rows.size())), length(lattice.facets),
                       lattice.rank, context);
}

/// The edges from a vertex to a later vertex or, with `to_rays`, to a ray.
inline std::vector<std::pair<int, int>> edges_of(const Lattice& lattice, bool to_rays,
                                                 const Options& options) {
  const Incidence neighbours = member_neighbours(lattice, options);
  std::vector<std::pair<int, int>> pairs;
  for (int i = 0; i < lattice.points; ++i) {
    for (const int k : neighbours[i]) {
      if (k > i && (k >= lattice.points) == to_rays) pairs.emplace_back(lattice.rows[i], lattice.rows[k]);
    }
  }
  return pairs;
}

/// Facets that share no vertex, as the two sides of a strip do, meet only at infinity.
inline Incidence touching_facets(const Lattice& lattice, Index facets, const Options& options) {
  Context context(options);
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

}  // namespace detail

/// For each row of `hull.H`, the ascending rows whose facets meet it in a ridge. The two ends of a segment,
/// or the two sides of a strip, do not meet.
template <class Scalar>
Incidence facet_neighbours(const Facets<Scalar>& hull, const Options& options = {}) {
  return detail::touching_facets(detail::lattice_of(hull), hull.H.rows(), options);
}

/// For each vertex and then each ray, its ascending neighbours, where ray `r` has the number `V.rows() + r`.
/// A vertex is next to a ray if an edge leaves it in that direction, and two rays are neighbours if they span
/// a face of the recession cone.
template <class Scalar>
Incidence vertex_neighbours(const Generators<Scalar>& generators, const Options& options = {}) {
  return detail::member_neighbours(detail::lattice_of(generators), options);
}

/// The bounded edges, as ascending pairs `i < j` of rows of `V`.
template <class Scalar>
std::vector<std::pair<int, int>> edges(const Facets<Scalar>& hull, const Options& options = {}) {
  return detail::edges_of(detail::lattice_of(hull), false, options);
}

template <class Scalar>
std::vector<std::pair<int, int>> edges(const Generators<Scalar>& generators, const Options& options = {}) {
  return detail::edges_of(detail::lattice_of(generators), false, options);
}

/// The unbounded edges, as ascending pairs of a row of `V` and a row of the rays. The apex of a cone that was
/// given by its rays alone is -1.
template <class Scalar>
std::vector<std::pair<int, int>> unbounded_edges(const Facets<Scalar>& hull, const Options& options = {}) {
  return detail::edges_of(detail::lattice_of(hull), true, options);
}

template <class Scalar>
std::vector<std::pair<int, int>> unbounded_edges(const Generators<Scalar>& generators,
                                                 const Options& options = {}) {
  return detail::edges_of(detail::lattice_of(generators), true, options);
}

}  // namespace facetry
