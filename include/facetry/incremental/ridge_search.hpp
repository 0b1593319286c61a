// Finds the facets next to a facet, from the sets of points on each.
#pragma once

#include <algorithm>
#include <cstdint>

#include "../support/bit_kernels.hpp"
#include "../support/bits.hpp"
#include "../support/context.hpp"
#include "../support/table.hpp"

namespace facetry::detail {

/// The *candidates* of a facet share at least a ridge's worth of points with it. Its ridges are the maximal
/// sets among those that it shares with a candidate.
class RidgeSearch {
 public:
  /// One worker's storage.
  struct Scratch {
    Array<int> candidates;
    Array<int> members;
    Array<int> words;             // where the facet's set is not zero
    Array<std::uint64_t> ranked;  // the size of a common set, then its candidate
    Array<std::uint64_t> sorted;
    Array<int> starts;
    Array<Word> common;
    Array<Word> ridges;  // the maximal common sets so far, largest first
    Array<Word> heads;   // a digest of each
  };

  /// `sets` and `sizes` have a row for each facet and must outlive the search. A ridge has `least` points or
  /// more.
  RidgeSearch(const Table<Word>& sets, const Array<int>& sizes, Index least, Context& context)
      : sets_(sets), sizes_(sizes), least_(least), context_(context) {}

  /// Gets ready to search from the facets in `queries`, of whose sets only the first `words` words are in
  /// use. Returns about how many nanoseconds a search will take.
  Index prepare(const Array<int>& queries, Index words) {
    words_ = words;
    const Index facets = sets_.rows();
    Index members = 0;
    for (const int f : queries) members += sizes_[f];
    const Index by_row = queries.size() * facets * words;
    const Index by_column = (facets + BitColumns::block_sets) * (3 * words + members / 400);
    transposed_ = least_ > 0 && (by_column < by_row || context_.overrides().eager);
    if (transposed_) {
      columns_.reshape(facets, words);
      context_.for_each(columns_.blocks(), 400 * words, [&](Index begin, Index end, int /*worker*/) {
        for (Index block = begin; block < end; ++block) columns_.fill(context_.simd(), block, sets_);
      });
    }
    return (std::min(by_row, by_column) / 2 + 10 * members) / std::max<Index>(queries.size(), 1);
  }

  std::size_t bytes() const { return columns_.bytes(); }

  /// Fills `scratch.candidates`, ascending.
  void find_candidates(int f, Scratch& scratch) const {
    scratch.candidates.clear();
    scratch.words.clear();
    for (Index w = 0; w < words_; ++w) {
      if (sets_[f][w] != 0) scratch.words.push_back(to_int(w));
    }
    if (transposed_) {
      scratch.members.clear();
      for_each_bit(sets_[f], words_, [&](int point) { scratch.members.push_back(point); });
      columns_.find(context_.simd(), scratch.members, least_, scratch.candidates);
    } else {
      dispatch<ScanRows>(context_.simd(), *this, f, scratch);
    }
    scratch.candidates.erase(std::lower_bound(scratch.candidates.begin(), scratch.candidates.end(), f));
  }

  /// After `find_candidates`, appends to `neighbours` the facets next to `f` whose entry in `sides` is
  /// `wanted`.
  void find_neighbours(int f, const Array<signed char>& sides, int wanted, Scratch& scratch,
                       Array<int>& neighbours) const {
    // Any `least` points of a simplex are a ridge, so a pair with a simplex in it needs no test.
    bool needs_test = false;
    for (const int g : scratch.candidates) {
      if (sides[g] != wanted) continue;
      is_simplex(f) || is_simplex(g) ? neighbours.push_back(g) : void(needs_test = true);
    }
    if (needs_test) dispatch<KeepMaximal>(context_.simd(), *this, f, sides, wanted, scratch, neighbours);
  }

  bool is_simplex(int f) const { return sizes_[f] == least_ + 1; }

 private:
  FACETRY_INLINE int count_common(int f, int g, const Array<int>& words) const {
    int count = 0;
    for (const int w : words) count += count_bits(sets_[f][w] & sets_[g][w]);
    return count;
  }

  struct ScanRows {
    template <int Bytes>
    FACETRY_INLINE static void run(const RidgeSearch& search, int f, Scratch& scratch) {
      const Index facets = search.sets_.rows();
      for (int g = 0; g < facets; ++g) {
        if (search.sizes_[g] >= search.least_ && search.count_common(f, g, scratch.words) >= search.least_) {
          scratch.candidates.push_back(g);
        }
      }
    }
  };

  // Takes the common sets from large to small. One that is no ridge lies inside a larger one that is.
  struct KeepMaximal {
    template <int Bytes>
    FACETRY_INLINE static void run(const RidgeSearch& search, int f, const Array<signed char>& sides,
                                   int wanted, Scratch& scratch, Array<int>& neighbours) {
      const Index width = scratch.words.size();
      scratch.ranked.clear();
      int smallest = search.sizes_[f];
      for (const int g : scratch.candidates) {
        if (search.is_simplex(g)) continue;
        const int count = search.count_common(f, g, scratch.words);
        if (sides[g] == wanted) smallest = std::min(smallest, count);
        if (sides[g] == wanted || count > search.least_) {
          scratch.ranked.push_back(std::uint64_t{static_cast<unsigned>(count)} << 32 |
                                   static_cast<unsigned>(g));
        }
      }
      std::sort(scratch.ranked.begin(), scratch.ranked.end(), std::greater<>());

      scratch.ridges.clear();
      scratch.common.resize(width);
      Word* common = scratch.common.data();
      Index larger = 0;  // the words of the ridges that are larger than the set in hand
      int previous = -1;
      for (const std::uint64_t entry : scratch.ranked) {
        const auto count = static_cast<int>(entry >> 32);
        const auto g = static_cast<int>(entry & 0xffffffffU);
        if (count <= smallest && sides[g] != wanted) continue;
        if (count != previous) larger = scratch.ridges.size();
        previous = count;
        for (Index i = 0; i < width; ++i)
          common[i] = search.sets_[f][scratch.words[i]] & search.sets_[g][scratch.words[i]];
        Index at = 0;
        while (at < larger && !is_subset(common, scratch.ridges.data() + at, width)) at += width;
        if (at < larger) continue;
        if (count > smallest) scratch.ridges.insert(scratch.ridges.end(), common, common + width);
        if (sides[g] == wanted) neighbours.push_back(g);
      }
    }
  };

  const Table<Word>& sets_;
  const Array<int>& sizes_;
  Index least_;
  Context& context_;
  BitColumns columns_;
  Index words_ = 0;
  bool transposed_ = false;
};

}  // namespace facetry::detail
