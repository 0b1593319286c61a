// Floating inputs as control, robotics and graphics code makes them. Each answer is known by construction.
#include <Eigen/Geometry>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "facetry/facetry.hpp"
#include "facetry/operations.hpp"
#include "facetry/redundancy.hpp"
#include "facetry/verify.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace users_test {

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

constexpr double pi = static_cast<double>(EIGEN_PI);

Counts counts(const Generators<double>& set) {
  return {set.dimension, set.V.rows(), set.rays.rows(), set.lines.rows()};
}

/// The dimension, the inequalities and the equations.
Counts reduced(const MatrixXd& H, const VectorXd& b, const Options& options = {}) {
  const auto kept = remove_redundant_inequalities(H, b, options);
  return {kept.dimension, kept.H.rows(), kept.Heq.rows()};
}

MatrixXd over(const MatrixXd& top, const MatrixXd& bottom) {
  MatrixXd rows(top.rows() + bottom.rows(), top.cols());
  rows << top, bottom;
  return rows;
}

MatrixXd sides(int d) { return shapes::cross(d).cast<double>(); }
MatrixXd corners(int d) { return 2 * shapes::cube(d).cast<double>().array() - 1; }

Options within(double tolerance) {
  Options options;
  options.tolerance = tolerance;
  return options;
}

/// A claim as another program would hand it over, with numbers only.
Generators<double> claim(MatrixXd V, MatrixXd rays = {}, MatrixXd lines = {}) {
  Generators<double> set;
  set.rays = rays.rows() > 0 ? std::move(rays) : MatrixXd(0, V.cols());
  set.lines = lines.rows() > 0 ? std::move(lines) : MatrixXd(0, V.cols());
  set.V = std::move(V);
  return set;
}

TEST_CASE("A long rhombus with a tolerance is no strip") {
  for (int seed = 0; seed < 20; ++seed) {
    const MatrixXd turn = Random(seed).rotation(2);
    const double length = std::pow(10.0, 2 + seed % 6);
    const MatrixXd H = corners(2) * Eigen::Vector2d(1 / length, 10).asDiagonal() * turn;
    const VectorXd b = VectorXd::Ones(4);
    CAPTURE(seed);
    CHECK(counts(enumerate_vertices(H, b, within(1e-3))) == Counts{2, 4, 0, 0});
    CHECK(reduced(H, b, within(1e-3)) == Counts{2, 4, 0});
    const MatrixXd across = 0.1 * turn.row(1);
    CHECK_FALSE(verify(H, b, claim(over(across, -across), {}, turn.row(0)), within(1e-3)));
  }
}

TEST_CASE("A tolerance opens sides that meet a million times as far out, and says so") {
  const MatrixXd H{{1e-9, 1}, {1e-9, -1}, {-1, 0}};
  const VectorXd b = VectorXd::Ones(3);
  const auto open = enumerate_vertices(H, b, within(1e-3));
  CHECK(counts(open) == Counts{2, 2, 1, 0});
  CHECK(open.report.opened_by_tolerance);
  CHECK(verify(H, b, open));
  const auto closed = enumerate_vertices(H, b);
  CHECK(counts(closed) == Counts{2, 3, 0, 0});
  CHECK_FALSE(closed.report.opened_by_tolerance);
}

/// `H` and `b` of two turned squares whose common side ends within `distance` of the origin.
std::pair<MatrixXd, VectorXd> touching_squares(int seed, double distance) {
  Random random(seed);
  const MatrixXd turn = random.rotation(2);
  const MatrixXd H = over(sides(2), sides(2)) * turn + 2e-16 * random.noise(8, 2);
  const Eigen::Vector2d end = distance * random.noise(2, 1);
  VectorXd b(8);
  for (Index i = 0; i < 8; ++i)
    b(i) = H.row(i).dot(end + turn.transpose() * Eigen::Vector2d(i < 4 ? 1 : -1, 1)) + 1;
  return {H, b};
}

