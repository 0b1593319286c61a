// The points that wait outside the triangles of a hull in space, and the kernel that sorts them.
#pragma once

#include <cstdint>
#include <cstring>

#include "../../../incidence.hpp"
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

  FACETRY_DETAIL_INLINE void set(int i, const Point<3>& point, int row) {
    FACETRY_DETAIL_UNROLL
    for (int c = 0; c < 3; ++c) x[c][i] = point[c];
    rows[i] = row;
  }

  /// The last point takes its lane.
  void remove(int i) {
    --count;
    set(i, (*this)[count], rows[count]);
  }
};

/// A triangle that is being given points. A point is surely beyond it if `normal (point - anchor)` is more
/// than `outer`, and surely not if that is less than `inner`.
struct Probe {
  Point<3> normal;
  double outer;
  double inner;
  int triangle;

  int list;
  int cursor;    // the place after the last point; a place is `most_lanes * batch + lane`
  int farthest;  // the place
  int row;       // of that point
  double height;
};

/// Those that are being given points at one time.
struct Probes : Buffer<Probe, 32> {
  Point<3> anchor;
};

/// Where the points of a batch are, beside some planes. A set of points has a bit for each lane.
struct Sides {
  double height[most_lanes];  // positive if the point is surely outside the plane `probe`
  std::int64_t probe[most_lanes];
  std::uint64_t open;     // the points that are not surely inside all
  std::uint64_t highest;  // the farthest, if the batch is full and all are surely outside one plane; or none

  /// Fills in `sides` for each of the `chosen` among the `batches`.
  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const Batch* batches, IndexRange chosen, const Probes& probes,
                                        Sides* sides) {
    for (const int b : chosen) find<Bytes>(batches[b], probes, *sides++);
  }

  template <int Bytes>
  FACETRY_DETAIL_INLINE static void find(const Batch& batch, const Probes& probes, Sides& sides) {
    using V = typename Lanes<double, Bytes>::Type;
    using Numbers = typename Lanes<std::int64_t, Bytes>::Type;
    using Bits = typename Lanes<std::uint64_t, Bytes>::Type;
    constexpr int lanes = Lanes<double, Bytes>::count;
    Bits found{};  // a byte for those that are open, and one for those surely outside the plane of the first
    V top{};
    Bits bits = *reinterpret_cast<const Bits*>(lane_bits);
    for (int i = 0; i < batch.count; i += lanes, bits <<= lanes) {
      const V x = *reinterpret_cast<const V*>(&batch.x[0][i]) - probes.anchor[0];
      const V y = *reinterpret_cast<const V*>(&batch.x[1][i]) - probes.anchor[1];
      const V z = *reinterpret_cast<const V*>(&batch.x[2][i]) - probes.anchor[2];
      V least = V{} - 1;
      V most = least;
      Numbers best{};
      Numbers number{};
      for (const Probe* probe = probes.begin(); probe != probes.end(); ++probe, number += 1) {
        const V value = x * probe->normal[0] + y * probe->normal[1] + z * probe->normal[2];
        const V low = value - probe->outer;
        const V high = value - probe->inner;
        best = low > least ? number : best;
        least = low > least ? low : least;
        most = high > most ? high : most;
      }
      *reinterpret_cast<V*>(&sides.height[i]) = least;
      *reinterpret_cast<Numbers*>(&sides.probe[i]) = best;
      top = least > top ? least : top;
      const Numbers sure = least > 0 ? best : Numbers{} - 1;
      found |= most >= 0 ? bits : Bits{};
      found |= sure == sides.probe[0] ? bits << most_lanes : Bits{};
    }
    const auto all = fold_or<std::uint64_t, Bytes>(&found);
    sides.open = all & ((std::uint64_t{1} << batch.count) - 1);
    sides.highest = 0;
    if (batch.count < most_lanes || all + 1 != std::uint64_t{1} << 2 * most_lanes) return;
    const double height = fold_max<Bytes>(&top);
    for (int i = 0; i < most_lanes; i += lanes)
      sides.highest |= lane_mask<Bytes>(*reinterpret_cast<const V*>(&sides.height[i]) == height) << i;
  }
};

/// Lists of points. A list is named by its first batch, or is `none`. Batches that were freed last are used
/// first, so the work stays in the cache.
class OutsideSets {
 public:
  const Batch& operator[](int batch) const { return batches_[batch]; }
  Batch& operator[](int batch) { return batches_[batch]; }
  const Batch* data() const { return batches_.data(); }
  std::size_t bytes() const { return batches_.bytes(); }

  /// No batch moves while this many more are made.
  void make_room(Index batches) { batches_.reserve(batches_.size() + batches); }

  /// One that is in no list. Its lanes hold finite numbers, and all else is to be set.
  FACETRY_DETAIL_INLINE int make_batch() {
    if (free_ != none) return std::exchange(free_, batches_[free_].next);
    batches_.resize(batches_.size() + 1);
    FACETRY_DETAIL_UNROLL
    for (auto& column : batches_.back().x) std::memset(column, 0, sizeof column);
    return to_int(batches_.size()) - 1;
  }

  void free_batch(int batch) { batches_[batch].next = std::exchange(free_, batch); }

  FACETRY_DETAIL_INLINE void add(Probe& probe, const Batch& from, int i, double height) {
    if (lane_of(probe.cursor) == 0) link_before(probe, make_batch());
    const int place = probe.cursor++;
    const int row = from.rows[i];
    batches_[probe.list].set(lane_of(place), from[i], row);
    note_height(probe, place, row, height);
  }

  /// Links in a full batch that is in no list. The points of a mesh mostly travel so.
  FACETRY_DETAIL_INLINE void add_all(Probe& probe, int batch, const Sides& sides) {
    if (probe.list != none) close(probe);
    link_before(probe, batch);
    const int first = std::exchange(probe.cursor, probe.cursor + most_lanes);
    for (std::uint64_t rest = sides.highest; rest != 0; rest &= rest - 1) {
      const int i = trailing_zeros(rest);
      note_height(probe, first + i, batches_[batch].rows[i], sides.height[i]);
    }
  }

  /// After the last point of a list.
  void close(const Probe& probe) { batches_[probe.list].count = probe.cursor - most_lanes * probe.list; }

  /// The point at a place that a probe has noted.
  Vertex<3> at(int place) const {
    const Batch& batch = batches_[place / most_lanes];
    return {batch[lane_of(place)], batch.rows[lane_of(place)], 0};
  }

  void remove(int place) { batches_[place / most_lanes].remove(lane_of(place)); }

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

  FACETRY_DETAIL_INLINE void link_before(Probe& probe, int fresh) {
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
