// `Polyhedron` with very different units or far bounds. Each answer is that of the same sets without them.
#include <limits>

#include "facetry/polyhedron.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace units_test {

using Eigen::MatrixXd;
using facetry::Matrix;
using facetry::Polyhedron;
using facetry::Vector;
using Set = Polyhedron<double>;

TEST_CASE("sums, differences and images keep a coordinate in far smaller units") {
  const double unit = GENERATE(1.0, 1e4, 1e8, 1e12);
  const Eigen::Vector3d units(unit, 1, 1 / unit);
  const MatrixXd G{{0.3, 0.1, 0.2}, {-0.1, 0.2, 0.15}, {0.05, -0.2, 0.3}, {0.1, 0.1, -0.1}};
  const Set box = Set::box(-units, units);
  const Set zonotope = Set::zonotope(Eigen::Vector3d::Zero(), MatrixXd(G * units.asDiagonal()));
  const Set sum = minkowski_sum(box, zonotope);
  CAPTURE(unit);
  CHECK(sum.facets().H.rows() == 7 * 6);  // two for each pair of the seven segments
  const Set back = pontryagin_difference(sum, zonotope);
  CHECK(back.facets().H.rows() == 6);
  CHECK(back.support(Eigen::Vector3d(0, 0, unit)) == Approx(1));
  const MatrixXd corners = shapes::cube(3).cast<double>();
  CHECK(affine_image(Set::from_points(corners), MatrixXd(units.asDiagonal())).facets().H.rows() == 6);
}

TEMPLATE_TEST_CASE("a box comes back from a sum and a difference in any units", "", float, double) {
  using Shape = Polyhedron<TestType>;
  const double unit = GENERATE(1e-3, 1e-9, 1e-15, 1e-18);
  const double size = GENERATE(1.0, 100.0);
  for (int seed = 0; seed < 6; ++seed) {
    const int d = 2 + seed % 2;
    Vector<TestType> units = Vector<TestType>::Ones(d);
    units(0) = static_cast<TestType>(unit);
    const Matrix<TestType> G = (size * shapes::Random(seed).noise(3, d)).template cast<TestType>();
    const Shape Z =
        affine_image(Shape::zonotope(Vector<TestType>::Zero(d), G), Matrix<TestType>(units.asDiagonal()));
    const Shape back = pontryagin_difference(minkowski_sum(Shape::box(-units, units), Z), Z);
    CAPTURE(unit, size, seed);
    CHECK(back.facets().H.rows() == 2 * d);
    CHECK(back.generators().V.rows() == 1 << d);
    CHECK(volume(back) / units(0) == Approx(1 << d).epsilon(1e-3));
  }
}

TEST_CASE("a difference leaves a side that passes near the origin where it is") {
  using Shape = Polyhedron<float>;
  const Matrix<float> units{{1e-3F, 0}, {0, 1}};
  const Matrix<float> G{{90, 20}, {-40, 70}, {60, -85}};
  const Shape Z = affine_image(Shape::zonotope(Vector<float>::Zero(2), G), units);
  for (const float gap : {0.004F, 0.007F, 0.01F, 0.015F, 0.02F, 0.03F}) {
    const Shape X = affine_image(Shape::from_points(Matrix<float>{{-gap, -1}, {-gap, 1}, {1, 0}}), units);
    const Shape back = pontryagin_difference(minkowski_sum(X, Z), Z);
    CAPTURE(gap);
    CHECK(back.support(Vector<float>{{-1e3F, 0}}) == Approx(gap).margin(1e-4));
    CHECK(back == X);
  }
}

TEMPLATE_TEST_CASE("digits that a difference loses in one coordinate do not blur another", "", float,
                   double) {
  using Shape = Polyhedron<TestType>;
  const auto unit = static_cast<TestType>(GENERATE(1e-3, 1e-6, 1e-9, 1e-15, 1e-18));
  const Vector<TestType> limits{{1, unit}};
  const Vector<TestType> reach{{0.99F, 0}};
  const Shape tight = pontryagin_difference(Shape::box(-limits, limits), Shape::box(-reach, reach));
  CAPTURE(unit);
  CHECK(tight.dimension() == 2);
  CHECK(volume(tight) / unit == Approx(0.04).epsilon(1e-4));
  CHECK(contains(tight, Vector<TestType>{{0, unit}}));
  CHECK_FALSE(contains(tight, Vector<TestType>{{0, 1.01F * unit}}));
}

