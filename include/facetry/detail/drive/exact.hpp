// The road for integer rows: reduce, run an engine, find the extreme rows, and come back.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "../engine/simplicial/exact_geometry.hpp"
#include "../engine/simplicial/simplicial_engine.hpp"
#include "../faces/extreme_rows.hpp"
#include "../frame/exact_reduction.hpp"
#include "../frame/small_basis.hpp"
#include "order_race.hpp"
#include "schedule.hpp"
#include "trivial.hpp"

namespace facetry::detail {

/// The engines for primitive integer rows of full rank, for `Schedule`.
class ExactLineup {
 public:
  using Number = Integer;
  using Result = Boundary<Integer>;
  using Simplicial = SimplicialEngine<ExactGeometry>;
  static constexpr bool has_branch_search = true;
  static constexpr bool has_orbits = false;

  ExactLineup(const Table<Integer>& rows, Context& context) : rows_(rows), context_(context) {}

  const Table<Integer>& rows() const { return rows_; }
  static bool can_tell_coplanar() { return true; }

  std::unique_ptr<Simplicial> simplicial(Work most_degeneracies) const {
    return simplicial_within({most_degeneracies, tuning::most_coplanar_share, 0});
  }

  std::unique_ptr<Simplicial> second_simplicial() const {
    return simplicial_within({0, tuning::most_coplanar_share, tuning::most_simplices_per_facet});
  }

  std::unique_ptr<BranchEngine<Integer>> branch(std::optional<branch::ProbeLimits> probe) const {
    return std::make_unique<BranchEngine<Integer>>(rows_, 0, probe, context_);
  }

  std::unique_ptr<OrderRace<ExactPlanes>> race() const {
    const auto start = [this](const Array<int>& order) { return first_simplex(rows_, order, context_); };
    return std::make_unique<OrderRace<ExactPlanes>>(ExactPlanes(rows_, context_.overrides().wide), start,
                                                    context_);
  }

  static std::optional<Result> accept(Engine /*engine*/, Result boundary) { return boundary; }

 private:
  std::unique_ptr<Simplicial> simplicial_within(ExactGeometry::DegeneracyLimit limit) const {
    return std::make_unique<Simplicial>(rows_, first_simplex(rows_, sequence(rows_.rows()), context_), limit,
                                        context_);
  }

  const Table<Integer>& rows_;
  Context& context_;
};

/// The same without branch search, which is then not compiled.
struct InsertionLineup : ExactLineup {
  using ExactLineup::ExactLineup;
  static constexpr bool has_branch_search = false;
};

template <class Lineup = ExactLineup>
Boundary<Integer> exact_boundary(const Table<Integer>& rows, Context& context) {
  if (rows.width() <= 1) return trivial_boundary(rows);
  const std::optional<SmallBasis> basis = SmallBasis::find(rows, context);
  Lineup lineup(basis ? basis->rows() : rows, context);
  Boundary<Integer> boundary = Schedule<Lineup>(lineup, context).run().value();
  if (basis) {
    basis->restore(boundary.planes, context);
    context.report().arithmetic = Arithmetic::wide_integer;
  }
  return boundary;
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

/// From the facets of the reduced `rows` to the hull of the cone that they came from.
inline Hull<Integer> exact_hull(Boundary<Integer> boundary, const Table<Integer>& rows,
                                Reduction<Integer> reduction, Context& context) {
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

/// The hull of a cone of primitive rows. `Number` is `Integer`: as a template it is compiled only where it is
/// used.
template <class Number, class Lineup = ExactLineup>
Hull<Number> solve_exactly(Cone<Number> cone, Context& context) {
  Reduction<Integer> reduction = reduce_to_full_rank(cone, context);
  return exact_hull(exact_boundary<Lineup>(cone.rows, context), cone.rows, std::move(reduction), context);
}

// The floating parts of facetry::compiled call the exact part's copy. Header-only, a call on floating numbers
// is spared the compiling of exact branch search, and gets the same hull from the other engines.
#ifdef FACETRY_SEPARATE_COMPILATION
using ReadingLineup = ExactLineup;
extern template Hull<Integer> solve_exactly(Cone<Integer>, Context&);
#else
using ReadingLineup = InsertionLineup;
#endif

}  // namespace facetry::detail
