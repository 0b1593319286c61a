// Faces as bit sets of vertices, for walks down the face lattice.
//
// The facets of a face are the maximal sets among its intersections with the faces beside it, its *cuts*.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <tuple>
#include <utility>

#include "../base/bits.hpp"
#include "../base/hash_index.hpp"
#include "../platform/simd.hpp"
#include "../run/ledger.hpp"

namespace facetry::detail {

/// The sets in hand during a depth-first walk, each with its size.
class FaceStack {
 public:
  void reset(Index words) {
    words_ = words;
    top_ = 0;
  }

  Index top() const { return top_; }
  void pop_to(Index top) { top_ = top; }
  const Word* operator[](Index i) const { return entry(i) + 1; }
  Index size_of(Index i) const { return static_cast<Index>(*entry(i)); }

  /// The sets must not lie on this stack.
  void push(const Word* set) { push_common(set, set); }
  void push_common(const Word* a, const Word* b) {
    make_room(1);
    intersect(a, b, entry(top_++));
  }

  /// Pushes the intersections of set `face` with the other sets in `[first, last)` that have `least` members
  /// or more.
  void push_cuts(Simd simd, Index face, Index first, Index last, Index least) {
    make_room(last - first);
    dispatch<Cut>(simd, *this, face, first, last, least);
  }

  /// Of the sets from `first` up, keeps one copy of each that is inside no other.
  void keep_maximal(Simd simd, Index first) { dispatch<Maximal>(simd, *this, first); }

  /// The member of the most sets from `first` up.
  int commonest(Index first) const {
    int best = 0;
    Index most = -1;
    const auto digits = static_cast<std::size_t>(64 - leading_zeros(static_cast<Word>(top_ - first + 1)));
    for (Index w = 0; w < words_; ++w) {
      // Counts all 64 members at once, a word for each binary digit.
      std::array<Word, 32> counts;  // NOLINT(cppcoreguidelines-pro-type-member-init)
      std::fill_n(counts.begin(), digits, 0);
      for (Index i = first; i < top_; ++i) {
        Word carry = (*this)[i][w];
        for (std::size_t digit = 0; digit < digits; ++digit) carry &= ~(counts[digit] ^= carry);
      }
      Word leaders = ~Word{0};
      Index count = 0;
      for (std::size_t digit = digits; digit-- > 0;) {
        const bool some = (leaders & counts[digit]) != 0;
        leaders &= some ? counts[digit] : ~Word{0};
        count = 2 * count + static_cast<Index>(some);
      }
      if (count > most) std::tie(most, best) = std::pair(count, to_int(64 * w) + trailing_zeros(leaders));
    }
    return best;
  }

  /// The sets above `face` are subsets of it. Each that lacks one member alone is the base of a pyramid. This
  /// takes all their apexes out of every set, drops the sets that lack one, and returns how many there were.
  Index strip_apexes(Index face) {
    scratch_.resize(std::max(scratch_.size(), words_));
    Word* apexes = scratch_.data();
    Index count = 0;
    for (Index w = 0; w < words_; ++w) {
      Word always = (*this)[face][w];
      for (Index i = face + 1; i < top_; ++i)
        always &= size_of(i) == size_of(face) - 1 ? (*this)[i][w] : ~Word{0};
      apexes[w] = (*this)[face][w] & ~always;
      for (Word rest = apexes[w]; rest != 0; rest &= rest - 1) ++count;
    }
    if (count == 0) return 0;
    Index kept = face;
    for (Index i = face; i < top_; ++i) {
      Word lacking = 0;
      for (Index w = 0; w < words_; ++w) {
        lacking |= apexes[w] & ~(*this)[i][w];
        entry(kept)[w + 1] = (*this)[i][w] & ~apexes[w];
      }
      *entry(kept) = static_cast<Word>(size_of(i) - count);
      kept += static_cast<Index>(lacking == 0);
    }
    top_ = kept;
    return count;
  }

  /// A hash of the sets from `first` up, in any order.
  Word digest(Index first) const {
    Word sum = 0;
    for (Index i = first; i < top_; ++i) sum += hash_of_words((*this)[i], words_);
    return sum;
  }

  /// Pushes a copy of a set of this stack.
  void push_again(Index i) {
    make_room(1);
    for (Index w = 0; w <= words_; ++w) entry(top_)[w] = entry(i)[w];
    ++top_;
  }

