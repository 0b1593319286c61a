// Mends the planes that an engine found by tolerance.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>

#include "../../faces/boundary.hpp"
#include "../../linalg/fit.hpp"
#include "../../linalg/initial_simplex.hpp"

namespace facetry::detail {

/// Fits afresh each plane that has lost accuracy on its way. Returns false if one is not determined by its
/// rows, or errs by so much of the depth of the cone that closed lists would not show it to be surrounded.
template <class Real>
bool refit(Boundary<Real>& boundary, const RealRows<Real>& working, const InitialSimplex<Real>& simplex,
           Context& context) {
  const Index rank = working.rows.width();
  const Array<Real> inside = mean_of(working.rows, simplex.rows);
  std::atomic<bool> sound{true};
  Array<std::optional<PlaneFit<Real>>> fits;
  const auto mend = [&](Index begin, Index end, std::optional<PlaneFit<Real>>& own) {
    PlaneFit<Real>& fit = own ? *own : own.emplace(context);
    for (Index f = begin; f < end && sound; ++f) {
      Real* const plane = boundary.planes[f];
      const IndexRange on = boundary.incidence[f];
      Real error = 0;
      for (const int row : on) error = std::max(error, std::abs(inline_dot(plane, working.rows[row], rank)));
      if (!(error <= static_cast<Real>(rank) * epsilon<Real>)) {
        fit.fit(working.rows, working.space, on.begin(), length(on), rank - 1);
        fit.replace(plane);
        error = fit.residual();
        if (!(fit.thickness() > 4 * working.tolerance)) sound = false;
      }
      if (length(on) < rank - 1 || !(dot(plane, inside.data(), rank) > 4 * error)) sound = false;
    }
  };
  context.for_each(boundary.planes.rows(), rank * rank * rank / 4, fits, mend);
  return sound;
}

}  // namespace facetry::detail
