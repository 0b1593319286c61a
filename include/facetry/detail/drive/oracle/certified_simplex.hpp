// A linear program on floating rows, each of whose answers is right for rows within their allowance.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "../../frame/accuracy.hpp"
#include "../../lp/primal_simplex.hpp"

namespace facetry::detail {

/// Doubles find a basis. Its point and its multipliers are refined in `long double`, and then tested against
/// the rows themselves:
///
/// - No row is broken at the point by more than its allowance, so the point is in the set moved out.
/// - The multipliers are not negative, and sum the rows to the objective within the uncertainty of each
/// entry.
///   Their rows are tight. So nothing in the set moved in is lower.
class CertifiedSimplex {
 public:
  using Real = long double;

  struct Optimum {
    Array<Real> generator;  // `(1, x)`, or a ray `(0, d)`
    Real noise = 0;         // how far the allowances of the rows can move the minimum
    Real weight = 0;        // the sum of the multipliers
  };

  /// The normals of `rows` have a largest entry of about 1, and those from `inequalities` on are equations.
  /// `uncertainty` has the allowance of each entry, and `relative` is that of the largest.
  CertifiedSimplex(Table<Real> rows, Table<Real> uncertainty, Index inequalities, Real relative,
                   const Context& context)
      : rows_(std::move(rows)),
        uncertainty_(std::move(uncertainty)),
        inequalities_(inequalities),
        m_(rows_.width()),
        relative_(relative),
        simplex_(in_doubles(rows_), inequalities,
                 std::max(static_cast<double>(relative), least_tolerance<double>(m_)), context) {}

  /// Whether a point of the set was found. If not, that proves nothing.
  bool start() {
    if (!simplex_.make_feasible()) return false;
    simplex_.go_to_vertex();
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      Array<Real> point = refined(-1);
      const int broken = broken_row(point);
      if (broken < 0) return true;
      if (!mend(broken)) break;
    }
    return false;
  }

