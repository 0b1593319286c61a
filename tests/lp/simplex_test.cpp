// The dual simplex method, against known optima, programs that cycle, and enumeration.
#include <cmath>
#include <facetry/detail/lp/simplex.hpp>
#include <facetry/rational.hpp>
#include <optional>
#include <random>
#include <vector>

#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace simplex_test {

using namespace facetry;
using namespace facetry::detail;

// Minimise cost . x over low <= x <= high and rows . (1, x) >= 0.
struct Problem {
  oracle::Row cost;
  int low;
  int high;
  oracle::Rows rows;
};

template <class Number>
void add(lp::LinearProgram<Number>& program, const oracle::Row& given) {
  Array<Number> row;
  for (const std::int64_t x : given) row.push_back(static_cast<Number>(x));
  if constexpr (!is_exact<Number>) lp::normalise_row(row.data(), row.size());
  program.add_row(row.data());
}

template <class Number>
void load(lp::LinearProgram<Number>& program, const Problem& problem) {
  Array<lp::Unknown<Number>> unknowns;
  for (const std::int64_t c : problem.cost) {
    unknowns.push_back(
        {static_cast<Number>(c), static_cast<Number>(problem.low), static_cast<Number>(problem.high)});
  }
  program.reset(unknowns);
  for (const oracle::Row& row : problem.rows) add<Number>(program, row);
}

template <class Number>
bool has_optimum(const lp::Tableau<Number>& tableau, const Rational& optimum) {
  if constexpr (is_exact<Number>) {
    return Rational(tableau.objective(), tableau.point()[0]) == optimum;
  } else {
    return std::abs(tableau.objective() - optimum.to_real<Number>()) < 1e-9;
  }
}

template <class Number>
void require_optimum(const Problem& problem, const std::optional<Rational>& optimum) {
  for (const bool early_bland : {false, true}) {
    Options options;
    options.detail_overrides.early_bland = early_bland;
    const Context context(options);
    lp::LinearProgram<Number> program;
    load<Number>(program, problem);
    REQUIRE(program.solve(context) == (optimum ? lp::Status::optimal : lp::Status::infeasible));
    if (optimum) REQUIRE(has_optimum(program.tableau(), *optimum));
  }
}

// The vertices of the feasible set are the facets of the cone of the rows.
std::optional<Rational> optimum_by_enumeration(const Problem& problem) {
  const std::size_t k = problem.cost.size();
  oracle::Rows rows = problem.rows;
  for (std::size_t c = 0; c < k; ++c) {
    for (const int sign : {1, -1}) {
      rows.emplace_back(k + 1);
      rows.back()[0] = sign > 0 ? -problem.low : problem.high;
      rows.back()[c + 1] = sign;
    }
  }
  std::optional<Rational> best;
  for (const auto& facet : oracle::cone(rows).facets) {
    const oracle::Row& x = facet.second;
    const Rational value(oracle::dot(problem.cost, {x.begin() + 1, x.end()}), x[0]);
    if (!best || value < *best) best = value;
  }
  return best;
}

// Two textbook programs on which the primal method cycles, and their duals for the dual method.
const Problem beale{{-3, 80, -2, 24}, 0, 100, {{0, -1, 32, 4, -36}, {0, -1, 24, 1, -6}, {1, 0, 0, -1, 0}}};
const Problem beale_dual{{0, 0, 1}, 0, 100, {{-3, 1, 2, 0}, {20, -8, -12, 0}, {-1, -2, -1, 2}, {6, 9, 3, 0}}};
const Problem marshall{{-10, 57, 9, 24}, 0, 100, {{0, -1, 11, 5, -18}, {0, -1, 3, 1, -2}, {1, -1, 0, 0, 0}}};
const Problem marshall_dual{
    {0, 0, 1}, 0, 100, {{-20, 1, 1, 2}, {114, -11, -3, 0}, {18, -5, -1, 0}, {24, 9, 1, 0}}};

