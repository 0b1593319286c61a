// The geometric half of the check on a result that was reached by tolerance.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>

#include "../numeric/fit.hpp"
#include "../numeric/point_tree.hpp"
#include "../numeric/tolerant_planes.hpp"
#include "../support/boundary.hpp"

namespace facetry::detail {

/// Fits each plane afresh to its rows, and replaces its incidence by every row within the tolerance of it.
/// Returns the largest error; or nothing if some row is beyond a plane, or some facet is too thin to
/// determine one.
template <class Real>
std::optional<Real> refit(const RealRows<Real>& input, Boundary<Real>& boundary, Context& context) {
  struct Worker {
    PlaneFit<Real> fit;
    Array<typename PointTree<Real>::Hit> hits;
    Array<int> found;  // for each facet in turn: the facet, a count, and that many rows
    Real error = 0;
  };
  const Index m = input.rows.width();
  const PointTree<Real> tree(input.rows, sequence(input.rows.rows()), context);
  std::atomic<bool> sound{true};
  Array<Worker> workers;
  context.for_each(
      boundary.planes.rows(), tree.cost() + m * m * m, workers, [&](Index begin, Index end, Worker& worker) {
        worker.found.reserve(worker.found.empty() ? length(boundary.incidence) * 2 +
                                                        static_cast<Index>(boundary.incidence.entries())
                                                  : 0);
        for (Index f = begin; f < end && sound; ++f) {
          const IndexRange on = boundary.incidence[f];
          worker.fit.fit(input.rows, input.space, on.begin(), length(on), m - 1);
          if (!(worker.fit.residual() <= input.tolerance && worker.fit.thickness() > 4 * input.tolerance))
            sound = false;
          worker.fit.replace(boundary.planes[f]);
          tree.find_below(boundary.planes[f], input.tolerance, worker.hits);
          worker.found.insert(worker.found.end(), {to_int(f), to_int(worker.hits.size())});
          for (const auto& [row, value] : worker.hits) {
            worker.found.push_back(row);
            worker.error = std::max(worker.error, std::abs(value));
          }
          if (worker.error > input.tolerance) sound = false;
        }
      });
  if (!sound) return std::nullopt;

  Incidence incidence;
  incidence.reserve(boundary.incidence.size(), boundary.incidence.entries());
  Array<Index> read(workers.size());
  for (Index f = 0, w = 0; f < boundary.planes.rows(); ++f) {
    while (read[w] == workers[w].found.size() || workers[w].found[read[w]] != f) w = (w + 1) % workers.size();
    const int* entry = &workers[w].found[read[w]];
    incidence.push_back(IndexRange(entry + 2, entry + 2 + entry[1]));
    read[w] += 2 + entry[1];
  }
  boundary.incidence = std::move(incidence);
  Real error = 0;
  for (const Worker& worker : workers) error = std::max(error, worker.error);
  return error;
}

}  // namespace facetry::detail
