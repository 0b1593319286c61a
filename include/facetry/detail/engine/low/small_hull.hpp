// The hull in space of a few points in general position. Each point meets all planes at once, so no point
// waits in a list and the triangles that it sees need no search.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>

#include "triangles.hpp"

namespace facetry::detail::low {

/// A point is inserted only while it is clear of every plane, so all signs are exact. A set of triangles is a
/// word, with a bit for each.
class SmallHull {
 public:
  static constexpr int most_points = 32;  // whose hull has up to 60 triangles

  /// `surface` is empty.
  SmallHull(const Cloud<3>& cloud, const Surface& surface, Simd simd)
      : cloud_(cloud), surface_(surface), simd_(simd) {}

  /// Returns the number of planes that it made. That is 0, and the surface is still empty, if some point
  /// stays within a `hair` of a plane, or if the cloud may be as `thin` as that distance.
  int run(const Point<3>& hair, double thin) {
    const int count = to_int(cloud_.size());
    for (int row = 0; row < count; ++row) points_[row] = cloud_[row] - cloud_.low();
    const Point<3>& widths = surface_.widths;
    const Point<3> longest_normal = cross_terms(widths, widths);
    // A height has six terms of at most the volume of the box, and is off by under 32 roundings of each.
    margin_ = 256 * eps * widths[0] * widths[1] * widths[2] + dot(longest_normal, hair);
    Set waiting = start(count, margin_ + thin * longest_normal.sum());
    if (live_ == 0) return 0;
    for (Set before = 0; waiting != before;) {
      before = waiting;
      for (Set rest = waiting; rest != 0; rest &= rest - 1) {
        if (insert(trailing_zeros(rest))) waiting ^= only(trailing_zeros(rest));
      }
    }
    if (waiting != 0) return 0;
    write_surface();
    return made_;
  }

 private:
  using Set = std::uint64_t;
  using Byte = unsigned char;

  static constexpr int most_triangles = 64;

  struct View {
    Set seen;   // surely
    Set close;  // too close to tell
  };

  struct Look {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static View run(const SmallHull& hull, const Point<3>& point) {
      using V = typename Lanes<double, Bytes>::Type;
      using Bits = typename Lanes<Set, Bytes>::Type;
      constexpr int lanes = Lanes<double, Bytes>::count;
      Bits seen{};
      Bits hidden{};
      Bits bits = *reinterpret_cast<const Bits*>(lane_bits);
      for (int t = 0; t < hull.cleared_; t += lanes, bits <<= lanes) {
        V height = -*reinterpret_cast<const V*>(&hull.planes_[3][t]);
        FACETRY_DETAIL_UNROLL
        for (int c = 0; c < 3; ++c) height += *reinterpret_cast<const V*>(&hull.planes_[c][t]) * point[c];
        seen |= height > hull.margin_ ? bits : Bits{};
        hidden |= height < -hull.margin_ ? bits : Bits{};
      }
      hidden |= seen;
      return {hull.live_ & fold_or<Set, Bytes>(&seen), hull.live_ & ~fold_or<Set, Bytes>(&hidden)};
    }
  };

  static Set only(int member) { return Set{1} << member; }

  // Makes a tetrahedron on the first three points, if one is `least` high, and returns the other points.
  Set start(int count, double least) {
    const Point<3> normal = cross(points_[1] - points_[0], points_[2] - points_[0]);
    for (int apex = 3; apex < count; ++apex) {
      const double height = dot(normal, points_[apex] - points_[0]);
      if (std::abs(height) <= least) continue;
      const int b = 1 + static_cast<int>(height > 0);
      const int c = 3 - b;
      clear_planes(4);
      for (const auto& [p, q, r] : {std::array{0, b, c}, {apex, b, 0}, {apex, c, b}, {apex, 0, c}})
        add(p, q, r);
      return only(count) - only(3) - only(apex);
    }
    return 0;
  }

  // Returns false, with nothing changed, if the point is close to a plane.
  FACETRY_DETAIL_INLINE bool insert(int eye) {
    const View view = dispatch<Look>(simd_, *this, points_[eye]);
    if (view.close != 0) return false;
    std::array<int, 2> rim[most_points + 1];
    int length = 0;
    for (Set rest = view.seen; rest != 0; rest &= rest - 1) {
      const std::array<int, 3>& corners = corners_[trailing_zeros(rest)];
      FACETRY_DETAIL_UNROLL
      for (std::size_t k = 0; k < 3; ++k) {
        const int from = corners[k];
        const int to = corners[(k + 1) % 3];
        rim[length] = {from, to};
        length += static_cast<int>(~view.seen >> triangle_of(edges_[to][from]) & 1);
      }
    }
    live_ ^= view.seen;
    clear_planes(most_live_ += 2);
    for (int k = 0; k < length; ++k) add(eye, rim[k][0], rim[k][1]);
    return true;
  }

  // A vector at a time, so that every lane that is read has a value.
  FACETRY_DETAIL_INLINE void clear_planes(int count) {
    if (count <= cleared_) return;
    FACETRY_DETAIL_UNROLL
    for (auto& column : planes_) std::memset(column + cleared_, 0, most_lanes * sizeof(double));
    cleared_ += most_lanes;
  }

  FACETRY_DETAIL_INLINE void add(int a, int b, int c) {
    const int t = trailing_zeros(~live_);
    live_ |= live_ + 1;
    ++made_;
    const Point<3> normal = cross(points_[b] - points_[a], points_[c] - points_[a]);
    planes_[3][t] = dot(normal, points_[a]);
    FACETRY_DETAIL_UNROLL
    for (int k = 0; k < 3; ++k) planes_[k][t] = normal[k];
    corners_[t] = {a, b, c};
    edges_[a][b] = static_cast<Byte>(4 * t);
    edges_[b][c] = static_cast<Byte>(4 * t + 1);
    edges_[c][a] = static_cast<Byte>(4 * t + 2);
  }

  // Every point is a vertex there, and a place that is not in use has a dead triangle.
  void write_surface() const {
    cloud_.copy_to(surface_.vertices);
    surface_.triangles.resize(most_triangles - leading_zeros(live_));
    for (int t = 0; t < surface_.triangles.size(); ++t) {
      const auto [a, b, c] = corners_[t];
      surface_.make(t, {a, b, c}, {edges_[b][a], edges_[c][b], edges_[a][c]});
      if (FACETRY_DETAIL_UNLIKELY((live_ & only(t)) == 0)) surface_.triangles[t].toggle_death();
    }
  }

  const Cloud<3>& cloud_;
  const Surface& surface_;
  Simd simd_;
  double margin_ = 0;  // a height that is clear of zero
  Set live_ = 0;
  int most_live_ = 4;  // a point adds two triangles or fewer
  int cleared_ = 0;
  int made_ = 0;
  Point<3> points_[most_points];                          // from the low corner of the box
  alignas(cache_line) double planes_[4][most_triangles];  // the normals and the offsets
  std::array<int, 3> corners_[most_triangles];
  Byte edges_[most_points][most_points];  // the number of the edge from one point to another
};

}  // namespace facetry::detail::low
