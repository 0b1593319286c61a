// The planes of a growing hull of floating rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "../../frame/allowance.hpp"
#include "../../linalg/fit.hpp"
#include "growth.hpp"

namespace facetry::detail {

/// It starts from a certified hull, and keeps the contract by taking only the steps that leave no doubt: each
/// sign is far outside the allowance, each new plane touches its rows, and each new ridge is clearly convex.
template <class Real>
class ClearGrowthPlanes {
 public:
  using Number = Real;

  ClearGrowthPlanes(Given given, const Accuracy<Real>& accuracy) : given_(given), accuracy_(accuracy) {}

  const Real* operator[](Index slot) const { return planes_[slot]; }

  /// The farthest that a plane made here is from one of its rows.
  Real error() const { return error_; }

  /// Takes the planes of `hull`, and says whether they can be grown.
  bool adopt(const Hull<Real>& hull, const Cone<Real>& cone) {
    m_ = hull.planes.width();
    if (accuracy_.asks_for_exact_reading() || pointed_rank(hull) < m_) return false;
    if (given_ == Given::inequalities && !has_vertex(hull)) return false;
    Cone<Real> extreme{Table<Real>(0, m_), Table<Real>(0, m_)};
    if (given_ == Given::inequalities) extreme.rows.push_back(cone.rows[0]);
    centre_.assign(m_, 0);
    for (const int row : hull.extreme) {
      if (!take_row(cone.rows[row])) return false;
      extreme.rows.push_back(row_);
      const Real weight = given_ == Given::generators ? 1 : unit_for(largest_magnitude(row_, m_));
      add_multiple(centre_.data(), weight / static_cast<Real>(hull.extreme.size()), row_, m_);
    }
    const Index points = given_ == Given::generators ? extreme.rows.rows() : 0;
    allowance_ = FloatingCone<Real>(std::move(extreme), given_, points, accuracy_).allowance;
    planes_ = hull.planes;
    return true;
  }

  /// Makes `row` the one that the calls below are about, unless it is a ray. It must stay where it is.
  bool take_row(const Real* row) {
    row_ = row;
    return given_ == Given::inequalities || row[0] != 0;
  }

  Estimate at_row(int slot) const { return estimate(row_, planes_[slot]); }
  /// The value at a fixed row inside the cone.
  Estimate at_centre(int slot) const { return estimate(centre_.data(), planes_[slot]); }

  std::optional<int> side(int slot) const { return clear_side(row_, planes_[slot]); }

  /// The plane through `row` and each ridge of the horizon, or nothing if one is in doubt.
  std::optional<Table<Real>> make(const FacetGraph::Change& change, const FacetGraph& graph,
                                  const Table<Real>& rows, int row, Context& context) {
    Table<Real> made(change.horizon.size(), m_);
    const auto is_convex = [&](Index k, IndexRange others) {
      const IndexRange own = change.rows[k];
      return std::all_of(others.begin(), others.end(), [&](int other) {
        return std::binary_search(own.begin(), own.end(), other) || clear_side(rows[other], made[k]) == 1;
      });
    };
    for (Index k = 0; k < made.rows(); ++k) {
      if (k % 64 == 63) context.poll();
      const auto [below, above] = change.horizon[k];
      const bool is_ray = given_ == Given::inequalities && planes_[below][0] == 0 && planes_[above][0] == 0;
      if (!fit(change.rows[k], rows, row, is_ray, made[k]) || !is_convex(k, range_of(graph.rows(above))))
        return std::nullopt;
    }
    for (const auto& [a, b] : change.meeting) {
      if (!is_convex(a, change.rows[b]) || !is_convex(b, change.rows[a])) return std::nullopt;
    }
    return made;
  }

  void store(int slot, const Real* plane) {
    if (slot >= planes_.rows()) planes_.resize(slot + 1);
    std::copy_n(plane, m_, planes_[slot]);
  }

 private:
  Estimate estimate(const Real* row, const Real* plane) const {
    return {static_cast<double>(inline_dot(row, plane, m_)), static_cast<double>(allowance_->of(row, plane))};
  }

  std::optional<int> clear_side(const Real* row, const Real* plane) const {
    const Real value = inline_dot(row, plane, m_);
    if (!(std::abs(value) > clear_tolerances * allowance_->of(row, plane))) return std::nullopt;
    return value > 0 ? 1 : -1;
  }

  // Returns whether the plane touches every row.
  bool fit(IndexRange ridge, const Table<Real>& rows, int row, bool is_ray, Real* plane) {
    if (length(ridge) < m_ - 2) return false;
    members_.assign(ridge.begin(), ridge.end());
    members_.push_back(row);
    fit_.fit(rows, given_ == Given::generators ? Space::affine : Space::conic, members_);
    std::copy_n(fit_.plane(), m_, plane);
    if (is_ray) plane[0] = 0;
    if (dot(plane, centre_.data(), m_) < 0) scale(plane, Real{-1}, m_);
    if (given_ == Given::inequalities && !is_ray && !(plane[0] > 0)) return false;
    return std::all_of(members_.begin(), members_.end(), [&](int member) {
      const Real value = dot(rows[member], plane, m_);
      const Real allowed = allowance_->of(rows[member], plane);
      if (!(2 * std::abs(value) <= allowed)) return false;
      error_ = std::max(error_, allowance_->to_distance(allowed, rows[member], plane));
      return true;
    });
  }

  Given given_;
  Accuracy<Real> accuracy_;
  std::optional<Allowance<Real>> allowance_;
  Index m_ = 0;
  Table<Real> planes_;
  Array<Real> centre_;
  Real error_ = 0;
  const Real* row_ = nullptr;
  PlaneFit<Real> fit_;
  Array<int> members_;
};

}  // namespace facetry::detail