TEST_CASE("a difference of far intervals of one length is flat, whatever lies beside them") {
  const double far = GENERATE(1e2, 1e4, 1e6);
  const double height = GENERATE(1e-3, 1.0, 1e3);
  for (int k = 1; k < 10; ++k) {
    const double shift = 0.1 * k;
    const Set P = Set::box(Eigen::Vector2d(far + shift, -height), Eigen::Vector2d(far + 0.7 + shift, height));
    const Set Q = Set::box(Eigen::Vector2d(far, 0), Eigen::Vector2d(far + 0.7, 0));
    CAPTURE(far, height, k);
    CHECK(pontryagin_difference(P, Q).dimension() == 1);
  }
}

TEST_CASE("a cube that comes back from far away still touches its neighbour") {
  const double far = GENERATE(1e6, 1e7);
  for (int seed = 0; seed < 12; ++seed) {
    shapes::Random random(seed);
    const int d = 2 + seed % 2;
    const MatrixXd turn = random.rotation(d);
    const Set cube = Set::from_inequalities(MatrixXd(shapes::cross(d).cast<double>() * turn),
                                            Eigen::VectorXd::Ones(2 * d));
    const Eigen::VectorXd shift = far * random.noise(d, 1);
    const Set back = translate(translate(cube, shift), -shift);
    CAPTURE(far, seed);
    CHECK(intersection(back, translate(cube, 2 * turn.row(0).transpose())).dimension() == d - 1);
    CHECK(intersection(back, translate(cube, (2 + 1e-9) * turn.row(0).transpose())).is_empty());
  }
}

TEMPLATE_TEST_CASE("a point is judged in the units of each coordinate, also with no facets at hand", "",
                   float, double) {
  using Shape = Polyhedron<TestType>;
  const auto unit = static_cast<TestType>(GENERATE(1.0, 1e-6, 1e-13, 1e-18));
  const Vector<TestType> units{{1, unit, 1, unit}};
  const Matrix<TestType> map = units.asDiagonal() * shapes::Random(1).rotation(4).template cast<TestType>();
  const Shape P = affine_image(Shape::from_points(shapes::cross(4).template cast<TestType>()), map);
  for (int seed = 0; seed < 8; ++seed) {
    Vector<TestType> x = shapes::Random(seed).noise(4, 1).template cast<TestType>();
    x /= x.template lpNorm<1>();
    CAPTURE(unit, seed);
    CHECK(contains(P, Vector<TestType>(map * x)));
    CHECK_FALSE(contains(P, Vector<TestType>(map * x * 1.01F)));
  }
  CHECK_FALSE(P.has_facets());
}

TEMPLATE_TEST_CASE("a far bound lets no point through a side at the origin", "", float, double) {
  using Shape = Polyhedron<TestType>;
  using Point = Vector<TestType>;
  const auto far = static_cast<TestType>(GENERATE(10.0, 1e9, 1e20));
  const Shape box = Shape::box(Point::Zero(2), Point::Constant(2, far));
  facetry::Options by_programs;
  by_programs.detail_overrides.road = facetry::detail::ImageRoad::oracle;
  Matrix<TestType> H(6, 3);
  H << Matrix<TestType>::Identity(3, 3), -Matrix<TestType>::Identity(3, 3);
  const Shape shadow =
      project(Shape::from_inequalities(H, Point{{far, far, far, 0, 0, 0}}, by_programs), {0, 1});
  CAPTURE(far);
  for (const Shape& P : {box, shadow}) {
    CHECK_FALSE(contains(P, Point{{-0.01F, 3}}));
    CHECK_FALSE(contains(P, Point{{-5, 0}}));
    CHECK(contains(P, Point{{0, 0}}));
    CHECK(contains(P, Point{{-std::numeric_limits<TestType>::epsilon(), 3}}));
  }
}

}  // namespace units_test
