#include "facetry/operations/volume.hpp"

#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace volume_test {

using namespace facetry;
using Eigen::MatrixXd;
using shapes::Points;

template <class Scalar>
Measure<Scalar> measure_points(const Matrix<Scalar>& V, const Options& options = {}) {
  return measure(V, enumerate_facets(V, options));
}

std::int64_t factorial(int n) { return n == 0 ? 1 : n * factorial(n - 1); }

TEST_CASE("volumes and centroids match closed forms", "[volume][property]") {
  for (int d = 1; d <= 6; ++d) {
    struct Known {
      Points V;
      Rational volume;
      Rational middle;  // every coordinate of the centroid
    };
    for (const Known& known :
         {Known{shapes::cube(d), 1, {1, 2}}, Known{shapes::cross(d), {1 << d, factorial(d)}, 0},
          Known{shapes::simplex(d), {1, factorial(d)}, {1, d + 1}}}) {
      CAPTURE(d, known.V.rows());
      // A triangular map multiplies the volume by its diagonal.
      shapes::Random random(d);
      Points A = random.grid(d, d, -2, 2).triangularView<Eigen::Upper>();
      A.diagonal() = random.grid(d, 1, 1, 3);
      const Points V = known.V * A;
      const Rational expected = known.volume * A.diagonal().prod();
      const Measure<std::int64_t> exact = measure_points(V);
      CHECK(exact.volume == expected);
      CHECK(volume(enumerate_facets(V)) == expected);
      for (int j = 0; j < d; ++j) CHECK(exact.centroid(j) == known.middle * A.col(j).sum());

      const MatrixXd Q = random.rotation(d);
      const Measure<double> turned = measure_points<double>(V.cast<double>() * Q);
      CHECK(turned.volume == Approx(expected.to_real<double>()).epsilon(1e-12));
      CHECK((Q * turned.centroid - exact.centroid.cast<double>()).norm() < 1e-12);
    }
  }
}

TEST_CASE("the two parts of a cut polytope add up to it", "[volume][property]") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const int d = random.between(2, 5);
    const Points V = random.grid(d + 4, d, -1, 1);
    const Facets<std::int64_t> whole = enumerate_facets(V);
    if (whole.dimension < d) continue;
    Points normal = random.grid(1, d, -2, 2);
    normal(0) = 3;
    Rational total;
    Vector<Rational> moment = Vector<Rational>::Zero(d);
    for (const std::int64_t side : {-1, 1}) {
      Points H(whole.H.rows() + 1, d);
      Vector<std::int64_t> b(H.rows());
      H << whole.H, side * normal;
      b << whole.b, side;
      const Measure<std::int64_t> part = measure(enumerate_vertices(H, b));
      total += part.volume;
      if (part.volume != 0) moment += part.volume * part.centroid;
    }
    CHECK(total == volume(V, whole));
    CHECK(Vector<Rational>(moment / total) == centroid(V, whole));
  }
}

TEST_CASE("a cube has few faces to measure for its many simplices", "[volume]") {
  const Points V = shapes::cube(11);
  CHECK(volume(V, enumerate_facets(V)) == 1);
}

TEST_CASE("fractions are measured exactly", "[volume]") {
  const Matrix<Rational> V{{0, 0}, {Rational(1, 3), 0}, {0, Rational(1, 7)}};
  const Measure<Rational> triangle = measure_points(V);
  CHECK(triangle.volume == Rational(1, 42));
  CHECK(triangle.centroid == Vector<Rational>{{Rational(1, 9), Rational(1, 21)}});

  Generators<std::int64_t> points;
  points.V = Points{{0, 0}, {1, 0}, {0, 1}};
  points.denominators = Vector<std::int64_t>{{1, 3, 7}};
  CHECK(volume(points) == Rational(1, 42));
}

TEST_CASE("floating volumes neither cancel nor overflow", "[volume]") {
  const MatrixXd cube = shapes::cube(4).cast<double>();
  CHECK(measure_points<double>(cube.array() + 1e12).volume == Approx(1).epsilon(1e-15));
  const MatrixXd Q = shapes::Random(1).rotation(4);
  CHECK(measure_points<double>(cube * Q * Eigen::Vector4d(1e5, 1e-5, 1, 1e2).asDiagonal()).volume ==
        Approx(100).epsilon(1e-12));
  for (const double size : {1e-100, 1e100}) {
    const MatrixXd V = size * cube;
    const auto hull = enumerate_facets(V);
    CHECK_THROWS_AS(volume(V, hull), Overflow);
    CHECK(centroid(V, hull)(3) / size == Approx(0.5));
  }
}