TEMPLATE_TEST_CASE("programs that make textbook rules cycle are solved", "", double, long double, Integer) {
  require_optimum<TestType>(beale, Rational(-5));
  require_optimum<TestType>(beale_dual, Rational(5, 4));
  require_optimum<TestType>(marshall, Rational(-1));
  require_optimum<TestType>(marshall_dual, Rational(1));
}

TEST_CASE("a long run of stalls turns to Bland's rule") {
  // With no cost every pivot stalls. The rows x >= 1, x >= 2, ... enter one by one.
  const Options options;
  const Context context(options);
  Table<Integer> rows(0, 2);
  for (int bound = 0; bound < 100; ++bound) rows.push_back(Array<Integer>{-bound, 1}.data());
  lp::Tableau<Integer> tableau;
  tableau.start({{0, 0, 1000}});
  int free_choices = 0;
  const auto violated = [&](bool bland) {
    free_choices += bland ? 0 : 1;
    const int next = static_cast<int>(tableau.point()[1].to_int64()) + 1;
    return next < 100 ? next : -1;
  };
  const auto enter = [&](int id, bool bland) { return tableau.enter(rows[id], id + 2, bland); };
  CHECK(lp::iterate(tableau, {}, context, violated, enter) == lp::Status::optimal);
  CHECK(tableau.point()[1] == 99);
  CHECK(free_choices < 20);
}

TEST_CASE("degenerate programs agree with enumeration", "[property]") {
  std::mt19937 random(1);
  int infeasible = 0;
  for (int trial = 0; trial < 900; ++trial) {
    const int k = 1 + trial % 4;
    const Problem problem{oracle::grid_rows(random, 1, k, -1, 1)[0], -2, 3,
                          oracle::grid_rows(random, trial % 7, k + 1, -2, 2)};
    const std::optional<Rational> optimum = optimum_by_enumeration(problem);
    infeasible += optimum ? 0 : 1;
    CAPTURE(trial);
    require_optimum<Integer>(problem, optimum);
    require_optimum<double>(problem, optimum);
    require_optimum<long double>(problem, optimum);
  }
  CHECK(infeasible > 50);
}

TEMPLATE_TEST_CASE("rows added later continue the run, however many there are", "", double, Integer) {
  // The tangents y >= 2 t x - t^2 to a parabola; y - 61 x is least where those for 30 and 31 meet.
  const Options options;
  const Context context(options);
  lp::LinearProgram<TestType> program;
  load<TestType>(program, {{-61, 1}, -2000, 2000, {}});
  for (int t = -1000; t <= 1000; t += 2) add<TestType>(program, {t * t, -2 * t, 1});
  REQUIRE(program.solve(context) == lp::Status::optimal);
  CHECK(has_optimum(program.tableau(), -931));
  add<TestType>(program, {961, -62, 1});
  REQUIRE(program.solve(context) == lp::Status::optimal);
  CHECK(has_optimum(program.tableau(), Rational(-1861, 2)));
}

TEST_CASE("integers finish what doubles cannot see") {
  const Options options;
  const Context context(options);
  const Integer big = Integer(1) << 200;
  lp::LinearProgram<Integer> program;
  program.reset({{-big, 0, 1}, {-big - 1, 0, 1}});
  program.add_row(Array<Integer>{big, -big, -big}.data());
  program.add_row(Array<Integer>{big - 1, 0, -big}.data());
  REQUIRE(program.solve(context) == lp::Status::optimal);
  CHECK(Rational(program.tableau().point()[1], program.tableau().point()[0]) == Rational(1, big));
}

TEST_CASE("a cutoff stops a run whose objective cannot be negative") {
  const Options options;
  const Context context(options);
  lp::LinearProgram<Integer> program;
  load<Integer>(program, marshall_dual);
  CHECK(program.solve(context, 0.0) == lp::Status::not_negative);
  load<Integer>(program, marshall);
  CHECK(program.solve(context, 0.0) == lp::Status::optimal);
}

}  // namespace simplex_test
