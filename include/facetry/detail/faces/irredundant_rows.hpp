// What redundancy removal finds out about the rows of a cone.
#pragma once

#include <limits>
#include <vector>

#include "../base/array.hpp"

namespace facetry::detail::redundancy {

struct Irredundant {
  Array<int> extreme;   // ascending; one row for each extreme ray, modulo the lines
  Array<int> lineal;    // ascending; the rows on lines
  Array<int> spanning;  // ascending; those of them that form a basis
  int rank = 0;

  /// For inequalities, the first of which is 1 >= 0.
  bool is_empty_set() const { return !lineal.empty() && lineal.front() == 0; }
};

/// The members of `rows` from `begin` up to `end`, counted from `begin`.
inline std::vector<int> within(const Array<int>& rows, int begin, int end = std::numeric_limits<int>::max()) {
  std::vector<int> part;
  for (const int k : rows) {
    if (begin <= k && k < end) part.push_back(k - begin);
  }
  return part;
}

}  // namespace facetry::detail::redundancy
