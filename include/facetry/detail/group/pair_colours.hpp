// A colour for each pair of rows, which every symmetry keeps.
#pragma once

#include <cstdint>

#include "../base/hash_index.hpp"
#include "../base/table.hpp"

namespace facetry::detail::group {

/// The colour of the pair (i, j) is `left[i] . right[j]`, modulo `modulus` unless that is 0. Then it is from
/// -1 to 1.
struct PairColours {
  Table<double> left;
  Table<double> right;
  std::int64_t modulus = 0;
  double tolerance = 0;  // equal colours differ by no more
  Array<int> kinds;      // no row goes to one of another kind

  double operator()(Index i, Index j) const {
    const double* const a = left[i];
    const double* const b = right[j];
    double sum = 0;
    for (Index c = 0; c < left.width(); ++c) sum += a[c] * b[c];
    return modulus == 0 ? sum : static_cast<double>(static_cast<std::int64_t>(sum) % modulus);
  }

  /// A function of the colour that is not linear, so that its sum over some rows tells much of their colours.
  /// It is no less exact than the colour.
  double mixed(Index i, Index j) const {
    const double colour = (*this)(i, j);
    if (modulus == 0) return 1 / (2.5 + colour) + colour * colour / 4;
    return static_cast<double>(scatter(static_cast<std::uint64_t>(colour)) >> 42);
  }
};

}  // namespace facetry::detail::group
