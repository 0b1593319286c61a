// A closed surface of simplices with stored neighbours, and the surgery that adds a vertex to it.
#pragma once

#include <algorithm>
#include <utility>

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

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

  void reserve(Index slots) {
    cells_.reserve(slots);
    free_.reserve(32);
  }

  /// Floods from `start` over the facets where `side(facet)` is negative. Lists them in `visible`, and the
  /// ridges round them in `horizon`, as facets without a slot yet.
  ///
  /// `Corners` is d, or 0 if that is known only at run time. Here and below, a list grows by writing every
  /// item and advancing only past those to keep: which those are is too random for a branch.
  template <int Corners, class Side, class Prefetch>
  void find_horizon(int start, const Side& side, const Prefetch& prefetch, Array<int>& visible,
                    Array<NewFacet>& horizon) {
    const int seen = (stamp_ += 3) - 1;
    const Index d = Corners > 0 ? Corners : d_;
    int* const cells = cells_[0];
    const auto across = [&](Index f) { return cells + f * (2 * d + 1) + d; };
    mark(start) = seen;
    visible.assign(1, start);
    for (Index done = 0; done < visible.size();) {
      const Index end = visible.size();
      int* const met = room(met_, (end - done) * d);
      Index count = 0;
      for (; done < end; ++done) {
        for (Index i = 0; Corners == 0 && i < d && done + 3 < end; ++i)
          __builtin_prefetch(across(across(visible[done + 3])[i]) + d);
        const int* beside = across(visible[done]);
        FACETRY_DETAIL_UNROLL
        for (Index i = 0; i < d; ++i) {
          int& state = across(met[count] = beside[i])[d];
          count += static_cast<Index>(state < seen);
          state = std::max(state, seen);
        }
      }
      Index kept = 0;
      for (Index k = 0; k < count; ++k) {
        if (Corners == 0 && k + 6 < count) prefetch(met[k + 6]);
        const int g = met[k];
        const int sign = side(g);
        across(g)[d] = seen + 1 + sign;
        met[kept] = g;
        kept += static_cast<Index>(sign < 0);
      }
      for (Index k = 0; k < kept; ++k) visible.push_back(met[k]);
    }

    horizon.clear();
    for (Index first = 0; first < visible.size(); first += chunk) {
      NewFacet* const ridges = room(ridges_, std::min(chunk, visible.size()) * d);
      Index count = 0;
      for (Index k = first; k < std::min(first + chunk, visible.size()); ++k) {
        const int f = visible[k];
        FACETRY_DETAIL_UNROLL
        for (int i = 0; i < d; ++i) {
          const int g = across(f)[i];
          const int state = across(g)[d];
          ridges[count] = {0, f, g, i, state == seen + 1};
          count += static_cast<Index>(state > seen);
        }
      }
      horizon.append(ridges, ridges + count);
    }
  }

  /// Builds the cone from `vertex` over the horizon. The visible facets stay readable until they are removed.
  template <int Corners>
  void add_cone(int vertex, Array<NewFacet>& cone, Context& context) {
    Index fresh = slots();
    if (cone.size() > free_.size()) cells_.resize(fresh + cone.size() - free_.size());
    for (NewFacet& facet : cone) {
      facet.slot = free_.empty() ? to_int(fresh++) : free_.back();
      if (!free_.empty()) free_.pop_back();
      int* across = neighbours(facet.above);
      across[position(across, Corners > 0 ? Corners : d_, facet.below)] = facet.slot;
      neighbours(facet.below)[facet.corner] = ~facet.slot;
    }
    context.for_each(cone.size(), 8 * d_, turns_, [&](Index begin, Index end, Array<Turn>& turns) {
      for (; begin < end; begin += chunk)
        link<Corners>(vertex, &cone[begin], std::min(chunk, end - begin), turns);
    });
  }

  void remove(const Array<int>& facets) {
    for (const int f : facets) {
      mark(f) = removed;
      free_.push_back(f);
    }
  }

 private:
  static constexpr int removed = -1;
  static constexpr Index chunk = 64;

  // A step round a hinge.
  struct Turn {
    int* result;
    int from;
    int into;
    int behind;  // the vertex off the hinge that both facets have
  };

  int* vertices(Index f) { return cells_[f]; }
  int* neighbours(Index f) { return cells_[f] + d_; }
  int& mark(Index f) { return cells_[f][2 * d_]; }

  template <class T>
  static T* room(Array<T>& scratch, Index count) {
    if (scratch.size() <= count) scratch.resize(count + 64);
    return scratch.data();
  }

  // Where `value` stands among a facet's d entries.
  FACETRY_DETAIL_INLINE static int position(const int* entries, Index d, int value) {
    if (d == 3) return static_cast<int>(entries[1] == value) + 2 * static_cast<int>(entries[2] == value);
#if defined(__SSE2__)
    if (d >= 4 && d <= 32) {
      const auto four = [&](Index at) {
        const __m128i equal = _mm_cmpeq_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(entries + at)),
                                              _mm_set1_epi32(value));
        return static_cast<unsigned>(_mm_movemask_ps(_mm_castsi128_ps(equal))) << at;
      };
      unsigned found = four(0) | four(d - 4);
      for (Index at = 4; at < d - 4; at += 4) found |= four(at);
      return __builtin_ctz(found);
    }
#endif
    return to_int(std::find(entries, entries + d, value) - entries);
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
      to[2 * d] = 0;
    }
    while (open > 0) {
      const Index before = std::exchange(open, 0);
      for (Index k = 0; k < before; ++k) {
        const Turn turn = turns[k];
        const int* row = vertices(turn.into);
        const int next = row[d + position(row, d, turn.behind)];
        *turn.result = ~next;
        turns[open] = {turn.result, turn.into, next, row[position(row + d, d, turn.from)]};
        open += static_cast<Index>(next >= 0);
      }
    }
  }

  Index d_;
  Table<int> cells_;  // vertices, neighbours, and a mark: the last stamp plus the side seen then
  Array<int> free_;
  int stamp_ = 0;
  Array<int> met_;
  Array<NewFacet> ridges_;
  Array<Array<Turn>> turns_;
};

}  // namespace facetry::detail
