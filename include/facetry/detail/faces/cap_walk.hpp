// The vertices of a polytope that are near a plane, found by a walk from some of them.
#pragma once

#include <algorithm>
#include <utility>

#include "../../incidence.hpp"
#include "../linalg/real_rows.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

/// The vertices below any level of a plane are connected by edges, so a small cap costs little to list.
template <class Real>
class CapWalk {
 public:
  /// `facets` lists the vertices, among `rows`, of a convex polytope. Both must outlive this.
  CapWalk(const Table<Real>& rows, const Incidence& facets)
      : rows_(rows),
        facets_(facets),
        through_(facets.transposed(to_size(rows.rows()))),
        marks_(rows.rows()) {}

  /// Lists, ascending, the vertices of `facet` and all others at which `plane` is at most `limit`. Returns
  /// false if they have so many neighbours that a search of all vertices may be quicker.
  bool find(int facet, const Real* plane, Real limit, Array<int>& cap) {
    ++stamp_;
    cap.assign(facets_[facet].begin(), facets_[facet].end());
    for (const int vertex : cap) marks_[vertex] = stamp_;
    Index steps = 0;
    for (Index next = 0; next < cap.size(); ++next) {
      if (length(through_[cap[next]]) > most_degree) return false;
      for (const int f : through_[cap[next]]) {
        if (steps += length(facets_[f]); steps > most_steps) return false;
        for (const int vertex : facets_[f]) {
          if (std::exchange(marks_[vertex], stamp_) != stamp_ &&
              inline_dot(plane, rows_[vertex], rows_.width()) <= limit)
            cap.push_back(vertex);
        }
      }
    }
    std::sort(cap.begin(), cap.end());
    return true;
  }

 private:
  // A query of a `PointTree` on a curved surface costs about as much as this many steps.
  static constexpr Index most_steps = 4096;
  static constexpr Index most_degree = 256;

  const Table<Real>& rows_;
  const Incidence& facets_;
  Incidence through_;  // the facets at each row
  Array<Work> marks_;  // the last walk that met each row
  Work stamp_ = 0;
};

}  // namespace facetry::detail
