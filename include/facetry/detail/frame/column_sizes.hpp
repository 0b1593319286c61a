// How large the entries of each column typically are, so that a column in other units is not taken for noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "../faces/cone.hpp"
#include "../linalg/real_rows.hpp"

namespace facetry::detail {

/// Columns within this many binary orders of each other are taken to be in the same units.
inline constexpr int same_units = 6;

/// A column in small units can still have been mixed with one this many times its size.
inline constexpr int column_mixing = 16;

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

/// The size of a column of generators that reaches this `share` of the largest, as a power of two. A column
/// that varies by no more than a few `rounding`s of the others is noise, and counts as large as they are.
template <class Real>
Real size_for_share(Real share, Real rounding) {
  return share <= 4 * rounding || share * (1 << same_units) >= 1 ? 1 : 1 / unit_for(share);
}

/// For generators: the size of each column, from its largest entry.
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
  for (Real& size : sizes) size = size_for_share(size, rounding);
  return sizes;
}

/// The median of `votes`. Of an even number, it is the value between the middle two that is nearest 0.
inline int median_nearest_zero(Array<int>& votes) {
  if (votes.empty()) return 0;
  std::sort(votes.begin(), votes.end());
  return std::clamp(0, votes[(votes.size() - 1) / 2], votes[votes.size() / 2]);
}

/// Whether the ascending `votes` show units that are `hint` binary orders apart. Noise in an entry puts its
/// vote all the `digits` away from the truth, and so near 0 if the units are nearly that far apart. The hint
/// needs other votes at it, or as far on its other side. One as large as the votes of noise may come from a
/// flat set.
inline bool bear_out(const Array<int>& votes, int hint, int digits) {
  const int least = digits - digits / 7;  // noise is up to 128 roundings of a double, and 8 of a float
  if (3 * std::abs(hint) <= 2 * digits || std::abs(hint) >= least) return false;
  const int below = hint - votes[0];
  const int above = votes[votes.size() - 1] - hint;
  const int inward = hint > 0 ? below : above;
  if (inward < least || 3 * inward > 4 * digits) return false;
  return std::min(below, above) >= least || std::any_of(votes.begin(), votes.end(), [&](int vote) {
           return std::abs(vote - hint) <= digits / 8;
         });
}

/// The median, unless the votes fall into groups more than two thirds of the `digits` apart. One of those is
/// then rounding noise, which may well be the larger. The vote nearest 0 is the safe one, unless they bear
/// out the `hint`.
inline int vote_beside_noise(Array<int>& votes, int digits, int hint) {
  const int median = median_nearest_zero(votes);
  if (votes.empty()) return median;
  const int low = votes[votes.size() / 8];
  const int high = votes[votes.size() - 1 - votes.size() / 8];
  if (high - low <= digits * 2 / 3) return median;
  return std::clamp(bear_out(votes, hint, digits) ? hint : 0, low, high);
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

/// The binary orders by which the nearest plane crosses axis `c` nearer the origin than one does axis
/// `other`; 0 if either is not crossed. An entry that is noise makes only a far crossing.
inline int nearer_crossing(const Table<int>& orders, Index c, Index other, int absent) {
  const auto nearest = [&](Index axis) {
    int most = absent;
    for (Index i = 0; i < orders.rows(); ++i) {
      if (orders[i][0] != absent && orders[i][axis] != absent)
        most = std::max(most, orders[i][axis] - orders[i][0]);
    }
    return most;
  };
  const int first = nearest(c);
  const int second = nearest(other);
  return first == absent || second == absent ? 0 : first - second;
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
    // Column 1 is placed first, at 0.
    placed[next] = vote_beside_noise(votes, -std::ilogb(rounding), nearer_crossing(orders, next, 1, absent));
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
