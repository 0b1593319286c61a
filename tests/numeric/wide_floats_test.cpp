// Boost's binary and decimal floats, at their own rounding level.
#include <facetry/boost.hpp>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_dec_float.hpp>

#include <facetry/facetry.hpp>
#include <facetry/stages.hpp>

#include "floating/disguises.hpp"
#include "support/catch.hpp"

namespace wide_floats_test {

using namespace facetry;
using Binary = boost::multiprecision::cpp_bin_float_50;
using Decimal = boost::multiprecision::cpp_dec_float_50;
using Eigen::Index;
using shapes::Points;
using shapes::Random;

// Turns the first `d` columns by angles with rational sines, in the arithmetic of the scalar. Plain loops
// compile far faster than Eigen's expressions on these numbers.
template <class Scalar>
Matrix<Scalar> turned(const Points& whole, Index d, int seed) {
  Matrix<Scalar> rows(whole.rows(), whole.cols());
  for (Index k = 0; k < rows.size(); ++k) rows(k) = whole(k);
  for (Index turn = 0; turn < 2 * d && d > 1; ++turn) {
    const Scalar t = Scalar(1 + (seed + turn) % 5) / 7;
    const Scalar cosine = (1 - t * t) / (1 + t * t);
    const Scalar sine = 2 * t / (1 + t * t);
    for (Index k = 0; k < rows.rows(); ++k) {
      const Scalar x = rows(k, turn % d);
      const Scalar y = rows(k, (turn + 1) % d);
      rows(k, turn % d) = cosine * x - sine * y;
      rows(k, (turn + 1) % d) = sine * x + cosine * y;
    }
  }
  return rows;
}

// The most that a point is outside a row, or off a row that lists it.
template <class Scalar>
Scalar worst_error(const Matrix<Scalar>& H, const Vector<Scalar>& b, const Incidence& lists,
                   const Matrix<Scalar>& V) {
  Scalar worst = 0;
  for (Index f = 0; f < H.rows(); ++f) {
    for (int k = 0; k < V.rows(); ++k) {
      Scalar excess = -b(f);
      for (Index c = 0; c < V.cols(); ++c) excess += H(f, c) * V(k, c);
      if (std::binary_search(lists[f].begin(), lists[f].end(), k)) excess = abs(excess);
      worst = std::max(worst, excess);
    }
  }
  return worst;
}

TEMPLATE_TEST_CASE("a wide float converts exactly, and back to the nearest", "[scalars]", Binary, Decimal) {
  using Custom = CustomScalar<TestType>;
  CHECK(Custom::to_rational(TestType("-1234567890123456789012345.625")) ==
        Rational::parse("-1234567890123456789012345625/1000"));
  CHECK(Custom::from_rational(Rational(-3, 1024)) == TestType("-0.0029296875"));
  for (const char* size : {"1", "-1e-400", "7e300"}) {
    const Rational exact = Custom::to_rational(TestType(size)) / 3;
    CHECK(abs(Custom::to_rational(Custom::from_rational(exact)) / exact - 1) <= Custom::epsilon() / 2);
  }
  CHECK_THROWS_WITH(Custom::to_rational(TestType("1e2000000")), mentions("exponent"));
}

TEMPLATE_TEST_CASE("a rotated cube has 6 facets, and a corner of 1e-30 is a vertex", "[scalars]", Binary,
                   Decimal) {
  Points whole(9, 3);
  whole.topRows(8) = 2 * shapes::cube(3);
  whole.row(8) << 1, 1, 2;  // the middle of a face
  Matrix<TestType> V = turned<TestType>(whole, 3, 1);
  const Facets<TestType> cube = enumerate_facets(V);
  CHECK((cube.H.rows() == 6 && cube.vertices.size() == 8 && !cube.report.fell_back));
  CHECK(worst_error(cube.H, cube.b, cube.incidence, V) <= cube.report.error);
  CHECK(cube.report.error < 1e-45);
  for (Index f = 0; f < 6; ++f) CHECK((cube.b(f) < 1e-45 || abs(cube.b(f) - 2) < 1e-45));  // unit normals
  for (Index f = 1; f < 6; ++f) CHECK(cube.H(f - 1, 0) <= cube.H(f, 0));
  CHECK(enumerate_vertices(cube).V.rows() == 8);

  for (Index c = 0; c < 3; ++c) V(8, c) *= 1 + TestType("1e-30");
  CHECK(enumerate_facets(V).vertices.size() == 9);
  CHECK(enumerate_facets(V).H.rows() == 9);
  Options options;
  options.tolerance = 1e-25;
  CHECK(enumerate_facets(V, options).H.rows() == 6);
  options = {};
  options.precision = 1e-29;
  CHECK(enumerate_facets(V, options).H.rows() == 6);

  V(2, 1) = std::numeric_limits<TestType>::quiet_NaN();
  CHECK_THROWS_WITH(enumerate_facets(V), "row 2 of V holds NaN or infinity");
}

TEST_CASE("a tube of wide floats keeps its corners however small it is", "[scalars]") {
  const Points tube{{1, 0, 0, 1}, {-1, 0, 0, 2}, {0, 1, 0, 3}, {0, -1, 0, 1}, {0, 0, -1, 1}};
  for (int seed = 0; seed < 10; ++seed) {
    const Matrix<Binary> rows = turned<Binary>(tube, 3, seed);
    Matrix<Binary> H(5, 3);
    Matrix<Binary> b(5, 1);
    for (Index k = 0; k < 15; ++k) H(k) = rows(k);
    for (Index k = 0; k < 5; ++k) b(k) = rows(k, 3) * Binary(seed < 5 ? "1e-60" : "1e-30");
    const auto set = enumerate_vertices(H, b);
    CHECK((set.dimension == 3 && set.V.rows() == 4 && set.rays.rows() == 1));
  }
}

TEST_CASE("the stages work at the rounding level of a wide float", "[scalars]") {
  Matrix<Binary> V = turned<Binary>(shapes::cube(3), 3, 2);
  for (Index k = 0; k < V.size(); ++k) V(k) += 1000;
  const Centering centering(V);
  const EdgeDetector detector(centering);
  CHECK((detector.test(0, 1) == EdgeProof::projection && !detector.is_edge(0, 3) && !detector.is_edge(1, 2)));
  const AdjacencyMatrix D(detector);
  const BranchSearch search(centering, D);
  const Assembly result(centering, search);
  CHECK((D.edge_count() == 12 && result.H().rows() == 6));
  CHECK(search.report().engine == Engine::branch_search);
  CHECK(worst_error(result.H(), result.b(), search.incidence(), V) < 1e-43);

  V(7, 0) += Binary("1e-30");
  CHECK(BranchSearch(Centering(V)).normals().rows() == 9);
  Options exactly;
  exactly.tolerance = 0;
  CHECK(BranchSearch(Centering(V, exactly)).normals().rows() > 9);
}

TEST_CASE("turned sets of wide floats have the faces of their whole numbers", "[scalars][property]") {
  for (int seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const int d = random.between(1, 4);
    CAPTURE(seed);
    const Generators<long> whole = disguises::some_generators(random, d);
    const Facets<long> truth = enumerate_facets(whole);
    Generators<Binary> given;
    given.V = turned<Binary>(whole.V, d, seed);
    given.rays = turned<Binary>(whole.rays, d, seed);
    given.lines = turned<Binary>(whole.lines, d, seed);
    const Facets<Binary> hull = enumerate_facets(given);
    REQUIRE((hull.dimension == truth.dimension && hull.bounded == truth.bounded));
    REQUIRE((hull.H.rows() == truth.H.rows() && hull.vertices.size() == truth.vertices.size()));
    REQUIRE(worst_error(hull.H, hull.b, hull.incidence, given.V) <= hull.report.error);

    const Points Hb = disguises::some_inequalities(random, d);
    const Generators<long> expected = enumerate_vertices(Points(Hb.leftCols(d)), Vector<long>(Hb.col(d)));
    Facets<Binary> rows;
    rows.H = turned<Binary>(Hb.leftCols(d), d, seed);
    rows.b.resize(Hb.rows());
    for (Index i = 0; i < Hb.rows(); ++i) {
      // Each row gets roundings of its own, so that opposite rows are no longer exactly so.
      const Binary scale = Binary(random.between(1, 99)) / 7;
      rows.b(i) = Hb(i, d) * scale;
      for (Index c = 0; c < d; ++c) rows.H(i, c) *= scale;
    }
    const Generators<Binary> found = enumerate_vertices(rows);
    CAPTURE(Hb);
    REQUIRE((found.dimension == expected.dimension && found.V.rows() == expected.V.rows()));
    REQUIRE((found.rays.rows() == expected.rays.rows() && found.lines.rows() == expected.lines.rows()));
    REQUIRE(worst_error(rows.H, rows.b, {}, found.V) < 1e-44);
  }
}

}  // namespace wide_floats_test
