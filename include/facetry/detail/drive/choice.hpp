// When one engine gives way to the next.
//
// The simplicial engine goes first: it is the fastest in general position, and it soon notices when the input
// is not. Degenerate input with many rows is then offered to branch search, which gives up at once unless the
// vertices have few edges. The simplicial engine goes on for as long as its patience lasts, and double
// description takes the rest. If that bogs down in a long list of exact facets, the simplicial engine tries
// once more, and keeps going for as long as its facets come in few pieces.
#pragma once

#include <limits>
#include <optional>

#include "../run/context.hpp"

namespace facetry::detail {

constexpr Index endless = std::numeric_limits<Index>::max();

/// The simplices to a facet, on average, that a second try at triangulating puts up with.
constexpr double most_pieces = 5;

inline void note_engine(Engine engine, Context& context) {
  context.report().engine = engine;
  context.report().method = engine == Engine::branch_search ? Method::branch_search : Method::incremental;
}

inline bool tries_simplicial(const Context& context) {
  return context.options().method != Method::branch_search &&
         context.overrides().engine != ForcedEngine::double_description;
}

/// On a handful of floating rows double description is the faster, whatever their position.
inline bool is_handful(Index n, Index m, const Context& context) {
  return n <= 2 * m && m <= 5 && context.overrides().engine == ForcedEngine::none;
}

/// How many signs of degeneracy the simplicial engine puts up with on `n` rows of width `m`. Double
/// description looks at every facet for every row, while a degenerate simplex costs more in each higher
/// dimension.
inline Index patience(Index n, Index m, const Context& context) {
  if (context.overrides().engine == ForcedEngine::simplicial || m <= 2) return endless;
  return n * n / (16 * m * m * m);
}

/// Whether branch search gets a turn, and if so the degree of a vertex at which it gives up; 0 is never.
inline std::optional<Index> branch_degree(Index n, Index m, const Context& context) {
  if (context.options().method == Method::branch_search) return 0;
  const bool forced = context.overrides().engine != ForcedEngine::none;
  if (context.options().method == Method::incremental || forced || n < 50 * m) return std::nullopt;
  return m + m / 2;
}

}  // namespace facetry::detail
