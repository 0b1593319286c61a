// Which facets of a cone meet in a ridge, from the lists of their extreme rays alone.
//
// With the lists transposed, the same search tells which extreme rays are joined by an edge.
#pragma once

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <utility>

#include "../../incidence.hpp"
#include "../base/hash_index.hpp"
#include "ridge_search.hpp"

namespace facetry::detail {

/// Searches from one list at a time, at a cost that follows the lists beside it and not the number of all.
class SparseRidges {
 public:
  /// `sets` has ascending lists of numbers below `members`, and must outlive this. A ridge has `least` >= 1
  /// members or more.
  SparseRidges(const Incidence& sets, Index members, Index least)
      : sets_(sets), holders_(sets.transposed(to_size(members))), least_(least), counts_(length(sets)) {}

  /// The lists next to list `f`, in no order. The result is good until the next call.
  const Array<int>& neighbours(int f) {
    count_common(f);
    found_.clear();
    for (const int g : candidates_) {
      if (g != f && counts_[g] >= least_ && is_ridge(f, g)) found_.push_back(g);
    }
    for (const int g : candidates_) counts_[g] = 0;
    return found_;
  }

 private:
  // A neighbour lacks at most `size - least` members, so it has one of the rarest few. The common members,
  // such as the apex of a pyramid, need only be looked up.
  void count_common(int f) {
    order_.assign(sets_[f].begin(), sets_[f].end());
    std::sort(order_.begin(), order_.end(),
              [&](int a, int b) { return holders_[a].size() < holders_[b].size(); });
    candidates_.clear();
    for (Index i = 0; i < order_.size(); ++i) {
      const IndexRange holders = holders_[order_[i]];
      const bool rare = i <= order_.size() - least_;
      if (!rare && length(holders) > 8 * candidates_.size()) {
        for (const int g : candidates_) counts_[g] += std::binary_search(holders.begin(), holders.end(), g);
        continue;
      }
      for (const int g : holders) {
        if (rare && counts_[g] == 0) candidates_.push_back(g);
        counts_[g] += static_cast<int>(rare || counts_[g] > 0);
      }
    }
  }

  // A common face that is no ridge lies inside a larger one that is. Three extreme rays are independent, and
  // so are any of a simplex.
  bool is_ridge(int f, int g) {
    if (least_ <= 3 || length(sets_[f]) == least_ + 1 || length(sets_[g]) == least_ + 1) return true;
    order_.clear();
    std::set_intersection(sets_[f].begin(), sets_[f].end(), sets_[g].begin(), sets_[g].end(),
                          std::back_inserter(order_));
    const IndexRange others = holders_[*std::min_element(
        order_.begin(), order_.end(), [&](int a, int b) { return holders_[a].size() < holders_[b].size(); })];
    return std::none_of(others.begin(), others.end(), [&](int h) {
      return h != f && counts_[h] > counts_[g] &&
             std::includes(sets_[h].begin(), sets_[h].end(), order_.begin(), order_.end());
    });
  }

