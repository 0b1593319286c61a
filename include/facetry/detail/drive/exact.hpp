// The road for integer rows: reduce, run an engine, find the extreme rows, and come back.
#pragma once

#include <utility>

#include "../engine/branch/engine.hpp"
#include "../engine/double_description/order_race.hpp"
#include "../engine/simplicial/exact_geometry.hpp"
#include "../engine/simplicial/simplicial.hpp"
#include "../faces/extreme_rows.hpp"
#include "../frame/exact_reduction.hpp"
#include "choice.hpp"
#include "trivial.hpp"

namespace facetry::detail {

inline std::optional<Boundary<Integer>> exact_simplicial(const Table<Integer>& rows,
                                                         ExactGeometry::Patience patience,
                                                         FunctionRef<bool()> rival, Context& context) {
  const InitialSimplex<Integer> simplex = first_simplex(rows, sequence(rows.rows()), context);
  ExactGeometry geometry(rows, simplex.planes, patience, context);
  std::optional<Mesh> mesh = triangulate(geometry, simplex.rows, rival, context);
  if (!mesh) return std::nullopt;
  note_engine(Engine::simplicial, context);
  return geometry.release(std::move(*mesh));
}

inline Boundary<Integer> exact_boundary(const Table<Integer>& rows, Context& context) {
  const Index n = rows.rows();
  const Index m = rows.width();
  if (m <= 1) return trivial_boundary(rows);

  std::optional<Boundary<Integer>> branched;
  std::optional<Index> degree = branch_degree(n, m, context);
  const auto offer_to_branch = [&] {
    if (degree) branched = branch_search(rows, 0, *std::exchange(degree, std::nullopt), context);
    return branched.has_value();
  };
  if (tries_simplicial(context)) {
    if (auto boundary = exact_simplicial(rows, {patience(n, m, context), 0}, offer_to_branch, context))
      return std::move(*boundary);
  }
  if (offer_to_branch()) {
    note_engine(Engine::branch_search, context);
    return std::move(*branched);
  }

  const ExactPlanes planes(rows, context.overrides().wide);
  const auto start = [&](const Array<int>& order) { return first_simplex(rows, order, context); };
  OrderRace<ExactPlanes> race(planes, start, context);
  std::optional<Boundary<Integer>> boundary = race.finish(tries_simplicial(context));
  if (!boundary) {
    if (auto second_try = exact_simplicial(rows, {0, most_pieces}, offer_to_branch, context))
      return std::move(*second_try);
    boundary = race.finish();
  }
  note_engine(Engine::double_description, context);
  return std::move(*boundary);
}

/// Every row on each plane. The engines skip rows that add nothing, but modulo lines one of those may be the
/// first.
inline Incidence full_incidence(const Table<Integer>& planes, const Table<Integer>& rows, Context& context) {
  ExactPlanes store(rows, context.overrides().wide);
  store.resize(1);
  Incidence incidence;
  Array<int> on;
  for (Index f = 0; f < planes.rows(); ++f) {
    store.assign(0, planes[f]);
    on.clear();
    for (int row = 0; row < rows.rows(); ++row) {
      if (store.side(0, row) == 0) on.push_back(row);
    }
    incidence.push_back(on);
    context.poll();
  }
  return incidence;
}

/// The hull of a cone of primitive rows. `Number` is `Integer`: as a template it is compiled only where it is
/// used.
template <class Number>
Hull<Number> solve_exactly(Cone<Number> cone, Context& context) {
  Reduction<Integer> reduction = reduce_to_full_rank(cone, context);
  const Table<Integer>& rows = cone.rows;
  Boundary<Integer> boundary = exact_boundary(rows, context);
  std::optional<ExtremeRows> extreme(std::in_place, boundary.incidence, rows.rows(), rows.width(), context);
  if (!extreme->linear().empty()) {
    boundary.incidence = full_incidence(boundary.planes, rows, context);
    extreme.emplace(boundary.incidence, rows.rows(), rows.width(), context);
  }
  Hull<Integer> hull = extreme->hull(std::move(boundary));
  if (!extreme->linear().empty())
    hull.lineality = ExactBasis(rows.width()).add(rows, extreme->linear(), context).size();
  reduction.restore(hull, context);
  return hull;
}

// The floating parts of facetry::compiled call the exact part's copy.
#ifdef FACETRY_SEPARATE_COMPILATION
extern template Hull<Integer> solve_exactly(Cone<Integer>, Context&);
#endif

}  // namespace facetry::detail
