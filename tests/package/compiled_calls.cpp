// Calls each function of facetry::compiled, which another compiler may have built.
#include <facetry/facetry.hpp>
#include <facetry/redundancy.hpp>
#include <facetry/verify.hpp>

namespace {

template <class Scalar>
bool finds_the_triangle() {
  const facetry::Matrix<Scalar> V{{0, 0}, {4, 0}, {0, 4}, {1, 1}};
  const auto hull = facetry::enumerate_facets(V);
  return hull.H.rows() == 3 && facetry::enumerate_vertices(hull).V.rows() == 3 &&
         facetry::remove_redundant_points(V).V.rows() == 3 && facetry::verify(V, hull);
}

}  // namespace

int main() { return finds_the_triangle<long>() && finds_the_triangle<double>() ? 0 : 1; }
