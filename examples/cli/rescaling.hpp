// Multiplies coordinates by powers of two, which loses nothing, so that one tolerance can serve them all.
#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <variant>
#include <vector>

#include "facetry/io/output.hpp"
#include "facetry/results.hpp"

namespace facetry::cli {

/// The work is done with coordinate `j` multiplied by `2^exponents[j]`. Exact input has no exponents.
class Rescaling {
 public:
  explicit Rescaling(std::vector<int> exponents = {}) : exponents_(std::move(exponents)) {}

  template <class Polyhedron>
  void apply(Polyhedron& polyhedron) const {
    if (!exponents_.empty()) scale(polyhedron, 1);
  }

  /// Follows a projection onto these coordinates.
  void keep(const std::vector<int>& coordinates) {
    if (exponents_.empty()) return;
    std::vector<int> kept;
    kept.reserve(coordinates.size());
    for (const int j : coordinates) kept.push_back(exponent(j));
    exponents_ = std::move(kept);
  }

  template <class Polyhedron>
  void undo(Polyhedron& polyhedron, io::WriteOptions& answers) const {
    if (exponents_.empty()) return;
    scale(polyhedron, -1);
    if (answers.volume) scale(*answers.volume, -std::accumulate(exponents_.begin(), exponents_.end(), 0));
    for (std::size_t j = 0; j < answers.centroid.size(); ++j) scale(answers.centroid[j], -exponents_[j]);
  }

  void undo(Matrix<double>& points) const {
    if (!exponents_.empty()) scale(points, -1);
  }

  /// After `undo`, gives normals and directions length 1 again.
  template <class Polyhedron>
  void renormalise(Polyhedron& polyhedron) const {
    if (!exponents_.empty()) normalise(polyhedron);
  }

 private:
  int exponent(Eigen::Index j) const { return exponents_[static_cast<std::size_t>(j)]; }

  static void scale(io::Number& number, int power) { number = std::ldexp(std::get<double>(number), power); }

  void scale(Matrix<double>& rows, int direction) const {
    for (Eigen::Index j = 0; j < rows.cols(); ++j) {
      for (Eigen::Index i = 0; i < rows.rows(); ++i)
        rows(i, j) = std::ldexp(rows(i, j), direction * exponent(j));
    }
  }

  void scale(Generators<double>& generators, int direction) const {
    for (Matrix<double>* rows : {&generators.V, &generators.rays, &generators.lines}) scale(*rows, direction);
  }

  void scale(Facets<double>& facets, int direction) const {
    for (Matrix<double>* rows : {&facets.H, &facets.Heq}) scale(*rows, -direction);
  }

  void scale(Generators<Integer>& /*exact*/, int /*direction*/) const {}
  void scale(Facets<Integer>& /*exact*/, int /*direction*/) const {}

  // Divides `offsets`, if there are any, along with the rows.
  static void normalise(Matrix<double>& rows, double* offsets = nullptr) {
    for (Eigen::Index i = 0; i < rows.rows(); ++i) {
      const double norm = rows.row(i).hypotNorm();
      if (norm == 0) continue;
      rows.row(i) /= norm;
      if (offsets != nullptr) offsets[i] /= norm;
    }
  }

  static void normalise(Generators<double>& generators) {
    normalise(generators.rays);
    normalise(generators.lines);
  }

  static void normalise(Facets<double>& facets) {
    normalise(facets.H, facets.b.data());
    normalise(facets.Heq, facets.beq.data());
  }

  static void normalise(Generators<Integer>& /*exact*/) {}
  static void normalise(Facets<Integer>& /*exact*/) {}

  std::vector<int> exponents_;
};

}  // namespace facetry::cli
