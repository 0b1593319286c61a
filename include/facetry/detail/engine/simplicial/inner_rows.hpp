// How far the rounded planes of a finished mesh can cut into the rows of a cone that are not its vertices.
#pragma once

#include <algorithm>

#include "../../linalg/point_tree.hpp"
#include "../../linalg/real_rows.hpp"
#include "mesh.hpp"

namespace facetry::detail {

/// An inner row is a positive sum of vertices, so it can be beyond a plane by the plane's error at the
/// vertices times the sum of the weights. Among points that sum is 1, but in a wide cone it has no limit. It
/// is at most the row's height along an axis of the cone over that of the lowest vertex.
template <class Real>
class InnerRows {
 public:
  /// `planes` has a row for each slot of the mesh. Both must outlive this object.
  InnerRows(const Table<Real>& rows, const Table<Real>& planes, const Mesh& mesh)
      : rows_(rows), planes_(planes), mesh_(mesh) {
    const Index m = rows.width();
    Array<Real> axis(m);
    Array<char> is_vertex(rows.rows());
    for (Index f = 0; f < mesh.slots(); ++f) {
      if (!mesh.is_live(f)) continue;
      add_multiple(axis.data(), Real{1}, planes[f], m);
      for (Index i = 0; i < mesh.corners(); ++i) is_vertex[mesh.vertices(f)[i]] = 1;
    }
    normalise(axis.data(), m, Space::conic);
    Real lowest = 1;
    for (Index i = 0; i < rows.rows(); ++i) {
      if (is_vertex[i] != 0) lowest = std::min(lowest, dot(axis.data(), rows[i], m));
    }
    lowest -= static_cast<Real>(m) * epsilon<Real>;
    for (int i = 0; i < rows.rows(); ++i) {
      if (is_vertex[i] != 0) continue;
      const Real height = dot(axis.data(), rows[i], m);
      if (lowest > 0 && height <= most_weight * lowest) {
        weight_ = std::max(weight_, height / lowest);
      } else {
        heavy_.push_back(i);
      }
    }
  }

  /// The greatest sum of weights among the rows that `cutting` does not look at.
  Real weight() const { return weight_; }

  /// Marks the slots whose plane has one of the other rows beyond it by `error` or more.
  Array<char> cutting(Real error, Context& context) const {
    using Hits = Array<typename PointTree<Real>::Hit>;
    Array<char> cuts(mesh_.slots());
    if (heavy_.empty()) return cuts;
    const PointTree<Real> tree(rows_, heavy_, context);
    Array<Hits> workers;
    context.for_each(mesh_.slots(), tree.cost(), workers, [&](Index begin, Index end, Hits& hits) {
      for (Index f = begin; f < end; ++f) {
        if (!mesh_.is_live(f)) continue;
        tree.find_below(planes_[f], -error, hits);
        cuts[f] = static_cast<char>(!hits.empty());
      }
    });
    return cuts;
  }

 private:
  static constexpr Real most_weight = 8;

  const Table<Real>& rows_;
  const Table<Real>& planes_;
  const Mesh& mesh_;
  Array<int> heavy_;
  Real weight_ = 1;
};

}  // namespace facetry::detail
