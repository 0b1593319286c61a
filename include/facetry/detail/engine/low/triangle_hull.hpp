// The hull in space, as triangles: a tetrahedron, then the extreme points, and then all others by Quickhull.
#pragma once

#include <algorithm>
#include <array>
#include <climits>

#include "../../base/sorting.hpp"
#include "octants.hpp"
#include "small_hull.hpp"
#include "tetrahedron.hpp"

namespace facetry::detail::low {

/// How far a point may end outside the hull, in one of two ways.
struct Hair {
  Point<3> length;  // along each axis
  double share;     // of its distance from the origin, which is thought to be inside
};

/// The triangles are the exact hull of their corners.
class TriangleHull {
 public:
  /// `vertices` and `triangles` are empty.
  TriangleHull(const Cloud<3>& cloud, Vertices<3>& vertices, Triangles& triangles, Context& context)
      : cloud_(cloud),
        surface_{vertices, triangles, cloud.widths()},
        inserter_(surface_, context.simd()),
        claim_(context.ledger()),
        context_(context) {}

  /// Returns false if the cloud is about as `thin` as that distance, or thinner.
  bool run(const Hair& hair, double thin) {
    std::array<int, 2 * Cloud<3>::directions> rows = cloud_.extremes();
    int* end = rows.data();
    std::optional<Tetrahedron> first;
    if (cloud_.has_extremes()) {
      sort_indices(rows.data(), rows.data() + rows.size());
      end = std::unique(rows.data(), rows.data() + rows.size());
      first = find_tetrahedron(cloud_, rows.data(), end - rows.data(), thin);
    }
    if (!first) first = find_tetrahedron(cloud_, nullptr, cloud_.size(), thin);
    if (!first) return false;
    start(*first);
    choose_pull(hair);
    if (cloud_.has_extremes()) {
      add_rows(rows.data(), end);
      grow();
      choose_pull(hair);
    }
    // What is not used is never touched, and growing would touch all twice.
    if (cloud_.size() > least_divided) inserter_.sets.make_room(cloud_.size() / 4);
    if (cloud_.size() > least_reserved) {
      surface_.vertices.reserve(cloud_.size() + 64);
      surface_.triangles.reserve(2 * cloud_.size() + 128);
    }
    add_all_rows();
    if (cloud_.size() > least_divided || context_.overrides().bulk_kernels) grow_in_parts();
    grow();
    context_.report().planes = 4 + inserter_.tally.planes;
    context_.report().exact_signs = inserter_.tally.exact_signs;
    return !inserter_.tally.is_unsure;
  }

 private:
  static constexpr Index steps_per_poll = 1024;
  static constexpr Index least_reserved = 1 << 17;
  // A hull is finished in parts once the lists are short, if it has many vertices and many points still wait.
  static constexpr Index short_list = 256;         // with longer lists the seams would be wide
  static constexpr Index many_vertices = 4096;     // a mesh of a simple solid is finished before it has these
  static constexpr Index least_divided = 1 << 15;  // fewer points fit the cache, and need no threads
  static constexpr double most_pull = 0x1p-10;  // so that the error of a triangle covers that of its margin

  void start(const Tetrahedron& corners) {
    for (const Vertex<3>& corner : corners) surface_.vertices.push_back(corner);
    surface_.triangles.resize(4);
    surface_.make(0, {0, 1, 2}, {5, 9, 13});
    surface_.make(1, {3, 1, 0}, {10, 0, 12});
    surface_.make(2, {3, 2, 1}, {14, 1, 4});
    surface_.make(3, {3, 0, 2}, {6, 2, 8});
    inserter_.next_triangle = inserter_.next_vertex = 4;
  }

  Point<3> reach() const { return max(cloud_.high() - surface_.centre, surface_.centre - cloud_.low()); }

  // There is none unless the centre is surely inside.
  void choose_pull(const Hair& hair) {
    Point<3> sum{};
    for (const Vertex<3>& vertex : surface_.vertices) sum = sum + vertex.at;
    surface_.centre = hair.share > 0 ? Point<3>{} : sum / static_cast<double>(surface_.vertices.size());
    const auto holds_centre = [&](const Triangle& t) {
      return t.is_dead() || surface_.depth_of_centre(t) > 2 * t.error;
    };
    const bool is_inside = std::all_of(surface_.triangles.begin(), surface_.triangles.end(), holds_centre);
    surface_.pull = is_inside ? smaller(hair.share + (hair.length / reach()).least(), most_pull) : 0;
  }

  // A height is the difference of two from the anchor. Each has the error of the triangle, and the roundings
  // of their difference are within half of that.
  void probe_all() {
    inserter_.probes.clear();
    inserter_.probes.anchor = surface_.vertices[0].at;
    for (int t = 0; t < surface_.triangles.size(); ++t) {
      const Triangle& triangle = surface_.triangles[t];
      if (triangle.is_dead()) continue;
      inserter_.probes.resize(inserter_.probes.size() + 1);
      inserter_.aim(inserter_.probes.back(), t,
                    dot(triangle.normal, surface_.corner(triangle, 0) - inserter_.probes.anchor), 2.5);
    }
  }

