// A list of index lists in one block of memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

#include "detail/base/refusal.hpp"
#include "errors.hpp"

namespace facetry {

/// A read-only view of consecutive indices. It lives as long as the `Incidence` that it came from, and throws
/// `InvalidInput` if asked for an entry that it does not have.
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
  int front() const { return (*this)[0]; }
  int back() const { return (*this)[size() - 1]; }

  template <class Integral>
  int operator[](Integral i) const {
    const auto at = static_cast<std::size_t>(i);
    if (at >= size()) detail::refuse_index("entry", at, size());
    return first_[at];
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
///
/// One with no lists at all, as the `ray_incidence` of a bounded hull, gives an empty range for every row.
/// Otherwise a row that does not exist throws `InvalidInput`.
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

  Incidence() = default;

  /// List `i` is `indices[ends[i - 1]]` up to `indices[ends[i]]`; the first starts at 0. Throws
  /// `InvalidInput` unless `ends` ascends to the number of indices at most.
  Incidence(std::vector<int> indices, std::vector<std::size_t> ends)
      : indices_(std::move(indices)), ends_(std::move(ends)) {
    if (!std::is_sorted(ends_.begin(), ends_.end()) || (!empty() && ends_.back() > entries()))
      throw InvalidInput("the ends of the lists must ascend, and stay within the indices");
    indices_.resize(empty() ? 0 : ends_.back());
  }

  std::size_t size() const { return ends_.size(); }
  bool empty() const { return ends_.empty(); }
  /// The number of indices in all lists together.
  std::size_t entries() const { return indices_.size(); }

  template <class Integral>
  IndexRange operator[](Integral list) const {
    const auto i = static_cast<std::size_t>(list);
    if (i >= size()) {
      if (!empty()) detail::refuse_index("list", i, size());
      return {nullptr, nullptr};
    }
    return {indices_.data() + (i == 0 ? 0 : ends_[i - 1]), indices_.data() + ends_[i]};
  }
  Iterator begin() const { return {*this, 0}; }
  Iterator end() const { return {*this, size()}; }

  void reserve(std::size_t lists, std::size_t entries) {
    ends_.reserve(lists);
    indices_.reserve(entries);
  }

  /// Appends the indices of `list` as a new last row.
  template <class Range>
  void push_back(const Range& list) {
    if constexpr (std::is_same_v<Range, IndexRange>) {
      if (is_own(list)) return push_back(std::vector<int>(list.begin(), list.end()));
    }
    indices_.insert(indices_.end(), list.begin(), list.end());
    ends_.push_back(indices_.size());
  }

  /// For each of the `columns` indices, the ascending rows that list it. Throws `InvalidInput` if a list has
  /// another index: for a hull, `columns` counts all rows of `V`, and not only the vertices.
  Incidence transposed(std::size_t columns) const {
    std::vector<std::size_t> next(columns);
    for (const int index : indices_) {
      const auto column = static_cast<std::size_t>(index);
      if (column >= columns) detail::refuse_index("column", column, columns);
      ++next[column];
    }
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
  bool is_own(IndexRange list) const {
    const std::less<> before;
    return !before(list.begin(), indices_.data()) && before(list.begin(), indices_.data() + entries());
  }

  std::vector<int> indices_;
  std::vector<std::size_t> ends_;
};

}  // namespace facetry
