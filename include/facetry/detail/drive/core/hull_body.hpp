// Defines what hull.hpp declares: the choice between the paper's stages, the exact road and the floating one.
#pragma once

#include <utility>

#include "../../frame/homogenise.hpp"

#include "../floating/inequalities.hpp"
#include "../symmetric_lineup.hpp"
#include "algorithm_2_1.hpp"

namespace facetry::detail {

template <class Scalar>
Hull<NumberFor<Scalar>> hull_of_generators(Cone<NumberFor<Scalar>> cone, Index points, Context& context) {
  if (context.options().method == Method::branch_search)
    return Algorithm21::run<Scalar, Given::generators>({std::move(cone), Given::generators, points, false},
                                                       context);
  if constexpr (is_exact<Scalar>) {
    return solve_exactly<NumberFor<Scalar>, SymmetricLineup>(std::move(cone), context);
  } else {
    return floating_facets<NumberFor<Scalar>>(
        {std::move(cone), Given::generators, points, accuracy_of<Scalar>(context.options())}, context);
  }
}

template <class Scalar>
Hull<NumberFor<Scalar>> hull_of_constraints(Cone<NumberFor<Scalar>> cone, bool bounded, Context& context) {
  if (context.options().method == Method::branch_search)
    return Algorithm21::run<Scalar, Given::inequalities>({std::move(cone), Given::inequalities, 0, bounded},
                                                         context);
  if constexpr (is_exact<Scalar>) {
    return with_oracle_in_reserve(
        cone.rows, [&](Context& own) { return solve_exactly<NumberFor<Scalar>, SymmetricLineup>(cone, own); },
        [&](Context& own) { return solve_by_oracle(cone, own); }, context);
  } else {
    Accuracy<NumberFor<Scalar>> accuracy = accuracy_of<Scalar>(context.options());
    accuracy.bounded = bounded;
    return floating_vertices<NumberFor<Scalar>>({std::move(cone), Given::inequalities, 0, accuracy}, context);
  }
}

}  // namespace facetry::detail
