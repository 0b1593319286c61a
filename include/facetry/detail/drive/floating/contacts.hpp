// Finds the given rows that a plane touches or cuts off, by their allowance and in the caller's coordinates.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../../faces/cap_walk.hpp"
#include "../../frame/allowance.hpp"
#include "../../linalg/point_tree.hpp"

namespace facetry::detail {

template <class Real>
class Contacts {
 public:
  struct Contact {
    int row;
    Real value;
    Real allowance;

    bool touches() const { return std::abs(value) <= allowance; }
    bool is_cut_off() const { return !(value >= -allowance); }
  };

  /// One worker's storage. `found` has the answer to the last search.
  struct Search {
    Array<Contact> found;
    Array<typename PointTree<Real>::Hit> hits;
    Array<int> cap;
  };

  /// Looks only at the `listed` rows, in about that many `searches`. `rows` and `allowance` must outlive
  /// this.
  Contacts(const Table<Real>& rows, const Array<int>& listed, const Allowance<Real>& allowance,
           Context& context, Index searches = most_numbered)
      : rows_(rows), allowance_(allowance), largest_(rows.width()), tree_(rows, listed, context, searches) {
    Array<Real> uncertainty(rows.width());
    for (const int row : listed) {
      allowance.write_uncertainty(rows[row], uncertainty.data());
      for (Index c = 1; c < rows.width(); ++c) largest_[c] = std::max(largest_[c], uncertainty[c]);
      if (allowance.has_cancelled_offsets()) largest_[0] = std::max(largest_[0], uncertainty[0]);
      if (allowance.given() == Given::inequalities && allowance.tolerance() > 0)
        longest_ = std::max(longest_, allowance.norm(rows[row]));
    }
  }

  /// About how many nanoseconds a search takes.
  Index cost() const { return tree_.cost(); }

  /// Lists, ascending, the rows at which `plane` is at most `margin` times their allowance.
  void find(const Real* plane, Real margin, Search& search) const {
    search.found.clear();
    tree_.find_below(plane, margin * bound(plane), search.hits);
    for (const auto& hit : search.hits) note(hit.row, plane, margin, search);
  }

  /// The same for the plane of a facet, by a walk from it if that is short.
  void find_from(int facet, CapWalk<Real>& walk, const Real* plane, Real margin, Search& search) const {
    if (!walk.find(facet, plane, margin * bound(plane), search.cap)) return find(plane, margin, search);
    search.found.clear();
    for (const int row : search.cap) note(row, plane, margin, search);
  }

 private:
  void note(int row, const Real* plane, Real margin, Search& search) const {
    // The kernel of the tree rounds differently on different processors, and this sum does not.
    const Real value = dot(rows_[row], plane, rows_.width());
    const Real allowance = allowance_.of(rows_[row], plane);
    if (!(value > margin * allowance)) search.found.push_back({row, value, allowance});
  }

  // No row near the plane has a larger allowance. There, the term of column 0 is about the sum of the others.
  Real bound(const Real* plane) const {
    Real sum = largest_[0] * std::abs(plane[0]);
    for (Index c = 1; c < rows_.width(); ++c) sum += 3 * largest_[c] * std::abs(plane[c]);
    if (longest_ == 0) return sum;
    return sum + 2 * longest_ *
                     (plane[0] != 0 ? allowance_.tolerance() * plane[0]
                                    : allowance_.tilt() * allowance_.norm(plane));
  }

  const Table<Real>& rows_;
  const Allowance<Real>& allowance_;
  Array<Real> largest_;  // the uncertainty of each column
  Real longest_ = 0;     // of the normals of inequalities that have a tolerance
  PointTree<Real> tree_;
};

}  // namespace facetry::detail
