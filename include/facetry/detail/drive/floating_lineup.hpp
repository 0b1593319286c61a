// The schedule on floating rows in working coordinates.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <variant>

#include "../engine/double_description/local_description.hpp"

#include "../engine/simplicial/filtered_geometry.hpp"
#include "../engine/simplicial/simplicial_engine.hpp"
#include "../linalg/real_basis.hpp"
#include "order_race.hpp"
#include "schedule.hpp"

namespace facetry::detail {

/// Facets by decisions of the tolerance, which nothing has checked yet.
template <class Real>
struct TolerantBoundary {
  Boundary<Real> boundary;
  Engine engine;
};

template <class Real>
using FloatingBoundary = std::variant<Triangulation<Real>, TolerantBoundary<Real>>;

/// The engines for floating rows of full rank, for `Schedule`.
template <class Real, class Accepted>
class FloatingLineup {
 public:
  using Number = Real;
  using Result = Accepted;
  using Accept = FunctionRef<std::optional<Result>(FloatingBoundary<Real>&&)>;
  using Simplicial = SimplicialEngine<FilteredGeometry<Real>>;
  using Race = OrderRace<TolerantPlanes<Real>>;
  static constexpr bool has_branch_search = true;

  FloatingLineup(const RealRows<Real>& input, const InitialSimplex<Real>& simplex, Accept accept,
                 Context& context)
      : input_(input), simplex_(simplex), accept_(accept), context_(context) {}

  const Table<Real>& rows() const { return input_.rows; }
  bool can_tell_coplanar() const { return input_.thickness > clear_height(); }

  std::unique_ptr<Simplicial> simplicial(Work most_degeneracies) const {
    return std::make_unique<Simplicial>(input_, simplex_, most_degeneracies, context_);
  }

  std::unique_ptr<BranchEngine<Real>> branch(std::optional<branch::ProbeLimits> probe) const {
    return std::make_unique<BranchEngine<Real>>(input_.rows, static_cast<double>(input_.tolerance), probe,
                                                context_);
  }

  std::unique_ptr<LocalDescription<Real>> local() const {
    return std::make_unique<LocalDescription<Real>>(
        input_, simplex_, tuning::most_local_contacts(input_.rows.width()), context_);
  }

  std::unique_ptr<Race> race() const {
    const auto start = [this](const Array<int>& order) {
      RealBasis<Real> basis(input_.rows, input_.space);
      const Real height = std::max(least_start_thickness * input_.thickness, clear_height());
      return basis.span_in_order(order, height, &context_) ? basis.simplex(&context_) : simplex_;
    };
    return std::make_unique<Race>(TolerantPlanes<Real>(input_), start, context_);
  }

  std::optional<Result> accept(Engine /*engine*/, Triangulation<Real> triangulation) const {
    context_.report().arithmetic = Arithmetic::filtered;
    return accept_(std::move(triangulation));
  }

  std::optional<Result> accept(Engine engine, Boundary<Real> boundary) const {
    context_.report().arithmetic = Arithmetic::tolerant;
    return accept_(TolerantBoundary<Real>{std::move(boundary), engine});
  }

 private:
  // The first rows of an order make its initial simplex only if that is this share as thick as the hull.
  static constexpr Real least_start_thickness = Real{1} / 32;

  Real clear_height() const { return clear_tolerances * input_.tolerance; }

  const RealRows<Real>& input_;
  const InitialSimplex<Real>& simplex_;
  Accept accept_;
  Context& context_;
};

/// Runs the schedule on rows of width 2 or more, among which `simplex` is a thick one. What an engine finds
/// goes to `accept`, which makes a `Result` of it, or gives nothing to let the next engine try.
template <class Result, class Real>
std::optional<Result> run_floating_schedule(const RealRows<Real>& input, const InitialSimplex<Real>& simplex,
                                            typename FloatingLineup<Real, Result>::Accept accept,
                                            Context& context) {
  FloatingLineup<Real, Result> lineup(input, simplex, accept, context);
  return Schedule<FloatingLineup<Real, Result>>(lineup, context).run();
}

}  // namespace facetry::detail
