// A second translation unit, so that a definition that lacks `inline` fails to link.
#include "square.hpp"

#include <facetry/facetry.hpp>

long count_square_corners() {
  Eigen::MatrixXd H(4, 2);
  H << 1, 0, -1, 0, 0, 1, 0, -1;
  return facetry::enumerate_vertices(H, Eigen::VectorXd::Ones(4)).V.rows();
}
