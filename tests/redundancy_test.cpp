// Redundancy removal against enumeration, and under changes that must not matter.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <facetry/redundancy.hpp>
#include <limits>
#include <random>
#include <vector>

#include "support/catch.hpp"
#include "support/oracle.hpp"
#include "support/shapes.hpp"

namespace redundancy_test {

using namespace facetry;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Indices = std::vector<int>;

Indices within(const Indices& rows, int begin, int end) {
  Indices part;
  for (const int k : rows) {
    if (k >= begin && k < end) part.push_back(k - begin);
  }
  return part;
}

void append(oracle::Rows& rows, const oracle::Rows& more, int head, int sign) {
  for (oracle::Row row : more) {
    if (head >= 0) row.insert(row.begin(), head);
    for (std::int64_t& x : row) x *= sign;
    rows.push_back(row);
  }
}

VectorXd random_scales(std::mt19937& random, Eigen::Index count, int decades) {
  VectorXd scales(count);
  for (double& x : scales) x = std::pow(10.0, decades * (static_cast<double>(random() % 2001) / 1000 - 1));
  return scales;
}

TEST_CASE("redundant inequalities agree with enumeration", "[property]") {
  std::mt19937 random(1);
  int empty = 0;
  int flat = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const int d = 1 + trial % 4;
    const int n = static_cast<int>(random() % 10);
    const oracle::Rows given = oracle::grid_rows(random, n, d + 1, -1, 1 + trial / 4 % 2);
    const oracle::Rows equations = oracle::grid_rows(random, trial % 7 / 5, d + 1, -1, 1);
    oracle::Rows rows{oracle::Row(detail::to_size(d + 1))};
    rows[0][0] = 1;
    append(rows, given, -1, 1);
    append(rows, equations, -1, 1);
    append(rows, equations, -1, -1);
    const oracle::Hull truth = oracle::cone(rows);
    const Indices lineal = oracle::smallest_face(rows, truth, {});
    const bool is_empty = !lineal.empty() && lineal[0] == 0;
    empty += is_empty ? 1 : 0;
    flat += !is_empty && equations.empty() && truth.lineality > 0 ? 1 : 0;

    const auto require_truth = [&](const auto& A, const auto& Aeq) {
      const auto result =
          remove_redundant_inequalities(-A.rightCols(d), A.col(0), -Aeq.rightCols(d), Aeq.col(0));
      REQUIRE(result.dimension == (is_empty ? -1 : d - truth.lineality));
      REQUIRE(result.kept == (is_empty ? Indices() : within(truth.vertices, 1, n + 1)));
      REQUIRE(result.hidden_equations == (is_empty ? Indices() : within(lineal, 1, n + 1)));
      REQUIRE(result.Heq.rows() == (is_empty ? 1 : truth.lineality));
      REQUIRE(result.H == -A(result.kept, Eigen::indexing::all).rightCols(d));
      REQUIRE_FALSE(result.report.fell_back);
    };
    CAPTURE(trial);
    require_truth(oracle::to_matrix<Matrix<int>>(given, d + 1),
                  oracle::to_matrix<Matrix<int>>(equations, d + 1));
    const VectorXd units = random_scales(random, d + 1, trial % 3 * 20);
    require_truth(MatrixXd(random_scales(random, n, 30).asDiagonal() *
                           oracle::to_matrix<MatrixXd>(given, d + 1) * units.asDiagonal()),
                  MatrixXd(oracle::to_matrix<MatrixXd>(equations, d + 1) * units.asDiagonal()));
  }
  CHECK(empty > 100);
  CHECK(flat > 20);
}

