// The surface of a polygon or a 3-D polytope, for mesh viewers and pictures.
#pragma once

#include <vector>

#include "../incidence.hpp"
#include "../matrix.hpp"

namespace facetry::io {

struct Mesh {
  Matrix<double> vertices;  ///< n x 2 or n x 3

  /// Rows of `vertices`, anticlockwise as seen from outside. A polygon, a segment or a point is one face.
  Incidence faces;

  /// What a picture calls each vertex, counted from 0; empty, or negative, for no name.
  std::vector<int> numbers;

  /// If an unbounded set was cut off, the ascending vertices on each cutting plane. Pictures leave these
  /// open.
  Incidence cuts;
};

}  // namespace facetry::io
