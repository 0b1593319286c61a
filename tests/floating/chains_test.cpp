// Results that are fed to the next call: images, sums and wrench cones.
#include <Eigen/Geometry>
#include <cmath>

#include "facetry/operations.hpp"
#include "floating/users.hpp"
#include "support/catch.hpp"

namespace users {

TEST_CASE("A chain of images and sums stays bounded, and within the error that it reports") {
  const MatrixXd A{{1.19, -1.22}, {0.24, -0.11}};
  Facets<double> term = enumerate_facets(corners(2));
  Facets<double> sum = term;
  Eigen::Matrix<long double, 2, 2> power = Eigen::Matrix<long double, 2, 2>::Identity();
  Eigen::Matrix<long double, 2, 1> supports(1, 1);
  for (int step = 1; step <= 60; ++step) {
    term = affine_image(term, A);
    sum = minkowski_sum(sum, term);
    power = A.cast<long double>() * power;
    supports += power.cwiseAbs().rowwise().sum();
    CAPTURE(step);
    REQUIRE((term.bounded && sum.bounded));
    const auto set = enumerate_vertices(sum);
    REQUIRE(set.rays.rows() + set.lines.rows() == 0);
    const VectorXd reached = set.V.colwise().maxCoeff();
    REQUIRE((reached - supports.cast<double>()).norm() <= sum.report.error);
  }
  CHECK(sum.report.error < 1e-9);
}

TEST_CASE("A wrench cone about a far point has the same rays on its way back") {
  for (int seed = 0; seed < 32; ++seed) {
    Random random(seed);
    // A foot that is not turned has zeros in its facets, and noise in their place misleads a guess at units.
    const Eigen::Matrix3d turn = seed % 2 == 0 ? random.rotation(3) : MatrixXd::Identity(3, 3);
    const Eigen::Vector3d point = std::pow(10.0, seed / 4 % 4) * random.sphere(1, 3).transpose();
    const MatrixXd square = corners(2);
    const MatrixXd edges = seed / 2 % 2 == 0 ? square : sides(2);
    MatrixXd rays(16, 6);
    for (int k = 0; k < 16; ++k) {
      const Eigen::Vector3d contact =
          turn * Eigen::Vector3d(0.11 * square(k / 4, 0), 0.05 * square(k / 4, 1), 0);
      const Eigen::Vector3d force = turn * Eigen::Vector3d(0.4 * edges(k % 4, 0), 0.4 * edges(k % 4, 1), 0.9);
      rays.row(k) << force.transpose(), (contact - point).cross(force).transpose();
    }
    CAPTURE(seed);
    const auto cone = enumerate_facets(MatrixXd(0, 6), rays);
    CHECK(cone.H.rows() == (seed / 2 % 2 == 0 ? 16 : 32));
    CHECK(counts(enumerate_vertices(cone)) == Counts{6, 1, 16, 0});
    for (const auto ray : rays.rowwise()) CHECK(contains(cone, 500 * ray));
  }
}

TEST_CASE("A reachable set has the same vertices for any time step") {
  for (const double dt : {1.0, 1e-2, 1e-3}) {
    const MatrixXd A{{1, dt, dt * dt / 2}, {0, 1, dt}, {0, 0, 1}};
    const MatrixXd B{{dt * dt * dt / 6, dt * dt / 2, dt}};
    Facets<double> set = enumerate_facets(over(B, -B));
    for (int step = 2; step <= 6; ++step) set = minkowski_sum(affine_image(set, A), over(B, -B));
    CAPTURE(dt);
    const auto vertices = enumerate_vertices(set);
    CHECK(counts(vertices) == Counts{3, 6 * 5 + 2, 0, 0});
    CHECK(verify(set, vertices));
    set.b *= 2;  // what the set has kept of its vertices is then out of date
    CHECK(enumerate_vertices(set).V.maxCoeff() == Approx(2 * vertices.V.maxCoeff()));
  }
}

}  // namespace users
