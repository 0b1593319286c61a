// `GrowingHull` against a new hull after every step.
#include "facetry/growing_hull.hpp"

#include <cmath>

#include "facetry/verify.hpp"
#include "polyhedron/models.hpp"
#include "support/catch.hpp"
#include "support/results.hpp"
#include "support/settings.hpp"

namespace growing_hull_test {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::enumerate_facets;
using facetry::GrowingHull;
using facetry::Rational;
using models::Exact;
using models::Model;
using shapes::Points;
using shapes::Random;

TEST_CASE("points of a grid, one at a time, give the bytes of a new hull") {
  const int seed = GENERATE(range(0, settings::number("FACETRY_CASES", 24)));
  Random random(seed);
  const Index d = 1 + seed % 6;
  Points V = random.grid(24, d, -2, 2);
  V.topRightCorner(8, d / 2).setOnes();  // flat at first
  facetry::Options options;
  options.detail_overrides.bulk_kernels = seed % 12 >= 6;
  GrowingHull<std::int64_t> hull(d, options);
  for (Index n = 0; n < V.rows(); ++n) {
    CAPTURE(seed, n);
    REQUIRE(results::identical(hull.facets(), enumerate_facets(V.topRows(n))));
    hull.add(V.row(n));
  }
}

TEST_CASE("points, rays and cuts in any order give the exact set, also in turned doubles") {
  const int seed = GENERATE(range(0, settings::number("FACETRY_CASES", 60)));
  Random random(seed);
  const int d = random.between(1, 4);
  const MatrixXd turn = random.rotation(d) * std::pow(10.0, 6 * random.real());
  const MatrixXd dual = turn / turn.col(0).squaredNorm();
  const Exact none(0, d);
  const bool is_space = seed % 3 == 0;
  Model truth = is_space ? Model::of_rows(none, {}, none, {}) : Model::of_generators(none, none, none);
  auto exact = is_space ? GrowingHull<Rational>::whole_space(d) : GrowingHull<Rational>(d);
  auto real = is_space ? GrowingHull<double>::whole_space(d) : GrowingHull<double>(d);
  for (int step = 0; step < 12; ++step) {
    const Exact rows = models::whole_numbers(random, random.between(1, 3), d, 4);
    if ((step / 4 % 2 == 0) == is_space) {
      const Exact b = random.grid(rows.rows(), 1, 0, 6).cast<Rational>();
      exact.cut(rows, b);
      real.cut(rows.cast<double>().lazyProduct(dual), b.cast<double>());
      truth = models::intersection(truth, Model::of_rows(rows, b, none, {}));
    } else {
      const Exact rays = models::whole_numbers(random, random.between(1, 8) == 1 ? 1 : 0, d, 2);
      exact.add(rows, rays);
      real.add(rows.cast<double>().lazyProduct(turn), rays.cast<double>().lazyProduct(turn));
      truth = models::hull(truth, Model::of_generators(rows, rays, none));
    }
    CAPTURE(seed, step);
    REQUIRE(results::same_numbers(exact.facets(), truth.facets));
    REQUIRE(results::equal(exact.generators().V, truth.generators.V));
    REQUIRE(real.facets().H.rows() == truth.facets.H.rows());
    REQUIRE(real.generators().V.rows() == truth.generators.V.rows());
  }
}

TEST_CASE("a few more points or cuts cost a few planes, and keep the contract") {
  const int d = GENERATE(2, 3, 4);
  Random random(d);
  const MatrixXd V = random.noise(1020, d).rowwise().normalized();
  GrowingHull<double> hull(d);
  auto polar = GrowingHull<double>::whole_space(d);
  hull.add(V.topRows(1000));
  polar.cut(V.topRows(1000), VectorXd::Ones(1000));
  const std::int64_t planes = hull.facets().report.planes;
  const std::int64_t polar_planes = polar.generators().report.planes;
  for (Index i = 1000; i < V.rows(); ++i) {
    hull.add(V.row(i).transpose());
    polar.cut(V.row(i), VectorXd::Ones(1));
  }
  const facetry::Facets<double> grown = hull.facets();
  CHECK(grown.report.planes - planes < planes / 10);
  CHECK(grown.incidence == enumerate_facets(V).incidence);
  CHECK(facetry::verify(V, grown));
  const facetry::Generators<double> corners = polar.generators();
  CHECK(corners.report.planes - polar_planes < polar_planes / 10);
  CHECK(facetry::verify(V, VectorXd::Ones(1020), corners));
}

TEST_CASE("a growing hull refuses bad rows whole, and goes on after a limit") {
  GrowingHull<double> hull(3);
  CHECK_THROWS_WITH(hull.add(MatrixXd(0, 3), MatrixXd{{1, 0, 0}}), mentions("no point"));
  CHECK_THROWS_WITH(hull.add(MatrixXd{{9, 9, 9}, {0, std::nan(""), 0}}), "row 1 of V holds NaN");
  CHECK_THROWS_WITH(hull.add(MatrixXd{{1, 2}}), "points has 2 columns, but the hull has 3");
  CHECK_THROWS_WITH(hull.cut(MatrixXd{{1, 2, 3}}, VectorXd::Ones(2)), mentions("b is 2 x 1"));
  CHECK(hull.facets().dimension == -1);
  const MatrixXd V = Random(1).noise(200, 3).rowwise().normalized();
  facetry::Options options;
  options.max_rows = 20;
  CHECK_THROWS_AS(hull.add(V, options), facetry::LimitExceeded);
  CHECK(hull.facets().vertices.size() == 200);
}

}  // namespace growing_hull_test
