// The five public stages: the paper's examples, the six corrections, and brute force.
#include <algorithm>
#include <array>
#include <cmath>
#include <facetry/stages.hpp>
#include <limits>
#include <random>
#include <set>
#include <vector>

#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace stages_test {

using namespace facetry;
using Rows = std::vector<std::vector<double>>;
using Pairs = std::set<std::pair<int, int>>;

template <class Scalar>
Matrix<Scalar> matrix(const Rows& rows) {
  Matrix<Scalar> M(detail::length(rows), detail::length(rows[0]));
  for (Eigen::Index k = 0; k < M.rows(); ++k) {
    for (Eigen::Index c = 0; c < M.cols(); ++c)
      M(k, c) = static_cast<Scalar>(rows[std::size_t(k)][std::size_t(c)]);
  }
  return M;
}

// All vectors of `low` and `high`, each followed by `tail`.
Rows corners(int d, double low, double high, const std::vector<double>& tail = {}) {
  Rows rows;
  for (int bits = 0; bits < 1 << d; ++bits) {
    rows.emplace_back();
    for (int c = 0; c < d; ++c) rows.back().push_back((bits >> c) % 2 == 0 ? low : high);
    rows.back().insert(rows.back().end(), tail.begin(), tail.end());
  }
  return rows;
}

Rows cross_polytope(std::size_t d) {
  Rows rows(2 * d, std::vector<double>(d));
  for (std::size_t k = 0; k < 2 * d; ++k) rows[k][k / 2] = k % 2 == 0 ? 1 : -1;
  return rows;
}

Rows example_4_5() {
  Rows rows;
  for (const auto& xy : Rows{{1, 0}, {1.25, -1}, {0.25, -1}, {-1, 0}, {-1.25, 1}, {-0.25, 1}}) {
    for (const double z : {1.0, -1.0}) rows.push_back({xy[0], xy[1], z});
  }
  return rows;
}

template <class Scalar>
Pairs edges_of(const AdjacencyMatrix<Scalar>& D) {
  Pairs pairs;
  for (int i = 0; i < D.size(); ++i) {
    for (const int j : D.neighbours(i)) pairs.emplace(std::min(i, j), std::max(i, j));
  }
  return pairs;
}

template <class Scalar>
void require_example(const Rows& V, const Rows& Hb, int edges_by_lp) {
  const Centering centering(matrix<Scalar>(V));
  const AdjacencyMatrix D(centering.U());
  CHECK(D.report().edges_by_lp == edges_by_lp);
  const BranchSearch search(centering.U(), D);
  CHECK(search.report().edges_by_projection + search.report().edges_by_lp == 0);
  const Assembly result(search.normals(), centering.centroid());

  const Matrix<Scalar> expected = matrix<Scalar>(Hb);
  Matrix<Scalar> found(result.H().rows(), expected.cols());
  found << result.H(), result.b();
  REQUIRE(found.rows() == expected.rows());
  const auto tolerance = static_cast<Scalar>(std::is_floating_point_v<Scalar> ? 1e-14 : 0.0);
  for (Eigen::Index e = 0; e < expected.rows(); ++e) {
    int matches = 0;
    for (Eigen::Index f = 0; f < found.rows(); ++f) {
      matches += (found.row(f) - expected.row(e)).cwiseAbs().maxCoeff() <= tolerance ? 1 : 0;
    }
    CHECK(matches == 1);
  }
}

TEMPLATE_TEST_CASE("the stages give the paper's five examples", "", double, Rational) {
  require_example<TestType>({{0, 0}, {3, 0}, {0, 3}}, {{0, -1, 0}, {-1, 0, 0}, {1, 1, 3}}, 0);
  require_example<TestType>(
      corners(3, 0, 1),
      {{-2, 0, 0, 0}, {0, -2, 0, 0}, {0, 0, -2, 0}, {2, 0, 0, 2}, {0, 2, 0, 2}, {0, 0, 2, 2}}, 0);
  require_example<TestType>(cross_polytope(3), corners(3, -1, 1, {1}), 0);
  require_example<TestType>(cross_polytope(4), corners(4, -1, 1, {1}), 0);
  Rows facets;
  for (const auto& h : Rows{{0, 0, 1}, {0, 1, 0}, {1, 0.25, 0}, {1, 1.25, 0}}) {
    for (const double sign : {1.0, -1.0}) facets.push_back({sign * h[0], sign * h[1], sign * h[2], 1});
  }
  require_example<TestType>(example_4_5(), facets, 4);
}

