// Multiplies coordinates by powers of two, which loses nothing, so that one tolerance can serve them all.
#pragma once

#include <cmath>
#include <vector>

#include "facetry/results.hpp"

namespace facetry::cli {

inline void rescale_columns(Matrix<double>& rows, const std::vector<int>& exponents, int direction) {
  for (Eigen::Index j = 0; j < rows.cols(); ++j) {
    for (double& x : rows.col(j)) x = std::ldexp(x, direction * exponents[static_cast<std::size_t>(j)]);
  }
}

/// Gives the rows length 1, and divides `offsets`, if there are any, alike.
inline void normalise(Matrix<double>& rows, double* offsets = nullptr) {
  for (Eigen::Index i = 0; i < rows.rows(); ++i) {
    double norm = 0;
    for (const double x : rows.row(i)) norm = std::hypot(norm, x);
    if (norm == 0) continue;
    rows.row(i) /= norm;
    if (offsets != nullptr) offsets[i] /= norm;
  }
}

/// Multiplies coordinate `j` of the polyhedron by `2^(direction * exponents[j])`.
inline void rescale(Generators<double>& generators, const std::vector<int>& exponents, int direction) {
  for (Matrix<double>* rows : {&generators.V, &generators.rays, &generators.lines}) {
    rescale_columns(*rows, exponents, direction);
  }
}

inline void rescale(Facets<double>& facets, const std::vector<int>& exponents, int direction) {
  for (Matrix<double>* rows : {&facets.H, &facets.Heq}) rescale_columns(*rows, exponents, -direction);
}

inline void normalise(Generators<double>& generators) {
  normalise(generators.rays);
  normalise(generators.lines);
}

inline void normalise(Facets<double>& facets) {
  normalise(facets.H, facets.b.data());
  normalise(facets.Heq, facets.beq.data());
}

}  // namespace facetry::cli
