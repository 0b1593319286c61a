// Four points of a cloud that span space, to start its hull from.
#pragma once

#include <array>
#include <optional>

#include "cloud.hpp"

namespace facetry::detail::low {

using Tetrahedron = std::array<Vertex<3>, 4>;

/// Among the ascending `rows`, or all if that is null. The first three corners run clockwise as the last sees
/// them. There is none unless it is higher than `thin`.
inline std::optional<Tetrahedron> find_tetrahedron(const Cloud<3>& cloud, const int* rows, Index count,
                                                   double thin) {
  const auto farthest = [&](const auto& measure) {
    int best = 0;
    double most = -1;
    for (int i = 0; i < count; ++i) {
      const int row = rows != nullptr ? rows[i] : i;
      const double value = measure(cloud[row]);
      best = value > most ? row : best;
      most = std::max(most, value);
    }
    return Vertex<3>{cloud[best], best, 0};
  };
  const auto square = [](const Point<3>& x) { return dot(x, x); };
  const Point<3> centre = 0.5 * (cloud.low() + cloud.high());
  const Vertex<3> a = farthest([&](const Point<3>& p) { return square(p - centre); });
  const Vertex<3> b = farthest([&](const Point<3>& p) { return square(p - a.at); });
  const Vertex<3> c = farthest([&](const Point<3>& p) { return square(cross(b.at - a.at, p - a.at)); });
  const Point<3> normal = cross(b.at - a.at, c.at - a.at);
  const Vertex<3> d = farthest([&](const Point<3>& p) { return std::abs(dot(normal, p - a.at)); });
  const double height = orientation(a.at, b.at, c.at, d.at);
  if (!(std::abs(height) > thin * normal.norm())) return std::nullopt;
  return height < 0 ? Tetrahedron{a, b, c, d} : Tetrahedron{b, a, c, d};
}

}  // namespace facetry::detail::low
