// The simplicial engine: a triangulated boundary that grows by the farthest point of one facet at a time.
#pragma once

#include <algorithm>
#include <optional>

#include "../../run/context.hpp"
#include "conflict_lists.hpp"
#include "mesh.hpp"

namespace facetry::detail {

/// Triangulates the boundary of the cone of `geometry`'s rows, starting from the simplex on `corners`. Every
/// sign is exact, and a point in the plane of a facet does not see it, so a facet that is no simplex comes
/// out in pieces.
///
/// `Geometry` is `ExactGeometry` or `FilteredGeometry`; it holds the planes. Gives nothing if the geometry
/// finds the input too degenerate for triangulating to pay.
/// Once a degenerate input has cost a few dozen passes over its rows, `rival()` may take it over and return
/// true.
template <class Geometry>
std::optional<Mesh> triangulate(Geometry& geometry, const Array<int>& corners, FunctionRef<bool()> rival,
                                Context& context) {
  const Index n = geometry.point_count();
  Mesh mesh(corners);
  ConflictLists<typename Geometry::Real> outside(n, corners, corners.size());
  Array<int> visible;
  Array<NewFacet> cone;
  // A small call should not spend its time on growing these.
  const Index slots = std::min<Index>(2 * n + 48, 512);
  mesh.reserve(slots);
  geometry.reserve(slots);
  outside.reserve(slots);
  visible.reserve(32);
  cone.reserve(32);
  for (int f = 0; f < mesh.slots(); ++f) cone.push_back({f, f, f, 0, false});
  geometry.start(cone, mesh);
  outside.distribute(cone, mesh, geometry, context);

  Index trial = 32 * n * corners.size();  // in tests of a point against a plane
  int facet = 0;
  int point = 0;
  while (!geometry.gave_up() && outside.take(facet, point)) {
    with_width<4, Geometry::fixed_width>(corners.size(), [&](auto width) {
      constexpr int d = width > 0 ? width - 1 : 0;
      const auto judge = [&](const int* facets, Index count, Mark* marks) {
        geometry.template judge<decltype(width)::value>(facets, count, point, mesh, marks);
      };
      mesh.find_visible<d>(facet, judge, visible);
      if (geometry.gave_up()) return;
      mesh.find_horizon<d>(visible, cone);
      const std::size_t needed = to_size(std::max(mesh.slots(), mesh.facets() + cone.size()));
      context.require(mesh.facets() + cone.size() - visible.size(),
                      needed * (mesh.slot_bytes() + geometry.plane_bytes()) + outside.bytes());
      mesh.add_cone<d>(point, cone, context);
    });
    if (geometry.gave_up()) break;
    geometry.add_planes(point, cone, mesh);
    if (geometry.gave_up()) break;
    outside.release(visible);
    outside.distribute(cone, mesh, geometry, context);
    mesh.remove(visible);
    context.report().planes += cone.size();
    context.advance(n - outside.remaining(), n, mesh.facets());
    trial -= 32 * cone.size();
    if (outside.tests() > trial && geometry.met_degeneracy() && rival()) return std::nullopt;
  }
  if (geometry.gave_up()) return std::nullopt;
  return mesh;
}

}  // namespace facetry::detail
