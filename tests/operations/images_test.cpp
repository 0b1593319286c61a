// Projections, affine images and Minkowski sums.
#include "facetry/operations.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace images_test {

using namespace facetry;
using Eigen::MatrixXd;
using shapes::Points;

void check_same(const Facets<std::int64_t>& found, const Facets<std::int64_t>& expected) {
  REQUIRE(found.dimension == expected.dimension);
  REQUIRE(found.H.rows() == expected.H.rows());
  CHECK(found.H == expected.H);
  CHECK(found.b == expected.b);
  CHECK(found.Heq == expected.Heq);
  CHECK(found.beq == expected.beq);
}

TEST_CASE("a projection is the hull of the projected vertices", "[projection][property]") {
  for (int seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const int d = random.between(2, 5);
    const Points V = random.grid(random.between(1, 10), d, -2, 2);
    const Points rays = random.grid(seed % 3 == 0 ? 2 : 0, d, -1, 1);
    std::vector<int> columns{d - 1};
    for (int j = 0; j < d - 1; ++j) {
      if (random.between(0, 1) == 1) columns.push_back(j);
    }
    const auto expected = enumerate_facets(Points(V(Eigen::indexing::all, columns)),
                                           Points(rays(Eigen::indexing::all, columns)));
    check_same(project(enumerate_facets(V, rays), columns), expected);
    if (rays.rows() == 0) CHECK(project(V, columns).vertices == expected.vertices);

    // The same shadow in floating point, of a turned copy that the map turns back.
    const MatrixXd Q = random.rotation(d);
    const auto turned = enumerate_facets(V.cast<double>() * Q, rays.cast<double>() * Q);
    const auto shadow = affine_image(turned, Q(columns, Eigen::indexing::all));
    CHECK(shadow.dimension == expected.dimension);
    CHECK(shadow.H.rows() == expected.H.rows());
    CHECK(shadow.bounded == expected.bounded);
  }
}

TEST_CASE("an affine image may gain or lose dimensions", "[projection]") {
  const Points A{{1, 1}, {1, -1}, {2, 0}};
  const Vector<std::int64_t> t{{1, 2, 3}};
  const Points square = shapes::cube(2);
  check_same(affine_image(square, A, t),
             enumerate_facets((square * A.transpose()).rowwise() + t.transpose()));
  CHECK(affine_image(square, Points::Zero(2, 2)).dimension == 0);
  CHECK(affine_image(enumerate_facets(Points(0, 2)), A, t).dimension == -1);
  CHECK(project(square, {}).dimension == 0);

  Generators<std::int64_t> cone;
  cone.rays = Points::Identity(2, 2);
  check_same(affine_image(cone, A, t), enumerate_facets(t.transpose(), A.transpose()));
}

TEST_CASE("only the image has to fit an integer scalar", "[projection]") {
  Generators<std::int64_t> points;
  points.V = Points{{0}, {std::int64_t{1} << 62}};
  points.denominators = Vector<std::int64_t>{{1, std::int64_t{1} << 61}};
  check_same(affine_image(points, Points{{8}}), enumerate_facets(Points{{0}, {16}}));
  CHECK_THROWS_AS(affine_image(points.V, Points{{8}}), Overflow);
}

TEST_CASE("narrow columns survive a floating projection", "[projection]") {
  const MatrixXd box = shapes::cube(3).cast<double>() * Eigen::Vector3d(1e6, 1e-6, 1).asDiagonal();
  CHECK(project(enumerate_facets(box), {0, 1}).H.rows() == 4);
  CHECK(volume(project(box, {1})) == Approx(1e-6));
}

TEST_CASE("Minkowski sums match known ones", "[minkowski][property]") {
  for (int d = 1; d <= 4; ++d) {
    const Points cube = shapes::cube(d);
    const Points simplex = shapes::simplex(d);
    check_same(minkowski_sum(cube, enumerate_facets(2 * cube)), enumerate_facets(3 * cube));
    // The difference body of a simplex has (2d choose d) times its volume.
    const Facets<std::int64_t> difference = minkowski_sum(simplex, -simplex);
    CHECK(difference.H.rows() == (2 << d) - 2);
    CHECK(volume(difference) / volume(enumerate_facets(simplex)) == Eigen::Vector4i(2, 6, 20, 70)(d - 1));
  }
  // A zonotope of n segments in general position in 3-D has n (n - 1) facets.
  shapes::Random random(1);
  Facets<double> zonotope = enumerate_facets(MatrixXd::Zero(1, 3));
  for (int n = 1; n <= 7; ++n) {
    zonotope = minkowski_sum(zonotope, random.noise(2, 3));
    if (n >= 3) CHECK(zonotope.H.rows() == n * (n - 1));
  }
}

TEST_CASE("the support of a sum is the sum of the supports", "[minkowski][property]") {
  for (int seed = 0; seed < 60; ++seed) {
    shapes::Random random(seed);
    const int d = random.between(1, 4);
    const Points P = random.grid(random.between(1, 6), d, -2, 2);
    const Points Q = random.grid(random.between(1, 6), d, -2, 2);
    const Facets<std::int64_t> sum = minkowski_sum(P, Q);
    for (int f = 0; f < sum.H.rows(); ++f) {
      const Vector<std::int64_t> h = sum.H.row(f);
      CHECK(sum.b(f) == (P * h).maxCoeff() + (Q * h).maxCoeff());
      for (const int v : sum.incidence[f])
        CHECK((P.row(v / Q.rows()) + Q.row(v % Q.rows())).dot(h) == sum.b(f));
    }
    const MatrixXd R = random.rotation(d);
    const auto turned = minkowski_sum(enumerate_facets(P.cast<double>() * R), Q.cast<double>() * R);
    CAPTURE(seed);
    CHECK(turned.H.rows() == sum.H.rows());
  }
}

TEST_CASE("sums with empty and unbounded sets", "[minkowski]") {
  const Points square = shapes::cube(2);
  CHECK(minkowski_sum(square, Points(0, 2)).dimension == -1);
  Generators<std::int64_t> right;
  right.rays = Points{{1, 0}};
  check_same(minkowski_sum(square, right), enumerate_facets(square, right.rays));
  const auto left = enumerate_facets(square, -right.rays);
  check_same(minkowski_sum(left, right), enumerate_facets(square, Points(0, 2), right.rays));
}

TEST_CASE("mismatched shapes of maps and summands are refused", "[projection][minkowski]") {
  const MatrixXd square = shapes::cube(2).cast<double>();
  CHECK_THROWS_WITH(project(square, {2}), mentions("no column 2"));
  CHECK_THROWS_WITH(project(square, {1, 1}), mentions("twice"));
  CHECK_THROWS_WITH(affine_image(square, Eigen::Matrix3d::Identity()), mentions("A has 3 columns"));
  CHECK_THROWS_WITH(affine_image(square, Eigen::Matrix2d::Identity(), Eigen::Vector3d::Zero()),
                    mentions("t is 3 x 1"));
  CHECK_THROWS_WITH(affine_image(square, Eigen::RowVector2d(1, NAN)), mentions("row 0 of A holds NaN"));
  CHECK_THROWS_AS(affine_image(1e300 * square, Eigen::RowVector2d(1e300, 1)), Overflow);
  CHECK_THROWS_WITH(minkowski_sum(square, MatrixXd::Zero(1, 3)), mentions("Q has 3"));
}

}  // namespace images_test
