// Needs the headers of facetry and of Eigen, but no engine.
#include <facetry/facetry.hpp>

int main() {
  const facetry::Matrix<facetry::Integer> big =
      facetry::Matrix<facetry::Integer>::Constant(1, 2, facetry::Integer(1) << 80);
  return big.sum() == facetry::Integer(1) << 81 ? 0 : 1;
}
