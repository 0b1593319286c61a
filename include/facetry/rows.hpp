// Single rows of a result, for the calls that deliver them one at a time.
#pragma once

#include <vector>

#include "matrix.hpp"

namespace facetry {

/// The inequality `h . x <= b`. The lists are those of a row of `Facets`.
template <class Scalar>
struct Facet {
  Vector<Scalar> h;
  Scalar b;
  std::vector<int> vertices;
  std::vector<int> rays;
};

/// The vertex `x / denominator`, or the ray `x` if that is 0. The list is that of a row of `Generators`.
template <class Scalar>
struct Generator {
  Vector<Scalar> x;
  Scalar denominator;
  std::vector<int> facets;
};

}  // namespace facetry
