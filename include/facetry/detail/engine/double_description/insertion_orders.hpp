// The orders in which double description may take its rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "../../linalg/row_order.hpp"
#include "../../lp/facet_sampler.hpp"
#include "../../number/scalar_traits.hpp"

namespace facetry::detail {

/// For each row, its heights over some of the largest facets, rounded so that noise breaks no tie. Rotation
/// mixes the coordinates along which a polytope is built face by face, and these stand in for them.
template <class Real>
Table<Real> facet_heights(const Table<Real>& rows, Context& context) {
  const Index n = rows.rows();
  const Index m = rows.width();
  const Array<Real> inside = mean_of(rows, sequence(n));
  lp::FacetSampler sampler(n, m);
  Array<Real> offset;
  for (Index i = 0; i < n; ++i) {
    const Real weight = dot(rows[i], inside.data(), m) / dot(inside.data(), inside.data(), m);
    offset.assign(rows[i], rows[i + 1]);
    add_multiple(offset.data(), -weight, inside.data(), m);
    sampler.add_point(weight, offset.data());
  }
  // Heights are rounded to a grid. With a prime number of steps, no simple fraction is half-way between two.
  constexpr double steps = 1009;
  constexpr double on_facet = 1e-9;  // far above the rounding of the program, far below a step
  Table<Real> heights(n, 2 * m);
  Table<Real> sizes(heights.width(), 1);
  for (Index j = 0; j < heights.width(); ++j) {
    sizes[j][0] = -static_cast<Real>(sampler.shoot(on_facet, context));
    for (Index i = 0; i < n; ++i) heights[i][j] = std::round(sampler.height(i) * steps);
  }
  context.report().linear_programs += heights.width();
  const Array<int> by_size = lexicographic_order(sizes, {0}, context);
  for (Index i = 0; i < n; ++i) {
    offset.assign(heights[i], heights[i + 1]);
    for (Index j = 0; j < heights.width(); ++j) heights[i][j] = offset[by_size[j]];
  }
  return heights;
}

/// Numbered orders. Four sort the rows by their columns, from the left and from the right, ascending and
/// descending. The fifth is the given one. Floating rows have two more, which sort by `facet_heights`.
template <class Number>
class InsertionOrders {
 public:
  static constexpr Index count = is_floating<Number> ? 7 : 5;

  /// `rows` must outlive this.
  explicit InsertionOrders(const Table<Number>& rows) : rows_(rows) {}

  /// The work of making an order, where that is more than a sort: 2 m programs of some m pivots each.
  Work cost(Index kind) const {
    const Work m = rows_.width();
    return kind <= as_given ? 0 : m * m * m * (rows_.rows() + 8 * m);
  }

  Array<int> make(Index kind, Context& context) {
    if (kind == as_given) return sequence(rows_.rows());
    if (kind < as_given) return sorted(rows_, kind % 2 == 1, kind >= 2, context);
    if constexpr (is_floating<Number>) {
      if (heights_.rows() == 0) heights_ = facet_heights(rows_, context);
    }
    return sorted(heights_, false, kind % 2 == 0, context);
  }

 private:
  static constexpr Index as_given = 4;

  Array<int> sorted(const Table<Number>& keys, bool from_right, bool descending, Context& context) const {
    Array<int> columns = sequence(keys.width());
    if (from_right) std::reverse(columns.begin(), columns.end());
    Array<int> order = lexicographic_order(keys, columns, context);
    const auto same = [&](int a, int b) { return std::equal(rows_[a], rows_[a + 1], rows_[b]); };
    order.erase(std::unique(order.begin(), order.end(), same), order.end());
    if (descending) std::reverse(order.begin(), order.end());
    return order;
  }

  const Table<Number>& rows_;
  Table<Number> heights_;
};

}  // namespace facetry::detail
