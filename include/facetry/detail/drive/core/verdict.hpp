// Whether a result is the hull of its input.
#pragma once

#include "../../../verdict.hpp"
#include "../../run/context.hpp"
#include "../verify/claim.hpp"

namespace facetry::detail {

/// `report` is that of the result.
template <class Scalar>
Verdict verdict_on(Claim<NumberFor<Scalar>> claim, const Report& report, Context& context);

}  // namespace facetry::detail

#ifndef FACETRY_SEPARATE_COMPILATION
#include "verdict_body.hpp"
#endif
