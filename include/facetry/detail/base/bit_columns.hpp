// A family of bit sets stored by member, so that one vector operation looks at hundreds of sets.
#pragma once

#include <algorithm>
#include <array>

#include "../platform/simd.hpp"
#include "bits.hpp"
#include "table.hpp"

namespace facetry::detail {

/// The transpose of a table of bit sets, in blocks of 512 sets. A block has a line of 512 bits for each
/// possible member, which marks the sets that *miss* it, and a last line of zeros that pads lists of members.
class BitColumns {
 public:
  static constexpr Index block_sets = 64 * line_words;

  /// Makes room for `sets` sets of `words` words. Each piece must then be filled.
  void reshape(Index sets, Index words) {
    blocks_ = (sets + block_sets - 1) / block_sets;
    words_ = words;
    strict_.assign(blocks_ * line_words, 0);
    const Index lines = blocks_ * (padding() + 1);
    if (lines > lines_.size()) {
      lines_.clear();
      lines_.resize(lines);
    }
  }

  Index blocks() const { return blocks_; }
  /// A piece is one word of the sets of one block.
  Index pieces() const { return blocks_ * words_; }
  std::size_t bytes() const { return to_size(lines_.size()) * sizeof(Line); }

  /// Copies one piece, where set `i` is `sets[listed[i]]`. Different pieces may be filled at the same time.
  void fill(Simd simd, Index piece, const Table<Word>& sets, const Array<int>& listed) {
    const Index block = piece / words_;
    const Index word = piece % words_;
    Line* lines = &lines_[block * (padding() + 1)];
    const Index first = block * block_sets;
    dispatch<Transpose>(simd, sets[0] + word, sets.width(), &listed[first],
                        std::min(block_sets, listed.size() - first), lines + 64 * word);
    if (word == 0) lines[padding()].words.fill(0);
  }

  /// With `is_strict`, `find` passes over the set unless it holds more than the least.
  void mark(Index set, bool is_strict) { strict_[set >> 6] |= static_cast<Word>(is_strict) << (set & 63); }

  /// Appends to `found`, in order, each set of `blocks` that holds at least `least` of `members`, which it
  /// pads. Returns how many strict sets it has passed over. 0 < least <= members.size().
  Index find(Simd simd, const Array<int>& blocks, Array<int>& members, Index least, Array<int>& found) const {
    const Index misses = members.size() - least;
    while (members.size() % 4 != 0) members.push_back(to_int(padding()));
    if (misses < 4) return dispatch<Scan<0>>(simd, *this, blocks, members, misses, found);
    if (misses < 32) return dispatch<Scan<3>>(simd, *this, blocks, members, misses, found);
    if (misses < 1024) return dispatch<Scan<8>>(simd, *this, blocks, members, misses, found);
    return dispatch<Scan<29>>(simd, *this, blocks, members, misses, found);
  }

 private:
  struct alignas(64) Line {
    std::array<Word, line_words> words;
  };

  template <int Bytes>
  using Bits = typename Lanes<Word, Bytes>::Type;

  Index padding() const { return 64 * words_; }

  // Fills 64 lines from one word of each set.
  struct Transpose {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const Word* words, Index stride, const int* listed, Index count,
                                          Line* lines) {
      for (int i = 0; i < 64 && count < block_sets; ++i) lines[i].words.fill(~Word{0});
      for (Index set = 0; set < count; ++set)
        lines[set & 63].words[to_size(set >> 6)] = ~words[listed[set] * stride];
      // Each lane holds a 64 x 64 bit matrix; swap its off-diagonal quarters, then theirs, and so on.
      Word mask = ~Word{0} >> 32;
      for (int half = 32; half > 0; half >>= 1, mask ^= mask << half) {
        for (int i = 0; i < 64; i = (i + half + 1) & ~half) {
          Bits<Bytes>* const halves[2] = {reinterpret_cast<Bits<Bytes>*>(&lines[i]),
                                          reinterpret_cast<Bits<Bytes>*>(&lines[i + half])};
          for (int part = 0; part < 64 / Bytes; ++part) {
            const Bits<Bytes> swapped = ((halves[0][part] >> half) ^ halves[1][part]) & mask;
            halves[0][part] ^= swapped << half;
            halves[1][part] ^= swapped;
          }
        }
      }
    }
  };