TEST_CASE("Two squares that touch share a side, also when one end of it is near the origin") {
  for (int seed = 0; seed < 300; ++seed) {
    const auto [H, b] = touching_squares(seed, std::pow(10.0, -1 - seed % 4));
    CAPTURE(seed);
    const Generators<double> side = enumerate_vertices(H, b);
    CHECK(counts(side) == Counts{1, 2, 0, 0});
    CHECK(verify(H, b, side));
    CHECK(reduced(H, b) == Counts{1, 2, 1});
  }
}

TEST_CASE("A tolerance makes up for the digits that a shift to the origin has cancelled") {
  MatrixXd prism(18, 3);
  for (int i = 0; i < 18; ++i)
    prism.row(i) << std::cos(pi * (i % 9) / 4) - 1, std::sin(pi * (i % 9) / 4), i < 9 ? 0 : 1;
  // The two ends of the seam are 2e-16 apart, and that is all the size that they have.
  CHECK(enumerate_facets(prism).H.rows() == 11);
  CHECK(enumerate_facets(prism, within(1e-14)).H.rows() == 10);

  for (int seed = 0; seed < 24; ++seed) {
    const auto [H, b] = touching_squares(seed, std::pow(10.0, -5 - seed % 12));
    CAPTURE(seed);
    CHECK(counts(enumerate_vertices(H, b, within(1e-14))) == Counts{1, 2, 0, 0});
    CHECK(reduced(H, b, within(1e-14)) == Counts{1, 2, 1});
  }
}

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

TEST_CASE("No polygon has three rays, however its sides are opened") {
  for (int seed = 0; seed < 400; ++seed) {
    Random random(seed);
    MatrixXd H = random.noise(12, 2);
    H.col(0) *= std::pow(10.0, seed % 2 == 0 ? -8 : -15);
    H *= random.rotation(2);
    CAPTURE(seed);
    CHECK(enumerate_vertices(H, VectorXd::Ones(12), seed % 2 == 0 ? within(1e-6) : Options()).rays.rows() <=
          2);
  }
}

TEST_CASE("Far and faint rows change nothing, even when they are most of the rows") {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const int d = 2 + seed % 5;
    const double size = std::pow(10.0, 8 * random.real());
    // A cube with a corner cut off.
    MatrixXd H = over(sides(d), MatrixXd::Ones(1, d)) * random.rotation(d);
    VectorXd b = VectorXd::Constant(H.rows(), size);
    b(2 * d) *= d - 0.5;
    const Index extra = 3 * d * (1 + seed % 3);
    H = over(H, random.sphere(static_cast<int>(extra), d));
    b = over(b, VectorXd::Constant(extra, size));
    for (Index i = 2 * d + 1; i < H.rows(); ++i) {
      const double factor = std::pow(10.0, 11 + 10 * random.real());
      if (i % 2 == 0) b(i) *= factor;
      if (i % 2 == 1) H.row(i) /= factor;
    }
    CAPTURE(seed);
    const auto set = enumerate_vertices(H, b);
    CHECK(counts(set) == Counts{d, (1 << d) - 1 + d, 0, 0});
    CHECK(set.report.error < 1e-12 * size);
    const auto kept = remove_redundant_inequalities(H, b);
    CHECK(kept.kept == set.facets);
    CHECK(kept.report.tolerance < 1e-12 * size);
    // Without the row that cuts the corner, as a coarse frame would have it.
    CHECK_FALSE(verify(H, b, enumerate_vertices(H.topRows(2 * d), b.head(2 * d))));
  }
}

TEST_CASE("Two cubes that touch share a face") {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const int d = 2 + seed % 4;
    const int lost = random.between(1, d - 1);
    const MatrixXd turn = random.rotation(d);
    const VectorXd middle = random.noise(d, 1) * (seed % 3) * 50;
    const VectorXd step = turn.topRows(lost).colwise().sum();
    const MatrixXd H = over(sides(d), sides(d)) * turn + 2e-16 * random.noise(4 * d, d);
    const VectorXd b =
        over(H.topRows(2 * d) * (middle + step), H.bottomRows(2 * d) * (middle - step)).array() + 1;
    CAPTURE(seed);
    CHECK(counts(enumerate_vertices(H, b)) == Counts{d - lost, 1 << (d - lost), 0, 0});
    CHECK(reduced(H, b) == Counts{d - lost, 2 * (d - lost), lost});
    CHECK_FALSE(verify(H, b, claim(MatrixXd(0, d))));
  }
}

