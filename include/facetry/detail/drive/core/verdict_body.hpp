// Defines what verdict.hpp declares.
#pragma once

#include <utility>

#include "../verify/check.hpp"

namespace facetry::detail {

template <class Scalar>
Verdict verdict_on(Claim<NumberFor<Scalar>> claim, const Report& report, Context& context) {
  return check_claim<Scalar>(std::move(claim), report, context);
}

}  // namespace facetry::detail