TEST_CASE("redundant points and rays agree with enumeration", "[property]") {
  std::mt19937 random(2);
  for (int trial = 0; trial < 1500; ++trial) {
    const int d = 1 + trial % 5;
    const int n = 1 + static_cast<int>(random() % 8);
    const int r = trial / 5 % 4;
    const oracle::Rows points = oracle::grid_rows(random, n, d, 0, 2);
    const oracle::Rows rays = oracle::grid_rows(random, r, d, -1, 1);
    const oracle::Rows lines = oracle::grid_rows(random, trial % 7 / 6, d, -1, 1);
    oracle::Rows rows = oracle::homogenised(points);
    append(rows, rays, 0, 1);
    append(rows, lines, 0, 1);
    append(rows, lines, 0, -1);
    const oracle::Hull truth = oracle::cone(rows);

    const auto require_truth = [&](const auto& result) {
      REQUIRE(result.dimension == truth.rank - 1);
      REQUIRE(result.kept == within(truth.vertices, 0, n));
      REQUIRE(result.kept_rays == within(truth.vertices, n, n + r));
      REQUIRE(result.hidden_lines == within(oracle::smallest_face(rows, truth, {}), n, n + r));
      REQUIRE(result.lines.rows() == truth.lineality);
      REQUIRE_FALSE(result.report.fell_back);
    };
    CAPTURE(trial);
    const auto thirds = [&](const oracle::Rows& x) {
      return (oracle::to_matrix<Matrix<Rational>>(x, d) / Rational(3)).eval();
    };
    require_truth(remove_redundant_points(thirds(points), thirds(rays), thirds(lines)));
    const VectorXd units = random_scales(random, d, 2) * std::pow(1e50, trial % 3 - 1);
    const auto scaled = [&](const oracle::Rows& x, double offset) {
      return MatrixXd((oracle::to_matrix<MatrixXd>(x, d).array() + offset).matrix() * units.asDiagonal());
    };
    require_truth(
        remove_redundant_points(scaled(points, trial % 2 * 1000.1), scaled(rays, 0), scaled(lines, 0)));
  }
}

// The box from `low` to `high` in the plane, then one more row.
std::pair<MatrixXd, VectorXd> box_and(double low, double high, double a0, double a1, double b) {
  return {MatrixXd{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {a0, a1}}, VectorXd{{high, high, -low, -low, b}}};
}

TEST_CASE("far rows, offsets and entries of rounding noise do not hide a box") {
  for (const auto& [H, b] :
       {box_and(0, 1, 1, 1, 1e30), box_and(1e6, 1e6 + 0.01, 1, 1, 3e6), box_and(0, 1, 1, 6e-17, 1),
        box_and(1e-17, 1, -1, -1, 1e-17), box_and(0.1, 0.3, 0.7, 0.7, 0.42)}) {
    const auto result = remove_redundant_inequalities(H, b);
    CHECK(result.kept == Indices{0, 1, 2, 3});
    CHECK(result.dimension == 2);
  }
}

TEST_CASE("a turned needle is not empty, and a wide pointed cone has no line", "[property]") {
  Indices seeds{13465, 19059};  // in these the frames disagree
  for (int seed = 0; seed < 130; ++seed) seeds.push_back(seed);
  for (const int seed : seeds) {
    const MatrixXd H = shapes::Random(seed).needle();
    const VectorXd b = VectorXd::Ones(H.rows());
    CAPTURE(seed);
    REQUIRE(remove_redundant_inequalities(H, b).dimension == H.cols());
    MatrixXd rays(H.rows(), H.cols() + 1);
    rays << 1e-5 * b, H;
    REQUIRE(remove_redundant_points(MatrixXd::Zero(1, rays.cols()), rays).hidden_lines.empty());
  }
}

