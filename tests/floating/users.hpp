// What the tests of inputs from control, robotics and graphics share. Each of their answers is known by
// construction.
#pragma once

#include <utility>
#include <vector>

#include "facetry/facetry.hpp"
#include "facetry/redundancy.hpp"
#include "facetry/verify.hpp"
#include "support/shapes.hpp"

namespace users {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::enumerate_facets;
using facetry::enumerate_vertices;
using facetry::Facets;
using facetry::Generators;
using facetry::Options;
using facetry::remove_redundant_inequalities;
using facetry::verify;
using shapes::Random;
using Counts = std::vector<Index>;

inline constexpr double pi = static_cast<double>(EIGEN_PI);

inline Counts counts(const Generators<double>& set) {
  return {set.dimension, set.V.rows(), set.rays.rows(), set.lines.rows()};
}

/// The dimension, the inequalities and the equations.
inline Counts reduced(const MatrixXd& H, const VectorXd& b, const Options& options = {}) {
  const auto kept = remove_redundant_inequalities(H, b, options);
  return {kept.dimension, kept.H.rows(), kept.Heq.rows()};
}

inline MatrixXd over(const MatrixXd& top, const MatrixXd& bottom) {
  MatrixXd rows(top.rows() + bottom.rows(), top.cols());
  rows << top, bottom;
  return rows;
}

inline MatrixXd sides(int d) { return shapes::cross(d).cast<double>(); }
inline MatrixXd corners(int d) { return 2 * shapes::cube(d).cast<double>().array() - 1; }

inline Options within(double tolerance) {
  Options options;
  options.tolerance = tolerance;
  return options;
}

/// A claim as another program would hand it over, with numbers only.
inline Generators<double> claim(MatrixXd V, MatrixXd rays = {}, MatrixXd lines = {}) {
  Generators<double> set;
  set.rays = rays.rows() > 0 ? std::move(rays) : MatrixXd(0, V.cols());
  set.lines = lines.rows() > 0 ? std::move(lines) : MatrixXd(0, V.cols());
  set.V = std::move(V);
  return set;
}

}  // namespace users
