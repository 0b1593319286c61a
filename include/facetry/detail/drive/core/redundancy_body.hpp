// Defines what redundancy.hpp declares.
#pragma once

#include <optional>

#include "../../frame/homogenise.hpp"
#include "../redundancy/pruning.hpp"

namespace facetry::detail {

template <class Scalar>
redundancy::Irredundant irredundant_rows(const Cone<NumberFor<Scalar>>& cone,
                                         [[maybe_unused]] std::optional<Index> points, Context& context) {
  if (cone.rows.rows() == 0) return {};
  if constexpr (is_exact<Scalar>) {
    return redundancy::reduce_exactly(cone, context);
  } else {
    const FloatingCone<NumberFor<Scalar>> input(cone, points ? Given::generators : Given::inequalities,
                                                points.value_or(0), accuracy_of<Scalar>(context.options()));
    report_allowance(input, context.report());
    if (!points && !input.accuracy.asks_for_exact_reading() && has_far_rows(input))
      return redundancy::reduce_floating(as_near_rows_see_it<NumberFor<Scalar>>(input, far_factor, context),
                                         context);
    return redundancy::reduce_floating(input, context);
  }
}

}  // namespace facetry::detail
