// The facets of a pyramid, from its corners and one point inside.
#include <facetry/facetry.hpp>
#include <iostream>

int main() {
  const Eigen::MatrixXd V{{1, 1, 0}, {1, -1, 0}, {-1, 1, 0}, {-1, -1, 0}, {0, 0, 1}, {0, 0, 0.5}};
  const auto hull = facetry::enumerate_facets(V);  // H x <= b
  std::cout << "H =\n" << hull.H << "\nb =\n" << hull.b << '\n';
  return hull.H.rows() == 5 && hull.vertices.size() == 5 ? 0 : 1;
}
