// Runs double description in a good order of insertion.
#pragma once

#include <optional>

#include "../numeric/row_order.hpp"
#include "double_description.hpp"

namespace facetry::detail {

/// `start(order)` gives the planes and first simplex for rows taken in that order.
template <class Planes, class Start>
std::optional<Boundary<typename Planes::Number>> describe(const Planes& planes, const Start& start,
                                                          Context& context) {
  const auto& rows = planes.rows();
  const Array<int> order = lexicographic_order(rows, sequence(rows.width()), context);
  DoubleDescription<Planes> engine(planes, start(order), context);
  for (Index i = 0; i < order.size(); ++i) {
    if (!engine.insert(order[i])) return std::nullopt;
    context.advance(i + 1, order.size(), engine.facets());
  }
  return engine.release();
}

}  // namespace facetry::detail