  /// Minimises `cost . (0, x)`, whose entries may be off by `leeway`. A ray counts if the objective falls
  /// along it by more than `least_fall` times its largest entry. Gives nothing if no answer passes the tests.
  std::optional<Optimum> minimise(const Array<Real>& cost, const Array<Real>& leeway, Real least_fall) {
    const Array<double> rounded = in_doubles(cost);
    const auto matters = [&](const double* ray) {
      return -dot(rounded.data() + 1, ray + 1, m_ - 1) > least_fall * largest_magnitude(ray, m_);
    };
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
      refinements_ = attempt == 0 ? 1 : 2;
      if (attempt == 1 || simplex_.is_due_for_refresh()) simplex_.refresh();
      if (!simplex_.make_feasible()) break;
      const lp::Outcome outcome = simplex_.minimise(rounded.data(), matters);
      if (outcome == lp::Outcome::failed) break;
      const bool is_ray = outcome == lp::Outcome::unbounded;
      Optimum optimum{refined(is_ray ? simplex_.open_slot() : -1)};
      if (const int broken = broken_row(optimum.generator); broken >= 0) {
        if (attempt > 0 && (is_ray || !mend(broken))) break;
      } else if (is_ray) {
        const Real* ray = optimum.generator.data();
        if (-2 * dot(cost.data() + 1, ray + 1, m_ - 1) > least_fall * largest_magnitude(ray, m_))
          return optimum;
      } else {
        const Array<Real> multipliers = refined_multipliers(cost);
        if (proves(multipliers, cost, leeway, attempt >= strict_attempts, optimum)) return optimum;
        if (attempt > 0 && !leave_worst_row(multipliers) && attempt >= strict_attempts) break;
      }
    }
    simplex_.refresh();
    return std::nullopt;
  }

  /// Whether no row falls along `(0, d)` by more than its allowance.
  bool is_ray(const Array<Real>& direction) const {
    for (int row = 0; row < rows_.rows(); ++row) {
      if (is_broken(row, direction)) return false;
    }
    return true;
  }

  /// An estimate of the noise of a minimum of `cost` at `x` whose multipliers are not known. Each coordinate
  /// takes the largest allowance of a tight row, times its entry there.
  Real noise_at(const Array<Real>& cost, const Array<Real>& x) const {
    Real noise = 0;
    Array<Real> most(m_);
    for (int row = 0; row < rows_.rows(); ++row) {
      if (!is_tight(row, x)) continue;
      const Real allowance = allowance_at(row, x);
      for (Index c = 1; c < m_; ++c) most[c] = std::max(most[c], allowance * std::abs(rows_[row][c]));
    }
    for (Index c = 1; c < m_; ++c) noise += std::abs(cost[c]) * most[c];
    return noise;
  }

  /// Replaces the last `optimum` of `cost` by the one of its ties that minimises `second`.
  void break_ties(const Array<Real>& cost, const Array<Real>& second, Optimum& optimum) {
    if (!simplex_.break_ties(in_doubles(cost).data(), in_doubles(second).data())) return;
    Array<Real> point = refined(-1);
    const auto value = [&](const Array<Real>& x) { return dot(cost.data() + 1, x.data() + 1, m_ - 1); };
    if (broken_row(point) < 0 && value(point) <= value(optimum.generator) + optimum.noise / 8)
      optimum.generator = std::move(point);
  }

 private:
  static constexpr int most_attempts = 16;
  // After these have followed the multipliers that were negative, what is left of them is taken for rounding
  // even in a column where the rows have exact zeros.
  static constexpr int strict_attempts = 4;

  static constexpr Real farthest_offset = 1e150L;  // whose square a double still holds

  static Array<double> in_doubles(const Array<Real>& row) {
    Array<double> rounded(row.size());
    for (Index c = 0; c < row.size(); ++c)
      rounded[c] = static_cast<double>(std::clamp(row[c], -farthest_offset, farthest_offset));
    return rounded;
  }

  static Table<double> in_doubles(const Table<Real>& rows) {
    Table<double> rounded(0, rows.width());
    for (Index i = 0; i < rows.rows(); ++i)
      rounded.push_back(in_doubles(Array<Real>(rows[i], rows[i + 1])).data());
    return rounded;
  }

  bool mend(int row) { return row < inequalities_ && simplex_.repair(row); }

  // The point, or the direction of `open_slot` if that is one, with the residuals of the basis taken out.
  Array<Real> refined(Index open_slot) const {
    const double* start = open_slot < 0 ? simplex_.point() : simplex_.direction(open_slot);
    Array<Real> x(m_);
    std::copy_n(start, m_, x.begin());
    Array<double> correction;
    for (int pass = 0; pass < refinements_; ++pass) {
      correction.assign(m_, 0);
      for (Index slot = 0; slot + 1 < m_; ++slot) {
        const int row = simplex_.basis()[slot];
        if (row < 0 || slot == open_slot) continue;
        const auto residual = static_cast<double>(dot(rows_[row], x.data(), m_));
        if (residual != 0) add_multiple(correction.data(), residual, simplex_.direction(slot), m_);
      }
      for (Index c = 1; c < m_; ++c) x[c] -= correction[c];
    }
    return x;
  }

  Real allowance_at(int row, const Array<Real>& x) const {
    Real allowance = 0;
    for (Index c = 0; c < m_; ++c) allowance += uncertainty_[row][c] * std::abs(x[c]);
    return allowance;
  }

  bool is_tight(int row, const Array<Real>& x) const {
    return std::abs(dot(rows_[row], x.data(), m_)) <= allowance_at(row, x);
  }

  bool is_broken(int row, const Array<Real>& x) const {
    return !(row < inequalities_ && dot(rows_[row], x.data(), m_) >= 0) && !is_tight(row, x);
  }

  // A row that `x` breaks by more than its allowance, or -1. A zero has no allowance, so the entries of `x`
  // that are within its rounding become zero, unless a row tells the difference.
  int broken_row(Array<Real>& x) {
    const Real size = largest_magnitude(x.data() + 1, m_ - 1);
    if (!(std::abs(dot(x.data(), x.data(), m_)) < farthest_offset * farthest_offset))
      return to_int(rows_.rows());
    Array<Real> cleaned = x;
    for (Index c = 1; c < m_; ++c) cleaned[c] = std::abs(x[c]) <= relative_ / 16 * size ? 0 : x[c];
    const auto stays_tight = [&](int row) { return row < 0 || is_tight(row, cleaned) || !is_tight(row, x); };
    if (!(cleaned == x) && std::all_of(simplex_.basis().begin(), simplex_.basis().end(), stays_tight) &&
        first_broken(cleaned) < 0) {
      x = std::move(cleaned);
      return -1;
    }
    return first_broken(x);
  }

  int first_broken(const Array<Real>& x) {
    int broken = -1;
    const auto test = [&](int row) {
      if (row >= 0 && broken < 0 && is_broken(row, x)) broken = row;
    };
    // A row that is near zero has an offset within 2 m times the largest entry of `x`.
    const lp::Sides& sides =
        simplex_.sides_of(in_doubles(x).data(), 4 * static_cast<double>(m_) * dot_error<double>(m_, 2));
    sides.below.for_each(test);
    sides.on.for_each(test);
    for (const int row : simplex_.basis()) test(row < inequalities_ ? row : -1);
    for (int row = to_int(inequalities_); row < rows_.rows(); ++row) test(row);
    return broken;
  }

  // What the rows of the basis leave of `cost`.
  Array<Real> residual(const Array<Real>& cost, const Array<Real>& multipliers) const {
    Array<Real> rest = cost;
    for (Index slot = 0; slot < multipliers.size(); ++slot) {
      if (multipliers[slot] != 0)
        add_multiple(rest.data(), -multipliers[slot], rows_[simplex_.basis()[slot]], m_);
    }
    return rest;
  }

  Array<Real> refined_multipliers(const Array<Real>& cost) const {
    Array<Real> multipliers(m_ - 1);
    for (int pass = 0; pass <= refinements_; ++pass) {
      const Array<double> rest = in_doubles(residual(cost, multipliers));
      for (Index slot = 0; slot < multipliers.size(); ++slot) {
        if (simplex_.basis()[slot] >= 0)
          multipliers[slot] += dot(rest.data() + 1, simplex_.direction(slot) + 1, m_ - 1);
      }
    }
    return multipliers;
  }

  // Tries the multipliers that are not negative, and then only those that stand out of the rounding. Very
  // large ones come from rows that are opposite but for noise, and would prove anything.
  bool proves(Array<Real> multipliers, const Array<Real>& cost, const Array<Real>& leeway, bool is_lenient,
              Optimum& optimum) const {
    optimum.weight = lp::sum_of_magnitudes(multipliers.data(), multipliers.size());
    if (!(optimum.weight * std::sqrt(relative_) <= largest_magnitude(cost.data() + 1, m_ - 1))) return false;
    for (const Real least : {Real{0}, relative_ / 256 * optimum.weight, relative_ / 4 * optimum.weight}) {
      Array<Real> allowed = leeway;
      allowed[0] = 0;
      for (Index c = 1; c < m_ && is_lenient; ++c) allowed[c] += relative_ / 16 * optimum.weight;
      for (Index slot = 0; slot < multipliers.size(); ++slot) {
        Real& y = multipliers[slot];
        if ((simplex_.is_equation(simplex_.basis()[slot]) ? std::abs(y) : y) <= least) y = 0;
        if (y != 0) add_multiple(allowed.data(), std::abs(y), uncertainty_[simplex_.basis()[slot]], m_);
      }
      const Array<Real> rest = residual(cost, multipliers);
      const auto is_within = [](Real value, Real most) { return std::abs(value) <= most; };
      if (!std::equal(rest.begin() + 1, rest.end(), allowed.begin() + 1, is_within)) continue;
      optimum.noise = allowed[0];
      for (Index c = 1; c < m_; ++c)
        optimum.noise += (allowed[c] - leeway[c]) * std::abs(optimum.generator[c]);
      // The rows that have a multiplier must be tight at the point.
      Real gap = 0;
      for (Index c = 0; c < m_; ++c) gap += (cost[c] - rest[c]) * optimum.generator[c];
      return gap <= optimum.noise;
    }
    return false;
  }

  bool leave_worst_row(const Array<Real>& multipliers) {
    Index worst = -1;
    for (Index slot = 0; slot < multipliers.size(); ++slot) {
      if (simplex_.is_equation(simplex_.basis()[slot])) continue;
      if (multipliers[slot] < (worst < 0 ? 0 : multipliers[worst])) worst = slot;
    }
    return worst >= 0 && simplex_.leave(worst);
  }

  Table<Real> rows_;
  Table<Real> uncertainty_;
  Index inequalities_;
  Index m_;
  Real relative_;
  lp::PrimalSimplex<double> simplex_;
  int refinements_ = 2;
};

}  // namespace facetry::detail
