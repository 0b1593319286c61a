// Finds the inequalities that hold with equality but for noise.
//
// Rays that are lines but for noise are the same question about the cone `{h : ray . h >= 0}`.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "depth_program.hpp"
#include "pencil.hpp"

namespace facetry::detail {

/// Each round finds the deepest point of the set. If it is no deeper than the allowance, the rows that hold
/// it back become equations, and the rows that are then flush with the set are put aside: their noise would
/// cut it anywhere. In the end each of those must hold within its allowance all over the set.
template <class Real>
class HiddenEquations {
 public:
  /// Rows of `cone` are numbered with its lines last. Only those from `first` on take part. The columns
  /// `unused` are zero. `cone` must outlive this.
  FACETRY_DETAIL_COLD HiddenEquations(const Cone<Real>& cone, Index first, const Array<int>& unused,
                                      const FloatingCone<Real>& input, Context& context)
      : m_(input.width()),
        allowance_(input.allowance),
        is_cone_(input.given() == Given::generators),
        size_(is_cone_ ? 1 : input.typical_distance),
        program_(cone, first, unused, allowance_, size_, context),
        normals_(0, m_) {
    find_equations();
    if (!is_cone_ && is_nearly_flat()) retry_with_cancelled_offsets();
    is_out_of_reach_ = is_apart_ && !input.accuracy.bounded && is_met_only_by_noise();
  }

  /// If not, the set is best left as it is given.
  bool is_sound() const { return sound_; }

  /// Whether the set is about as thin as its allowance, and yet no equation holds all over it.
  bool is_nearly_flat() const { return is_thin_ || !sound_; }

  /// Whether the flat set has no end in a direction along which only the tolerance keeps a row flush.
  bool is_opened_by_tolerance() const { return is_opened_; }

  /// Whether the inequalities are met only so far out that it takes the noise of their normals to get there.
  bool is_out_of_reach() const { return is_out_of_reach_; }

  /// Independent rows that are equations, and the other rows that hold with equality then. Both ascend.
  Array<int> equations() const {
    return rows_where([](const Member& member) { return member.state == State::equation; });
  }
  Array<int> flush() const {
    return rows_where([](const Member& member) { return member.state == State::flush; });
  }
  /// Given equations that nearly depend on the others, and do not follow from them.
  Array<int> other_lines() const {
    return rows_where([&](const Member& member) { return is_open(member) && program_.is_line(member); });
  }

  /// The extents of the set, if it is flat only once its offsets are allowed their cancellation.
  const Array<Real>& extents() const { return extents_; }

  /// A box about the deepest point that was found, if that was inside the set.
  const std::optional<BoundingBox<Real>>& box() const { return box_; }

 private:
  using Program = DepthProgram<Real>;
  using State = typename Program::State;
  using Member = typename Program::Member;
  using Probe = typename Program::Probe;
  using Holder = typename Program::Holder;

  static constexpr Real widest_tilt = 0x1p-10;

  static bool is_open(const Member& member) { return member.state == State::open; }

  template <class Test>
  Array<int> rows_where(const Test& test) const {
    Array<int> rows;
    for (const Member& member : program_.members()) {
      if (test(member)) rows.push_back(member.row);
    }
    return rows;
  }

  // The part of a unit normal that is across the equations.
  Array<Real> residual(const Member& member) const {
    Array<Real> normal = program_.normal_of(member);
    scale(normal.data(), 1 / member.length, m_);
    for (int pass = 0; pass < 2; ++pass) {
      for (Index e = 0; e < normals_.rows(); ++e)
        add_multiple(normal.data(), -dot(normal.data(), normals_[e], m_), normals_[e], m_);
    }
    return normal;
  }

  bool is_parallel(const Member& member) const {
    return allowance_.norm(residual(member).data()) <= parallel_angle_;
  }

  void impose(Member& member) {
    Array<Real> normal = residual(member);
    normalise(normal.data(), m_, Space::conic);
    normals_.push_back(normal.data());
    member.state = State::equation;
  }

