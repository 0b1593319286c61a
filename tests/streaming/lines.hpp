// Rows as sorted lines of text, in which streamed and plain results can be compared.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "facetry/streaming.hpp"
#include "support/results.hpp"

namespace lines {

using facetry::Integer;
using Lines = std::vector<std::string>;
using Visit = std::function<bool(const facetry::Facet<Integer>&)>;

inline std::string line(const facetry::Vector<Integer>& row, const Integer& last,
                        const std::vector<int>& first, const std::vector<int>& second = {}) {
  std::string text;
  for (const Integer& x : row) text += to_string(x) + " ";
  text += "; " + to_string(last);
  for (const std::vector<int>* list : {&first, &second}) {
    text += " :";
    for (const int index : *list) text += " " + std::to_string(index);
  }
  return text;
}

inline std::string line(const facetry::Facet<Integer>& facet) {
  return line(facet.h, facet.b, facet.vertices, facet.rays);
}

inline Lines sorted(Lines all) {
  std::sort(all.begin(), all.end());
  return all;
}

inline Lines of(const facetry::Facets<Integer>& hull) {
  Lines all;
  for (Eigen::Index f = 0; f < hull.H.rows(); ++f)
    all.push_back(line(hull.H.row(f).transpose(), hull.b(f), results::list(hull.incidence[f]),
                       results::list(hull.ray_incidence[f])));
  return sorted(all);
}

inline Lines of(const facetry::Generators<Integer>& set) {
  Lines all;
  for (Eigen::Index i = 0; i < set.V.rows(); ++i)
    all.push_back(line(set.V.row(i).transpose(), set.denominators(i), results::list(set.incidence[i])));
  for (Eigen::Index i = 0; i < set.rays.rows(); ++i)
    all.push_back(line(set.rays.row(i).transpose(), 0, results::list(set.ray_incidence[i])));
  return sorted(all);
}

inline facetry::Generators<Integer> points(const facetry::Matrix<std::int64_t>& V) {
  facetry::Generators<Integer> set;
  set.V = V.cast<Integer>();
  return set;
}

/// Appends the facets to `all`.
inline facetry::StreamedFacets<Integer> stream(const facetry::Generators<Integer>& set,
                                               const facetry::JobOptions& options, Lines& all) {
  const Visit keep = [&](const facetry::Facet<Integer>& facet) {
    all.push_back(line(facet));
    return true;
  };
  return facetry::for_each_facet(set, keep, options);
}

/// Each job is one basis or one piece, and pieces hold `rows` facets.
inline facetry::JobOptions in_short_jobs(facetry::detail::StreamRoad road, int rows = 12) {
  facetry::JobOptions options;
  options.threads = 1;
  options.detail_overrides.stream_road = road;
  options.detail_overrides.short_jobs = true;
  options.detail_overrides.rows_of_piece = rows;
  return options;
}

}  // namespace lines
