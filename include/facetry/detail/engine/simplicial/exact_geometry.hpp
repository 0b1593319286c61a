// The planes of the simplicial engine for integer rows, and the union of coplanar simplices into facets.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../linalg/initial_simplex.hpp"
#include "../../linalg/real_rows.hpp"
#include "../../number/conversion.hpp"
#include "../engine.hpp"
#include "../planes/exact_planes.hpp"
#include "mesh.hpp"

namespace facetry::detail {

class ExactGeometry {
 public:
  using Number = Integer;
  using Real = double;  // of the filter
  using Rows = Table<Integer>;
  using Result = Boundary<Integer>;

  /// No width has loops of its own: the integers cost more than the loops.
  static constexpr int fixed_width = 0;

  /// The engine is unsuitable once all three are exceeded. A *coplanar* simplex only extends a facet.
  struct DegeneracyLimit {
    Work coplanar;
    double coplanar_share;       // of all simplices made
    double simplices_per_facet;  // on average; below 1 it is not sampled
  };

  /// `simplex` must outlive this too.
  ExactGeometry(const Rows& rows, const InitialSimplex<Integer>& simplex, DegeneracyLimit limit,
                Context& context)
      : planes_(rows, context.overrides().wide), simplex_(simplex.planes), limit_(limit), context_(context) {}

  void add_rows() {
    planes_.add_rows();
    points_ = {};
  }

  void reserve(Index slots) { planes_.reserve(slots); }
  Index point_count() const { return planes_.rows().rows(); }
  std::size_t plane_bytes() const { return planes_.plane_bytes(); }
  bool met_degeneracy() const { return coplanar_ > 0; }
  bool gave_up() const {
    return coplanar_ > limit_.coplanar &&
           static_cast<double>(coplanar_) > limit_.coplanar_share * static_cast<double>(made_) &&
           simplices_per_facet_ > limit_.simplices_per_facet;
  }

  void start(const Array<NewFacet>& facets, const Mesh& mesh) {
    planes_.resize(mesh.slots());
    in_patch_.resize(mesh.slots());
    for (const NewFacet& facet : facets) planes_.assign(facet.slot, simplex_[facet.slot]);
  }

  int side(int slot, int point, const Mesh& /*mesh*/) const { return planes_.side(slot, point); }

  /// Marks each of `count` facets with its side.
  template <int Width>
  void classify(const int* facets, Index count, int point, const Mesh& /*mesh*/, Mark* marks) {
    context_.for_each(count, 10 + planes_.cost(), [&](Index begin, Index end, int /*worker*/) {
      for (Index k = begin; k < end; ++k) {
        if (k + 6 < end) planes_.prefetch(facets[k + 6]);
        marks[facets[k]] = static_cast<Mark>(planes_.measure(facets[k], point));
      }
    });
  }

  void add_planes(int point, const Array<NewFacet>& new_facets, const Mesh& mesh) {
    made_ += new_facets.size();
    for (const NewFacet& facet : new_facets) coplanar_ += facet.flat ? 1 : 0;
    if (gave_up()) return;
    planes_.resize(mesh.slots());
    planes_.combine_all(new_facets.size(), context_, [&](Index k) {
      const NewFacet& facet = new_facets[k];
      if (k + 4 < new_facets.size()) {
        planes_.prefetch(new_facets[k + 4].above);
        planes_.prefetch(new_facets[k + 4].below);
        planes_.prefetch(new_facets[k + 4].slot);
      }
      if (!facet.flat) return planes_.combine(facet.slot, facet.above, facet.below, point);
      planes_.copy(facet.above, facet.slot);
      return true;
    });
    note_patches(new_facets, mesh);
    if (limit_.simplices_per_facet >= 1 && made_ > 2 * sampled_at_) sample_patch_sizes(mesh);
  }

  /// Whether to sort out this many points with rounded planes first.
  bool filter_pays(Index points) {
    // Rounding a plane costs about as much as this many exact signs.
    const Index break_even = planes_.is_wide() ? 24 : 4;
    if (points < break_even && !context_.overrides().bulk_kernels) return false;
    if (points_.rows() == 0) approximate_points();
    return true;
  }

  const Table<double>& points() const { return points_; }

  /// Writes the plane rounded, then a bound on the error of its value at any of `points()`.
  void approximate(int slot, double* out) const {
    const Index m = planes_.width();
    planes_.approximate(slot, out);
    double size = 0;
    for (Index j = 0; j < m; ++j) size += std::abs(out[j]) * magnitudes_[j];
    out[m] = std::numeric_limits<double>::infinity();
    if (size < tiny) return;
    scale(out, 1 / size, m);
    // Each term carries the rounding and the scaling of the plane and of the point, and the sum starts from
    // this bound: fewer than 8 more roundings.
    out[m] = dot_error<double>(m, 8);
  }

  void emit(const Mesh& mesh, FacetSink<Integer> sink) const {
    Array<Integer> plane(planes_.width());
    for_each_facet(mesh, [&](int slot, Array<int>& on) {
      sort_indices(on);
      planes_.read(slot, plane.data());
      sink(plane.data(), range_of(on));
    });
  }

