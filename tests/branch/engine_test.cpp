// The branch-search engine on homogeneous rows, against brute force and known counts.
#include <algorithm>
#include <atomic>
#include <cmath>
#include <facetry/detail/engine/branch/branch_engine.hpp>
#include <map>
#include <random>

#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace engine_test {

using namespace facetry;
using namespace facetry::detail;

template <class Number>
Table<Number> table_of(const oracle::Rows& rows, bool polytope) {
  Table<Number> table(0, length(rows[0]));
  for (const oracle::Row& row : rows) {
    Number* out = table.add_row();
    for (Index c = 0; c < table.width(); ++c) out[c] = static_cast<Number>(row[to_size(c)]);
    if constexpr (!is_exact<Number>) {
      if (polytope) scale(out + 1, Number(1) / 7, table.width() - 1);
    }
    if (!polytope) lp::normalise_row(out, table.width());
  }
  return table;
}

// A positive `degree` makes the run a probe, for facets of 3 points or more.
template <class Number>
std::optional<Boundary<Number>> branch_search(const Table<Number>& rows, double tolerance, Index degree,
                                              Context& context) {
  std::optional<branch::ProbeLimits> probe;
  if (degree > 0) probe = {degree, 3};
  BranchEngine<Number> engine(rows, tolerance, probe, context);
  if (engine.advance(unlimited) != EngineState::done) return std::nullopt;
  return engine.release();
}

template <class Number>
std::optional<Boundary<Number>> run(const Table<Number>& rows, const Options& options = {},
                                    Index degree = 0) {
  Context context(options);
  return branch_search(rows, 1e-14, degree, context);
}

template <class Number>
void require_facets(const Table<Number>& rows, const oracle::Hull& truth, const Options& options = {}) {
  const auto found = run(rows, options);
  REQUIRE(found);
  REQUIRE(found->incidence.size() == truth.facets.size());
  std::set<oracle::Indices> seen;
  bool right = true;
  for (Index f = 0; f < found->planes.rows(); ++f) {
    const oracle::Indices on(found->incidence[f].begin(), found->incidence[f].end());
    right = right && truth.facets.count(on) == 1 && seen.insert(on).second;
    for (int k = 0; k < rows.rows(); ++k) {
      const int side = lp::sign_of(dot(found->planes[f], rows[k], rows.width()), 1e-12);
      right = right && side == (std::binary_search(on.begin(), on.end(), k) ? 0 : 1);
    }
  }
  REQUIRE(right);
}

oracle::Rows cube(int d) {
  oracle::Rows points;
  for (int bits = 0; bits < 1 << d; ++bits) {
    points.emplace_back();
    for (int c = 0; c < d; ++c) points.back().push_back((bits >> c) & 1);
  }
  return oracle::homogenised(points);
}

oracle::Rows cross_polytope(int d) {
  oracle::Rows points(to_size(2 * d), oracle::Row(to_size(d)));
  for (std::size_t k = 0; k < points.size(); ++k) points[k][k / 2] = k % 2 == 0 ? 1 : -1;
  return oracle::homogenised(points);
}

// The pyramid over a polygon: its apex has a neighbour for each side.
oracle::Rows pyramid(int sides) {
  oracle::Rows points{{0, 1, 1}};
  for (int t = 0; t < sides; ++t) points.push_back({t, t * t, 0});
  return oracle::homogenised(points);
}

TEST_CASE("branch search finds the facets of grid polytopes", "[property][oracle]") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 1800; ++trial) {
    const int d = 1 + trial % 6;
    const int count = d + 1 + static_cast<int>(random() % (d > 4 ? 5 : 9));
    const oracle::Rows rows = oracle::homogenised(oracle::grid_rows(random, count, d, 0, 1 + trial / 6 % 3));
    const oracle::Hull truth = oracle::cone(rows);
    if (truth.rank <= d) continue;
    Options options;
    options.threads = 1;
    options.detail_overrides.simd = static_cast<Simd>(trial / 18 % 3);
    options.detail_overrides.always_share = options.detail_overrides.bulk_kernels =
        options.detail_overrides.early_bland = trial / 54 % 2 == 0;
    options.detail_overrides.early_hand_over = trial / 108 % 2 == 1;
    CAPTURE(trial);
    require_facets(table_of<Integer>(rows, true), truth, options);
    require_facets(table_of<double>(rows, true), truth, options);
    if (trial % 5 == 0) require_facets(table_of<long double>(rows, true), truth, options);
  }
}

TEST_CASE("branch search finds the facets of cones, with lines or without", "[property]") {
  std::mt19937 random(2);
  std::map<int, int> by_lineality;
  for (int trial = 0; trial < 1500; ++trial) {
    const int m = 2 + trial % 5;
    oracle::Rows rows = oracle::grid_rows(random, m + static_cast<int>(random() % 6), m, -1, 1 + trial % 2);
    rows.erase(std::remove(rows.begin(), rows.end(), oracle::Row(to_size(m))), rows.end());
    const oracle::Hull truth = oracle::cone(rows);
    if (truth.rank < m) continue;
    ++by_lineality[truth.lineality];
    CAPTURE(trial);
    Options options;
    options.detail_overrides.early_hand_over = trial / 10 % 2 == 1;
    require_facets(table_of<Integer>(rows, false), truth, options);
    require_facets(table_of<double>(rows, false), truth, options);
  }
  for (int lineality = 0; lineality < 5; ++lineality) CHECK(by_lineality[lineality] > 0);
}

