// Numbers different sets of rows, and closes them under a group.
#pragma once

#include <algorithm>
#include <utility>

#include "../../incidence.hpp"
#include "../base/hash_index.hpp"
#include "../base/sorting.hpp"
#include "permutation.hpp"

namespace facetry::detail::group {

/// A set is given in any order, and is stored ascending.
class SetTable {
 public:
  /// The members are below `n`.
  explicit SetTable(Index n) : marks_(n) {}

  Index size() const { return index_.size(); }
  const Incidence& sets() const { return sets_; }
  IndexRange operator[](Index number) const { return sets_[number]; }
  /// Gives up the sets, and is then of no more use.
  Incidence release() { return std::move(sets_); }
  std::size_t bytes() const {
    return sets_.entries() * sizeof(int) + sets_.size() * sizeof(std::size_t) + index_.bytes();
  }

  /// The number of `set`, or -1.
  int find(const Array<int>& set) { return find(set, hash_of_set(set)); }

  /// The same for an ascending set, from any thread.
  int find_ascending(const Array<int>& set) const {
    return index_.find(hash_of_set(set),
                       [&](int number) { return sets_[number] == IndexRange(set.begin(), set.end()); });
  }

  /// The number of `set`, and whether it is new.
  std::pair<int, bool> insert(const Array<int>& set) {
    const std::uint64_t hash = hash_of_set(set);
    if (const int known = find(set, hash); known >= 0) return {known, false};
    sorted_ = set;
    if (!std::is_sorted(set.begin(), set.end())) sort_distinct(sorted_.data(), sorted_.size());
    sets_.push_back(sorted_);
    return {index_.add(hash), true};
  }

  /// Inserts the image of set `number`.
  std::pair<int, bool> insert_image(Index number, const Permutation& permutation) {
    image_.assign(sets_[number].begin(), sets_[number].end());
    apply(permutation.data(), image_);
    return insert(image_);
  }

  /// Inserts the orbit of `set`, unless `set` is there already. Calls `reached(from, generator)` after each
  /// image that is new.
  template <class Reached>
  void insert_orbit(const Array<int>& set, const Array<Permutation>& generators, const Reached& reached) {
    const auto [first, is_new] = insert(set);
    for (Index from = first; is_new && from < size(); ++from) {
      for (Index g = 0; g < generators.size(); ++g) {
        if (insert_image(from, generators[g]).second) reached(from, g);
      }
    }
  }

 private:
  int find(const Array<int>& set, std::uint64_t hash) {
    return index_.find(hash, [&](int number) {
      const IndexRange stored = sets_[number];
      if (length(stored) != set.size()) return false;
      ++stamp_;
      for (const int member : stored) marks_[member] = stamp_;
      return std::all_of(set.begin(), set.end(), [&](int member) { return marks_[member] == stamp_; });
    });
  }

  Incidence sets_;
  HashIndex index_;
  Array<std::uint64_t> marks_;  // `stamp_` at the members of the set that is being compared
  std::uint64_t stamp_ = 0;
  Array<int> sorted_;
  Array<int> image_;
};

}  // namespace facetry::detail::group
