// Faces as bit sets of vertices, for walks down the face lattice.
//
// The facets of a face are the maximal sets among its intersections with the faces beside it, its *cuts*.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "bits.hpp"
#include "simd.hpp"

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
  int commonest(Index first) {
    counts_.assign(64 * words_, 0);
    for (Index i = first; i < top_; ++i) for_each_bit((*this)[i], words_, [&](int bit) { ++counts_[bit]; });
    return to_int(std::max_element(counts_.begin(), counts_.end()) - counts_.begin());
  }

  /// Whether for each member of set `face`, one of its subsets from `first` up lacks that member alone.
  bool leave_out_each(Index face, Index first) const {
    for (Index w = 0; w < words_; ++w) {
      Word always = (*this)[face][w];
      for (Index i = first; i < top_; ++i)
        always &= size_of(i) == size_of(face) - 1 ? (*this)[i][w] : ~Word{0};
      if (always != 0) return false;
    }
    return true;
  }

 private:
  Word* entry(Index i) { return cells_.data() + i * (words_ + 1); }
  const Word* entry(Index i) const { return cells_.data() + i * (words_ + 1); }

  void make_room(Index sets) {
    const Index needed = (top_ + sets) * (words_ + 1);
    if (needed > cells_.size()) cells_.resize(2 * needed + 62);
  }

  FACETRY_INLINE Index intersect(const Word* a, const Word* b, Word* out) const {
    Index size = 0;
    for (Index w = 0; w < words_; ++w) size += count_bits(out[w + 1] = a[w] & b[w]);
    out[0] = static_cast<Word>(size);
    return size;
  }

  struct Cut {
    template <int Bytes>
    FACETRY_INLINE static void run(FaceStack& stack, Index face, Index first, Index last, Index least) {
      Index top = stack.top_;
      for (Index i = first; i < last; ++i) {
        const Index size = stack.intersect(stack[face], stack[i], stack.entry(top));
        top += static_cast<Index>(size >= least && i != face);
      }
      stack.top_ = top;
    }
  };

  // The largest set left is maximal; it goes to the front, and those inside it go.
  struct Maximal {
    template <int Bytes>
    FACETRY_INLINE static void run(FaceStack& stack, Index first) {
      const Index words = stack.words_;
      Index top = stack.top_;
      for (; first < top; ++first) {
        Index largest = first;
        for (Index i = first + 1; i < top; ++i)
          largest = stack.size_of(i) > stack.size_of(largest) ? i : largest;
        if (largest != first)
          std::swap_ranges(stack.entry(first), stack.entry(first + 1), stack.entry(largest));
        for (Index i = top - 1; i > first; --i) {
          if (!is_subset(stack[i], stack[first], words) || --top == i) continue;
          for (Index w = 0; w <= words; ++w) stack.entry(i)[w] = stack.entry(top)[w];
        }
      }
      stack.top_ = top;
    }
  };

  Array<Word> cells_;
  Array<int> counts_;
  Index words_ = 0;
  Index top_ = 0;
};

/// Numbers the faces that a walk has met, in the order that it met them.
class FaceMemo {
 public:
  /// The number of the face with these vertices and rank, and whether it is new. `words` must not change.
  std::pair<Index, bool> insert(const Word* set, Index words, Index rank) {
    if (2 * count_ >= slots_.size()) grow(words);
    keys_.insert(keys_.end(), set, set + words);
    keys_.push_back(static_cast<Word>(rank));
    int& slot = find(count_, words + 1);
    if (slot < 0) return {slot = to_int(count_++), true};
    keys_.resize(count_ * (words + 1));
    return {slot, false};
  }

 private:
  int& find(Index number, Index width) {
    const Word* key = &keys_[number * width];
    Word hash = 0;
    for (Index w = 0; w < width; ++w) hash = ((hash >> 29) ^ hash ^ key[w]) * 0x9e3779b97f4a7c15U;
    for (auto at = static_cast<Index>(hash >> 33);; ++at) {
      int& slot = slots_[at & (slots_.size() - 1)];
      if (slot < 0 || std::equal(key, key + width, &keys_[slot * width])) return slot;
    }
  }

  void grow(Index words) {
    slots_.assign(std::max<Index>(64, 2 * slots_.size()), -1);
    for (Index number = 0; number < count_; ++number) find(number, words + 1) = to_int(number);
  }

  Array<Word> keys_;
  Array<int> slots_;
  Index count_ = 0;
};

}  // namespace facetry::detail
