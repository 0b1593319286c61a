// `Method::branch_search`: Algorithm 2.1 of the paper, as the five public stages in turn.
#pragma once

#include <type_traits>
#include <utility>

#include "../../../stages/assembly.hpp"

namespace facetry::detail {

struct Algorithm21 {
  /// Rays, lines and inequalities come here too: `Centering` cuts their cone in a polytope.
  template <class Scalar, Given Kind>
  static Hull<NumberFor<Scalar>> run(Problem<NumberFor<Scalar>> problem, Context& context) {
    // The initial step: v0 and U by equation (1), and D by Theorems 2.1 and 2.2.
    const Centering<Scalar> centering(std::move(problem), context);
    const EdgeDetector<Scalar> detector(centering);
    const AdjacencyMatrix<Scalar> D(detector, context);
    // Steps 1 to 4: at each vertex the branches (23) give normals h by (21), which (22) tests and F records.
    BranchSearch<Scalar> search(centering, D, context);
    // The last step: the origin is shifted back.
    Assembly<Scalar> assembly(centering, std::move(search), std::integral_constant<Given, Kind>(), context);
    return std::move(assembly.hull_);
  }
};

}  // namespace facetry::detail
