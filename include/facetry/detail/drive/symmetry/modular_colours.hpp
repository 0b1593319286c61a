// Colours for the pairs of rows that every linear symmetry keeps, computed exactly modulo a prime.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "../../../integer.hpp"
#include "../../group/pair_colours.hpp"
#include "../../run/context.hpp"

namespace facetry::detail::symmetry {

/// With Q the sum of the outer products of the rows, the colour of (i, j) is `v_i Q^-1 v_j`. A change of
/// coordinates leaves it as it is. Two colours that agree only modulo the prime merely prune less.
class ModularColours {
 public:
  /// Row `i` counts as `rows[i] / divisors[i]`. The rows have full rank.
  static group::PairColours of(const Table<Integer>& rows, const Array<Integer>& divisors, Array<int> kinds,
                               Context& context) {
    // Below 2^20, a double holds the sum of 8,192 products. Only finitely many primes fail.
    for (std::int64_t prime = 1'000'003;; prime += 2) {
      if (!is_prime(prime)) continue;
      if (std::optional<group::PairColours> colours =
              ModularColours(prime).attempt(rows, divisors, context)) {
        colours->kinds = std::move(kinds);
        return std::move(*colours);
      }
    }
  }

 private:
  explicit ModularColours(std::int64_t prime) : prime_(prime) {}

  static bool is_prime(std::int64_t odd) {
    for (std::int64_t divisor = 3; divisor * divisor <= odd; divisor += 2) {
      if (odd % divisor == 0) return false;
    }
    return true;
  }

  std::int64_t residue(const Integer& x) const {
    const std::int64_t rest = x.fits_int64() ? x.to_int64() % prime_ : (x % prime_).to_int64();
    return rest < 0 ? rest + prime_ : rest;
  }

  // By Fermat's little theorem.
  std::int64_t inverse(std::int64_t x) const {
    std::int64_t power = 1;
    for (std::int64_t exponent = prime_ - 2; exponent > 0 && x != 1; exponent /= 2, x = x * x % prime_) {
      if (exponent % 2 == 1) power = power * x % prime_;
    }
    return power;
  }

  // Turns the square matrix on the left of `both` into the identity.
  bool eliminate(Table<std::int64_t>& both, Context& context) const {
    const Index m = both.rows();
    for (Index c = 0; c < m; ++c) {
      context.poll();
      Index pivot = c;
      while (pivot < m && both[pivot][c] == 0) ++pivot;
      if (pivot == m) return false;
      if (pivot != c) std::swap_ranges(both[c], both[c + 1], both[pivot]);
      const std::int64_t unit = inverse(both[c][c]);
      for (Index j = 0; j < 2 * m; ++j) both[c][j] = both[c][j] * unit % prime_;
      for (Index r = 0; r < m; ++r) {
        const std::int64_t factor = prime_ - both[r][c];
        for (Index j = c; j < 2 * m && r != c; ++j) both[r][j] = (both[r][j] + factor * both[c][j]) % prime_;
      }
    }
    return true;
  }

  std::optional<group::PairColours> attempt(const Table<Integer>& rows, const Array<Integer>& divisors,
                                            Context& context) const {
    const Index n = rows.rows();
    const Index m = rows.width();
    context.require(0, to_size(2 * (n + m) * m) * sizeof(double));
    group::PairColours colours{Table<double>(n, m), Table<double>(n, m), prime_, 0, {}};
    Table<std::int64_t> both(m, 2 * m);
    Array<std::int64_t> row(m);
    for (Index i = 0; i < n; ++i) {
      if (residue(divisors[i]) == 0) return std::nullopt;
      const std::int64_t unit = inverse(residue(divisors[i]));
      for (Index c = 0; c < m; ++c)
        colours.left[i][c] = static_cast<double>(row[c] = residue(rows[i][c]) * unit % prime_);
      for (Index r = 0; r < m; ++r) {
        for (Index c = 0; c < m && row[r] != 0; ++c) both[r][c] += row[r] * row[c];
      }
      if (i % 1024 != 1023 && i != n - 1) continue;
      for (std::int64_t* x = both[0]; x != both[m]; ++x) *x %= prime_;
      context.poll();
    }
    for (Index r = 0; r < m; ++r) both[r][m + r] = 1;
    if (!eliminate(both, context)) return std::nullopt;
    context.for_each(n, m * m, [&](Index begin, Index end, int /*worker*/) {
      for (Index i = begin; i < end; ++i) {
        for (Index r = 0; r < m; ++r) {
          std::int64_t sum = 0;
          for (Index c = 0; c < m; ++c) sum += both[r][m + c] * static_cast<std::int64_t>(colours.left[i][c]);
          colours.right[i][r] = static_cast<double>(sum % prime_);
        }
      }
    });
    return colours;
  }

  std::int64_t prime_;
};

}  // namespace facetry::detail::symmetry
