// What an insertion engine starts from.
#pragma once

#include "../base/table.hpp"

namespace facetry::detail {

/// `width` independent rows and the facets of their cone: plane `i` is positive on row `i` and zero on the
/// others.
template <class Number>
struct InitialSimplex {
  Array<int> rows;
  Table<Number> planes;
};

}  // namespace facetry::detail
