// Edges and neighbouring facets, read off the incidence of a result.
//
// A flat set is taken within its affine hull. With lines, "vertex" means a minimal face. Every function
// throws `InvalidInput` if the lists of its argument do not fit its rows.
#pragma once

#include <utility>
#include <vector>

#include "../detail/operations/graph.hpp"
#include "../options.hpp"
#include "../results.hpp"

namespace facetry {

/// For each row of `hull.H`, the ascending rows whose facets meet it in a ridge. The two ends of a segment,
/// or the two sides of a strip, do not meet.
template <class Scalar>
Incidence facet_neighbours(const Facets<Scalar>& hull, const Options& options = {}) {
  detail::Context context(options);
  return detail::touching_facets(detail::lattice_of(hull), hull.H.rows(), context);
}

/// For each vertex and then each ray, its ascending neighbours, where ray `r` has the number `V.rows() + r`.
/// A vertex is next to a ray if an edge leaves it in that direction, and two rays are neighbours if they span
/// a face of the recession cone.
template <class Scalar>
Incidence vertex_neighbours(const Generators<Scalar>& generators, const Options& options = {}) {
  detail::Context context(options);
  return detail::member_neighbours(detail::lattice_of(generators), context);
}

/// The bounded edges, as ascending pairs `i < j` of rows of `V`.
template <class Scalar>
std::vector<std::pair<int, int>> edges(const Facets<Scalar>& hull, const Options& options = {}) {
  detail::Context context(options);
  return detail::edges_of(detail::lattice_of(hull), false, context);
}

template <class Scalar>
std::vector<std::pair<int, int>> edges(const Generators<Scalar>& generators, const Options& options = {}) {
  detail::Context context(options);
  return detail::edges_of(detail::lattice_of(generators), false, context);
}

/// The unbounded edges, as ascending pairs of a row of `V` and a row of the rays. The apex of a cone that was
/// given by its rays alone is -1.
template <class Scalar>
std::vector<std::pair<int, int>> unbounded_edges(const Facets<Scalar>& hull, const Options& options = {}) {
  detail::Context context(options);
  return detail::edges_of(detail::lattice_of(hull), true, context);
}

template <class Scalar>
std::vector<std::pair<int, int>> unbounded_edges(const Generators<Scalar>& generators,
                                                 const Options& options = {}) {
  detail::Context context(options);
  return detail::edges_of(detail::lattice_of(generators), true, context);
}

}  // namespace facetry
