// Builds the incidence of an engine's facets in place, on threads.
#pragma once

#include <utility>
#include <vector>

#include "../../incidence.hpp"
#include "../base/sorting.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

/// `count` ascending lists. `write(i, list)` writes the `size_of(i)` different members of one, in any order.
inline Incidence sorted_lists(Index count, FunctionRef<Index(Index)> size_of, Context& context,
                              FunctionRef<void(Index, int*)> write) {
  std::vector<std::size_t> ends(to_size(count));
  std::size_t entries = 0;
  for (Index i = 0; i < count; ++i) ends[to_size(i)] = entries += to_size(size_of(i));
  std::vector<int> indices(entries);
  const Work cost = 10 + 4 * static_cast<Work>(entries) / (count + 1);
  context.for_each(count, cost, [&](Index begin, Index end, int /*worker*/) {
    for (Index i = begin; i < end; ++i) {
      int* const list = indices.data() + (i == 0 ? 0 : ends[to_size(i - 1)]);
      write(i, list);
      sort_distinct(list, indices.data() + ends[to_size(i)] - list);
    }
  });
  return {std::move(indices), std::move(ends)};
}

}  // namespace facetry::detail
