// What engine.hpp promises: an engine can be paused, read and grown. And the stores of planes under them.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <set>
#include <vector>

#include "facetry/detail/drive/exact.hpp"
#include "facetry/detail/drive/floating_lineup.hpp"
#include "support/catch.hpp"
#include "support/shapes.hpp"

namespace engine_objects_test {

using facetry::Integer;
using facetry::Options;
using namespace facetry::detail;
using Planes = std::set<std::vector<Integer>>;
using Sets = std::set<std::vector<int>>;

// Appends each row of V, times `factor`, as a point or as a ray.
template <class Number, class Matrix>
void append(Table<Number>& rows, const Matrix& V, const Number& factor = 1, int lead = 1) {
  for (Index i = 0; i < V.rows(); ++i) {
    Number* row = rows.add_row();
    row[0] = lead;
    for (Index j = 0; j < V.cols(); ++j) row[j + 1] = factor * static_cast<Number>(V(i, j));
    if constexpr (is_exact<Number>) make_primitive(row, rows.width());
  }
}

Planes planes_in(const Table<Integer>& table) {
  Planes planes;
  for (Index f = 0; f < table.rows(); ++f) planes.emplace(table[f], table[f + 1]);
  return planes;
}

// Also requires that each plane comes once, with ascending rows that are on it.
template <class AnyEngine>
Planes planes_of(const AnyEngine& engine, const Table<Integer>& rows) {
  Planes planes;
  bool right = true;
  engine.emit([&](const Integer* plane, facetry::IndexRange on) {
    right =
        right && planes.emplace(plane, plane + rows.width()).second && std::is_sorted(on.begin(), on.end());
    for (const int row : on) right = right && dot(plane, rows[row], rows.width()).is_zero();
  });
  REQUIRE(right);
  return planes;
}

Planes truth(const Table<Integer>& rows) {
  Options options;
  options.method = facetry::Method::branch_search;
  Context context(options);
  return planes_in(solve_exactly(Cone<Integer>{rows, {0, rows.width()}}, context).planes);
}

template <class AnyEngine>
Sets sets_of(const AnyEngine& engine) {
  Sets sets;
  engine.emit([&](const double* /*plane*/, facetry::IndexRange on) { sets.emplace(on.begin(), on.end()); });
  return sets;
}

TEST_CASE("An engine that is paused and read after each step ends as one that runs through") {
  Table<Integer> rows(0, 5);
  append(rows, shapes::Random(1).grid(40, 4, 0, 3));
  const Planes expected = truth(rows);
  const Options options;
  Context context(options);
  const ExactLineup lineup(rows, context);
  const auto check = [&](auto stepped, auto whole) {
    int pauses = 0;
    for (; stepped->advance(one_step) == EngineState::paused; ++pauses) planes_of(*stepped, rows);
    CHECK(pauses > 3);
    const Work half = stepped->work() / 2;
    REQUIRE(whole->advance(half - whole->work()) == EngineState::paused);
    CHECK(whole->work() >= half);
    REQUIRE(whole->advance(unlimited) == EngineState::done);
    CHECK(whole->advance(unlimited) == EngineState::done);
    CHECK(whole->work() == stepped->work());
    CHECK(planes_of(*stepped, rows) == expected);
    CHECK(planes_in(stepped->release().planes) == expected);
  };
  check(lineup.simplicial(unlimited), lineup.simplicial(unlimited));
  check(lineup.race(), lineup.race());
  check(lineup.branch({}), lineup.branch({}));
}

TEST_CASE("An engine says when it has met its limit") {
  Table<Integer> rows(0, 6);
  append(rows, shapes::cube(5));
  const Options options;
  Context context(options);
  const ExactLineup lineup(rows, context);
  const auto engine = lineup.simplicial(0);
  CHECK(engine->advance(unlimited) == EngineState::unsuitable);
  CHECK(engine->advance(unlimited) == EngineState::unsuitable);
  CHECK(lineup.branch(branch::ProbeLimits{4, 0})->advance(unlimited) == EngineState::unsuitable);
  CHECK(lineup.branch(branch::ProbeLimits{5, 0})->advance(unlimited) == EngineState::done);
}

TEST_CASE("The insertion engines take more exact rows, when done and when paused", "[property]") {
  for (int seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    shapes::Random random(seed);
    const int d = 2 + seed % 3;
    Table<Integer> rows(0, d + 1);
    append(rows, shapes::simplex(d));
    append(rows, random.grid(6, d, 0, 2));
    Options options;
    options.detail_overrides.no_head_start = options.detail_overrides.bulk_kernels = seed % 2 == 0;
    Context context(options);
    const ExactLineup lineup(rows, context);
    const auto simplicial = lineup.simplicial(unlimited);
    const auto race = lineup.race();
    // Each batch reaches farther: planes outgrow 64 bits, then rows do, and rays end in the whole space.
    int batch = 0;
    for (const int bits : {0, 1, 25, 58, 70, 0, 0, 0}) {
      const Work budget = (seed + batch) % 3 == 0 ? one_step : unlimited;
      const bool done = simplicial->advance(budget) == EngineState::done;
      if (race->advance(budget) == EngineState::done && done) {
        const Planes expected = truth(rows);
        REQUIRE(planes_of(*simplicial, rows) == expected);
        REQUIRE(planes_of(*race, rows) == expected);
      }
      if (++batch <= 5) append(rows, random.grid(random.between(1, 8), d, -2, 3), Integer(1) << bits);
      if (batch > 5)
        append(rows, shapes::cross(d).middleRows(batch == 6 ? 0 : 1, batch == 6 ? 1 : 2 * d - 1), Integer(1),
               0);
      simplicial->add_rows();
      race->add_rows();
    }
    REQUIRE((simplicial->advance(unlimited) == EngineState::done &&
             race->advance(unlimited) == EngineState::done));
    REQUIRE(planes_in(simplicial->release().planes) == truth(rows));
    REQUIRE(planes_in(race->release().planes) == truth(rows));
  }
}

TEST_CASE("The insertion engines take more floating rows") {
  shapes::Random random(2);
  RealRows<double> input{Table<double>(0, 4), Space::affine, 1e-13};
  append(input.rows, random.sphere(10, 3));
  const Options options;
  Context context(options);
  RealBasis<double> basis(input.rows, Space::affine);
  basis.span(input.tolerance, context);
  const InitialSimplex<double> simplex = basis.simplex();
  SimplicialEngine<FilteredGeometry<double>> simplicial(input, simplex, unlimited, context);
  DoubleDescription<TolerantPlanes<double>> facets(TolerantPlanes<double>(input), sequence(10), simplex,
                                                   context);
  for (Index n = 10; n < 100; n += 15) {
    REQUIRE((simplicial.advance(unlimited) == EngineState::done &&
             facets.advance(unlimited) == EngineState::done));
    CHECK(length(sets_of(simplicial)) == 2 * n - 4);
    CHECK(sets_of(simplicial) == sets_of(facets));
    append(input.rows, random.sphere(15, 3));
    simplicial.add_rows();
    facets.add_rows();
  }
}

TEST_CASE("Exact planes give the true sign on both sides of the limit of 64 bits") {
  std::mt19937_64 random(3);
  const auto number = [&](int bits) {
    return Integer(random() >> (64 - bits)) * (random() % 2 == 0 ? 1 : -1);
  };
  int narrow = 0;
  for (int turn = 0; turn < 4000; ++turn) {
    const int row_bits = 1 + turn % 63;
    const int plane_bits = std::clamp(58 - row_bits + turn / 63 % 10, 1, 64);
    Table<Integer> rows(1, 4);
    Array<Integer> plane(4);
    for (Index j = 0; j < 4; ++j) rows[0][j] = number(row_bits);
    for (Integer& x : plane) x = number(plane_bits);
    ExactPlanes planes(rows, false);
    planes.resize(1);
    planes.assign(0, plane.data());
    narrow += planes.is_wide() ? 0 : 1;
    REQUIRE(planes.side(0, 0) == dot(plane.data(), rows[0], 4).sign());
  }
  CHECK((narrow > 400 && narrow < 3600));
}

TEST_CASE("The error bound of the filter never lets a wrong sign through", "[property]") {
  std::int64_t left_to_integers = 0;
  for (int seed = 0; seed < 40; ++seed) {
    // Points a few roundings off the faces of a turned cube: most values are about as large as the bound.
    shapes::Random random(seed);
    const int d = 3 + seed % 2;
    const Eigen::MatrixXd V = random.grid(40, d, -2, 2).cast<double>() * random.rotation(d) / 4 +
                              std::ldexp(1e-16, seed % 10) * random.noise(40, d);
    RealRows<double> input{Table<double>(0, d + 1), Space::affine, 1e-13};
    append(input.rows, V);
    const Options options;
    Context context(options);
    RealBasis<double> basis(input.rows, Space::affine);
    basis.span(input.tolerance, context);
    const InitialSimplex<double> simplex = basis.simplex();
    SimplicialEngine<FilteredGeometry<double>> engine(input, simplex, unlimited, context);
    REQUIRE(engine.advance(unlimited) == EngineState::done);
    const Triangulation<double> found = engine.release();
    left_to_integers += context.report().exact_signs;

    ExactSigns<double> exact(input.rows, simplex.rows);
    int beyond = 0;
    for (const facetry::IndexRange on : found.simplices.incidence) {
      const Integer* plane = exact.plane(0, on.begin());
      for (int row = 0; row < 40; ++row) beyond += exact.side(plane, row) < 0 ? 1 : 0;
    }
    CAPTURE(seed);
    REQUIRE(beyond == 0);
  }
  CHECK(left_to_integers > 0);
}

}  // namespace engine_objects_test