  // Takes `member` out of the equations.
  void reopen(Member& member) {
    member.state = State::open;
    normals_.resize(0);
    for (Member& other : program_.members()) {
      if (other.state == State::equation) impose(other);
    }
  }

  // The rows that hold the deepest point back sum to zero but for noise, so one of them follows from the
  // others. Imposes as few of those as that takes, or none if it would take one whose weight is itself noise.
  FACETRY_DETAIL_COLD bool impose_partners(const Member& follower, const Array<Holder>& holders, Real pull) {
    const Index known = normals_.rows();
    Array<Member*> imposed;
    for (const auto& [member, weight] : holders) {
      if (is_parallel(follower) || weight <= holders[0].weight * std::max(4 * pull, least_angle())) break;
      if (member == &follower || !is_open(*member) || is_parallel(*member)) continue;
      impose(*member);
      imposed.push_back(member);
    }
    if (is_parallel(follower)) return true;
    for (Member* member : imposed) member->state = State::open;
    normals_.resize(known);
    return false;
  }

  // The holder whose allowance can take up the depth of `probe` for all of them, if there is one. A row with
  // zeros may have next to none. Open rows come before equations.
  FACETRY_DETAIL_COLD Member* follower_at(const Probe& probe, const Array<Holder>& holders) const {
    Real needed = 0;
    for (const auto& [member, weight] : holders)
      needed += is_open(*member) ? weight * std::abs(probe.depth) : 0;
    for (const State state : {State::open, State::equation}) {
      Member* best = nullptr;
      Real most = 0;
      for (const auto& [member, weight] : holders) {
        const Real room = weight / member->length * allowed(*member, probe);
        if (member->state == state && (best == nullptr || room > 2 * most))
          std::tie(best, most) = std::pair(member, room);
      }
      if (best != nullptr && most >= needed) return best;
    }
    return nullptr;
  }

  Real allowed(const Member& member, const Probe& probe) const {
    const Real* row = program_.numbers(member);
    const Real* point = probe.point.data();
    const Real tilt =
        probe.is_endless && !is_cone_ ? allowance_.tilt() * allowance_.norm(row) * allowance_.norm(point) : 0;
    return allowance_.of(row, point) + tilt;
  }

  bool is_tight(const Member& member, const Probe& probe) const {
    return std::abs(dot(program_.numbers(member), probe.point.data(), m_)) <= allowed(member, probe);
  }

  // Whether `member` is within its allowance where the set is farthest from it on the side `sign`. Nothing if
  // the set is empty.
  std::optional<bool> stays_tight(const Member& member, int sign) {
    const std::optional<Probe> probe = program_.farthest_from(member, sign);
    if (!probe) return std::nullopt;
    if (probe->is_endless && !is_cone_ && member.state == State::flush) {
      Allowance<Real> upright = allowance_;
      upright.set_tilt(0);
      const Real* row = program_.numbers(member);
      is_opened_ =
          is_opened_ || std::abs(dot(row, probe->point.data(), m_)) > upright.of(row, probe->point.data());
    }
    return is_tight(member, *probe);
  }

  Real least_angle() const { return 256 * allowance_.relative(); }

  // Imposes only the given equations.
  void start(Real tilt) {
    parallel_angle_ = least_angle() + tilt;
    normals_.resize(0);
    for (Member& member : program_.members()) {
      member.state = State::open;
      if (program_.is_line(member) && !is_parallel(member)) impose(member);
    }
  }

  FACETRY_DETAIL_COLD void find_equations() {
    // The angles that a tolerance leaves between parallel rows depend on the size of the set, which is not
    // known.
    Real tilt = allowance_.tolerance() > 0 ? widest_tilt : 0;
    is_apart_ = is_thin_ = false;
    for (sound_ = attempt(tilt); !sound_ && tilt > least_angle(); sound_ = attempt(tilt)) tilt /= 64;
    if (!sound_) start(0);
  }

