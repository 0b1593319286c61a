// The points that wait outside the triangles of a hull in space, and the kernel that sorts them.
#pragma once

#include <cstdint>
#include <cstring>

#include "triangles.hpp"

namespace facetry::detail::low {

/// A vector of points, column by column, as a link of a list. Lanes that are not in use hold finite numbers.
struct alignas(cache_line) Batch {
  double x[3][most_lanes];
  int rows[most_lanes];
  int count;
  int next;
  int later;   // a batch some links on, to be fetched early
  int behind;  // the points in those that follow

  Point<3> operator[](int i) const { return {{x[0][i], x[1][i], x[2][i]}}; }
};

/// A triangle that is being given points. A point is surely beyond it if `normal (point - anchor)` is more
/// than `outer`, and surely not if that is less than `inner`.
struct Probe {
  Point<3> normal;
  Point<3> anchor;
  double outer;
  double inner;
  int triangle;

  int list;
  int cursor;    // the place after the last point; a place is `most_lanes * batch + lane`
  int farthest;  // the place
  int row;       // of that point
  double height;
};

/// Where the points of a batch are, beside some planes.
struct Sides {
  double height[most_lanes];  // positive if the point is surely outside the plane `probe`
  std::int64_t probe[most_lanes];

  /// Whether all are surely outside one plane.
  bool agree() const {
    if (probe[0] != probe[most_lanes - 1]) return false;
    std::int64_t differences = 0;
    double least = height[0];
    FACETRY_DETAIL_UNROLL_BY(8)
    for (int i = 1; i < most_lanes; ++i) {
      differences |= probe[i] ^ probe[0];
      least = smaller(least, height[i]);
    }
    return differences == 0 && least > 0;
  }

  /// Returns a bit for each point that is not surely inside all.
  template <int Bytes>
  FACETRY_DETAIL_INLINE static std::uint64_t run(const Batch& batch, const Probe* first, const Probe* last,
                                                 Sides& sides) {
    using V = typename Lanes<double, Bytes>::Type;
    using Numbers = typename Lanes<std::int64_t, Bytes>::Type;
    std::uint64_t open = 0;
    for (int i = 0; i < batch.count; i += Lanes<double, Bytes>::count) {
      const V x = *reinterpret_cast<const V*>(&batch.x[0][i]);
      const V y = *reinterpret_cast<const V*>(&batch.x[1][i]);
      const V z = *reinterpret_cast<const V*>(&batch.x[2][i]);
      V least = V{} - 1;
      V most = least;
      Numbers best{};
      Numbers number{};
      for (const Probe* probe = first; probe != last; ++probe, number += 1) {
        const V value = (x - probe->anchor[0]) * probe->normal[0] +
                        (y - probe->anchor[1]) * probe->normal[1] + (z - probe->anchor[2]) * probe->normal[2];
        const V low = value - probe->outer;
        const V high = value - probe->inner;
        best = low > least ? number : best;
        least = low > least ? low : least;
        most = high > most ? high : most;
      }
      *reinterpret_cast<V*>(&sides.height[i]) = least;
      *reinterpret_cast<Numbers*>(&sides.probe[i]) = best;
      open |= lane_mask<Bytes>(most >= 0) << i;
    }
    return open & ((std::uint64_t{1} << batch.count) - 1);
  }
};

/// Lists of points. A list is named by its first batch, or is `none`. Batches that were freed last are used
/// first, so the work stays in the cache.
class OutsideSets {
 public:
  const Batch& operator[](int batch) const { return batches_[batch]; }
  std::size_t bytes() const { return batches_.bytes(); }

  /// No batch moves while this many more are made.
  void make_room(Index batches) { batches_.reserve(batches_.size() + batches); }

  FACETRY_DETAIL_INLINE void add(Probe& probe, const Batch& from, int i, double height) {
    if (lane_of(probe.cursor) == 0) link_before(probe);
    const int place = probe.cursor++;
    const Point<3> point = from[i];
    const int row = from.rows[i];
    Batch& batch = batches_[probe.list];
    FACETRY_DETAIL_UNROLL
    for (int c = 0; c < 3; ++c) batch.x[c][lane_of(place)] = point[c];
    batch.rows[lane_of(place)] = row;
    note_height(probe, place, row, height);
  }

