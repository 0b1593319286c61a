// Defines what oracles.hpp declares.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "../../engine/oracle/oracle_engine.hpp"
#include "../../engine/oracle/tolerant_oracle_engine.hpp"
#include "../../frame/homogenise.hpp"
#include "../../number/field.hpp"
#include "../floating/exact_reading.hpp"
#include "../floating/structure.hpp"
#include "../oracle/floating_program.hpp"
#include "../oracle/patches.hpp"
#include "../oracle/sum_oracle.hpp"

namespace facetry::detail {

template <class Field>
std::unique_ptr<Oracle> exact_program(const Cone<Integer>& cone, const Table<Field>& map, Context& context) {
  // All rows of the map share one denominator, which is its first entry.
  Table<Integer> whole(map.rows() + 1, map.width());
  write_row<Rational>(whole[0], whole.rows() * map.width(), [&](Index at) {
    return at < map.width() ? Rational(at == 0 ? 1 : 0) : Rational(map[0][at - map.width()]);
  });
  return std::make_unique<ExactProgram>(cone, std::move(whole), context);
}

template <class = void>
std::unique_ptr<Oracle> floating_program(FloatingRows rows, const Table<long double>& map, Context& context) {
  return std::make_unique<FloatingProgram>(std::move(rows), map, context);
}

#ifdef FACETRY_SEPARATE_COMPILATION
extern template std::unique_ptr<Oracle> exact_program(const Cone<Integer>&, const Table<long double>&,
                                                      Context&);
extern template std::unique_ptr<Oracle> floating_program<>(FloatingRows, const Table<long double>&, Context&);
#endif

template <class Real>
Table<long double> widened(const Table<Real>& rows) {
  Table<long double> wide(rows.rows(), rows.width());
  std::copy(rows[0], rows[rows.rows()], wide[0]);
  return wide;
}

template <class Real>
std::optional<FloatingRows::Structured> structured_rows(const FloatingCone<Real>& input, Context& context) {
  const Structure<Real> structure(input, input.allowance, context);
  if (structure.is_empty) return std::nullopt;
  FloatingRows::Structured rows{{widened(structure.cone.rows), widened(structure.cone.lines)},
                                widened(structure.equations)};
  for (const int column : structure.dropped) rows.cone.lines.add_row()[column] = 1;
  return rows;
}

template <class Real>
FloatingRows floating_rows(const std::shared_ptr<const FloatingCone<Real>>& input, Context& context) {
  const Index m = input->width();
  Array<long double> sizes(m);
  std::copy_n(input->allowance.sizes().begin(), m, sizes.begin());
  const long double share = input->allowance.relative() / Accuracy<long double>{1, {}}.relative(m);
  FloatingRows rows{{widened(input->cone.rows), widened(input->cone.lines)},
                    {Given::inequalities, std::move(sizes), {share, {}}},
                    input->typical_distance,
                    [input, &context] { return structured_rows(*input, context); }};
  if (input->accuracy.tolerance() > 0) {
    // A tolerance acts only through the equations that it makes.
    const Structure<Real> structure(*input, input->allowance, context);
    const Cone<Real> cone = structure.in_all_columns(*input);
    rows.cone = {widened(cone.rows), widened(cone.lines)};
  }
  return rows;
}

template <class Scalar>
std::unique_ptr<Oracle> program_oracle(Cone<NumberFor<Scalar>> cone, const Table<FieldFor<Scalar>>& map,
                                       Context& context) {
  if constexpr (is_exact<Scalar>) {
    context.report().arithmetic = Arithmetic::wide_integer;
    return exact_program(cone, map, context);
  } else {
    using Real = NumberFor<Scalar>;
    const auto input = std::make_shared<const FloatingCone<Real>>(std::move(cone), Given::inequalities, 0,
                                                                  accuracy_of<Scalar>(context.options()));
    report_allowance(*input, context.report());
    context.report().arithmetic = Arithmetic::tolerant;
    if (!input->accuracy.asks_for_exact_reading())
      return floating_program(floating_rows(input, context), map, context);
    return exact_program(exact_cone(input->cone, context), map, context);
  }
}

template <class Scalar>
std::optional<Hull<NumberFor<Scalar>>> hull_of_patches(Cone<NumberFor<Scalar>> cone, const Incidence& patches,
                                                       Context& context) {
  if constexpr (is_exact<Scalar>) {
    return hull_of_exact_patches(std::move(cone), patches, context);
  } else {
    const Index points = cone.rows.rows();
    return hull_of_floating_patches<NumberFor<Scalar>>(
        {std::move(cone), Given::generators, points, accuracy_of<Scalar>(context.options())}, patches,
        context);
  }
}

template <class>
std::unique_ptr<Oracle> sum_oracle(Summands summands, Context& context) {
  return std::make_unique<SumOracle>(std::move(summands), context);
}

template <class>
OracleFindings generators_by(Oracle& oracle, Context& context) {
  if (oracle.is_empty()) return {Table<Integer>(0, oracle.width())};
  for (Table<Integer> lines(0, oracle.width());;) {
    OracleEngine engine(oracle, lines, solve_exactly<Integer>, context);
    if (engine.advance(unlimited) == EngineState::done) {
      note_engine(Engine::oracle, context);
      return engine.release();
    }
    lines = engine.lines();
  }
}

template <class>
std::optional<OracleFindings> tolerant_generators_by(Oracle& oracle, Context& context) {
  if (oracle.is_empty() || context.overrides().merge) return std::nullopt;
  TolerantOracleEngine engine(oracle, context);
  if (engine.advance(unlimited) != EngineState::done) return std::nullopt;
  OracleFindings found = engine.release();
  const RealRows<double>& points = engine.working();
  Options options;
  options.tolerance = 2 * points.tolerance;
  Context own(context, options);
  std::optional<Hull<double>> hull =
      hull_of_patches<double>({points.rows, {0, points.rows.width()}}, found.patches, own);
  if (!hull || hull->equations.rows() > 0) return std::nullopt;
  found.patches = std::move(hull->incidence);
  note_engine(Engine::oracle, context);
  return found;
}

}  // namespace facetry::detail
