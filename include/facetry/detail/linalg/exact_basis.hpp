// Independent integer rows, the planes of the simplex that they span, and the planes that vanish on all of
// them.
#pragma once

#include <algorithm>
#include <optional>

#include "../../integer.hpp"
#include "../base/table.hpp"
#include "../run/context.hpp"
#include "initial_simplex.hpp"
#include "integer_rows.hpp"

namespace facetry::detail {

/// Fraction-free Gauss-Jordan elimination, a row at a time. Plane `j` starts as the unit vector `j` and is
/// *free* until a row takes it. Free planes vanish on every row so far; a taken one vanishes on all taken
/// rows but its own. Which planes end up free, and what they are, depends only on the span of the rows.
class ExactBasis {
 public:
  enum class Pivot { leftmost, rightmost };

  explicit ExactBasis(Index width, Pivot pivot = Pivot::leftmost)
      : planes_(width, width), free_(sequence(width)) {
    for (Index j = 0; j < width; ++j) planes_[j][j] = 1;
    if (pivot == Pivot::rightmost) std::reverse(free_.begin(), free_.end());
  }

  /// Takes `row` if it is independent of those taken so far.
  bool add(const Integer* row, const Context* context = nullptr) {
    const Index m = planes_.width();
    support_.clear();
    for (int c = 0; c < m; ++c) {
      if (!row[c].is_zero()) support_.push_back(c);
    }
    Integer value;
    const auto pivot = std::find_if(free_.begin(), free_.end(), [&](int j) {
      value = value_at(j, row);
      return !value.is_zero();
    });
    if (pivot == free_.end()) return false;
    Integer* plane = planes_[*pivot];
    if (value.sign() < 0) std::transform(plane, plane + m, plane, [](const Integer& x) { return -x; });
    value = abs(value);
    for (Index j = 0; j < m; ++j) {
      if (j == *pivot) continue;

      const Integer other = value_at(j, row);
      if (other.is_zero() && !divisor_) continue;
      if (context != nullptr && m > wide_rows) context->check();
      if (divisor_) {
        bareiss_step(planes_[j], value, other, plane, *divisor_, m);
      } else {
        combine(planes_[j], value, planes_[j], -other, plane, m);
      }
    }
    if (divisor_) divisor_ = std::move(value);
    taken_.push_back(*pivot);
    free_.erase(pivot);
    return true;
  }

  /// Adds the rows listed in `order` until no plane is free, and returns those that were taken.
  Array<int> add(const Table<Integer>& rows, const Array<int>& order, const Context& context) {
    Array<int> taken;
    if (taken_.empty() && !order.empty() && seems_long_and_random(rows[order[order.size() / 2]]))
      divisor_ = 1;
    for (Index i = 0; i < order.size() && !free_.empty(); ++i) {
      if (add(rows[order[i]], &context)) taken.push_back(order[i]);
      if (i % 256 == 0 || planes_.width() > wide_rows) context.check();
    }
    for (Index j = 0; j < planes_.rows() && divisor_; ++j) make_primitive(planes_[j], planes_.width());
    divisor_.reset();
    return taken;
  }

  const Table<Integer>& planes() const { return planes_; }
  const Array<int>& free() const { return free_; }
  /// The plane that each taken row took, in the order of the rows.
  const Array<int>& taken() const { return taken_; }

 private:
  // The planes of such rows have no common factor but the last pivot, which needs no gcd to be found.
  bool seems_long_and_random(const Integer* row) const {
    constexpr Index least_bits = 512;
    const Index m = planes_.width();
    return m > 3 &&
           std::all_of(row + 1, row + m, [](const Integer& x) { return x.bit_length() >= least_bits; }) &&
           gcd(row[m - 2], row[m - 1]).fits_int64();
  }

  // Rows in many dimensions are mostly sparse.
  Integer value_at(Index j, const Integer* row) const {
    SmallProductSum sum;
    for (const int c : support_) {
      if (!sum.try_add(storage(planes_[j][c]), storage(row[c])))
        return wide_dot(planes_[j], row, planes_.width());
    }
    Integer value;
    sum.store(storage(value));
    return value;
  }

  Table<Integer> planes_;
  Array<int> free_;
  Array<int> taken_;
  Array<int> support_;              // where the latest row is not zero
  std::optional<Integer> divisor_;  // the last pivot, while the planes are left as minors
};

/// The first independent rows in `order`. They must have full rank.
inline InitialSimplex<Integer> first_simplex(const Table<Integer>& rows, const Array<int>& order,
                                             const Context& context) {
  ExactBasis basis(rows.width());
  InitialSimplex<Integer> simplex{basis.add(rows, order, context), Table<Integer>(0, rows.width())};
  FACETRY_DETAIL_ASSERT(basis.free().empty());
  for (const int j : basis.taken()) simplex.planes.push_back(basis.planes()[j]);
  return simplex;
}

}  // namespace facetry::detail
