// The planes of a growing hull of integer rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "../../linalg/real_rows.hpp"
#include "../../number/conversion.hpp"
#include "growth.hpp"

namespace facetry::detail {

/// Each plane is kept exactly and rounded. Signs are exact, and come from the rounded one wherever they can.
class ExactGrowthPlanes {
 public:
  using Number = Integer;

  const Integer* operator[](Index slot) const { return exact_[slot]; }

  /// Takes the planes of `hull`, and says whether they can be grown.
  bool adopt(const Hull<Integer>& hull, const Cone<Integer>& cone) {
    m_ = hull.planes.width();
    exact_ = hull.planes;
    rounded_ = Table<double>(exact_.rows(), m_);
    for (Index f = 0; f < exact_.rows(); ++f) approximate_row(exact_[f], m_, rounded_[f]);
    row_.resize(m_);
    centre_.assign(m_, 0);
    centre_error_.assign(m_, 0);
    const auto rounding = dot_error<double>(m_, hull.extreme.size() + 2);
    for (const int extreme : hull.extreme) {
      approximate_row(cone.rows[extreme], m_, row_.data());
      for (Index c = 0; c < m_; ++c) {
        centre_[c] += row_[c];
        centre_error_[c] += rounding * std::abs(row_[c]);
      }
    }
    return true;
  }

  /// Makes `row` the one that the calls below are about. It must stay where it is.
  bool take_row(const Integer* row) {
    exact_row_ = row;
    approximate_row(row, m_, row_.data());
    return true;
  }

  Estimate at_row(int slot) const {
    double terms = 0;
    for (Index c = 0; c < m_; ++c) terms += std::abs(rounded_[slot][c] * row_[c]);
    return {inline_dot(rounded_[slot], row_.data(), m_), dot_error<double>(m_, 2) * terms + underflow};
  }

  /// The value at a fixed row inside the cone.
  Estimate at_centre(int slot) const {
    double error = underflow;
    for (Index c = 0; c < m_; ++c) error += std::abs(rounded_[slot][c]) * centre_error_[c];
    return {inline_dot(rounded_[slot], centre_.data(), m_), error};
  }

  std::optional<int> side(int slot) const {
    const Estimate estimate = at_row(slot);
    if (std::abs(estimate.value) > estimate.error) return estimate.value > 0 ? 1 : -1;
    return dot(exact_[slot], exact_row_, m_).sign();
  }

  /// The plane through the row and each ridge of the horizon.
  std::optional<Table<Integer>> make(const FacetGraph::Change& change, const FacetGraph& /*graph*/,
                                     const Table<Integer>& /*rows*/, int /*row*/, Context& context) const {
    Table<Integer> made(change.horizon.size(), m_);
    for (Index k = 0; k < made.rows(); ++k) {
      if (k % 64 == 63) context.poll();
      const Integer* above = exact_[change.horizon[k].above];
      const Integer* below = exact_[change.horizon[k].below];
      combine(made[k], -dot(below, exact_row_, m_), above, dot(above, exact_row_, m_), below, m_);
    }
    return made;
  }

  /// Moves `plane` into a slot.
  void store(int slot, Integer* plane) {
    if (slot >= exact_.rows()) {
      exact_.resize(slot + 1);
      rounded_.resize(slot + 1);
    }
    approximate_row(plane, m_, rounded_[slot]);
    std::move(plane, plane + m_, exact_[slot]);
  }

 private:
  static constexpr double underflow = 1e-290;  // more than all that tiny entries can lose

  Index m_ = 0;
  Table<Integer> exact_;
  Table<double> rounded_;
  Array<double> centre_;
  Array<double> centre_error_;
  const Integer* exact_row_ = nullptr;
  Array<double> row_;
};

}  // namespace facetry::detail