TEMPLATE_TEST_CASE("Example 4.5 has 14 edges by projection and 4 by linear programs", "", double, Rational) {
  const EdgeDetector detector(matrix<TestType>(example_4_5()));
  int by_projection = 0;
  Pairs by_lp;
  for (int j = 0; j < 12; ++j) {
    for (int i = 0; i < j; ++i) {
      by_projection += detector.project(i, j) == ProjectionVerdict::edge ? 1 : 0;
      if (detector.test(i, j) == EdgeProof::linear_program) by_lp.emplace(i + 1, j + 1);
    }
  }
  CHECK(by_projection == 14);
  CHECK(by_lp == Pairs{{1, 2}, {5, 6}, {7, 8}, {11, 12}});
  CHECK(detector.project(0, 7) == ProjectionVerdict::not_edge);

  const EdgeProgram<TestType> optimum = detector.linear_program(0, 1);
  Vector<TestType> found(6);
  found << optimum.y, optimum.f, optimum.c, optimum.denominator;
  const Vector<TestType> error = found - matrix<TestType>({{2}, {0.75}, {0}, {-0.5}, {1}, {1}});
  CHECK(error.cwiseAbs().maxCoeff() <=
        static_cast<TestType>(std::is_floating_point_v<TestType> ? 1e-14 : 0.0));
}

TEST_CASE("correction 1: the criterion is f < 0, not f < c") {
  const Centering centering(matrix<Rational>(corners(3, 0, 1)));
  const EdgeDetector detector(centering.U());
  // The normal h of the face z = 0 is optimal for its diagonal. The program's f is the most that another
  // point has of h . u - c, so the paper's f < c would make the diagonal an edge.
  const Vector<Rational> h = matrix<Rational>({{0}, {0}, {-1}});
  const Vector<Rational> heights = centering.U() * h;
  const Rational& c = heights(0);
  Rational f = -1;
  for (const int other : {1, 2, 4, 5, 6, 7}) f = std::max(f, heights(other) - c);
  CHECK((heights(3) == c && f < c));
  CHECK(detector.linear_program(0, 3).f == f);
  CHECK_FALSE(detector.is_edge(0, 3));

  const EdgeProgram<Rational> edge = detector.linear_program(0, 1);
  const Vector<Rational> middle = (centering.U().row(0) + centering.U().row(1)).transpose() / Rational(2);
  const Vector<Rational> on_edge = centering.U() * (edge.y - middle);
  CHECK((on_edge(0) == edge.c && on_edge(1) == edge.c && edge.f == -1));
  CHECK(on_edge.tail(6).maxCoeff() - edge.c == edge.f);
}

TEST_CASE("correction 2: d points on a supporting plane need not be a facet") {
  const Matrix<Rational> U = matrix<Rational>(corners(4, -1, 1));
  // This plane supports the 4-cube in a square: d = 4 vertices, which span only 2 dimensions.
  const Matrix<Rational> h = matrix<Rational>({{0, 0, 0.5, 0.5}});
  const Vector<Rational> heights = U * h.transpose();
  CHECK((heights.maxCoeff() == 1 && std::count(heights.begin(), heights.end(), 1) == 4));
  const BranchSearch search(U);
  REQUIRE(search.normals().rows() == 8);
  for (Eigen::Index f = 0; f < 8; ++f) CHECK(search.normals().row(f) != h);
  CHECK((search.F().rowwise().sum().array() == 8).all());
}

TEST_CASE("correction 3: more than two points on the plane decide nothing") {
  // In this prism, the plane that touches the edge {0, 1} at right angles is a whole facet.
  Rows prism;
  for (const auto& xy : Rows{{1, 0}, {1, 1}, {-1, 0}, {-1, -1}}) {
    for (const double z : {1.0, -1.0}) prism.push_back({xy[0], xy[1], z});
  }
  const EdgeDetector detector(matrix<Rational>(prism));
  CHECK(detector.project(0, 1) == ProjectionVerdict::undecided);
  CHECK(detector.test(0, 1) == EdgeProof::linear_program);
  const EdgeDetector cube(matrix<Rational>(corners(3, -1, 1)));
  CHECK(cube.project(0, 3) == ProjectionVerdict::undecided);
  CHECK(cube.test(0, 3) == EdgeProof::none);
}

TEST_CASE("correction 4: a branch need not be chordless") {
  const BranchSearch search(matrix<double>(cross_polytope(4)));
  REQUIRE(search.incidence().size() == 16);
  for (const IndexRange facet : search.incidence()) {
    for (const int i : facet) {
      for (const int j : facet) CHECK(search.adjacency()(i, j) == (i != j));
    }
  }
}

TEST_CASE("correction 5: a vertex can lie on more facets than edges") {
  const BranchSearch search(matrix<double>(cross_polytope(8)));
  CHECK(search.normals().rows() == 256);
  CHECK(search.adjacency().neighbours(0).size() == 14);
  CHECK(search.F().col(0).sum() == 128);
}

