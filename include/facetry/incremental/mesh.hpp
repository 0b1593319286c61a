// A closed surface of simplices with stored neighbours, and the surgery that adds a vertex to it.
#pragma once

#include <algorithm>

#include "../support/context.hpp"
#include "../support/table.hpp"

namespace facetry::detail {

/// A simplex that joins the new vertex to a ridge of the horizon.
struct NewFacet {
  int slot;
  int below;   // the facet on the ridge that the vertex sees, and that goes
  int above;   // the facet on the ridge that stays
  int corner;  // where `below` has its vertex off the ridge, and `slot` has the new one
  bool flat;   // the vertex is in the plane of `above`
};

/// Each facet has `d` vertices, and neighbour `i` lies across the ridge that leaves out vertex `i`. The slots
/// of removed facets are used again.
class Mesh {
 public:
  /// The boundary of one simplex: facet `i` leaves out `corners[i]`.
  explicit Mesh(const Array<int>& corners) : d_(corners.size() - 1), cells_(corners.size(), 2 * d_ + 1) {
    for (int f = 0; f <= d_; ++f) {
      for (int i = 0; i < d_; ++i) {
        const int other = i < f ? i : i + 1;
        vertices(f)[i] = corners[other];
        neighbours(f)[i] = other;
      }
    }
  }

  Index corners() const { return d_; }
  Index slots() const { return cells_.rows(); }
  Index facets() const { return slots() - free_.size(); }
  std::size_t slot_bytes() const { return to_size(cells_.width()) * sizeof(int); }
  bool is_live(Index slot) const { return cells_[slot][2 * d_] != removed; }
  /// Whether the last `find_horizon` saw the facet.
  bool is_visible(Index f) const { return cells_[f][2 * d_] == stamp_ - 1; }
  const int* vertices(Index f) const { return cells_[f]; }
  const int* neighbours(Index f) const { return cells_[f] + d_; }

  void reserve(Index slots) { cells_.reserve(slots); }

  /// Floods from `start` over the facets where `side(facet)` is negative. Lists them in `visible`, and the
  /// ridges round them in `horizon`, as facets without a slot yet.
  template <class Side>
  void find_horizon(int start, const Side& side, Array<int>& visible, Array<NewFacet>& horizon) {
    stamp_ += 3;
    mark(start) = stamp_ - 1;
    visible.assign(1, start);
    horizon.clear();
    for (Index next = 0; next < visible.size(); ++next) {
      const int f = visible[next];
      for (int i = 0; i < d_; ++i) {
        const int g = neighbours(f)[i];
        if (mark(g) < stamp_ - 1) {
          mark(g) = stamp_ + side(g);
          if (mark(g) < stamp_) visible.push_back(g);
        }
        if (mark(g) >= stamp_) horizon.push_back({0, f, g, i, mark(g) == stamp_});
      }
    }
  }

  /// Builds the cone from `vertex` over the horizon. The visible facets stay readable until they are removed.
  void add_cone(int vertex, Array<NewFacet>& cone, Context& context) {
    Index fresh = slots();
    cells_.resize(fresh + std::max<Index>(cone.size() - free_.size(), 0));
    for (NewFacet& facet : cone) {
      facet.slot = free_.empty() ? to_int(fresh++) : free_.back();
      if (!free_.empty()) free_.pop_back();
      int* across = neighbours(facet.above);
      across[position(across, facet.below)] = facet.slot;
      neighbours(facet.below)[facet.corner] = ~facet.slot;
    }
    context.for_each(cone.size(), 8 * d_, [&](Index begin, Index end, int /*worker*/) {
      for (Index k = begin; k < end; ++k) {
        const NewFacet& facet = cone[k];
        for (int i = 0; i < d_; ++i) {
          const bool apex = i == facet.corner;
          vertices(facet.slot)[i] = apex ? vertex : vertices(facet.below)[i];
          neighbours(facet.slot)[i] = apex ? facet.above : next_in_cone(facet, i);
        }
        mark(facet.slot) = 0;
      }
    });
  }

  void remove(const Array<int>& facets) {
    for (const int f : facets) mark(f) = removed;
    free_.insert(free_.end(), facets.begin(), facets.end());
  }

 private:
  static constexpr int removed = -1;

  int* vertices(Index f) { return cells_[f]; }
  int* neighbours(Index f) { return cells_[f] + d_; }
  int& mark(Index f) { return cells_[f][2 * d_]; }

  // Where `value` stands among a facet's d entries. It has no branch to mispredict.
  int position(const int* entries, int value) const {
    int at = 0;
    for (int i = 1; i < d_; ++i) at = entries[i] == value ? i : at;
    return at;
  }

  // Two new facets meet over a hinge, which lacks two vertices of each visible facet round it. Turning round
  // the hinge through the visible facets ends at the other horizon ridge, where a link names its new facet.
  int next_in_cone(const NewFacet& facet, int corner) const {
    int here = facet.below;
    int behind = facet.corner;
    for (int ahead = corner;;) {
      const int next = neighbours(here)[ahead];
      if (next < 0) return ~next;
      ahead = position(vertices(next), vertices(here)[behind]);
      behind = position(neighbours(next), here);
      here = next;
    }
  }

  Index d_;
  Table<int> cells_;  // vertices, neighbours, and a mark: the last stamp plus the side seen then
  Array<int> free_;
  int stamp_ = 0;
};

}  // namespace facetry::detail
