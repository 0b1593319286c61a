// A set of row numbers as a row of bits.
#pragma once

#include <algorithm>

#include "../support/array.hpp"
#include "../support/bits.hpp"

namespace facetry::detail::lp {

constexpr Word bit_of(Index i) { return Word{1} << (i & 63); }

/// The words are padded with zeros to whole vectors of the widest kind.
class RowSet {
 public:
  /// Makes this the empty set, with room for the rows below `rows`.
  void reset(Index rows) { words_.assign((words_for(rows) + 7) / 8 * 8, 0); }

  void fill(Index rows) {
    reset(rows);
    std::fill_n(data(), rows / 64, ~Word{0});
    if (rows % 64 != 0) words_[rows / 64] = bit_of(rows) - 1;
  }

  Index words() const { return words_.size(); }
  Word* data() { return words_.data(); }
  const Word* data() const { return words_.data(); }

  bool contains(Index row) const { return has_bit(data(), row); }
  void insert(Index row) { set_bit(data(), row); }
  void erase(Index row) { words_[row >> 6] &= ~bit_of(row); }

  /// The lowest row, or -1 if there is none.
  int first() const {
    for (Index w = 0; w < words(); ++w) {
      if (words_[w] != 0) return to_int(64 * w) + __builtin_ctzll(words_[w]);
    }
    return -1;
  }
  bool empty() const { return first() < 0; }

  bool meets(const RowSet& other) const {
    for (Index w = 0; w < words(); ++w) {
      if ((words_[w] & other.words_[w]) != 0) return true;
    }
    return false;
  }

  void intersect(const RowSet& other) {
    for (Index w = 0; w < words(); ++w) words_[w] &= other.words_[w];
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

  bool operator==(const RowSet& other) const { return words_ == other.words_; }

 private:
  Array<Word> words_;
};

}  // namespace facetry::detail::lp
