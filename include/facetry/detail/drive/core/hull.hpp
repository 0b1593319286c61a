// From a cone to its hull. Like the other headers of this folder, it declares what
// FACETRY_SEPARATE_COMPILATION compiles once, in <facetry/src.hpp>. `Scalar` is a `CoreScalar`.
#pragma once

#include "../../faces/cone.hpp"
#include "../../number/scalar_traits.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// For a cone whose first `points` rows are points, and whose others are rays.
template <class Scalar>
Hull<NumberFor<Scalar>> hull_of_generators(Cone<NumberFor<Scalar>> cone, Index points, Context& context);

/// For a cone of inequalities, the first of which is 1 >= 0. If the set is known to be `bounded`, no noise
/// makes a ray of a far vertex.
template <class Scalar>
Hull<NumberFor<Scalar>> hull_of_constraints(Cone<NumberFor<Scalar>> cone, bool bounded, Context& context);

}  // namespace facetry::detail

#ifndef FACETRY_SEPARATE_COMPILATION
#include "hull_body.hpp"
#endif
