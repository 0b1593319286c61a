// A group of linear symmetries of some rows, and the search for it.
#pragma once

#include <optional>
#include <utility>

#include "../../group/automorphisms.hpp"
#include "linear_maps.hpp"

namespace facetry::detail::symmetry {

struct Symmetries {
  Array<Permutation> generators;
  Array<Table<Integer>> matrices;  // how each acts on planes
  Integer order = 1;
  bool is_full = true;

  /// Returns false if the permutation comes from no map.
  bool add(const Permutation& permutation, const LinearMaps& maps, Context& context) {
    std::optional<Table<Integer>> matrix = maps.on_planes(permutation, context);
    if (!matrix) return false;
    generators.push_back(permutation);
    matrices.push_back(std::move(*matrix));
    return true;
  }
};

/// The symmetries that keep the colours, or nothing if the budget is spent. The rows have full rank and
/// differ. Any that come after the coloured ones must stay where they are.
inline std::optional<Symmetries> search_symmetries(const Table<Integer>& rows,
                                                   const group::PairColours& colours, Work budget,
                                                   Context& context) {
  Symmetries found;
  std::optional<LinearMaps> maps;  // most input never needs them
  const auto accept = [&](const Permutation& permutation) {
    if (!maps) maps.emplace(rows, sequence(rows.rows()), context);
    return found.add(permutation, *maps, context);
  };
  std::optional<Integer> order = group::AutomorphismSearch(colours, accept, context).run(budget);
  if (!order) return std::nullopt;
  found.order = std::move(*order);
  return found;
}

}  // namespace facetry::detail::symmetry
