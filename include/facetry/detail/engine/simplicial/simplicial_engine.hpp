// The simplicial engine, which is Quickhull: a triangulated boundary that grows by the farthest point of one
// facet at a time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "../../linalg/initial_simplex.hpp"
#include "../engine.hpp"
#include "conflict_lists.hpp"
#include "mesh.hpp"

namespace facetry::detail {

/// Every sign is exact, and a point in the plane of a facet does not see it, so a facet that is no simplex
/// comes out in pieces.
///
/// `Geometry` is `ExactGeometry` or `FilteredGeometry`. It holds the planes, and says when the input has
/// proved too degenerate for triangulating to pay.
template <class Geometry>
class SimplicialEngine {
 public:
  using Number = typename Geometry::Number;

  /// The work of making a facet, in tests of a point against a plane.
  static constexpr Work facet_work = 32;

  SimplicialEngine(const typename Geometry::Rows& rows, InitialSimplex<Number> simplex,
                   typename Geometry::DegeneracyLimit limit, Context& context)
      : simplex_(std::move(simplex)),
        geometry_(rows, simplex_, limit, context),
        mesh_(simplex_.rows),
        conflicts_(geometry_.point_count(), simplex_.rows, width()),
        memory_(context.ledger()),
        context_(context) {
    // A small call should not spend its time on growing these.
    const Index slots = std::min<Index>(2 * geometry_.point_count() + 48, 512);
    mesh_.reserve(slots);
    geometry_.reserve(slots);
    conflicts_.reserve(slots);
    visible_.reserve(32);
    new_facets_.reserve(32);
    list_all_facets();
    geometry_.start(new_facets_, mesh_);
    conflicts_.distribute(new_facets_, mesh_, geometry_, context_);
  }

  Work work() const { return conflicts_.tests() + facet_work * made_; }
  bool met_degeneracy() const { return geometry_.met_degeneracy(); }

  /// A step inserts one point.
  EngineState advance(Work budget) {
    return spend(budget, *this, [&] {
      if (state() == EngineState::paused) insert(conflicts_.take_farthest());
      return state();
    });
  }

  /// Each new row is tested against every facet.
  void add_rows() {
    if (geometry_.gave_up()) return;
    geometry_.add_rows();
    list_all_facets();
    visible_.clear();
    for (const NewFacet& facet : new_facets_) visible_.push_back(facet.slot);
    conflicts_.release(visible_);
    conflicts_.add_points(geometry_.point_count());
    conflicts_.distribute(new_facets_, mesh_, geometry_, context_);
  }

  /// The engine must not be unsuitable: it may have stopped in the middle of a step.
  void emit(FacetSink<Number> sink) const {
    FACETRY_DETAIL_ASSERT(!geometry_.gave_up() && mesh_.is_closed());
    geometry_.emit(mesh_, sink);
  }

  typename Geometry::Result release() {
    FACETRY_DETAIL_ASSERT(state() == EngineState::done && mesh_.is_closed());
    conflicts_ = {0, {}, width()};
    return geometry_.release(std::move(mesh_));
  }

 private:
  Index width() const { return simplex_.rows.size(); }

  EngineState state() const {
    if (geometry_.gave_up()) return EngineState::unsuitable;
    return conflicts_.remaining() == 0 ? EngineState::done : EngineState::paused;
  }

  void list_all_facets() {
    new_facets_.clear();
    for (int f = 0; f < mesh_.slots(); ++f) {
      if (mesh_.is_live(f)) new_facets_.push_back({f, f, f, 0, false});
    }
  }

  // Replaces the facets that the point sees by those from the point to their horizon.
  void insert(Conflict conflict) {
    with_width<4, Geometry::fixed_width>(width(), [&](auto width) { extend_mesh<width>(conflict); });
    if (geometry_.gave_up()) return;
    geometry_.add_planes(conflict.point, new_facets_, mesh_);
    if (geometry_.gave_up()) return;
    conflicts_.release(visible_);
    conflicts_.distribute(new_facets_, mesh_, geometry_, context_);
    mesh_.remove(visible_);
    made_ += new_facets_.size();
    context_.report().planes += new_facets_.size();
    const Index n = geometry_.point_count();
    context_.advance(n - conflicts_.remaining(), n, mesh_.facets());
  }

  template <int Width>
  void extend_mesh(Conflict conflict) {
    constexpr int corners = Width > 0 ? Width - 1 : 0;
    const auto classify = [&](const int* facets, Index count, Mark* marks) {
      geometry_.template classify<Width>(facets, count, conflict.point, mesh_, marks);
    };
    const auto fetch = [&](int facet) {
      if constexpr (Width > 0) geometry_.fetch(facet);
      conflicts_.fetch(facet);
    };
    mesh_.find_visible<corners>(conflict.facet, fetch, classify, visible_);
    if (geometry_.gave_up()) return;
    FACETRY_DETAIL_ASSERT(mesh_.is_visible(conflict.facet));
    mesh_.find_horizon<corners>(visible_, new_facets_);
    const Index slots = std::max(mesh_.slots(), mesh_.facets() + new_facets_.size());
    require_numbered(slots);
    context_.require(mesh_.facets() + new_facets_.size() - visible_.size());
    memory_.resize(to_size(slots) * (mesh_.slot_bytes() + geometry_.plane_bytes()) + conflicts_.bytes());
    mesh_.add_facets<corners>(conflict.point, new_facets_, context_);
  }

  InitialSimplex<Number> simplex_;
  Geometry geometry_;
  Mesh mesh_;
  ConflictLists<typename Geometry::Real> conflicts_;
  MemoryClaim memory_;
  std::int64_t made_ = 0;
  Context& context_;

  // The step in hand.
  Array<int> visible_;
  Array<NewFacet> new_facets_;
};

}  // namespace facetry::detail
