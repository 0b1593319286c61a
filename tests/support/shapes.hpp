// Polytopes with known properties, and seeded ways to move them.
#pragma once

#include <cmath>
#include <random>

#include "facetry/matrix.hpp"

namespace shapes {

using Eigen::MatrixXd;
using Points = facetry::Matrix<std::int64_t>;

/// Row `i` has the bits of `i`.
inline Points cube(int d) {
  Points V(1 << d, d);
  for (int i = 0; i < V.rows(); ++i) {
    for (int j = 0; j < d; ++j) V(i, j) = (i >> j) & 1;
  }
  return V;
}

inline Points cross(int d) {
  Points V(2 * d, d);
  V << Points::Identity(d, d), -Points::Identity(d, d);
  return V;
}

inline Points simplex(int d) { return Points::Identity(d + 1, d); }

inline Points product(const Points& P, const Points& Q) {
  Points V(P.rows() * Q.rows(), P.cols() + Q.cols());
  for (Eigen::Index i = 0; i < V.rows(); ++i) V.row(i) << P.row(i / Q.rows()), Q.row(i % Q.rows());
  return V;
}

/// A polygon with `n` corners.
inline Points parabola(int n) {
  Points V(n, 2);
  for (int i = 0; i < n; ++i) V.row(i) << i, std::int64_t{i} * i;
  return V;
}

/// The same numbers on every platform, which the standard distributions do not promise.
class Random {
 public:
  explicit Random(int seed) : engine_(static_cast<unsigned>(seed)) {}

  int between(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
  }
  /// From -1 to 1.
  double real() { return std::ldexp(static_cast<double>(engine_()), -31) - 1; }

  Points grid(Eigen::Index n, Eigen::Index d, int low, int high) {
    Points V(n, d);
    for (std::int64_t& x : V.reshaped()) x = between(low, high);
    return V;
  }

  MatrixXd noise(Eigen::Index n, Eigen::Index d) {
    MatrixXd V(n, d);
    for (double& x : V.reshaped()) x = real();
    return V;
  }

  MatrixXd sphere(Eigen::Index n, Eigen::Index d) { return noise(n, d).rowwise().normalized(); }

  /// `H` of a bounded set `H x <= 1` that is up to 1e11 times as long as wide, turned, with repeated rows and
  /// noise at the rounding level.
  MatrixXd needle() {
    const int d = between(2, 4);
    const int n = between(2, 10);
    MatrixXd H(n + 2 * d + 2, d);
    H.topRows(n) = grid(n, d, -3, 3).cast<double>() / 3;
    H.middleRows(n, 2 * d) << MatrixXd::Identity(d, d), -MatrixXd::Identity(d, d);
    for (int k = n + 2 * d; k < H.rows(); ++k) H.row(k) = H.row(between(0, n + 2 * d - 1));
    H.col(0) *= std::pow(10.0, -between(0, 11));
    H *= rotation(d);
    const double level = 2e-15 * std::pow(10.0, between(-20, 10) / 10.0);
    return H + level * noise(H.rows(), d);
  }

  MatrixXd rotation(int d) {
    MatrixXd Q = MatrixXd::Identity(d, d);
    for (int i = 0; i < d; ++i) {
      for (int k = 0; k < i; ++k) {
        const double angle = 3 * real();
        const Eigen::VectorXd x = Q.col(i);
        Q.col(i) = std::cos(angle) * x + std::sin(angle) * Q.col(k);
        Q.col(k) = std::cos(angle) * Q.col(k) - std::sin(angle) * x;
      }
    }
    return Q;
  }

 private:
  std::mt19937 engine_;
};

}  // namespace shapes
