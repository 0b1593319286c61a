// A dense primal simplex method for one set of rows and many objectives.
//
// The unknowns are free. A row `a` asks `a . (1, x) >= 0`, or `= 0` if it is an equation. Each objective
// starts from the vertex where the last one ended.
#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include "../base/function_ref.hpp"
#include "../linalg/row_blocks.hpp"
#include "../run/context.hpp"

namespace facetry::detail::lp {

enum class Outcome {
  optimal,
  unbounded,
  failed,  ///< rounding errors kept a run in doubles from ending
};

/// `Number` is `Integer` or `double`. There is a slot for each unknown, which holds a row or is still free.
/// The tableau has the point where the rows of the slots meet and, for each slot, the direction that leaves
/// its row and stays on the others. Integers are kept fraction-free, over the determinant of the basis.
///
/// A run in doubles proves nothing. Its rows should have normals whose largest entry is about 1.
template <class Number>
class PrimalSimplex {
 public:
  static constexpr int no_row = -1;

  /// Says whether a ray along which the objective falls counts, or is put down to noise.
  using RayTest = FunctionRef<bool(const Number* ray)>;

  /// The rows from `inequalities` on are equations. In doubles they have the relative error `noise`.
  PrimalSimplex(Table<Number> rows, Index inequalities, double noise, const Context& context)
      : rows_(std::move(rows)),
        inequalities_(inequalities),
        k_(rows_.width() - 1),
        noise_(noise / 8),
        least_rate_(is_exact<Number> ? 0 : std::max(noise, least_safe_pivot)),
        gains_(k_),
        rates_(k_ + 1),
        is_held_(k_),
        memory_(context.ledger(), 2 * rows_.bytes() + to_size((k_ + 1) * (k_ + 1)) * sizeof(Number)),
        context_(context) {
    blocks_.reset(k_ + 1, inequalities);
    for (Index i = 0; i < inequalities; ++i) {
      if (i % 1024 == 0) context.check();
      blocks_.push_back(rows_[i]);
    }
    clear();
  }

  const Table<Number>& rows() const { return rows_; }
  /// The row in each slot, or `no_row`.
  const Array<int>& basis() const { return basis_; }
  bool is_equation(int row) const { return row >= inequalities_; }

  /// `(w, w x)` with `w > 0`; in doubles `w` is 1.
  const Number* point() const { return cells_[k_]; }
  /// `(0, d)`, which leaves the row in `slot` at the rate `w`.
  const Number* direction(Index slot) const { return cells_[slot]; }
  /// The slot whose direction made the last run unbounded.
  Index open_slot() const { return open_slot_; }

  /// Exchanges rows until the inequalities among `wanted` are in the basis, as far as they are independent.
  void adopt(const Array<int>& wanted) {
    const auto has = [](const Array<int>& list, int row) {
      return row != no_row && std::find(list.begin(), list.end(), row) != list.end();
    };
    for (Index slot = 0; slot < k_; ++slot) is_held_[slot] = has(wanted, basis_[slot]);
    for (const int row : wanted) {
      if (row != no_row && !is_equation(row) && !has(basis_, row)) take_in(row);
    }
    release();
  }

  /// Computes the tableau anew from its basis, which clears the rounding errors of past pivots.
  void refresh() {
    const Array<int> basis = basis_;
    clear();
    adopt(basis);
    pivots_ = 0;
  }
  bool is_due_for_refresh() const { return pivots_ > 4 * k_ + 16; }

  /// Moves to a point that meets every row, and returns false if there is none. Doubles leave it to the
  /// caller to test the equations that depend on others.
  bool make_feasible() {
    for (Index repairs = 0; is_consistent_ && (is_exact<Number> || repairs <= 2 * inequalities_); ++repairs) {
      locate(point(), least_rate_, values_);
      if (values_.below.empty()) return true;
      int worst = values_.below.first();
      values_.below.for_each(
          [&](int row) { worst = values_.values[row] < values_.values[worst] ? row : worst; });
      if (!repair(worst)) return false;
    }
    return false;
  }

  /// Raises a violated row to zero without breaking one that holds. Returns whether that could be done.
  bool repair(int row) {
    Array<Number> cost(k_ + 1);
    for (Index c = 1; c <= k_; ++c) cost[c] = -rows_[row][c];
    descend(
        cost.data(), [](const Number* /*ray*/) { return false; }, row);
    return std::find(basis_.begin(), basis_.end(), row) != basis_.end();
  }

  /// From a feasible point to a vertex. The slots that stay free are the lines of the set.
  void go_to_vertex() {
    for (Index slot = 0; slot < k_; ++slot) {
      if (basis_[slot] != no_row || leave(slot)) continue;
      reverse(slot);
      leave(slot);
    }
  }

  /// Follows the direction of `slot` to the next row, and returns false if there is none.
  bool leave(Index slot) {
    const int row = blocking_row(slot, no_row, false);
    if (row != no_row) enter(row, slot);
    return row != no_row;
  }

