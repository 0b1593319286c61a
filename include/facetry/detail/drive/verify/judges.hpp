// The two standards of right: exact, and within a tolerance. They matter where the incidence proves nothing,
// and the claim is held against a second hull of the same input, the *reference*.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "../solve.hpp"
#include "allowance.hpp"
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
  /// Whether a reference with as many rows excuses one that looks redundant.
  bool excuses() const { return false; }
  /// Whether the lists of a right result are the face lattice that its numbers show.
  bool has_plain_lists() const { return true; }
  /// Whether given row `i`, which touches claimed row `f`, is beyond doubt on it.
  bool is_flush(int /*f*/, int /*i*/) const { return true; }
  Hull<Number> reference() { return solve_exactly(claim_.given, context_); }

  /// Whether a claimed row stands for a face that none of them touches in full.
  bool comes_near(IndexRange /*face*/) { return false; }

 private:
  const Claim<Number>& claim_;
  Context& context_;
};

template <class Real>
class RealJudge : public RealGauge<Real> {
 public:
  /// `claim` is in the coordinates of `allowance`, and `input` is its given cone as it was before.
  RealJudge(const Claim<Real>& claim, Cone<Real> input, const Allowance<Real>& allowance,
            const Report& report, Real scalar_epsilon, Context& context)
      : RealGauge<Real>(claim.given.rows, allowance.slack(), scalar_epsilon, context),
        claim_(claim),
        input_(std::move(input)),
        allowance_(allowance),
        m_(claim.given.rows.width()),
        accuracy_{scalar_epsilon, std::nullopt},
        mean_(m_),
        merged_(report.arithmetic == Arithmetic::merged),
        context_(context) {
    const std::optional<double> chosen = context.options().tolerance;
    const bool was_run = report.engine != Engine::none || report.error > 0;
    if (chosen ? *chosen == 0 : report.tolerance == 0 && was_run) accuracy_.given = 0;
    // A merged result has been through the exact hull, so that is affordable, and the sharper reference.
    const bool sharp = merged_ && claim.roles.points == input_.rows.rows() && !claim.roles.dual &&
                       input_.lines.rows() + claim.claimed.lines.rows() == 0;
    if (allowance.is_chosen() && !sharp) accuracy_.given = chosen.value_or(report.tolerance);
    for (Index i = 0; i < claim.given.rows.rows(); ++i)
      add_multiple(mean_.data(), 1 / static_cast<Real>(claim.given.rows.rows()), claim.given.rows[i], m_);
  }

  bool is_strict() const { return accuracy_.given == 0.0; }
  bool excuses() const { return !allowance_.is_chosen(); }
  bool has_plain_lists() const { return !merged_ && !is_strict(); }

  /// A set hardly thicker than the tolerance keeps its sides apart at far less than that.
  bool is_flush(int f, int i) const {
    const Real* plane = claim_.claimed.rows[f];
    const Real depth = dot(plane, mean_.data(), m_);
    const Real zero =
        allowance_.surely_zero() > 0 ? allowance_.surely_zero() * (merged_ ? 1 : 8) : allowance_.slack();
    const bool is_equation = depth <= zero / 256;
    return std::abs(dot(plane, claim_.given.rows[i], m_)) <=
           (is_equation ? zero : std::min(zero, depth / 256));
  }

  Hull<Real> reference() {
    Hull<Real> hull = solve_again();
    // A set that is only just flat may fall either way, and the reference should fall as the claim does.
    const Index surplus = hull.equations.rows() - claim_.claimed.lines.rows();
    if (!is_strict() && (surplus < 0 || (surplus > 0 && accuracy_.given))) {
      accuracy_.given = surplus < 0 ? 2 * allowance_.distance() : *accuracy_.given / 4;
      if (surplus > 0 && claim_.roles.dual && !context_.options().tolerance) accuracy_.given.reset();
      hull = solve_again();
    }
    // The middle of a reference facet is within twice its error of the boundary, and that within reach of a
    // row.
    reach_ = allowance_.slack() * static_cast<Real>(1 + 2 * context_.report().error / allowance_.distance());
    return hull;
  }

  bool comes_near(IndexRange face) {
    if (!planes_) planes_.emplace(claim_.claimed.rows, sequence(claim_.claimed.rows.rows()), context_);
    Array<Real> middle(m_);
    for (const int i : face)
      add_multiple(middle.data(), 1 / static_cast<Real>(face.size()), claim_.given.rows[i], m_);
    planes_->find_below(middle.data(), reach_, hits_);
    return !hits_.empty();
  }

 private:
  Hull<Real> solve_again() {
    return claim_.roles.dual ? solve_constraints(input_, accuracy_, context_)
                             : solve_points(input_, claim_.roles.points, accuracy_, context_);
  }

  const Claim<Real>& claim_;
  Cone<Real> input_;
  const Allowance<Real>& allowance_;
  Index m_;
  Accuracy<Real> accuracy_;  // of the reference
  Array<Real> mean_;         // of the given rows
  bool merged_;
  Real reach_ = 0;
  std::optional<PointTree<Real>> planes_;
  Array<typename PointTree<Real>::Hit> hits_;
  Context& context_;
};

}  // namespace facetry::detail
