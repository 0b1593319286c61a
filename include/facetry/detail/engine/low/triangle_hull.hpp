// The hull in space, as triangles, by Quickhull with exact signs.
//
// Points that lie on a face but for rounding would each need exact signs, and some would become vertices. So
// a point waits at a triangle only if it is still outside once it is pulled a hair towards the centre. One
// that is dropped is then within that hair of the hull.
#pragma once

#include <algorithm>
#include <array>

#include "../../base/sorting.hpp"
#include "agenda.hpp"
#include "tetrahedron.hpp"

namespace facetry::detail::low {

/// Edge `k` runs from corner `k` to the next, and has the number `4 * triangle + k`.
struct Triangle {
  Point<3> normal;  // outward, of twice the area
  double error;     // as that of a `Probe` anchored at any corner
  std::array<int, 3> corners;  // counterclockwise from outside
  std::array<int, 3> twins;    // the same edges in the neighbours
  int outside;  // the list of points that wait here
  int eye;  // the place of the farthest of those, or `dead`

  static constexpr int dead = -2;
  bool is_dead() const { return eye == dead; }
};

using Triangles = Buffer<Triangle, 96>;

constexpr int triangle_of(int edge) { return edge >> 2; }
constexpr std::size_t slot_of(int edge) { return static_cast<std::size_t>(edge & 3); }
constexpr int next_edge(int edge) { return (edge & 3) == 2 ? edge - 2 : edge + 1; }
constexpr int previous_edge(int edge) { return (edge & 3) == 0 ? edge + 2 : edge - 1; }

/// How far a point may end outside the hull, in one of two ways.
struct Hair {
  Point<3> length;  // along each axis
  double share;     // of its distance from the origin, which is thought to be inside
};

/// Some of the triangles are dead, and some of the vertices are on none that is alive.
class TriangleHull {
 public:
  

  TriangleHull(const Cloud<3>& cloud, Vertices<3>& vertices, Triangles& triangles, Context& context)
      : cloud_(cloud),
        widths_(cloud.widths()),
        vertices_(vertices),
        triangles_(triangles),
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
    if (cloud_.size() > least_reserved) {
      // What is not used is never touched, and growing would touch all twice.
      sets_.make_room(cloud_.size() / 4);
      vertices_.reserve(cloud_.size());
      triangles_.reserve(2 * cloud_.size());
    }
    add_all_rows();
    is_large() || context_.overrides().bulk_kernels ? grow_by_cells() : grow();
    context_.report().planes = planes_;
 return !is_unsure_;
  }

 private:
  static constexpr Index steps_per_poll = 1024;
 static constexpr Index least_reserved = 1 << 18;
 static constexpr double most_pull = 0x1p-10;  // so that the error of a triangle covers that of its margin
  
  static constexpr int local_batches = 32;  // a list with fewer is short

  struct Rim {
    int from;
    int to;
    int twin;
  };

  bool is_large() const { return cloud_.size() > 16384; }

void start(const Tetrahedron& corners) {
    for (const Vertex<3>& corner : corners) vertices_.push_back(corner);
    triangles_.resize(4);
    make(0, {0, 1, 2}, {5, 9, 13});
    make(1, {3, 1, 0}, {10, 0, 12});
    make(2, {3, 2, 1}, {14, 1, 4});
    make(3, {3, 0, 2}, {6, 2, 8});
  }

  FACETRY_DETAIL_INLINE void make(int t, std::array<int, 3> corners, std::array<int, 3> twins) {
    const Point<3>& a = vertices_[corners[0]].at;
    const Point<3> u = vertices_[corners[1]].at - a;
    const Point<3> v = vertices_[corners[2]].at - a;
    // Each term has eight roundings of eps / 2.
    triangles_[t] = {cross(u, v), 4.1 * eps * dot(cross_terms(u, v), widths_), corners, twins, none, none};
  }

  const Point<3>& corner(const Triangle& triangle, std::size_t k) const {
    return vertices_[triangle.corners[k]].at;
  }

