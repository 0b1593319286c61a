// One basis of the dual simplex method, and the pivots between bases.
#pragma once

#include <algorithm>
#include <limits>

#include "../base/table.hpp"
#include "../linalg/numbers.hpp"
#include "../run/context.hpp"

namespace facetry::detail::lp {

/// An unknown, its coefficient in the objective and its bounds.
template <class Number>
struct Unknown {
  Number cost;
  Number lower;
  Number upper;
};

enum class Status {
  optimal,
  infeasible,
  not_negative,  ///< the objective was shown to be zero or more, which is all that was asked
  failed,        ///< rounding errors kept a floating run from ending
};

/// With k unknowns, a constraint is a row `a` of k + 1 numbers that asks `a . (1, x) >= 0`. A basis is k
/// rows, one in each slot. The tableau holds the point where they meet and, for each slot, the direction that
/// leaves its row and stays on the others. No direction lowers the objective, so the point is optimal for the
/// basis.
///
/// Integers are kept fraction-free, over the determinant of the basis.
template <class Number>
class Tableau {
 public:
  /// Starts at the best corner of the box. Rows 2c and 2c + 1 are the lower and upper bound of unknown c.
  void start(const Array<Unknown<Number>>& unknowns) {
    const Index k = unknowns.size();
    if (cells_.width() != k + 2) cells_ = Table<Number>(k + 1, k + 2);
    std::fill(cells_[0], cells_[k + 1], Number(0));
    basis_.resize(k);
    rates_.resize(k + 1);
    cells_[k][0] = 1;
    for (Index c = 0; c < k; ++c) {
      const Unknown<Number>& x = unknowns[c];
      const bool at_upper = x.cost < 0;
      basis_[c] = to_int(2 * c) + (at_upper ? 1 : 0);
      cells_[c][c + 1] = at_upper ? -1 : 1;
      cells_[c][k + 1] = magnitude(x.cost);
      cells_[k][c + 1] = at_upper ? x.upper : x.lower;
      cells_[k][k + 1] += x.cost * cells_[k][c + 1];
    }
  }

  Index size() const { return basis_.size(); }
  const Array<int>& basis() const { return basis_; }

  /// `(w, w x)` with `w > 0`; floating points have `w = 1`.
  const Number* point() const { return cells_[size()]; }
  /// The direction that leaves the row in a slot at the rate `w`, and stays on the others.
  const Number* direction(Index slot) const { return cells_[slot] + 1; }

  /// The objective at the point, and the multiplier of the row in a slot, both times `w`.
  const Number& objective() const { return cells_[size()][size() + 1]; }
  const Number& multiplier(Index slot) const { return cells_[slot][size() + 1]; }

  /// Brings in a violated row, and returns false if it contradicts the basis. With `bland`, ties go to the
  /// lowest row.
  bool enter(const Number* row, int id, bool bland) {
    measure(row);
    const Index slot = leaving_slot(bland);
    if (slot < 0) return false;
    stalled_ = multiplier(slot) <= noise(slot);
    pivot(slot, id);
    return true;
  }

  /// Whether the last row entered without raising the objective.
  bool stalled() const { return stalled_; }

  /// Moves to the basis `ids` of `rows`. Returns false, leaving the tableau to be started again, if that is
  /// singular or has a negative multiplier.
  bool adopt(const Array<int>& ids, const Table<Number>& rows, const Context& context) {
    const auto has = [](const Array<int>& list, int id) {
      return std::count(list.begin(), list.end(), id) > 0;
    };
    for (const int id : ids) {
      if (has(basis_, id)) continue;
      context.check();
      measure(rows[id]);
      Index best = -1;
      for (Index slot = 0; slot < size(); ++slot) {
        if (has(ids, basis_[slot]) || magnitude(rates_[slot]) <= least_pivot * noise(slot)) continue;
        if (best < 0 || magnitude(rates_[slot]) > magnitude(rates_[best])) best = slot;
      }
      if (best < 0) return false;
      pivot(best, id);
    }
    for (Index slot = 0; slot < size(); ++slot) {
      if (multiplier(slot) < -noise(slot)) return false;
    }
    return true;
  }

 private:
  static constexpr int least_pivot = 1024;  // in units of `noise`

  // The rounding error to expect in the product of a direction and a row.
  Number noise([[maybe_unused]] Index slot) const {
    if constexpr (is_exact<Number>) {
      return 0;
    } else {
      return 16 * epsilon<Number> * sum_of_magnitudes(cells_[slot] + 1, size());
    }
  }

  void measure(const Number* row) {
    for (Index r = 0; r <= size(); ++r) rates_[r] = dot(row, cells_[r], size() + 1);
  }

  // The ratio test: the direction that reaches the measured row at the least cost.
  Index leaving_slot(bool bland) {
    Index best = -1;
    if constexpr (is_exact<Number>) {
      for (Index slot = 0; slot < size(); ++slot) {
        if (rates_[slot].sign() <= 0) continue;
        const int order =
            best < 0 ? -1 : (multiplier(slot) * rates_[best] - multiplier(best) * rates_[slot]).sign();
        if (order < 0 || (order == 0 && basis_[slot] < basis_[best])) best = slot;
      }
    } else {
      // Harris's two passes: among ratios that rounding cannot tell apart, take the largest pivot.
      Number limit = std::numeric_limits<Number>::infinity();
      usable_.clear();
      for (Index slot = 0; slot < size(); ++slot) {
        if (rates_[slot] <= 0) continue;
        const Number error = noise(slot);
        if (rates_[slot] <= least_pivot * error) continue;
        usable_.push_back(slot);
        limit = std::min(limit, (std::max<Number>(multiplier(slot), 0) + error) / rates_[slot]);
      }
      for (const Index slot : usable_) {
        if (multiplier(slot) > limit * rates_[slot]) continue;
        if (best < 0 || (bland ? basis_[slot] < basis_[best] : rates_[slot] > rates_[best])) best = slot;
      }
    }
    return best;
  }

  void pivot(Index slot, int id) {
    const Index width = size() + 2;
    Number* direction = cells_[slot];
    if constexpr (is_exact<Number>) {
      if (rates_[slot].sign() < 0) {
        rates_[slot] = -rates_[slot];
        for (Index c = 0; c < width; ++c) direction[c] = -direction[c];
      }
      const Integer determinant = point()[0];
      for (Index r = 0; r <= size(); ++r) {
        if (r != slot) bareiss_step(cells_[r], rates_[slot], rates_[r], direction, determinant, width);
      }
    } else {
      scale(direction, 1 / rates_[slot], width);
      for (Index r = 0; r <= size(); ++r) {
        if (r != slot && rates_[r] != 0) add_multiple(cells_[r], -rates_[r], direction, width);
      }
    }
    basis_[slot] = id;
  }

  Table<Number> cells_;  // the k directions, then the point; the last column is the objective
  Array<int> basis_;
  Array<Number> rates_;  // the measured row times each row of `cells_`
  Array<Index> usable_;
  bool stalled_ = false;
};

}  // namespace facetry::detail::lp
