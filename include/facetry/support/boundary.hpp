// What an engine returns.
#pragma once

#include "../incidence.hpp"
#include "table.hpp"

namespace facetry::detail {

/// The facets of the cone that some rows generate.
template <class Number>
struct Boundary {
  Table<Number> planes;  // h with h.row >= 0 for every row
  Incidence incidence;   // ascending rows on each plane: all the extreme ones, and perhaps others
};

}  // namespace facetry::detail
