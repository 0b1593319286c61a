// Orders bit sets so that those in one block are alike, and tells which blocks a search can pass over.
#pragma once

#include <algorithm>

#include "../base/bit_columns.hpp"
#include "../base/bits.hpp"
#include "../run/context.hpp"

namespace facetry::detail {

/// The order is that of the leaves of a binary tree, whose nodes each part the sets by one member. A block is
/// known by its *core*, which all its sets have, and its *fringe*, which only some have.
class SetClusters {
 public:
  /// `sets` and `sizes` have a row for each set, and must outlive this.
  SetClusters(const Table<Word>& sets, const Array<int>& sizes, const Context& context)
      : sets_(sets), sizes_(sizes), context_(context) {}

  /// Reorders `listed` for searches from `queries`, by the first `words` words of the sets.
  FACETRY_DETAIL_NOINLINE void arrange(Array<int>& listed, const Array<int>& queries, Index words) {
    words_ = words;
    spare_.resize(listed.size());
    tally(queries.begin(), queries.end(), in_queries_);
    // A core says little about a set that is much larger than it, so the smallest sets keep to themselves.
    int smallest = sizes_[listed.front()];
    for (const int g : listed) smallest = std::min(smallest, sizes_[g]);
    int* const middle = part(listed.begin(), listed.end(), [&](int g) { return sizes_[g] == smallest; });
    split(listed.begin(), middle, false);
    split(middle, listed.end(), true);
    describe_blocks(listed);
  }

  std::size_t bytes() const { return to_size(spare_.size()) * sizeof(int); }

  /// Lists the blocks in which a set may share `least` members with `set`.
  void find_blocks(Simd simd, const Word* set, Index least, Array<int>& blocks) const {
    blocks.resize(most_in_fringe_.size());
    blocks.resize(dispatch<Select>(simd, *this, set, least, blocks.data()));
  }

 private:
  static constexpr Index sample = 32;  // sets from which the share of a member is estimated
  static constexpr Index leaf = BitColumns::block_sets / 2;  // blocks do not end where leaves do

  // For each member, how many of an even sample have it.
  void tally(const int* first, const int* last, Array<int>& counts) const {
    counts.assign(64 * words_, 0);
    const Work size = last - first;
    for (Index k = 0; k < sample; ++k)
      for_each_bit(sets_[first[k * size / sample]], words_, [&](int member) { ++counts[member]; });
  }

  // `std::stable_partition`, with no branch on the test. Sets that stay in order are read in order.
  template <class Test>
  int* part(int* first, const int* last, const Test& goes_first) {
    int* later = spare_.data();
    for (const int* next = first; next != last; ++next) {
      const int g = *later = *first = *next;
      const auto is_first = static_cast<Index>(goes_first(g));
      first += is_first;
      later += 1 - is_first;
    }
    std::copy(spare_.data(), later, first);
    return first;
  }

  // The best member parts the sets evenly, and most often is in a query and not in a set. Every other node is
  // turned round, as in a Gray code, so that a block which straddles two of them loses little.
  void split(int* first, int* last, bool holders_first) {
    if (last - first <= leaf) return;
    context_.check();
    tally(first, last, in_node_);
    Index best = 0;
    Index best_score = 0;
    for (Index member = 0; member < in_node_.size(); ++member) {
      const Index with = in_node_[member];
      const Index without = sample - with;
      const Index score = (with * without) * (in_queries_[member] * without);
      best = score > best_score ? member : best;
      best_score = std::max(best_score, score);
    }
    if (best_score == 0) return;
    int* const middle = part(first, last, [&](int g) { return has_bit(sets_[g], best) == holders_first; });
    split(first, middle, false);
    split(middle, last, true);
  }

  void describe_blocks(const Array<int>& listed) {
    const Index blocks = (listed.size() + BitColumns::block_sets - 1) / BitColumns::block_sets;
    summaries_.resize(blocks * words_);
    most_in_fringe_.resize(blocks);
    for (Index block = 0; block < blocks; ++block) {
      const Index first = block * BitColumns::block_sets;
      const Index last = std::min(first + BitColumns::block_sets, listed.size());
      int most = 0;
      for (Index k = first; k < last; ++k) most = std::max(most, sizes_[listed[k]]);
      for (Index w = 0; w < words_; ++w) {
        Word all = ~Word{0};
        Word any = 0;
        for (Index k = first; k < last; ++k) {
          all &= sets_[listed[k]][w];
          any |= sets_[listed[k]][w];
        }
        summaries_[block * words_ + w] = {all, any & ~all};
        most -= count_bits(all);
      }
      most_in_fringe_[block] = most;
    }
  }

  struct Summary {
    Word core;
    Word fringe;
  };

  struct Select {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static Index run(const SetClusters& clusters, const Word* set, Index least,
                                           int* blocks) {
      const Summary* summary = clusters.summaries_.data();
      Index count = 0;
      for (int block = 0; block < clusters.most_in_fringe_.size(); ++block) {
        int in_core = 0;
        int in_fringe = 0;
        for (Index w = 0; w < clusters.words_; ++w, ++summary) {
          in_core += count_bits(set[w] & summary->core);
          in_fringe += count_bits(set[w] & summary->fringe);
        }
        blocks[count] = block;
        count += static_cast<Index>(in_core + std::min(in_fringe, clusters.most_in_fringe_[block]) >= least);
      }
      return count;
    }
  };

  const Table<Word>& sets_;
  const Array<int>& sizes_;
  const Context& context_;
  Index words_ = 0;
  Array<int> in_queries_;
  Array<int> in_node_;
  Array<int> spare_;
  Array<Summary> summaries_;   // for each block, word by word
  Array<int> most_in_fringe_;  // that one set of each block has
};

}  // namespace facetry::detail
