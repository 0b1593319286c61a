// Numbers different integer rows.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "../../../integer.hpp"
#include "../../base/hash_index.hpp"
#include "../../base/table.hpp"

namespace facetry::detail::symmetry {

class RowIndex {
 public:
  explicit RowIndex(Index width) : rows_(0, width) {}

  const Table<Integer>& rows() const { return rows_; }

  /// The number of `row`, or -1.
  int find(const Integer* row) const {
    return index_.find(hash_of(row),
                       [&](int number) { return std::equal(rows_[number], rows_[number + 1], row); });
  }

  /// The number of `row`, and whether it is new.
  std::pair<int, bool> insert(const Integer* row) {
    if (const int known = find(row); known >= 0) return {known, false};
    rows_.push_back(row);
    return {index_.add(hash_of(row)), true};
  }

 private:
  std::uint64_t hash_of(const Integer* row) const {
    std::uint64_t hash = 0;
    for (Index c = 0; c < rows_.width(); ++c) hash = scatter(hash ^ low_half(storage(row[c]).wrapped()));
    return hash;
  }

  Table<Integer> rows_;
  HashIndex index_;
};

}  // namespace facetry::detail::symmetry