  Result release(Mesh mesh) {
    mesh.sort_vertices(context_);
    context_.report().arithmetic = planes_.arithmetic();
    Incidence incidence;
    incidence.reserve(to_size(mesh.facets()), to_size(mesh.facets() * mesh.corners()));
    Index count = 0;
    for_each_facet(mesh, [&](int slot, const Array<int>& on) {
      incidence.push_back(on);
      if (count != slot) planes_.move(slot, count);
      ++count;
    });
    planes_.resize(count);
    return {planes_.release(), std::move(incidence)};
  }

 private:
  // Products of numbers this large lose nothing that matters to underflow.
  static constexpr double tiny = 1e-100;

  // A facet is a connected patch of simplices in one plane. Calls `visit(slot, vertices)` with the lowest
  // slot of each. The vertices of a lone simplex are in the order of the mesh, and others ascend.
  template <class Visit>
  void for_each_facet(const Mesh& mesh, const Visit& visit) const {
    Array<char> seen(mesh.slots());
    Array<int> patch;
    Array<int> on;
    for (int first = 0; first < mesh.slots(); ++first) {
      if (first % 4096 == 0) context_.poll();
      if (!mesh.is_live(first) || seen[first] != 0) continue;
      on.assign(mesh.vertices(first), mesh.vertices(first) + mesh.corners());
      if (in_patch_[first]) {
        collect_patch(mesh, first, seen, patch);
        for (const int f : patch) on.append(mesh.vertices(f), mesh.vertices(f) + mesh.corners());
        sort_indices(on);
        on.erase(std::unique(on.begin(), on.end()), on.end());
      }
      visit(first, on);
    }
  }

  void note_patches(const Array<NewFacet>& new_facets, const Mesh& mesh) {
    in_patch_.resize(mesh.slots());
    if (coplanar_ == 0) return;
    context_.for_each(new_facets.size(), 2 * mesh.corners(), [&](Index begin, Index end, int /*worker*/) {
      for (Index k = begin; k < end; ++k) {
        const NewFacet& facet = new_facets[k];
        const int* beside = mesh.neighbours(facet.slot);
        bool shares = facet.flat;
        // New simplices in one new plane stand on a ridge that is no simplex, and so neither of its facets
        // is.
        if (in_patch_[facet.above] && in_patch_[facet.below]) {
          for (Index i = 0; i < mesh.corners() && !shares; ++i)
            shares = i != facet.corner && planes_.same(facet.slot, beside[i]);
        }
        in_patch_[facet.slot] = shares;
      }
    });
    for (const NewFacet& facet : new_facets) in_patch_[facet.above] = in_patch_[facet.above] || facet.flat;
  }

  void collect_patch(const Mesh& mesh, int first, Array<char>& seen, Array<int>& patch) const {
    patch.assign(1, first);
    seen[first] = 1;
    for (Index next = 0; next < patch.size() && in_patch_[first]; ++next) {
      for (Index i = 0; i < mesh.corners(); ++i) {
        const int g = mesh.neighbours(patch[next])[i];
        if (!in_patch_[g] || seen[g] != 0 || !planes_.same(first, g)) continue;
        seen[g] = 1;
        patch.push_back(g);
      }
    }
  }

  void sample_patch_sizes(const Mesh& mesh) {
    sampled_at_ = made_;
    Array<char> seen(mesh.slots());
    Array<int> patch;
    constexpr Index most_samples = 256;
    double samples = 0;
    double facets = 0;
    for (Index f = 0; f < mesh.slots(); f += mesh.slots() / most_samples + 1) {
      if (!mesh.is_live(f) || mesh.is_visible(f)) continue;
      ++samples;
      collect_patch(mesh, to_int(f), seen, patch);
      facets += 1 / static_cast<double>(patch.size());
      for (const int g : patch) seen[g] = 0;
      context_.poll();
    }
    if (samples > 0) simplices_per_facet_ = samples / facets;
  }

  // Points are scaled to a leading 1, so that heights over a plane compare as distances.
  void approximate_points() {
    const Table<Integer>& rows = planes_.rows();
    const Index m = rows.width();
    points_ = Table<double>(rows.rows(), m);
    magnitudes_.assign(m, 0);
    bool affine = true;
    for (Index i = 0; i < rows.rows(); ++i) {
      if (i % 4096 == 4095) context_.poll();
      approximate_row(rows[i], m, points_[i]);
      affine = affine && points_[i][0] > tiny;
    }
    for (Index i = 0; i < rows.rows(); ++i) {
      if (affine) {
        scale(points_[i], 1 / points_[i][0], m);
      } else {
        normalise(points_[i], m, Space::conic);
      }
      for (Index j = 0; j < m; ++j) magnitudes_[j] = std::max(magnitudes_[j], std::abs(points_[i][j]));
    }
  }

  ExactPlanes planes_;
  const Table<Integer>& simplex_;
  Table<double> points_;
  Array<double> magnitudes_;  // of each column of points_
  Array<bool> in_patch_;      // true of every simplex that is only part of a facet, and perhaps of others
  DegeneracyLimit limit_;
  Work made_ = 0;
  Work coplanar_ = 0;
  Work sampled_at_ = 0;
  double simplices_per_facet_ = 1;
  Context& context_;
};

}  // namespace facetry::detail
