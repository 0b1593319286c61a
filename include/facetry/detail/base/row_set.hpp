// A set of row numbers as a row of bits.
#pragma once

#include <algorithm>

#include "array.hpp"
#include "bits.hpp"

namespace facetry::detail {

constexpr Word bit_of(Index i) { return Word{1} << (i & 63); }

/// The words fill whole cache lines, so that kernels can read them by vectors of any width.
class RowSet {
 public:
  /// Makes this the empty set, with room for the rows below `rows`.
  void reset(Index rows) { lines_.assign((rows + 511) / 512, Line{}); }

  void fill(Index rows) {
    reset(rows);
    std::fill_n(data(), rows / 64, ~Word{0});
    if (rows % 64 != 0) data()[rows / 64] = bit_of(rows) - 1;
  }

  Index words() const { return 8 * lines_.size(); }
  Word* data() { return reinterpret_cast<Word*>(lines_.data()); }
  const Word* data() const { return reinterpret_cast<const Word*>(lines_.data()); }

  bool contains(Index row) const { return has_bit(data(), row); }
  void insert(Index row) { set_bit(data(), row); }
  void erase(Index row) { data()[row >> 6] &= ~bit_of(row); }

  /// The lowest row, or -1 if there is none.
  int first() const {
    for (Index w = 0; w < words(); ++w) {
      if (data()[w] != 0) return to_int(64 * w) + trailing_zeros(data()[w]);
    }
    return -1;
  }
  bool empty() const { return first() < 0; }

  bool meets(const RowSet& other) const {
    for (Index w = 0; w < words(); ++w) {
      if ((data()[w] & other.data()[w]) != 0) return true;
    }
    return false;
  }

  void intersect(const RowSet& other) {
    for (Index w = 0; w < words(); ++w) data()[w] &= other.data()[w];
  }

  void subtract(const RowSet& other) {
    for (Index w = 0; w < words(); ++w) data()[w] &= ~other.data()[w];
  }

  /// Calls `visit(row)` in ascending order. It may erase the row that it is given.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for_each_bit(data(), words(), visit);
  }

  void list(Array<int>& rows) const {
    rows.clear();
    for_each([&](int row) { rows.push_back(row); });
  }

  bool operator==(const RowSet& other) const {
    return std::equal(data(), data() + words(), other.data(), other.data() + other.words());
  }

 private:
  struct alignas(64) Line {
    Word words[8];
  };

  Array<Line> lines_;
};

}  // namespace facetry::detail
