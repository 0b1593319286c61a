// The steps of Quickhull in space, with exact signs, on a whole surface or on a part of it.
#pragma once

#include <algorithm>

#include "outside_sets.hpp"

namespace facetry::detail::low {

struct Tally {
  Index planes = 0;
  Index exact_signs = 0;
  bool is_unsure = false;  // a pulled point was too near a plane to tell the side

  void add(const Tally& other) {
    planes += other.planes;
    exact_signs += other.exact_signs;
    is_unsure = is_unsure || other.is_unsure;
  }
};

/// It has the points that wait at some triangles. Several may work on one surface at once, if none of them
/// can reach a triangle of another but across `frozen` ones.
class Inserter {
 public:
  OutsideSets sets;
  Probes probes;           // the triangles that `distribute` gives points to
  Buffer<int, 128> queue;  // triangles that had points waiting
  Tally tally;

  // Where new items go: first the spare places, and then those from the next on, which may be the end.
  Buffer<int, 64> spare_triangles;
  Buffer<int, 1> spare_vertices;
  int next_triangle;
  int next_vertex;

  /// The triangles that are not zero here, if any, must stay.
  const Array<char>* frozen = nullptr;

  Inserter(const Surface& surface, Simd simd)
      : next_triangle(to_int(surface.triangles.size())),
        next_vertex(to_int(surface.vertices.size())),
        surface_(surface),
        triangles_(surface.triangles),
        vertices_(surface.vertices),
        simd_(simd) {}

  /// For a triangle whose plane is `offset` above the anchor. A height above it is good to `errors` times the
  /// error of the triangle.
  FACETRY_DETAIL_INLINE void aim(Probe& probe, int t, double offset, double errors) const {
    const Triangle& triangle = triangles_[t];
    FACETRY_DETAIL_UNROLL
    for (int c = 0; c < 3; ++c) probe.normal[c] = triangle.normal[c];
    const double margin = offset + surface_.pull * surface_.depth_of_centre(triangle);
    probe.outer = margin + errors * triangle.error;
    probe.inner = margin - errors * triangle.error;
    probe.triangle = t;
    probe.list = none;
    probe.cursor = probe.farthest = probe.row = 0;
    probe.height = -1;
  }

  /// Takes a batch that is in no list, and sooner or later gives each point to one of the `probes` that it is
  /// outside of.
  FACETRY_DETAIL_INLINE void distribute(int batch) {
    if (sets[batch].count == 0) return sets.free_batch(batch);
    pending_[pending_count_++] = batch;
    if (pending_count_ == pending_.size()) flush();
  }

  /// After the last `distribute`.
  void enqueue_probes() {
    if (pending_count_ > 0) flush();
    for (const Probe& probe : probes) {
      if (probe.list == none) continue;
      sets.close(probe);
      triangles_[probe.triangle].outside = probe.list;
      triangles_[probe.triangle].eye = probe.farthest;
      queue.push_back(probe.triangle);
    }
  }

  /// Calls `take(triangle)` until the queue is empty. First in, first out keeps the triangles round, and so
  /// the cones small. The place of a triangle in the queue may have gone to a new one, which does no harm.
  template <class Take>
  void drain(const Take& take) {
    for (Index head = 0; head < queue.size();) {
      if (const int t = queue[head++]; triangles_[t].outside != none) take(t);
      if (head > 1024 && 2 * head > queue.size()) {
        queue.resize(std::copy(queue.begin() + head, queue.end(), queue.begin()) - queue.begin());
        head = 0;
      }
    }
    queue.clear();
  }

  /// Inserts the farthest point of a triangle. Returns false, with nothing changed, if that sees a frozen
  /// one.
  FACETRY_DETAIL_NOINLINE bool insert_from(int seen) {
    const int place = triangles_[seen].eye;
    const Vertex<3> vertex = sets.at(place);
    if (!remove_visible(seen, vertex.at)) return false;
    const int eye = spare_vertices.empty() ? next_vertex++ : spare_vertices.pop_back();
    if (eye == vertices_.size()) vertices_.resize(eye + 1);
    vertices_[eye] = vertex;
    sets.remove(place);
    build_cone(eye);
    for (int list : orphans_) {
      while (list != none) {
        sets.fetch(sets[list].later);
        distribute(std::exchange(list, sets[list].next));
      }
    }
    enqueue_probes();
    return true;
  }

 private:
  static constexpr std::size_t most_pending = 16;

  struct Rim {
    int from;
    int to;
    int twin;
  };

  FACETRY_DETAIL_INLINE bool is_outside(const Triangle& triangle, const Point<3>& point) {
    const double value = dot(triangle.normal, point - surface_.corner(triangle, 0));
    if (FACETRY_DETAIL_UNLIKELY(std::abs(value) <= triangle.error)) {
      ++tally.exact_signs;
      return orientation(surface_.corner(triangle, 0), surface_.corner(triangle, 1),
                         surface_.corner(triangle, 2), point) > 0;
    }
    return value > 0;
  }

