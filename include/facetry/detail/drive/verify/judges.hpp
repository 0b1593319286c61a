// The two standards of right: exact, and within the allowance. They matter where the incidence proves
// nothing, and the claim is held against a second hull of the same input, the *reference*.
#pragma once

#include <algorithm>
#include <optional>

#include "../floating/inequalities.hpp"
#include "claim.hpp"
#include "gauge.hpp"

namespace facetry::detail {

/// `Number` is `Integer`: as a template it is compiled only where it is used.
template <class Number>
class ExactJudge : public ExactGauge {
 public:
  ExactJudge(const Claim<Number>& claim, Context& context)
      : ExactGauge(claim.given.rows, context), claim_(claim), context_(context) {}

  /// Whether the reference has just the rows of a right result.
  bool is_strict() const { return true; }

  /// Whether lists that close up prove a claim of this rank.
  bool trusts_closure(Index /*rank*/) const { return true; }

  /// Whether the lists of a right result are the face lattice that its numbers show.
  bool has_plain_lists() const { return true; }

  /// Whether given row `i`, which touches claimed row `f`, is beyond doubt on it.
  bool is_flush(int /*f*/, int /*i*/) const { return true; }

  /// Whether only the tolerance lets a claimed ray or line run along the inequalities.
  bool leans_on_tilt() const { return false; }

  Hull<Number> reference() { return solve_exactly(claim_.given, context_); }
  std::optional<Hull<Number>> second_reference() { return std::nullopt; }

  /// Whether a claimed row stands for a face that none of them touches in full.
  bool comes_near(IndexRange /*face*/) const { return false; }

 private:
  const Claim<Number>& claim_;
  Context& context_;
};

/// The input of a claim, with the accuracy that its result was made with, or that the options ask for. A
/// report that the library did not write may state an error, which then counts as a tolerance.
template <class Scalar, class Real>
FloatingCone<Real> input_of(const Claim<Real>& claim, const Report& report, const Options& options) {
  Accuracy<Real> accuracy = accuracy_of<Scalar>(options);
  if (!options.precision && report.precision > accuracy.epsilon)
    accuracy.precision = static_cast<Real>(report.precision);
  const double distance = report.precision > 0 ? report.margin : std::max(report.error, report.tolerance);
  if (!accuracy.given && (distance > 0 || report.tolerance_given)) accuracy.given = distance;
  const bool is_dual = claim.roles.dual;
  return {claim.given, is_dual ? Given::inequalities : Given::generators, is_dual ? 0 : claim.roles.points,
          accuracy};
}

/// The claimed `generators` are flat if some inequality touches them all.
template <class Real>
Allowance<Real> with_cancelled_offsets_if_flat(const FloatingCone<Real>& input,
                                               const Table<Real>& generators) {
  const BoundingBox<Real> box(generators);
  Array<Real> extents(input.width());
  for (Index c = 1; c < extents.size(); ++c) extents[c] = box.magnitude(c);
  Allowance<Real> flat = input.allowance;
  flat.allow_cancelled_offsets(std::move(extents));
  bool is_flat = false;
  for_each_row(input.cone, [&](const Real* row) {
    Index on = 0;
    while (on < generators.rows() &&
           std::abs(dot(row, generators[on], input.width())) <= 2 * flat.of(row, generators[on]))
      ++on;
    is_flat = is_flat || (on == generators.rows() && flat.norm(row) > 0);
  });
  return is_flat ? flat : input.allowance;
}

/// The allowance of `input`, with the most tilt that the vertices of a claim leave its inequalities.
template <class Real>
Allowance<Real> allowance_for(const FloatingCone<Real>& input, const Claim<Real>& claim) {
  Allowance<Real> allowance = input.allowance;
  if (claim.roles.dual) allowance = with_cancelled_offsets_if_flat(input, claim.claimed.rows);
  if (!claim.roles.dual || allowance.tolerance() == 0) return allowance;
  Real reach = 0;
  const Array<int> all = sequence(input.cone.rows.rows());
  for (const int i : claim.lists ? claim.lists->extreme : all) {
    if (i < 0 || i >= all.size()) continue;
    const Real* row = input.cone.rows[i];
    const Real* vertex = claim.claimed.rows[0];
    if (std::abs(dot(row, vertex, input.width())) <= allowance.of(row, vertex))
      reach = std::max(reach, input.distance_of(row));
  }
  constexpr Real most = Allowance<Real>::most_tilt_of_inequalities;
  allowance.set_tilt(reach * most > allowance.tolerance()
                         ? std::max(allowance.tolerance() / reach, allowance.tilt_at(0))
                         : most);
  return allowance;
}

template <class Real>
class RealJudge : public RealGauge<Real> {
 public:
  /// All arguments must outlive this.
  RealJudge(const Claim<Real>& claim, const FloatingCone<Real>& input, const Allowance<Real>& allowance,
            const Report& report, Context& context)
      : RealGauge<Real>(input, allowance, context),
        claim_(claim),
        input_(input),
        allowance_(allowance),
        m_(input.width()),
        report_(report),
        context_(context) {}

