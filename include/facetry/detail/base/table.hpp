// Rows of equal width in one growing block: the storage of points, planes and bit sets.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <utility>

#include "../platform/processor.hpp"
#include "array.hpp"

namespace facetry::detail {

/// Starts to bring a row into the cache.
template <class T>
void prefetch_row(const T* row, Index width) {
  for (Index j = 0; j < width; j += static_cast<Index>(64 / sizeof(T))) prefetch(row + j);
  prefetch(row + width);
}

/// `table[i]` points at row `i`, and `table[rows()]` just past the last. New rows are zero, and growth moves
/// the rows. A table that was moved from has none.
template <class T>
class Table {
 public:
  Table() = default;
  FACETRY_DETAIL_NOINLINE Table(Index rows, Index width) : cells_(rows * width), rows_(rows), width_(width) {}

  Table(const Table&) = default;
  Table(Table&& other) noexcept
      : cells_(std::move(other.cells_)), rows_(std::exchange(other.rows_, 0)), width_(other.width_) {}
  Table& operator=(const Table&) = default;
  Table& operator=(Table&& other) noexcept {
    cells_ = std::move(other.cells_);
    rows_ = std::exchange(other.rows_, 0);
    width_ = other.width_;
    return *this;
  }

  Index rows() const { return rows_; }
  Index width() const { return width_; }
  std::size_t bytes() const { return to_size(cells_.size()) * sizeof(T); }

  T* operator[](Index row) {
    FACETRY_DETAIL_ASSERT(0 <= row && row <= rows_);
    return cells_.data() + row * width_;
  }
  const T* operator[](Index row) const {
    FACETRY_DETAIL_ASSERT(0 <= row && row <= rows_);
    return cells_.data() + row * width_;
  }

  void reserve(Index rows) { cells_.reserve(rows * width_); }
  FACETRY_DETAIL_NOINLINE void resize(Index rows) {
    if (rows * width_ > cells_.capacity()) grow(rows * width_);
    cells_.resize(rows * width_);
    rows_ = rows;
  }

  /// Appends a row of zeros and returns it.
  FACETRY_DETAIL_NOINLINE T* add_row() {
    resize(rows_ + 1);
    return (*this)[rows_ - 1];
  }

  /// Appends a copy of `row`, which must not point into this table.
  FACETRY_DETAIL_NOINLINE void push_back(const T* row) { std::copy_n(row, width_, add_row()); }

  void move_row(Index from, Index to) { std::move((*this)[from], (*this)[from + 1], (*this)[to]); }

  /// Keeps the first `width` entries of the `listed` rows, which ascend. `width` is less than the present
  /// one.
  void keep(const Array<int>& listed, Index width) {
    for (Index k = 0; k < listed.size(); ++k) {
      T* const row = (*this)[listed[k]];
      if (listed[k] > 0) std::move(row, row + width, cells_.data() + k * width);
    }
    width_ = width;
    resize(listed.size());
  }

 private:
  // Touching fresh memory costs more than most of what is then done with it, while addresses that are never
  // touched cost nothing. So a table that has grown large reserves far ahead, to be moved seldom. The
  // first step is just past the 32 MB from which glibc always maps fresh pages; the second holds most
  // results.
  void grow(Index cells) {
    constexpr auto megabyte = static_cast<Index>((1 << 20) / sizeof(T));
    if (cells_.empty()) return cells_.reserve(cells);
    const Index ahead = cells < megabyte ? 0 : cells < 24 * megabyte ? 48 * megabyte : 256 * megabyte;
    try {
      cells_.reserve(std::max({ahead, 2 * cells, Index{256}}));
    } catch (const std::bad_alloc&) {
      cells_.reserve(cells + cells / 4);
    }
  }

  Array<T> cells_;
  Index rows_ = 0;
  Index width_ = 0;
};

}  // namespace facetry::detail
