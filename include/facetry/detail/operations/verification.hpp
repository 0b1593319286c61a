// From the arguments of `verify` to the claim that is checked.
#pragma once

#include <string>
#include <utility>

#include "../drive/core/verdict.hpp"

namespace facetry::detail {

template <class Scalar, class Input, class Result>
Verdict verify_result(const Input& input, const Result& result, Roles roles, Context& context) {
  static_assert(!is_rounded<Scalar>, "facetry: verify takes exact scalars, float, double and long double");
  const Index d = space_of(input);
  Claim<NumberFor<Scalar>> claim{cone_of(input, d, roles.hidden), {}, roles, {}};
  try {
    if (space_of(result) != d) {
      throw InvalidInput("the result has " + std::to_string(space_of(result)) +
                         " columns, but the input has " + std::to_string(d));
    }
    claim.claimed = cone_of(result, d, false);
  } catch (const InvalidInput& error) {
    return {Fault::malformed, -1, error.what()};
  }
  claim.lists = lists_of(result, roles, claim.given.rows.rows());
  return verdict_on<CoreScalar<Scalar>>(std::move(claim), result.report, context);
}

}  // namespace facetry::detail
