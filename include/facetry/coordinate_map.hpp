// An exact map of the coordinates.
#pragma once

#include "matrix.hpp"
#include "rational.hpp"

namespace facetry {

/// The map from `x` to `linear * x + offset`.
struct CoordinateMap {
  Matrix<Rational> linear;
  Vector<Rational> offset;
};

}  // namespace facetry
