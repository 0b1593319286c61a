// Finds the facets next to a facet, from the sets of points on each.
#pragma once

#include <algorithm>
#include <utility>

#include "../base/bit_columns.hpp"
#include "../base/bits.hpp"
#include "../base/table.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

/// The *candidates* of a facet share at least a ridge's worth of points with it. Its ridges are the maximal
/// sets among those that it shares with a candidate.
class RidgeSearch {
 public:
  /// One worker's storage.
  struct Scratch {
    Array<int> candidates;
    Array<int> members;
    Array<int> words;  // where the facet's set is not zero
    Index first = 0;   // the span of those, padded for `meet`
    Index span = 0;
    Array<Word> part;      // of the facet's set, over the span
    Array<int> untested;   // the candidates that need the test
    Array<int> pool;       // those that could be a witness against another
    Array<Word> columns;   // for each word of the span, that word of each set in the pool
    Array<bool> gathered;  // whether a column is filled in
  };

  /// `sets` and `sizes` have a row for each facet and must outlive the search. The width of `sets` is from
  /// `padded_words`.
  RidgeSearch(const Table<Word>& sets, const Array<int>& sizes, const Context& context)
      : sets_(sets), sizes_(sizes), context_(context) {}

  /// Gets ready to search from the facets in `queries`, for ridges of `least` points or more among the first
  /// `words` words of the sets. Only neighbours whose entry in `sides` is `wanted` will be asked for; without
  /// `sides`, all. The work is shared out through `threads` unless that is null. Returns the work of one
  /// search.
  FACETRY_DETAIL_NOINLINE Index prepare(const Array<int>& queries, Index least, Index words, Context* threads,
                                        const signed char* sides = nullptr, int wanted = 0) {
    least_ = least;
    sides_ = sides;
    wanted_ = wanted;
    words_ = words;
    listed_.resize(sets_.rows() + 1);
    Index facets = 0;
    // A simplex that is not wanted cannot be a witness either, so it is no candidate.
    for (int f = 0; f < sets_.rows(); ++f) {
      listed_[facets] = f;
      facets += static_cast<Index>(is_wanted(f)) | static_cast<Index>(!is_simplex(f));
    }
    listed_.resize(facets);
    Work members = 0;
    for (const int f : queries) members += sizes_[f];
    // In operations on words. By column, each word is first transposed, and then one operation tests a member
    // against a line of 512 sets, which comes to about 400 once the counting is paid for.
    constexpr Work sets_per_operation = 400;
    const Work by_row = Work{queries.size()} * facets * words;
    const Work by_column = (facets + BitColumns::block_sets) * (3 * words + members / sets_per_operation);
    transposed_ = least_ > 0 && (by_column < by_row || context_.overrides().bulk_kernels);
    if (transposed_) {
      columns_.reshape(facets, words);
      const auto fill = [&](Index begin, Index end, int /*worker*/) {
        for (Index piece = begin; piece < end; ++piece) columns_.fill(context_.simd(), piece, sets_, listed_);
      };
      constexpr Work piece_cost = 600;  // that of transposing it
      if (threads != nullptr) {
        threads->for_each(columns_.pieces(), piece_cost, fill);
      } else {
        fill(0, columns_.pieces(), 0);
      }
    }
    // One search reads each set at most once, so its work is less than the size of what is in memory.
    return static_cast<Index>((std::min(by_row, by_column) / 3 + 2 * members) /
                              std::max<Index>(queries.size(), 1));
  }

  std::size_t bytes() const { return columns_.bytes(); }

  /// Fills `scratch.candidates`, ascending.
  FACETRY_DETAIL_NOINLINE void find_candidates(int f, Scratch& scratch) const {
    scratch.candidates.clear();
    scratch.words.clear();
    for (Index w = 0; w < words_; ++w) {
      if (sets_[f][w] != 0) scratch.words.push_back(to_int(w));
    }
    if (sizes_[f] < least_) return;
    if (transposed_) {
      scratch.members.resize(sizes_[f]);
      int* member = scratch.members.data();
      for_each_bit(sets_[f], words_, [&](int point) { *member++ = point; });
      columns_.find(context_.simd(), scratch.members, least_, scratch.candidates);
      Index kept = 0;
      for (const int place : scratch.candidates) {
        scratch.candidates[kept] = listed_[place];
        kept += static_cast<Index>(scratch.candidates[kept] != f);
      }
      scratch.candidates.resize(kept);
    } else {
      dispatch<ScanRows>(context_.simd(), *this, f, scratch);
    }
  }

  /// After `find_candidates`, appends to `neighbours` the wanted facets next to `f`.
  FACETRY_DETAIL_NOINLINE void find_neighbours(int f, Scratch& scratch, Array<int>& neighbours) const {
    // Any `least` points of a simplex are a ridge, so a pair with a simplex in it needs no test.
    scratch.untested.resize(scratch.candidates.size());
    Index count = 0;
    for (const int g : scratch.candidates) {
      scratch.untested[count] = g;
      count += static_cast<Index>(is_wanted(g));
    }
    Index untested = 0;
    for (Index k = 0; k < count; ++k) {
      const int g = scratch.untested[k];
      if (is_simplex(f) || is_simplex(g)) {
        neighbours.push_back(g);
      } else {
        scratch.untested[untested++] = g;
      }
    }
    scratch.untested.resize(untested);
    if (untested > 0 && sizes_[f] > 0) dispatch<KeepMaximal>(context_.simd(), *this, f, scratch, neighbours);
  }

  bool is_simplex(int f) const { return sizes_[f] == least_ + 1; }

 private:
  bool is_wanted(int f) const { return sides_ == nullptr || sides_[f] == wanted_; }