  /// Minimises `cost . (0, x)` from a feasible point.
  Outcome minimise(const Number* cost, RayTest matters) { return descend(cost, matters, no_row); }

  /// At a minimum of `cost`, minimises `second` among its ties. Returns whether there were any.
  bool break_ties(const Number* cost, const Number* second) {
    const double noise = price(cost, noise_);
    bool has_ties = false;
    for (Index slot = 0; slot < k_; ++slot) {
      is_held_[slot] = sign_of(gains_[slot], noise) != 0;
      has_ties = has_ties || (!is_held_[slot] && !is_equation(basis_[slot]));
    }
    if (has_ties)
      descend(
          second, [](const Number* /*ray*/) { return false; }, no_row);
    release();
    return has_ties;
  }

  /// The inequalities that `generator` is below, or within `relative` of.
  const Sides& sides_of(const Number* generator, double relative) {
    locate(generator, relative, slopes_);
    return slopes_;
  }

 private:
  // Below this share of a direction, a rate may be the rounding error of the tableau.
  static constexpr double least_safe_pivot = 0x1p-30;

  void clear() {
    cells_ = Table<Number>(k_ + 1, k_ + 1);
    for (Index slot = 0; slot < k_; ++slot) cells_[slot][slot + 1] = 1;
    cells_[k_][0] = 1;
    basis_.assign(k_, no_row);
    for (int row = to_int(inequalities_); row < rows_.rows(); ++row) {
      if (!take_in(row) && is_exact<Number> && rates_[k_] != 0) is_consistent_ = false;
    }
    release();
  }

  void release() { is_held_.assign(k_, false); }

  static double size_of([[maybe_unused]] const Number* row, [[maybe_unused]] Index k) {
    if constexpr (is_exact<Number>) {
      return 0;
    } else {
      return largest_magnitude(row + 1, k);
    }
  }

  // Puts `row` in the slot that suits it best, and holds it there.
  bool take_in(int row) {
    measure(row);
    Index best = -1;
    double best_share = 0;
    for (Index slot = 0; slot < k_; ++slot) {
      if (is_held_[slot] || is_equation(basis_[slot]) || rates_[slot] == 0) continue;
      double share = basis_[slot] == no_row ? 2 : 1;
      if constexpr (!is_exact<Number>) share = std::abs(rates_[slot]) / size_of(cells_[slot], k_);
      if (share > std::max(best_share, least_rate_)) std::tie(best, best_share) = std::pair(slot, share);
    }
    if (best < 0) return false;
    pivot(row, best);
    is_held_[best] = true;
    return true;
  }

  // The rows of the basis are in neither set.
  void locate(const Number* generator, double relative, Sides& sides) const {
    const bool certain =
        blocks_.estimate(generator, relative * size_of(generator, k_), context_.simd(), sides);
    for (const int row : basis_) {
      if (row == no_row || is_equation(row)) continue;
      sides.on.erase(row);
      sides.below.erase(row);
    }
    if (!certain) decide_sides(rows_, generator, 0, sides);
  }

  // The slope of the objective along each direction, and the rounding error of one of unit size.
  double price(const Number* cost, [[maybe_unused]] double relative) {
    for (Index slot = 0; slot < k_; ++slot) gains_[slot] = dot(cost + 1, cells_[slot] + 1, k_);
    if constexpr (is_exact<Number>) {
      return 0;
    } else {
      return relative * sum_of_magnitudes(gains_.data(), k_);
    }
  }

  // The steepest way down, or with `bland` that of the lowest row; -1 if there is none.
  Index leaving_slot(double noise, bool bland) const {
    Index best = -1;
    double steepest = 0;
    for (Index slot = 0; slot < k_; ++slot) {
      if (is_held_[slot] || is_equation(basis_[slot]) || gains_[slot] == 0) continue;
      if (gains_[slot] > 0 && basis_[slot] != no_row) continue;
      double slope = 0;
      if constexpr (is_exact<Number>) {
        slope = gains_[slot].bit_length() - bit_length(cells_[slot], k_ + 1);
      } else {
        slope = std::abs(gains_[slot]) / std::sqrt(dot(cells_[slot], cells_[slot], k_ + 1));
        if (!(slope > noise)) continue;
      }
      if (best < 0 || (bland ? basis_[slot] < basis_[best] : slope > steepest))
        std::tie(best, steepest) = std::pair(slot, slope);
    }
    return best;
  }

