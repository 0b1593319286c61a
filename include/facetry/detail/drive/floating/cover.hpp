// Whether a row is within its allowance of the cone of some others, decided by an exact linear program.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <optional>

#include "../../frame/allowance.hpp"
#include "../../lp/simplex.hpp"
#include "../../number/conversion.hpp"

namespace facetry::detail {

/// Writes `row` exactly, with column `c` times `2^shifts[c]`, at the least scale that makes it whole.
template <class Real>
void to_shifted_integers(const Real* row, const Array<int>& shifts, Integer* out) {
  int lowest = std::numeric_limits<int>::max();
  for (Index c = 0; c < shifts.size(); ++c) {
    if (row[c] != 0) lowest = std::min(lowest, to_dyadic(row[c]).exponent + shifts[c]);
  }
  for (Index c = 0; c < shifts.size(); ++c) {
    const auto [mantissa, exponent] = to_dyadic(row[c]);
    out[c] = row[c] == 0 ? Integer() : Integer(mantissa) << (exponent + shifts[c] - lowest);
  }
}

/// The powers of two that bring rows to the units of `allowance`, and their column 0 to the same size as the
/// others if coordinates are about `size`.
template <class Real>
Array<int> balancing_shifts(const Allowance<Real>& allowance, Real size) {
  Array<int> shifts(allowance.width());
  const int order = size > 0 ? std::ilogb(size) : 0;
  shifts[0] = allowance.given() == Given::generators ? order : -order;
  for (Index c = 1; c < shifts.size(); ++c) shifts[c] = -std::ilogb(allowance.unit(c));
  return shifts;
}

/// With `u` the uncertainty of a row `r`, it minimises `r . p` over the planes with `|p[c]| <= 1 / u[c]` that
/// are valid for the others. By duality the minimum is -1 or more exactly if moves of the entries whose
/// shares of `u` sum to at most 1 bring the row into their cone.
template <class Real>
class Cover {
 public:
  /// Coordinates are about `size`, in the units of the allowance. `cone` and `allowance` must outlive this.
  /// With `tilts`, the normal of an inequality may turn by the tilt of the allowance everywhere.
  Cover(const Cone<Real>& cone, const Allowance<Real>& allowance, Real size, bool tilts = false)
      : cone_(cone),
        allowance_(allowance),
        m_(allowance.width()),
        tilts_(tilts),
        size_(size),
        shifts_(balancing_shifts(allowance, size)),
        exact_(cone.rows.rows() + cone.lines.rows(), 0),
        rows_(0, m_ + 1) {}

  /// Nothing if `row` is covered by `others` and the lines. Otherwise a plane that is valid for those, and
  /// not for `row`. The row itself may be among `others`, and is then passed over.
  FACETRY_DETAIL_COLD std::optional<Array<Real>> witness(int row, const Array<int>& others,
                                                         Context& context) {
    const Real* given = cone_.rows[row];
    if (largest_magnitude(given, m_) == 0) return std::nullopt;
    uncertainty_.resize(m_);
    allowance_.write_uncertainty(given, uncertainty_.data());
    for (Index c = 1; c < m_ && tilts_; ++c) uncertainty_[c] += allowance_.tilt() * allowance_.norm(given);
    std::optional<Array<Real>> plane = separate(row, others, context);
    if (!plane) return plane;

    // A row with zeros, or a point near the origin, can cut the rounding of its neighbours and have next to
    // none itself. A generous uncertainty shows which they are, and then theirs is added to its own.
    const Array<Real> own = uncertainty_;
    add_multiple(uncertainty_.data(), Real{1}, generous_rounding(given).data(), m_);
    if (separate(row, others, context)) return plane;
    uncertainty_ = rounding_of_neighbours(row);
    add_multiple(uncertainty_.data(), Real{1}, own.data(), m_);
    return separate(row, others, context);
  }

 private:
  static constexpr int most_order = 900;  // the bounds also go to a simplex in doubles
  // Neighbours that meet at a sharp angle have larger weights, and a row that cuts off their tip is no noise.
  static constexpr Real most_weight = 16;
  // An inequality takes on at most this many times the rounding that it would have without its zeros.
  static constexpr Real most_borrowed = 3;

  bool is_point(const Real* row) const { return allowance_.given() == Given::generators && row[0] != 0; }

  Real length_in_units(const Real* row) const {
    Real length = 0;
    for (Index c = 1; c < m_; ++c) length = std::max(length, std::abs(row[c]) / allowance_.unit(c));
    return length;
  }

  Array<Real> generous_rounding(const Real* row) const {
    const bool is_inequality = allowance_.given() == Given::inequalities;
    const Real length = std::max(is_point(row) ? size_ : 0, length_in_units(row));
    const Real rounding = most_weight * allowance_.relative() * length;
    Array<Real> sizes(m_, is_inequality ? rounding * size_ : 0);
    for (Index c = 1; c < m_; ++c) sizes[c] = rounding * allowance_.unit(c);
    return sizes;
  }

  // Whether the entries of `row` that are not zero are of about one size in the units of the allowance.
  bool fits_units(const Real* row) const {
    Real least = std::numeric_limits<Real>::max();
    Real most = 0;
    for (Index c = 1; c < m_; ++c) {
      if (row[c] == 0) continue;
      least = std::min(least, std::abs(row[c]) / allowance_.unit(c));
      most = std::max(most, std::abs(row[c]) / allowance_.unit(c));
    }
    return most / (1 << (2 * same_units)) <= least;
  }

