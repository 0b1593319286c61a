#include "facetry/operations/contains.hpp"

#include "facetry/facetry.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace contains_test {

using namespace facetry;
using shapes::Points;

TEST_CASE("exact scalars decide membership exactly", "[contains]") {
  const auto triangle = enumerate_facets(shapes::simplex(2));
  const Rational hair(1, Integer(1) << 200);
  CHECK(contains(triangle, Vector<Rational>{{Rational(1, 3), Rational(2, 3)}}));
  CHECK_FALSE(contains(triangle, Vector<Rational>{{Rational(1, 3), Rational(2, 3) + hair}}));
  CHECK(contains(triangle, Eigen::RowVector2d(0.25, 0.75)));
  CHECK_FALSE(contains(triangle, Vector<std::int64_t>{{std::int64_t{1} << 62, std::int64_t{1} << 62}}));
  CHECK_FALSE(contains(enumerate_facets(Points(0, 2)), Eigen::Vector2i(0, 0)));

  const auto segment = enumerate_facets(Points{{0, 0}, {2, 2}});
  CHECK(contains(segment, Eigen::Vector2i(1, 1)));
  CHECK_FALSE(contains(segment, Eigen::Vector2i(1, 0)));
  CHECK_FALSE(contains(segment, Eigen::Vector2i(0, 1)));
}

TEST_CASE("a floating hull contains its points and nothing far beyond", "[contains][property]") {
  for (int seed = 0; seed < 50; ++seed) {
    shapes::Random random(seed);
    const int d = random.between(2, 5);
    const double size = std::pow(10.0, random.between(-100, 100));
    const Eigen::MatrixXd V =
        size *
        ((shapes::cube(d - seed % 2).cast<double>() * random.rotation(d).topRows(d - seed % 2)).array() +
         1000);
    const auto hull = enumerate_facets(V);
    for (const auto& x : V.rowwise()) {
      CHECK(contains(hull, x));
      const Eigen::RowVectorXd beyond = x + 1e-7 * (x - V.colwise().mean());
      CHECK_FALSE(contains(hull, beyond));
      CHECK(contains(hull, beyond, 1e-6 * size));
    }
  }
}

TEST_CASE("a cone contains the far end of its rays", "[contains]") {
  const Eigen::MatrixXd rays = shapes::Random(3).rotation(3);
  const auto cone = enumerate_facets(Eigen::MatrixXd(0, 3), rays);
  for (const auto& ray : rays.rowwise()) {
    CHECK(contains(cone, 1e12 * ray));
    CHECK_FALSE(contains(cone, -1e-6 * ray));
  }
}

TEST_CASE("a bad point is refused", "[contains]") {
  const auto square = enumerate_facets(Eigen::MatrixXd(shapes::cube(2).cast<double>()));
  CHECK_THROWS_WITH(contains(square, Eigen::Vector3d::Zero()), mentions("x is 3 x 1"));
  CHECK_THROWS_WITH(contains(square, Eigen::Vector2d(0, NAN)), mentions("NaN"));
  CHECK_THROWS_WITH(contains(square, Eigen::Vector2d(0, 0), -1.0), mentions("tolerance"));
}

TEST_CASE("the length of a row does not matter, even if its square is out of range", "[contains]") {
  for (const double length : {1e-200, 1e200}) {
    auto square = enumerate_facets(Eigen::MatrixXd(shapes::cube(2).cast<double>()));
    square.H *= length;
    square.b *= length;
    CHECK(contains(square, Eigen::Vector2d(1.05, 0.5), 0.1));
    CHECK_FALSE(contains(square, Eigen::Vector2d(1.15, 0.5), 0.1));
  }
}

}  // namespace contains_test
