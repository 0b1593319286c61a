// Finds the points that are lowest in a direction, without looking at most of the others.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "../base/table.hpp"
#include "../run/context.hpp"
#include "real_rows.hpp"

namespace facetry::detail {

/// A binary tree of bounding boxes. A box is split only when a search comes back to it, so a single search is
/// one pass over the points.
class BoxTree {
 public:
  using Real = long double;

  BoxTree() = default;

  /// `points` must outlive this, and each entry may carry one rounding.
  explicit BoxTree(const Table<Real>& points)
      : points_(&points), d_(points.width()), order_(sequence(points.rows())), boxes_(0, 2 * d_) {
    add_node(0, order_.size());
  }

  /// Lists every point that rounding cannot tell from the lowest along `normal`.
  void find_lowest(const Real* normal, Array<int>& found, const Context& context) {
    Real terms = std::numeric_limits<Real>::min() / epsilon<Real>;
    for (Index j = 0; j < d_; ++j) terms += std::abs(normal[j]) * std::max(-boxes_[0][j], boxes_[0][d_ + j]);
    Search search{normal, 2 * dot_error<Real>(d_, 2) * terms, std::numeric_limits<Real>::infinity(), {}};
    if (!std::isfinite(terms)) {
      found = order_;
      return;
    }
    visit(0, search, context);
    found.clear();
    for (const auto& [point, value] : search.near) {
      if (value <= search.least + search.band) found.push_back(point);
    }
  }

 private:
  static constexpr Index leaf_size = 16;

  struct Node {
    Index begin;  // of its run in `order_`
    Index end;
    Index children = 0;  // the first of two, if it is split
    bool was_seen = false;
  };

  struct Search {
    const Real* normal;
    Real band;
    Real least;
    Array<std::pair<int, Real>> near;
  };

  void add_node(Index begin, Index end) {
    nodes_.push_back({begin, end});
    Real* box = boxes_.add_row();
    for (Index i = begin; i < end; ++i) {
      const Real* x = (*points_)[order_[i]];
      for (Index j = 0; j < d_; ++j) {
        box[j] = i == begin ? x[j] : std::min(box[j], x[j]);
        box[d_ + j] = i == begin ? x[j] : std::max(box[d_ + j], x[j]);
      }
    }
  }

  void split(Index node) {
    const Real* box = boxes_[node];
    Index widest = 0;
    for (Index j = 1; j < d_; ++j)
      widest = box[d_ + j] - box[j] > box[d_ + widest] - box[widest] ? j : widest;
    const Node whole = nodes_[node];
    const Index middle = (whole.begin + whole.end) / 2;
    std::nth_element(order_.begin() + whole.begin, order_.begin() + middle, order_.begin() + whole.end,
                     [&](int a, int b) { return (*points_)[a][widest] < (*points_)[b][widest]; });
    nodes_[node].children = nodes_.size();
    add_node(whole.begin, middle);
    add_node(middle, whole.end);
  }

  Real lowest_in(Index node, const Real* normal) const {
    Real sum = 0;
    for (Index j = 0; j < d_; ++j) sum += normal[j] * boxes_[node][normal[j] > 0 ? j : d_ + j];
    return sum;
  }

  void visit(Index node, Search& search, const Context& context) {
    const bool is_large = d_ > 0 && nodes_[node].end - nodes_[node].begin > leaf_size;
    if (is_large && nodes_[node].children == 0 && std::exchange(nodes_[node].was_seen, true)) {
      context.check();
      split(node);
    }
    const Node own = nodes_[node];
    if (own.children > 0) {
      std::pair first(lowest_in(own.children, search.normal), own.children);
      std::pair second(lowest_in(own.children + 1, search.normal), own.children + 1);
      if (second < first) std::swap(first, second);
      for (const auto& [bound, child] : {first, second}) {
        if (bound <= search.least + 2 * search.band) visit(child, search, context);
      }
      return;
    }
    for (Index i = own.begin; i < own.end; ++i) {
      const Real value = inline_dot(search.normal, (*points_)[order_[i]], d_);
      search.least = std::min(search.least, value);
      if (value <= search.least + search.band) search.near.push_back({order_[i], value});
    }
  }

  const Table<Real>* points_ = nullptr;
  Index d_ = 0;
  Array<int> order_;
  Array<Node> nodes_;
  Table<Real> boxes_;  // of each node: the low corner, then the high one
};

}  // namespace facetry::detail
