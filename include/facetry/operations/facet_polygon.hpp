// The vertices of a facet in 3-D, or of a polygon, in order.
//
// `points` is the matrix or the `Generators` that `hull` was made from. Each list starts at its lowest row.
#pragma once

#include <vector>

#include "../detail/operations/polygons.hpp"
#include "../results.hpp"

namespace facetry {

/// The vertices of one facet of a solid in 3-D, anticlockwise as seen from outside. Throws `InvalidInput` in
/// any other dimension, and if the facet is unbounded.
template <class Points, class Scalar>
std::vector<int> facet_polygon(const Points& points, const Facets<Scalar>& hull, Eigen::Index facet) {
  detail::require_solid(hull);
  return detail::order_facet(detail::point_rows(points), hull, facet);
}

/// `facet_polygon` for each row of `hull.H`. At any tolerance they make a closed surface: each edge is in two
/// of them, once in each direction.
template <class Points, class Scalar>
Incidence facet_polygons(const Points& points, const Facets<Scalar>& hull) {
  return detail::order_facets(detail::point_rows(points), hull);
}

/// The surface of a solid in 3-D as triangles.
struct BoundaryMesh {
  Eigen::Matrix<int, Eigen::Dynamic, 3>
      triangles;            ///< t x 3: rows of `V`, anticlockwise as seen from outside
  std::vector<int> facets;  ///< t, ascending: the row of `hull.H` that each lies in
};

/// `facet_polygons`, each cut into triangles with no new vertex. The mesh is closed. Throws `InvalidInput`
/// unless `hull` is a bounded solid in 3-D.
template <class Points, class Scalar>
BoundaryMesh boundary_mesh(const Points& points, const Facets<Scalar>& hull) {
  return detail::triangles_of<BoundaryMesh>(facet_polygons(points, hull));
}

/// The vertices of a polygon: anticlockwise in 2-D, and in 3-D anticlockwise as seen from the side that
/// `hull.Heq` points to. A segment, a point and the empty set give their 2, 1 and 0 vertices. Throws
/// `InvalidInput` for anything else.
template <class Points, class Scalar>
std::vector<int> polygon(const Points& points, const Facets<Scalar>& hull) {
  return detail::order_polygon(detail::point_rows(points), hull);
}

}  // namespace facetry