  /// For a full batch. The points of a mesh mostly travel so.
  void add_all(Probe& probe, const Batch& from, const double* heights) {
    if (probe.list != none) close(probe);
    link_before(probe);
    Batch& batch = batches_[probe.list];
    std::memcpy(batch.x, from.x, sizeof batch.x);
    std::memcpy(batch.rows, from.rows, sizeof batch.rows);
    const int first = std::exchange(probe.cursor, probe.cursor + most_lanes);
    double most = heights[0];
    int best = 0;
    FACETRY_DETAIL_UNROLL_BY(8)
    for (int lane = 1; lane < most_lanes; ++lane) {
      best ^= (best ^ lane) & -is_farther(heights[lane], from.rows[lane], most, from.rows[best]);
      most = larger(most, heights[lane]);
    }
    note_height(probe, first + best, from.rows[best], most);
  }

  /// After the last point of a list.
  void close(const Probe& probe) { batches_[probe.list].count = probe.cursor - most_lanes * probe.list; }

  /// The point at a place that a probe has noted.
  Vertex<3> at(int place) const {
    const Batch& batch = batches_[place / most_lanes];
    return {batch[lane_of(place)], batch.rows[lane_of(place)], 0};
  }

  FACETRY_DETAIL_INLINE void fetch(int batch) const {
    const auto* const bytes = reinterpret_cast<const char*>(&batches_[batch]);
    FACETRY_DETAIL_UNROLL
    for (std::size_t at = 0; at < sizeof(Batch); at += cache_line) prefetch(bytes + at);
  }

  Index points_in(int list) const { return batches_[list].count + batches_[list].behind; }

  /// Copies the list of `triangle`, if it has one, from the sets that it is in, and makes it refer to the
  /// copy.
  void adopt(const OutsideSets& from, Triangle& triangle) {
    const int eye = triangle.eye;
    for (int b = std::exchange(triangle.outside, triangle.outside == none ? none : to_int(batches_.size()));
         b != none; b = from[b].next) {
      const int own = to_int(batches_.size());
      from.fetch(from[b].later);
      batches_.resize(own + 1);
      Batch& batch = batches_[own] = from[b];
      batch.next = batch.next == none ? none : own + 1;
      batch.later = own;
      if (b == eye / most_lanes) triangle.eye = most_lanes * own + lane_of(eye);
    }
  }

  void release() {
    batches_.release();
    free_ = none;
  }

  /// Returns the rest of the list.
  int free_first(int list) { return std::exchange(batches_[list].next, std::exchange(free_, list)); }

 private:
  static constexpr int fetched_ahead = 4;

  static int lane_of(int place) { return place & (most_lanes - 1); }

  // Of points that are equally high, the first row counts as the farthest. These two have no branch.
  FACETRY_DETAIL_INLINE static int is_farther(double height, int row, double other_height, int other_row) {
    return static_cast<int>(height > other_height) |
           (static_cast<int>(height >= other_height) & static_cast<int>(row < other_row));
  }

  FACETRY_DETAIL_INLINE static void note_height(Probe& probe, int place, int row, double height) {
    const int mask = -is_farther(height, row, probe.height, probe.row);
    probe.farthest ^= (probe.farthest ^ place) & mask;
    probe.row ^= (probe.row ^ row) & mask;
    probe.height = larger(probe.height, height);
  }

  FACETRY_DETAIL_INLINE void link_before(Probe& probe) {
    int fresh = free_;
    if (fresh == none) {
      fresh = to_int(batches_.size());
      batches_.resize(fresh + 1);
      FACETRY_DETAIL_UNROLL
      for (auto& column : batches_.back().x) std::memset(column, 0, sizeof column);
    } else {
      free_ = batches_[fresh].next;
    }
    Batch& batch = batches_[fresh];
    batch.count = most_lanes;
    batch.next = probe.list;
    batch.behind = 0;
    batch.later = fresh;
    if (probe.list != none) {
      const Batch& next = batches_[probe.list];
      batch.behind = next.behind + next.count;
      batch.later = next.later;
      if (batch.behind > fetched_ahead * most_lanes) {
        batch.later = probe.list;
        for (int k = 1; k < fetched_ahead; ++k) batch.later = batches_[batch.later].next;
      }
    }
    probe.list = fresh;
    probe.cursor = most_lanes * fresh;
  }

  Buffer<Batch, 40> batches_;
  int free_ = none;
};

}  // namespace facetry::detail::low