 private:
  Word* entry(Index i) { return cells_.data() + i * (words_ + 1); }
  const Word* entry(Index i) const { return cells_.data() + i * (words_ + 1); }

  void make_room(Index sets) {
    const Index needed = (top_ + sets) * (words_ + 1);
    constexpr Index first_room = 64;  // so that a shallow walk allocates once
    if (needed > cells_.size()) cells_.resize(std::max(2 * needed, first_room));
  }

  FACETRY_DETAIL_INLINE Index intersect(const Word* a, const Word* b, Word* out) const {
    Index size = 0;
    for (Index w = 0; w < words_; ++w) size += count_bits(out[w + 1] = a[w] & b[w]);
    out[0] = static_cast<Word>(size);
    return size;
  }

  struct Cut {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(FaceStack& stack, Index face, Index first, Index last,
                                          Index least) {
      Index top = stack.top_;
      for (Index i = first; i < last; ++i) {
        const Index size = stack.intersect(stack[face], stack[i], stack.entry(top));
        top += static_cast<Index>(size >= least && i != face);
      }
      stack.top_ = top;
    }
  };

  // A set's words, or-ed together, lie inside those of any set that holds it: exactly so if there is one
  // word.
  struct Maximal {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(FaceStack& stack, Index first) {
      using Bits = typename Lanes<Word, Bytes>::Type;
      constexpr Index lanes = Lanes<Word, Bytes>::count;
      const Index words = stack.words_;
      const Index count = stack.top_ - first;
      if (stack.scratch_.size() < 2 * count + 8) stack.scratch_.resize(2 * count + 64);
      Word* const folds = stack.scratch_.data();
      Word* const covered = folds + count + 8;
      for (Index i = 0; i < count; ++i) {
        folds[i] = covered[i] = 0;
        for (Index w = 0; w < words; ++w) folds[i] |= stack[first + i][w];
      }
      for (Index i = 0; i < count; ++i) {
        for (Index start = 0; start < count && covered[i] == 0; start += 64) {
          const Index size = std::min<Index>(count - start, 64);
          Word hits = 0;
          for (Index k = 0; k < size; k += lanes) {
            hits |= lane_mask<Bytes>((folds[i] & ~*reinterpret_cast<const Bits*>(folds + start + k)) == 0)
                    << k;
          }
          hits &= ~Word{0} >> (64 - size);
          if (i >= start && i < start + 64) hits &= ~(Word{1} << (i - start));
          for (; hits != 0 && covered[i] == 0; hits &= hits - 1) {
            const Index j = start + trailing_zeros(hits);
            const bool outranks = j < i || stack.size_of(first + j) > stack.size_of(first + i);
            covered[i] = static_cast<Word>(outranks && is_subset(stack[first + i], stack[first + j], words));
          }
        }
      }
      stack.top_ = first;
      for (Index i = 0; i < count; ++i) {
        for (Index w = 0; w <= words; ++w) stack.entry(stack.top_)[w] = stack.entry(first + i)[w];
        stack.top_ += static_cast<Index>(covered[i] == 0);
      }
    }
  };

  Array<Word> cells_;
  Array<Word> scratch_;
  Index words_ = 0;
  Index top_ = 0;
};

/// Numbers the faces that a walk has met, in the order that it met them.
class FaceMemo {
 public:
  /// The number of the face with these vertices and rank, and whether it is new. `words` must not change.
  std::pair<Index, bool> insert(const Word* set, Index words, Index rank) {
    const Word hash = scatter(hash_of_words(set, words) + static_cast<Word>(rank));
    const int known = index_.find(hash, [&](int number) {
      const Word* key = &keys_[number * (words + 1)];
      return key[words] == static_cast<Word>(rank) && std::equal(set, set + words, key, std::equal_to<>());
    });
    if (known >= 0) return {known, false};
    require_numbered(index_.size() + 1);
    for (Index w = 0; w < words; ++w) keys_.push_back(set[w]);
    keys_.push_back(static_cast<Word>(rank));
    return {index_.add(hash), true};
  }

  std::size_t bytes() const { return to_size(keys_.size()) * sizeof(Word) + index_.bytes(); }

 private:
  Array<Word> keys_;  // each set, followed by its rank
  HashIndex index_;
};

}  // namespace facetry::detail
