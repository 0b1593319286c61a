// Clouds, grids and meshes as graphics code makes them, and the verdicts on their hulls.
#include <Eigen/Geometry>
#include <cmath>
#include <map>
#include <type_traits>
#include <utility>
#include <vector>

#include "facetry/operations.hpp"
#include "floating/users.hpp"
#include "support/catch.hpp"

namespace users {

TEST_CASE("verify rejects lists that leave a hole, also among merged facets") {
  const auto less_one_entry = [](const facetry::Incidence& lists) {
    facetry::Incidence rest;
    for (const auto list : lists)
      rest.push_back(std::vector<int>(list.begin() + (rest.empty() ? 1 : 0), list.end()));
    return rest;
  };
  for (int d = 2; d <= 4; ++d) {
    Facets<double> hull = enumerate_facets(corners(d));
    Generators<double> cube = enumerate_vertices(sides(d), VectorXd::Ones(2 * Index{d}));
    hull.report.arithmetic = cube.report.arithmetic = facetry::Arithmetic::merged;
    CHECK(verify(corners(d), hull));
    CHECK(verify(sides(d), VectorXd::Ones(2 * Index{d}), cube));
    hull.incidence = less_one_entry(hull.incidence);
    cube.incidence = less_one_entry(cube.incidence);
    CHECK(verify(corners(d), hull).fault == facetry::Fault::wrong_lists);
    CHECK(verify(sides(d), VectorXd::Ones(2 * Index{d}), cube).fault == facetry::Fault::wrong_lists);
  }
}

TEST_CASE("verify does not take a segment for the point where two nearly parallel equations meet") {
  const MatrixXd ends{{-1, 0}, {1, 0}};
  Facets<double> point;
  point.H.resize(0, 2);
  point.Heq = MatrixXd{{0, 1}, {1e-4, 1}};
  point.beq = VectorXd::Zero(2);
  CHECK(verify(ends, point, within(1e-3)).fault == facetry::Fault::missing);
  CHECK(verify(MatrixXd::Zero(1, 2), point, within(1e-3)));
}

TEST_CASE("The error covers a plane that was polished for a point near the origin") {
  const MatrixXd V{{-2203805830955.5767, 4468913918.2307396},
                   {-18759968178.672394, 4468913918.2980127},
                   {2166285894567.6101, 4469636936.7344141},
                   {-2203805830957.1216, 4468913918.1904039},
                   {-18759968178.589508, 4469636936.7599859}};
  Options options;
  options.precision = 1.4725863117761565e-11;
  options.detail_overrides.merge = true;
  const Facets<double> hull = enumerate_facets(V, options);
  CHECK((hull.H.lazyProduct(V.transpose()).colwise() - hull.b).maxCoeff() <= hull.report.error);
}

TEST_CASE("Points near the origin may have the rounding of the sums that they are left of") {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const MatrixXd V = corners(5) * (random.noise(5, 1) * random.noise(1, 3));
    CAPTURE(seed);
    const auto segment = enumerate_facets(V);
    CHECK(Counts{segment.dimension, segment.H.rows()} == Counts{1, 2});
    CHECK(contains(segment, centroid(V, segment)));
    CHECK(facetry::remove_redundant_points(V).dimension == 1);
  }
}

TEMPLATE_TEST_CASE("A hull holds no point beyond a coordinate in small units", "", float, double) {
  using Matrix = facetry::Matrix<TestType>;
  for (int seed = 0; seed < 16; ++seed) {
    const Eigen::Vector3d units(1e3, 1, std::is_same_v<TestType, float> ? 1e-3 : 1e-11);
    const MatrixXd turn = seed % 2 == 0 ? MatrixXd::Identity(3, 3) : Random(seed).rotation(3);
    const Matrix V = (corners(3) * turn * units.asDiagonal()).template cast<TestType>();
    const auto hull = enumerate_facets(V);
    CAPTURE(seed);
    for (Index i = 0; i < V.rows(); ++i) CHECK(contains(hull, V.row(i)));
    Index top = 0;
    V.col(2).maxCoeff(&top);
    Matrix beyond = V.row(top);
    beyond(2) *= 1.0001F;
    CHECK_FALSE(contains(hull, beyond));

    const Matrix ray{{1, 0, 0}};
    const auto bar = enumerate_facets(V, ray);
    for (Index i = 0; i < V.rows(); ++i) CHECK(contains(bar, V.row(i) + 1e3F * ray));
    CHECK_FALSE(contains(bar, beyond));
  }
}

TEST_CASE("A grid that was turned and turned back has the sides of a box") {
  for (int seed = 0; seed < 60; ++seed) {
    const MatrixXd turn = Random(seed).rotation(4);
    MatrixXd V(81, 4);
    for (int k = 0; k < 81; ++k)
      V.row(k) = Eigen::RowVector4i(k % 3, k / 3 % 3, k / 9 % 3, k / 27).cast<double>() / 10;
    CAPTURE(seed);
    CHECK(enumerate_facets(MatrixXd(V * turn) * turn.transpose()).H.rows() == 8);
  }
}

