#include "facetry/enumerate_vertices.hpp"

#include <cmath>
#include <limits>
#include <vector>

#include "facetry/enumerate_facets.hpp"
#include "facetry/verify.hpp"
#include "support/catch.hpp"
#include "support/families.hpp"
#include "support/results.hpp"
#include "support/variants.hpp"

namespace enumerate_vertices_test {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::enumerate_facets;
using facetry::enumerate_vertices;
using facetry::Matrix;
using facetry::Rational;
using facetry::Vector;
using shapes::Points;
using Indices = std::vector<int>;

template <class Scalar>
facetry::Generators<Scalar> solve(const Matrix<Scalar>& Hb, const facetry::Options& options = {}) {
  return enumerate_vertices(Hb.leftCols(Hb.cols() - 1), Hb.rightCols(1), options);
}

template <class Scalar>
Indices counts(const facetry::Generators<Scalar>& set) {
  return {set.dimension, static_cast<int>(set.V.rows()), static_cast<int>(set.rays.rows()),
          static_cast<int>(set.lines.rows())};
}

TEMPLATE_TEST_CASE("Every kind of polyhedron is an ordinary result", "", double, long) {
  using M = Matrix<TestType>;
  for (const auto& [name, options] : variants::engines()) {
    CAPTURE(name);
    // Dimension, vertices, rays, lines.
    CHECK(counts(solve(M{{1, 0, 1}, {-1, 0, -2}}, options)) == Indices{-1, 0, 0, 0});
    CHECK(counts(solve(M{{0, 0, -1}}, options)) == Indices{-1, 0, 0, 0});
    CHECK(counts(solve(M(0, 3), options)) == Indices{2, 1, 0, 2});
    CHECK(counts(solve(M{{0, 0, 0}, {0, 0, 4}}, options)) == Indices{2, 1, 0, 2});
    CHECK(counts(solve(M{{1, 1, 3}}, options)) == Indices{2, 1, 1, 1});
    CHECK(counts(solve(M{{1, 1, 3}, {-2, -2, -6}}, options)) == Indices{1, 1, 0, 1});
    CHECK(counts(solve(M{{-1, 0, 0}, {0, -1, 0}}, options)) == Indices{2, 1, 2, 0});
    CHECK(counts(solve(M{{-1, 0, 0}, {0, -1, 0}, {1, 1, 0}}, options)) == Indices{0, 1, 0, 0});
    CHECK(counts(solve(M{{-1, 0, 0}, {1, 0, 1}, {0, -1, 0}}, options)) == Indices{2, 2, 1, 0});

    const auto flat =
        solve(M{{1, 1, 2}, {1, 0, 9}, {-1, 0, 0}, {-3, -3, -6}, {1, 0, 2}, {0, -1, 0}}, options);
    CHECK(counts(flat) == Indices{1, 2, 0, 0});
    CHECK(results::same_rows(flat.V.template cast<double>(), MatrixXd{{0, 2}, {2, 0}}, 1e-13));
    CHECK(flat.facets == Indices{2, 4});

    const M minus = -M::Identity(3, 3);
    const Vector<TestType> zero = Vector<TestType>::Zero(3);
    CHECK(counts(enumerate_vertices(minus, zero, M{{1, 1, 1}, {2, 2, 2}}, M{{1}, {2}}, options)) ==
          Indices{2, 3, 0, 0});
    CHECK(counts(enumerate_vertices(minus, zero, M{{1, 1, 1}, {2, 2, 2}}, M{{1}, {3}}, options)) ==
          Indices{-1, 0, 0, 0});
    CHECK(counts(enumerate_vertices(M(), M(), minus, zero, options)) == Indices{0, 1, 0, 0});
  }
}

TEST_CASE("Integer input gives fractional vertices exactly") {
  const Points Hb{{-1, 0, 0}, {0, -1, 0}, {4, 6, 2}, {1, 1, 5}};
  const auto set = solve(Hb);
  CHECK(results::equal(set.V, Points{{0, 0}, {0, 1}, {1, 0}}));
  CHECK(results::equal(set.denominators, Points{{1}, {3}, {2}}));
  CHECK(set.facets == Indices{0, 1, 2});
  CHECK(results::list(set.incidence[1]) == Indices{0, 2});
  CHECK(results::equal(enumerate_facets(set).H, Points{{-1, 0}, {0, -1}, {2, 3}}));
  CHECK(solve<Rational>(Hb.cast<Rational>()).V(1, 1) == Rational(1, 3));
}

TEST_CASE("Misused inequalities are refused with the cause") {
  MatrixXd H = MatrixXd::Identity(2, 2);
  VectorXd b = VectorXd::Ones(2);
  CHECK_THROWS_WITH(enumerate_vertices(H, VectorXd::Ones(3)), mentions("b is 3 x 1"));
  CHECK_THROWS_WITH(enumerate_vertices(H, b, MatrixXd::Ones(1, 3), VectorXd::Ones(1)),
                    mentions("Heq has 3 columns"));
  b(1) = std::numeric_limits<double>::infinity();
  CHECK_THROWS_WITH(enumerate_vertices(H, b), mentions("row 1 of b holds infinity"));
}

MatrixXd box(const Eigen::Vector3d& low, const Eigen::Vector3d& high) {
  MatrixXd Hb(6, 4);
  Hb << MatrixXd::Identity(3, 3), high, -MatrixXd::Identity(3, 3), -low;
  return Hb;
}

TEST_CASE("Boxes keep their corners at any size, place and row scale") {
  shapes::Random random(1);
  const std::vector<std::pair<Eigen::Vector3d, Eigen::Vector3d>> boxes{
      {{-0.021, -0.021, -0.064}, {0.021, 0.021, 0.064}},
      {{0, 0, 0}, {1e-100, 2e-100, 3e-100}},
      {{-1e100, 0, 1e100}, {1e100, 1e100, 3e100}},
      {{0, 0, 0}, {1e-5, 1, 1e5}},
      {{1e7, -1e7, 3e7}, {1e7 + 1, -1e7 + 2, 3e7 + 1}}};
  for (const auto& [low, high] : boxes) {
    for (const auto& [name, options] : variants::engines()) {
      MatrixXd Hb = box(low, high);
      for (auto row : Hb.rowwise()) row *= std::pow(10, 30 * random.real());
      CAPTURE(name, Hb);
      const auto set = solve(Hb, options);
      REQUIRE(counts(set) == Indices{3, 8, 0, 0});
      CHECK(
          ((set.V.colwise().maxCoeff().transpose() - high).array() / (high - low).array()).abs().maxCoeff() <
          1e-6);
    }
  }
}

TEST_CASE("Rows that stand for no bound do not blur the others") {
  for (const double far : {1e9, 1e15, 1e20, 1e300}) {
    MatrixXd Hb(12, 4);
    Hb << box({0, 0, 0}, {1, 2, 3}), box({-far, -far, -far}, {far, far, far});
    CAPTURE(far);
    const auto set = solve(Hb);
    CHECK(results::same_rows(set.V, shapes::cube(3).cast<double>() * Eigen::Vector3d(1, 2, 3).asDiagonal(),
                             1e-13));
    CHECK(set.report.error < 1e-11);
  }
}

TEST_CASE("A set that reaches a stand-in for no bound keeps its small features") {
  for (const double far : {1e12, 1e15, 1e20, 1e30}) {
    CAPTURE(far);
    CHECK(counts(solve(box({1, -far, -far}, {-1, far, far}))) == Indices{-1, 0, 0, 0});
    CHECK(counts(solve(box({0, -far, -far}, {1, far, far}))) == Indices{3, 8, 0, 0});
  }
}

TEST_CASE("The constraints of many steps of a stable system keep their set") {
  for (int seed = 0; seed < 40; ++seed) {
    const int d = 2 + seed % 3;
    const MatrixXd A = shapes::Random(seed).noise(d, d).normalized() * 0.9;
    MatrixXd H(200 * d, d);
    MatrixXd power = shapes::cross(d).cast<double>();
    for (int step = 0; step < 100; ++step, power *= A) H.middleRows(2 * d * step, 2 * d) = power;
    facetry::Options options;
    if (seed % 2 == 0) options.tolerance = 1e-9;
    CAPTURE(seed);
    // From the tenth step on no row comes near the unit box.
    CHECK(counts(enumerate_vertices(H, VectorXd::Ones(200 * d), options)) ==
          counts(enumerate_vertices(H.topRows(20 * d), VectorXd::Ones(20 * d))));
  }
}

TEST_CASE("Opposite inequalities that rounding has crossed or parted make a flat set") {
  for (int seed = 0; seed < 30; ++seed) {
    shapes::Random random(seed);
    MatrixXd Hb = box({0.3, -0.1, 0.7}, {0.4, 0.1, 0.7});
    Hb.leftCols(3) *= random.rotation(3);
    for (auto row : Hb.rowwise()) row *= 2 + random.real();
    for (const auto& [name, options] : variants::engines()) {
      CAPTURE(seed, name);
      CHECK(counts(solve(Hb, options)) == Indices{2, 4, 0, 0});
      CHECK(counts(solve<double>(Hb.topRows(5), options)) == Indices{3, 4, 1, 0});
    }
  }
}

TEST_CASE("The tolerance and the precision keep noisy inequalities to their polyhedron", "[property]") {
  facetry::Options loose;
  loose.tolerance = 1e-5;
  CHECK(counts(solve(MatrixXd{{-1, 7e-6}, {1, 2}, {-1, 7e-6}}, loose)) == Indices{1, 2, 0, 0});
  loose.precision = 1e-8;
  for (int seed = 0; seed < 600; ++seed) {
    shapes::Random random(seed);
    const int d = 1 + seed % 4;
    Points Hb = random.grid(random.between(1, 3 * d + 1), d + 1, -1, 1 + seed % 2);
    for (auto row : Hb.rowwise()) row(0) = row.head(d).isZero() ? 1 : row(0);
    Hb.col(d) = Hb.col(d).cwiseProduct(random.grid(Hb.rows(), 1, 0, 1));
    MatrixXd noisy = Hb.cast<double>();
    noisy.leftCols(d) *= random.rotation(d);
    noisy += random.noise(Hb.rows(), d + 1) * 1e-9;
    const double unit = Hb.col(d).isZero() ? 1 : std::pow(10, 30 * random.real());
    noisy.col(d) *= unit;
    loose.tolerance = 1e-5 * unit;
    CAPTURE(seed, Hb);
    const auto set = solve(noisy, loose);
    REQUIRE(counts(set) == counts(solve(Hb)));
    REQUIRE(facetry::verify(noisy.leftCols(d), noisy.rightCols(1), set).message.empty());
  }
}

TEST_CASE("Vertices to facets and back returns the vertices", "[property]") {
  for (int seed = 0; seed < 600; ++seed) {
    shapes::Random random(seed);
    const int d = 1 + seed % 5;
    const Points V = random.grid(random.between(1, 3 * d + 2), d, -1, 1 + seed % 2);
    const auto [name, plain] = variants::engines()[static_cast<std::size_t>(seed / 5 % 4)];
    const facetry::Options options = variants::rare(plain, seed / 20);
    CAPTURE(seed, name, V);
    const auto hull = enumerate_facets(V, options);
    const auto set = enumerate_vertices(hull, options);
    const MatrixXd vertices = V(hull.vertices, Eigen::indexing::all).cast<double>();
    REQUIRE(results::same_rows(vertices, set.V.cast<double>(), 0));
    REQUIRE(set.denominators.isOnes());
    REQUIRE(set.facets.size() == hull.incidence.size());
    REQUIRE(results::same_numbers(enumerate_facets(set, options), hull));

    const MatrixXd turn = random.rotation(d) * std::pow(10, 20 * random.real());
    const auto rounded = enumerate_facets(V.cast<double>() * turn, options);
    const auto back = enumerate_vertices(rounded, options);
    REQUIRE(counts(back) == counts(set));
    REQUIRE(results::same_rows(vertices * turn, back.V, 1e-11 * turn.norm()));
  }
}

TEST_CASE("Random inequalities give the same set in every arithmetic", "[property]") {
  for (int seed = 0; seed < 600; ++seed) {
    shapes::Random random(seed);
    const int d = 1 + seed % 4;
    const Points Hb = random.grid(random.between(1, 3 * d + 1), d + 1, -1, 1 + seed % 3);
    const auto exact = solve(Hb);
    CAPTURE(seed, Hb);
    REQUIRE(facetry::verify(Hb.leftCols(d), Hb.rightCols(1), exact).message.empty());
    MatrixXd turned = Hb.cast<double>();
    turned.leftCols(d) *= random.rotation(d);
    for (const auto& [name, options] : variants::engines()) {
      CAPTURE(name);
      const auto again = solve(Hb, options);
      REQUIRE((results::equal(again.V, exact.V) && results::equal(again.rays, exact.rays)));
      REQUIRE((again.facets == exact.facets && again.incidence == exact.incidence));
      const auto rounded = solve(turned, options);
      REQUIRE(counts(rounded) == counts(exact));
      REQUIRE(rounded.facets.size() == exact.facets.size());
      REQUIRE(facetry::verify(turned.leftCols(d), turned.rightCols(1), rounded).message.empty());
    }
  }
}

/// How far a vertex is outside a row of `H x <= 1`, at most.
long double worst_violation(const MatrixXd& H, const facetry::Generators<double>& set) {
  long double worst = 0;
  for (const auto h : H.rowwise()) {
    for (const auto x : set.V.rowwise()) {
      const long double value = h.cast<long double>().dot(x.cast<long double>());
      worst = std::max(worst, (value - 1) / h.norm());
    }
  }
  return worst;
}

TEST_CASE("Merging keeps a vertex inside rows that the exact hull does not need") {
  facetry::Options options;
  options.tolerance = 1e-6;
  const MatrixXd wedge{{0.0059999912973843781, 0.0080000129294626136},
                       {0.80599999349826346, -0.59200001014597692},
                       {-0.39399999191116286, 0.30800000198127858},
                       {0.80599999391223998, -0.59199998740068915}};
  const auto set = enumerate_vertices(wedge, VectorXd::Ones(4), options);
  CHECK((set.V.rows() > 0 && worst_violation(wedge, set) <= set.report.error && set.report.error < 4e-6));
}

TEST_CASE("A noisy strip keeps both its sides") {
  facetry::Options options;
  options.tolerance = 1e-6;
  const MatrixXd strip{{-0.40000001214093334, 0.30000004229487254},
                       {-0.40000008743422411, 0.29999998209893131},
                       {0.39999994450142135, -0.30000004826345611}};
  const auto set = enumerate_vertices(strip, VectorXd::Ones(3), options);
  CHECK((set.V.rows() >= 2 && set.rays.rows() <= 2));
  const MatrixXd doubled{{-0.59999999690936789, 0.45000003503922203},
                         {0.19999997954336296, -0.15000000728357499},
                         {0.80000003009228238, -0.5999999610361727},
                         {0.59999996346697648, -0.45000003351074125},
                         {-0.60000003678147495, 0.45000001895181696}};
  CHECK(enumerate_vertices(doubled, VectorXd::Ones(5), options).V.rows() >= 2);
  const MatrixXd values = set.V * strip.transpose();
  CHECK((values.leftCols(2).maxCoeff() > 0.999 && values.col(2).maxCoeff() > 0.999));
}

TEST_CASE("A strip whose sides are parallel but for rounding is not empty") {
  const MatrixXd H{{0.60693211447673467, 0.44060572898772121},
                   {-0.20231070482554891, -0.1468685763292808},
                   {0.80924281930234154, 0.58747430531692013},
                   {-0.20231070482557836, -0.14686857632924041},
                   {0.80924281930231134, 0.58747430531696021}};
  const auto set = enumerate_vertices(H, VectorXd::Ones(5));
  CHECK((set.V.rows() > 0 && worst_violation(H, set) <= set.report.error));
}

TEST_CASE("A turned needle is bounded, not empty, and within its error", "[property]") {
  // In the first two the simplex method meets a nearly singular basis. In the others the vertex of nearly
  // parallel rows, once rounded, crosses a redundant row.
  Indices seeds{738, 1007, 30834, 80318, 107722, 134443};
  for (int seed = 0; seed < 150; ++seed) seeds.push_back(seed);
  for (const int seed : seeds) {
    const MatrixXd H = shapes::Random(seed).needle();
    for (const auto method : {facetry::Method::automatic, facetry::Method::branch_search}) {
      facetry::Options options;
      options.method = method;
      const auto set = enumerate_vertices(H, VectorXd::Ones(H.rows()), options);
      CAPTURE(seed, method);
      REQUIRE((set.V.rows() > H.cols() && set.rays.rows() == 0 && set.lines.rows() == 0));
      REQUIRE(worst_violation(H, set) <= set.report.error);
    }
  }
}

TEST_CASE("Noisy polygons of any length are within their error", "[property]") {
  for (int seed = 0; seed < 3000; ++seed) {
    shapes::Random random(seed);
    facetry::Options options;
    if (seed % 2 == 0) options.tolerance = 1e-6;
    const int n = random.between(4, 30);
    MatrixXd H = random.grid(n, 2, -4, 4).cast<double>() / 4;
    H.col(0) *= std::pow(10.0, -random.between(0, 16));
    H *= random.rotation(2);
    H += random.noise(n, 2) * options.tolerance.value_or(2e-15) *
         std::pow(10.0, random.between(-20, 10) / 10.0);
    const auto set = enumerate_vertices(H, VectorXd::Ones(n), options);
    CAPTURE(seed);
    REQUIRE(set.V.rows() > 0);
    // Rays that run both ways along a strip would leave out one of its sides.
    const VectorXd across = H * H.row(0).transpose().normalized();
    if (across.minCoeff() < -0.1 && across.maxCoeff() > 0.1) REQUIRE(set.rays.rows() <= 2);
    REQUIRE(worst_violation(H, set) <= set.report.error);
  }
}

}  // namespace enumerate_vertices_test
