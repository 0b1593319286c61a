// A partition of the triangles of an exact hull into regions that are flat within the allowance.
#pragma once

#include "../../engine/low/triangle_hull.hpp"
#include "../../frame/low_allowance.hpp"
#include "shape.hpp"

namespace facetry::detail::low {

/// That of the seed of a side, good to a rounding in each entry.
inline Point<3> exact_normal(const Shape<3>& shape, const Side<3>& side) {
  return ExactPlane(shape.vertices[side.seed[0]].at, shape.vertices[side.seed[1]].at,
                    shape.vertices[side.seed[2]].at)
      .normal();
}

/// Two or more triangles. The first is the seed, which names the region and lends it its plane.
struct Region {
  int first;  // in `Regions::members`
  int count;  // 0 once it is dissolved
  int list;   // of its corners, as in a `Side`
  int stamp;
};

/// `shape.sides` has a side for each triangle. The `note` of a vertex is the number of regions and single
/// triangles round it, or 0 inside a region.
class Regions {
 public:
  /// Each level allows a quarter of the one before, and this one only triangles that are exactly coplanar.
  static constexpr int exact_level = 4;

  Regions(Shape<3>& shape, const Triangles& triangles, const MergeRules<3>& rules)
      : shape_(shape), triangles_(triangles), rules_(rules), states_(triangles.size()) {
    for (Vertex<3>& vertex : shape.vertices) vertex.note = 0;
    for (int t = 0; t < triangles.size(); ++t) {
      states_[t] = {t, none, 0, false};
      for (const int corner : triangles[t].corners)
        shape.vertices[corner].note += triangles[t].is_dead() ? 0 : 1;
    }
  }

  Buffer<Region, 32> all;

  IndexRange members(const Region& region) const {
    return {members_.data() + region.first, members_.data() + region.first + region.count};
  }
  int seed(const Region& region) const { return members_[region.first]; }
  int level(const Region& region) const { return states_[seed(region)].level; }

  /// The seed of the region of the triangle of `edge`, or that triangle if it is single.
  int owner(int edge) const { return states_[triangle_of(edge)].owner; }
  bool is_single(int triangle) const { return !states_[triangle].is_merged; }
  int region_of(int edge) const { return states_[owner(edge)].region; }
  int twin(int edge) const { return triangles_[triangle_of(edge)].twins[slot_of(edge)]; }
  int start(int edge) const { return triangles_[triangle_of(edge)].corners[slot_of(edge)]; }

  /// Visits each edge that starts where `first` does.
  template <class Visit>
  void for_each_round(int first, const Visit& visit) const {
    int edge = first;
    do {
      visit(edge);
      edge = next_edge(twin(edge));
    } while (edge != first);
  }

  /// Adds to a single triangle all singles that it can reach along its plane.
  void grow(int seed) {
    if (!is_single(seed)) return;
    Side<3>& side = shape_.sides[seed];
    side.set(plane_through(shape_.vertices[side.seed[0]].at, exact_normal(shape_, side)));
    const double gap = clear_gap * rules_.widest(side);
    // A triangle that faces away, as under the tip of a wedge, would fold the region over.
    const Point<3> facing = side.normal * rules_.grain * rules_.grain;
    const int first = to_int(members_.size());
    take(seed, seed);
    for (Index i = first; i < members_.size(); ++i) {
      for (const int edge : triangles_[members_[i]].twins) {
        if (owner(edge) == seed) continue;
        const Vertex<3>& apex = shape_.vertices[start(previous_edge(edge))];
        const double depth = dot(side.normal, shape_.vertices[side.seed[0]].at - apex.at);
        if (depth > gap) continue;
        const int t = triangle_of(edge);
        if (!is_on(side, states_[seed].level, apex, depth)) {
          shape_.is_unclear = true;
        } else if (is_single(t) && dot(facing, shape_.sides[t].normal) > 0) {
          take(t, seed);
        }
      }
    }
    if (members_.size() == first + 1) {
      states_[members_.pop_back()].is_merged = false;
      return;
    }
    all.push_back({first, to_int(members_.size()) - first, Side<3>::unmerged, 0});
    states_[seed].region = to_int(all.size()) - 1;
    count_inner_edges(all.back(), -1);
  }

  /// Makes its triangles single, at the next level.
  void dissolve(Region& region) {
    count_inner_edges(region, 1);
    const auto next = static_cast<char>(level(region) + 1);
    for (const int t : members(region)) states_[t] = {t, none, std::max(next, states_[t].level), false};
    region.count = 0;
  }

 private:
  struct State {
    int owner;
    int region;  // of a seed
    char level;
    bool is_merged;
  };

  void take(int triangle, int seed) {
    states_[triangle].owner = seed;
    states_[triangle].is_merged = true;
    members_.push_back(triangle);
  }

  bool is_on(const Side<3>& side, int level, const Vertex<3>& vertex, double depth) const {
    if (level < exact_level)
      return depth * (1 << 2 * level) <= MergeRules<3>::share * rules_.band(side, vertex);
    const auto corner = [&](std::size_t k) { return shape_.vertices[side.seed[k]].at; };
    return orientation(corner(0), corner(1), corner(2), vertex.at) == 0;
  }

  void count_inner_edges(const Region& region, int change) {
    for (const int t : members(region)) {
      for (int edge = 4 * t; edge < 4 * t + 3; ++edge)
        shape_.vertices[start(edge)].note += owner(twin(edge)) == owner(edge) ? change : 0;
    }
  }

  Shape<3>& shape_;
  const Triangles& triangles_;
  const MergeRules<3>& rules_;
  Buffer<State, 96> states_;
  Buffer<int, 96> members_;
};

}  // namespace facetry::detail::low
