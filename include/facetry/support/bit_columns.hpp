// A family of bit sets stored by member, so that one vector operation looks at hundreds of sets.
#pragma once

#include <algorithm>
#include <array>

#include "bits.hpp"
#include "simd.hpp"
#include "table.hpp"

namespace facetry::detail {

/// The transpose of a table of bit sets, in blocks of 512 sets. A block has a line of 512 bits for each
/// possible member, and a last line of ones that pads lists of members.
class BitColumns {
 public:
  static constexpr Index block_sets = 64 * line_words;

  /// Makes room for `sets` sets of `words` words. Each block must then be filled.
  void reshape(Index sets, Index words) {
    blocks_ = (sets + block_sets - 1) / block_sets;
    words_ = words;
    const Index lines = blocks_ * (padding() + 1);
    if (lines > lines_.size()) {
      lines_.clear();
      lines_.resize(lines);
    }
  }

  Index blocks() const { return blocks_; }
  std::size_t bytes() const { return to_size(lines_.size()) * sizeof(Line); }

  /// Copies the sets of one block, where set `i` is `sets[listed[i]]`. Different blocks may be filled at the
  /// same time.
  void fill(Simd simd, Index block, const Table<Word>& sets, const Array<int>& listed) {
    Line* lines = &lines_[block * (padding() + 1)];
    const Index first = block * block_sets;
    dispatch<Transpose>(simd, sets, &listed[first], std::min(block_sets, listed.size() - first), words_,
                        lines);
    lines[padding()].words.fill(~Word{0});
  }

  /// Appends to `found`, ascending, each set that holds at least `least` of `members`, where 0 <
  /// least <= their number. Pads `members`.
  void find(Simd simd, Array<int>& members, Index least, Array<int>& found) const {
    const Index misses = members.size() - least;
    while (members.size() % 4 != 0) members.push_back(to_int(padding()));
    if (misses < 4) return dispatch<Scan<0>>(simd, *this, members, misses, found);
    if (misses < 32) return dispatch<Scan<3>>(simd, *this, members, misses, found);
    if (misses < 1024) return dispatch<Scan<8>>(simd, *this, members, misses, found);
    dispatch<Scan<29>>(simd, *this, members, misses, found);
  }

 private:
  struct alignas(64) Line {
    std::array<Word, line_words> words;
  };

  template <int Bytes>
  using Bits = typename Lanes<Word, Bytes>::Type;

  Index padding() const { return 64 * words_; }

  struct Transpose {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const Table<Word>& sets, const int* listed, Index count,
                                          Index words, Line* lines) {
      for (Index w = 0; w < words; ++w, lines += 64) {
        if (count < block_sets) std::fill_n(lines, 64, Line{});
        for (Index set = 0; set < count; ++set)
          lines[set & 63].words[to_size(set >> 6)] = sets[listed[set]][w];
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
    }
  };

  // Counts each set's misses in a binary counter of 2 + High bits, a vector per bit. The counter starts so
  // that one miss too many overflows it.
  template <std::size_t High>
  struct Scan {
    // Adds the two vectors at `terms`.
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void add(Bits<Bytes>* sum, const Bits<Bytes>* terms, Bits<Bytes>* carry) {
      *carry = (*sum & (terms[0] | terms[1])) | (terms[0] & terms[1]);
      *sum ^= terms[0] ^ terms[1];
    }

    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const BitColumns& columns, const Array<int>& members, Index misses,
                                          Array<int>& found) {
      constexpr int lanes = Lanes<Word, Bytes>::count;
      const Word start = ~static_cast<Word>(misses);
      for (Index first = 0; first < columns.blocks_ * block_sets; first += Index{64} * lanes) {
        const Line* block = &columns.lines_[first / block_sets * (columns.padding() + 1)];
        const Word* column = block->words.data() + first % block_sets / 64;
        Bits<Bytes> counter[High + 2];
#pragma GCC unroll 10
        for (std::size_t bit = 0; bit < High + 2; ++bit) counter[bit] = Bits<Bytes>{} - ((start >> bit) & 1U);
        Bits<Bytes> alive = ~Bits<Bytes>{};
        Word any = 1;
        for (Index i = 0; i < members.size() && any != 0; i += 4) {
          Bits<Bytes> missed[4];
#pragma GCC unroll 4
          for (int k = 0; k < 4; ++k)
            missed[k] = ~*reinterpret_cast<const Bits<Bytes>*>(column + members[i + k] * line_words);
          Bits<Bytes> twos[2];
          Bits<Bytes> carry;
          add<Bytes>(&counter[0], &missed[0], &twos[0]);
          add<Bytes>(&counter[0], &missed[2], &twos[1]);
          add<Bytes>(&counter[1], twos, &carry);
#pragma GCC unroll 8
          for (std::size_t bit = 2; bit < High + 2; ++bit) {
            counter[bit] ^= carry;
            carry &= ~counter[bit];
          }
          alive &= ~carry;
          if (i % 16 == 12 || i + 4 == members.size()) any = fold_or<Word, Bytes>(&alive);
        }
        if (any == 0) continue;
        Word survivors[lanes];
        std::memcpy(survivors, &alive, Bytes);
        for (Word occupied = lane_mask<Bytes>(alive != 0); occupied != 0; occupied &= occupied - 1) {
          const int lane = __builtin_ctzll(occupied);
          for_each_bit(survivors + lane, 1,
                       [&](int bit) { found.push_back(to_int(first) + 64 * lane + bit); });
        }
      }
    }
  };

  Array<Line> lines_;
  Index blocks_ = 0;
  Index words_ = 0;
};

}  // namespace facetry::detail
