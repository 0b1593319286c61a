// Puts a polyhedron and a run into words, for the summary line.
#pragma once

#include <string>

#include "console.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// The rows of the output, equations and lines aside.
template <class Scalar>
Eigen::Index count_rows(const Facets<Scalar>& facets) {
  const bool never = facets.H.rows() == 0 && facets.Heq.rows() == 1 && facets.beq(0) != Scalar(0) &&
                     (facets.Heq.array() == Scalar(0)).all();
  return never ? 1 : facets.H.rows();  // 0 x = 1 is written as an inequality
}

template <class Scalar>
Eigen::Index count_rows(const Generators<Scalar>& generators) {
  return generators.V.rows() + generators.rays.rows();
}

inline std::string counted(Eigen::Index count, const std::string& one, const std::string& many = "") {
  return std::to_string(count) + " " + (count == 1 ? one : many.empty() ? one + "s" : many);
}

inline std::string and_also(Eigen::Index count, const char* noun) {
  return count == 0 ? "" : ", " + counted(count, noun);
}

/// Rows are called facets and vertices only if they are known to be `essential`.
template <class Scalar>
std::string describe(const Facets<Scalar>& facets, bool essential) {
  if (essential && facets.dimension < 0) return "the empty set";
  const Eigen::Index rows = facets.H.rows();
  return (essential ? counted(rows, "facet") : counted(rows, "inequality", "inequalities")) +
         and_also(facets.Heq.rows(), "equation");
}

template <class Scalar>
std::string describe(const Generators<Scalar>& generators, bool essential) {
  if (essential && generators.dimension < 0) return "the empty set";
  const Eigen::Index rows = generators.V.rows();
  const bool vertices = essential && generators.lines.rows() == 0;
  return (vertices ? counted(rows, "vertex", "vertices") : counted(rows, "point")) +
         and_also(generators.rays.rows(), "ray") + and_also(generators.lines.rows(), "line");
}

inline std::string describe(const Report& report, bool exact) {
  std::string text = exact ? "exact" : "doubles, tolerance " + rounded(report.tolerance, 2);
  if (report.engine != Engine::none) text += ", " + to_string(report.engine);
  if (report.fell_back) text += ", merged from the exact hull";
  return text;
}

}  // namespace facetry::cli
