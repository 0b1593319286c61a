// Built with fused multiply-adds allowed everywhere, which change roundings but must not change results.
#include <cmath>
#include <iostream>
#include <random>

#include <facetry/facetry.hpp>

namespace {

// The corners of a cube, reflected in a random plane and moved off the origin.
Eigen::MatrixXd slanted_cube(int d, std::mt19937& random) {
  std::normal_distribution<double> normal;
  Eigen::VectorXd mirror(d);
  for (double& x : mirror) x = normal(random);
  mirror.normalize();
  Eigen::MatrixXd V(1 << d, d);
  for (int i = 0; i < V.rows(); ++i) {
    for (int j = 0; j < d; ++j) V(i, j) = (i >> j) & 1;
    V.row(i) -= 2 * V.row(i).dot(mirror) * mirror.transpose();
  }
  return V.array() + 10.1;
}

// A triangle, and a point one rounding to the given side of its edge on the diagonal.
Eigen::MatrixXd grazed_triangle(double t, double side) {
  Eigen::MatrixXd V(4, 2);
  V << 0.1, 0.1, 24.3, 24.3, 24.3, 0.1, t, std::nextafter(t, t + side);
  return V;
}

}  // namespace

int main() {
  std::mt19937 random(1);
  int wrong = 0;
  for (const facetry::Method method : {facetry::Method::incremental, facetry::Method::branch_search}) {
    facetry::Options options;
    options.method = method;
    for (int round = 0; round < 40; ++round) {
      const int d = 2 + round % 5;
      if (facetry::enumerate_facets(slanted_cube(d, random), options).H.rows() != 2 * d) ++wrong;
    }
    options.tolerance = 0;
    for (int round = 0; round < 100; ++round) {
      const double t = std::uniform_real_distribution<double>(1, 24)(random);
      if (facetry::enumerate_facets(grazed_triangle(t, 1), options).H.rows() != 4) ++wrong;
      if (facetry::enumerate_facets(grazed_triangle(t, -1), options).H.rows() != 3) ++wrong;
    }
  }
  std::cout << wrong << " wrong counts of facets\n";
  return wrong == 0 ? 0 : 1;
}