  FACETRY_DETAIL_INLINE bool is_outside(const Triangle& triangle, const Point<3>& point) {
    const double value = dot(triangle.normal, point - corner(triangle, 0));
    if (FACETRY_DETAIL_UNLIKELY(std::abs(value) <= triangle.error)) {
      ++context_.report().exact_signs;
      return orientation(corner(triangle, 0), corner(triangle, 1), corner(triangle, 2), point) > 0;
    }
    return value > 0;
  }

  // These planes meet every point, so a tight bound pays. From the centre, each term has five roundings of
  // eps / 2, and the depth has three.
  void tighten_probes() {
    const Point<3> reach = max(cloud_.high() - centre_, centre_ - cloud_.low());
    for (Probe& probe : probes_) {
      const ExactPlane plane = plane_of(triangles_[probe.triangle]);
      const double depth = -plane.height(centre_, share_for_digits);
      probe.normal = plane.normal();
      probe.anchor = centre_;
      const double error = eps * (2.6 * dot(abs(probe.normal), reach) + 1.6 * depth);
      probe.outer = depth + (pull_ * depth + error);
      probe.inner = depth + (pull_ * depth - error);
    }
  }

  ExactPlane plane_of(const Triangle& triangle) const {
    return {corner(triangle, 0), corner(triangle, 1), corner(triangle, 2)};
  }

  // A point p counts as (p + pull centre) / (1 + pull). It is outside a triangle if it is higher above it than
  // pull times the depth of the centre.
  void choose_pull(const Hair& hair) {
    pull_ = 0;
    centre_ = {};
    if (hair.share == 0) {
      for (const Vertex<3>& vertex : vertices_) centre_ = centre_ + vertex.at;
      centre_ = centre_ / static_cast<double>(vertices_.size());
    }
    for (const Triangle& triangle : triangles_) {
      if (!triangle.is_dead() && dot(triangle.normal, corner(triangle, 0) - centre_) <= 2 * triangle.error) return;
    }
    const Point<3> reach = max(cloud_.high() - centre_, centre_ - cloud_.low());
    pull_ = smaller(hair.share + (hair.length / reach).least(), most_pull);
  }

  void probe_all() {
    probes_.clear();
    for (int t = 0; t < triangles_.size(); ++t) {
      if (triangles_[t].is_dead()) continue;
      probes_.resize(probes_.size() + 1);
      aim(probes_.back(), t);
    }
  }

  FACETRY_DETAIL_INLINE void aim(Probe& probe, int t) const {
    const Triangle& triangle = triangles_[t];
    const Point<3>& anchor = corner(triangle, 0);
    FACETRY_DETAIL_UNROLL
    for (int c = 0; c < 3; ++c) {
      probe.normal[c] = triangle.normal[c];
      probe.anchor[c] = anchor[c];
    }
    const double margin = pull_ * dot(triangle.normal, anchor - centre_);
    probe.outer = margin + triangle.error;
    probe.inner = margin - triangle.error;
    probe.triangle = t;
    probe.list = none;
 probe.cursor = probe.farthest = probe.row = 0;
    probe.height = -1;
  }

  void add_rows(const int* row, const int* last) {
    probe_all();
    for (Batch batch{}; row != last; ++row) {
      if (std::none_of(vertices_.begin(), vertices_.end(), [&](const Vertex<3>& v) { return v.row == *row; })) {
        for (int c = 0; c < 3; ++c) batch.x[c][batch.count] = cloud_[*row][c];
        batch.rows[batch.count++] = *row;
      }
      if (batch.count < most_lanes && row + 1 != last) continue;
      distribute(batch, 0);
      batch.count = 0;
    }
    enqueue_probes();
  }

