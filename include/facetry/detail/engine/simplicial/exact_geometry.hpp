// The planes of the simplicial engine for integer rows, and the union of coplanar simplices into facets.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../linalg/real_rows.hpp"
#include "../../number/conversion.hpp"
#include "../planes/exact_planes.hpp"
#include "mesh.hpp"

namespace facetry::detail {

class ExactGeometry {
 public:
  using Real = double;
  static constexpr int fixed_width = 0;

  /// When to give up on a degenerate input. Both must be exceeded.
  struct Patience {
    Index flats;    // simplices that only extended a facet, if they are also a good share of all
    double pieces;  // simplices to a facet, on average
  };

  ExactGeometry(const Table<Integer>& rows, const Table<Integer>& simplex, Patience patience,
                Context& context)
      : planes_(rows, context.overrides().wide), simplex_(simplex), patience_(patience), context_(context) {}

  void reserve(Index slots) { planes_.reserve(slots); }
  Index point_count() const { return planes_.rows().rows(); }
  std::size_t plane_bytes() const { return planes_.plane_bytes(); }
  bool met_degeneracy() const { return flat_ > 0; }
  bool gave_up() const { return flat_ > patience_.flats && flat_ * 12 > made_ && pieces_ > patience_.pieces; }

  void start(const Array<NewFacet>& facets, const Mesh& mesh) {
    planes_.resize(mesh.slots());
    in_patch_.resize(mesh.slots());
    for (const NewFacet& facet : facets) planes_.assign(facet.slot, simplex_[facet.slot]);
  }

  int side(int slot, int point, const Mesh& /*mesh*/) const { return planes_.side(slot, point); }

  /// Marks each of `count` facets with its side.
  template <int Width>
  void judge(const int* facets, Index count, int point, const Mesh& /*mesh*/, Mark* marks) {
    context_.for_each(count, 10 + planes_.cost(), [&](Index begin, Index end, int /*worker*/) {
      for (Index k = begin; k < end; ++k) {
        if (k + 6 < end) planes_.prefetch(facets[k + 6]);
        marks[facets[k]] = static_cast<Mark>(planes_.measure(facets[k], point));
      }
    });
  }

  void add_planes(int point, const Array<NewFacet>& cone, const Mesh& mesh) {
    made_ += cone.size();
    for (const NewFacet& facet : cone) flat_ += facet.flat ? 1 : 0;
    if (gave_up()) return;
    planes_.resize(mesh.slots());
    planes_.combine_all(cone.size(), context_, [&](Index k) {
      const NewFacet& facet = cone[k];
      if (k + 4 < cone.size()) {
        planes_.prefetch(cone[k + 4].above);
        planes_.prefetch(cone[k + 4].below);
        planes_.prefetch(cone[k + 4].slot);
      }
      if (!facet.flat) return planes_.combine(facet.slot, facet.above, facet.below, point);
      planes_.copy(facet.above, facet.slot);
      return true;
    });
    note_patches(cone, mesh);
    if (patience_.pieces >= 1 && made_ > 2 * sampled_at_) sample_pieces(mesh);
  }

  /// Whether to sort out this many points with rounded planes first.
  bool filter_pays(Index points) {
    if (points < (planes_.is_wide() ? 24 : 4) && !context_.overrides().bulk_kernels) return false;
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
    out[m] = static_cast<double>(m + 8) * epsilon<double>;
  }

  /// One facet for each connected patch of simplices in a plane.
  Boundary<Integer> release(Mesh finished) {
    finished.sort_vertices(context_);
    const Mesh& mesh = finished;
    context_.report().arithmetic = planes_.arithmetic();
    Incidence incidence;
    incidence.reserve(to_size(mesh.facets()), to_size(mesh.facets() * mesh.corners()));
    Array<char> seen(mesh.slots());
    Array<int> patch;
    Array<int> on;
    Index count = 0;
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
      incidence.push_back(on);
      if (count != first) planes_.move(first, count);
      ++count;
    }
    planes_.resize(count);
    return {planes_.release(), std::move(incidence)};
  }

 private:
  // Products of numbers this large lose nothing that matters to underflow.
  static constexpr double tiny = 1e-100;

  void note_patches(const Array<NewFacet>& cone, const Mesh& mesh) {
    in_patch_.resize(mesh.slots());
    if (flat_ == 0) return;
    context_.for_each(cone.size(), 2 * mesh.corners(), [&](Index begin, Index end, int /*worker*/) {
      for (Index k = begin; k < end; ++k) {
        const NewFacet& facet = cone[k];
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
    for (const NewFacet& facet : cone) in_patch_[facet.above] = in_patch_[facet.above] || facet.flat;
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

  void sample_pieces(const Mesh& mesh) {
    sampled_at_ = made_;
    Array<char> seen(mesh.slots());
    Array<int> patch;
    double samples = 0;
    double facets = 0;
    for (Index f = 0; f < mesh.slots(); f += mesh.slots() / 256 + 1) {
      if (!mesh.is_live(f) || mesh.is_visible(f)) continue;
      ++samples;
      collect_patch(mesh, to_int(f), seen, patch);
      facets += 1 / static_cast<double>(patch.size());
      for (const int g : patch) seen[g] = 0;
      context_.poll();
    }
    if (samples > 0) pieces_ = samples / facets;
  }

  // Points are scaled to a leading 1, so that heights over a plane compare as distances.
  void approximate_points() {
    const Table<Integer>& rows = planes_.rows();
    const Index m = rows.width();
    points_ = Table<double>(rows.rows(), m);
    magnitudes_.assign(m, 0);
    bool affine = true;
    for (Index i = 0; i < rows.rows(); ++i) {
      approximate_row(rows[i], m, points_[i]);
      affine = affine && points_[i][0] > tiny;
    }
    for (Index i = 0; i < rows.rows(); ++i) {
      affine ? scale(points_[i], 1 / points_[i][0], m) : void(normalise(points_[i], m, Space::conic));
      for (Index j = 0; j < m; ++j) magnitudes_[j] = std::max(magnitudes_[j], std::abs(points_[i][j]));
    }
  }

  ExactPlanes planes_;
  const Table<Integer>& simplex_;
  Table<double> points_;
  Array<double> magnitudes_;  // of each column of points_
  Array<bool> in_patch_;      // true of every simplex that is only part of a facet, and perhaps of others
  Patience patience_;
  Index made_ = 0;
  Index flat_ = 0;
  Index sampled_at_ = 0;
  double pieces_ = 1;
  Context& context_;
};

}  // namespace facetry::detail
