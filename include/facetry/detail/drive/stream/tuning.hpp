// Every threshold of streaming. They were set by timing cyclic polytopes, permutahedra and random 0/1 points,
// and they decide only speed and memory. There are `n` rows of width `m`, and work is in about nanoseconds.
#pragma once

#include <algorithm>
#include <cstddef>

#include "../../run/context.hpp"

namespace facetry::detail::tuning {

/// A result with so few rows is about as small as the input, and is computed whole.
constexpr Work rows_of_whole(Work n) { return 4096 + 32 * n; }

/// The engines get this much for a piece, and no less than the second figure under a limit on memory.
inline constexpr std::size_t bytes_of_piece = 20 << 20;
inline constexpr std::size_t least_bytes_of_piece = 256 << 10;

/// A job hands in its rows after this much work. That is long beside a message, and its rows fit the cache.
inline constexpr Work work_per_stream_job = 10'000'000;

/// A step of reverse search updates each of `slots` planes, and evaluates half of them.
constexpr Work work_of_basis(Work n, Work m, Work slots) { return slots * (60 + 6 * m + n * m / 32); }

/// Reverse search pays m times as much for a basis as a piece does for a facet, but the pieces overlap. So it
/// is taken if a sample has at most this many bases to a facet.
constexpr Index most_bases_per_facet(Index slots) { return std::clamp<Index>(96 / slots, 2, 8); }
constexpr Index sampled_bases(Index slots) { return 32 + 4 * slots; }

/// The bases on the path of one search may take this many numbers. What lies deeper is left to other tasks.
inline constexpr Index numbers_on_path = 1 << 16;

/// An estimate follows this many tasks of reverse search at each depth, and this many of the other kinds.
inline constexpr Index sampled_walks = 48;
inline constexpr Index sampled_pieces = 2;

/// It takes between these numbers of samples, and stops at this error or after this time.
inline constexpr int least_samples = 5;
inline constexpr int most_samples = 200;
inline constexpr double error_of_estimate = 0.1;
inline constexpr double seconds_of_estimate = 3;

}  // namespace facetry::detail::tuning
