// A list of index lists in one block of memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include "detail/platform/compiler.hpp"

namespace facetry {

/// A read-only view of consecutive indices. It lives as long as the `Incidence` that it came from.
class IndexRange {
 public:
  using value_type = int;
  using iterator = const int*;
  using const_iterator = const int*;

  IndexRange(const int* first, const int* last) : first_(first), last_(last) {}

  const int* begin() const { return first_; }
  const int* end() const { return last_; }
  std::size_t size() const { return static_cast<std::size_t>(last_ - first_); }
  bool empty() const { return first_ == last_; }
  int front() const { return *first_; }
  int back() const { return last_[-1]; }

  template <class Integral>
  int operator[](Integral i) const {
    return first_[i];
  }

  bool operator==(const IndexRange& other) const {
    return std::equal(first_, last_, other.first_, other.last_);
  }
  bool operator!=(const IndexRange& other) const { return !(*this == other); }

 private:
  const int* first_;
  const int* last_;
};

/// A sparse 0/1 matrix: `incidence[i]` is the range of the columns of row `i`.
class Incidence {
 public:
  using value_type = IndexRange;

  class Iterator {
   public:
    using iterator_category = std::input_iterator_tag;
    using value_type = IndexRange;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = IndexRange;

    Iterator() = default;
    Iterator(const Incidence& owner, std::size_t at) : owner_(&owner), at_(at) {}
    IndexRange operator*() const { return (*owner_)[at_]; }
    Iterator& operator++() {
      ++at_;
      return *this;
    }
    Iterator operator++(int) { return {*owner_, at_++}; }
    bool operator==(const Iterator& other) const { return at_ == other.at_; }
    bool operator!=(const Iterator& other) const { return at_ != other.at_; }

   private:
    const Incidence* owner_ = nullptr;
    std::size_t at_ = 0;
  };
  using iterator = Iterator;
  using const_iterator = Iterator;

  // Kept out of line, which makes the engines quicker to compile.
  Incidence() = default;
  FACETRY_DETAIL_NOINLINE Incidence(const Incidence&) = default;
  FACETRY_DETAIL_NOINLINE Incidence(Incidence&&) noexcept = default;
  FACETRY_DETAIL_NOINLINE Incidence& operator=(const Incidence&) = default;
  FACETRY_DETAIL_NOINLINE Incidence& operator=(Incidence&&) noexcept = default;
  FACETRY_DETAIL_NOINLINE ~Incidence() = default;

  /// List `i` is `indices[ends[i - 1]]` up to `indices[ends[i]]`; the first starts at 0.
  Incidence(std::vector<int> indices, std::vector<std::size_t> ends)
      : indices_(std::move(indices)), ends_(std::move(ends)) {}

  std::size_t size() const { return ends_.size(); }
  bool empty() const { return ends_.empty(); }
  /// The number of indices in all lists together.
  std::size_t entries() const { return indices_.size(); }

  template <class Integral>
  IndexRange operator[](Integral list) const {
    const auto i = static_cast<std::size_t>(list);
    return {indices_.data() + (i == 0 ? 0 : ends_[i - 1]), indices_.data() + ends_[i]};
  }
  Iterator begin() const { return {*this, 0}; }
  Iterator end() const { return {*this, size()}; }

  FACETRY_DETAIL_NOINLINE void reserve(std::size_t lists, std::size_t entries) {
    ends_.reserve(lists);
    indices_.reserve(entries);
  }

  /// Appends the indices of `list` as a new last row.
  template <class Range>
  FACETRY_DETAIL_NOINLINE void push_back(const Range& list) {
    indices_.insert(indices_.end(), list.begin(), list.end());
    ends_.push_back(indices_.size());
  }

  /// For each of the `columns` indices, the ascending rows that list it.
  Incidence transposed(std::size_t columns) const {
    std::vector<std::size_t> next(columns);
    for (const int column : indices_) ++next[static_cast<std::size_t>(column)];
    std::size_t start = 0;
    for (std::size_t& slot : next) start += std::exchange(slot, start);
    std::vector<int> rows(indices_.size());
    for (std::size_t row = 0; row < size(); ++row) {
      for (const int column : (*this)[row])
        rows[next[static_cast<std::size_t>(column)]++] = static_cast<int>(row);
    }
    return {std::move(rows), std::move(next)};
  }

  bool operator==(const Incidence& other) const { return ends_ == other.ends_ && indices_ == other.indices_; }
  bool operator!=(const Incidence& other) const { return !(*this == other); }

 private:
  std::vector<int> indices_;
  std::vector<std::size_t> ends_;
};

}  // namespace facetry
