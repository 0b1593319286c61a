// Every threshold at which one engine, or one insertion order, gives way to another.
//
// They were set by timing the families of tests/bench, and they decide only the speed: an exact result is the
// same whichever engine finds it. There are `n` rows of width `m`.
#pragma once

#include <algorithm>
#include <cmath>

#include "../run/context.hpp"

namespace facetry::detail::tuning {

// The simplicial engine.

/// Up to this width, double description is the faster on two rows a column or fewer, if they are floating.
constexpr bool is_tiny(Index n, Index m) { return m <= 5 && n <= 2 * m; }

/// How many coplanar simplices, or close calls among floating signs, its first try puts up with. Double
/// description looks at every facet for every row, while a needless simplex costs more in each higher
/// dimension.
constexpr Work most_degeneracies(Work n, Work m) { return n * n / (16 * m * m * m); }

/// Coplanar simplices do no harm while they are less than this share of all that were made.
inline constexpr double most_coplanar_share = 1.0 / 12;

/// The average number of simplices in a facet that its second try puts up with.
inline constexpr double most_simplices_per_facet = 5;

// The local form of double description, on floating rows.

/// In more dimensions a vertex is on more facets, and lists beat sets of bits only on more rows.
constexpr bool has_rows_for_local(Index n, Index m) {
  return m <= 7 && n >= Index{m <= 4 ? 64 : 32} << 3 * std::max<Index>(m - 4, 0);
}

/// A vertex that is on most facets, such as the apex of a cone, makes every step look at them all. The engine
/// gives way when its steps meet this many facets on average.
constexpr Work most_local_contacts(Index m) { return Work{1024} << 3 * std::clamp<Index>(m - 4, 0, 8); }

/// The simplicial engine gives way to it early, since each close call costs a sign in wide integers.
constexpr Work degeneracies_before_local(Work n, Work m) { return std::min(n / 64, most_degeneracies(n, m)); }

// The probe of branch search.

/// It pays only on polytopes with many more vertices than dimensions. Exact double description
/// is quicker beside it than the floating one, which has to refit its planes.
constexpr bool has_rows_for_probe(Work n, Work m, bool is_exact) { return n >= (is_exact ? 50 : 16) * m; }

/// The simplicial engine works this much before a probe: a few dozen passes over the rows, which is about
/// what a probe that fails costs.
constexpr Work work_before_probe(Work n, Work m) { return 32 * n * m; }

/// A vertex of a simple polytope has m - 1 edges. With half as many again, its tangent cone is already
/// costly.
constexpr Index most_probe_degree(Index m) { return m + m / 2; }

/// A facet costs a few passes over the rows, and its other vertices next to nothing. That pays only if facets
/// hold at least about this many rows.
inline double least_probe_facet_size(Index n) { return std::sqrt(static_cast<double>(n)) / 4; }

// The matrix D of `Method::branch_search`.

/// Testing all pairs of `n` points in `d` dimensions, each by a linear program, takes up to about 4 ms.
constexpr bool are_all_pairs_cheap(Work n, Work d) {
  return n <= 64 && d <= n && n * (n - 1) / 2 * (2000 + 20 * n * d + 10 * d * d * d) <= 4'000'000;
}

// The race of insertion orders in double description.

/// The first order works this much alone: 2 ms, and about the cost of sorting and starting the others.
constexpr Work head_start(Work n, Work m) { return 2'000'000 + 200 * m * (n + m * m); }

/// An order's work says little until it is this share of the head start.
inline constexpr double least_telling_share = 1.0 / 8;

/// A follower gets the leader's work divided by this, and by the square of its relative cost.
inline constexpr double follower_handicap = 16;

/// The divisor for a follower that a symmetry seems to make the same as another order.
inline constexpr double twin_handicap = 100;

/// Two orders seem the same if they had equally many facets after these eighths of the rows that both have
/// done.
inline constexpr Index twin_eighths[] = {8, 7, 6};

/// A follower takes the lead if it reached the same row for less than this share of the leader's work. It
/// then has to catch up, so after `late_head_starts` it must be far cheaper.
inline constexpr double early_takeover = 0.8;
inline constexpr double late_takeover = 0.55;
inline constexpr double late_head_starts = 10;

// The second try of the simplicial engine, on exact rows.

/// It comes once double description has this many facets, and either more than `few_rows_left` rows to go, or
/// has spent more than `most_signs_per_facet` signs' worth of work on each facet that it made.
inline constexpr Index long_facet_list = 20'000;
inline constexpr Index few_rows_left = 64;
inline constexpr Work most_signs_per_facet = 300;

// The oracle engine, on inequalities that may have few vertices.

/// In fewer dimensions, or with fewer rows, no working result outgrows the final one by much.
constexpr bool has_rows_for_oracle(Index n, Index m) { return m >= 7 && n >= 4 * m; }

/// It gets its one try when another engine holds this many vertices.
constexpr Index facets_before_oracle(Index n) { return 4096 + 8 * n; }

/// If there are far fewer vertices than rows, a typical vertex is on far more rows than the dimension.
constexpr Index least_rows_at_oracle_vertex(Index m) { return 2 * m; }

/// It goes on while it has fewer vertices than there are rows, and their hull has not many more facets.
constexpr bool is_few_for_oracle(Index vertices, Index facets, Index n) {
  return vertices <= n + 64 && facets <= 8 * n + 1024;
}

// The roads of `Polyhedron`. The inequalities have `d` free dimensions, and their image has `k`.

/// Listing the vertices is cheaper than asking for them if there are at most this many by the upper bound
/// theorem, or if the image has about as many anyway.
constexpr bool are_vertices_cheap(double most_vertices, Index d, Index k) {
  return most_vertices <= 2000 || (d <= 6 && d <= k + 1);
}

/// Elimination squares the rows for each coordinate that it drops, but needs no vertex of the image.
constexpr bool is_elimination_cheap(Index d, Index k) { return d <= k || (k >= 5 && d - k <= 2 * (k - 4)); }

/// Floating rows with far bounds do without vertices if at most this many coordinates are dropped.
inline constexpr Index most_dropped_if_uneven = 2;

/// From this dimension on, rounding cuts the facets of an image into many simplices.
inline constexpr Index least_dimensions_for_tolerant_oracle = 4;

/// Up to this dimension, the hull of points costs less than a linear program for each.
inline constexpr Index most_dimensions_for_hull = 6;

/// Up to this many sums of points, their hull costs less than the oracle engine.
inline constexpr double most_direct_sums = 1024;

}  // namespace facetry::detail::tuning
