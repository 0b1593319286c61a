// Rows of equal width in one growing block: the storage of points, planes and bit sets.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "array.hpp"

namespace facetry::detail {

/// `table[i]` points at row `i`. New rows are zero, and growth moves the rows.
template <class T>
class Table {
 public:
  Table() = default;
  Table(Index rows, Index width) : cells_(rows * width), rows_(rows), width_(width) {}

  Index rows() const { return rows_; }
  Index width() const { return width_; }
  std::size_t bytes() const { return to_size(cells_.size()) * sizeof(T); }

  T* operator[](Index row) { return cells_.data() + row * width_; }
  const T* operator[](Index row) const { return cells_.data() + row * width_; }

  void reserve(Index rows) { cells_.reserve(rows * width_); }
  void resize(Index rows) {
    cells_.resize(rows * width_);
    rows_ = rows;
  }

  /// Appends a row of zeros and returns it.
  T* add_row() {
    resize(rows_ + 1);
    return (*this)[rows_ - 1];
  }

  /// Appends a copy of `row`, which must not point into this table.
  void push_back(const T* row) { std::copy_n(row, width_, add_row()); }

  void move_row(Index from, Index to) { std::move((*this)[from], (*this)[from + 1], (*this)[to]); }

  /// Cuts every row down to its first `width` entries.
  void keep_columns(Index width) {
    if (width == width_) return;
    for (Index row = 1; row < rows_; ++row)
      std::move((*this)[row], (*this)[row] + width, cells_.data() + row * width);
    width_ = width;
    resize(rows_);
  }

 private:
  Array<T> cells_;
  Index rows_ = 0;
  Index width_ = 0;
};

}  // namespace facetry::detail
