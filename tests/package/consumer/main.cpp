// Converts one polytope in each direction.
#include <iostream>

#include <facetry/facetry.hpp>
#include <facetry/version.hpp>

#include "square.hpp"

int main() {
  Eigen::MatrixXd octahedron(6, 3);
  octahedron << Eigen::Matrix3d::Identity(), -Eigen::Matrix3d::Identity();
  const long facets = facetry::enumerate_facets(octahedron).H.rows();
  const long corners = count_square_corners();
  std::cout << "facetry " << facetry::version << ": " << facets << " facets, " << corners << " corners\n";
  return facets == 8 && corners == 4 ? 0 : 1;
}
