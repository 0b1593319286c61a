// The exact hull in the plane: drop what an octagon holds (Akl and Toussaint), sort, and scan (Andrew).
#pragma once

#include <array>

#include "../../base/key_order.hpp"
#include "small_polygon.hpp"

namespace facetry::detail::low {

/// The polygon on the extremes of a cloud.
class Octagon {
 public:
  explicit Octagon(const Cloud<2>& cloud) {
    const Point<2> magnitudes = cloud.magnitudes();
    Point<2> from = cloud[cloud.extremes().back()];
    for (std::size_t k = 0; k < sides; ++k) {
      const Point<2> to = cloud[cloud.extremes()[k]];
      normals_[k] = {{to[1] - from[1], from[0] - to[0]}};
      // The normal is off by a rounding along twice the magnitude, and each of two products by two.
      const double error = 5 * eps * dot(abs(normals_[k]), magnitudes);
      offsets_[k] = to == from ? most_tame : dot(normals_[k], from) - error;
      from = to;
    }
  }

  /// Appends the points that are not surely inside.
  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const Octagon& octagon, const Slab<2>& slab, int first,
                                        Vertices<2>& kept) {
    using V = typename Lanes<double, Bytes>::Type;
    const auto measure = [&](int i, V* most) FACETRY_DETAIL_INLINE_LAMBDA {
      const V x = *reinterpret_cast<const V*>(slab.x[0] + i);
      const V y = *reinterpret_cast<const V*>(slab.x[1] + i);
      *most = V{} - 1;
      FACETRY_DETAIL_UNROLL_BY(8)
      for (std::size_t k = 0; k < sides; ++k) {
        const V value = x * octagon.normals_[k][0] - octagon.offsets_[k] + y * octagon.normals_[k][1];
        *most = value > *most ? value : *most;
      }
    };
    const Index before = kept.size();
    kept.resize(before + slab.count);
    Vertex<2>* out = kept.begin() + before;
    for_each_not_negative<Bytes>(slab.count, measure, [&](int i) { *out++ = {slab[i], first + i, 0}; });
    kept.resize(out - kept.begin());
  }

 private:
  static constexpr std::size_t sides = 8;

  std::array<Point<2>, sides> normals_;
  std::array<double, sides> offsets_;
};

/// The points of `cloud` that may be vertices.
inline void find_candidates(const Cloud<2>& cloud, Vertices<2>& kept, Context& context) {
  if (!cloud.has_extremes()) return cloud.copy_to(kept);
  constexpr int rows_per_poll = 1 << 16;
  const Octagon octagon(cloud);
  for (int first = 0; first < cloud.size(); first += Slab<2>::capacity) {
    if (first % rows_per_poll == 0 && first > 0) {
      context.advance(first, cloud.size(), kept.size());
      context.require(0, kept.bytes());
    }
    // While most points are kept, the room grows in far larger steps than it would by itself.
    if (2 * kept.size() > first && (first & (first - 1)) == 0)
      kept.reserve(std::min(cloud.size(), Index{16} * first));
    dispatch<Octagon>(context.simd(), octagon, Slab<2>(cloud.points(), first), first, kept);
  }
}

/// Keeps of a chain of points those at which it turns left, and its ends. Returns the new end.
inline Vertex<2>* make_convex(Vertex<2>* first, const Vertex<2>* last) {
  Vertex<2>* end = first + 1;
  for (const Vertex<2>* next = end; next != last; ++next) {
    while (end - first > 1 && !turns_left(end[-2].at, end[-1].at, next->at)) --end;
    *end++ = *next;
  }
  return end;
}

/// Writes the vertices counterclockwise, each as the first of its repeats. The cloud has a width both ways.
inline void find_polygon(const Cloud<2>& cloud, Vertices<2>& ring, Context& context) {
  Vertices<2> points;
  find_candidates(cloud, points, context);
  const Index count = points.size();
  if (count <= SmallPolygon::most_points && SmallPolygon::find(points, ring, context.simd())) return;
  const MemoryClaim claim(context.ledger(), 4 * points.bytes());
  KeyOrder order(count, cloud.low()[0], cloud.high()[0]);
  for (Index i = 0; i < count; ++i) order.set(i, points[i].at[0]);
  order.sort([&](int i, int j) {
    const Point<2>& a = points[i].at;
    const Point<2>& b = points[j].at;
    return a[0] != b[0] ? a[0] < b[0] : a[1] != b[1] ? a[1] < b[1] : i < j;
  });

  // The lower chain grows from the front and the upper one from the back. A point near the line between
  // their ends joins both.
  const Point<2> left = points[order[0]].at;
  const Point<2> chord = points[order[count - 1]].at - left;
  const double error = 4 * eps * cloud.widths()[0] * cloud.widths()[1];
  ring.resize(2 * count + 2);
  Vertex<2>* lower = ring.begin();
  Vertex<2>* upper = ring.end();
  Point<2> previous{{2 * most_tame, 0}};
  for (Index k = 0; k < count; ++k) {
    if (k + 16 < count) prefetch(&points[order[k + 16]]);
    const Vertex<2> point = points[order[k]];
    if (FACETRY_DETAIL_UNLIKELY(point.at == previous)) continue;
    previous = point.at;
    const double height = chord[0] * (point.at[1] - left[1]) - chord[1] * (point.at[0] - left[0]);
    *lower = point;
    upper[-1] = point;
    lower += static_cast<int>(height <= error);
    upper -= static_cast<int>(height >= -error);
  }
  lower = make_convex(ring.begin(), lower) - 1;
  lower = std::copy(upper, make_convex(upper, ring.end()) - 1, lower);
  ring.resize(lower - ring.begin());
}

}  // namespace facetry::detail::low
