// How large the entries of each column typically are, so that a column in other units is not taken for noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "../faces/cone.hpp"
#include "../linalg/real_rows.hpp"

namespace facetry::detail {

/// Columns within this many binary orders of each other are taken to be in the same units.
inline constexpr int same_units = 6;

/// The range of each coordinate over some points. Entry 0 is not used.
template <class Real>
struct BoundingBox {
  Array<Real> low;
  Array<Real> high;

  /// Of the `rows` that start with 1; the origin if there is none.
  explicit BoundingBox(const Table<Real>& rows)
      : low(rows.width(), std::numeric_limits<Real>::max()),
        high(rows.width(), std::numeric_limits<Real>::lowest()) {
    // In blocks that stay in the cache, a column at a time.
    constexpr Index block = 256;
    for (Index first = 0; first < rows.rows(); first += block) {
      for (Index c = 1; c < rows.width(); ++c) {
        Real least = low[c];
        Real most = high[c];
        for (Index i = first; i < std::min(first + block, rows.rows()); ++i) {
          if (rows[i][0] == 0) continue;
          least = std::min(least, rows[i][c]);
          most = std::max(most, rows[i][c]);
        }
        low[c] = least;
        high[c] = most;
      }
    }
    for (Index c = 0; c < rows.width(); ++c) {
      if (low[c] > high[c]) low[c] = high[c] = 0;
    }
  }

  Real centre(Index c) const { return low[c] / 2 + high[c] / 2; }
  Real radius(Index c) const { return high[c] / 2 - low[c] / 2; }
  Real magnitude(Index c) const { return std::max(-low[c], high[c]); }

  Real largest(Real (BoundingBox::*measure)(Index) const) const {
    Real most = 0;
    for (Index c = 1; c < low.size(); ++c) most = std::max(most, (this->*measure)(c));
    return most;
  }
};

/// For generators: each column's largest entry, as a power of two and a share of the largest of all. A column
/// that varies by no more than a few `rounding`s of the others is noise, and counts as large as they are.
template <class Real>
Array<Real> generator_sizes(const Cone<Real>& cone, Index points, const BoundingBox<Real>& box,
                            Real rounding) {
  const Index m = cone.rows.width();
  const Real largest = box.largest(&BoundingBox<Real>::magnitude);
  Array<Real> sizes(m);
  for (Index c = 1; c < m && largest > 0; ++c) sizes[c] = box.magnitude(c) / largest;
  const auto include = [&](const Real* direction) {
    const Real longest = largest_magnitude(direction + 1, m - 1);
    for (Index c = 1; c < m && longest > 0; ++c)
      sizes[c] = std::max(sizes[c], std::abs(direction[c]) / longest);
  };
  for (Index i = points; i < cone.rows.rows(); ++i) include(cone.rows[i]);
  for (Index i = 0; i < cone.lines.rows(); ++i) include(cone.lines[i]);
  for (Real& size : sizes)
    size = size <= 4 * rounding || size * (1 << same_units) >= 1 ? 1 : 1 / unit_for(size);
  return sizes;
}

/// The median of `votes`. Of an even number, it is the value between the middle two that is nearest 0.
inline int median_nearest_zero(Array<int>& votes) {
  if (votes.empty()) return 0;
  std::sort(votes.begin(), votes.end());
  return std::clamp(0, votes[(votes.size() - 1) / 2], votes[votes.size() / 2]);
}

/// The same, unless the votes fall into groups more than `gap` apart. One of those is then rounding noise,
/// which may well be the larger, and the vote nearest 0 is the safe one.
inline int vote_beside_noise(Array<int>& votes, int gap) {
  const int median = median_nearest_zero(votes);
  if (votes.empty()) return median;
  const int low = votes[votes.size() / 8];
  const int high = votes[votes.size() - 1 - votes.size() / 8];
  return high - low > gap ? std::clamp(0, low, high) : median;
}

/// The binary orders of the entries of some inequalities, and in a last row those of the inequality that
/// crosses each axis where they typically do. A zero has the order `absent`.
template <class Real>
Table<int> binary_orders(const Cone<Real>& cone, int absent) {
  constexpr Index most_rows = 1024;  // a sample is enough for a median
  const Index m = cone.rows.width();
  const Index step = cone.rows.rows() / most_rows + 1;
  Table<int> orders(0, m);
  const auto add = [&](const Real* row) {
    std::transform(row, row + m, orders.add_row(), [&](Real x) { return x == 0 ? absent : std::ilogb(x); });
  };
  for (Index i = 1; i < cone.rows.rows(); i += step) add(cone.rows[i]);
  for (Index i = 0; i < cone.lines.rows(); ++i) add(cone.lines[i]);
  int* typical = orders.add_row();
  Array<int> votes;
  for (Index c = 1; c < m; ++c) {
    votes.clear();
    for (Index i = 0; i + 1 < orders.rows(); ++i) {
      if (orders[i][0] != absent && orders[i][c] != absent) votes.push_back(orders[i][c] - orders[i][0]);
    }
    typical[c] = votes.empty() ? absent : median_nearest_zero(votes);
  }
  return orders;
}

/// For inequalities. Columns are placed one at a time, each by the median of its entries over the largest
/// placed entry of their rows. So neither the scale of a row nor its distance has a say, and entries that are
/// small in one row but large in another are seen to be noise.
template <class Real>
Array<Real> inequality_sizes(const Cone<Real>& cone, Real rounding) {
  constexpr int absent = std::numeric_limits<int>::min();
  const Index m = cone.rows.width();
  const Table<int> orders = binary_orders(cone, absent);
  Array<int> placed(m, absent);
  Array<int> row_orders(orders.rows(), absent);
  Array<int> links(m);  // for each column, the rows that tie it to a placed one
  Array<int> votes;
  int highest = 0;
  for (Index count = 1; count < m; ++count) {
    Index next = 0;
    for (Index c = 1; c < m; ++c) {
      if (placed[c] == absent && (next == 0 || links[c] > links[next])) next = c;
    }
    votes.clear();
    for (Index i = 0; i < orders.rows(); ++i) {
      if (orders[i][next] != absent && row_orders[i] != absent)
        votes.push_back(orders[i][next] - row_orders[i]);
    }
    placed[next] = vote_beside_noise(votes, -std::ilogb(rounding) * 2 / 3);
    highest = std::max(highest, placed[next]);
    for (Index i = 0; i < orders.rows(); ++i) {
      if (orders[i][next] == absent) continue;
      for (Index c = 1; c < m && row_orders[i] == absent; ++c)
        links[c] += static_cast<int>(orders[i][c] != absent);
      row_orders[i] = std::max(row_orders[i], orders[i][next] - placed[next]);
    }
  }
  constexpr int least = std::numeric_limits<Real>::min_exponent / 2;
  Array<Real> sizes(m, 1);
  for (Index c = 1; c < m; ++c) {
    if (highest - placed[c] > same_units)
      sizes[c] = std::ldexp(Real{1}, std::max(placed[c] - highest, least));
  }
  return sizes;
}

}  // namespace facetry::detail
