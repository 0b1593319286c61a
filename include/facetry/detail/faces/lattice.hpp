// The incidence of either kind of result, as that of one pointed cone with its extreme rays numbered from 0.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "../../errors.hpp"
#include "../../results.hpp"
#include "../base/array.hpp"

namespace facetry::detail {

/// The cone over a polyhedron, less its lines. Its *members* are the vertices and then the rays.
struct Lattice {
  Incidence
      facets;  // the members of each facet of the polyhedron, then of the one at infinity if there is one
  Array<int> rows;  // each member's row among the points or the rays; -1 for an apex that was not given
  Index points = 0;
  Index rank = 0;
};

inline void require_lists(const Incidence& lists, const char* name, Index count, const char* other) {
  if (length(lists) == count) return;
  throw InvalidInput(std::string(name) + " has " + std::to_string(lists.size()) + " lists, but " + other +
                     " has " + std::to_string(count) + " rows; pass a result as the library returned it");
}

/// Turns the rows that the lists of a result name into positions in an ascending list of rows.
class Positions {
 public:
  Positions(const std::vector<int>& rows, const char* name) : name_(name) {
    for (int i = 0; i < length(rows); ++i) {
      const int row = rows[to_size(i)];
      if (row < positions_.size())
        throw InvalidInput(std::string(name) + " is not an ascending list of rows");
      while (positions_.size() < row) positions_.push_back(-1);
      positions_.push_back(i);
    }
  }

  void append(IndexRange rows, Index offset, Array<int>& list) const {
    for (const int row : rows) {
      if (row < 0 || row >= positions_.size() || positions_[row] < 0)
        throw InvalidInput("the incidence names row " + std::to_string(row) + ", which is not in " + name_);
      list.push_back(positions_[row] + to_int(offset));
    }
  }

 private:
  Array<int> positions_;
  const char* name_;
};

/// The rays make a facet at infinity unless another facet has them all.
inline void close_at_infinity(Lattice& lattice) {
  const Index rays = lattice.rows.size() - lattice.points;
  for (const IndexRange on : lattice.facets) {
    if (on.end() - std::lower_bound(on.begin(), on.end(), lattice.points) == rays) return;
  }
  const Array<int> members = sequence(lattice.rows.size());
  lattice.facets.push_back(IndexRange(members.data() + lattice.points, members.data() + members.size()));
}

/// The length of a chain of faces, each a facet of the one before: its largest proper part on another facet.
inline Index chain_length(const Incidence& facets, Index members) {
  Array<int> depths(members);  // the members at depth `steps` are the face in hand
  for (int steps = 0;; ++steps) {
    if (members == 0) return steps;
    IndexRange best(nullptr, nullptr);
    Index most = 0;
    for (const IndexRange on : facets) {
      const Index count = std::count_if(on.begin(), on.end(), [&](int i) { return depths[i] == steps; });
      if (count <= most || count >= members) continue;
      best = on;
      most = count;
    }
    for (const int i : best) depths[i] += static_cast<int>(depths[i] == steps);
    members = most;
  }
}

template <class Scalar>
Lattice lattice_of(const Facets<Scalar>& hull) {
  require_lists(hull.incidence, "incidence", hull.H.rows(), "H");
  if (!hull.rays.empty()) require_lists(hull.ray_incidence, "ray_incidence", hull.H.rows(), "H");
  Lattice lattice;
  if (hull.dimension < 0) {
    if (hull.H.rows() > 0) throw InvalidInput("the hull has facets, but the dimension of the empty set");
    return lattice;
  }
  const bool apex = hull.vertices.empty();
  if (apex) lattice.rows.push_back(-1);
  for (const int row : hull.vertices) lattice.rows.push_back(row);
  lattice.points = lattice.rows.size();
  for (const int row : hull.rays) lattice.rows.push_back(row);
  const Positions vertices(hull.vertices, "vertices");
  const Positions rays(hull.rays, "rays");
  Array<int> list;
  for (Index f = 0; f < hull.H.rows(); ++f) {
    list.assign(apex ? 1 : 0, 0);
    vertices.append(hull.incidence[f], 0, list);
    if (!hull.rays.empty()) rays.append(hull.ray_incidence[f], lattice.points, list);
    lattice.facets.push_back(list);
  }
  close_at_infinity(lattice);
  lattice.rank = hull.bounded ? hull.dimension + 1 : chain_length(lattice.facets, lattice.rows.size());
  return lattice;
}

template <class Scalar>
Lattice lattice_of(const Generators<Scalar>& generators) {
  require_lists(generators.incidence, "incidence", generators.V.rows(), "V");
  require_lists(generators.ray_incidence, "ray_incidence", generators.rays.rows(), "rays");
  Lattice lattice;
  if (generators.V.rows() == 0) return lattice;
  const Positions facets(generators.facets, "facets");
  Incidence through;
  Array<int> list;
  for (const Incidence* lists : {&generators.incidence, &generators.ray_incidence}) {
    for (int row = 0; row < length(*lists); ++row) {
      list.clear();
      facets.append((*lists)[row], 0, list);
      through.push_back(list);
      lattice.rows.push_back(row);
    }
  }
  lattice.facets = through.transposed(generators.facets.size());
  lattice.points = generators.V.rows();
  close_at_infinity(lattice);
  lattice.rank = generators.dimension + 1 - generators.lines.rows();
  return lattice;
}

}  // namespace facetry::detail