/// The volume that the triangles enclose, after a check that each edge is run once in each direction.
double enclosed(const MatrixXd& V, const facetry::BoundaryMesh& mesh) {
  std::map<std::pair<int, int>, int> runs;
  double volume = 0;
  for (const auto t : mesh.triangles.rowwise()) {
    for (int k = 0; k < 3; ++k) ++runs[{t(k), t((k + 1) % 3)}];
    volume += Eigen::Matrix3d(V(t, Eigen::indexing::all).rowwise() - V.row(0)).determinant() / 6;
  }
  int unpaired = 0;
  for (const auto& [edge, count] : runs)
    unpaired += count != 1 || runs.count({edge.second, edge.first}) == 0 ? 1 : 0;
  CHECK(unpaired == 0);
  return volume;
}

TEST_CASE("A mesh that was float32 once is closed at any tolerance", "[property]") {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const int n = std::vector<int>{4, 7, 48}[static_cast<std::size_t>(seed % 3)];
    // A prism, with rings on its bottom and round its middle.
    MatrixXd V(4 * n, 3);
    for (int k = 0; k < 4 * n; ++k) {
      const int ring = k / n;
      const double radius = ring == 3 ? 0.3 : 1;
      V.row(k) << radius * std::cos(2 * pi * k / n), radius * std::sin(2 * pi * k / n), ring % 3;
    }
    V = ((V * random.rotation(3)).array() + seed % 4).cast<float>().cast<double>();
    Options options;
    if (seed % 5 == 0) options.precision = 6e-8;
    if (seed % 5 > 1) options.tolerance = std::pow(10.0, 2 * random.real() - 6);
    CAPTURE(seed);
    const auto hull = enumerate_facets(V, options);
    if (options.precision) CHECK(hull.H.rows() == n + 2);
    const facetry::BoundaryMesh mesh = boundary_mesh(V, hull);
    REQUIRE(mesh.triangles.rows() == 2 * static_cast<Index>(hull.vertices.size()) - 4);
    const double truth = n * std::sin(2 * pi / n);
    CHECK(enclosed(V, mesh) == Approx(truth).epsilon(1e-3));
    CHECK(volume(V, hull) == Approx(truth).epsilon(1e-3));
    for (Index t = 0; t < mesh.triangles.rows(); ++t) {
      const int f = mesh.facets[static_cast<std::size_t>(t)];
      const VectorXd heights = V(mesh.triangles.row(t), Eigen::indexing::all) * hull.H.row(f).transpose();
      REQUIRE((heights.array() - hull.b(f)).abs().maxCoeff() <= hull.report.error);
    }
    CHECK(verify(V, hull));
  }
}

TEST_CASE("A large cloud has the hull of its parts, wherever its outer points are listed") {
  for (int d = 1; d <= 4; ++d) {
    const MatrixXd V = (Random(d).noise(70'000, d) * Random(d).rotation(d)).array() + 3;
    std::vector<int> outer;
    for (int part = 0; part < 2; ++part) {
      for (const int row : enumerate_facets(V.middleRows(35'000 * part, 35'000)).vertices)
        outer.push_back(35'000 * part + row);
    }
    const auto small = enumerate_facets(V(outer, Eigen::indexing::all));
    std::vector<int> vertices;
    vertices.reserve(small.vertices.size());
    for (const int row : small.vertices) vertices.push_back(outer[static_cast<std::size_t>(row)]);
    const auto hull = enumerate_facets(V);
    CHECK(hull.vertices == vertices);
    CHECK(hull.H.rows() == small.H.rows());
    CHECK(verify(V, hull));
  }
}

TEST_CASE("Only a bounded solid has a boundary mesh") {
  const MatrixXd square = corners(2);
  CHECK_THROWS_AS(boundary_mesh(square, enumerate_facets(square)), facetry::InvalidInput);
  const MatrixXd apex = MatrixXd::Zero(1, 3);
  CHECK_THROWS_AS(boundary_mesh(apex, enumerate_facets(apex, MatrixXd::Identity(3, 3))),
                  facetry::InvalidInput);
}

TEST_CASE("The check of a long prism keeps to the memory limit") {
  constexpr int n = 3000;  // bit sets of all vertices for all facets would take 4.5 MB
  MatrixXd V(2 * n, 3);
  for (int k = 0; k < 2 * n; ++k)
    V.row(k) << std::cos(2 * pi * (k % n) / n), std::sin(2 * pi * (k % n) / n), k < n ? 0 : 1;
  Options options;
  options.method = facetry::Method::branch_search;
  options.max_bytes = std::size_t{3} << 20;
  const auto hull = enumerate_facets(V, options);
  CHECK(hull.H.rows() == n + 2);
  CHECK(hull.report.engine == facetry::Engine::branch_search);
}

}  // namespace users
