// From floating inequalities to their vertices, so that a redundant row has no say in a close decision.
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "../oracle/few_vertices.hpp"
#include "bounding_rows.hpp"
#include "solve.hpp"

namespace facetry::detail {

/// Ascending `rows`, with the row 1 >= 0 in front.
inline Array<int> with_row_zero(const Array<int>& rows) {
  Array<int> all(1, 0);
  all.append(std::upper_bound(rows.begin(), rows.end(), 0), rows.end());
  return all;
}

/// Whether the rows that `result` does without can have changed nothing.
template <class Real>
bool is_beyond_sway(const FloatingCone<Real>& input, const CertifiedHull<Real>& result) {
  const Array<int> facets = with_row_zero(result.hull.extreme);
  if (facets.size() == input.cone.rows.rows()) return true;
  return result.is_decisive &&
         inequality_sizes(part_of(input.cone, facets), input.accuracy.epsilon) == input.allowance.sizes();
}

/// The `others` that `result` breaks by more than their allowance. It notes the error of the rest.
template <class Real>
Array<int> broken_rows(const Table<Real>& rows, const Array<int>& others, const Allowance<Real>& allowance,
                       CertifiedHull<Real>& result, Context& context) {
  const Contacts<Real> contacts(rows, others, allowance, context, result.hull.planes.rows());
  typename Contacts<Real>::Search search;
  Array<int> broken;
  const auto test = [&](const Real* generator) {
    context.check();
    contacts.find(generator, 1, search);
    for (const auto& contact : search.found) {
      if (contact.is_cut_off()) broken.push_back(contact.row);
      const Real error = allowance.to_distance(contact.value, rows[contact.row], generator);
      result.findings.error = std::max(result.findings.error, error);
    }
  };
  const Hull<Real>& hull = result.hull;
  for (Index f = 0; f < hull.planes.rows(); ++f) test(hull.planes[f]);
  for (Index l = 0; l < hull.equations.rows(); ++l) {
    Array<Real> line(hull.equations[l], hull.equations[l] + rows.width());
    test(line.data());
    scale(line.data(), Real{-1}, line.size());
    test(line.data());
  }
  sort_indices(broken);
  broken.erase(std::unique(broken.begin(), broken.end()), broken.end());
  return broken;
}

/// Unless the first attempt settles it, the bounding rows are solved alone. A simplified set can reach past a
/// row that the exact one does not, and such rows then join them.
template <class Real>
CertifiedHull<Real> certified_vertices(const FloatingCone<Real>& input, Context& context) {
  Roads<Real> roads(input, context);
  std::optional<CertifiedHull<Real>> first = roads.quick();
  if (first && is_beyond_sway(input, *first)) return std::move(*first);

  // In many dimensions the search for the bounding rows can cost more than all the rest.
  if (input.width() > BoundingRows<Real>::most_width_for_hull && !has_far_rows(input))
    return first ? std::move(*first) : roads.careful();

  const Array<int> all = sequence(input.cone.rows.rows());
  const BoundingRows<Real> bounding(input, context);
  const Report report = context.report();
  for (Array<int> rows = bounding.among(all); rows.size() < all.size();) {
    const FloatingCone<Real> part(part_of(input.cone, rows), Given::inequalities, 0, input.accuracy);
    CertifiedHull<Real> result = Roads<Real>(part, context).best();

    // Where noise closes a sliver early, the row that would end the flat set is redundant.
    if (result.is_nearly_flat) {
      const Report own = context.report();
      CertifiedHull<Real> whole = roads.careful();
      const Index flatness = has_vertex(result.hull) ? result.hull.lineality : 0;
      if (has_vertex(whole.hull) && whole.hull.lineality > flatness) return whole;
      context.report() = own;
    }
    if (!has_vertex(result.hull)) return result;

    Array<int> others;
    std::set_difference(all.begin(), all.end(), rows.begin(), rows.end(), std::back_inserter(others));
    Allowance<Real> allowance = part.allowance;
    if (!result.extents.empty()) allowance.allow_cancelled_offsets(result.extents);
    allowance.set_tilt(context.report().opened_by_tolerance ? Allowance<Real>::most_opening : 0);
    Array<int> broken = broken_rows(input.cone.rows, others, allowance, result, context);
    if (broken.empty()) {
      rename_rows(result.hull, rows);
      result.may_lack_twins = true;
      return result;
    }
    broken = with_row_zero(broken);
    const Array<int> joining = bounding.among(broken);
    // With the equations, the broken rows may all be redundant among themselves.
    const Array<int>& added = joining.size() > 1 ? joining : broken;
    rows.append(added.begin() + 1, added.end());
    sort_indices(rows);
    context.report() = report;
  }
  return first ? std::move(*first) : roads.careful();
}

/// Of rows that touch the same vertices and rays, names the first, whichever of them noise has put innermost.
template <class Real>
void name_first_rows(const FloatingCone<Real>& input, CertifiedHull<Real>& result, Context& context) {
  Hull<Real>& hull = result.hull;
  const Table<Real>& rows = input.cone.rows;
  if (hull.extreme.empty() || hull.extreme.back() < hull.extreme.size() + (hull.extreme.front() == 0 ? 0 : 1))
    return;
  const Contacts<Real> contacts(rows, sequence(hull.extreme.back()), input.allowance, context,
                                hull.extreme.size());
  const Incidence through = hull.incidence.transposed(to_size(rows.rows()));
  typename Contacts<Real>::Search search;
  Array<int> names = sequence(rows.rows());
  Array<char> is_named(rows.rows());
  for (const int row : hull.extreme) is_named[row] = 1;
  for (const int row : hull.extreme) {
    if (row == 0 || through[row].empty()) continue;
    context.check();
    contacts.find(hull.planes[through[row].front()], 1, search);
    for (const auto& contact : search.found) {
      if (contact.row >= row || contact.row == 0 || is_named[contact.row] != 0) continue;
      const Real* other = rows[contact.row];
      const auto touches = [&](int f) {
        return std::abs(dot(other, hull.planes[f], rows.width())) <=
               input.allowance.of(other, hull.planes[f]);
      };
      if (!std::all_of(through[row].begin(), through[row].end(), touches)) continue;
      Index count = 0;
      for (int f = 0; f < hull.planes.rows(); ++f) count += static_cast<Index>(touches(f));
      if (count > length(through[row])) continue;
      for (const int f : through[row]) {
        const Real value = dot(other, hull.planes[f], rows.width());
        result.findings.error =
            std::max(result.findings.error, input.allowance.to_distance(value, other, hull.planes[f]));
      }
      names[row] = contact.row;
      is_named[contact.row] = 1;
      break;
    }
  }
  for (int& row : hull.extreme) row = names[row];
  sort_indices(hull.extreme);
  // Transposing twice sorts the lists.
  hull.incidence = renumbered(hull.incidence, names)
                       .transposed(to_size(rows.rows()))
                       .transposed(to_size(hull.planes.rows()));
}

/// A row that the equations make constant but for noise touches rays alone, and is no side.
template <class Real>
void drop_rows_at_infinity(Hull<Real>& hull, Index rows) {
  Array<int> names(rows, -1);
  names[0] = 0;
  for (Index f = 0; f < hull.planes.rows(); ++f) {
    for (const int row : hull.incidence[f]) names[row] = hull.planes[f][0] != 0 ? row : names[row];
  }
  const auto is_at_infinity = [&](int row) { return names[row] < 0; };
  hull.extreme.erase(std::remove_if(hull.extreme.begin(), hull.extreme.end(), is_at_infinity),
                     hull.extreme.end());
  hull.incidence = renumbered(hull.incidence, names);
}

/// The exact road from the oracle engine's exact reading, if that has few vertices.
template <class Real>
std::optional<Hull<Real>> few_floating_vertices(const FloatingCone<Real>& input, Context& context) {
  std::optional<Hull<Integer>> exact = solve_by_oracle(exact_cone(input.cone, context), context);
  if (!exact) return std::nullopt;
  const Hull<Real> known = rounded_hull<Real>(std::move(*exact), Given::inequalities, context);
  const auto certify = [&](const FloatingCone<Real>& rows, Context& own) {
    return ExactRoad<Real>(rows, own, &known).run(Structure<Real>(rows, rows.allowance, own));
  };
  context.report().arithmetic = Arithmetic::merged;
  return input.accuracy.asks_for_exact_reading() ? reported(input, {known, {}}, context)
                                                 : solve_floating(input, certify, context);
}

template <class Real>
Hull<Real> floating_vertices(const FloatingCone<Real>& input, Context& context) {
  const auto certify = [](const FloatingCone<Real>& rows, Context& own) {
    CertifiedHull<Real> result = certified_vertices(rows, own);
    if (result.may_lack_twins && has_vertex(result.hull)) name_first_rows(rows, result, own);
    return result;
  };
  Hull<Real> hull = with_oracle_in_reserve(
      input.cone.rows, [&](Context& own) { return solve_floating(input, certify, own); },
      [&](Context& own) { return few_floating_vertices(input, own); }, context);
  if (has_vertex(hull) && !is_bounded(hull)) drop_rows_at_infinity(hull, input.cone.rows.rows());
  return hull;
}

}  // namespace facetry::detail