  // The extents are those of two opposite corners.
  FACETRY_DETAIL_COLD void retry_with_cancelled_offsets() {
    const Index flush_before = flush().size();
    const Allowance<Real> own = allowance_;
    start(0);
    extents_.assign(m_, 0);
    for (const Real sign : {Real{1}, Real{-1}}) {
      const std::optional<Probe> corner = program_.deepest_corner(16 * sign * least_pull());
      if (!corner || !is_true_corner(*corner)) continue;
      for (Index c = 1; c < m_; ++c) extents_[c] = std::max(extents_[c], std::abs(corner->point[c]));
    }
    allowance_.allow_cancelled_offsets(extents_);
    find_equations();
    if (flush().size() > flush_before) return;
    extents_.clear();
    allowance_ = own;
    find_equations();
  }

  // The pull keeps the deepest point away from where noise alone has made the set wide.
  Real least_pull() const { return 2 / unit_for(allowance_.relative()); }

  // Whether cancellation in the offsets of the holders could account for the depth.
  bool is_within_cancellation(const Probe& probe, const Array<Holder>& holders) const {
    const Real most = allowance_.relative() * cancellation_for(allowance_.relative());
    return std::any_of(holders.begin(), holders.end(), [&](const Holder& holder) {
      return std::abs(probe.depth) * holder.member->length <=
             most * std::abs(program_.numbers(*holder.member)[0]);
    });
  }

  // Takes rows within `tilt` of the equations for parallel to them. Returns whether the outcome is sound.
  FACETRY_DETAIL_COLD bool attempt(Real tilt) {
    start(tilt);
    is_opened_ = false;
    if (!is_cone_) allowance_.set_tilt(allowance_.tilt_at(size_));
    if (!search(is_cone_ ? 0 : least_pull())) return false;
    if (!is_cone_ && tilt > 0 && is_far_ && !search(tilt / 4)) return false;
    return flush_rows_hold();
  }

  // Whether the optimum of the last program is about as far out as the planes that make it. Far beyond them,
  // any set is thin beside its allowance.
  bool is_true_corner(const Probe& probe) const {
    Real reach = 0;
    for (const Holder& holder : program_.holders())
      reach = std::max(reach, std::abs(program_.numbers(*holder.member)[0]) / holder.member->length);
    const Real* point = probe.point.data();
    return !probe.is_endless && std::sqrt(plane_product(point, point, allowance_)) <=
                                    reach * cancellation_for(allowance_.relative());
  }

  // Makes `follower` hold with equality, unless the set turns out to be thick somewhere.
  FACETRY_DETAIL_COLD bool flatten(Member& follower, const Array<Holder>& holders, Real pull) {
    const bool was_equation = !is_open(follower);
    if (was_equation) reopen(follower);
    if (!was_equation && !is_parallel(follower) && !stays_tight(follower, 1).value_or(true)) return false;
    if (impose_partners(follower, holders, pull)) {
      follower.state = State::flush;
      return true;
    }
    impose(follower);
    return !was_equation;
  }

  // Returns false if the equations contradict each other.
  FACETRY_DETAIL_COLD bool search(Real pull) {
    Array<Member>& members = program_.members();
    while (std::any_of(members.begin(), members.end(), is_open)) {
      std::optional<Probe> near = program_.deepest(pull);
      if (!near) return false;
      const Array<Holder> holders = program_.holders();
      note_place(*near);
      const bool is_held =
          std::any_of(holders.begin(), holders.end(), [](const Holder& h) { return is_open(*h.member); });
      if (!is_held || (!is_cone_ && near->is_endless)) return true;
      const bool is_thin = is_within_cancellation(*near, holders);
      Member* follower = follower_at(*near, holders);
      if (follower != nullptr && !is_cone_) narrow_tilt(*near);
      if (follower == nullptr && !is_cone_) {
        is_apart_ = is_apart_ || near->depth < 0;
        // A set through the origin is allowed next to nothing there, and is judged at its corners.
        near = program_.deepest_corner(16 * pull);
        if (near && is_true_corner(*near)) follower = follower_at(*near, holders);
      }
      if (follower == nullptr || !flatten(*follower, holders, pull)) {
        is_thin_ = is_thin;
        return true;
      }
      for (Member& rest : members) {
        if (is_open(rest) && is_tight(rest, *near) && is_parallel(rest)) rest.state = State::flush;
      }
    }
    return true;
  }

