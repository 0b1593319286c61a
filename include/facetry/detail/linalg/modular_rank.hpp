// A proof of full rank in machine words, however long the numbers are.
#pragma once

#include <algorithm>
#include <cstdint>

#include "../base/table.hpp"
#include "../run/context.hpp"
#include "integer_rows.hpp"

namespace facetry::detail {

/// Rows that are independent modulo a prime are independent. False proves nothing, since only the first few
/// rows for each column are tried.
inline bool has_plainly_full_rank(const Table<Integer>& rows, const Context& context) {
  constexpr std::uint64_t prime = (std::uint64_t{1} << 31) - 1;
  constexpr Index tries_per_column = 4;
  const auto residue = [](const Integer& x) -> std::uint64_t {
    if (x.is_zero()) return 0;
    const LimbView view(storage(x));
    const std::uint64_t size =
        view.size() == 1 ? view.data()[0] % prime : limbs::remainder_by_limb(view.data(), view.size(), prime);
    return view.negative() && size != 0 ? prime - size : size;
  };
  const Index m = rows.width();
  if (rows.rows() < m) return false;
  Table<std::uint64_t> echelon(m + 1, m);  // row `c` is zero, or ends in column `c`
  std::uint64_t* const row = echelon[m];
  Index rank = 0;
  for (Index i = 0; i < std::min(rows.rows(), tries_per_column * m) && rank < m; ++i) {
    if (m > wide_rows) context.check();
    std::transform(rows[i], rows[i] + m, row, residue);
    // From the right, since the leading ones of points would fill in sparse rows.
    for (Index c = m - 1; c >= 0; --c) {
      if (row[c] == 0) continue;
      std::uint64_t* const pivot = echelon[c];
      if (pivot[c] == 0) {
        std::copy_n(row, m, pivot);
        ++rank;
        break;
      }
      const std::uint64_t factor = prime - row[c];
      for (Index j = 0; j <= c; ++j) row[j] = (row[j] * pivot[c] + pivot[j] * factor) % prime;
    }
  }
  return rank == m;
}

}  // namespace facetry::detail
