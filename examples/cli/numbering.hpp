// Turns the library's row numbers, which count points and rays apart, into rows of the input file.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "facetry/results.hpp"

namespace facetry::cli {

/// `file_rows` is that of `io::Input`.
inline int file_row(const std::vector<int>& file_rows, Eigen::Index row) {
  return file_rows.empty() ? static_cast<int>(row) : file_rows[static_cast<std::size_t>(row)];
}

/// For each facet, its vertices and rays.
template <class Scalar>
Incidence incidence_of(const Generators<Scalar>& given, const Facets<Scalar>& result,
                       const std::vector<int>& file_rows) {
  Incidence lists;
  std::vector<int> list;
  for (std::size_t f = 0; f < result.incidence.size(); ++f, list.clear()) {
    for (const int point : result.incidence[f]) list.push_back(file_row(file_rows, point));
    if (!result.ray_incidence.empty()) {
      for (const int ray : result.ray_incidence[f]) list.push_back(file_row(file_rows, given.V.rows() + ray));
      std::sort(list.begin(), list.end());
    }
    lists.push_back(list);
  }
  return lists;
}

/// For each vertex and then each ray, its facets.
template <class Scalar>
Incidence incidence_of(const Facets<Scalar>& /*given*/, const Generators<Scalar>& result,
                       const std::vector<int>& file_rows) {
  Incidence lists;
  std::vector<int> list;
  for (const Incidence* part : {&result.incidence, &result.ray_incidence}) {
    for (const IndexRange facets : *part) {
      list.clear();
      for (const int facet : facets) list.push_back(file_row(file_rows, facet));
      lists.push_back(list);
    }
  }
  return lists;
}

}  // namespace facetry::cli
