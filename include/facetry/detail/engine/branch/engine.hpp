// The paper's method as an engine: from the generators of any cone to its facets.
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>

#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../lp/facet_sampler.hpp"
#include "../../lp/pointed.hpp"
#include "search.hpp"

namespace facetry::detail {
namespace branch {

/// A cheap look ahead: how many points lie on the facet that one ray from the centroid meets.
inline Index sample_facet_size(const Table<double>& U, double noise, const Context& context) {
  lp::FacetSampler sampler(U.rows(), U.width());
  for (Index k = 0; k < U.rows(); ++k) sampler.add_point(1.0, U[k]);
  return sampler.shoot(noise, context);
}

template <class Number>
std::optional<Boundary<Number>> search_pointed(const Table<Number>& rows, const Array<Number>& functional,
                                               const Settings& settings, Context& context) {
  const Chart<Number> chart(rows, functional, settings.tolerance, Units::per_column, context);
  if (settings.give_up_degree > 0) {
    const Index size = sample_facet_size(chart.U(), chart.noise(), context);
    if (size < rows.width() || static_cast<double>(size) < paying_facet_size(rows.rows()))
      return std::nullopt;
  }
  const auto found = search(chart, settings, context);
  if (!found) return std::nullopt;
  return found->release();
}

/// Takes facets of the quotient back to the given coordinates and rows. The lines lie in every facet.
template <class Number>
Boundary<Number> lift(const Boundary<Number>& quotient, const lp::Pointed<Number>& cone) {
  const Index m = cone.axes.rows();
  Boundary<Number> boundary{Table<Number>(quotient.planes.rows(), m), {}};
  Array<int> on;
  for (Index f = 0; f < quotient.planes.rows(); ++f) {
    for (Index c = 0; c < m; ++c)
      boundary.planes[f][c] = dot(quotient.planes[f], cone.axes[c], cone.axes.width());
    lp::normalise_row(boundary.planes[f], m);
    on = cone.lineal;
    for (const int k : quotient.incidence[f]) on.push_back(cone.others[k]);
    if (!cone.lineal.empty()) sort_indices(on);
    boundary.incidence.push_back(on);
  }
  return boundary;
}

template <class Number>
std::optional<Boundary<Number>> search_cone(const Table<Number>& rows, const Settings& settings,
                                            Context& context) {
  const auto cone = lp::make_pointed(rows, {}, settings.tolerance, context);
  if (!cone) return std::nullopt;
  // The whole space has no facet, and a half-space has one, which holds nothing but the lines.
  Boundary<Number> trivial{Table<Number>(0, cone->rows.width()), {}};
  if (cone->rows.width() == 1) {
    trivial.planes.push_back(cone->functional.data());
    trivial.incidence.push_back(Array<int>());
  }
  if (cone->rows.width() <= 1) return lift(trivial, *cone);
  const auto quotient = search_pointed(cone->rows, cone->functional, settings, context);
  if (!quotient) return std::nullopt;
  return lift(*quotient, *cone);
}

template <class Number>
bool is_polytope(const Table<Number>& rows) {
  for (Index k = 0; k < rows.rows(); ++k) {
    if (is_exact<Number> ? rows[k][0] <= 0 : rows[k][0] != 1) return false;
  }
  return true;
}

inline bool fits_int64(const Table<Integer>& table) {
  const Integer* const end = table[table.rows()];
  return std::find_if(table[0], end, [](const Integer& x) { return !x.fits_int64(); }) == end;
}

}  // namespace branch

/// The facets of the cone of `rows`, which have full rank and width 2 or more. Exact rows are primitive.
/// Floating rows are points `(1, x)` within the unit cube, or else of about unit length.
///
/// Gives nothing if decisions by `tolerance` contradict each other. A positive `give_up_degree` makes the run
/// a probe, which also gives nothing once it meets a vertex of higher degree, or facets too small to pay.
template <class Number>
std::optional<Boundary<Number>> branch_search(const Table<Number>& rows, double tolerance,
                                              Index give_up_degree, Context& context) {
  branch::Settings settings;
  settings.tolerance = is_exact<Number> ? 0 : tolerance;
  settings.give_up_degree = give_up_degree;
  auto boundary = branch::is_polytope(rows) ? branch::search_pointed(rows, {}, settings, context)
                                            : branch::search_cone(rows, settings, context);
  if constexpr (is_exact<Number>) {
    if (boundary) {
      const bool narrow =
          !context.overrides().wide && branch::fits_int64(boundary->planes) && branch::fits_int64(rows);
      context.report().arithmetic = narrow ? Arithmetic::machine_integer : Arithmetic::wide_integer;
    }
  }
  return boundary;
}

}  // namespace facetry::detail
