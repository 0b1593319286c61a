// The oracle engine: projections with far too many vertices to list, large sums, and inequalities with few
// vertices.
#include <atomic>
#include <cmath>
#include <numeric>
#include <vector>

#include "facetry/verify.hpp"
#include "polyhedron/models.hpp"
#include "support/catch.hpp"
#include "support/control.hpp"
#include "support/results.hpp"

namespace oracle_test {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::Engine;
using facetry::Options;
using facetry::Polyhedron;
using facetry::Rational;
using models::Exact;
using models::ImageRoad;
using shapes::Random;
using Set = Polyhedron<double>;

Options by(ImageRoad road) {
  Options options;
  options.detail_overrides.road = road;
  return options;
}

MatrixXd sides(int d) { return shapes::cross(d).cast<double>(); }

template <class Scalar>
void check_few_programs(const facetry::Facets<Scalar>& shadow) {
  CHECK(shadow.report.engine == Engine::oracle);
  CHECK_FALSE(shadow.report.fell_back);
  CHECK(shadow.report.linear_programs >= shadow.H.rows());
  CHECK(shadow.report.linear_programs <= 3 * (shadow.H.rows() + static_cast<Index>(shadow.vertices.size())));
}

TEST_CASE("the feasible states of a predictive controller take few programs, and match the exact ones") {
  const auto [H, b] = control::condensed_masses(1, 12);
  const Set states = project(Set::from_inequalities(H, b), {0, 1});
  check_few_programs(states.facets());
  const auto exact =
      project(Polyhedron<Rational>::from_inequalities(H.cast<Rational>(), b.cast<Rational>()), {0, 1});
  check_few_programs(exact.facets());
  CHECK(states.facets().H.rows() == 28);
  CHECK(volume(states) == Approx(static_cast<double>(volume(exact))).epsilon(1e-12));
  const MatrixXd corners = exact.generators().V.cast<double>();
  const auto beyond =
      (states.facets().H.lazyProduct(corners.transpose()).colwise() - states.facets().b).eval();
  CHECK(beyond.rowwise().maxCoeff().cwiseAbs().maxCoeff() <= states.facets().report.error);
  CHECK(states.facets().report.error < 1e-11);

  const auto single = project(Polyhedron<float>::from_inequalities(H.cast<float>(), b.cast<float>()), {0, 1});
  CHECK(single.facets().H.rows() == 28);
}

TEST_CASE("four states give the same by the oracle and by all vertices") {
  const auto [H, b] = control::condensed_masses(2, 4);
  const Set states = project(Set::from_inequalities(H, b), {0, 1, 2, 3});
  const Set listed = project(Set::from_inequalities(H, b, by(ImageRoad::vertices)), {0, 1, 2, 3});
  check_few_programs(states.facets());
  CHECK(listed.facets().report.engine != Engine::oracle);
  CHECK(states.facets().H.rows() == listed.facets().H.rows());
  CHECK(results::same_rows(states.generators().V, listed.generators().V, 1e-9));
  CHECK(facetry::verify(states.generators(), states.facets()));
}

TEST_CASE("the shadow of a cube of 30 dimensions is the zonotope of its columns, in any units") {
  const int seed = GENERATE(range(0, 6));
  Random random(seed);
  const int k = 2 + seed % 2;
  MatrixXd A = random.noise(k, 30);
  A.rightCols(30 - 60 / (k * k)) = 2 * A.col(0).replicate(1, 30 - 60 / (k * k));
  const Index g = 60 / (k * k);
  VectorXd units = VectorXd::Ones(30);
  if (seed >= 2) units = (9 * random.noise(30, 1)).unaryExpr([](double x) { return std::pow(10.0, x); });
  if (seed >= 4) A.row(0) *= 1e-12;
  const MatrixXd H = sides(30) * units.cwiseInverse().asDiagonal();
  const Set shadow =
      affine_image(Set::from_inequalities(H, VectorXd::Ones(60)), A * units.cwiseInverse().asDiagonal());
  check_few_programs(shadow.facets());
  CHECK(shadow.facets().H.rows() == (k == 2 ? 2 * g : g * (g - 1)));
  for (Index f = 0; f < shadow.facets().H.rows(); ++f)
    CHECK(shadow.facets().b(f) ==
          Approx(shadow.facets().H.row(f).lazyProduct(A).cwiseAbs().sum()).epsilon(1e-9));
  CHECK(shadow == Set::zonotope(VectorXd::Zero(k), A.transpose()));
}

TEST_CASE("two turned cubes that touch have the shadow of their common face") {
  const int seed = GENERATE(range(0, 12));
  Random random(seed);
  const MatrixXd turn = random.rotation(8);
  MatrixXd H(32, 8);
  H << sides(8).lazyProduct(turn), sides(8).lazyProduct(turn) + 1e-16 * random.noise(16, 8);
  VectorXd b = VectorXd::Ones(32);
  b.tail(16) += 2 * sides(8).col(0);
  Options options;
  if (seed % 3 == 1) options.tolerance = 1e-6;
  if (seed % 3 == 1) b(24) -= 1e-8;
  if (seed % 3 == 2) b(24) -= 1e-9;
  const Set shadow = affine_image(Set::from_inequalities(H, b, options), turn.topRows(3));
  CHECK(shadow.dimension() == (seed % 3 == 2 ? -1 : 2));
  CHECK(shadow.generators().V.rows() == (seed % 3 == 2 ? 0 : 4));
}

TEST_CASE("a far bound and a thin side survive a projection") {
  VectorXd b = VectorXd::Ones(28);
  b(0) = 1e15;
  b(1) = b(15) = 1e-11;
  const Set shadow = project(Set::from_inequalities(sides(14), b), {0, 1, 2});
  CHECK(results::equal(shadow.facets().b, VectorXd{{1, 1e-11, 1, 1, 1e-11, 1e15}}));
  CHECK(shadow.generators().V.rows() == 8);

  const Set wide = project(Set::from_inequalities(sides(3), VectorXd{{1e20, 1, 1, 5, 1, 1}}), {0, 1});
  CHECK(wide.bounding_box().lower(0) == -5);
  CHECK(wide.generators().V(0, 0) == -5);
  CHECK_FALSE(contains(Set::box(Eigen::Vector2d(-4, -1), Eigen::Vector2d(1e21, 1)), Set(wide.generators())));
}

TEST_CASE("dropping one of 16 coordinates needs no vertex") {
  MatrixXd H(33, 16);
  H << sides(16), MatrixXd::Ones(1, 16);
  std::vector<int> kept(15);
  std::iota(kept.begin(), kept.end(), 0);
  const Set shadow = project(Set::from_inequalities(H, VectorXd::Ones(33)), kept);
  CHECK(shadow.facets().H.rows() == 31);
  CHECK_FALSE(shadow.has_generators());
  CHECK(shadow.facets().b.minCoeff() == Approx(2 / std::sqrt(15.0)));
  CHECK(shadow.facets().bounded);
}

TEST_CASE("a sum of large sets takes far fewer rows than it has pairs") {
  Random random(3);
  const MatrixXd first = random.noise(300, 3).rowwise().normalized();
  const MatrixXd second = random.noise(200, 3).rowwise().normalized() * 3;
  Options options;
  options.max_rows = 20000;
  const Set sum = minkowski_sum(Set::from_points(first, options), Set::from_points(second));
  CHECK(sum.facets().report.engine == Engine::oracle);
  const MatrixXd normals = sum.facets().H.transpose();
  const VectorXd reach =
      first.lazyProduct(normals).colwise().maxCoeff() + second.lazyProduct(normals).colwise().maxCoeff();
  CHECK(results::near(reach, sum.facets().b, 1e-12));
  CHECK(facetry::verify(sum.generators(), sum.facets()));
}

TEST_CASE("the oracle engine gives the vertices that the others give, to the byte") {
  const int seed = GENERATE(range(0, 80));
  Random random(seed);
  const facetry::Facets<Rational> rows = models::random_model(random, random.between(2, 5)).facets;
  Options early;
  early.detail_overrides.early_oracle = true;
  const auto usual = facetry::enumerate_vertices(rows);
  const auto found = facetry::enumerate_vertices(rows, early);
  if (usual.report.planes > 0) CHECK(found.report.engine == Engine::oracle);
  CHECK((results::equal(found.V, usual.V) && results::equal(found.rays, usual.rays) &&
         results::equal(found.lines, usual.lines)));
  CHECK((found.facets == usual.facets && found.incidence == usual.incidence &&
         found.ray_incidence == usual.ray_incidence));
}

TEST_CASE("many inequalities with few vertices turn to the oracle engine unasked") {
  shapes::Points cuts(32, 15);
  for (int side = 0; side < 32; ++side) {
    for (int i = 0, pair = 0; i < 6; ++i) {
      for (int j = 0; j < i; ++j) cuts(side, pair++) = ((side >> i) ^ (side >> j)) & 1;
    }
  }
  const auto hull = facetry::enumerate_facets(cuts);
  Options options;
  options.max_rows = 100000;
  const auto whole = facetry::enumerate_vertices(hull.H, hull.b, options);
  CHECK((whole.V.rows() == 32 && whole.facets.size() == 368 && whole.report.engine == Engine::oracle));
  const auto real = facetry::enumerate_vertices(hull.H.cast<double>(), hull.b.cast<double>(), options);
  CHECK(results::equal(real.V, MatrixXd(whole.V.cast<double>())));
}

TEST_CASE("a projection hears its limits, and can be asked again") {
  const auto [H, b] = control::condensed_masses(2, 5);
  const Set states = project(Set::from_inequalities(H, b), {0, 1, 2, 3});
  Options options;
  options.max_rows = 50;
  CHECK_THROWS_AS(states.facets(options), facetry::LimitExceeded);
  options = {};
  options.max_bytes = 100000;
  CHECK_THROWS_AS(states.facets(options), facetry::LimitExceeded);
  const std::atomic<bool> stop{true};
  options = {};
  options.cancel = &stop;
  CHECK_THROWS_AS(states.facets(options), facetry::Cancelled);
  CHECK_FALSE(states.has_facets());
  CHECK(states.dimension() == 4);
}

}  // namespace oracle_test