TEST_CASE("The units decide neither whether a set is empty nor its dimension") {
  for (const double s : {1e-30, 1e-8, 1e-4, 1e-2, 1.0, 1e5, 1e7, 1e10, 1e30}) {
    CAPTURE(s);
    const MatrixXd H{{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const VectorXd box{{s, s, 1e20 * s, s}};
    const VectorXd apart{{-s, -s, 1e20 * s, 1e20 * s}};
    CHECK(counts(enumerate_vertices(H, box)) == Counts{2, 4, 0, 0});
    CHECK(reduced(H, box) == Counts{2, 4, 0});
    CHECK(counts(enumerate_vertices(H, apart)) == Counts{-1, 0, 0, 0});
    CHECK(reduced(H, apart) == Counts{-1, 0, 1});
    CHECK_FALSE(verify(H, box, claim(MatrixXd{{0, -s}, {0, 1e20 * s}})));
    CHECK_FALSE(verify(H, apart, claim(MatrixXd{{0, -1e20 * s}, {0, 1e20 * s}})));
  }
}

TEST_CASE("Rows that contradict each other are not met far away by their rounding") {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const MatrixXd H = MatrixXd{{1, 2, 0}, {-3, -6, 0}, {0, 1, 1}} * random.rotation(3);
    const VectorXd b = H * random.noise(3, 1) * (seed % 2) * 1e4 - VectorXd::Ones(3);
    CAPTURE(seed);
    CHECK(enumerate_vertices(H, b).dimension == -1);
    CHECK(reduced(H, b).front() == -1);
  }
}

TEST_CASE("Tolerance 0 takes an offset at the end of the range") {
  const MatrixXd V{{1e-200, 0}, {1, 1e-200}, {0, 1}};
  CHECK(enumerate_facets(V, within(0)).H.rows() == 3);
}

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

TEST_CASE("Of rows that are the same but for rounding, the first is named") {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const MatrixXd once = sides(3) * random.rotation(3);
    const MatrixXd H = over(once, once * 0.3 + 1e-16 * random.noise(6, 3));
    const VectorXd b = over(VectorXd::Ones(6), VectorXd::Constant(6, 0.3));
    Options options;
    options.detail_overrides.merge = seed % 2 == 0;
    CAPTURE(seed);
    CHECK(enumerate_vertices(H, b, options).facets == std::vector<int>{0, 1, 2, 3, 4, 5});
    CHECK(remove_redundant_inequalities(H, b).kept == std::vector<int>{0, 1, 2, 3, 4, 5});
  }
}

TEST_CASE("Noise in the place of zeros does not make a bound of a box redundant") {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const MatrixXd H = over(sides(4), sides(4)) + 5e-13 * random.noise(16, 4);
    const VectorXd b = (H * random.noise(4, 1) * 1e9).array() + 500;
    CAPTURE(seed);
    const auto kept = remove_redundant_inequalities(H, b);
    CHECK((kept.H * sides(4).transpose()).colwise().maxCoeff().minCoeff() > 0.9);
  }
}

TEST_CASE("Decimal balances that leave one point need no linear program") {
  const MatrixXd Heq{{0.1, 0.2, -0.3}, {0.7, 0, 0.1}, {0, 0.3, 0.1}, {0.8, 0.5, -0.1}};
  const auto point = enumerate_vertices(MatrixXd(-MatrixXd::Identity(3, 3)), VectorXd::Zero(3), Heq,
                                        Heq * VectorXd{{0.3, 0, 1.1}});
  REQUIRE(counts(point) == Counts{0, 1, 0, 0});
  CHECK(point.V(0, 1) >= 0);
  CHECK(point.report.linear_programs == 0);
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

}  // namespace users_test
