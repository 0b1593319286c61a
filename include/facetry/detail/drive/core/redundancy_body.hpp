// Defines what redundancy.hpp declares.
#pragma once

#include <optional>

#include "../redundancy/irredundant.hpp"

namespace facetry::detail {

template <class Scalar>
redundancy::Irredundant irredundant_rows(const Cone<NumberFor<Scalar>>& cone, std::optional<Index> points,
                                         Context& context) {
  Accuracy<redundancy::Real> accuracy{0, context.options().tolerance};
  if constexpr (is_floating<Scalar>) accuracy.epsilon = epsilon<Scalar>;
  return redundancy::reduce(cone, points, accuracy, context);
}

}  // namespace facetry::detail
