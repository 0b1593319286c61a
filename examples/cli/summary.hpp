// Puts a polyhedron and a run into words, for the summary line.
#pragma once

#include <string>

#include "console.hpp"
#include "facetry/detail/io/text/words.hpp"
#include "facetry/detail/io/writers/rows.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// The rows of the output, equations and lines aside.
template <class Scalar>
Eigen::Index count_rows(const Facets<Scalar>& facets) {
  return detail::is_empty_set(facets) ? 1 : facets.H.rows();
}

template <class Scalar>
Eigen::Index count_rows(const Generators<Scalar>& generators) {
  return generators.V.rows() + generators.rays.rows();
}

inline std::string and_also(Eigen::Index count, const char* noun) {
  return count == 0 ? "" : ", " + detail::counted(count, noun);
}

/// Rows are called facets and vertices only if they are known to be `essential`.
template <class Scalar>
std::string describe(const Facets<Scalar>& facets, bool essential) {
  if (essential && facets.dimension < 0) return "the empty set";
  const Eigen::Index rows = facets.H.rows();
  return (essential ? detail::counted(rows, "facet")
                    : std::to_string(rows) + (rows == 1 ? " inequality" : " inequalities")) +
         and_also(facets.Heq.rows(), "equation");
}

template <class Scalar>
std::string describe(const Generators<Scalar>& generators, bool essential) {
  if (essential && generators.dimension < 0) return "the empty set";
  const Eigen::Index rows = generators.V.rows();
  const bool vertices = essential && generators.lines.rows() == 0;
  return (vertices ? std::to_string(rows) + (rows == 1 ? " vertex" : " vertices")
                   : detail::counted(rows, "point")) +
         and_also(generators.rays.rows(), "ray") + and_also(generators.lines.rows(), "line");
}

inline std::string describe(const Report& report, bool exact) {
  std::string text = exact ? "exact" : "doubles, tolerance " + rounded(report.tolerance, 2);
  if (report.engine != Engine::none) text += ", " + to_string(report.engine);
  if (report.fell_back) text += ", merged from the exact hull";
  return text;
}

}  // namespace facetry::cli
