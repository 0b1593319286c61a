// Independent rows of a table, and the planes of their simplex.
#pragma once

#include <algorithm>

#include "basis_planes.hpp"

namespace facetry::detail::orbits {

/// There is a slot for each column. The plane of a slot is positive at the slot's row, and vanishes at the
/// rows of the other slots. While rows are only added, the free slots depend on their span alone, and the
/// planes of the others are zero in those columns.
template <class Number>
class DualBasis : public BasisPlanes<Number> {
 public:
  /// No entry of a plane may exceed `limit`. `rows` and `context` must outlive the basis.
  DualBasis(const Table<Number>& rows, std::int64_t limit, const Context& context)
      : BasisPlanes<Number>(rows.width(), limit, context.simd()),
        table_(rows),
        rows_(rows.width(), -1),
        context_(context) {}

  Index width() const { return rows_.size(); }
  Index rank() const { return rank_; }
  /// -1 if the slot is free.
  int row(Index slot) const { return rows_[slot]; }
  Index slot_of(int row) const { return std::find(rows_.begin(), rows_.end(), row) - rows_.begin(); }
  Work work() const { return steps_ * (40 + this->cost(width())); }

  /// Adds those of `rows` that are independent, until the rank is `most`.
  void add(const Array<int>& rows, Index most) {
    for (Index i = 0; i < rows.size() && rank_ < most; ++i) {
      measure_row(rows[i]);
      Index slot = 0;
      while (slot < width() && (rows_[slot] >= 0 || this->value(slot) == 0)) ++slot;
      if (slot == width()) continue;
      enter(slot);
      ++rank_;
    }
  }

  void measure_row(int row) {
    if (++steps_ % 1024 == 0 || width() > wide_rows) context_.check();
    this->measure(table_[measured_ = row]);
  }

  /// Puts the measured row into `slot`, whose plane must not vanish at it.
  void enter(Index slot) {
    this->exchange(slot);
    rows_[slot] = measured_;
    steps_ += 2;
  }

 private:
  const Table<Number>& table_;
  Array<int> rows_;
  Index rank_ = 0;
  int measured_ = -1;
  Work steps_ = 0;
  const Context& context_;
};

}  // namespace facetry::detail::orbits
