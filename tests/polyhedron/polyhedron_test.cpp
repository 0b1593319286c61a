// `Polyhedron` as a value: what it computes and when, its measures, its threads, long chains and bad input.
#include <cmath>
#include <limits>
#include <thread>
#include <vector>

#include "facetry/operations.hpp"
#include "facetry/polyhedron.hpp"
#include "support/catch.hpp"
#include "support/results.hpp"
#include "support/settings.hpp"
#include "support/shapes.hpp"

namespace polyhedron_test {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::Vector2d;
using Eigen::VectorXd;
using facetry::Rational;
using shapes::Points;
using shapes::Random;
using Set = facetry::Polyhedron<double>;
using WholeSet = facetry::Polyhedron<std::int64_t>;

constexpr double infinity = std::numeric_limits<double>::infinity();

Set cube(Index d, double radius = 1) {
  return Set::box(VectorXd::Constant(d, -radius), VectorXd::Constant(d, radius));
}

TEST_CASE("a zonotope of 40 dimensions answers without either description") {
  Random random(1);
  const MatrixXd G = random.noise(60, 40);
  const VectorXd u = random.noise(40, 1);
  const Set Z = minkowski_sum(Set::zonotope(u, G), cube(40));
  CHECK(Z.support(u) == Approx(u.squaredNorm() + G.lazyProduct(u).lpNorm<1>() + u.lpNorm<1>()));
  CHECK(Z.bounding_box().upper(7) == Approx(u(7) + G.col(7).lpNorm<1>() + 1));
  CHECK((Z.is_bounded() && !Z.is_empty()));
  CHECK(Set::zonotope(u, G.topRows(25)).dimension() == 25);
  CHECK(minkowski_sum(cube(12), cube(12)).facets().H.rows() == 24);
  CHECK(contains(cube(40, 100), Z, facetry::Options()));
  CHECK(contains(Z, Z.support_point(u).value()));
  CHECK_FALSE(contains(Z, Z.support_point(u).value() + 1e-6 * u));
  CHECK(pontryagin_difference(cube(40, 100), Z).facets().H.rows() == 80);
  CHECK_FALSE((Z.has_facets() || Z.has_generators()));
}

TEST_CASE("copies share what has been computed, and the lists of one description name rows of the other") {
  const Set P = Set::from_points(MatrixXd{{1, 1}, {2, 2}, {2, 0}, {0, 2}, {0, 0}});
  Set copy;
  CHECK((copy.is_empty() && copy.coordinates() == 0));
  copy = P;
  CHECK(&P.facets() == &copy.facets());
  CHECK(P.generators().V == MatrixXd{{0, 0}, {0, 2}, {2, 0}, {2, 2}});
  CHECK(facetry::polygon(P.generators().V, P.facets()) == std::vector<int>{0, 2, 3, 1});
  CHECK(Set(P.facets()) == Set(P.generators()));
  CHECK(P != cube(2));
  CHECK(P != cube(3));
}

TEST_CASE("whole numbers give fractions, and only a result has to fit") {
  const WholeSet triangle = WholeSet::from_inequalities(Points{{-1, 0}, {0, -1}, {8, 6}}, Points{{0, 0, 12}});
  CHECK(triangle.generators().V == Points{{0, 0}, {0, 2}, {3, 0}});
  CHECK(triangle.generators().denominators(2) == 2);
  CHECK(triangle.support(Points{{1, 0}}) == Rational(3, 2));
  CHECK(volume(triangle) == Rational(3, 2));
  CHECK(centroid(triangle)(1) == Rational(2, 3));
  CHECK(triangle.chebyshev_ball().radius == Rational(1, 2));
  const Points huge = Points::Identity(2, 2) * (std::int64_t{1} << 62);
  const WholeSet grown = affine_image(affine_image(triangle, huge), huge);
  CHECK_THROWS_AS(grown.facets(), facetry::Overflow);
  CHECK(preimage(preimage(grown, huge), huge).facets().b == triangle.facets().b);
  CHECK_THROWS_WITH(WholeSet::whole_space(2).support(Points{{1, 0}}), mentions("unbounded"));
  CHECK_THROWS_WITH(WholeSet::empty(2).bounding_box(), mentions("empty"));

  const Rational radius = WholeSet::from_points(Points{{0, 0}, {1, 0}, {0, 1}}).chebyshev_ball().radius;
  CHECK((1 - radius) * (1 - radius) * 2 > 1);  // it is below 1 - sqrt(1 / 2)
  CHECK(static_cast<double>(radius) == Approx(1 - std::sqrt(0.5)).epsilon(1e-15));
}

TEST_CASE("balls, boxes and volumes of solid, flat, unbounded and empty sets") {
  const Set triangle = Set::from_points(MatrixXd{{0, 0}, {4, 0}, {0, 3}});
  CHECK(results::near(triangle.chebyshev_ball().centre, Vector2d(1, 1), 1e-14));
  CHECK(triangle.chebyshev_ball().radius == Approx(1));
  CHECK(measure(cartesian_product(triangle, cube(2))).volume == Approx(24));
  const Set segment = Set::from_points(MatrixXd{{0, 0}, {2, 2}});
  CHECK(segment.chebyshev_ball().radius == 0);
  CHECK(results::near(segment.chebyshev_ball().centre, Vector2d(1, 1), 1e-14));
  CHECK(volume(segment) == 0);
  const Set strip = preimage(cube(1), MatrixXd{{0, 2}});
  CHECK(strip.chebyshev_ball().radius == Approx(0.5));
  CHECK((strip.bounding_box().lower == Vector2d(-infinity, -0.5) &&
         strip.bounding_box().upper == Vector2d(infinity, 0.5)));
  CHECK_THROWS_WITH(volume(strip), mentions("unbounded"));
  CHECK_THROWS_WITH(Set::whole_space(2).chebyshev_ball(), mentions("any size"));
  CHECK_THROWS_WITH(Set::empty(2).chebyshev_ball(), mentions("empty"));
  CHECK((Set::empty(2).support(Vector2d(1, 0)) == -infinity && volume(Set::empty(2)) == 0));
}

TEST_CASE("a tolerance stays with a set, and scales with its maps") {
  facetry::Options options;
  options.tolerance = 1e-3;
  const Set measured = Set::from_points(MatrixXd{{0, 0}, {1, -1e-5}, {2, 0}, {2, 1}, {0, 1}}, options);
  CHECK(measured.facets().H.rows() == 4);
  CHECK(affine_image(measured, MatrixXd::Identity(2, 2) * 1e-6).facets().H.rows() == 4);
  CHECK(affine_image(measured, MatrixXd::Identity(2, 2) * 1e6).facets().H.rows() == 4);
  CHECK(contains(cube(2), cube(2, 1.0001), 1e-3));
  CHECK_FALSE(contains(cube(2), cube(2, 1 + 1e-12)));
}

TEST_CASE("an intersection that is fed back does not double its rows for ever") {
  const MatrixXd A = 0.99 * MatrixXd{{std::cos(0.1), -std::sin(0.1)}, {std::sin(0.1), std::cos(0.1)}};
  Set safe = cube(2);
  for (int step = 0; step < 40; ++step) safe = intersection(safe, preimage(safe, A));
  CHECK(contains(safe, affine_image(safe, A)));
  CHECK(safe == intersection(safe, preimage(safe, A)));
}

TEST_CASE("a far or missing bound, other units and a far origin change no invariant set") {
  const auto [far, unit, origin] = GENERATE(table<double, double, double>(
      {{1e9, 1, 0}, {1e20, 1, 0}, {infinity, 1, 0}, {5, 1e6, 0}, {5, 1e8, 0}, {5, 1, 5e6}}));
  CAPTURE(far, unit, origin);
  const auto state = [unit = unit, origin = origin](double x, double v) {
    return Vector2d(origin + x * unit, v / unit);
  };
  const MatrixXd AB{{1, 0.5 * unit * unit, 0.125 * unit}, {0, 1, 0.5 / unit}};
  Set safe = Set::box(state(-far, -4), state(5, 4));
  const Set allowed = cartesian_product(safe, cube(1));
  int steps = 0;
  for (Set last; safe != last && steps < 20; ++steps) {
    last = safe;
    safe = project(intersection(allowed, preimage(last, AB)), {0, 1});
  }
  CHECK(steps == 9);
  CHECK(contains(safe, state(-3, 4)));
  CHECK_FALSE(contains(safe, state(-2.999, 4)));
  CHECK_FALSE(contains(safe, state(-4, 4.001)));
}

TEST_CASE("the image of a set with a far bound is right near the origin") {
  const Set P = Set::from_inequalities(shapes::cross(2).cast<double>(),
                                       Eigen::Vector4d(5, 1, GENERATE(1e20, infinity), 1));
  CHECK(volume(intersection(affine_image(P, MatrixXd{{1, 0.5}, {0.25, 1}}), cube(2, 9))) == Approx(24.5));
  CHECK(affine_image(P, Vector2d(2, 3).asDiagonal()).support(Eigen::Vector2f(0, 1)) == 3);
}

TEST_CASE("a sum that cancels down to its rounding is at the origin") {
  const Set quadrant = Set::from_points(MatrixXd{{0.1 + 0.2, 1}}, MatrixXd::Identity(2, 2));
  const Set sum = minkowski_sum(quadrant, Set::from_points(MatrixXd{{-0.3, -1}}));
  CHECK(sum.facets().b.isZero(0));
  CHECK(contains(sum, Vector2d(0, 0)));
  CHECK_FALSE(
      contains(minkowski_sum(quadrant, Set::from_points(MatrixXd{{1e-12 - 0.3, -1}})), Vector2d(0, 0)));
}

TEST_CASE("chains of 30 images and sums under stable maps stay bounded and right") {
  const int first = settings::number("FACETRY_SEED", 0);
  // In 123, features shrink down to the noise, where decisions by tolerance contradict each other.
  const int seed = GENERATE_COPY(123, range(first, first + settings::number("FACETRY_CASES", 12)));
  Random random(seed);
  const int d = seed % 4 == 3 ? 3 : 2;
  MatrixXd A = random.noise(d, d);
  MatrixXd power = A;
  for (int k = 0; k < 6; ++k) power = power.lazyProduct(power).eval();
  A *= (0.6 + 0.39 * random.real()) / std::pow(power.norm(), 1.0 / 64);  // that is above the spectral radius
  const MatrixXd corners = random.noise(d + 2, d);
  const Set W = seed % 2 == 0 ? Set::from_points(corners) : Set(facetry::enumerate_facets(corners));
  Set sum = W;
  for (int step = 0; step < 30; ++step) {
    sum = minkowski_sum(affine_image(sum, A), W);
    if (seed % 3 == 0 && d == 2) sum = Set(sum.facets());
  }
  const auto reach = [&](MatrixXd directions) {
    VectorXd total = VectorXd::Zero(directions.rows());
    for (int step = 0; step <= 30; ++step, directions = directions.lazyProduct(A).eval())
      total += directions.lazyProduct(corners.transpose()).rowwise().maxCoeff();
    return total;
  };
  CAPTURE(seed);
  const facetry::Facets<double>& facets = sum.facets();
  REQUIRE((facets.bounded && sum.is_bounded()));
  const Index stride = facets.H.rows() / 100 + 1;
  const auto some = Eigen::seq(0, facets.H.rows() - 1, stride);
  const MatrixXd u = random.noise(20, d).rowwise().normalized();
  const double off = std::max(
      (reach(facets.H(some, Eigen::indexing::all)) - facets.b(some)).cwiseAbs().maxCoeff(),
      (reach(u) - u.lazyProduct(sum.generators().V.transpose()).rowwise().maxCoeff()).cwiseAbs().maxCoeff());
  CHECK(off <= 1e-9);
  CHECK(off <= facets.report.error);
}

TEST_CASE("many threads read one polyhedron", "[threads]") {
  Random random(2);
  const Set P =
      affine_image(Set::from_inequalities(random.noise(40, 8), VectorXd::Ones(40)), random.noise(2, 8));
  std::vector<const facetry::Facets<double>*> seen(4);
  std::vector<double> areas(4);
  std::vector<std::thread> readers;
  for (std::size_t k = 0; k < seen.size(); ++k) {
    readers.emplace_back([&, k] {
      if (k % 2 == 0) P.generators();
      seen[k] = &P.facets();
      areas[k] = volume(intersection(P, cube(2)));
    });
  }
  for (std::thread& reader : readers) reader.join();
  CHECK(seen == std::vector(4, &P.facets()));
  CHECK(areas == std::vector(4, volume(intersection(P, cube(2)))));
}

TEST_CASE("Polyhedron names what is wrong with its input") {
  const MatrixXd broken{{0, 0}, {std::nan(""), 1}};
  CHECK_THROWS_WITH(Set::from_points(broken), "row 1 of V holds NaN");
  CHECK_THROWS_WITH(Set::from_inequalities(MatrixXd::Ones(2, 2), Vector2d(1, -infinity)),
                    "row 1 of b holds infinity");
  CHECK_THROWS_WITH(Set::from_inequalities(MatrixXd::Ones(3, 2), Vector2d(1, 1)), mentions("3 rows of H"));
  CHECK_THROWS_WITH(Set::box(Vector2d(0, 2), Vector2d(1, 1)), mentions("entry 1 of lower"));
  CHECK_THROWS_WITH(Set::zonotope(Vector2d(0, 0), MatrixXd::Ones(2, 3)), mentions("3 columns"));
  CHECK_THROWS_WITH(Set::empty(-1), mentions("-1 coordinates"));
  CHECK_THROWS_WITH(intersection(cube(2), cube(3)), "P has 2 coordinates, but Q has 3");
  CHECK_THROWS_WITH(affine_image(cube(2), broken), "row 1 of A holds NaN");
  CHECK_THROWS_WITH(preimage(cube(3), MatrixXd::Ones(2, 3)), mentions("A has 2 rows"));
  CHECK_THROWS_WITH(project(cube(2), {2}), mentions("no column 2"));
  CHECK_THROWS_WITH(cube(3).support(Vector2d(1, 1)), mentions("u is 2 x 1"));
  CHECK_THROWS_WITH(contains(cube(2), cube(2), -1), mentions("tolerance"));
}

}  // namespace polyhedron_test
