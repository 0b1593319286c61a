// Finds the facets next to a facet, from the sets of points on each.
#pragma once

#include <algorithm>

#include "../base/bit_columns.hpp"
#include "../base/bits.hpp"
#include "../base/table.hpp"
#include "../run/context.hpp"
#include "set_clusters.hpp"
#include "witnesses.hpp"

namespace facetry::detail {

/// The *contacts* of a facet share at least a ridge's worth of points with it, and its ridges are the maximal
/// sets among those. Its *candidates* are the contacts that are wanted as neighbours, or that share more than
/// the least, and so could be a witness against another.
class RidgeSearch {
 public:
  /// One worker's storage.
  struct Scratch {
    Index contacts = 0;  // but for simplices that are not wanted
    Array<int> candidates;
    Array<int> members;
    Array<int> words;     // where the facet's set is not zero
    Array<int> blocks;    // of the columns, that may have candidates
    Array<int> untested;  // the candidates that need a search for witnesses
    Witnesses witnesses;
  };

  /// `sets` and `sizes` have a row for each facet and must outlive the search. The width of `sets` is from
  /// `padded_words`.
  RidgeSearch(const Table<Word>& sets, const Array<int>& sizes, const Context& context)
      : sets_(sets), sizes_(sizes), context_(context), clusters_(sets, sizes, context) {}

  /// Gets ready to search from the facets in `queries`, for ridges of `least` points or more among the first
  /// `words` words of the sets. Only neighbours whose entry in `sides` is `wanted` will be asked for; without
  /// `sides`, all. The work is shared out through `threads` unless that is null. Returns a bound on the
  /// work of one search.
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
    const Work most_work = std::min(work_by_row(queries), work_by_column(members));
    // With as many queries as sets, or only one, a first look saves nothing.
    if (queries.size() > 1 && queries.size() < facets) keep_near(queries);
    const bool is_forced = context_.overrides().bulk_kernels;
    transposed_ = least_ > 0 && (work_by_column(members) < work_by_row(queries) || is_forced);
    clustered_ = transposed_ && queries.size() >= (is_forced ? 1 : least_queries_for_clusters) &&
                 listed_.size() >= (is_forced ? 1 : least_sets_for_clusters);
    if (clustered_) clusters_.arrange(listed_, queries, words);
    if (transposed_) transpose(threads);
    // One search reads each set at most once, so its work is less than the size of what is in memory.
    return static_cast<Index>((most_work / 3 + 2 * members) / std::max<Index>(queries.size(), 1));
  }

  std::size_t bytes() const { return columns_.bytes() + clusters_.bytes(); }

  /// Counts the contacts and lists the candidates, in an order that does not depend on the threads.
  FACETRY_DETAIL_NOINLINE void find_candidates(int f, Scratch& scratch) const {
    scratch.contacts = 0;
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
      if (clustered_) clusters_.find_blocks(context_.simd(), sets_[f], least_, scratch.blocks);
      scratch.contacts = columns_.find(context_.simd(), clustered_ ? scratch.blocks : all_blocks_,
                                       scratch.members, least_, scratch.candidates);
      Index kept = 0;
      for (const int place : scratch.candidates) {
        scratch.candidates[kept] = listed_[place];
        kept += static_cast<Index>(scratch.candidates[kept] != f);
      }
      scratch.candidates.resize(kept);
    } else {
      dispatch<ScanRows>(context_.simd(), *this, f, scratch);
    }
    scratch.contacts += scratch.candidates.size();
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
    if (untested == 0 || sizes_[f] == 0) return;
    scratch.witnesses.keep_ridges(context_.simd(),
                                  {sets_, sizes_, f, scratch.words, scratch.candidates, least_},
                                  scratch.untested, neighbours);
  }

  bool is_simplex(int f) const { return sizes_[f] == least_ + 1; }

 private:
  // Ordering a set costs as much as a few hundred searches spend on it, and a few blocks are hardly alike.
  static constexpr Index least_queries_for_clusters = 512;
  static constexpr Index least_sets_for_clusters = 16 * BitColumns::block_sets;

  bool is_wanted(int f) const { return sides_ == nullptr || sides_[f] == wanted_; }

  // In operations on words.
  Work work_by_row(const Array<int>& queries) const { return Work{queries.size()} * listed_.size() * words_; }

  // Each word is first transposed, and then one operation tests a member against a line of 512 sets, which
  // comes to about 400 once the counting is paid for.
  Work work_by_column(Work members) const {
    constexpr Work sets_per_operation = 400;
    return (listed_.size() + BitColumns::block_sets) * (3 * words_ + members / sets_per_operation);
  }

  // A candidate of one query shares as much with the union of them all.
  void keep_near(const Array<int>& queries) {
    union_.assign(words_, 0);
    for (const int f : queries) {
      for (Index w = 0; w < words_; ++w) union_[w] |= sets_[f][w];
    }
    // A union that has most of the points rules out too few to pay.
    if (count_bits(union_.data(), words_) > 32 * words_) return;
    listed_.resize(dispatch<KeepNear>(context_.simd(), *this, listed_.data()));
  }

  struct KeepNear {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static Index run(const RidgeSearch& search, int* kept) {
      Index count = 0;
      for (const int g : search.listed_) {
        int shared = 0;
        for (Index w = 0; w < search.words_; ++w) shared += count_bits(search.union_[w] & search.sets_[g][w]);
        kept[count] = g;
        count += static_cast<Index>(shared >= search.least_);
      }
      return count;
    }
  };

  void transpose(Context* threads) {
    columns_.reshape(listed_.size(), words_);
    if (all_blocks_.size() != columns_.blocks()) all_blocks_ = sequence(columns_.blocks());
    for (Index k = 0; k < listed_.size(); ++k) columns_.mark(k, !is_wanted(listed_[k]));
    const auto fill = [&](Index begin, Index end, int /*worker*/) {
      for (Index piece = begin; piece < end; ++piece) columns_.fill(context_.simd(), piece, sets_, listed_);
    };
    constexpr Work piece_cost = 600;  // that of transposing it
    if (threads == nullptr) return fill(0, columns_.pieces(), 0);
    threads->for_each(columns_.pieces(), piece_cost, fill);
  }

  FACETRY_DETAIL_INLINE int count_common(int f, int g, const Array<int>& words) const {
    int count = 0;
    for (const int w : words) count += count_bits(sets_[f][w] & sets_[g][w]);
    return count;
  }

  struct ScanRows {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const RidgeSearch& search, int f, Scratch& scratch) {
      for (const int g : search.listed_) {
        const int shared = search.count_common(f, g, scratch.words);
        if (shared < search.least_ || g == f) continue;
        if (shared > search.least_ || search.is_wanted(g)) {
          scratch.candidates.push_back(g);
        } else {
          ++scratch.contacts;
        }
      }
    }
  };

  const Table<Word>& sets_;
  const Array<int>& sizes_;
  const Context& context_;
  Index least_ = 0;
  const signed char* sides_ = nullptr;
  int wanted_ = 0;
  Array<int> listed_;  // the facets that can be candidates
  Array<Word> union_;  // of the queries
  SetClusters clusters_;
  BitColumns columns_;
  Array<int> all_blocks_;
  Index words_ = 0;
  bool transposed_ = false;
  bool clustered_ = false;
};

}  // namespace facetry::detail
