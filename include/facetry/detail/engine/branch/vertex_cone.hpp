// The tangent cone at one vertex, as it grows: the planes of the cone that its edges found so far generate.
#pragma once

#include <algorithm>

#include "../../faces/ridge_search.hpp"
#include "chart.hpp"

namespace facetry::detail::branch {

/// A *branch* is the root and the ends of d - 1 independent edges at it. Of all branches only those are kept
/// that have every known edge on one side. While the edges span fewer than d dimensions there are also
/// *equations*, planes that hold them all.
template <class Number>
class VertexCone {
 public:
  /// Floating points within `slack` of a plane are on it.
  VertexCone(const Chart<Number>& chart, double slack, const Context& context)
      : chart_(chart),
        context_(context),
        slack_(slack),
        equations_(0, width()),
        planes_(0, width()),
        tight_(0, 1),
        search_(tight_, sizes_, context) {}

  void start(int root) {
    edges_.clear();
    planes_.resize(0);
    tight_.resize(0);
    equations_.resize(0);
    for (Index c = 0; c < width(); ++c) equations_.add_row()[c] = 1;
    take_equation(chart_.rows()[root]);
    equations_.resize(width() - 1);
  }

  /// The far ends of the edges, in the order in which they were added.
  const Array<int>& edges() const { return edges_; }
  const Table<Number>& equations() const { return equations_; }
  const Table<Number>& planes() const { return planes_; }
  /// For each plane, the positions in `edges` of those that lie in it.
  const Table<Word>& tight() const { return tight_; }

  /// Adds the edge to `end`. The planes that it does not cross keep their order, and new ones come after
  /// them. Returns the position of the first plane that was dropped, or -1.
  Index add(int end, std::int64_t& planes_made) {
    make_room_for_bit(tight_, edges_.size());
    const Number* row = chart_.rows()[end];
    Index first_dropped = -1;
    if (take_equation(row)) {
      leave_span(row);
      ++planes_made;
    } else {
      first_dropped = cut(row, planes_made);
    }
    edges_.push_back(end);
    return first_dropped;
  }

 private:
  Index width() const { return chart_.rows().width(); }

  // out = a f + b g
  void mix(Number* out, const Number& a, const Number* f, const Number& b, const Number* g) const {
    if constexpr (is_exact<Number>) {
      combine(out, a, f, b, g, width());
    } else {
      for (Index c = 0; c < width(); ++c) out[c] = a * f[c] + b * g[c];
      normalise(out, width(), chart_.space());
    }
  }

  // Turns the first `count` of `planes` about their meet with `pivot`, which is positive on `row`, onto
  // `row`.
  void turn_onto(const Number* row, const Number* pivot, Table<Number>& planes, Index count) const {
    const Number height = dot(pivot, row, width());
    for (Index p = 0; p < count; ++p) {
      const Number value = dot(planes[p], row, width());
      if (value != 0) mix(planes[p], height, planes[p], -value, pivot);
    }
  }

  // If `row` leaves the span, makes it satisfy all equations but the last, which is made positive on it.
  bool take_equation(const Number* row) {
    const Index last = equations_.rows() - 1;
    if (last < 0) return false;
    values_.resize(last + 1);
    for (Index e = 0; e <= last; ++e) values_[e] = dot(equations_[e], row, width());
    const Index best = lp::largest_entry(values_.data(), last + 1);
    const int sign = lp::sign_of(values_[best], slack_);
    if (sign == 0) return false;
    if (best != last) std::swap_ranges(equations_[best], equations_[best + 1], equations_[last]);
    for (Index c = 0; c < width() && sign < 0; ++c) equations_[last][c] = -equations_[last][c];
    turn_onto(row, equations_[last], equations_, last);
    return true;
  }

  // The cone becomes a pyramid: every plane takes the new edge, and the last equation is the base.
  void leave_span(const Number* row) {
    const Index last = equations_.rows() - 1;
    turn_onto(row, equations_[last], planes_, planes_.rows());
    for (Index p = 0; p < planes_.rows(); ++p) set_bit(tight_[p], edges_.size());
    planes_.push_back(equations_[last]);
    equations_.resize(last);
    Word* base = tight_.add_row();
    for (Index e = 0; e < edges_.size(); ++e) set_bit(base, e);
  }

  // Each plane that the edge crosses backs up to its ridges, and takes the edge at those it shares with a
  // plane that stays.
  Index cut(const Number* row, std::int64_t& planes_made) {
    const Index count = planes_.rows();
    values_.resize(count);
    signs_.resize(count);
    sizes_.resize(count);
    crossed_.clear();
    for (int p = 0; p < count; ++p) {
      if (p % 4096 == 0) context_.check();
      values_[p] = dot(planes_[p], row, width());
      signs_[p] = static_cast<signed char>(lp::sign_of(values_[p], slack_));
      sizes_[p] = count_bits(tight_[p], tight_.width());
      if (signs_[p] < 0) crossed_.push_back(p);
    }
    const Index ridge_rank = width() - equations_.rows() - 3;
    search_.prepare(crossed_, ridge_rank, words_for(edges_.size()), nullptr, signs_.data(), 1);
    for (const int p : crossed_) branch_at_ridges(p);
    planes_made += planes_.rows() - count;

    Index kept = 0;
    for (Index p = 0; p < planes_.rows(); ++p) {
      if (p < count && signs_[p] < 0) continue;
      if (p >= count || signs_[p] == 0) set_bit(tight_[p], edges_.size());
      if (kept != p) {
        planes_.move_row(p, kept);
        tight_.move_row(p, kept);
      }
      ++kept;
    }
    planes_.resize(kept);
    tight_.resize(kept);
    return crossed_.empty() ? -1 : crossed_.front();
  }

  void branch_at_ridges(int crossed) {
    context_.check();
    context_.require(planes_.rows(), planes_.bytes() + tight_.bytes() + search_.bytes());
    beside_.clear();
    search_.find_candidates(crossed, scratch_);
    search_.find_neighbours(crossed, scratch_, beside_);
    for (const int other : beside_) {
      Word* ridge = tight_.add_row();
      for (Index w = 0; w < tight_.width(); ++w) ridge[w] = tight_[crossed][w] & tight_[other][w];
      Number* plane = planes_.add_row();
      mix(plane, values_[other], planes_[crossed], -values_[crossed], planes_[other]);
    }
  }

  const Chart<Number>& chart_;
  const Context& context_;
  double slack_;
  Array<int> edges_;
  Table<Number> equations_;
  Table<Number> planes_;
  Table<Word> tight_;

  // The cut in hand.
  Array<Number> values_;
  Array<signed char> signs_;
  Array<int> sizes_;  // of the sets in tight_
  Array<int> crossed_;
  Array<int> beside_;
  RidgeSearch search_;
  RidgeSearch::Scratch scratch_;
};

}  // namespace facetry::detail::branch
