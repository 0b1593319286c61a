// A closed surface of triangles round the points of a cloud that have been inserted so far.
#pragma once

#include <array>

#include "cloud.hpp"

namespace facetry::detail::low {

inline constexpr int none = -1;

/// Edge `k` runs from corner `k` to the next, and has the number `4 * triangle + k`.
struct Triangle {
  Point<3> normal;             // outward, of twice the area
  double error;                // of `normal (point - corner)`, for any point of the cloud
  std::array<int, 3> corners;  // counterclockwise from outside
  std::array<int, 3> twins;    // the same edges in the neighbours
  int outside;                 // the list of points that wait here
  int eye;                     // the place of the farthest of those

  bool is_dead() const { return eye < none; }
  /// A second call brings it back as it was.
  void toggle_death() { eye = 2 * none - 1 - eye; }
};

using Triangles = Buffer<Triangle, 96>;

constexpr int triangle_of(int edge) { return edge >> 2; }
constexpr std::size_t slot_of(int edge) { return static_cast<std::size_t>(edge & 3); }
constexpr int next_edge(int edge) { return (edge & 3) == 2 ? edge - 2 : edge + 1; }
constexpr int previous_edge(int edge) { return (edge & 3) == 0 ? edge + 2 : edge - 1; }

/// Some of the triangles are dead, and some of the vertices are on none that is alive.
///
/// Points that lie on a face but for rounding would each need exact signs, and some would become vertices. So
/// a point p counts as (p + pull centre) / (1 + pull) while it waits. It is then outside a triangle if it is
/// higher above it than `pull` times the depth of the centre.
struct Surface {
  Vertices<3>& vertices;
  Triangles& triangles;
  Point<3> widths;  // of the cloud
  Point<3> centre{};
  double pull = 0;

  const Point<3>& corner(const Triangle& triangle, std::size_t k) const {
    return vertices[triangle.corners[k]].at;
  }

  ExactPlane plane_of(const Triangle& triangle) const {
    return {corner(triangle, 0), corner(triangle, 1), corner(triangle, 2)};
  }

  double depth_of_centre(const Triangle& triangle) const {
    return dot(triangle.normal, corner(triangle, 0) - centre);
  }

  FACETRY_DETAIL_INLINE void make(int t, std::array<int, 3> corners, std::array<int, 3> twins) const {
    const Point<3>& a = vertices[corners[0]].at;
    const Point<3> u = vertices[corners[1]].at - a;
    const Point<3> v = vertices[corners[2]].at - a;
    // Each term has eight roundings of eps / 2.
    triangles[t] = {cross(u, v), 4.1 * eps * dot(cross_terms(u, v), widths), corners, twins, none, none};
  }
};

}  // namespace facetry::detail::low
