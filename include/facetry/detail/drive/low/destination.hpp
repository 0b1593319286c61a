// Where the short road writes its result.
#pragma once

#include <vector>

#include "../../../incidence.hpp"
#include "../../base/array.hpp"
#include "../../base/function_ref.hpp"

namespace facetry::detail::low {

/// The caller allocates its own matrices, since Eigen's way depends on compiler flags.
struct Output {
  struct Room {
    void* matrix;  // H or V
    void* column;  // b or the denominators
    Index row_stride;
    Index column_stride;
  };

  bool is_float;
  FunctionRef<Room(Index rows)> make_room;
  std::vector<int>& extreme;
  Incidence& incidence;
};

}  // namespace facetry::detail::low