  FACETRY_DETAIL_INLINE int count_common(int f, int g, const Array<int>& words) const {
    int count = 0;
    for (const int w : words) count += count_bits(sets_[f][w] & sets_[g][w]);
    return count;
  }

  struct ScanRows {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const RidgeSearch& search, int f, Scratch& scratch) {
      for (const int g : search.listed_) {
        if (search.count_common(f, g, scratch.words) >= search.least_ && g != f) {
          scratch.candidates.push_back(g);
        }
      }
    }
  };

  void find_span(Scratch& scratch) const {
    const Index unit = sets_.width() > 2 ? line_words : 1;
    scratch.first = scratch.words.front() & -unit;
    scratch.span = ((scratch.words.back() + unit) & -unit) - scratch.first;
    scratch.part.resize(scratch.span);
  }

  const Word* in_span(int g, const Scratch& scratch) const { return sets_[g] + scratch.first; }

  // A witness shares more than a ridge's least with `f`. Counting that pays only for short sets.
  FACETRY_DETAIL_INLINE void fill_pool(int f, Scratch& scratch) const {
    const bool counts = scratch.words.size() <= 2;
    scratch.pool.resize(scratch.candidates.size());
    Index size = 0;
    for (const int h : scratch.candidates) {
      scratch.pool[size] = h;
      size += static_cast<Index>((counts ? count_common(f, h, scratch.words) : sizes_[h] - 1) > least_);
    }
    scratch.pool.resize(size);
    scratch.gathered.assign(scratch.span, false);
    const Index cells = scratch.span * column_length(scratch);
    if (cells > scratch.columns.size()) scratch.columns.resize(cells);
  }

  static Index column_length(const Scratch& scratch) { return (scratch.pool.size() + 31) / 32 * 32; }

  FACETRY_DETAIL_INLINE const Word* column(Index i, Scratch& scratch) const {
    Word* cells = scratch.columns.data() + i * column_length(scratch);
    if (!std::exchange(scratch.gathered[i], true)) {
      for (Index k = 0; k < scratch.pool.size(); ++k) cells[k] = in_span(scratch.pool[k], scratch)[i];
      std::fill(cells + scratch.pool.size(), cells + column_length(scratch), Word{0});
    }
    return cells;
  }

  // What `f` shares with `g` is a ridge unless a third facet, a *witness*, has it too. A witness shares as
  // much with `f`, so it is among the candidates.
  struct KeepMaximal {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const RidgeSearch& search, int f, Scratch& scratch,
                                          Array<int>& neighbours) {
      search.find_span(scratch);
      search.fill_pool(f, scratch);
      const Index span = scratch.span;
      const Word* const own = search.in_span(f, scratch);
      Word* const part = scratch.part.data();
      const int* end = scratch.untested.end();
      for (int* next = scratch.untested.begin(); next != end;) {
        const int g = *next++;
        for (Index w = 0; w < span; ++w) part[w] = own[w] & search.in_span(g, scratch)[w];
        const int h = find_witness<Bytes>(search, g, scratch);
        if (h < 0) {
          neighbours.push_back(g);
          continue;
        }
        // One witness serves for all that have no point of `f` outside it.
        for (Index w = 0; w < span; ++w) part[w] = own[w] & ~search.in_span(h, scratch)[w];
        int* kept = next;
        for (const int* other = next; other != end; ++other) {
          const int k = *kept = *other;
          kept += static_cast<int>(meet<Bytes>(part, search.in_span(k, scratch), span)) |
                  static_cast<int>(k == h);
        }
        end = kept;
      }
    }

    // A facet other than `g` that holds `scratch.part`, or -1. It scans the pool on the fullest word, and
    // looks at the rest only where that one fits.
    template <int Bytes>
    FACETRY_DETAIL_INLINE static int find_witness(const RidgeSearch& search, int g, Scratch& scratch) {
      // A word that is gathered already counts for more.
      Index fullest = 0;
      int most = 0;
      for (Index i = 0; i < scratch.part.size(); ++i) {
        const int score = count_bits(scratch.part[i]) * (scratch.gathered[i] ? 2 : 1);
        fullest = score > most ? i : fullest;
        most = std::max(most, score);
      }
      using Bits = typename Lanes<Word, Bytes>::Type;
      constexpr Index lanes = Lanes<Word, Bytes>::count;
      const Word key = scratch.part[fullest];
      const Word* cells = search.column(fullest, scratch);
      const Bits places = *reinterpret_cast<const Bits*>(lane_bits);
      for (Index first = 0; first < scratch.pool.size(); first += 32) {
        Bits fitting{};
        FACETRY_DETAIL_UNROLL_BY(16)
        for (Index k = 0; k < 32; k += lanes) {
          const Bits lacking = key & ~*reinterpret_cast<const Bits*>(cells + first + k);
          fitting = lacking == 0 ? fitting | places << k : fitting;
        }
        for (Word hits = fold_or<Word, Bytes>(&fitting); hits != 0; hits &= hits - 1) {
          const Index k = first + trailing_zeros(hits);
          if (k >= scratch.pool.size()) break;
          const int h = scratch.pool[k];
          if (!meet<Bytes, true>(scratch.part.data(), search.in_span(h, scratch), scratch.span) && h != g)
            return h;
        }
      }
      return -1;
    }
  };

  const Table<Word>& sets_;
  const Array<int>& sizes_;
  const Context& context_;
  Index least_ = 0;
  const signed char* sides_ = nullptr;
  int wanted_ = 0;
  Array<int> listed_;  // the facets that can be candidates
  BitColumns columns_;
  Index words_ = 0;
  bool transposed_ = false;
};

}  // namespace facetry::detail
