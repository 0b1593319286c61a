// A result and its input as two cones, so that one check serves both directions.
#pragma once

#include <optional>
#include <string>

#include "../../../results.hpp"
#include "../../frame/homogenise.hpp"
#include "../../frame/points.hpp"

namespace facetry::detail {

/// What the rows of the two cones are to the caller.
struct Roles {
  bool dual = false;    // inequalities were given, and generators are claimed
  bool hidden = false;  // the first given row is not the caller's: it is the apex of a cone, or 1 >= 0
  Index points = 0;     // the first so many generators, on whichever side, are points

  std::string generator(Index i) const {
    if (i >= points) return "ray " + std::to_string(i - points);
    return hidden && !dual ? "the origin" : "row " + std::to_string(i) + " of V";
  }
  std::string given(Index i) const { return dual ? "row " + std::to_string(i - 1) + " of H" : generator(i); }
  std::string claimed(Index f) const { return dual ? generator(f) : "row " + std::to_string(f) + " of H"; }
  std::string given_line(Index i) const { return linear(i, dual); }
  std::string claimed_line(Index i) const { return linear(i, !dual); }

  static std::string linear(Index i, bool equation) {
    return equation ? "row " + std::to_string(i) + " of Heq" : "line " + std::to_string(i);
  }
};

/// The index lists of a result, in rows of the given cone.
struct ClaimedLists {
  Array<int> extreme;
  Incidence incidence;  // no lists if the result has the wrong number of them
  int dimension = -1;
  bool bounded = true;
};

/// The claim that `claimed.rows` are the facets of the cone `given`, and `claimed.lines` its equations.
template <class Number>
struct Claim {
  Cone<Number> given;
  Cone<Number> claimed;
  Roles roles;
  std::optional<ClaimedLists> lists;  // unset for a result that has only numbers
};

template <class Scalar>
Cone<NumberFor<Scalar>> cone_of(const Generators<Scalar>& generators, Index d, bool apex) {
  using Rows = Table<NumberFor<Scalar>>;
  Cone<NumberFor<Scalar>> cone{Rows(apex ? 1 : 0, d + 1), Rows(0, d + 1)};
  if (apex) cone.rows[0][0] = 1;
  const Vector<Scalar>* denominators = point_rows(generators).denominators;
  append_points(cone.rows, generators.V,
                [&](Index i) { return denominators ? (*denominators)(i) : Scalar(1); });
  append_directions(cone.rows, generators.rays, "rays");
  append_directions(cone.lines, generators.lines, "lines");
  return cone;
}

template <class Scalar>
Cone<NumberFor<Scalar>> cone_of(const Facets<Scalar>& facets, Index d, bool infinity) {
  using Rows = Table<NumberFor<Scalar>>;
  Cone<NumberFor<Scalar>> cone{Rows(infinity ? 1 : 0, d + 1), Rows(0, d + 1)};
  if (infinity) cone.rows[0][0] = 1;
  append_constraints(cone.rows, facets.H, "H", facets.b, "b");
  append_constraints(cone.lines, facets.Heq, "Heq", facets.beq, "beq");
  return cone;
}

/// Appends `first + row` for each row, or -1 where that is not below `last`.
template <class Rows>
void append_shifted(Array<int>& list, const Rows& rows, Index first, Index last) {
  for (const int row : rows) list.push_back(row >= 0 && first + row < last ? to_int(first + row) : -1);
}

template <class Scalar>
std::optional<ClaimedLists> lists_of(const Facets<Scalar>& hull, const Roles& roles, Index rows) {
  if (hull.vertices.empty() && hull.rays.empty() && hull.incidence.empty()) return std::nullopt;
  ClaimedLists lists{{}, {}, hull.dimension, hull.bounded};
  append_shifted(lists.extreme, hull.vertices, 0, roles.points);
  append_shifted(lists.extreme, hull.rays, roles.points, rows);
  if (!hull.ray_incidence.empty() && hull.ray_incidence.size() != hull.incidence.size()) return lists;
  Array<int> list;
  for (Index f = 0; f < length(hull.incidence); ++f) {
    list.clear();
    append_shifted(list, hull.incidence[f], 0, roles.points);
    if (!hull.ray_incidence.empty()) append_shifted(list, hull.ray_incidence[f], roles.points, rows);
    lists.incidence.push_back(list);
  }
  return lists;
}

template <class Scalar>
std::optional<ClaimedLists> lists_of(const Generators<Scalar>& generators, const Roles& roles, Index rows) {
  if (generators.facets.empty() && generators.incidence.empty() && generators.ray_incidence.empty())
    return std::nullopt;
  ClaimedLists lists{{}, {}, generators.dimension, true};
  append_shifted(lists.extreme, generators.facets, 1, rows);
  if (length(generators.incidence) != roles.points) return lists;
  Array<int> list;
  for (const Incidence* part : {&generators.incidence, &generators.ray_incidence}) {
    for (const IndexRange on : *part) {
      list.clear();
      append_shifted(list, on, 1, rows);
      lists.incidence.push_back(list);
    }
  }
  return lists;
}

}  // namespace facetry::detail
