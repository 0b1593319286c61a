// The engines for exact scalars, compiled once for the program, the examples and the tests.
#include "facetry/detail/drive/exact.hpp"

namespace facetry::detail {

template Hull<Integer> solve_exactly(Cone<Integer>, Context&);

}  // namespace facetry::detail
