// Tells which of the faces that a facet shares with others are ridges.
#pragma once

#include <utility>

#include "../base/bits.hpp"
#include "../base/table.hpp"

namespace facetry::detail {

/// What `f` shares with `g` is a ridge unless a third facet, a *witness*, has it too.
///
/// The *signature* of a facet is one word that says which it has of up to 64 points of `f`: for each place in
/// a word, a point at that place. A witness has all of the signature of `g`, and a vector tests several at
/// once. An object is one worker's storage.
class Witnesses {
 public:
  /// The facet `f`, among all. The width of `sets` is from `padded_words`.
  struct Query {
    const Table<Word>& sets;
    const Array<int>& sizes;
    int f;
    const Array<int>& words;       // where its set is not zero; there is one at least
    const Array<int>& candidates;  // all that share over `least` points with it, and any others
    Index least;
  };

  /// Appends to `neighbours` those of the `untested` candidates that have no witness.
  void keep_ridges(Simd simd, const Query& query, const Array<int>& untested, Array<int>& neighbours) {
    if (pool_.size() < query.candidates.size() + chunk) {
      pool_.resize(2 * query.candidates.size() + chunk);
      signatures_.resize(pool_.size());
    }
    sample_.resize(query.sets.width());
    dispatch<KeepRidges>(simd, *this, query, untested, neighbours);
  }

 private:
  static constexpr Index chunk = 16;  // signatures that are tested between two branches

  // A view of the words of the sets in which `f` has points, padded to whole vectors.
  template <int Bytes>
  class Span {
   public:
    FACETRY_DETAIL_INLINE Span(const Query& query, Word* sample)
        : stride_(query.sets.width()), sample_(sample) {
      const Index unit = stride_ > 2 ? lanes : 1;
      const Index first = query.words.front() & -unit;
      words_ = ((query.words.back() + unit) & -unit) - first;
      sets_ = query.sets[0] + first;
      own_ = of(query.f);
      Word taken = 0;
      Word left_out = 0;
      for (Index w = words_ - 1; w >= 0; --w) {
        sample[w] = own_[w] & ~taken;
        left_out |= own_[w] & taken;
        taken |= own_[w];
      }
      signs_all_ = left_out == 0;
    }

    /// Whether signatures tell of all the points of `f`.
    bool signs_all() const { return signs_all_; }

    FACETRY_DETAIL_INLINE Word signature(int g) const {
      const Word* const set = of(g);
      if (stride_ <= 2) return (sample_[0] & set[0]) | (sample_[words_ - 1] & set[words_ - 1]);
      Bits found{};
      for (Index w = 0; w < words_; w += lanes) found |= *at(sample_ + w) & *at(set + w);
      return fold_or<Word, Bytes>(&found);
    }

    /// Whether `h` has all that `f` shares with `g`.
    FACETRY_DETAIL_INLINE bool holds(int h, int g) const {
      const Word* const whole = of(h);
      const Word* const part = of(g);
      if (stride_ <= 2) return ((own_[0] & part[0] & ~whole[0]) | (own_[1] & part[1] & ~whole[1])) == 0;
      Bits lacking{};
      for (Index w = 0; w < words_; w += lanes) lacking |= *at(own_ + w) & *at(part + w) & ~*at(whole + w);
      return fold_or<Word, Bytes>(&lacking) == 0;
    }

   private:
    using Bits = typename Lanes<Word, Bytes>::Type;
    static constexpr Index lanes = Lanes<Word, Bytes>::count;

    static const Bits* at(const Word* words) { return reinterpret_cast<const Bits*>(words); }
    const Word* of(int g) const { return sets_ + g * stride_; }

    Index stride_;
    Index words_;
    const Word* sample_;
    const Word* sets_;
    const Word* own_;
    bool signs_all_;
  };

  struct KeepRidges {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(Witnesses& storage, const Query& query, const Array<int>& untested,
                                          Array<int>& neighbours) {
      const Span<Bytes> span(query, storage.sample_.data());
      int* const pool = storage.pool_.data();
      Word* const signatures = storage.signatures_.data();
      const Index least = query.least;
      // A witness shares more than a ridge's least with `f`.
      Index size = 0;
      for (const int h : query.candidates) {
        const Word signature = span.signature(h);
        pool[size] = h;
        signatures[size] = signature;
        size += static_cast<Index>((span.signs_all() ? count_bits(signature) : query.sizes[h] - 1) > least);
      }
      Index proven = 0;
      for (const int g : untested) {
        const Index k = find_witness(span, g, pool, signatures, size);
        if (k < 0) neighbours.push_back(g);
        if (k < proven) continue;
        // A witness against one is likely to serve again.
        std::swap(pool[k], pool[proven]);
        std::swap(signatures[k], signatures[proven++]);
      }
    }

    // The place in the pool of a witness against `g`, or -1.
    template <int Bytes>
    FACETRY_DETAIL_INLINE static Index find_witness(const Span<Bytes>& span, int g, const int* pool,
                                                    const Word* signatures, Index size) {
      using Bits = typename Lanes<Word, Bytes>::Type;
      const Word key = span.signature(g);
      const Bits places = *reinterpret_cast<const Bits*>(lane_bits);
      for (Index first = 0; first < size; first += chunk) {
        Bits fitting{};
        FACETRY_DETAIL_UNROLL_BY(16)
        for (Index k = 0; k < chunk; k += Lanes<Word, Bytes>::count) {
          const Bits lacking = key & ~*reinterpret_cast<const Bits*>(signatures + first + k);
          fitting |= lacking == 0 ? places << k : Bits{};
        }
        for (Word hits = fold_or<Word, Bytes>(&fitting); hits != 0; hits &= hits - 1) {
          const Index k = first + trailing_zeros(hits);
          if (k >= size) break;
          if (pool[k] != g && (span.signs_all() || span.holds(pool[k], g))) return k;
        }
      }
      return -1;
    }
  };

  Array<Word> sample_;      // the points that signatures tell of
  Array<int> pool_;         // the candidates that could be a witness
  Array<Word> signatures_;  // of those
};

}  // namespace facetry::detail
