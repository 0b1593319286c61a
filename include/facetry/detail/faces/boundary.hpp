// What an engine returns.
#pragma once

#include <utility>
#include <vector>

#include "../../incidence.hpp"
#include "../base/table.hpp"

namespace facetry::detail {

/// The facets of the cone that some rows generate.
template <class Number>
struct Boundary {
  Table<Number> planes;   // h with h.row >= 0 for every row
  Incidence incidence;    // ascending rows on each plane: all the extreme ones, and perhaps others
  bool is_clear = false;  // the engine knows that each row it met was on a plane, or off it by a wide margin
};

inline IndexRange range_of(const Array<int>& list) { return {list.begin(), list.end()}; }

/// The lists with each index `i` replaced by `numbers[i]`, or left out where that is negative.
inline Incidence renumbered(const Incidence& lists, const Array<int>& numbers) {
  std::vector<int> indices;
  std::vector<std::size_t> ends;
  indices.reserve(lists.entries());
  ends.reserve(lists.size());
  for (const IndexRange list : lists) {
    for (const int index : list) {
      if (const int renamed = numbers[index]; renamed >= 0) indices.push_back(renamed);
    }
    ends.push_back(indices.size());
  }
  return {std::move(indices), std::move(ends)};
}

}  // namespace facetry::detail
