// The Minkowski sum of two polyhedra.
#pragma once

#include <string>
#include <type_traits>
#include <utility>

#include "../detail/operations/image.hpp"

namespace facetry {
namespace detail {

template <class Scalar>
FieldRows<Scalar> stacked(FieldRows<Scalar> first, const FieldRows<Scalar>& second) {
  for (Index i = 0; i < second.rows.rows(); ++i) first.rows.push_back(second.rows[i]);
  // Nothing was computed from these, so their small entries are not noise.
  first.noise.assign(first.noise.size(), 0);
  return first;
}

template <class Scalar>
Facets<Scalar> sum_of(const Generators<Scalar>& first, const Generators<Scalar>& second,
                      const Options& options) {
  const FieldGenerators<Scalar> p = in_field(first);
  const FieldGenerators<Scalar> q = in_field(second);
  const Index d = p.points.rows.width();
  const Index n = q.points.rows.rows();
  const Index sums = p.points.rows.rows() * n;
  if (sums == 0) return empty_facets<Scalar>(d);
  Context(options).require(sums, to_size(sums * d) * sizeof(FieldFor<Scalar>));

  FieldGenerators<Scalar> sum{FieldRows<Scalar>(sums, d), stacked(p.rays, q.rays), stacked(p.lines, q.lines),
                              p.apex && q.apex};
  for (Index j = 0; j < d; ++j) sum.points.noise[j] = p.points.noise[j] + q.points.noise[j];
  for (Index i = 0; i < sums; ++i) {
    for (Index j = 0; j < d; ++j) sum.points.rows[i][j] = p.points.rows[i / n][j] + q.points.rows[i % n][j];
  }
  return hull_of_image(std::move(sum), options);
}

}  // namespace detail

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
  return detail::sum_of(detail::generators_of(P, options), detail::generators_of(Q, options), options);
}

}  // namespace facetry
