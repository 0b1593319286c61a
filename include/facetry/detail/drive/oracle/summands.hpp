// The terms of a Minkowski sum of any scalar, as its oracle takes them.
#pragma once

#include <functional>
#include <vector>

#include "../../engine/oracle/oracle.hpp"

namespace facetry::detail {

struct Summands {
  struct Points {
    Table<long double> rounded;                        // a point in each row
    std::function<void(Index, Integer*)> write_exact;  // one of them as `(w, w x)`
  };

  std::vector<Points> points;  // of each term
  Table<Integer> rays;         // `(0, r)`, of all terms; a line is there in both directions
  Array<long double> noise;    // of each coordinate of a sum of points
  Array<long double> units{};  // the size of each column of a floating row
  long double relative = 0;    // the noise of a ray
};

}  // namespace facetry::detail
