// The sizes and coordinates of the two descriptions, as the program holds them.
#pragma once

#include <vector>

#include "facetry/rational.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// The readers and the library give a matrix its columns even if it has no rows.
template <class Scalar>
Eigen::Index coordinates_in(const Facets<Scalar>& facets) {
  return facets.H.cols();
}

template <class Scalar>
Eigen::Index coordinates_in(const Generators<Scalar>& generators) {
  return generators.V.cols();
}

inline Rational coordinate(const Generators<Integer>& points, Eigen::Index i, Eigen::Index j) {
  return {points.V(i, j), points.denominators.size() == 0 ? 1 : points.denominators(i)};
}

inline double coordinate(const Generators<double>& points, Eigen::Index i, Eigen::Index j) {
  return points.V(i, j);
}

/// No coordinates if there is none.
inline std::vector<Rational> first_point(const Generators<Integer>& points) {
  std::vector<Rational> point;
  for (Eigen::Index j = 0; j < points.V.cols() && points.V.rows() > 0; ++j)
    point.push_back(coordinate(points, 0, j));
  return point;
}

}  // namespace facetry::cli
