// The order of the checks. All are on the numbers of the result but the last, which is on its index lists.
#pragma once

#include <algorithm>
#include <string>
#include <type_traits>
#include <utility>

#include "contacts.hpp"
#include "judges.hpp"
#include "lists.hpp"

namespace facetry::detail {

inline Verdict missing_row(const Roles& roles, IndexRange face) {
  std::string names;
  Index named = 0;
  for (const int i : face) {
    if (roles.dual && i == 0) continue;
    if (++named <= 8) names += (named > 1 ? ", " : "") + roles.given(i);
  }
  if (named > 8) names += " and " + std::to_string(named - 8) + " more";
  return {Fault::missing, -1,
          std::string(roles.dual ? "a vertex or a ray" : "a facet") + " is missing" +
              (named > 0 ? ": the one on " + names : "")};
}

/// `rows` counts the claimed rows without the facet at infinity.
template <class Number, class Judge>
Verdict compare_with_reference(const Claim<Number>& claim, Index rows, const Incidence& on,
                               const Hull<Number>& reference, Judge& judge, Context& context) {
  const Roles& roles = claim.roles;
  const Index equations = claim.claimed.lines.rows();
  const Array<int> all = sequence(claim.given.rows.rows());
  const std::string counts = std::string(roles.dual ? "the number of lines" : "the number of equations") +
                             " is " + std::to_string(equations) + ", but should be " +
                             std::to_string(reference.equations.rows());
  // Within the allowance a set may be flatter than the reference has it, and need not be.
  const bool must_agree = judge.is_strict() || judge.leans_on_tilt();
  if (must_agree && reference.equations.rows() < equations) return {Fault::wrong_equation, -1, counts};
  if (roles.dual && !has_vertex(reference))
    return judge.is_strict() ? Verdict{Fault::violated, 0, "the set is empty"} : Verdict();
  if (must_agree && roles.dual && rows > roles.points && is_bounded(reference))
    return {Fault::violated, to_int(roles.points), "the set is bounded, so it has no ray"};
  Verdict spare = find_spare(claim, on, judge, context);
  // A set that is only just flat may as well have facets on both sides.
  if (reference.equations.rows() > equations && (judge.is_strict() || spare.fault == Fault::redundant ||
                                                 !judge.comes_near({all.data(), all.data() + all.size()})))
    return {Fault::missing_equation, -1, counts};
  // Once rounded, the true facets of an exact hull can look redundant; then the reference has as many.
  Index surplus = rows;
  for (const IndexRange face : reference.incidence)
    surplus -= static_cast<Index>(roles.dual || (!face.empty() && face.front() < roles.points));
  if (!spare && (surplus > 0 || is_exact<Number>)) return spare;

  const Incidence through = on.transposed(to_size(all.size()));
  for (const IndexRange face : reference.incidence) {
    context.poll();
    if (face.empty()) continue;
    const IndexRange near = through[*std::min_element(
        face.begin(), face.end(), [&](int a, int b) { return through[a].size() < through[b].size(); })];
    const auto has_face = [&](int f) {
      return std::all_of(face.begin(), face.end(),
                         [&](int i) { return std::binary_search(on[f].begin(), on[f].end(), i); });
    };
    if (std::none_of(near.begin(), near.end(), has_face) && !judge.comes_near(face))
      return missing_row(roles, face);
  }
  if (surplus == 0) return {};
  if (!judge.is_strict()) return {};
  return {surplus > 0 ? Fault::redundant : Fault::missing, -1,
          "the exact result has " + std::to_string(std::abs(surplus)) +
              (surplus > 0 ? " rows fewer" : " rows more")};
}

template <class Number>
bool has_direction(const Claim<Number>& claim) {
  const auto any = [](const Number* first, const Number* last) {
    return std::any_of(first, last, [](const Number& x) { return x != 0; });
  };
  const Cone<Number>& given = claim.given;
  return any(given.rows[claim.roles.points], given.rows[given.rows.rows()]) ||
         any(given.lines[0], given.lines[given.lines.rows()]);
}

template <class Number, class Judge>
Verdict check_with(Claim<Number>& claim, Judge& judge, Context& context) {
  const Roles& roles = claim.roles;
  const Index rows = claim.claimed.rows.rows();
  const Index d = claim.given.rows.width() - 1;
  Implied implied;
  implied.rank = d + 1 - claim.claimed.lines.rows();
  if (Verdict verdict = find_zero_ray(claim); !verdict) return verdict;
  if (Verdict verdict = check_equations(claim, judge, context); !verdict) return verdict;
  if (Verdict verdict = find_contacts(claim, judge, implied.on, context); !verdict) return verdict;
  if (Verdict verdict = find_loose(claim, implied.on); !verdict) return verdict;
  if (!roles.dual) add_infinity(claim, implied.on);

  // A row on every plane may belong to a line, or a plane that it is off may be missing; the lists cannot
  // tell.
  const bool has_lines = claim.given.lines.rows() > 0;
  const ExtremeRows extreme(implied.on, claim.given.rows.rows(), has_lines ? 0 : implied.rank, context);
  Hull<Number> hull = extreme.hull(Boundary<Number>{{}, implied.on});
  implied.incidence = std::move(hull.incidence);
  implied.extreme = std::move(hull.extreme);
  const bool may_close = !has_lines && extreme.linear().empty() && judge.trusts_closure(implied.rank);
  implied.closed = may_close && is_closed(implied.incidence, implied.extreme, implied.rank, context);
  // Near the tolerance the numbers can be read in several ways, and the lists say which is meant.
  const bool lists_close = !is_exact<Number> && may_close && !implied.closed && claim.lists &&
                           ListCheck(*claim.lists, implied, roles, rows).proves_complete(context);

  Index dimension = roles.dual ? d : implied.rank - 1;
  if (!implied.closed && !lists_close) {
    Hull<Number> reference = judge.reference();
    if (Verdict verdict = compare_with_reference(claim, rows, implied.on, reference, judge, context);
        !verdict) {
      std::optional<Hull<Number>> second = judge.second_reference();
      if (!second || !compare_with_reference(claim, rows, implied.on, *second, judge, context))
        return verdict;
      reference = std::move(*second);
    }
    if (roles.dual) dimension = d - reference.lineality;
  }

  if (!claim.lists) return {};
  const bool is_clear = judge.is_strict() || implied.closed || !roles.dual;
  if (is_clear && claim.lists->dimension != dimension) {
    return {Fault::wrong_lists, -1,
            "the dimension is " + std::to_string(claim.lists->dimension) + ", but should be " +
                std::to_string(dimension)};
  }
  if (!roles.dual && claim.lists->bounded == has_direction(claim))
    return {Fault::wrong_lists, -1,
            claim.lists->bounded ? "the set is unbounded, but `bounded` is set"
                                 : "the set is bounded, but `bounded` is not set"};
  implied.closed = implied.closed && judge.has_plain_lists();
  const ListCheck lists(*claim.lists, implied, roles, rows);
  if (Verdict verdict = lists.run(is_exact<Number>, context); !verdict) return verdict;
  // However unclear the numbers are, the faces of a polytope fit.
  const bool is_polytope =
      roles.dual ? rows == roles.points && claim.lists->dimension == implied.rank - 1 : claim.lists->bounded;
  const bool is_proven = is_exact<Number> || implied.closed || lists_close;
  if (is_proven || !may_close || !is_polytope || implied.rank < 3 || lists.proves_complete(context))
    return {};
  return {Fault::wrong_lists, -1, "the lists of the incidence do not close up into a surface"};
}

/// Where there is no point, or none is claimed.
template <class Scalar, class Number>
Verdict check_empty(const Claim<Number>& claim, const Report& report, Context& context) {
  const Cone<Number>& claimed = claim.claimed;
  const Index m = claimed.rows.width();
  if (claim.roles.dual) {
    Hull<Number> hull;
    if constexpr (is_exact<Scalar>) {
      hull = solve_exactly(claim.given, context);
    } else {
      const FloatingCone<Number> input = input_of<Scalar>(claim, report, context.options());
      hull = floating_vertices(input, context);
      // Rows that miss each other by about their allowance may meet on one road and not on the other.
      if (has_vertex(hull) && report.arithmetic == Arithmetic::merged) {
        Options options = context.options();
        options.detail_overrides.merge = true;
        Context nested(context, options);
        hull = floating_vertices(input, nested);
      }
    }
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      if (hull.planes[f][0] != 0) return missing_row(claim.roles, hull.incidence[f]);
    }
    if (claimed.rows.rows() + claimed.lines.rows() > 0)
      return {Fault::redundant, -1, "the empty set has no rays or lines"};
  } else {
    if (claimed.rows.rows() > 0) return {Fault::loose, 0, "row 0 of H touches no point, since there is none"};
    if (claimed.lines.rows() == 0)
      return {Fault::missing_equation, -1, "the empty set needs the equation 0 x = 1"};
    const Number* row = claimed.lines[0];
    if (claimed.lines.rows() > 1 || row[0] == 0 ||
        std::any_of(row + 1, row + m, [](const Number& x) { return x != 0; }))
      return {Fault::wrong_equation, 0, "the empty set has the one equation 0 x = 1"};
  }
  return claim.lists ? Verdict{Fault::wrong_lists, -1, "the empty set has no index lists"} : Verdict();
}

template <class Scalar, class Number>
Verdict check_claim(Claim<Number> claim, const Report& report, Context& context) {
  if (claim.roles.points == 0) return check_empty<Scalar>(claim, report, context);
  if constexpr (is_exact<Scalar>) {
    ExactJudge<Number> judge(claim, context);
    return check_with(claim, judge, context);
  } else {
    const auto check_against = [&](const FloatingCone<Number>& input, Claim<Number> own) {
      const Allowance<Number> allowance = allowance_for(input, own);
      RealJudge<Number> judge(own, input, allowance, report, context);
      return check_with(own, judge, context);
    };
    const FloatingCone<Number> input = input_of<Scalar>(claim, report, context.options());
    if (!claim.roles.dual) return check_against(input, std::move(claim));
    Verdict verdict = check_against(input, claim);
    if (verdict || !input.allowance.has_units()) return verdict;
    // Redundant rows may have suggested units that the set does not have.
    return check_against(as_near_rows_see_it<Number>(input, 0, context), std::move(claim));
  }
}

}  // namespace facetry::detail