  // These planes meet every point, so a tight bound pays. From the centre, each term has five roundings of
  // eps / 2, and the depth has three.
  void tighten_probes() {
    inserter_.probes.anchor = surface_.centre;
    for (Probe& probe : inserter_.probes) {
      const ExactPlane plane = surface_.plane_of(surface_.triangles[probe.triangle]);
      const double depth = -plane.height(surface_.centre, share_for_digits);
      probe.normal = plane.normal();
      const double error = eps * (2.6 * dot(abs(probe.normal), reach()) + 1.6 * depth);
      probe.outer = depth + (surface_.pull * depth + error);
      probe.inner = depth + (surface_.pull * depth - error);
    }
  }

  void add_rows(const int* row, const int* last) {
    probe_all();
    const Vertices<3>& vertices = surface_.vertices;
    while (row != last) {
      const int b = inserter_.sets.make_batch();
      Batch& batch = inserter_.sets[b];
      for (batch.count = 0; batch.count < most_lanes && row != last; ++row) {
        if (std::none_of(vertices.begin(), vertices.end(), [&](const Vertex<3>& v) { return v.row == *row; }))
          batch.set(batch.count++, cloud_[*row], *row);
      }
      inserter_.distribute(b);
    }
    inserter_.enqueue_probes();
  }

  void add_all_rows() {
    probe_all();
    if (surface_.pull > 0 && cloud_.has_extremes() && cloud_.size() > 8 * inserter_.probes.size())
      tighten_probes();
    Buffer<int, 32> taken;  // the rows of the vertices, ascending
    for (const Vertex<3>& vertex : surface_.vertices) taken.push_back(vertex.row);
    sort_distinct(taken.data(), taken.size());
    taken.push_back(INT_MAX);
    const int* next_taken = taken.data();
    for (int first = 0; first < cloud_.size(); first += Slab<3>::capacity) {
      step();
      const Slab<3> slab(cloud_.points(), first);
      for (int i = 0; i < slab.count; i += most_lanes) {
        const int b = inserter_.sets.make_batch();
        Batch& batch = inserter_.sets[b];
        const int start = first + i;
        FACETRY_DETAIL_UNROLL
        for (int c = 0; c < 3; ++c) std::memcpy(batch.x[c], slab.x[c] + i, sizeof batch.x[c]);
        for (int lane = 0; lane < most_lanes; ++lane) batch.rows[lane] = start + lane;
        batch.count = std::min(most_lanes, slab.count - i);
        for (; *next_taken < start + most_lanes; ++next_taken)
          batch.remove(position_of(batch.rows, batch.count, *next_taken));
        inserter_.distribute(b);
      }
    }
    inserter_.enqueue_probes();
  }

  void insert_from(int t) {
    step();
    inserter_.insert_from(t);
  }

  void grow() {
    inserter_.drain([&](int t) { insert_from(t); });
  }

  // Unless many points still wait once the lists are short, they are left in the queue.
  FACETRY_DETAIL_NOINLINE void grow_in_parts() {
    const bool is_forced = context_.overrides().bulk_kernels;
    const auto points_at = [&](int t) { return inserter_.sets.points_in(surface_.triangles[t].outside); };
    inserter_.drain([&](int t) {
      const bool is_small = !is_forced && surface_.vertices.size() < many_vertices;
      if (is_small || points_at(t) > (is_forced ? 4 : short_list)) insert_from(t);
    });
    Index points = 0;
    for (int t = 0; t < surface_.triangles.size(); ++t) {
      if (surface_.triangles[t].outside == none) continue;
      inserter_.queue.push_back(t);
      points += points_at(t);
    }
    if (points < least_divided && !is_forced) return;
    inserter_.queue.clear();
    Octants(cloud_, surface_, inserter_, context_).run();
    Octants::drain_by_cells(cloud_, surface_, inserter_, [&](int t) { insert_from(t); });
  }

  void step() {
    if (FACETRY_DETAIL_UNLIKELY(++steps_ % steps_per_poll == 0)) poll();
  }

  FACETRY_DETAIL_NOINLINE void poll() {
    const Index triangles = surface_.triangles.size() - inserter_.spare_triangles.size();
    context_.advance(surface_.vertices.size() - inserter_.spare_vertices.size(), cloud_.size(), triangles);
    context_.require(triangles);
    claim_.resize(surface_.triangles.bytes() + surface_.vertices.bytes() + inserter_.sets.bytes());
  }

  const Cloud<3>& cloud_;
  Surface surface_;
  Inserter inserter_;
  Index steps_ = 0;
  MemoryClaim claim_;
  Context& context_;
};

/// Fills `vertices` and `triangles` as `TriangleHull` does, by the method that suits the cloud.
inline bool find_triangles(const Cloud<3>& cloud, const Hair& hair, double thin, Vertices<3>& vertices,
                           Triangles& triangles, Context& context) {
  if (cloud.size() <= SmallHull::most_points && !cloud.has_extremes()) {
    const Surface surface{vertices, triangles, cloud.widths()};
    SmallHull hull(cloud, surface, context.simd());
    context.report().planes = hull.run(hair.length + hair.share * cloud.magnitudes(), thin);
    if (!triangles.empty()) return true;
  }
  return TriangleHull(cloud, vertices, triangles, context).run(hair, thin);
}

}  // namespace facetry::detail::low