TEST_CASE("the tolerance is a distance, and 0 is exact") {
  Options options;
  const auto [H, b] = box_and(0, 100, 30, 40, 7000 - 50 * 0.01);  // cuts a corner 0.01 deep
  const MatrixXd V{{0, 0}, {100, 0}, {50, -0.01}, {0, 100}};
  for (const double tolerance : {0.0, 0.004, 0.03}) {
    options.tolerance = tolerance;
    CHECK(remove_redundant_inequalities(H, b, options).kept.size() == (tolerance < 0.01 ? 5 : 4));
    CHECK(remove_redundant_points(V, options).kept.size() == (tolerance < 0.01 ? 4 : 3));
  }
  const MatrixXd slab{{1, 1}, {-1, -1}};
  const Eigen::Vector2d sides(0.1 + 0.2, -0.3);
  CHECK(remove_redundant_inequalities(slab, sides).hidden_equations == Indices{0, 1});
  options.tolerance = 0;
  CHECK(remove_redundant_inequalities(slab, sides, options).kept == Indices{0, 1});
}

TEST_CASE("a finely sampled curve stays within the tolerance") {
  constexpr int n = 2000;
  const double step = 2 * std::acos(-1.0) / n;
  MatrixXd V(n, 2);
  for (int k = 0; k < n; ++k) V.row(k) << std::cos(k * step), std::sin(k * step);
  Options options;
  options.tolerance = 1e-3;
  Indices kept = remove_redundant_points(V, options).kept;
  CHECK(kept.size() < 300);
  kept.push_back(kept[0] + n);
  for (std::size_t k = 1; k < kept.size(); ++k)
    CHECK(1 - std::cos((kept[k] - kept[k - 1]) * step / 2) < 1.01e-3);
}

TEST_CASE("integers are decided beyond the precision of doubles") {
  const Integer big = Integer(1) << 120;
  const Matrix<Integer> V{{0, 0}, {big, big}, {2 * big, 2 * big}, {big + 1, big}, {0, big}, {big - 1, big}};
  CHECK(remove_redundant_points(V).kept == Indices{0, 2, 3, 4});
}

TEST_CASE("no rows, and rays without a point, are ordinary") {
  CHECK(remove_redundant_points(MatrixXd(0, 3)).dimension == -1);
  CHECK(remove_redundant_inequalities(MatrixXd(0, 3), VectorXd()).dimension == 3);
  const auto cone = remove_redundant_points(MatrixXd(), MatrixXd{{1, 1, 0}, {1, 0, 0}, {0, 2, 0}});
  CHECK(cone.dimension == 2);
  CHECK(cone.V.rows() == 0);
  CHECK(cone.rays == MatrixXd{{1, 0, 0}, {0, 2, 0}});
}

TEST_CASE("redundancy removal refuses bad input") {
  auto [H, b] = box_and(0, 1, 1, 1, std::numeric_limits<double>::infinity());
  CHECK_THROWS_AS(remove_redundant_inequalities(H, b), InvalidInput);
  CHECK_THROWS_AS(remove_redundant_inequalities(H, VectorXd::Ones(4).eval()), InvalidInput);
  CHECK_THROWS_AS(remove_redundant_points(H, MatrixXd(MatrixXd::Ones(1, 3))), InvalidInput);
}

TEST_CASE("redundancy removal runs on threads and honours the limits", "[threads]") {
  std::mt19937 random(3);
  const auto V = oracle::to_matrix<Matrix<int>>(oracle::grid_rows(random, 300, 5, -9, 9), 5);
  Options options;
  options.threads = 1;
  const Indices alone = remove_redundant_points(V, options).kept;
  options.threads = 3;
  options.detail_overrides.always_share = options.detail_overrides.early_bland = true;
  CHECK(remove_redundant_points(V, options).kept == alone);
  CHECK(remove_redundant_points(V.cast<float>(), options).kept == alone);

  std::atomic<bool> cancel{false};
  options.cancel = &cancel;
  options.max_rows = 20;
  CHECK_THROWS_AS(remove_redundant_points(V, options), LimitExceeded);
  options.detail_overrides.always_report = true;
  options.progress = [&](const Progress&) { cancel = true; };
  CHECK_THROWS_AS(remove_redundant_points(V, options), Cancelled);
}

}  // namespace redundancy_test