TEMPLATE_TEST_CASE("correction 6: repeats, inner points and flat input are ordinary", "", double, Rational,
                   int) {
  // A square in the plane z = x + 1, after an edge's midpoint and the centre, and before a repeat.
  const Matrix<TestType> V =
      matrix<TestType>({{1, 0, 2}, {1, 1, 2}, {0, 0, 1}, {2, 0, 3}, {2, 2, 3}, {0, 2, 1}, {2, 0, 3}});
  const Centering centering(V);
  const AdjacencyMatrix D(centering.U());
  CHECK(edges_of(D) == Pairs{{2, 3}, {3, 4}, {4, 5}, {2, 5}});
  const BranchSearch search(centering.U());
  CHECK(search.dimension() == 2);
  CHECK(search.vertices() == std::vector<int>{2, 3, 4, 5});
  CHECK(search.adjacency().dense() == D.dense());
  const Assembly result(centering, search);
  CHECK(result.H().rows() == 4);
  REQUIRE(result.Heq().rows() == 1);
  const auto ratio = [&](int c) {
    return static_cast<double>(result.Heq()(0, c)) / static_cast<double>(result.beq()(0));
  };
  CHECK(std::abs(ratio(0) + 1) + std::abs(ratio(1)) + std::abs(ratio(2) - 1) < 1e-14);
}

TEST_CASE("the stages take one point, and none") {
  for (const int n : {0, 1, 3}) {
    const Centering centering(Eigen::MatrixXd::Constant(n, 2, 0.1));
    const BranchSearch search(centering.U(), AdjacencyMatrix(centering.U()));
    const Assembly result(centering, search);
    CHECK(search.dimension() == (n == 0 ? -1 : 0));
    CHECK(result.H().rows() == 0);
    CHECK(result.Heq().rows() == (n == 0 ? 1 : 2));
    CHECK((result.Heq() * Eigen::Vector2d(0.1, 0.1)).isApprox(result.beq()) == (n > 0));
  }
  CHECK(AdjacencyMatrix(Matrix<Rational>(0, 2)).edge_count() == 0);
}

TEST_CASE("centering hands on the rounding level of points far from the origin") {
  const double c = std::cos(0.7);
  const double s = std::sin(0.7);
  const Eigen::Matrix3d turn =
      Eigen::Matrix3d{{c, -s, 0}, {s, c, 0}, {0, 0, 1}} * Eigen::Matrix3d{{1, 0, 0}, {0, c, -s}, {0, s, c}};
  const Centering centering(((matrix<double>(example_4_5()) * turn).array() + 1e6).matrix());
  Options options;
  options.tolerance = centering.tolerance();
  CHECK(AdjacencyMatrix(centering.U(), options).edge_count() == 18);
  CHECK(BranchSearch(centering.U(), options).normals().rows() == 8);
}

TEST_CASE("integer stages carry denominators") {
  const Centering centering(matrix<int>({{0, 0}, {1, 0}, {0, 1}}));
  CHECK(centering.denominator() == 3);
  CHECK(centering.U() == matrix<int>({{-1, -1}, {2, -1}, {-1, 2}}));
  const Assembly result(centering, BranchSearch(centering.U()));
  std::set<std::array<int, 4>> rows;
  for (int f = 0; f < 3; ++f)
    rows.insert({result.H()(f, 0), result.H()(f, 1), result.b()(f), result.denominators()(f)});
  CHECK(rows == std::set<std::array<int, 4>>{{-3, 0, 0, 1}, {0, -3, 0, 1}, {3, 3, 3, 1}});

  const auto optimum = EdgeDetector((4 * matrix<double>(example_4_5())).cast<int>()).linear_program(0, 1);
  CHECK(optimum.denominator == 4);
  CHECK(optimum.y == Eigen::Vector3i(20, 3, 0));
  CHECK(optimum.f == -8);
  CHECK_THROWS_AS(Centering(matrix<int>({{2147483647}, {-2147483647}, {1}})), Overflow);
}

