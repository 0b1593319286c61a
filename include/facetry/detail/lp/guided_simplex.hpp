// The primal simplex method in integers, with doubles to propose each basis.
#pragma once

#include <algorithm>

#include "primal_simplex.hpp"

namespace facetry::detail::lp {

/// Writes `row`, rounded, over the power of two that brings its largest entry after the first below 1.
template <class Real>
void approximate_normal(const Integer* row, Index m, Real* out) {
  const int bits = bit_length(row + 1, m - 1);
  for (Index c = 0; c < m; ++c) out[c] = row[c].template to_real<Real>(-bits);
}

/// Integers only move to the proposed basis and confirm it, or go on from there if it was wrong.
class GuidedSimplex {
 public:
  using RayTest = PrimalSimplex<Integer>::RayTest;

  /// The rows from `inequalities` on are equations.
  GuidedSimplex(const Table<Integer>& rows, Index inequalities, const Context& context)
      : guide_(rounded(rows, context), inequalities, guide_noise, context),
        exact_(rows, inequalities, 0, context),
        cost_(rows.width()) {
    is_guided_ = !context.overrides().unguided && guide_.make_feasible();
    if (is_guided_) guide_.go_to_vertex();
    exact_.adopt(guide_.basis());
    is_feasible_ = exact_.make_feasible();
    if (is_feasible_) exact_.go_to_vertex();
  }

  bool is_feasible() const { return is_feasible_; }

  /// Minimises `cost . (0, x)`, and gives the point `(w, w x)` or a ray `(0, d)`. The set is feasible.
  const Integer* minimise(const Integer* cost, RayTest matters) {
    if (is_guided_) {
      approximate_normal(cost, cost_.size(), cost_.data());
      if (guide_.is_due_for_refresh()) guide_.refresh();
      is_guided_ = guide_.make_feasible() && guide_.minimise(cost_.data(), [](const double* /*ray*/) {
        return true;
      }) != Outcome::failed;
      exact_.adopt(guide_.basis());
      exact_.make_feasible();
    }
    const bool is_bounded = exact_.minimise(cost, matters) == Outcome::optimal;
    return is_bounded ? exact_.point() : exact_.direction(exact_.open_slot());
  }

  /// At a minimum of `cost`, the point that minimises `second` among its ties.
  const Integer* break_ties(const Integer* cost, const Integer* second) {
    exact_.break_ties(cost, second);
    return exact_.point();
  }

 private:
  static constexpr double guide_noise = 0x1p-44;
  static constexpr double farthest_offset = 1e100;

  static Table<double> rounded(const Table<Integer>& rows, const Context& context) {
    Table<double> table(rows.rows(), rows.width());
    for (Index i = 0; i < rows.rows(); ++i) {
      if (i % 1024 == 0) context.check();
      approximate_normal(rows[i], rows.width(), table[i]);
      table[i][0] = std::clamp(table[i][0], -farthest_offset, farthest_offset);
    }
    return table;
  }

  PrimalSimplex<double> guide_;
  PrimalSimplex<Integer> exact_;
  Array<double> cost_;
  bool is_guided_ = false;
  bool is_feasible_ = false;
};

}  // namespace facetry::detail::lp
