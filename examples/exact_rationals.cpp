// Exact answers with GMP's fractions: a cube that has lost a corner too small for any double to see.
#include <facetry/facetry.hpp>
#include <facetry/gmp.hpp>
#include <facetry/operations/volume.hpp>
#include <iostream>

int main() {
  const mpq_class cut("1/1000000000000000000000000000000");

  // 0 <= x, y, z <= 1 and x + y + z <= 3 - cut.
  facetry::Matrix<mpq_class> H(7, 3);
  facetry::Vector<mpq_class> b(7);
  H << -1, 0, 0, 0, -1, 0, 0, 0, -1, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1;
  b << 0, 0, 0, 1, 1, 1, mpq_class(3 - cut);

  const auto corners = facetry::enumerate_vertices(H, b);
  const auto hull = facetry::enumerate_facets(corners.V);
  const mpq_class lost = 1 - facetry::volume(corners.V, hull);

  std::cout << corners.V.rows() << " vertices, " << hull.H.rows() << " facets\n"
            << "the last vertex is " << corners.V(9, 0) << ", " << corners.V(9, 1) << ", " << corners.V(9, 2)
            << '\n'
            << "the corner took a volume of " << lost << '\n';
  return corners.V.rows() == 10 && hull.H.rows() == 7 && lost == cut * cut * cut / 6 ? 0 : 1;
}