  void add_all_rows() {
 probe_all();
 if (pull_ > 0 && cloud_.size() > 4 * probes_.size() && cloud_.has_extremes()) tighten_probes();
    for (int first = 0; first < cloud_.size(); first += Slab<3>::capacity) {
      if (++steps_ % steps_per_poll == 0) poll();
      const Slab<3> slab(cloud_.points(), first);
      std::array<unsigned char, Slab<3>::capacity / most_lanes> taken{};
      for (const Vertex<3>& vertex : vertices_) {
        if (const std::size_t i = to_size(vertex.row - first); i < Slab<3>::capacity)
          taken[i / most_lanes] |= static_cast<unsigned char>(1 << i % most_lanes);
      }
      for (int i = 0; i < slab.count; i += most_lanes) {
        Batch batch;
        FACETRY_DETAIL_UNROLL
        for (int c = 0; c < 3; ++c) std::memcpy(batch.x[c], slab.x[c] + i, sizeof batch.x[c]);
        for (int lane = 0; lane < most_lanes; ++lane) batch.rows[lane] = first + i + lane;
        batch.count = std::min(most_lanes, slab.count - i);
        distribute(batch, taken[to_size(i / most_lanes)]);
      }
    }
    enqueue_probes();
  }

  // Gives each point to one of the `probes_` that it is outside of, but for the lanes `skipped`. If `batch` is
  // in a list, there is room for a vector of new ones.
  FACETRY_DETAIL_NOINLINE void distribute(const Batch& batch, std::uint64_t skipped) {
    Sides sides;
    Probe* const probes = probes_.data();
    std::uint64_t open = dispatch<Sides>(context_.simd(), batch, probes, probes_.end(), sides) & ~skipped;
    if (open == (1 << most_lanes) - 1 && sides.agree())
      return sets_.add_all(probes[sides.probe[0]], batch, sides.height);
    for (; open != 0; open &= open - 1) {
      const int i = trailing_zeros(open);
      if (FACETRY_DETAIL_UNLIKELY(sides.height[i] <= 0)) {
        settle(batch, i);
      } else {
        sets_.add(probes[sides.probe[i]], batch, i, sides.height[i]);
      }
    }
  }

  FACETRY_DETAIL_NOINLINE void settle(const Batch& batch, int i) {
    const Point<3> point = batch[i];
    for (Probe& probe : probes_) {
      if (dot(probe.normal, point - probe.anchor) < probe.inner) continue;
      ++context_.report().exact_signs;
      const Triangle& triangle = triangles_[probe.triangle];
      const ExactPlane plane = plane_of(triangle);
      // That height is good to 2^-100 of its terms, and the error of the triangle is 2^-50 of those or more.
      const double rough = plane.height(point, share_for_sign);
      const double depth = dot(triangle.normal, corner(triangle, 0) - centre_);
      if (rough <= 0 || rough < pull_ * (depth - triangle.error) - 0x1p-49 * triangle.error) continue;
      if (pull_ > 0) {
        const double margin = -pull_ * plane.height(centre_, share_for_digits);
        const double excess = plane.height(point, share_for_digits) - margin;
        is_unsure_ = is_unsure_ || std::abs(excess) < 64 * eps * margin;
        if (excess <= 0) continue;
      }
      return sets_.add(probe, batch, i, 0);
    }
  }

  void enqueue_probes() {
    for (const Probe& probe : probes_) {
      if (probe.list == none) continue;
      sets_.close(probe);
      triangles_[probe.triangle].outside = probe.list;
      triangles_[probe.triangle].eye = probe.farthest;
      queue_.push_back(probe.triangle);
 
    }
  }

  // First in, first out keeps the triangles round, and so the cones small. Once their lists are short, that goes
  // on in one cell of space at a time, which fits the cache.
  void grow_by_cells() {
    Agenda agenda(cloud_);
    const auto cell_of = [&](int t) { return agenda.cell_of(corner(triangles_[t], 1)); };
    drain([&](int t) {
      if (sets_[triangles_[t].outside].behind >= local_batches) return true;
      agenda.add(cell_of(t), t);
      return false;
    });
    for (int cell = 0; cell < Agenda::cells; ++cell) {
      agenda.for_each_in(cell, [&](int t) { queue_.push_back(t); });
      drain([&](int t) {
        const int own = cell_of(t);
        if (own > cell) agenda.add(own, t);
        return own <= cell;
      });
    }
  }

  void grow() {
    drain([](int /*t*/) { return true; });
  }

