// The Minkowski sum of two polyhedra.
#pragma once

#include <string>
#include <type_traits>

#include "../detail/operations/pairwise_sums.hpp"
#include "../enumerate_facets.hpp"
#include "../enumerate_vertices.hpp"

namespace facetry {

/// The facets of `{p + q : p in P, q in Q}`. Each of `P` and `Q` is a matrix of points, a `Generators` or a
/// `Facets`, and may be flat or unbounded; if one is empty, so is the sum.
///
/// In the lists of the result, vertex `i * n + k` is point `i` of `P` plus point `k` of the `n` of `Q`, and
/// the rays of `Q` follow those of `P`. Throws `InvalidInput` on NaN, infinity or mismatched shapes.
template <class First, class Second>
Facets<detail::ScalarOf<First>> minkowski_sum(const First& P, const Second& Q, const Options& options = {}) {
  static_assert(std::is_same_v<detail::ScalarOf<First>, detail::ScalarOf<Second>>,
                "both polyhedra must have the same scalar type");
  if (detail::space_of(P) != detail::space_of(Q)) {
    throw InvalidInput("P has " + std::to_string(detail::space_of(P)) + " columns, but Q has " +
                       std::to_string(detail::space_of(Q)));
  }
  detail::Context context(options);
  return detail::sum_of(detail::operand_of(P, context), detail::operand_of(Q, context), context);
}

}  // namespace facetry