TEST_CASE("a cone that is nearly a half-space is seldom refused, and never wrong", "[property]") {
  int refused = 0;
  std::mt19937 random(7);
  for (int trial = 0; trial < 200; ++trial) {
    const int d = 2 + trial % 2;
    const oracle::Rows points = oracle::homogenised(oracle::grid_rows(random, 12, d, -2, 2));
    const oracle::Hull truth = oracle::cone(points);
    if (truth.rank <= d) continue;
    Table<double> rows = table_of<double>(points, false);
    for (Index k = 0; k < rows.rows(); ++k) {
      rows[k][0] = 1e-4 * rows[k][0] + 0.3 * rows[k][1] + 0.7 * rows[k][2];
      lp::normalise_row(rows[k], d + 1);
    }
    CAPTURE(trial);
    if (run(rows)) {
      require_facets(rows, truth);
    } else {
      ++refused;
    }
  }
  CHECK(refused < 8);
}

TEST_CASE("branch search is exact where doubles see nothing", "[property]") {
  std::mt19937 random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const int d = 2 + trial % 3;
    const oracle::Rows points = oracle::homogenised(oracle::grid_rows(random, d + 7, d, 0, 2));
    const oracle::Hull truth = oracle::cone(points);
    if (truth.rank <= d) continue;
    // A shear, a far offset or a projective map keeps the faces.
    Table<Integer> rows = table_of<Integer>(points, true);
    const Integer huge = (Integer(1) << (trial % 11 == 0 ? 1100 : 70)) + 1;
    const int kind = trial / 6 % 3;
    for (Index k = 0; k < rows.rows(); ++k) {
      rows[k][kind == 2 ? 0 : 1] += huge * rows[k][kind == 1 ? 0 : 2];
      make_primitive(rows[k], d + 1);
    }
    CAPTURE(trial);
    require_facets(rows, truth);
  }
}

TEST_CASE("simple vertices are closed by F alone") {
  const Options options;
  Context context(options);
  CHECK(branch_search(table_of<Integer>(cube(10), true), 0, 0, context)->planes.rows() == 20);
  CHECK(context.report().edges_by_projection + context.report().edges_by_lp <= 10 * 11);
  CHECK(context.report().arithmetic == Arithmetic::machine_integer);
}

TEST_CASE("a vertex may have many edges, and a facet few of the points") {
  const auto found = run(table_of<Integer>(pyramid(150), true));
  CHECK(found->planes.rows() == 151);
  oracle::Rows polygon;
  for (int t = 0; t < 1600; ++t) polygon.push_back({1, t, t * t});
  CHECK(run(table_of<Integer>(polygon, true))->incidence.entries() == 3200);
}

TEST_CASE("the probe keeps simple polytopes and leaves the rest") {
  CHECK(run(table_of<Integer>(cube(7), true), {}, 9));
  CHECK_FALSE(run(table_of<Integer>(cross_polytope(7), true), {}, 9));
  oracle::Rows capped = cube(7);
  for (oracle::Row& row : capped) row[1] *= 2;
  capped.push_back({2, 5, 1, 1, 1, 1, 1, 1});
  CHECK_FALSE(run(table_of<Integer>(capped, true), {}, 9));
  CHECK(run(table_of<Integer>(capped, true))->planes.rows() == 13 + 12);
  std::mt19937 random(4);
  CHECK_FALSE(
      run(table_of<Integer>(oracle::homogenised(oracle::grid_rows(random, 3000, 3, 0, 99999)), true), {}, 9));
}

TEST_CASE("noise around the tolerance gives fitting facets or nothing", "[property]") {
  std::mt19937 random(5);
  const Options options;
  int refused = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const double noise = 1e-6 * std::pow(10.0, trial % 5 - 2);
    Table<double> rows = table_of<double>(cube(4), true);
    for (Index k = 0; k < rows.rows(); ++k) {
      for (Index c = 1; c < 5; ++c) rows[k][c] += noise * (static_cast<double>(random() % 2001) / 1000 - 1);
    }
    Context context(options);
    const auto found = branch_search(rows, 1e-6, 0, context);
    if (noise < 2e-7) REQUIRE((found && found->planes.rows() == 8));
    refused += found ? 0 : 1;
    for (Index f = 0; found && f < found->planes.rows(); ++f) {
      for (const int k : found->incidence[f]) REQUIRE(std::abs(dot(found->planes[f], rows[k], 5)) < 1.01e-6);
    }
  }
  CHECK(refused > 0);
}

TEST_CASE("branch search gives the same result on any number of threads", "[threads]") {
  std::mt19937 random(6);
  for (const oracle::Rows& points :
       {cube(7), cross_polytope(6), oracle::homogenised(oracle::grid_rows(random, 60, 4, 0, 4))}) {
    const Table<Integer> rows = table_of<Integer>(points, true);
    Options options;
    options.detail_overrides.always_share = options.detail_overrides.always_report = true;
    options.threads = 1;
    const auto alone = run(rows, options);
    options.threads = 4;
    const auto shared = run(rows, options);
    REQUIRE(alone->incidence == shared->incidence);
    CHECK(std::equal(alone->planes[0], alone->planes[alone->planes.rows()], shared->planes[0]));
  }
}

TEST_CASE("branch search honours the limits", "[threads]") {
  const Table<Integer> rows = table_of<Integer>(cross_polytope(9), true);
  Options options;
  options.detail_overrides.always_share = options.detail_overrides.always_report = true;
  options.threads = 2;
  std::atomic<bool> cancel{false};
  SECTION("rows") {
    options.max_rows = 300;
    CHECK_THROWS_AS(run(rows, options), LimitExceeded);
  }
  SECTION("bytes") {
    options.max_bytes = 10000;
    CHECK_THROWS_AS(run(rows, options), LimitExceeded);
  }
  SECTION("cancellation") {
    options.cancel = &cancel;
    options.progress = [&](const Progress& progress) { cancel = progress.done > 1; };
    CHECK_THROWS_AS(run(rows, options), Cancelled);
  }
}

}  // namespace engine_test
