// The vertices of many inequalities that have few, by the oracle engine: the primal-dual method.
#pragma once

#include <optional>
#include <utility>

#include "../../engine/oracle/oracle_engine.hpp"
#include "../exact.hpp"
#include "exact_program.hpp"

namespace facetry::detail {

/// The planes of the cone of `rows`, which have full rank, or nothing if they prove not to be few. They are
/// the vertices of the polytope of all planes on which the rows sum to 1.
inline std::optional<Table<Integer>> few_planes(const Table<Integer>& rows, Context& context) {
  const Index n = rows.rows();
  const Index m = rows.width();
  Cone<Integer> slice{Table<Integer>(n, m + 1), Table<Integer>(1, m + 1)};
  slice.lines[0][0] = -1;
  for (Index i = 0; i < n; ++i) {
    if (i % 256 == 0) context.poll();
    for (Index c = 0; c < m; ++c) slice.lines[0][c + 1] += slice.rows[i][c + 1] = rows[i][c];
  }
  Table<Integer> identity(m + 1, m + 1);
  for (Index c = 0; c <= m; ++c) identity[c][c] = 1;
  ExactProgram program(slice, std::move(identity), context);
  Table<Integer> planes(0, m);
  if (program.is_empty()) return planes;

  if (!context.overrides().early_oracle) {
    Array<Integer> constant(m + 1);
    constant[0] = -1;
    const Answer first = program.lowest(Query(std::move(constant)));
    Index touched = 0;
    for (Index i = 0; i < n; ++i) touched += static_cast<Index>(dot(rows[i], &first.row[1], m).is_zero());
    if (touched < tuning::least_rows_at_oracle_vertex(m)) return std::nullopt;
  }
  OracleEngine engine(program, Table<Integer>(0, m + 1), solve_exactly<Integer>, context);
  while (engine.advance(one_step) == EngineState::paused) {
    if (!tuning::is_few_for_oracle(engine.generators(), engine.facets(), n)) return std::nullopt;
  }
  const Table<Integer> found = engine.release().rows;
  for (Index i = 0; i < found.rows(); ++i) {
    planes.push_back(found[i] + 1);
    make_primitive(planes[i], m);
  }
  return planes;
}

/// What `solve_exactly` gives, or nothing if the planes prove not to be few. `Number` is `Integer`: as a
/// template it is compiled only where it is used.
template <class Number>
std::optional<Hull<Number>> solve_by_oracle(Cone<Number> cone, Context& context) {
  Reduction<Integer> reduction = reduce_to_full_rank(cone, context);
  if (cone.rows.width() < 2) return std::nullopt;
  std::optional<Table<Integer>> planes = few_planes(cone.rows, context);
  if (!planes) return std::nullopt;
  Incidence incidence = full_incidence(*planes, cone.rows, context);
  note_engine(Engine::oracle, context);
  context.report().arithmetic = Arithmetic::wide_integer;
  return exact_hull({std::move(*planes), std::move(incidence)}, cone.rows, std::move(reduction), context);
}

#ifdef FACETRY_SEPARATE_COMPILATION
extern template std::optional<Hull<Integer>> solve_by_oracle(Cone<Integer>, Context&);
#endif

/// Runs `usual(context)`. Should its working result grow far past the number of `rows`, `by_oracle(context)`
/// gets one try, and ends the run if it gives a hull.
template <class Number, class Usual, class ByOracle>
Hull<Number> with_oracle_in_reserve(const Table<Number>& rows, const Usual& usual, const ByOracle& by_oracle,
                                    Context& context) {
  struct Overtaken {};
  const Overrides& overrides = context.overrides();
  if (context.options().method != Method::automatic || overrides.engine != ForcedEngine::none ||
      !(overrides.early_oracle || tuning::has_rows_for_oracle(rows.rows(), rows.width())))
    return usual(context);
  std::optional<Hull<Number>> hull;
  const auto attempt = [&] {
    Context own(context, context.options());
    try {
      hull = by_oracle(own);
    } catch (const OutOfRoom&) {
      return;  // the paused engine may still fit
    }
    if (!hull) return;
    context.report() = own.report();
    throw Overtaken();
  };
  try {
    const Context::Watch watch(
        context, overrides.early_oracle ? 0 : tuning::facets_before_oracle(rows.rows()), attempt);
    return usual(context);
  } catch (const Overtaken&) {
    return std::move(*hull);
  }
}

}  // namespace facetry::detail