  // A set that is far beyond its planes leaves them less of an angle.
  void narrow_tilt(const Probe& probe) {
    const Real distance = allowance_.norm(probe.point.data());
    if (distance * widest_tilt > size_)
      allowance_.set_tilt(std::min(allowance_.tilt(), allowance_.tilt_at(distance)));
  }

  void note_place(const Probe& probe) {
    is_far_ = probe.is_endless || allowance_.norm(probe.point.data()) * widest_tilt > 4 * size_;
    box_.reset();
    if (!probe.is_endless && probe.depth > 0)
      box_ = box_about(probe.point.data(), 4 * probe.depth, allowance_);
  }

  FACETRY_DETAIL_COLD bool flush_rows_hold() {
    std::optional<Probe> only_point;
    for (const Member& member : program_.members()) {
      if (member.state != State::flush) continue;
      if (normals_.rows() < m_ - 1) {
        if (!stays_tight(member, 1).value_or(false) || !stays_tight(member, -1).value_or(false)) return false;
        continue;
      }
      if (!only_point) only_point = program_.farthest_from(member, 1);
      if (!only_point || !is_tight(member, *only_point)) return false;
    }
    return is_cone_ || only_point || hold_near_origin();
  }

  // A row is allowed the least at the corner that is nearest the origin.
  FACETRY_DETAIL_COLD bool hold_near_origin() {
    // How far out the allowance of each flush row has grown to what it is off by at `probe`.
    const auto reach_at = [&](const std::optional<Probe>& probe) {
      Real reach = 0;
      for (const Member& member : program_.members()) {
        if (member.state != State::flush || !probe || probe->is_endless || is_tight(member, *probe)) continue;
        const Real miss = std::abs(dot(program_.numbers(member), probe->point.data(), m_));
        reach = std::max(reach, miss / (member.length * allowance_.relative()));
      }
      return reach;
    };
    const Real reach = flush().empty() ? 0 : reach_at(program_.nearest());
    for (Real distance = reach; distance > reach * allowance_.relative(); distance /= 16) {
      if (reach_at(program_.corner_within(distance)) > 0 && program_.holders().size() >= m_ - 1) return false;
    }
    return true;
  }

  // The normals of the rows that hold the nearest point off the origin sum to a unit vector. If their noise
  // can sum to as much, they might as well cancel, and then the rows contradict each other.
  FACETRY_DETAIL_COLD bool is_met_only_by_noise() {
    const std::optional<Probe> probe = program_.nearest();
    if (!probe || probe->radius == 0) return false;
    Array<Real> direction = probe->point;
    direction[0] = 0;
    Allowance<Real> own = allowance_;
    own.set_tilt(0);
    Real noise = 0;
    for (const auto& [member, weight] : program_.holders())
      noise += weight / member->length * own.of(program_.numbers(*member), direction.data());
    return noise >= probe->radius;
  }

  Index m_;
  Allowance<Real> allowance_;
  bool is_cone_;  // the rows are rays, and the points of the programs are normals
  Real size_;
  Program program_;
  Table<Real> normals_;  // of the equations, orthonormal
  Real parallel_angle_ = 0;
  bool is_far_ = false;    // the last deepest point is far beyond the planes' typical distance
  bool is_apart_ = false;  // a deepest point has broken some row by more than its allowance
  bool is_thin_ = false;   // the search has stopped at a depth that cancellation could account for
  Array<Real> extents_;
  std::optional<BoundingBox<Real>> box_;
  bool sound_ = true;
  bool is_opened_ = false;
  bool is_out_of_reach_ = false;
};

}  // namespace facetry::detail
