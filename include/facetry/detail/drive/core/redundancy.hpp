// The rows that a cone cannot do without.
#pragma once

#include <optional>

#include "../../faces/cone.hpp"
#include "../../faces/irredundant_rows.hpp"
#include "../../number/scalar_traits.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// `points` is how many rows are points, or nothing for inequalities. Rows are numbered with the lines last.
template <class Scalar>
redundancy::Irredundant irredundant_rows(const Cone<NumberFor<Scalar>>& cone, std::optional<Index> points,
                                         Context& context);

}  // namespace facetry::detail

#ifndef FACETRY_SEPARATE_COMPILATION
#include "redundancy_body.hpp"
#endif
