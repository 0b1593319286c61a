// Every threshold of the search for orbits. They were set by timing the cut, Bell, tour and ordering
// polytopes, and they decide only the speed. Work is in about nanoseconds.
#pragma once

#include <algorithm>

#include "../../engine/engine.hpp"

namespace facetry::detail::tuning {

// Whether to search at all.

/// Under a smaller group, one hull of all rows is cheaper than a hull for each orbit, and than expanding
/// those.
inline constexpr int least_order_for_orbits = 32;
inline constexpr int least_order_for_expansion = 400;

/// The race of double description works this much before the schedule looks for a group. That is several
/// times the cost of finding none, and more than that of expanding orbits to as many `facets` as it has.
constexpr Work work_before_group(Work n, Work m, Work facets) {
  return 4'000'000 + 6 * n * m * m + 600 * facets;
}
constexpr Work budget_for_group(Work n, Work m) { return 20 * work_before_group(n, m, 0); }

/// The search then gets this many times the counted work of the race, which leaves that about a fifth of the
/// time.
inline constexpr Work orbits_per_race = 24;

// Hulls of facets.

/// On such degenerate rows, double description takes this many times the work that it counts.
inline constexpr Work engine_weight = 3;

/// The budget of a hull starts here, and grows by this factor whenever nothing else is cheaper.
inline constexpr Work first_hull_budget = 1'000'000;
inline constexpr Work budget_growth = 3;

/// Whether a heavy facet of `rows` rows gets a problem of its own. That takes a hull for each of its orbits
/// of ridges, of which `arrivals` are known, so it pays only with a stabiliser that makes them few. A hull
/// that has outrun a tenth of that seldom ends within it. Larger facets than the `smallest` heavy one wait,
/// since a proof may yet spare them.
inline bool is_descent_due(Index rows, Index smallest, double stabiliser, Work arrivals, Work mean_hull,
                           Work budget) {
  return 10 * rows <= 11 * smallest && stabiliser >= 8 &&
         (arrivals + rows) * (mean_hull + 100'000) / 10 <= budget;
}

// The proof that spares the heavy facets.

/// It may cost this much, a few times the next step that would make it cheaper: a hull beyond `budget`, or a
/// problem that is larger than the `dearest` so far.
inline double allowance_for_proof(Work budget, Work dearest) {
  return std::max(24 * static_cast<double>(budget), 3 * static_cast<double>(dearest));
}

/// It is dropped once it has cost so many times that, whatever its estimate was.
inline constexpr double overrun_of_proof = 4;

/// Listing the spared facets costs this for each row on each. It may take a part of the allowance, and 130
/// MB.
inline constexpr Work work_per_spared_row = 20;
inline constexpr double probes_in_allowance = 16;
inline constexpr double most_spared_rows = 16e6;

/// A job hands its claims back after this, so that other threads can share them.
inline constexpr Work work_per_proof_job = 2'000'000;

/// The work of a claim grows steeply with the number of spared facets through its rows.
inline double weight_of_branch(int facets) {
  const double square = (1.0 + facets) * (1.0 + facets);
  return square * square;
}

/// What listing the rays of `facets` planes with `freedom` dimensions may cost, before `branches` are
/// cheaper.
inline Work budget_for_rays(Index facets, Index freedom, Index branches) {
  return facets > 3 * freedom + 10 ? 0 : Work{1'000'000} * (branches + 1);
}

}  // namespace facetry::detail::tuning