TEST_CASE("merged facets lose no more volume than a shell of the error", "[volume]") {
  shapes::Random random(2);
  Options coarse;
  coarse.tolerance = 0.01;
  coarse.detail_overrides.merge = true;
  const MatrixXd ball = random.sphere(400, 3);
  const Facets<double> hull = enumerate_facets(ball, coarse);
  REQUIRE(hull.report.arithmetic == Arithmetic::merged);
  const double lost = measure_points(ball).volume - measure_points(ball, coarse).volume;
  CHECK((lost >= 0 && lost <= 4 * EIGEN_PI * hull.report.error));

  const MatrixXd Q = random.rotation(4).topRows(3);
  const Measure<double> flat = measure_points<double>(ball * Q, coarse);
  CHECK(flat.volume == 0);
  CHECK((Q * flat.centroid - measure_points(ball).centroid).norm() < hull.report.error);
}

TEST_CASE("a vertex that noise has lifted off an edge does not tilt its faces", "[volume]") {
  // Of the pyramids of the bottom, that from vertex 0 over the edge from 1 to 2 is flat, and its noise points
  // up.
  const MatrixXd V{{0, 0, 0}, {1, -1e-9, 1e-9}, {2, 0, 0}, {0, 2, 0}, {0, 0, 3}};
  const MatrixXd clean{{0, 0, 0}, {1, -0.1, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 3}};
  std::vector<int> order{0, 1, 2, 3, 4};
  do {
    const MatrixXd shuffled = V(order, Eigen::indexing::all);
    CHECK(volume(shuffled, enumerate_facets(MatrixXd(clean(order, Eigen::indexing::all)))) == Approx(2));
  } while (std::next_permutation(order.begin(), order.end()));
}

TEST_CASE("a large tolerance moves the volume by no more than a shell", "[volume][property]") {
  for (int seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const MatrixXd ball = random.sphere(25, 4);
    Options coarse;
    coarse.tolerance = 0.005;
    const double surface = 20;  // of the unit ball
    CHECK(measure_points(ball, coarse).volume == Approx(measure_points(ball).volume).margin(surface * 0.005));
  }
}

TEST_CASE("flat, empty and unbounded sets", "[volume]") {
  // A trapezium, whose centroid is not the mean of its corners.
  const Points flat{{5, 0, 0}, {5, 3, 3}, {6, 0, 0}, {6, 1, 1}};
  const Measure<std::int64_t> trapezium = measure_points(flat);
  CHECK(trapezium.volume == 0);
  CHECK(trapezium.centroid == Vector<Rational>{{Rational(65, 12), Rational(13, 12), Rational(13, 12)}});
  CHECK(measure_points<double>(flat.cast<double>()).centroid.isApprox(trapezium.centroid.cast<double>()));
  CHECK(measure_points(Points{{2, 3}}).centroid == Vector<Rational>{{2, 3}});

  const Points none(0, 2);
  CHECK(volume(enumerate_facets(none)) == 0);
  CHECK(measure_points(none).centroid.size() == 0);
  CHECK_THROWS_WITH(centroid(none, enumerate_facets(none)), mentions("empty"));

  const auto quadrant = enumerate_facets(none, Points::Identity(2, 2));
  CHECK_THROWS_WITH(volume(none, quadrant), mentions("infinite"));
  CHECK_THROWS_WITH(centroid(quadrant), mentions("unbounded"));
  CHECK(volume(enumerate_facets(none, Points{{1, 1}})) == 0);
  CHECK(centroid(none, enumerate_facets(none, Points{{0, 0}})) == Vector<Rational>{{0, 0}});
}

TEST_CASE("points that do not fit the hull are refused", "[volume]") {
  const Points V = shapes::cube(3);
  const auto hull = enumerate_facets(V);
  CHECK_THROWS_WITH(volume(V.topRows(7), hull), mentions("V has 7 rows"));
  CHECK_THROWS_WITH(volume(V.leftCols(2), hull), mentions("V has 2 columns"));
  CHECK_THROWS_WITH(volume(Points::Zero(8, 3), hull), mentions("not those"));
  const std::atomic<bool> stop{true};
  Options options;
  options.cancel = &stop;
  CHECK_THROWS_AS(volume(V, hull, options), Cancelled);
}

}  // namespace volume_test
