// The facets, or the vertices and rays, of a polyhedron with one row for each orbit of its group.
#pragma once

#include <numeric>
#include <optional>
#include <vector>

#include "../detail/operations/orbit_rows.hpp"
#include "group.hpp"

namespace facetry {

/// `Description` is `Facets` or `Generators` of an exact scalar. Orbit `k` is that of row `k` of
/// `representatives`, where rays count after the vertices. Threads may share the `const` members.
template <class Description>
struct Orbits {
  using Scalar = typename detail::OrbitRows<Description>::Scalar;
  using Row = typename detail::OrbitRows<Description>::Row;  ///< `Facet` or `Generator`

  /// One row of each orbit, with its incidence, whatever the threads. All else is as in the plain result.
  Description representatives;
  std::vector<Integer> sizes;  ///< of the orbits
  SymmetryGroup group;
  bool is_complete = true;  ///< false only after a stop with `keep_incomplete`

  /// How many rows the orbits have together.
  Integer total() const { return std::accumulate(sizes.begin(), sizes.end(), Integer(0)); }

  /// The orbit of the facet `row . x <= last`, or of the vertex `row / last`, where `last` = 0 means a ray.
  /// Its scale does not matter, nor do equations and lines that are added to it. Nothing if it is in none of
  /// these orbits.
  template <class Derived>
  std::optional<int> orbit_of(const Eigen::MatrixBase<Derived>& row, const Scalar& last) const {
    return detail_rows.orbit_of(row, last);
  }

  /// Calls `visit(const Row&)` for each row of an orbit, as it is found. If `visit` returns `false`, that
  /// ends the call. The rows so far are kept in memory.
  template <class Visit>
  void for_each(int orbit, const Visit& visit, const Options& options = {}) const {
    detail_rows.for_each(orbit, visit, options);
  }

  /// All rows of an orbit, sorted as in the plain result.
  Description expand(int orbit, const Options& options = {}) const {
    return detail_rows.expand({orbit}, options);
  }

  /// All rows of all orbits: the plain result.
  Description expand(const Options& options = {}) const {
    std::vector<int> all(sizes.size());
    std::iota(all.begin(), all.end(), 0);
    return detail_rows.expand(all, options);
  }

  /// Not part of the interface.
  detail::OrbitRows<Description> detail_rows;
};

template <class Scalar>
using FacetOrbits = Orbits<Facets<Scalar>>;
template <class Scalar>
using VertexOrbits = Orbits<Generators<Scalar>>;

}  // namespace facetry
