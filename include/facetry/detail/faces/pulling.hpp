// Cuts a polytope into pyramids, and their bases into pyramids again, meeting each face only once.
#pragma once

#include <algorithm>
#include <optional>

#include "../../errors.hpp"
#include "../base/hash_index.hpp"
#include "boundary.hpp"
#include "lattice.hpp"
#include "neighbours.hpp"

namespace facetry::detail {

class NoLattice : public InvalidInput {
 public:
  NoLattice()
      : InvalidInput("the incidence is not that of a polytope; pass a result as the library returned it") {}
};

/// A face is the union of the pyramids from its first vertex, the *apex*, over its facets without that
/// vertex, the *bases*. The paths from the polytope down to a vertex are the simplices of a triangulation;
/// there may be far more of them than faces, as the 12! simplices and 2^12 faces of the 12-cube show.
class Pulling {
 public:
  Pulling(const Lattice& lattice, Context& context) : memory_(context.ledger()), context_(context) {
    const Array<int> vertices = sequence(lattice.points);
    pull(vertices, lattice.rank, [&] { return lattice.facets; });
  }

  /// Bases come before the faces that stand on them, and the polytope is last.
  Index faces() const { return length(vertices_); }
  int apex(Index face) const { return vertices_[face].front(); }
  /// None for a vertex.
  IndexRange bases(Index face) const { return bases_[face]; }

 private:
  // Returns the number of the face. `list_facets()` gives its facets as positions in `vertices`.
  int pull(const Array<int>& vertices, Index rank, FunctionRef<Incidence()> list_facets) {
    if (vertices.size() == rank && rank > 0) return pull_simplex(range_of(vertices));
    if (vertices.size() < rank || rank <= 2) throw NoLattice();
    if (const int known = find(range_of(vertices)); known >= 0) return known;

    const Incidence facets = list_facets();
    std::optional<SparseRidges> search;
    Array<int> bases;
    Array<int> base;
    for (int f = 0; f < length(facets); ++f) {
      if (facets[f].empty()) throw NoLattice();
      if (facets[f].front() == 0) continue;
      base.clear();
      for (const int position : facets[f]) base.push_back(vertices[position]);
      bases.push_back(pull(base, rank - 1, [&] {
        if (!search) search.emplace(facets, vertices.size(), rank - 2);
        return ridges_of(f, facets, search->neighbours(f));
      }));
    }
    if (bases.empty()) throw NoLattice();
    return add(range_of(vertices), range_of(bases));
  }

  int pull_simplex(IndexRange vertices) {
    if (const int known = find(vertices); known >= 0) return known;
    if (vertices.size() == 1) return add(vertices, {nullptr, nullptr});
    const int base = pull_simplex({vertices.begin() + 1, vertices.end()});
    return add(vertices, {&base, &base + 1});
  }

  // What facet `f` shares with each neighbour, as positions in its own list.
  static Incidence ridges_of(int f, const Incidence& facets, const Array<int>& neighbours) {
    const IndexRange own = facets[f];
    Incidence ridges;
    Array<int> ridge;
    for (const int g : neighbours) {
      const IndexRange other = facets[g];
      ridge.clear();
      // A short list is looked up in a long one; lists of like size are merged.
      const bool lopsided = own.size() > 8 * other.size() || other.size() > 8 * own.size();
      const auto skip_to = [&](const int* at, const int* end, int member) {
        return lopsided ? std::lower_bound(at, end, member) : at + 1;
      };
      for (const int *x = own.begin(), *y = other.begin(); x != own.end() && y != other.end();) {
        if (*x < *y) {
          x = skip_to(x, own.end(), *y);
        } else if (*y < *x) {
          y = skip_to(y, other.end(), *x);
        } else {
          ridge.push_back(to_int(x++ - own.begin()));
          ++y;
        }
      }
      ridges.push_back(ridge);
    }
    return ridges;
  }

  int add(IndexRange vertices, IndexRange bases) {
    require_numbered(faces() + 1);
    const int face = index_.add(hash_of_set(vertices));
    vertices_.push_back(vertices);
    bases_.push_back(bases);
    if (face % 256 == 0) {
      memory_.resize(sizeof(int) * (vertices_.entries() + bases_.entries()) + index_.bytes());
      context_.poll();
    }
    return face;
  }

  // The number of the face with these vertices, or -1.
  int find(IndexRange vertices) const {
    return index_.find(hash_of_set(vertices), [&](int face) { return vertices_[face] == vertices; });
  }

  Incidence vertices_;
  Incidence bases_;
  HashIndex index_;
  MemoryClaim memory_;
  Context& context_;
};

}  // namespace facetry::detail
