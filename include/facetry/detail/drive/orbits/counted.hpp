// The way out of a conversion whose caller wants only the number of rows.
#pragma once

#include "../../../integer.hpp"

namespace facetry::detail {

/// Thrown under `Overrides::count_only`, where the orbits tell the number and need not be expanded.
struct Counted {
  Integer rows;
};

}  // namespace facetry::detail
