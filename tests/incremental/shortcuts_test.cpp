// The local double description, and what the exact road does about long numbers.
#include <facetry/detail/engine/double_description/local_description.hpp>
#include <facetry/detail/frame/small_basis.hpp>
#include <facetry/detail/linalg/real_basis.hpp>
#include <facetry/facetry.hpp>

#include "support/catch.hpp"
#include "support/results.hpp"
#include "support/settings.hpp"
#include "support/shapes.hpp"
#include "support/variants.hpp"

namespace shortcuts_test {

using facetry::Facets;
using facetry::Integer;
using Integers = facetry::Matrix<Integer>;
using results::as_set;
using shapes::Points;
using shapes::Random;

TEST_CASE("The local double description finds the faces of a turned lattice", "[property]") {
  for (int seed = 0; seed < settings::number("FACETRY_CASES", 60); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int d = random.between(2, 5);
    const Points whole = random.grid(random.between(4 * d, 120), d, -1, random.between(1, 3));
    const Eigen::MatrixXd V = whole.cast<double>() * random.rotation(d);
    const auto options = variants::with(facetry::Method::incremental, variants::ForcedEngine::local);
    const Facets<double> hull = facetry::enumerate_facets(V, options);
    REQUIRE(as_set(hull.incidence) == as_set(facetry::enumerate_facets(whole).incidence));
    // If it had been refused, the plain form would have made its own planes too.
    const auto plain =
        variants::with(facetry::Method::incremental, variants::ForcedEngine::double_description);
    REQUIRE(hull.report.engine == facetry::Engine::double_description);
    if (whole.rows() > 60)
      REQUIRE(hull.report.planes < facetry::enumerate_facets(V, plain).report.planes + 2 * hull.H.rows());
  }
}

TEST_CASE("The local double description gives way at the apex of a cone") {
  using namespace facetry::detail;
  RealRows<double> cone{Table<double>(201, 4), Space::affine, 1e-13};
  cone.thickness = 0.1;
  for (int i = 0; i <= 200; ++i) {
    const std::array<double, 4> row{1, std::cos(i * 0.0314), std::sin(i * 0.0314), 1};
    std::copy_n(row.begin(), i < 200 ? 4 : 1, cone.rows[i]);
  }
  RealBasis<double> basis(cone.rows, cone.space);
  REQUIRE(basis.span_in_order({200, 0, 70, 140}, 0.1));
  const facetry::Options options;
  Context context(options);
  const auto outcome = [&](Work limit) {
    return LocalDescription<double>(cone, basis.simplex(), limit, context).advance(unlimited);
  };
  CHECK(outcome(1000) == EngineState::done);
  CHECK(outcome(20) == EngineState::unsuitable);
}

Integers long_numbers(Random& random, Eigen::Index rows, Eigen::Index columns, int bits) {
  Integers numbers(rows, columns);
  for (Integer& x : numbers.reshaped()) {
    for (x = random.between(-9, 9); x.bit_length() < bits;) x = (x << 20) + random.between(1, 1 << 20);
  }
  return numbers;
}

/// Each facet is primitive, cuts off no point, and is tight at its vertices.
void require_true_facets(const Integers& V, const Facets<Integer>& hull) {
  for (Eigen::Index f = 0; f < hull.H.rows(); ++f) {
    Integer content = hull.b(f);
    for (const Integer& x : hull.H.row(f)) content = gcd(content, x);
    REQUIRE(content == 1);
    const Integers values = V * hull.H.row(f).transpose();
    REQUIRE(values.maxCoeff() == hull.b(f));
    for (const int row : hull.incidence[f]) REQUIRE(values(row) == hull.b(f));
  }
}

TEST_CASE("A long linear map changes no face", "[property]") {
  for (int seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int d = random.between(4, 5);
    const Points whole = random.grid(random.between(d + 1, 16), d, -2, 2);
    Integers V = whole.cast<Integer>() * long_numbers(random, d, d + seed % 2, 70 + seed % 3 * 300);
    V.rowwise() += long_numbers(random, 1, V.cols(), 100).row(0);
    const Facets<Integer> hull = facetry::enumerate_facets(V);
    REQUIRE(as_set(hull.incidence) == as_set(facetry::enumerate_facets(whole).incidence));
    require_true_facets(V, hull);
    if (V.cols() > d) continue;
    const facetry::Options options;
    facetry::detail::Context context(options);
    facetry::detail::Table<Integer> rows(V.rows(), d + 1);
    for (int i = 0; i < V.rows(); ++i) {
      for (int c = 0; c <= d; ++c) rows[i][c] = c == 0 ? 1 : V(i, c - 1);
    }
    const auto basis = facetry::detail::SmallBasis::find(rows, context);
    REQUIRE(basis);
    REQUIRE(std::all_of(basis->rows()[0], basis->rows()[V.rows()],
                        [](const Integer& x) { return abs(x) < 10000; }));
  }
}

TEST_CASE("Long random numbers have the faces of their leading digits", "[property]") {
  for (int seed = 0; seed < 4; ++seed) {
    Random random(seed);
    const Integers V = long_numbers(random, seed % 2 == 0 ? 6 : 11, 5, 600);
    const Facets<Integer> hull = facetry::enumerate_facets(V);
    const Integers leading = V.unaryExpr([](const Integer& x) { return x >> 560; });
    REQUIRE(as_set(hull.incidence) == as_set(facetry::enumerate_facets(leading).incidence));
    require_true_facets(V, hull);
  }
}

TEST_CASE("Rank that a prime hides is still found") {
  const Points V = shapes::simplex(3) * ((std::int64_t{1} << 31) - 1);
  CHECK(facetry::enumerate_facets(V).dimension == 3);
}

}  // namespace shortcuts_test