  // Counts each set's misses in a binary counter of 2 + High bits, a vector per bit. The counter starts so
  // that one miss too many overflows it.
  template <std::size_t High, int Bytes>
  struct Counter {
    Bits<Bytes> bits[High + 2];
    Bits<Bytes> overflow{};

    FACETRY_DETAIL_INLINE explicit Counter(Index misses) {
      FACETRY_DETAIL_UNROLL_BY(10)
      for (std::size_t bit = 0; bit < High + 2; ++bit)
        bits[bit] = Bits<Bytes>{} - ((~static_cast<Word>(misses) >> bit) & 1U);
    }

    // Adds the two vectors at `terms`.
    FACETRY_DETAIL_INLINE void add(std::size_t bit, const Bits<Bytes>* terms, Bits<Bytes>* carry) {
      const Bits<Bytes> one = terms[0] ^ terms[1];
      *carry = (bits[bit] & one) | (terms[0] & terms[1]);
      bits[bit] ^= one;
    }

    FACETRY_DETAIL_INLINE void add_four(const Word* column, const int* members) {
      Bits<Bytes> missed[4];
      FACETRY_DETAIL_UNROLL_BY(4)
      for (int k = 0; k < 4; ++k)
        missed[k] = *reinterpret_cast<const Bits<Bytes>*>(column + members[k] * line_words);
      Bits<Bytes> twos[2];
      Bits<Bytes> carry;
      add(0, &missed[0], &twos[0]);
      add(0, &missed[2], &twos[1]);
      add(1, twos, &carry);
      FACETRY_DETAIL_UNROLL_BY(8)
      for (std::size_t bit = 2; bit < High + 2; ++bit) {
        bits[bit] ^= carry;
        carry &= ~bits[bit];
      }
      overflow |= carry;
    }

    // Keeps of `sets` those that one more miss would overflow.
    FACETRY_DETAIL_INLINE void keep_full(Bits<Bytes>* sets) const {
      FACETRY_DETAIL_UNROLL_BY(10)
      for (std::size_t bit = 0; bit < High + 2; ++bit) *sets &= bits[bit];
    }

    // Returns whether any set is left, and gives up early once none is.
    FACETRY_DETAIL_INLINE bool count(const Word* column, const int* member, const int* end) {
      while (member != end) {
        for (const int* stop = member + std::min<Index>(16, end - member); member != stop; member += 4)
          add_four(column, member);
        const Bits<Bytes> alive = ~overflow;
        if (fold_or<Word, Bytes>(&alive) == 0) return false;
      }
      return true;
    }
  };

  template <std::size_t High>
  struct Scan {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static Index run(const BitColumns& columns, const Array<int>& blocks,
                                           const Array<int>& members, Index misses, Array<int>& found) {
      constexpr int lanes = Lanes<Word, Bytes>::count;
      const Index stride = columns.padding() + 1;
      const int* const begin = members.begin();
      const int* const end = members.end();
      Index passed_over = 0;
      for (const int block : blocks) {
        const Line* const lines = &columns.lines_[block * stride];
        for (int word = 0; word < line_words; word += lanes) {
          Counter<High, Bytes> counter(misses);
          if (!counter.count(lines->words.data() + word, begin, end)) continue;
          Bits<Bytes> spent =
              *reinterpret_cast<const Bits<Bytes>*>(&columns.strict_[block * line_words + word]);
          spent &= ~counter.overflow;
          counter.keep_full(&spent);
          const Bits<Bytes> alive = ~(counter.overflow | spent);
          Word survivors[lanes];
          std::memcpy(survivors, &spent, Bytes);
          passed_over += count_bits(survivors, lanes);
          std::memcpy(survivors, &alive, Bytes);
          const int first = block * to_int(block_sets) + 64 * word;
          for (Word occupied = lane_mask<Bytes>(alive != 0); occupied != 0; occupied &= occupied - 1) {
            const int lane = trailing_zeros(occupied);
            for_each_bit(survivors + lane, 1, [&](int bit) { found.push_back(first + 64 * lane + bit); });
          }
        }
      }
      return passed_over;
    }
  };

  Array<Line> lines_;
  Array<Word> strict_;
  Index blocks_ = 0;
  Index words_ = 0;
};

}  // namespace facetry::detail