  const Incidence& sets_;
  Incidence holders_;  // the lists that have each member
  Index least_;
  Array<int> counts_;  // how many members each candidate has in common with the list in hand
  Array<int> candidates_;
  Array<int> order_;
  Array<int> found_;
};

inline Index count_shared(IndexRange a, IndexRange b) {
  Index count = 0;
  for (const int *x = a.begin(), *y = b.begin(); x != a.end() && y != b.end();) {
    const int difference = *x - *y;
    count += static_cast<Index>(difference == 0);
    x += static_cast<Index>(difference <= 0);
    y += static_cast<Index>(difference >= 0);
  }
  return count;
}

inline bool all_have_size(const Incidence& sets, Index size) {
  for (const IndexRange set : sets) {
    if (length(set) != size) return false;
  }
  return true;
}

/// Among distinct simplices, a ridge is a list less one member, so sorting the ridges pairs them up.
inline Incidence simplex_neighbours(const Incidence& sets, Context& context) {
  const MemoryClaim memory(context.ledger(), sets.entries() * sizeof(std::pair<std::uint64_t, int>));
  constexpr Index steps_per_poll = 65536;
  Array<std::pair<std::uint64_t, int>> ridges;
  ridges.reserve(static_cast<Index>(sets.entries()));
  for (int f = 0; f < length(sets); ++f) {
    const std::uint64_t hash = hash_of_set(sets[f]);
    for (const int member : sets[f]) ridges.push_back({hash - hash_of_member(member), f});
    if (f % steps_per_poll == 0) context.poll();
  }
  Work comparisons = 0;
  std::sort(ridges.begin(), ridges.end(), [&](const auto& a, const auto& b) {
    if (++comparisons % steps_per_poll == 0) context.poll();
    return a < b;
  });
  std::vector<std::size_t> ends(sets.size());
  Array<std::pair<int, int>> pairs;
  for (Index i = 0; i < ridges.size(); ++i) {
    if (i % steps_per_poll == 0) context.poll();
    for (Index k = i + 1; k < ridges.size() && ridges[k].first == ridges[i].first; ++k) {
      const int f = ridges[i].second;
      const int g = ridges[k].second;
      if (count_shared(sets[f], sets[g]) + 1 != length(sets[f])) continue;
      pairs.push_back({f, g});
      ++ends[to_size(f)];
      ++ends[to_size(g)];
    }
  }
  std::size_t start = 0;
  for (std::size_t& slot : ends) start += std::exchange(slot, start);
  std::vector<int> indices(start);
  for (const auto& [f, g] : pairs) {
    indices[ends[to_size(f)]++] = g;
    indices[ends[to_size(g)]++] = f;
  }
  return {std::move(indices), std::move(ends)};
}

inline Incidence dense_neighbours(const Incidence& sets, Index members, Index least, Context& context) {
  const Index count = length(sets);
  // The sets, and their transpose in the search.
  const MemoryClaim memory(context.ledger(), 2 * to_size(count * padded_words(members)) * sizeof(Word));
  Table<Word> bits(count, padded_words(members));
  Array<int> sizes(count);
  for (Index f = 0; f < count; ++f) {
    sizes[f] = to_int(length(sets[f]));
    for (const int member : sets[f]) set_bit(bits[f], member);
  }
  RidgeSearch search(bits, sizes, context);
  const Work cost = search.prepare(sequence(count), least, words_for(members), &context);
  Array<Array<int>> lists(count);
  Array<RidgeSearch::Scratch> scratches;
  context.for_each(count, cost + 100, scratches, [&](Index begin, Index end, RidgeSearch::Scratch& scratch) {
    for (int f = to_int(begin); f < end; ++f) {
      search.find_candidates(f, scratch);
      search.find_neighbours(f, scratch, lists[f]);
    }
  });
  Incidence result;
  for (const Array<int>& list : lists) result.push_back(list);
  return result;
}

/// For each facet of a pointed cone of the given rank, the ascending facets next to it.
inline Incidence neighbours_of(const Incidence& sets, Index members, Index rank, Context& context) {
  const Index count = length(sets);
  Incidence lists;
  if (rank <= 2) {
    for (int f = 0; f < count; ++f) lists.push_back(count == 2 ? Array<int>{1 - f} : Array<int>{});
  } else if (all_have_size(sets, rank - 1)) {
    lists = simplex_neighbours(sets, context);
  } else if (count * members <= 64 * static_cast<Index>(sets.entries())) {
    lists = dense_neighbours(sets, members, rank - 2, context);
  } else {
    SparseRidges search(sets, members, rank - 2);
    for (int f = 0; f < count; ++f) {
      lists.push_back(search.neighbours(f));
      if (f % 256 == 0) context.poll();
    }
  }
  // The relation is symmetric, so this only sorts.
  return lists.transposed(sets.size());
}

}  // namespace facetry::detail