  // All sides are found before any is used, so that no branch has to wait for the arithmetic.
  FACETRY_DETAIL_NOINLINE void flush() {
    std::array<Sides, most_pending> found;
    const IndexRange batches(pending_.data(), pending_.data() + std::exchange(pending_count_, 0));
    dispatch<Sides>(simd_, sets.data(), batches, probes, found.data());
    Probe* const first = probes.data();
    const Sides* next = found.data();
    for (const int b : batches) {
      const Sides& sides = *next++;
      if (sides.highest != 0) {
        sets.add_all(first[sides.probe[0]], b, sides);
        continue;
      }
      sets.make_room(most_lanes);
      const Batch& batch = sets[b];
      for (std::uint64_t open = sides.open; open != 0; open &= open - 1) {
        const int i = trailing_zeros(open);
        if (FACETRY_DETAIL_UNLIKELY(sides.height[i] <= 0)) {
          settle(batch, i);
        } else {
          sets.add(first[sides.probe[i]], batch, i, sides.height[i]);
        }
      }
      sets.free_batch(b);
    }
  }

  FACETRY_DETAIL_NOINLINE void settle(const Batch& batch, int i) {
    const Point<3> point = batch[i];
    const double pull = surface_.pull;
    for (Probe& probe : probes) {
      if (dot(probe.normal, point - probes.anchor) < probe.inner) continue;
      ++tally.exact_signs;
      const Triangle& triangle = triangles_[probe.triangle];
      const ExactPlane plane = surface_.plane_of(triangle);
      // This height is good to 2^-100 of its terms, and the error of the triangle is 2^-50 of those or more.
      const double rough = plane.height(point, share_for_sign);
      const double least_margin = pull * (surface_.depth_of_centre(triangle) - triangle.error);
      if (rough <= 0 || rough < least_margin - 0x1p-49 * triangle.error) continue;
      if (pull > 0) {
        const double margin = -pull * plane.height(surface_.centre, share_for_digits);
        const double excess = plane.height(point, share_for_digits) - margin;
        tally.is_unsure = tally.is_unsure || std::abs(excess) < 64 * eps * margin;
        if (excess <= 0) continue;
      }
      return sets.add(probe, batch, i, 0);
    }
  }

  bool remove_visible(int seen, const Point<3> eye) {
    rim_.clear();
    const Index first = spare_triangles.size();
    triangles_[seen].toggle_death();
    spare_triangles.push_back(seen);
    for (Index next = first; next < spare_triangles.size(); ++next) {
      const Triangle& triangle = triangles_[spare_triangles[next]];
      FACETRY_DETAIL_UNROLL
      for (std::size_t k = 0; k < 3; ++k) {
        const int t = triangle_of(triangle.twins[k]);
        Triangle& neighbour = triangles_[t];
        if (neighbour.is_dead()) continue;
        if (!is_outside(neighbour, eye)) {
          rim_.push_back({triangle.corners[k], triangle.corners[(k + 1) % 3], triangle.twins[k]});
          continue;
        }
        if (FACETRY_DETAIL_UNLIKELY(frozen != nullptr && t < frozen->size() && (*frozen)[t] != 0)) {
          while (spare_triangles.size() > first) triangles_[spare_triangles.pop_back()].toggle_death();
          return false;
        }
        neighbour.toggle_death();
        spare_triangles.push_back(t);
      }
    }
    orphans_.resize(spare_triangles.size() - first);
    int* orphan = orphans_.data();
    for (Index next = first; next < spare_triangles.size(); ++next) {
      *orphan = std::exchange(triangles_[spare_triangles[next]].outside, none);
      orphan += static_cast<int>(*orphan != none);
    }
    orphans_.resize(orphan - orphans_.data());
    for (const int list : orphans_) sets.fetch(list);
    return true;
  }

  // Each vertex of the rim notes the new triangle whose base starts at it.
  void build_cone(int eye) {
    while (spare_triangles.size() < rim_.size()) spare_triangles.push_back(next_triangle++);
    if (next_triangle > triangles_.size()) triangles_.resize(next_triangle);
    probes.resize(rim_.size());
    probes.anchor = vertices_[eye].at;
    for (Index k = 0; k < rim_.size(); ++k) {
      const Rim rim = rim_[k];
      const int t = spare_triangles.pop_back();
      surface_.make(t, {eye, rim.from, rim.to}, {none, rim.twin, none});
      triangles_[triangle_of(rim.twin)].twins[slot_of(rim.twin)] = 4 * t + 1;
      vertices_[rim.from].note = t;
      aim(probes[k], t, 0, 1);
    }
    for (Index k = 0; k < rim_.size(); ++k) {
      const int t = probes[k].triangle;
      const int next = vertices_[rim_[k].to].note;
      triangles_[t].twins[2] = 4 * next;
      triangles_[next].twins[0] = 4 * t + 2;
    }
    tally.planes += rim_.size();
  }

  const Surface& surface_;
  Triangles& triangles_;
  Vertices<3>& vertices_;
  Simd simd_;
  std::array<int, most_pending> pending_;  // batches that are still to be distributed
  std::size_t pending_count_ = 0;
  Buffer<int, 32> orphans_;  // the lists of the triangles that the last point saw
  Buffer<Rim, 32> rim_;      // the edges round those
};

}  // namespace facetry::detail::low
