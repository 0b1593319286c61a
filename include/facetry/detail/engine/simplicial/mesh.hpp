// A closed surface of simplices with stored neighbours, and the surgery that adds a vertex to it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "../../base/sorting.hpp"
#include "../../base/table.hpp"
#include "../../platform/short_vectors.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// A simplex that joins the new vertex to a ridge of the horizon.
struct NewFacet {
  int slot;
  int below;   // the facet on the ridge that the vertex sees, and that goes
  int above;   // the facet on the ridge that stays
  int corner;  // where `below` has its vertex off the ridge, and `slot` has the new one
  bool flat;   // the vertex is in the plane of `above`
};

/// What the search for a horizon knows of a facet. Unlike a `char`, it cannot alias other data.
enum class Mark : std::int8_t { visible = -1, flat = 0, hidden = 1, unknown, met, removed };

/// Each facet has `d` vertices, and neighbour `i` lies across the ridge that leaves out vertex `i`. The slots
/// of removed facets are used again.
///
/// In member templates, `Corners` is d, or 0 if that is known only at run time. Lists grow by writing every
/// item and advancing only past those to keep: which those are is too random for a branch.
class Mesh {
 public:
  /// The boundary of one simplex: facet `i` leaves out `corners[i]`.
  explicit Mesh(const Array<int>& corners)
      : d_(corners.size() - 1), cells_(corners.size(), 2 * d_), marks_(corners.size(), Mark::unknown) {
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
  bool is_live(Index slot) const { return marks_[slot] != Mark::removed; }
  /// Whether the last `find_horizon` saw the facet.
  bool is_visible(Index f) const { return marks_[f] == Mark::visible; }
  const int* vertices(Index f) const { return cells_[f]; }
  const int* neighbours(Index f) const { return cells_[f] + d_; }

  void reserve(Index slots) {
    cells_.reserve(slots);
    marks_.reserve(slots);
    free_.reserve(32);
  }

  /// Floods from `start` over the facets that a point sees, and lists them in `visible`. For each ring that
  /// the flood meets, `classify(facets, count, marks)` sets `marks[facet]` to the facet's sign at the point.
  /// With a fixed `Corners`, `fetch(facet)` comes before that, to bring what is needed into the cache.
  template <int Corners, class Fetch, class Classify>
  void find_visible(int start, const Fetch& fetch, const Classify& classify, Array<int>& visible) {
    const Index d = Corners > 0 ? Corners : d_;
    const int* const across = cells_[0] + d;
    Mark* const marks = marks_.data();
    classify(&start, 1, marks);
    visible.clear();
    visible.push_back(start);
    for (Index done = 0; done < visible.size();) {
      const Index end = visible.size();
      int* const met = room(met_, (end - done) * d);
      Index count = 0;
      for (; done < end; ++done) {
        if (Corners == 0 && done + 8 < end) prefetch_row(across + visible[done + 8] * 2 * d, d);
        const int* beside = across + visible[done] * 2 * d;
        FACETRY_DETAIL_UNROLL
        for (Index i = 0; i < d; ++i) {
          const auto mark = static_cast<int>(marks[met[count] = beside[i]]);
          const auto is_new = static_cast<int>(mark == static_cast<int>(Mark::unknown));
          marks[beside[i]] = static_cast<Mark>(mark + is_new);
          count += is_new;
          if constexpr (Corners > 0) {
            prefetch(across + beside[i] * 2 * d);
            fetch(beside[i]);
          }
        }
      }
      classify(met, count, marks);
      Index kept = 0;
      for (Index k = 0; k < count; ++k) {
        met[kept] = met[k];
        kept += static_cast<Index>(marks[met[k]] == Mark::visible);
      }
      for (Index k = 0; k < kept; ++k) {
        if constexpr (Corners == 0) prefetch(across + met[k] * 2 * d);
        visible.push_back(met[k]);
      }
    }
  }

  /// Lists the ridges round the visible facets, as new facets without a slot yet.
  template <int Corners>
  void find_horizon(const Array<int>& visible, Array<NewFacet>& horizon) {
    const Index d = Corners > 0 ? Corners : d_;
    const int* const across = cells_[0] + d;
    const Mark* const marks = marks_.data();
    horizon.clear();
    for (Index first = 0; first < visible.size(); first += chunk) {
      NewFacet* const ridges = room(ridges_, std::min(chunk, visible.size()) * d);
      Index count = 0;
      for (Index k = first; k < std::min(first + chunk, visible.size()); ++k) {
        if (Corners == 0 && k + 8 < visible.size()) prefetch_row(across + visible[k + 8] * 2 * d, d);
        const int f = visible[k];
        FACETRY_DETAIL_UNROLL
        for (int i = 0; i < d; ++i) {
          const int g = across[f * 2 * d + i];
          ridges[count] = {0, f, g, i, marks[g] == Mark::flat};
          count += static_cast<Index>(marks[g] != Mark::visible);
        }
      }
      horizon.append(ridges, ridges + count);
    }
  }

  /// Builds the facets from `vertex` over the horizon. The visible facets stay readable until they are
  /// removed.
  template <int Corners>
  void add_facets(int vertex, Array<NewFacet>& new_facets, Context& context) {
    const Index d = Corners > 0 ? Corners : d_;
    Index fresh = slots();
    if (new_facets.size() > free_.size()) {
      cells_.resize(fresh + new_facets.size() - free_.size());
      marks_.resize(slots());
    }
    int* const across = cells_[0] + d;
    for (NewFacet& facet : new_facets) {
      if (Corners == 0 && new_facets.end() - &facet > 12)
        prefetch_row(across + (&facet)[12].above * 2 * d, d);
      facet.slot = free_.empty() ? to_int(fresh++) : free_.back();
      if (!free_.empty()) free_.pop_back();
      int* const beside = across + facet.above * 2 * d;
      beside[position_of(beside, d, facet.below)] = facet.slot;
      across[facet.below * 2 * d + facet.corner] = ~facet.slot;
      marks_[facet.above] = marks_[facet.slot] = Mark::unknown;
    }
    context.for_each(new_facets.size(), 8 * d_, turns_, [&](Index begin, Index end, Array<Turn>& turns) {
      for (; begin < end; begin += chunk)
        link<Corners>(vertex, &new_facets[begin], std::min(chunk, end - begin), turns);
    });
  }

  /// Sorts each facet's vertices. Its neighbours no longer stand opposite them, so the mesh cannot grow after
  /// this.
  void sort_vertices(Context& context) {
    context.for_each(slots(), 4 * d_, [&](Index begin, Index end, int /*worker*/) {
      for (Index f = begin; f < end; ++f) {
        if (is_live(f)) sort_distinct(vertices(f), d_);
      }
    });
  }

  /// The invariant between insertions: each neighbour of a facet is live, has the vertices of their ridge,
  /// and names the facet in turn.
  bool is_closed() const {
    Array<int> holder;  // for each vertex, the last facet that was seen to have it
    for (int f = 0; f < slots(); ++f) {
      if (!is_live(f)) continue;
      for (Index i = 0; i < d_; ++i) {
        while (holder.size() <= vertices(f)[i]) holder.push_back(-1);
        holder[vertices(f)[i]] = f;
      }
      for (Index i = 0; i < d_; ++i) {
        const int g = neighbours(f)[i];
        if (g < 0 || !is_live(g) || std::count(neighbours(g), neighbours(g) + d_, f) == 0) return false;
        const auto is_on_ridge = [&](int v) {
          return v != vertices(f)[i] && v < holder.size() && holder[v] == f;
        };
        if (std::count_if(vertices(g), vertices(g) + d_, is_on_ridge) != d_ - 1) return false;
      }
    }
    return true;
  }

  void remove(const Array<int>& facets) {
    for (const int f : facets) {
      marks_[f] = Mark::removed;
      free_.push_back(f);
    }
  }

 private:
  static constexpr Index chunk = 64;  // facets whose scratch rows stay in the first-level cache

  // A step round a hinge.
  struct Turn {
    int* result;
    int from;
    int into;
    int behind;  // the vertex off the hinge that both facets have
  };

  int* vertices(Index f) { return cells_[f]; }
  int* neighbours(Index f) { return cells_[f] + d_; }

  template <class T>
  static T* room(Array<T>& scratch, Index count) {
    if (scratch.size() <= count) scratch.resize(count + 64);
    return scratch.data();
  }

  // Fills in new facets. Two of them meet over a hinge, which lacks two vertices of each visible facet round
  // it. Turning round the hinge through the visible facets ends at the other horizon ridge, whose link, being
  // negative, names its new facet.
  template <int Corners>
  void link(int vertex, const NewFacet* facets, Index count, Array<Turn>& scratch) {
    const Index d = Corners > 0 ? Corners : d_;
    Turn* const turns = room(scratch, count * d);
    Index open = 0;
    for (const NewFacet* facet = facets; facet != facets + count; ++facet) {
      const int* from = vertices(facet->below);
      int* to = vertices(facet->slot);
      const int below = facet->below;
      const int corner = facet->corner;
      FACETRY_DETAIL_UNROLL
      for (Index i = 0; i < d; ++i) {
        const int next = from[d + i];
        to[i] = from[i];
        to[d + i] = ~next;
        turns[open] = {to + d + i, below, next, from[corner]};
        open += static_cast<Index>(next >= 0);
      }
      to[corner] = vertex;
      to[d + corner] = facet->above;
    }
    while (open > 0) {
      const Index before = std::exchange(open, 0);
      for (Index k = 0; k < before; ++k) {
        const Turn turn = turns[k];
        if (Corners == 0 && k + 8 < before) prefetch_row(vertices(turns[k + 8].into), 2 * d);
        const int* row = vertices(turn.into);
        const int next = row[d + position_of(row, d, turn.behind)];
        *turn.result = ~next;
        turns[open] = {turn.result, turn.into, next, row[position_of(row + d, d, turn.from)]};
        open += static_cast<Index>(next >= 0);
      }
    }
  }

  Index d_;
  Table<int> cells_;   // vertices, then neighbours
  Array<Mark> marks_;  // apart from the cells, so that they fit in the cache
  Array<int> free_;
  Array<int> met_;
  Array<NewFacet> ridges_;
  Array<Array<Turn>> turns_;
};

}  // namespace facetry::detail