  // The objective never rises, so a cycle would be a run of stalls. A long one switches to Bland's rule,
  // which cannot cycle. With a `target`, the rows that are violated may stay so, and the run ends on reaching
  // it.
  Outcome descend(const Number* cost, RayTest matters, int target) {
    const Index most_stalls = context_.overrides().early_bland ? 1 : 16 * k_ + 64;
    const Index most_floating_pivots = 1000 + 200 * k_;
    for (Index pivots = 0, stalls = 0; is_exact<Number> || pivots < most_floating_pivots; ++pivots) {
      const bool bland = stalls >= most_stalls;
      double noise = price(cost, noise_);
      if (target != no_row) noise = std::max(noise, least_rate_);
      int row = no_row;
      while (row == no_row) {
        open_slot_ = leaving_slot(noise, bland);
        if (open_slot_ < 0) return Outcome::optimal;
        if (gains_[open_slot_] > 0) reverse(open_slot_);
        row = blocking_row(open_slot_, target, bland);
        if (row == no_row && matters(cells_[open_slot_])) return Outcome::unbounded;
        gains_[open_slot_] = 0;
      }
      stalls = values_.on.contains(row) || values_.below.contains(row) ? stalls + 1 : 0;
      enter(row, open_slot_);
      if (row == target) return Outcome::optimal;
    }
    return Outcome::failed;
  }

  // The ratio test: the first row that the direction of `slot` meets.
  int blocking_row(Index slot, int target, [[maybe_unused]] bool bland) {
    locate(point(), least_rate_, values_);
    locate(cells_[slot], least_rate_, slopes_);
    if (target != no_row) {
      slopes_.below.subtract(values_.below);
      slopes_.below.erase(target);
    }
    int best = no_row;
    if constexpr (is_exact<Number>) {
      Integer best_value;
      Integer best_rate;
      const auto consider = [&](int row) {
        if (best != no_row && best_value.is_zero()) return;
        Integer value = abs(dot(rows_[row], point(), k_ + 1));
        Integer rate = abs(dot(rows_[row], cells_[slot], k_ + 1));
        if (best != no_row && value * best_rate >= best_value * rate) return;
        std::tie(best, best_value, best_rate) = std::tuple(row, std::move(value), std::move(rate));
      };
      if (target != no_row) consider(target);
      slopes_.below.for_each(consider);
    } else {
      // Harris's two passes: among ratios that rounding cannot tell apart, take the largest pivot.
      const Array<double>& values = values_.values;
      const Array<double>& rates = slopes_.values;
      const double slack = noise_ * size_of(point(), k_);
      double limit = std::numeric_limits<double>::infinity();
      slopes_.below.for_each(
          [&](int row) { limit = std::min(limit, (std::max(values[row], 0.0) + slack) / -rates[row]); });
      if (target != no_row && -values[target] <= limit * rates[target]) return target;
      slopes_.below.for_each([&](int row) {
        if (values[row] / -rates[row] <= limit && (best == no_row || (!bland && rates[row] < rates[best])))
          best = row;
      });
    }
    return best;
  }

  void reverse(Index slot) {
    for (Index c = 1; c <= k_; ++c) cells_[slot][c] = -cells_[slot][c];
  }

  void measure(int row) {
    if (is_exact<Number> || pivots_ % 16 == 0 || k_ > wide_rows) context_.check();
    for (Index r = 0; r <= k_; ++r) rates_[r] = dot(rows_[row], cells_[r], k_ + 1);
  }

  void enter(int row, Index slot) {
    measure(row);
    pivot(row, slot);
  }

  // `row` has just been measured.
  void pivot(int row, Index slot) {
    if constexpr (is_exact<Number>) {
      if (rates_[slot].sign() < 0) {
        rates_[slot] = -rates_[slot];
        reverse(slot);
      }
      const Integer determinant = point()[0];
      for (Index r = 0; r <= k_; ++r) {
        // The direction of an equation is never followed.
        if (r == slot || (r < k_ && is_equation(basis_[r]))) continue;
        bareiss_step(cells_[r], rates_[slot], rates_[r], cells_[slot], determinant, k_ + 1);
      }
      if (is_equation(row)) std::fill_n(cells_[slot], k_ + 1, Integer());
    } else {
      scale(cells_[slot], 1 / rates_[slot], k_ + 1);
      for (Index r = 0; r <= k_; ++r) {
        if (r != slot && rates_[r] != 0) add_multiple(cells_[r] + 1, -rates_[r], cells_[slot] + 1, k_);
      }
    }
    basis_[slot] = row;
    ++pivots_;
  }

  Table<Number> rows_;
  Index inequalities_;
  Index k_;
  double noise_;
  double least_rate_;
  RowBlocks blocks_;
  Table<Number> cells_;  // the k directions, then the point
  Array<int> basis_;
  Array<Number> gains_;
  Array<Number> rates_;  // the measured row times each row of `cells_`
  Array<bool> is_held_;  // slots that keep their row for now
  Sides values_;         // of the rows at the point
  Sides slopes_;         // and along a direction
  Index open_slot_ = -1;
  Index pivots_ = 0;  // since the last refresh
  bool is_consistent_ = true;
  MemoryClaim memory_;
  const Context& context_;
};

}  // namespace facetry::detail::lp
