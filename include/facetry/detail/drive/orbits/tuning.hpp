// Every threshold of the search for orbits. They were set by timing the cut, Bell, tour and ordering polytopes,
// and they decide only the speed. Work is in about nanoseconds.
#pragma once

#include <algorithm>

#include "../../engine/engine.hpp"
#include <cstdlib>
inline double TP(const char* n, double d) { const char* e = std::getenv(n); return e ? std::atof(e) : d; }
#define T(n, d) ([] { static const double v = TP(#n, d); return v; }())

namespace facetry::detail::tuning {

// Hulls of facets.

/// On such degenerate rows, double description takes this many times the work that it counts.
inline const Work engine_weight = Work(T(EW, 3));

/// The budget of a hull starts here, and grows by this factor whenever nothing else is cheaper.
inline const Work first_hull_budget = Work(T(B0, 1e6));
inline const Work budget_growth = Work(T(BG, 3));

/// Whether a heavy facet of `rows` rows gets a problem of its own. That takes a hull for each of its orbits of
/// ridges, of which `arrivals` are known, so it pays only with a stabiliser that makes them few. Larger facets than
/// the `smallest` heavy one wait, since a proof may yet spare them.
inline bool is_descent_due(Index rows, Index smallest, double stabiliser, Work arrivals, Work mean_hull, Work budget) {
  return 10 * rows <= 11 * smallest && stabiliser >= T(ST, 8) && double((arrivals + 20) * (mean_hull + 100'000)) * T(DC, 0.1) <= double(budget);
}

// The proof that spares the heavy facets.

/// It may cost this much, a few times the next step that would make it cheaper: a hull beyond `budget`, or a
/// problem that is larger than the `dearest` so far.
inline double allowance_for_proof(Work budget, Work dearest) { return std::max(T(AL, 24) * static_cast<double>(budget), T(AD, 3) * static_cast<double>(dearest)); }

/// It is dropped once it has cost so many times that, whatever its estimate was.
inline const double overrun_of_proof = T(OV, 4);

/// Listing the spared facets costs this for each row on each. It may take a part of the allowance, and 130 MB.
inline constexpr Work work_per_spared_row = 20;
inline const double probes_in_allowance = T(PA, 16);
inline constexpr double most_spared_rows = 16e6;

/// A job hands its claims back after this, so that other threads can share them.
inline constexpr Work work_per_proof_job = 2'000'000;

/// The work of a claim grows steeply with the number of spared facets through its rows.
inline double weight_of_branch(int facets) {
  const double square = (1.0 + facets) * (1.0 + facets);
  return square * square;
}

/// What listing the rays of `facets` planes with `freedom` dimensions may cost, before `branches` are cheaper.
inline Work budget_for_rays(Index facets, Index freedom, Index branches) {
  return double(facets) > T(FR, 3) * double(freedom) + T(FC, 10) ? 0 : Work(T(RB, 1e6)) * (branches + 1);
}

}  // namespace facetry::detail::tuning
