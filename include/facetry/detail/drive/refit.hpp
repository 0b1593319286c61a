// The geometric half of the check on a result that was reached by tolerance.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>

#include "../faces/boundary.hpp"
#include "../linalg/fit.hpp"
#include "../linalg/point_tree.hpp"

namespace facetry::detail {

/// One worker's share of `refit`.
template <class Real>
struct Refitter {
  PlaneFit<Real> fit;
  Array<typename PointTree<Real>::Hit> hits;
  Array<int> found;  // for each facet in turn: the facet, a count, and that many rows
  Real error = 0;

  bool add(const RealRows<Real>& input, const PointTree<Real>& tree, Boundary<Real>& boundary, Index f) {
    const Index m = input.rows.width();
    const IndexRange on = boundary.incidence[f];
    Real* plane = boundary.planes[f];
    // A plane that has kept its accuracy, and has no row at a doubtful distance, would gain nothing by a fit.
    tree.find_below(plane, input.band(), hits);
    const auto is_sharp = [&](const auto& hit) {
      return std::abs(hit.value) <= static_cast<Real>(m) * epsilon<Real>;
    };
    if (hits.size() < std::max(length(on), m - 1) || !std::all_of(hits.begin(), hits.end(), is_sharp)) {
      fit.fit(input.rows, input.space, on.begin(), length(on), m - 1);
      if (!(fit.residual() <= input.tolerance && fit.thickness() > 4 * input.tolerance)) return false;
      fit.replace(plane);
      tree.find_below(plane, input.tolerance, hits);
    }
    if (found.empty())
      found.reserve(2 * length(boundary.incidence) + static_cast<Index>(boundary.incidence.entries()));
    found.push_back(to_int(f));
    found.push_back(to_int(hits.size()));
    for (const auto& [row, value] : hits) {
      found.push_back(row);
      error = std::max(error, std::abs(value));
    }
    return error <= input.tolerance;
  }
};

/// Fits each plane afresh to its rows, and replaces its incidence by every row within the tolerance of it.
/// Returns the largest error; or nothing if some row is beyond a plane, or some facet is too thin to
/// determine one.
template <class Real>
std::optional<Real> refit(const RealRows<Real>& input, Boundary<Real>& boundary, Context& context) {
  using Worker = Refitter<Real>;
  const Index m = input.rows.width();
  const PointTree<Real> tree(input.rows, sequence(input.rows.rows()), context);
  std::atomic<bool> sound{true};
  Array<Worker> workers;
  const auto piece = [&](Index begin, Index end, Worker& worker) {
    for (Index f = begin; f < end && sound; ++f) {
      if (!worker.add(input, tree, boundary, f)) sound = false;
    }
  };
  context.for_each(boundary.planes.rows(), tree.cost() + m * m * m / 4, workers, piece);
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
