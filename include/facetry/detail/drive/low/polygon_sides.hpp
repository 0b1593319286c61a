// The sides of a polygon: its exact edges, with runs that are straight within the allowance joined.
#pragma once

#include <limits>

#include "../../engine/low/polygon_hull.hpp"
#include "../../frame/low_allowance.hpp"
#include "shape.hpp"

namespace facetry::detail::low {

FACETRY_DETAIL_INLINE Plane<2> line_through(const Point<2>& from, const Point<2>& to) {
  return plane_through<2>(from, {{to[1] - from[1], from[0] - to[0]}});
}

/// Splits each run of vertices that may be noise where it bulges most (Douglas and Peucker), and then drops
/// the splits that were not needed. Vertices are counted on round the polygon, past its size.
class PolygonMerger {
 public:
  /// The `note` of a vertex is one of these.
  enum Standing { firm, doubtful, dropped };

  PolygonMerger(Shape<2>& shape, const MergeRules<2>& rules, Context& context)
      : shape_(shape), rules_(rules), size_(to_int(shape.vertices.size())), context_(context) {}

  /// Returns false if the polygon is better left to the general road.
  FACETRY_DETAIL_NOINLINE bool run() {
    int start = 0;
    while (start < size_ && vertex(start).note != firm) ++start;
    if (start == size_) start = 0;
    for (int from = start, to = start + 1; to <= start + size_; ++to) {
      if (vertex(to).note != firm && to < start + size_) continue;
      if (to > from + 1) split(from, to);
      from = to;
    }
    Buffer<int, 64> corners;
    for (int i = start; i <= start + size_; ++i) {
      if (vertex(i).note == dropped) continue;
      while (corners.size() > 1 && can_drop(corners[corners.size() - 2], corners.back(), i))
        corners.pop_back();
      corners.push_back(i);
    }
    corners.pop_back();
    if (corners.size() < 3) return false;
    const int first =
        corners.size() > 3 && can_drop(corners.back(), start + size_, corners[1] + size_) ? 1 : 0;
    corners.push_back(corners[first] + size_);
    for (Index k = first; k + 1 < corners.size(); ++k) join(corners[k], corners[k + 1]);
    shape_.drop_absorbed_sides();
    return !shape_.is_unclear || shape_.sides.size() > most_declined_sides ||
           context_.overrides().bulk_kernels;
  }

 private:
  struct Bulge {
    int farthest;
    bool is_noise;
    bool is_clear;
  };

  int wrapped(int i) const { return i < size_ ? i : i % size_; }
  Vertex<2>& vertex(int i) { return shape_.vertices[wrapped(i)]; }

  // The edge in the middle of a run passes its ends at no more than twice its bulge.
  Bulge bulge(int from, int to) {
    if (to - from >= size_) return {from + size_ / 2, false, true};
    const Plane<2> line = line_through(vertex(from).at, vertex(to).at);
    const Chord<2> chord(vertex(from).at, vertex(to).at, rules_.grain);
    int farthest = from + 1;
    double most = -1;
    for (int i = from + 1; i < to; ++i) {
      if (chord.falls_short_of(vertex(i).at)) return {i, false, true};
      const double height = dot(line.normal, vertex(i).at - vertex(from).at);
      farthest = height > most ? i : farthest;
      most = std::max(most, height);
    }
    const double band = std::min(rules_.band(line, vertex(from)), rules_.band(line, vertex(to)));
    return {farthest, 2 * most <= MergeRules<2>::share * band, 2 * most > clear_gap * rules_.widest(line)};
  }

  void split(int from, int last) {
    Buffer<int, 64> ends;
    for (ends.push_back(last); !ends.empty();) {
      if (ends.back() > from + 1) {
        if (ends.back() > from + 1024) context_.poll();
        if (const Bulge found = bulge(from, ends.back()); !found.is_noise) {
          ends.push_back(found.farthest);
          continue;
        }
      }
      for (int i = from + 1; i < ends.back(); ++i) vertex(i).note = dropped;
      from = ends.pop_back();
    }
  }

  bool can_drop(int before, int corner, int after) {
    if (vertex(corner).note == firm) return false;
    const Bulge found = bulge(before, after);
    shape_.is_unclear = shape_.is_unclear || !(found.is_noise || found.is_clear);
    return found.is_noise;
  }

  void join(int from, int to) {
    if (to == from + 1) return;
    const Chord<2> chord(vertex(from).at, vertex(to).at, rules_.grain);
    int middle = from;
    while (middle + 1 < to && 2 * chord.along(vertex(middle + 1).at) < chord.length()) ++middle;
    for (int i = from; i < to; ++i) shape_.sides[wrapped(i)].list = Side<2>::absorbed;
    shape_.sides[wrapped(middle)].list = to_int(shape_.lists.size());
    for (const int entry : {2, wrapped(from), wrapped(to)}) shape_.lists.push_back(entry);
  }

  Shape<2>& shape_;
  const MergeRules<2>& rules_;
  int size_;

  Context& context_;
};

/// Returns false if the cloud is flat, or better left to the general road.
template <class Allowance>
bool find_shape(const Cloud<2>& cloud, const Allowance& allowance, Shape<2>& shape, Context& context) {
  if (cloud.widths().least() == 0) return false;
  Vertices<2>& ring = shape.vertices;
  find_polygon(cloud, ring, context);
  const int size = to_int(ring.size());
  if (size < 3) return false;
  context.report().planes = size;
  shape.sides.resize(size);
  // In a loop of their own, many roots and quotients are under way at once.
  for (int from = size - 1, to = 0; to < size; from = to++) {
    Side<2>& side = shape.sides[from];
    side.set(line_through(ring[from].at, ring[to].at));
    side.seed = {from, to};
    side.list = Side<2>::unmerged;
  }
  bool has_doubts = false;
  const Side<2>* before = &shape.sides.back();
  Point<2> way_in = ring[0].at - ring.back().at;
  double gap_in = clear_gap * allowance.widest(*before);
  for (const Side<2>& side : shape.sides) {
    Vertex<2>& corner = ring[side.seed[0]];
    const Point<2> way_out = ring[side.seed[1]].at - corner.at;
    const double gap_out = clear_gap * allowance.widest(side);
    if (FACETRY_DETAIL_UNLIKELY(dot(side.normal, way_in) <= gap_out ||
                                -dot(before->normal, way_out) <= gap_in)) {
      corner.note = PolygonMerger::doubtful;
      has_doubts = true;
    }
    before = &side;
    way_in = way_out;
    gap_in = gap_out;
  }
  return !has_doubts || with_merge_rules<2>(allowance, [&](const MergeRules<2>& rules) {
    return PolygonMerger(shape, rules, context).run();
  });
}

}  // namespace facetry::detail::low
