// A polygon or a solid in space, between its exact hull and the caller's result.
#pragma once

#include <array>

#include "../../../incidence.hpp"
#include "../../engine/low/cloud.hpp"

namespace facetry::detail::low {

/// Where noise is near the allowance, a result with up to this many sides is left to the general road. That
/// fits its planes and so merges more, and it is quick while the result is small.
inline constexpr Index most_declined_sides = 256;

/// Its plane has a unit normal, and is that of `seed`, a side of the exact hull. So it cuts nothing off.
template <int D>
struct Side : Plane<D> {
  static constexpr int unmerged = -1;
  static constexpr int absorbed = -2;

  std::array<int, to_size(D)> seed;
  int list;  // where its corners stand in `Shape::lists`, or one of the above

  /// Entry by entry, since a copy of the whole would wait for the numbers to reach memory.
  FACETRY_DETAIL_INLINE void set(const Plane<D>& plane) {
    FACETRY_DETAIL_UNROLL
    for (int c = 0; c < D; ++c) this->normal[c] = plane.normal[c];
    this->offset = plane.offset;
  }
};

template <int D>
struct Shape {
  Vertices<D> vertices;  // some of them are no corner of any side
  Buffer<Side<D>, 96> sides;
  Buffer<int, 128> lists;   // each is a count, and then that many vertices
  bool is_unclear = false;  // some vertex has missed a plane by no more than a few allowances

  IndexRange corners(const Side<D>& side) const {
    if (side.list == Side<D>::unmerged) return {side.seed.data(), side.seed.data() + D};
    const int* const list = &lists[side.list];
    return {list + 1, list + 1 + *list};
  }

  void drop_absorbed_sides() {
    for (Index i = sides.size() - 1; i >= 0; --i) {
      if (FACETRY_DETAIL_UNLIKELY(sides[i].list == Side<D>::absorbed)) {
        sides[i] = sides.back();
        sides.pop_back();
      }
    }
  }

  std::size_t bytes() const { return vertices.bytes() + sides.bytes() + lists.bytes(); }
};

template <int D>
FACETRY_DETAIL_INLINE Plane<D> plane_through(const Point<D>& point, const Point<D>& normal) {
  const Point<D> unit = normal / normal.norm();
  return {unit, dot(unit, point)};
}

/// The rules of one allowance, for code that is compiled once for points and for inequalities.
template <int D>
struct MergeRules {
  Point<D> grain;
  FunctionRef<double(const Plane<D>&)> widest;
  FunctionRef<double(const Plane<D>&, const Vertex<D>&)> band;

  /// The share of a band that merging uses. The rest is for the roundings that follow.
  static constexpr double share = 0.875;
};

/// Calls `use` with the `MergeRules` of `allowance`.
template <int D, class Allowance, class Use>
bool with_merge_rules(const Allowance& allowance, const Use& use) {
  const auto widest = [&](const Plane<D>& plane) { return allowance.widest(plane); };
  const auto band = [&](const Plane<D>& plane, const Vertex<D>& v) {
    return allowance.band(plane, v.at, v.row);
  };
  return use(MergeRules<D>{allowance.grain(), widest, band});
}

/// A segment, measured in grains.
template <int D>
class Chord {
 public:
  Chord(const Point<D>& from, const Point<D>& to, const Point<D>& grain)
      : from_(from),
        grain_(grain),
        length_(((to - from) / grain).norm()),
        unit_((to - from) / grain / length_) {}

  double length() const { return length_; }
  double along(const Point<D>& point) const { return dot((point - from_) / grain_, unit_); }
  double across(const Point<D>& point) const {
    return ((point - from_) / grain_ - along(point) * unit_).norm();
  }

  /// Whether `point` is past an end, as the tip of a needle is.
  bool falls_short_of(const Point<D>& point) const {
    return std::abs(along(point) - length_ / 2) > length_ / 2 + 1;
  }

 private:
  Point<D> from_;
  Point<D> grain_;
  double length_;
  Point<D> unit_;
};

}  // namespace facetry::detail::low
