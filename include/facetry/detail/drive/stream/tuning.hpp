// Every threshold of streaming. They were set by timing cyclic polytopes, permutahedra and random 0/1 points,
// and they decide only speed and memory. There are `n` rows of width `m`, and work is in about nanoseconds.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "../../run/context.hpp"

namespace facetry::detail::tuning {

/// A result with so few rows is about as small as the input, and is computed whole.
constexpr Work rows_of_whole(Work n) { return 4096 + 32 * n; }

/// Double description gets this much for a piece, or a share of a limit on memory, but no less than the
/// second figure.
inline constexpr std::size_t bytes_of_piece = 20 << 20;
inline constexpr std::size_t least_bytes_of_piece = 256 << 10;

/// A job hands in its rows after this much work. That is long beside a message, and its rows fit the cache.
inline constexpr Work work_per_stream_job = 10'000'000;

/// What pieces cost for each facet. They overlap, and the more so the larger the share of the rows that is on
/// each facet. This fits Bell's, the cut and the alloy polytopes.
inline double work_in_pieces(Index n, Index m) {
  return 600 * static_cast<double>(m) *
         std::pow(static_cast<double>(n) / static_cast<double>(std::max<Index>(n - m, 1)), 3);
}

/// Reverse search is taken if a random walk promises less than that, so if it meets at most this many bases
/// to a facet.
inline double most_bases_per_facet(Index n, Index m, Work work_of_basis) {
  return std::clamp(work_in_pieces(n, m) / static_cast<double>(work_of_basis), 2.0, 4096.0);
}

/// That walk ends after the first number of steps if it has met no degeneracy. Otherwise it goes in rounds of
/// the second number and more, until one could have met this many facets. It may be long in leaving one
/// facet.
inline constexpr Index steps_without_degeneracy = 128;
inline constexpr Index steps_to_choose = 2048;
inline constexpr double facets_to_choose = 32;

/// The bases on the path of one search may take this much. Deeper branches are left to other tasks.
inline constexpr Index bytes_of_path = 2 << 20;

/// An estimate follows this many pieces at each depth. Its random walks go on until their two parts meet this
/// often.
inline constexpr Index sampled_pieces = 2;
inline constexpr Index least_steps_of_survey = 1024;
inline constexpr Index most_steps_of_survey = 16'384;
inline constexpr double meetings_of_survey = 100;

/// It stops at this error, between these numbers of samples, or after this time. A second sample gets twice
/// as long.
inline constexpr int least_samples = 5;
inline constexpr int most_samples = 200;
inline constexpr double error_of_estimate = 0.1;
inline constexpr double seconds_of_estimate = 3;

}  // namespace facetry::detail::tuning
