// Finds the rows near or beyond a plane, without looking at most of the others.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "../base/table.hpp"
#include "../platform/simd.hpp"
#include "../run/context.hpp"
#include "real_rows.hpp"

namespace facetry::detail {

/// A binary tree of bounding boxes. Its leaves hold rows by column, for a vector kernel.
template <class Real>
class PointTree {
 public:
  struct Hit {
    int row;
    Real value;
  };

  /// It is built for about that many `queries`.
  PointTree(const Table<Real>& rows, Array<int> listed, Context& context, Index queries = most_numbered)
      : m_(rows.width()), order_(std::move(listed)), boxes_(0, 2 * m_), simd_(context.simd()) {
    // Boxes exclude little in many dimensions, so there the leaves are large.
    leaf_ = context.overrides().bulk_kernels ? group
                                             : std::max<Index>(64, Index{1} << std::min<Index>(m_ + 1, 25));
    if (queries <= most_scans && !context.overrides().bulk_kernels) leaf_ = std::max(leaf_, order_.size());
    if (order_.size() > leaf_) split(rows, 0, 0, order_.size(), context);
    columns_.resize((order_.size() + group - 1) / group * group * m_);
    for (Index i = 0; i < order_.size(); ++i) {
      for (Index j = 0; j < m_; ++j) columns_[(i / group * m_ + j) * group + i % group] = rows[order_[i]][j];
    }
  }

  /// About how many nanoseconds a query takes.
  Index cost() const { return 20 + std::min(order_.size(), 32 * leaf_) * m_ / 8; }

  /// Lists, ascending, the rows at which `plane` is at most `limit`.
  FACETRY_DETAIL_NOINLINE void find_below(const Real* plane, Real limit, Array<Hit>& hits) const {
    hits.clear();
    visit(0, 0, order_.size(), plane, limit, hits);
    if (boxes_.rows() > 0)
      std::sort(hits.begin(), hits.end(), [](const Hit& a, const Hit& b) { return a.row < b.row; });
  }

 private:
  static constexpr Index group = 8;
  static constexpr Index most_scans = 128;  // of all rows, that cost less than the boxes

  static Index middle(Index begin, Index end) { return begin + (end - begin + group) / (2 * group) * group; }

  void split(const Table<Real>& rows, Index node, Index begin, Index end, Context& context) {
    if (node >= boxes_.rows()) boxes_.resize(node + 1);
    Real* low = boxes_[node];
    Real* high = low + m_;
    Index widest = 0;
    for (Index j = 0; j < m_; ++j) {
      low[j] = high[j] = rows[order_[begin]][j];
      for (Index i = begin; i < end; ++i) {
        low[j] = std::min(low[j], rows[order_[i]][j]);
        high[j] = std::max(high[j], rows[order_[i]][j]);
      }
      if (high[j] - low[j] > high[widest] - low[widest]) widest = j;
    }
    if (end - begin <= leaf_) return;
    context.poll();
    std::nth_element(order_.begin() + begin, order_.begin() + middle(begin, end), order_.begin() + end,
                     [&](int a, int b) { return rows[a][widest] < rows[b][widest]; });
    split(rows, 2 * node + 1, begin, middle(begin, end), context);
    split(rows, 2 * node + 2, middle(begin, end), end, context);
  }

  FACETRY_DETAIL_NOINLINE void visit(Index node, Index begin, Index end, const Real* plane, Real limit,
                                     Array<Hit>& hits) const {
    if (boxes_.rows() > 0) {
      Real lowest = 0;
      Real terms = 0;
      for (Index j = 0; j < m_; ++j) {
        const Real term = plane[j] * boxes_[node][plane[j] > 0 ? j : m_ + j];
        lowest += term;
        terms += std::abs(term);
      }
      // Both this sum and the value of a row that comes near it are rounded.
      if (lowest - 4 * dot_error<Real>(m_) * terms > limit) return;
    }
    if (end - begin <= leaf_) return dispatch<Scan>(simd_, *this, begin, end, plane, limit, hits);
    visit(2 * node + 1, begin, middle(begin, end), plane, limit, hits);
    visit(2 * node + 2, middle(begin, end), end, plane, limit, hits);
  }

  struct Scan {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const PointTree& tree, Index begin, Index end, const Real* plane,
                                          Real limit, Array<Hit>& hits) {
      using Reals = typename RealLanes<Real, Bytes>::Type;
      constexpr Index lanes = RealLanes<Real, Bytes>::count;
      for (Index first = begin; first < end; first += lanes) {
        const Real* column = &tree.columns_[first / group * group * tree.m_ + first % group];
        Reals sum{};
        for (Index j = 0; j < tree.m_; ++j)
          sum += plane[j] * *reinterpret_cast<const Reals*>(column + j * group);
        Real values[lanes];
        std::memcpy(values, &sum, sizeof sum);
        for (std::uint64_t low = lane_mask<Bytes>(sum <= limit); low != 0; low &= low - 1) {
          const int i = trailing_zeros(low);
          if (first + i < end) hits.push_back({tree.order_[first + i], values[i]});
        }
      }
    }
  };

  Index m_;
  Array<int> order_;     // a node is a run of this
  Table<Real> boxes_;    // node k has children 2k + 1 and 2k + 2; empty if all rows fit one leaf
  Array<Real> columns_;  // groups of rows, each by column
  Index leaf_ = 0;
  Simd simd_;
};

}  // namespace facetry::detail
