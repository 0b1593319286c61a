// The Minkowski sum of generators, as the hull of the sums of all pairs of points.
#pragma once

#include <algorithm>
#include <utility>

#include "image.hpp"

namespace facetry::detail {

template <class Scalar>
FieldRows<Scalar> stacked(FieldRows<Scalar> first, const FieldRows<Scalar>& second) {
  for (Index i = 0; i < second.rows.rows(); ++i) first.rows.push_back(second.rows[i]);
  // Nothing was computed from these, so their small entries are not noise.
  first.noise.assign(first.noise.size(), 0);
  return first;
}

template <class Scalar>
FieldGenerators<Scalar> pairwise_sums(const FieldGenerators<Scalar>& p, const FieldGenerators<Scalar>& q,
                                      Context& context) {
  const Index d = p.points.rows.width();
  const Index n = q.points.rows.rows();
  const Index sums = p.points.rows.rows() * n;
  context.require(sums, to_size(sums * d) * sizeof(FieldFor<Scalar>));

  FieldGenerators<Scalar> sum{FieldRows<Scalar>(sums, d),
                              stacked(p.rays, q.rays),
                              stacked(p.lines, q.lines),
                              p.apex && q.apex,
                              p.inherited,
                              genuine_in_either(p.is_genuine, q.is_genuine)};
  sum.inherited.precision = std::max(p.inherited.precision, q.inherited.precision);
  sum.inherited.drift.add(q.inherited.drift);
  for (Index j = 0; j < d; ++j) sum.points.noise[j] = p.points.noise[j] + q.points.noise[j];
  for (Index i = 0; i < sums; ++i) {
    if (i % 64 == 0) context.poll();
    for (Index j = 0; j < d; ++j) sum.points.rows[i][j] = p.points.rows[i / n][j] + q.points.rows[i % n][j];
  }
  return sum;
}

template <class Scalar>
Facets<Scalar> sum_of(const Operand<Scalar>& first, const Operand<Scalar>& second, Context& context) {
  FieldGenerators<Scalar> sum = pairwise_sums(in_field(first), in_field(second), context);
  if (sum.points.rows.rows() == 0) return empty_facets<Scalar>(sum.points.rows.width());
  const MemoryClaim memory(context.ledger(), sum.points.rows.bytes());
  return hull_of_image(std::move(sum), context);
}

}  // namespace facetry::detail
