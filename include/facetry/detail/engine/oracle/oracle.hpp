// A convex set that is known only by its farthest point in any direction.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "../../../incidence.hpp"
#include "../../../integer.hpp"
#include "../../base/table.hpp"
#include "../../lp/guided_simplex.hpp"
#include "../../number/ratio.hpp"

namespace facetry::detail {

/// A plane `(h0, h)`, exactly, and rounded after a division that brings `h` to about 1.
struct Query {
  explicit Query(Array<Integer> plane) : exact(std::move(plane)), rounded(exact.size()) {
    lp::approximate_normal(exact.data(), exact.size(), rounded.data());
  }

  Array<Integer> exact;
  Array<long double> rounded;
};

/// A generator at which a plane is lowest.
struct Answer {
  Array<Integer> row;     // a point `(w, w x)`, or a ray `(0, r)` along which the plane falls
  long double noise = 0;  // how far off the rounded plane's least value may be; 0 for an exact set

  bool is_ray() const { return row[0].is_zero(); }

  /// The point as `(1, x)`.
  Array<long double> point() const {
    Array<long double> x(row.size(), 1);
    const int bits = row[0].bit_length();
    const auto weight = row[0].to_real<long double>(-bits);
    for (Index c = 1; c < x.size(); ++c) x[c] = row[c].to_real<long double>(-bits) / weight;
    return x;
  }
};

class Oracle {
 public:
  Oracle() = default;
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;
  virtual ~Oracle() = default;

  /// Of a row: the number of coordinates plus 1.
  virtual Index width() const = 0;
  virtual bool is_empty() const = 0;

  /// The set is not empty. A point below the plane is a vertex, where the set has any.
  virtual Answer lowest(const Query& query) = 0;

  /// The relative noise of a direction, which is 0 for an exact set, and the typical size of each coordinate.
  virtual long double tilt() const { return 0; }
  virtual long double unit(Index /*column*/) const { return 1; }

  /// Whether `plane` falls along `ray` by more than `tilts` times the noise. Both are rounded.
  bool falls_clearly(const long double* plane, const long double* ray, long double tilts) const {
    long double largest = 0;
    long double length = 0;
    for (Index c = 1; c < width(); ++c) {
      largest = std::max(largest, std::abs(plane[c]) * unit(c));
      length += std::abs(ray[c]) / unit(c);
    }
    return -dot(plane + 1, ray + 1, width() - 1) > tilts * tilt() * largest * length;
  }

  /// The most by which the answers so far would move if the rows behind them moved by 1.
  virtual long double magnification() const { return 1; }
};

/// Weights in no special direction, for choosing among ties.
inline int tie_weight(Index column) {
  return static_cast<int>((column * 7919 + 104729) * (column + 31) % 8191) + 1;
}

/// What an oracle has led to.
struct OracleFindings {
  Table<Integer> rows;  // points and rays that generate the set; none if it is empty
  Table<Integer> lines{};
  Incidence patches{};       // of the boundary: the ascending rows that each confirmed plane was found on
  long double error = 0;     // the largest noise of an answer, as a distance
  long double relative = 0;  // the same, as a share of the size of the set
};

}  // namespace facetry::detail
