// The branches at one vertex, and which of their ridges still lack a second branch.
#pragma once

#include <algorithm>
#include <utility>

#include "../../base/hash_index.hpp"
#include "../../faces/boundary.hpp"

namespace facetry::detail::branch {

/// A branch is a list of edges. Its ridge at a *place* is the list without that entry, and is *open* while no
/// other branch has it.
class Ridges {
 public:
  /// Forgets all branches. The next ones have `size` edges.
  void reset(Index size) {
    size_ = size;
    branches_ = 0;
    edges_.clear();
    is_open_.clear();
    cells_.clear();
    index_ = {};
  }

  Index branches() const { return branches_; }
  IndexRange branch(Index number) const {
    return {edges_.data() + number * size_, edges_.data() + (number + 1) * size_};
  }

  /// The first place at which a branch is open, or -1.
  Index first_open(Index number) const {
    for (Index place = 0; place < size_; ++place) {
      if (is_open_[number * size_ + place] != 0) return place;
    }
    return -1;
  }

  /// Returns false if a ridge is now on three branches, which only rounding can cause.
  FACETRY_DETAIL_NOINLINE bool add(const Array<int>& edges) {
    ++branches_;
    for (const int edge : edges) {
      if (edge >= members_.size()) members_.resize(edge + 1);
      members_[edge] = 1;
    }
    const std::uint64_t whole = hash_of_set(edges);
    bool fits = true;
    for (const int edge : edges) {
      members_[edge] = 0;
      const std::uint64_t hash = whole - hash_of_member(edge);
      const int twin = index_.find(hash, [&](int ridge) { return has_only_members(cells_[ridge]); });
      members_[edge] = 1;
      if (twin < 0) {
        index_.add(hash);
        cells_.push_back(edges_.size());
      } else if (std::exchange(is_open_[cells_[twin]], char{0}) == 0) {
        fits = false;
      }
      edges_.push_back(edge);
      is_open_.push_back(static_cast<char>(twin < 0));
    }
    for (const int edge : edges) members_[edge] = 0;
    return fits;
  }

 private:
  bool has_only_members(Index cell) const {
    const Index first = cell - cell % size_;
    if (first + size_ > edges_.size()) return false;  // it is of the branch that is being added
    for (Index other = first; other < first + size_; ++other) {
      if (other != cell && members_[edges_[other]] == 0) return false;
    }
    return true;
  }

  Index size_ = 0;
  Index branches_ = 0;
  Array<int> edges_;     // branch by branch; a position in it is a *cell*
  Array<char> is_open_;  // for each cell
  Array<Index> cells_;   // for each ridge in the index, its cell in the first branch that had it
  HashIndex index_;
  Array<char> members_;  // for each edge, whether it is in the ridge in hand
};

}  // namespace facetry::detail::branch
