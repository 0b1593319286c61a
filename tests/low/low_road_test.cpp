// The short road for two and three dimensions, called directly, so that the general road cannot stand in for
// it.
#include <facetry/facetry.hpp>
#include <facetry/operations.hpp>
#include <facetry/verify.hpp>

#include <optional>

#include "floating/judge.hpp"
#include "support/catch.hpp"
#include "support/results.hpp"
#include "support/settings.hpp"
#include "support/shapes.hpp"
#include "support/variants.hpp"

namespace low_road_test {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::Facets;
using facetry::Generators;
using facetry::Matrix;
using facetry::Options;
using results::as_set;
using shapes::Points;
using shapes::Random;

constexpr double pi = 3.141592653589793;

template <class Scalar>
std::optional<Facets<Scalar>> short_facets(const Matrix<Scalar>& V, const Options& options = {}) {
  facetry::detail::Context context(options);
  Facets<Scalar> hull;
  return facetry::detail::low_facets(V, hull, context) ? std::optional(hull) : std::nullopt;
}

template <class Scalar>
std::optional<Generators<Scalar>> short_vertices(const Matrix<Scalar>& H, const Matrix<Scalar>& b,
                                                 const Options& options = {}) {
  facetry::detail::Context context(options);
  Generators<Scalar> set;
  return facetry::detail::low_vertices(H, b, set, context) ? std::optional(set) : std::nullopt;
}

Options rare(int turn) { return variants::rare({}, turn); }

/// A sphere by latitudes and longitudes, or in the plane a regular polygon.
MatrixXd globe(int rings, int sides, int d) {
  MatrixXd V(rings * sides, 3);
  for (int i = 0; i < V.rows(); ++i) {
    const int ring = i / sides;
    const double latitude = d == 2 ? pi / 2 : pi * (ring + 0.5) / rings;
    const double longitude = 2 * pi * i / (d == 2 ? rings * sides : sides);
    V.row(i) << std::sin(latitude) * std::cos(longitude), std::sin(latitude) * std::sin(longitude),
        std::cos(latitude);
  }
  return V.leftCols(d);
}

TEST_CASE("The short road finds the faces of whole numbers, turned or not", "[property]") {
  int solids = 0;
  int taken = 0;
  for (int seed = 0; seed < settings::number("FACETRY_CASES", 400); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int d = random.between(2, 3);
    const int reach = random.between(1, 6);
    const Points whole =
        random.grid(random.between(d + 1, seed % 4 == 0 ? 200 : 30), d, seed % 3 == 0 ? 0 : -reach, reach);
    const Facets<long> truth = facetry::enumerate_facets(whole);
    const MatrixXd V = whole.cast<double>() * (seed % 5 < 2 ? MatrixXd::Identity(d, d) : random.rotation(d));
    const auto hull = short_facets(V, rare(seed / 5));
    solids += static_cast<int>(truth.dimension == d);
    if (!hull) continue;
    ++taken;
    REQUIRE(truth.dimension == d);
    REQUIRE(hull->vertices == truth.vertices);
    REQUIRE(hull->incidence.size() == truth.incidence.size());
    REQUIRE(as_set(hull->incidence) == as_set(truth.incidence));
    Options general;
    general.detail_overrides.no_low_road = true;
    const Facets<double> other = facetry::enumerate_facets(V, general);
    REQUIRE(results::same_rows(hull->H, other.H, 1e-12));
    REQUIRE(((V * hull->H.transpose()).rowwise() - hull->b.transpose()).maxCoeff() <= hull->report.error);
  }
  CHECK(taken >= solids - solids / 10);
}

TEST_CASE("The short road finds the vertices of whole numbers, turned or not", "[property]") {
  int solids = 0;
  int taken = 0;
  for (int seed = 0; seed < settings::number("FACETRY_CASES", 400); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int d = random.between(2, 3);
    const Points H = random.grid(random.between(d + 1, seed % 4 == 0 ? 200 : 30), d, -2, 2);
    const Points b =
        random.grid(H.rows(), 1, seed % 7 == 0 ? 0 : 1, 3) + H * random.grid(d, 1, -2, 2) * (seed % 3);
    const Generators<long> truth = facetry::enumerate_vertices(H, b);
    const MatrixXd turn = seed % 5 < 2 ? MatrixXd::Identity(d, d) : random.rotation(d);
    const auto set = short_vertices<double>(H.cast<double>() * turn, b.cast<double>(), rare(seed / 5));
    const bool is_solid = truth.dimension == d && truth.rays.rows() + truth.lines.rows() == 0;
    solids += static_cast<int>(is_solid);
    if (!set) continue;
    ++taken;
    REQUIRE(is_solid);
    REQUIRE(set->facets == truth.facets);
    REQUIRE(as_set(set->incidence) == as_set(truth.incidence));
    const MatrixXd exact =
        truth.V.cast<double>().array().colwise() / truth.denominators.cast<double>().array();
    REQUIRE(results::same_rows(set->V, exact * turn, 1e-11));
  }
  CHECK(taken >= solids - solids / 4);
}

/// Shapes with features of every size down to their noise: a lens, a cone, a box, and a cloud of twins.
MatrixXd rough_points(Random& random, int d, double noise) {
  MatrixXd V = globe(random.between(3, 8), random.between(4, 20), d);
  const int kind = random.between(0, 3);
  if (kind == 0)
    V.col(d - 1) = V.col(d - 1).cwiseMax(0) * noise * random.between(1, 60) + V.col(d - 1).cwiseMin(0);
  if (kind == 1) V.col(d - 1) = 1 - V.leftCols(d - 1).rowwise().norm().array();
  if (kind == 2) V = (2 * random.noise(V.rows(), d)).cwiseMax(-1).cwiseMin(1);
  if (kind == 3) V.topRows(V.rows() / 2) = V.bottomRows(V.rows() / 2).eval();
  V += noise * std::pow(10, random.real() - 0.5) * random.noise(V.rows(), d);
  if (random.between(0, 1) == 0) V = V * random.rotation(d);
  return random.between(0, 2) == 0 ? MatrixXd(V.rowwise() - V.row(0)) : V;
}

template <class Scalar>
bool keeps_contract_on_rough_input(int seed) {
  Random random(seed);
  const int d = seed % 3 == 0 ? 2 : 3;
  Options options = rare(seed);
  options.detail_overrides.bulk_kernels = true;  // or it would decline so small a result
  if (random.between(0, 1) == 0) options.tolerance = 1e-4;
  const double epsilon = std::numeric_limits<Scalar>::epsilon();
  const double noise = options.tolerance.value_or(std::max(4 * epsilon, 1e-14));
  const Matrix<Scalar> V = rough_points(random, d, noise).cast<Scalar>();
  const MatrixXd given = V.unaryExpr([](Scalar x) -> double { return x; });
  const auto lists = [](const facetry::Incidence& incidence) {
    std::vector<std::vector<int>> all;
    for (const auto list : incidence) all.push_back(results::list(list));
    return all;
  };
  if (random.between(0, 2) > 0) {
    const auto hull = short_facets(V, options);
    if (!hull) return false;
    const judge::Terms terms{epsilon, options.tolerance.value_or(0), true, given.lpNorm<Eigen::Infinity>()};
    const judge::Points set{given, MatrixXd(0, d), MatrixXd(0, d)};
    REQUIRE(judge::outer_fault(judge::inequalities_of(*hull), set, terms, hull->report.error).empty());
    REQUIRE(judge::inner_fault(judge::inequalities_of(*hull), set, terms, lists(hull->incidence)).empty());
    REQUIRE(judge::lattice_fault(hull->incidence, d).empty());
    REQUIRE(facetry::verify(V, *hull).message.empty());
    return true;
  }
  const Matrix<Scalar> H = V.rowwise() - V.colwise().mean();
  const Matrix<Scalar> b = Matrix<Scalar>::Ones(H.rows(), 1) + H.col(0) * static_cast<Scalar>(seed % 4);
  const auto set = short_vertices(H, b, options);
  if (!set) return false;
  judge::Inequalities rows{MatrixXd(H.rows(), d + 1), MatrixXd(0, d + 1)};
  rows.Hb << H.template cast<double>(), b.template cast<double>();
  const judge::Terms terms{epsilon, options.tolerance.value_or(0), false};
  const auto on = set->incidence.transposed(static_cast<std::size_t>(H.rows()));
  REQUIRE(judge::outer_fault(rows, judge::points_of(*set), terms, set->report.error).empty());
  REQUIRE(judge::inner_fault(rows, judge::points_of(*set), terms, lists(on)).empty());
  REQUIRE(judge::lattice_fault(set->incidence, d).empty());
  REQUIRE(facetry::verify(H, b, *set).message.empty());
  return true;
}

TEST_CASE("The short road keeps the contract where noise is near the allowance", "[property]") {
  const int first = settings::number("FACETRY_SEED", 0);
  const int cases = settings::number("FACETRY_CASES", 40);
  int taken = 0;
  for (int seed = first; seed < first + cases; ++seed) {
    CAPTURE(seed);
    taken += static_cast<int>(seed % 2 == 0 ? keeps_contract_on_rough_input<double>(seed)
                                            : keeps_contract_on_rough_input<float>(seed));
  }
  CHECK(2 * taken > cases);
}

TEST_CASE("Meshes come back with their faces") {
  const auto quadrangles = short_facets<double>(globe(20, 40, 3) * Random(1).rotation(3));
  REQUIRE(quadrangles);
  CHECK(quadrangles->H.rows() == 19 * 40 + 2);

  // Each side of a pyramid has a point on its base edge, and all meet at the apex.
  MatrixXd pyramid = MatrixXd::Zero(81, 3);
  pyramid.topLeftCorner(40, 2) = globe(1, 40, 2);
  for (int i = 0; i < 40; ++i) pyramid.row(40 + i) = (pyramid.row(i) + pyramid.row((i + 1) % 40)) / 2;
  pyramid(80, 2) = 1;
  const auto sides =
      short_facets<float>(((pyramid * Random(2).rotation(3)).array() + 2).matrix().cast<float>());
  REQUIRE(sides);
  CHECK(sides->H.rows() == 41);
  CHECK(sides->vertices.size() == 41);

  // Near the poles its faces are too small for `float`, and some are merged again at stricter levels.
  const Eigen::MatrixXf cap = globe(400, 150, 3).topRows(1500).cast<float>();
  const auto fine = short_facets<float>(cap);
  REQUIRE(fine);
  CHECK(fine->H.rows() < 9 * 150);
  CHECK(facetry::verify(cap, *fine).message.empty());
  CHECK(facetry::boundary_mesh(cap, *fine).triangles.rows() ==
        2 * static_cast<Index>(fine->vertices.size()) - 4);
}

TEST_CASE("Of the rings of a prism, only the first and the last are vertices") {
  const int turn = GENERATE(0, 1, 2);
  constexpr int rings = 30;
  constexpr int sides = 100;
  MatrixXd V = globe(1, sides, 3).replicate(rings, 1);
  std::vector<int> ends;
  for (int i = 0; i < V.rows(); ++i) {
    const int ring = i / sides;
    V(i, 2) = ring;
    if (ring == 0 || ring == rings - 1) ends.push_back(i);
  }
  const auto hull = short_facets(V, rare(turn));
  REQUIRE(hull);
  CHECK(hull->H.rows() == sides + 2);
  CHECK(hull->vertices == ends);
}

TEST_CASE("The vertices are listed in order, however many of the rows they are") {
  const int d = GENERATE(2, 3);
  const int count = GENERATE(20, 64, 65, 1500);
  const int step = GENERATE(1, 2, 3);
  MatrixXd V = 0.01 * Random(count).noise(count, d);
  const int extreme = (count + step - 1) / step;
  MatrixXd round = Random(step).sphere(extreme, d);
  round.topRows(d).setIdentity();
  round.row(d).setConstant(-1 / std::sqrt(d));  // so that the origin is well inside
  std::vector<int> expected;
  for (int k = 0; k < extreme; ++k) V.row(expected.emplace_back(k * step)) = round.row(k);
  const auto hull = short_facets(V);
  REQUIRE(hull);
  CHECK(hull->vertices == expected);
}

TEST_CASE("The apex of a low pyramid survives a round trip") {
  MatrixXd pyramid = MatrixXd::Zero(9, 3);
  pyramid.topLeftCorner(8, 2) = globe(1, 8, 2);
  pyramid(8, 2) = 1e-3;
  for (int seed = 0; seed < 10; ++seed) {
    const auto hull = short_facets<double>(pyramid * Random(seed).rotation(3));
    REQUIRE(hull);
    CHECK(facetry::enumerate_vertices(hull->H, hull->b).V.rows() == 9);
  }
}

TEST_CASE("A box keeps the very numbers that were given") {
  const MatrixXd V = shapes::cube(3).cast<double>() * Eigen::Vector3d(0.1, 0.7, 3).asDiagonal();
  const auto hull =
      short_facets<double>(V + 1e-17 * Random(1).noise(8, 3).cwiseProduct(V.cwiseSign().cwiseAbs()));
  REQUIRE(hull);
  CHECK((hull->H.array().abs() == 1 || hull->H.array() == 0).all());
  const auto set = short_vertices<double>(hull->H, hull->b);
  REQUIRE(set);
  CHECK(results::same_rows(set->V, V, 2e-17));
}

TEST_CASE("Inner points of a large cloud are dropped, and no other") {
  for (const int d : {2, 3}) {
    Random random(d);
    MatrixXd V = random.noise(20000, d);
    Options general;
    general.detail_overrides.no_low_road = true;
    for (const double outlier : {1.5, 100.0}) {
      V(12345, 0) = outlier;  // which the sample does not hold
      const auto hull = short_facets(V);
      REQUIRE(hull);
      CHECK(as_set(hull->incidence) == as_set(facetry::enumerate_facets(V, general).incidence));
    }
    V(777, 1) = std::numeric_limits<double>::quiet_NaN();
    CHECK_THROWS_WITH(facetry::enumerate_facets(V), mentions("777"));
  }
}

TEST_CASE("A large hull is the same on any number of threads", "[threads]") {
  const MatrixXd V = Random(1).sphere(50000, 3);
  Options options;
  options.threads = 1;
  const auto alone = short_facets(V, options);
  options.threads = 3;
  const auto shared = short_facets(V, options);
  REQUIRE((alone && shared));
  CHECK(shared->report.threads == 3);
  CHECK(alone->H.rows() == 2 * 50000 - 4);
  CHECK(results::identical(*alone, *shared));
}

TEST_CASE("The short road reads every layout in place") {
  const MatrixXd wide = Random(1).noise(300, 5);
  const MatrixXd V = wide.middleCols(1, 3);
  const Facets<double> hull = facetry::enumerate_facets(V);
  const Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor> by_rows = V;
  const MatrixXd by_columns = V.transpose();
  CHECK(results::identical(hull, facetry::enumerate_facets(wide.middleCols(1, 3))));
  CHECK(results::identical(hull, facetry::enumerate_facets(by_rows)));
  CHECK(results::identical(hull, facetry::enumerate_facets(by_columns.transpose())));
  const Eigen::RowVectorXd b = hull.b;
  CHECK(facetry::enumerate_vertices(hull.H, b).V == facetry::enumerate_vertices(hull.H, hull.b).V);
}

TEST_CASE("The short road declines what it cannot vouch for") {
  const MatrixXd V = Random(1).noise(20, 3);
  CHECK(short_facets(V));
  CHECK(!short_facets<double>(V * 1e100));
  CHECK(!short_facets<double>(V * 1e-100));
  CHECK(!short_facets<double>(V * Eigen::Vector3d(1, 1, 0).asDiagonal() * Random(2).rotation(3)));
  CHECK(short_vertices<double>(V, MatrixXd::Ones(20, 1)));
  CHECK(!short_vertices<double>(V * 1e-50, MatrixXd::Constant(20, 1, 1e50) + V.col(0) * 9e50));
  CHECK(!short_vertices<double>(V, -MatrixXd::Ones(20, 1)));
  CHECK(!short_vertices<double>(V.cwiseAbs(), MatrixXd::Ones(20, 1)));
}

}  // namespace low_road_test