  bool is_strict() const { return input_.accuracy.asks_for_exact_reading(); }
  /// Equations that meet at a small angle can all hold on a set of more dimensions than they leave.
  bool trusts_closure(Index rank) const {
    return !is_strict() && rank <= cheap_descent_rank && !leans_on_tilt() &&
           this->first_near_span(claim_.claimed.lines, Allowance<Real>::most_tilt) < 0;
  }
  bool has_plain_lists() const { return report_.arithmetic != Arithmetic::merged && !is_strict(); }

  bool is_flush(int f, int i) const {
    const Real* plane = claim_.claimed.rows[f];
    const Real* row = input_.cone.rows[i];
    return std::abs(dot(plane, row, m_)) <= allowance_.of(row, plane) / 4;
  }

  bool leans_on_tilt() const {
    if (allowance_.tilt() == input_.allowance.tilt()) return false;
    bool leans = false;
    const auto test = [&](const Real* direction, bool both_ways) {
      context_.check();
      for_each_row(input_.cone, [&](const Real* row) {
        const Real value = dot(row, direction, m_);
        leans = leans ||
                (both_ways ? std::abs(value) : -value) > this->slack * input_.allowance.of(row, direction);
      });
    };
    for (Index f = claim_.roles.points; f < claim_.claimed.rows.rows(); ++f)
      test(claim_.claimed.rows[f], false);
    for (Index l = 0; l < claim_.claimed.lines.rows(); ++l) test(claim_.claimed.lines[l], true);
    return leans;
  }

  Hull<Real> reference() { return solve(context_); }

  /// Near the allowance more than one hull is right. This one takes the road that the claim says it took.
  std::optional<Hull<Real>> second_reference() {
    if (has_plain_lists() && report_.method != Method::branch_search) return std::nullopt;
    Options options = context_.options();
    options.method = report_.method;
    options.detail_overrides.merge = report_.arithmetic == Arithmetic::merged;
    Context nested(context_, options);
    return solve(nested);
  }

  /// The middle of a facet of the reference is within an allowance of the boundary, on either side, and that
  /// is as near to a claimed row.
  bool comes_near(IndexRange face) const {
    Array<Real> middle(m_);
    for (const int i : face) add_multiple(middle.data(), Real{1}, input_.cone.rows[i], m_);
    const bool is_ray = claim_.roles.dual && face.front() == 0;
    for (Index f = is_ray ? claim_.roles.points : 0; f < claim_.claimed.rows.rows(); ++f) {
      const Real* plane = claim_.claimed.rows[f];
      Real reach = 0;
      for (const int i : face) reach += 2 * this->slack * allowance_.of(input_.cone.rows[i], plane);
      if (dot(middle.data(), plane, m_) <= reach) return true;
    }
    return false;
  }

 private:
  Hull<Real> solve(Context& context) const {
    return claim_.roles.dual ? floating_vertices(input_, context) : floating_facets(input_, context);
  }

  const Claim<Real>& claim_;
  const FloatingCone<Real>& input_;
  const Allowance<Real>& allowance_;
  Index m_;
  const Report& report_;
  Context& context_;
};

}  // namespace facetry::detail
