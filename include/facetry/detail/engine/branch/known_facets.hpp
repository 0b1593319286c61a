// The incidence matrix F: the facets found so far, by facet and by point.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "../../base/hash_index.hpp"
#include "../../base/row_set.hpp"
#include "../../faces/boundary.hpp"
#include "growing_lists.hpp"

namespace facetry::detail::branch {

template <class Number>
class KnownFacets {
 public:
  KnownFacets(Index points, Index width) : found_{Table<Number>(0, width), {}}, through_(points, width - 1) {}

  Index size() const { return found_.planes.rows(); }
  Index entries() const { return static_cast<Index>(found_.incidence.entries()); }

  std::size_t bytes() const {
    constexpr std::size_t per_facet =
        sizeof(std::size_t) + sizeof(RowSet);  // the list's end, and an empty set
    return found_.planes.bytes() + through_.bytes() + found_.incidence.entries() * sizeof(int) + set_bytes_ +
           index_.bytes() + to_size(size()) * per_facet;
  }

  /// The facets through a point, ascending.
  IndexRange through(Index point) const { return through_[point]; }

  /// The points of a facet. Only a large facet keeps them as bits; those of a small one are put in `spare`.
  const RowSet& points(int facet, RowSet& spare) const {
    if (sets_[facet].words() > 0) return sets_[facet];
    fill(found_.incidence[facet], spare);
    return spare;
  }

  /// Adds the facet with these ascending points, unless it is known. Returns whether it was new.
  bool add(const Number* plane, IndexRange points) {
    const Word hash = hash_of_set(points);
    if (index_.find(hash, [&](int known) { return found_.incidence[known] == points; }) >= 0) return false;
    const int facet = index_.add(hash);
    found_.planes.push_back(plane);
    found_.incidence.push_back(points);
    for (const int k : points) through_.push_back(k, facet);
    sets_.push_back({});
    // The bits are then at most 16 times the size of the list.
    if (length(points) >= through_.size() / 512) {
      fill(points, sets_.back());
      set_bytes_ += to_size(sets_.back().words()) * sizeof(Word);
    }
    return true;
  }

  const Boundary<Number>& found() const { return found_; }
  Boundary<Number> release() { return std::move(found_); }

 private:
  void fill(IndexRange points, RowSet& set) const {
    set.reset(through_.size());
    for (const int k : points) set.insert(k);
  }

  Boundary<Number> found_;
  GrowingLists through_;
  Array<RowSet> sets_;
  std::size_t set_bytes_ = 0;
  HashIndex index_;
};

}  // namespace facetry::detail::branch
