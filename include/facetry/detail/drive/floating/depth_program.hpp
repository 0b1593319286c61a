// Exact linear programs about how deep a set of floating inequalities is.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>

#include "cover.hpp"

namespace facetry::detail {

/// The unknowns are a point, its *depth*, which is the distance by which it satisfies every open row, and its
/// *radius*, which is its largest coordinate. Distances are in the units of an allowance. Rays are taken as
/// the inequalities `ray . h >= 0` on the normals `h`.
template <class Real>
class DepthProgram {
 public:
  enum class State {
    open,
    equation,
    flush,  ///< left out of the programs
  };

  struct Member {
    int row;      // with the lines numbered last
    Real length;  // of the normal
    State state;
  };

  /// An optimum `(w, w x)`. The weight is 1 unless the point is on the bounds of the program, and so stands
  /// for a direction.
  struct Probe {
    Array<Real> point;
    bool is_endless;
    Real depth;     // in the scale of `point`
    Real radius;    // likewise
    Real distance;  // the depth, also on the bounds
  };

  /// A row that holds an optimum back, and the multiplier that it would have at unit length. The
  /// multipliers of `deepest` have a common factor.
  struct Holder {
    Member* member;
    Real weight;
  };

  /// The rows of `cone` from `first` on that have a normal take part. The columns `unused` are zero.
  /// Coordinates are about `size`, which only guides the search. `cone` and `allowance` must outlive this.
  DepthProgram(const Cone<Real>& cone, Index first, Array<int> unused, const Allowance<Real>& allowance,
               Real size, Context& context)
      : cone_(cone),
        unused_(std::move(unused)),
        m_(allowance.width()),
        allowance_(allowance),
        is_cone_(allowance.given() == Given::generators),
        shifts_(balancing_shifts(allowance, size)),
        exact_(0, m_ + 1),
        context_(context) {
    shifts_.push_back(0);  // of the depth
    for (Index i = first; i < cone.rows.rows() + cone.lines.rows(); ++i) add_member(to_int(i));
  }

  Array<Member>& members() { return members_; }
  const Array<Member>& members() const { return members_; }
  bool is_line(const Member& member) const { return member.row >= cone_.rows.rows(); }
  const Real* numbers(const Member& member) const { return row_or_line(cone_, member.row); }

  /// In the units of the allowance, with 0 in column 0.
  Array<Real> normal_of(const Member& member) const {
    Array<Real> normal(m_);
    for (Index c = 1; c < m_; ++c) normal[c] = numbers(member)[c] / allowance_.unit(c);
    return normal;
  }

  /// Maximises the depth less `pull` times the radius. Gives nothing if the equations contradict each other.
  FACETRY_DETAIL_COLD std::optional<Probe> deepest(Real pull) {
    const std::array<Real, 2> weights{-1, pull};
    Array<Integer> costs(m_ + 1);
    to_integers(weights.data(), 2, &costs[m_ - 1]);
    return minimise(costs);
  }

  /// The same with a sum of slacks for the radius. It grows along every ray, and pulls towards a corner.
  FACETRY_DETAIL_COLD std::optional<Probe> deepest_corner(Real pull) {
    Array<Real> weights = slack_gradient(std::numeric_limits<Real>::infinity());
    scale(weights.data(), pull * unit_for(largest_magnitude(weights.data(), m_ - 1)), m_ - 1);
    weights[m_ - 1] = -1;
    Array<Integer> costs(m_ + 1);
    to_integers(weights.data(), m_ + 1, costs.data());
    return minimise(costs);
  }

  /// Where the open rows within `distance` of the origin have the least slack: at a corner near the origin,
  /// if the set has one.
  FACETRY_DETAIL_COLD std::optional<Probe> corner_within(Real distance) {
    Array<Real> weights = slack_gradient(distance);
    Array<Integer> costs(m_ + 1);
    to_integers(weights.data(), m_ + 1, costs.data());
    return minimise(costs);
  }

  /// Where the value of `member`, times `sign`, is largest. Gives nothing if the set is empty.
  FACETRY_DETAIL_COLD std::optional<Probe> farthest_from(const Member& member, int sign) {
    Array<Integer> costs(m_ + 1);
    for (Index c = 1; c < m_; ++c) costs[c - 1] = exact_row(member)[c] * -sign;
    return minimise(costs);
  }

  /// The point of the set with the least radius. Gives nothing if the set is empty.
  FACETRY_DETAIL_COLD std::optional<Probe> nearest() {
    Array<Integer> costs(m_ + 1);
    costs.back() = 1;
    return minimise(costs);
  }

  /// The rows with a positive multiplier in the last program, largest first.
  FACETRY_DETAIL_COLD Array<Holder> holders() const {
    const lp::Tableau<Integer>& optimum = program_.tableau();
    Array<Holder> found;

    for (Index slot = 0; slot < optimum.size(); ++slot) {
      const Index id = optimum.basis()[slot] - 2 * optimum.size();
      if (id < 0 || id >= posed_.size() || optimum.multiplier(slot).is_zero()) continue;

      const Integer weight = -exact_row(*posed_[id])[m_] * optimum.multiplier(slot);
      found.push_back({posed_[id], ratio<Real>(weight, optimum.point()[0])});
    }
    // Of equal weights, the later row comes first.
    std::sort(found.begin(), found.end(), [](const Holder& a, const Holder& b) {
      return std::pair(a.weight, a.member->row) > std::pair(b.weight, b.member->row);
    });
    return found;
  }

 private:
  const Integer* exact_row(const Member& member) const { return exact_[&member - members_.data()]; }

