// The engines for doubles, compiled once for the program, the examples and the tests.
#include "facetry/detail/drive/solve.hpp"

namespace facetry::detail {

template Hull<double> solve_points(Cone<double>, Index, const Accuracy<double>&, Context&);
template Hull<double> solve_constraints(const Cone<double>&, const Accuracy<double>&, Context&);

}  // namespace facetry::detail