TEST_CASE("the stages refuse bad input") {
  const facetry::Centering<double> repeated(Eigen::MatrixXd{{0}, {2}, {0}});
  const auto joins_repeats =
      facetry::AdjacencyMatrix<double>::from_dense(Eigen::MatrixXi{{0, 1, 1}, {1, 0, 0}, {1, 0, 0}});
  CHECK_THROWS_WITH(facetry::BranchSearch<double>(repeated, joins_repeats), mentions("points 0 and 2"));

  const Eigen::MatrixXd square = matrix<double>(corners(2, -1, 1));
  Eigen::MatrixXd broken = square;
  broken(2, 1) = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_WITH(Centering(broken), "row 2 of V holds NaN");
  CHECK_THROWS_WITH(BranchSearch(broken), "row 2 of U holds NaN");
  CHECK_THROWS_AS(EdgeDetector(square).is_edge(0, 4), InvalidInput);
  CHECK_THROWS_AS(EdgeDetector(square).linear_program(1, 1), InvalidInput);
  CHECK_THROWS_AS(AdjacencyMatrix(square).neighbours(-1), InvalidInput);
  CHECK_THROWS_AS(BranchSearch(matrix<double>(corners(2, 1, 2))), InvalidInput);
  CHECK_THROWS_AS(BranchSearch(matrix<double>(corners(2, -1, 1, {1}))), InvalidInput);
  CHECK_THROWS_AS(Assembly(square, Eigen::Vector3d::Zero()), InvalidInput);

  using Graph = AdjacencyMatrix<double>;
  const Eigen::MatrixXi complete = Eigen::MatrixXi::Ones(4, 4) - Eigen::MatrixXi::Identity(4, 4);
  CHECK_THROWS_AS(Graph::from_dense(Eigen::MatrixXi::Ones(4, 4)), InvalidInput);
  CHECK_THROWS_AS(Graph::from_dense(Eigen::MatrixXi::Zero(4, 3)), InvalidInput);
  CHECK_THROWS_AS(BranchSearch(square, Graph::from_dense(Eigen::MatrixXi::Zero(3, 3))), InvalidInput);
  CHECK_THROWS_WITH(BranchSearch(square, Graph::from_dense(complete)),
                    "D joins points 0 and 3, which are no edge");
  CHECK(BranchSearch(square, Graph::from_dense(Eigen::MatrixXi::Zero(4, 4))).adjacency().edge_count() == 4);
}

template <class Scalar>
void require_truth(const oracle::Rows& points, int d, const oracle::Hull& truth, const Options& options) {
  const auto V = oracle::to_matrix<Matrix<Scalar>>(points, d);
  const Centering centering(V);
  const AdjacencyMatrix D(centering.U(), options);
  REQUIRE(edges_of(D) == truth.edges);
  for (const auto& search : {BranchSearch(centering.U(), options), BranchSearch(centering.U(), D, options)}) {
    REQUIRE(search.dimension() == truth.rank - 1);
    REQUIRE(search.vertices() == truth.vertices);
    REQUIRE(search.adjacency().dense() == D.dense());

    const Assembly result(centering, search);
    std::multiset<oracle::Indices> found;
    bool valid = result.Heq().rows() == d - search.dimension();
    const auto slack = [&](const Matrix<Scalar>& H, const Vector<Scalar>& b, Eigen::Index f, int k) {
      return static_cast<double>(b(f) - H.row(f).cwiseProduct(V.row(k)).sum());
    };
    for (int k = 0; k < V.rows(); ++k) {
      for (int e = 0; e < result.Heq().rows(); ++e)
        valid = valid && std::abs(slack(result.Heq(), result.beq(), e, k)) < 1e-9;
    }
    for (Eigen::Index f = 0; f < result.H().rows(); ++f) {
      oracle::Indices on;
      for (int k = 0; k < V.rows(); ++k) {
        valid = valid && slack(result.H(), result.b(), f, k) > -1e-9;
        if (slack(result.H(), result.b(), f, k) < 1e-9) on.push_back(k);
      }
      found.insert(on);
      on.erase(std::remove_if(on.begin(), on.end(), [&](int k) { return D.neighbours(k).empty(); }),
               on.end());
      valid = valid &&
              std::equal(on.begin(), on.end(), search.incidence()[f].begin(), search.incidence()[f].end());
    }
    std::multiset<oracle::Indices> expected;
    for (const auto& facet : truth.facets) {
      if (truth.rank > 1) expected.insert(facet.first);
    }
    REQUIRE(found == expected);
    REQUIRE(valid);
  }
}

void require_random_sets(unsigned seed, int trials, const Options& options) {
  std::mt19937 random(seed);
  for (int trial = 0; trial < trials; ++trial) {
    const int d = 1 + trial % 6;
    const int count = 2 + static_cast<int>(random() % 9);
    const oracle::Rows points = oracle::grid_rows(random, count, d, 0, 1 + trial / 6 % 3);
    const oracle::Hull truth = oracle::polytope(points);
    CAPTURE(trial);
    require_truth<double>(points, d, truth, options);
    if (trial / 18 % 2 == 0) require_truth<Rational>(points, d, truth, options);
    if (trial / 18 % 8 == 1) require_truth<int>(points, d, truth, options);
  }
}

TEST_CASE("the stages agree with brute force on facets and on D", "[property][oracle]") {
  require_random_sets(1, 2400, {});
}

TEST_CASE("the stages agree with brute force on threads", "[property][threads]") {
  Options options;
  options.threads = 3;
  options.detail_overrides.always_share = true;
  require_random_sets(2, 72, options);
}

}  // namespace stages_test
