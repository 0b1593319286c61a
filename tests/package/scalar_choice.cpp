// Compiles only if SCALAR is a type that the library supports.
#include <facetry/facetry.hpp>

#ifndef SCALAR
#define SCALAR double
#endif

int main() {
  return facetry::enumerate_facets(facetry::Matrix<SCALAR>::Identity(2, 2)).dimension == 1 ? 0 : 1;
}
