// Closes a vertex of degree d from F alone, with bit operations.
#pragma once

#include <algorithm>
#include <cstring>

#include "known_facets.hpp"
#include "segment.hpp"

namespace facetry::detail::branch {

/// Lists the points that are in all of some sets but exactly one.
struct MissOneKernel {
  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const Array<const Word*>& sets, Index words, Array<int>& points) {
    using Bits = typename Lanes<Word, Bytes>::Type;
    constexpr int lanes = Lanes<Word, Bytes>::count;
    for (Index w = 0; w < words; w += lanes) {
      Bits all = ~Bits{};
      Bits all_but_one = all;
      for (const Word* set : sets) {
        const Bits bits = *reinterpret_cast<const Bits*>(set + w);
        all_but_one = (all_but_one & bits) | all;
        all &= bits;
      }
      const Bits hits = all_but_one & ~all;
      if (fold_or<Word, Bytes>(&hits) == 0) continue;
      Word hit_words[lanes];
      std::memcpy(hit_words, &hits, Bytes);
      for_each_bit(hit_words, lanes, [&](int k) { points.push_back(to_int(64 * w) + k); });
    }
  }
};

/// Suppose that d known facets pass through `v`, and that for each of them some point lies on all the others
/// but not on it. Those d points then generate the whole cone that the facets bound. So there is no further
/// facet through `v`, and they lie along its edges.
template <class Number>
class SimpleVertex {
 public:
  SimpleVertex(const Chart<Number>& chart, const KnownFacets<Number>& facets, Simd simd)
      : facets_(facets),
        simd_(simd),
        segment_(chart),
        sets_(chart.rows().width() - 1),
        spares_(sets_.size()) {}

  /// Writes the d neighbours of `v` and returns true, if the known facets close up around it in this way.
  bool close(int v, int* neighbours) {
    const Index d = sets_.size();
    const IndexRange through = facets_.through(v);
    if (length(through) != d) return false;
    Index words = 0;
    for (Index i = 0; i < d; ++i) {
      const RowSet& points = facets_.points(through[i], spares_[i]);
      sets_[i] = points.data();
      words = points.words();
    }
    on_edges_.clear();
    dispatch<MissOneKernel>(simd_, sets_, words, on_edges_);

    std::fill_n(neighbours, d, -1);
    for (const int k : on_edges_) {
      Index missed = 0;
      for (Index i = 1; i < d; ++i) missed += has_bit(sets_[i], k) ? 0 : i;
      int& end = neighbours[missed];
      if (end >= 0) {
        segment_.join(v, end);
        const Place place = segment_.locate(k);
        if (place == Place::off_line) return false;
        if (place != Place::beyond) continue;
      }
      end = k;
    }
    return std::count(neighbours, neighbours + d, -1) == 0;
  }

 private:
  const KnownFacets<Number>& facets_;
  Simd simd_;
  Segment<Number> segment_;
  Array<const Word*> sets_;
  Array<RowSet> spares_;
  Array<int> on_edges_;
};

}  // namespace facetry::detail::branch
