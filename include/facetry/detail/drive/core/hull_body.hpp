// Defines what hull.hpp declares: the choice between the exact and the floating road.
#pragma once

#include <utility>

#include "../../frame/homogenise.hpp"
#include "../exact.hpp"
#include "../solve.hpp"

namespace facetry::detail {

template <class Scalar>
Hull<NumberFor<Scalar>> hull_of_generators(Cone<NumberFor<Scalar>> cone, [[maybe_unused]] Index points,
                                           Context& context) {
  if constexpr (is_exact<Scalar>) {
    return solve_exactly(std::move(cone), context);
  } else {
    return solve_points(std::move(cone), points, accuracy_of<Scalar>(context.options()), context);
  }
}

template <class Scalar>
Hull<NumberFor<Scalar>> hull_of_constraints(Cone<NumberFor<Scalar>> cone, Context& context) {
  if constexpr (is_exact<Scalar>) {
    return solve_exactly(std::move(cone), context);
  } else {
    return solve_constraints(cone, accuracy_of<Scalar>(context.options()), context);
  }
}

}  // namespace facetry::detail
