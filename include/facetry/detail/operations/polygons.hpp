// Puts the vertices of a polygon in order.
#pragma once

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "../../results.hpp"
#include "../faces/lattice.hpp"
#include "../faces/surface.hpp"
#include "../frame/points.hpp"

namespace facetry::detail {

/// Puts points in convex position anticlockwise in the plane of columns `x` and `y`: from the leftmost along
/// those below the chord to the rightmost, and back along those above it.
template <class Points>
std::vector<int> anticlockwise(const Points& points, IndexRange rows, Index x, Index y) {
  struct Corner {
    FieldFor<typename Points::Scalar> x, y;
    int row;
  };
  if (rows.size() < 3) return {rows.begin(), rows.end()};
  std::vector<Corner> corners;
  corners.reserve(rows.size());
  for (const int row : rows) corners.push_back({points(row, x), points(row, y), row});
  std::sort(corners.begin(), corners.end(),
            [](const Corner& a, const Corner& b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); });
  const Corner& left = corners.front();
  const Corner& right = corners.back();
  std::vector<int> order(rows.size());
  auto below = order.begin();
  auto above = order.end();
  *below++ = left.row;
  for (auto p = corners.begin() + 1; p + 1 != corners.end(); ++p) {
    const bool is_above = (right.x - left.x) * (p->y - left.y) > (right.y - left.y) * (p->x - left.x);
    *(is_above ? --above : below++) = p->row;
  }
  *below = right.row;
  std::rotate(order.begin(), std::min_element(order.begin(), order.end()), order.end());
  return order;
}

/// The same in 3-D, as seen from the side that row `f` of `normals` points to.
template <class Points, class Scalar>
std::vector<int> anticlockwise_about(const Points& points, IndexRange rows, const Matrix<Scalar>& normals,
                                     Index f) {
  using std::abs;
  Index axis = 0;
  for (Index j = 1; j < 3; ++j) {
    if (abs(to_field(normals(f, j))) > abs(to_field(normals(f, axis)))) axis = j;
  }
  const Index x = (axis + 1) % 3;
  const Index y = (axis + 2) % 3;
  return normals(f, axis) > 0 ? anticlockwise(points, rows, x, y) : anticlockwise(points, rows, y, x);
}

template <class Scalar>
void require_solid(const Facets<Scalar>& hull) {
  if (space_of(hull) != 3 || hull.dimension != 3) {
    throw InvalidInput("a facet is a polygon only for a solid in 3-D, but this set has dimension " +
                       std::to_string(hull.dimension) + " in " + std::to_string(space_of(hull)) +
                       "-D; use polygon() for a set of dimension 2");
  }
  require_lists(hull.incidence, "incidence", hull.H.rows(), "H");
}

template <class Points, class Scalar>
std::vector<int> order_facet(const Points& points, const Facets<Scalar>& hull, Index facet) {
  if (facet < 0 || facet >= hull.H.rows()) {
    throw InvalidInput("there is no facet " + std::to_string(facet) + " among " +
                       std::to_string(hull.H.rows()));
  }
  const bool has_ray = facet < length(hull.ray_incidence) && !hull.ray_incidence[facet].empty();
  if (has_ray || (!hull.bounded && hull.incidence[facet].size() < 3))
    throw InvalidInput("facet " + std::to_string(facet) + " is unbounded, so it is no polygon");
  points.require_rows(hull.incidence[facet], 3);
  return anticlockwise_about(points, hull.incidence[facet], hull.H, facet);
}

/// Positive if the corners of `polygon` run anticlockwise as seen from the side that row `f` of `normals`
/// points to: twice its area, times the length of that row.
template <class Points, class Scalar>
FieldFor<Scalar> signed_area(const Points& points, const Array<int>& polygon, const Matrix<Scalar>& normals,
                             Index f) {
  FieldFor<Scalar> area = 0;
  for (Index k = 1; k + 1 < polygon.size(); ++k) {
    const auto side = [&](Index corner, Index j) {
      return points(polygon[corner], j % 3) - points(polygon[0], j % 3);
    };
    for (Index j = 0; j < 3; ++j)
      area += to_field(normals(f, j)) *
              (side(k, j + 1) * side(k + 1, j + 2) - side(k, j + 2) * side(k + 1, j + 1));
  }
  return area;
}

/// The coordinates of a sliver cannot be trusted to tell its order. So in floating point the order comes from
/// the lists, and the way round from all the facets together.
template <class Points, class Scalar>
Incidence order_facets(const Points& points, const Facets<Scalar>& hull) {
  require_solid(hull);
  Incidence polygons;
  polygons.reserve(hull.incidence.size(), hull.incidence.entries());
  if constexpr (is_floating<Scalar>) {
    for (const IndexRange on : hull.incidence) points.require_rows(on, 3);
    if (const Surface surface(hull.incidence, points.V.rows()); hull.bounded && surface.is_closed()) {
      FieldFor<Scalar> area = 0;
      for (int f = 0; f < hull.H.rows(); ++f) area += signed_area(points, surface.polygon(f), hull.H, f);
      for (int f = 0; f < hull.H.rows(); ++f) {
        Array<int> polygon = surface.polygon(f);
        if (area < 0) std::reverse(polygon.begin() + 1, polygon.end());
        polygons.push_back(polygon);
      }
      return polygons;
    }
  }
  for (Index f = 0; f < hull.H.rows(); ++f) polygons.push_back(order_facet(points, hull, f));
  return polygons;
}

/// `Mesh` is `BoundaryMesh`. Each polygon is cut in halves again and again, which keeps more of its triangles
/// fat than a fan does.
template <class Mesh>
Mesh triangles_of(const Incidence& polygons) {
  Mesh mesh;
  mesh.triangles.resize(static_cast<Index>(polygons.entries() - 2 * polygons.size()), 3);
  for (int f = 0; f < length(polygons); ++f) {
    const IndexRange corners = polygons[f];
    const Index count = length(corners);
    for (Index step = 1; step < count; step *= 2) {
      for (Index k = 0; k + step < count && (k > 0 || 2 * step < count); k += 2 * step) {
        const Index row = length(mesh.facets);
        mesh.triangles(row, 0) = corners[k];
        mesh.triangles(row, 1) = corners[k + step];
        mesh.triangles(row, 2) = corners[k + 2 * step < count ? k + 2 * step : 0];
        mesh.facets.push_back(f);
      }
    }
  }
  return mesh;
}

template <class Points, class Scalar>
std::vector<int> order_polygon(const Points& points, const Facets<Scalar>& hull) {
  const Index d = space_of(hull);
  points.require_rows(hull.vertices, d);
  if (!hull.bounded) throw InvalidInput("the set is unbounded, so it is no polygon");
  if (hull.dimension < 2) return hull.vertices;
  if (hull.dimension > 2 || d > 3 || hull.Heq.rows() != d - 2) {
    throw InvalidInput("polygon() needs a set of dimension 2 in 2-D or 3-D, but this has dimension " +
                       std::to_string(hull.dimension) + " in " + std::to_string(d) + "-D");
  }
  const IndexRange vertices(hull.vertices.data(), hull.vertices.data() + hull.vertices.size());
  return d == 2 ? anticlockwise(points, vertices, 0, 1) : anticlockwise_about(points, vertices, hull.Heq, 0);
}

}  // namespace facetry::detail