  // The place of a triangle in the queue may have gone to a new one, which does no harm.
  void drain(FunctionRef<bool(int)> is_due) {
    for (Index head = 0; head < queue_.size();) {
      const int t = queue_[head++];
      if (triangles_[t].outside != none && is_due(t)) insert_from(t);
      if (++steps_ % steps_per_poll == 0) poll();
      if (head > steps_per_poll && 2 * head > queue_.size()) {
        queue_.resize(std::copy(queue_.begin() + head, queue_.end(), queue_.begin()) - queue_.begin());
        head = 0;
      }
    }
    queue_.clear();
  }

  FACETRY_DETAIL_NOINLINE void poll() {
    context_.advance(vertices_.size(), cloud_.size(), triangles_.size());
    context_.require(triangles_.size() - free_.size());
    claim_.resize(triangles_.bytes() + vertices_.bytes() + sets_.bytes());
  }

  void insert_from(int seen) {
    const int place = triangles_[seen].eye;
    const int eye = to_int(vertices_.size());
    const Vertex<3> vertex = sets_.at(place);
    vertices_.push_back(vertex);
    remove_visible(seen, vertex.at);
    build_cone(eye);
    for (int list : orphans_) {
      for (; list != none; list = sets_.free_first(list)) {
        sets_.make_room(most_lanes);
        sets_.fetch(sets_[list].later);
 const std::uint64_t skipped = list == place / most_lanes ? std::uint64_t{1} << place % most_lanes : 0;
        if (skipped == 0 || sets_[list].count > 1) distribute(sets_[list], skipped);
      }
    }
    enqueue_probes();
  }

  void remove_visible(int seen, const Point<3> eye) {
    rim_.clear();
    orphans_.clear();
    Index next = free_.size();
    triangles_[seen].eye = Triangle::dead;
    for (free_.push_back(seen); next < free_.size(); ++next) {
      Triangle& triangle = triangles_[free_[next]];
      if (triangle.outside != none) {
        sets_.fetch(triangle.outside);
        orphans_.push_back(std::exchange(triangle.outside, none));
      }
      FACETRY_DETAIL_UNROLL
      for (std::size_t k = 0; k < 3; ++k) {
        const int twin = triangle.twins[k];
        Triangle& neighbour = triangles_[triangle_of(twin)];
        if (neighbour.is_dead()) continue;
        if (is_outside(neighbour, eye)) {
          neighbour.eye = Triangle::dead;
          free_.push_back(triangle_of(twin));
        } else {
          rim_.push_back({triangle.corners[k], triangle.corners[(k + 1) % 3], twin});
        }
      }
    }
  }

  // Each vertex of the rim notes the new triangle whose base starts at it.
  void build_cone(int eye) {
    while (free_.size() < rim_.size()) {
      free_.push_back(to_int(triangles_.size()));
      triangles_.resize(triangles_.size() + 1);
    }
    probes_.resize(rim_.size());
    for (Index k = 0; k < rim_.size(); ++k) {
      const Rim rim = rim_[k];
      const int t = free_.pop_back();
      make(t, {eye, rim.from, rim.to}, {none, rim.twin, none});
      triangles_[triangle_of(rim.twin)].twins[slot_of(rim.twin)] = 4 * t + 1;
      vertices_[rim.from].note = t;
      aim(probes_[k], t);
    }
    for (Index k = 0; k < rim_.size(); ++k) {
      const int t = probes_[k].triangle;
      const int next = vertices_[rim_[k].to].note;
      triangles_[t].twins[2] = 4 * next;
      triangles_[next].twins[0] = 4 * t + 2;
    }
    planes_ += rim_.size();
  }

  const Cloud<3>& cloud_;
  Point<3> widths_;
  Point<3> centre_{};
  double pull_ = 0;
  Vertices<3>& vertices_;
  Triangles& triangles_;
  OutsideSets sets_;
  Buffer<int, 64> free_;     // the dead triangles
  Buffer<int, 128> queue_;   // triangles that had points waiting
  
  Buffer<int, 32> orphans_;  // the lists of the triangles that the last point saw
  Buffer<Rim, 32> rim_;      // the edges round those
  Buffer<Probe, 32> probes_;
  
  bool is_unsure_ = false;  // a point was too near the edge of its hair to tell the side
 Index steps_ = 0;
  Index planes_ = 4;
  MemoryClaim claim_;
  Context& context_;
};

}  // namespace facetry::detail::low
