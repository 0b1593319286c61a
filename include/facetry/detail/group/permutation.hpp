// Permutations of the rows, and the orbits of single rows.
#pragma once

#include <algorithm>

#include "../base/array.hpp"

namespace facetry::detail::group {

/// Row `i` goes to row `permutation[i]`.
using Permutation = Array<int>;

inline bool is_identity(const Permutation& permutation) {
  return std::is_sorted(permutation.begin(), permutation.end());
}

inline Permutation inverse_of(const Permutation& permutation) {
  Permutation inverse(permutation.size());
  for (int i = 0; i < permutation.size(); ++i) inverse[permutation[i]] = i;
  return inverse;
}

/// Replaces each of `rows` by its image. On a permutation, that composes it with `move`, which comes second.
inline void apply(const int* move, Array<int>& rows) {
  for (int& row : rows) row = move[row];
}

/// The orbits of the rows under the permutations that have been added.
class RowOrbits {
 public:
  explicit RowOrbits(Index n) : parents_(sequence(n)), sizes_(n, 1) {}
  RowOrbits(Index n, const Array<Permutation>& generators) : RowOrbits(n) {
    for (const Permutation& generator : generators) add(generator);
  }

  void add(const Permutation& generator) {
    for (int row = 0; row < generator.size(); ++row) {
      const int a = leader(row);
      const int b = leader(generator[row]);
      if (a == b) continue;
      parents_[std::max(a, b)] = std::min(a, b);
      sizes_[std::min(a, b)] = sizes_[a] + sizes_[b];
    }
  }

  /// The least row of the orbit of `row`.
  int leader(int row) {
    while (parents_[row] != row) row = parents_[row] = parents_[parents_[row]];
    return row;
  }

  int size(int row) { return sizes_[leader(row)]; }

 private:
  Array<int> parents_;
  Array<int> sizes_;  // of the orbits, at their leaders
};

}  // namespace facetry::detail::group