  // The multipliers of the last program make `row` a sum of others. This is the same sum of their roundings.
  FACETRY_DETAIL_COLD Array<Real> rounding_of_neighbours(int row) {
    const lp::Tableau<Integer>& optimum = program_.tableau();
    Array<Real> sum(m_);
    Array<Real> rounding(m_);
    bool units_fit = fits_units(cone_.rows[row]);
    for (Index slot = 0; slot < m_; ++slot) {
      const Index id = optimum.basis()[slot] - 2 * m_;
      if (id < 0) continue;
      const int other = posed_[id];
      units_fit = units_fit && fits_units(row_or_line(cone_, other));
      const Real weight = std::ldexp(ratio<Real>(optimum.multiplier(slot), optimum.point()[0]),
                                     scale_of(other) - scale_of(row));
      allowance_.write_rounding(row_or_line(cone_, other), rounding.data());
      add_multiple(sum.data(), std::min(weight, most_weight), rounding.data(), m_);
    }
    const Real* given = cone_.rows[row];
    const bool is_inequality = allowance_.given() == Given::inequalities;
    // Rows are about as long as each other in the units of the allowance. If those are a wrong guess, the
    // rounding of one can be as large as another.
    const Real most = is_inequality
                          ? most_borrowed * allowance_.relative() * largest_magnitude(given + 1, m_ - 1)
                          : most_weight * allowance_.relative() * allowance_.norm(given);
    const Real most_in_units = most_borrowed * allowance_.relative() * length_in_units(given);
    for (Index c = 1; c < m_ && !is_point(given) && (is_inequality || !units_fit); ++c)
      sum[c] = std::min(sum[c], units_fit ? std::max(most, most_in_units * allowance_.unit(c)) : most);
    if (!is_inequality) return sum;
    allowance_.write_rounding(given, rounding.data());
    sum[0] = std::min(sum[0], most_borrowed * rounding[0]);
    return sum;
  }

  // The exact row is the shifted one times 2 to this power.
  int scale_of(int row) {
    const Real* given = row_or_line(cone_, row);
    const Index c = std::find_if(given, given + m_ - 1, [](Real x) { return x != 0; }) - given;
    return given[c] == 0 ? 0 : exact_row(row)[c + 1].bit_length() - 1 - std::ilogb(given[c]) - shifts_[c];
  }

  FACETRY_DETAIL_COLD std::optional<Array<Real>> separate(int row, const Array<int>& others,
                                                          Context& context) {
    const Array<int> bounds = bound_orders();
    const int least = *std::min_element(bounds.begin(), bounds.end());
    Array<lp::Unknown<Integer>> unknowns(m_);
    const int scale = scale_of(row);
    const Integer* cost = exact_row(row) + 1;
    for (Index c = 0; c < m_; ++c) {
      const Integer bound = Integer(1) << std::min(bounds[c] - least, most_order);
      unknowns[c] = {cost[c], -bound, bound};
    }
    program_.reset(unknowns);
    posed_.clear();
    std::copy_if(others.begin(), others.end(), std::back_inserter(posed_), [&](int i) { return i != row; });
    for (const int other : posed_) program_.add_row(exact_row(other));
    Array<Integer> opposite(m_ + 1);
    for (Index line = cone_.rows.rows(); line < exact_.size(); ++line) {
      const Integer* entries = exact_row(line);
      std::transform(entries, entries + m_ + 1, opposite.begin(), [](const Integer& x) { return -x; });
      program_.add_row(entries);
      program_.add_row(opposite.data());
      for (int side = 0; side < 2; ++side) posed_.push_back(to_int(line));
    }
    program_.solve(context);
    ++context.report().linear_programs;

    const lp::Tableau<Integer>& optimum = program_.tableau();
    bool covered = (-optimum.objective() << std::max(least - scale, 0)) <=
                   (optimum.point()[0] << std::max(scale - least, 0));
    // A bound that was cut short, as that of an exact entry is, must not be what holds the minimum up.
    for (Index slot = 0; slot < m_ && covered; ++slot) {
      const int c = optimum.basis()[slot] / 2;
      covered = c >= m_ || optimum.multiplier(slot).is_zero() ||
                (uncertainty_[c] > 0 && bounds[c] - least <= most_order);
    }
    if (covered) return std::nullopt;
    Array<Real> plane(m_);
    approximate_row(optimum.point() + 1, m_, plane.data());
    for (Index c = 0; c < m_; ++c) plane[c] = std::ldexp(plane[c], shifts_[c]);
    return plane;
  }

  // For each shifted column, the order of a power of two that is at least 1 / u.
  Array<int> bound_orders() {
    Array<int> orders(m_);
    std::optional<int> highest;
    for (Index c = 0; c < m_; ++c) {
      if (!std::isfinite(uncertainty_[c])) uncertainty_[c] = 0;
      if (uncertainty_[c] == 0) continue;
      orders[c] = -std::ilogb(uncertainty_[c]) - shifts_[c];
      highest = std::max(highest.value_or(orders[c]), orders[c]);
    }
    for (Index c = 0; c < m_; ++c) {
      if (uncertainty_[c] == 0) orders[c] = highest.value_or(0) + 32;
    }
    return orders;
  }

  // As a row of the program, which starts with a constant. Lines are numbered after the rows.
  const Integer* exact_row(Index row) {
    if (exact_[row] == 0) {
      to_shifted_integers(row_or_line(cone_, row), shifts_, rows_.add_row() + 1);
      exact_[row] = to_int(rows_.rows());
    }
    return rows_[exact_[row] - 1];
  }

  const Cone<Real>& cone_;
  const Allowance<Real>& allowance_;
  Index m_;
  bool tilts_;
  Real size_;
  Array<int> shifts_;
  Array<int> exact_;  // one more than the place of each row in `rows_`; 0 until it is needed
  Table<Integer> rows_;
  Array<Real> uncertainty_;
  Array<int> posed_;  // the rows of the program
  lp::RefinedSimplex<Integer> program_;
};

}  // namespace facetry::detail