  // Of a sum of the slacks of the open rows within `distance` of the origin, as costs of the unknowns.
  Array<Real> slack_gradient(Real distance) const {
    Array<Real> weights(m_ + 1);
    for (const Member& member : members_) {
      if (member.state != State::open || is_line(member) ||
          std::abs(numbers(member)[0]) > distance * member.length)
        continue;
      // Uneven weights, since the normals of a symmetric set sum to zero.
      const Real weight = 1 + std::fmod(static_cast<Real>(member.row) * Real{0.618}, Real{1});
      add_multiple(weights.data(), weight / member.length, normal_of(member).data() + 1, m_ - 1);
    }
    return weights;
  }

  void add_member(int row) {
    if (members_.size() % 1024 == 0) context_.check();
    Member member{row, 0, State::open};
    member.length = allowance_.norm(normal_of(member).data());
    if (member.length == 0 || !std::isfinite(member.length)) return;
    members_.push_back(member);
    Array<Real> entries(numbers(member), numbers(member) + m_);
    entries.push_back(-member.length);
    to_shifted_integers(entries.data(), shifts_, exact_.add_row());
    if (entries[0] != 0)
      farthest_ = std::max(farthest_, std::ilogb(entries[0]) + shifts_[0] - std::ilogb(member.length));
  }

  void pose_rows(bool has_depth, bool has_radius) {
    posed_.clear();
    Array<Integer> row;
    for (Member& member : members_) {
      const bool is_equation = member.state == State::equation;
      if (member.state == State::flush || (!has_depth && is_line(member) && !is_equation)) continue;
      row.assign(exact_row(member), exact_row(member) + m_ + 1);
      if (is_equation) row.back() = 0;
      row.push_back(0);
      for (int side = 0; side < (is_line(member) || is_equation ? 2 : 1); ++side) {
        program_.add_row(row.data());
        posed_.push_back(&member);
        for (Index c = 0; c < m_; ++c) row[c] = -row[c];
      }
    }
    for (Index side = 2; side < 2 * m_ && has_radius; ++side) {
      row.assign(m_ + 2, 0);
      row[side / 2] = side % 2 == 0 ? 1 : -1;
      row.back() = 1;
      program_.add_row(row.data());
    }
  }

  // The depth and the radius are 0 unless they have a cost. Returns whether the rows can be met.
  FACETRY_DETAIL_COLD bool solve_within(int order, const Array<Integer>& costs) {
    const Integer bound = Integer(1) << order;
    Array<lp::Unknown<Integer>> unknowns(m_ + 1);
    for (Index c = 0; c <= m_; ++c) {
      const Integer most = c < m_ - 1 ? bound : costs[c].is_zero() ? 0 : bound * (2 * m_);
      unknowns[c] = {costs[c], c < m_ ? -most : 0, most};
    }
    for (const int c : unused_) unknowns[c - 1] = {0, 0, 0};
    program_.reset(unknowns);
    pose_rows(!costs[m_ - 1].is_zero(), !costs[m_].is_zero());
    ++context_.report().linear_programs;
    return program_.solve(context_) == lp::Status::optimal;
  }

  // Whether wider bounds would lower the last minimum.
  bool is_held_by_bounds(int order) const {
    const lp::Tableau<Integer>& optimum = program_.tableau();
    for (Index slot = 0; slot < optimum.size(); ++slot) {
      const Index c = optimum.basis()[slot] / 2;
      if (c < optimum.size() && !optimum.multiplier(slot).is_zero() &&
          abs(optimum.point()[c + 1]) >= optimum.point()[0] << order)
        return true;
    }
    return false;
  }

  FACETRY_DETAIL_COLD std::optional<Probe> minimise(const Array<Integer>& costs) {
    // Within moderate bounds doubles find the basis, and integers only confirm it.
    int order = is_cone_ ? 0 : 10;
    if (!solve_within(order, costs) || (!is_cone_ && is_held_by_bounds(order))) {
      // Planes meet beyond this only at angles below the rounding of any scalar.
      order = std::min(farthest_ + 96, 900);
      if (is_cone_ || !solve_within(order, costs)) return std::nullopt;
    }
    const Integer* optimum = program_.tableau().point();
    const Integer limit = optimum[0] << order;
    const bool on_bounds = is_cone_ || is_held_by_bounds(order);
    const auto entry = [&](Index c) {
      const Real x = ratio<Real>(optimum[c], on_bounds ? limit : optimum[0]);
      return std::ldexp(x, (c < m_ ? shifts_[c] : 0) - (on_bounds ? 0 : shifts_[0]));
    };
    Probe probe{Array<Real>(m_), on_bounds, entry(m_), entry(m_ + 1),
                std::ldexp(ratio<Real>(optimum[m_], optimum[0]), -shifts_[0])};
    probe.point[0] = is_cone_ ? 0 : on_bounds ? std::ldexp(Real{1}, shifts_[0] - order) : 1;
    for (Index c = 1; c < m_; ++c) probe.point[c] = entry(c);
    return probe;
  }

  const Cone<Real>& cone_;
  Array<int> unused_;
  Index m_;
  const Allowance<Real>& allowance_;
  bool is_cone_;  // the rows are rays
  Array<int> shifts_;
  Array<Member> members_;
  Table<Integer> exact_;  // a row for each member
  int farthest_ = 0;      // the binary order of the distance of the farthest plane
  lp::RefinedSimplex<Integer> program_;
  Array<Member*> posed_;  // the member behind each row of the program
  Context& context_;
};

}  // namespace facetry::detail
