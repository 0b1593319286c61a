// The group of affine symmetries of a polyhedron: found, or given and checked.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "../../engine/engine.hpp"
#include "../../group/stabiliser_chain.hpp"
#include "given_group.hpp"
#include "invariant_scale.hpp"
#include "modular_colours.hpp"
#include "symmetries.hpp"

namespace facetry::detail::symmetry {

/// The rows, and then their *centre*: the sum of the points, or 1 >= 0. A linear map that permutes the rows
/// and keeps the direction of the centre is affine, or permutes them as an affine one does.
inline Table<Integer> rows_and_centre(const EssentialCone& cone, Context& context) {
  Table<Integer> rows = cone.rows();
  const Index m = rows.width();
  Array<Integer> centre(m);
  if (cone.has_generators()) {
    Integer common = 1;
    for (Index i = 0; i < rows.rows(); ++i) common = rows[i][0].is_zero() ? common : lcm(common, rows[i][0]);
    for (Index i = 0; i < rows.rows(); ++i) {
      const Integer weight = rows[i][0].is_zero() ? 0 : common / rows[i][0];
      for (Index c = 0; c < m; ++c) centre[c] += weight * rows[i][c];
      if (i % 256 == 0) context.poll();
    }
  } else {
    std::copy_n((*cone.reduced(cone.given().rows, 1, context))[0], m, centre.begin());
  }
  rows.push_back(centre.data());
  return rows;
}

/// 0 for the anchors of `InvariantScale`, and 1 for the other rows.
inline Array<int> kinds_of_rows(const EssentialCone& cone, const Table<Integer>& with_centre,
                                Context& context) {
  const Index n = cone.rows().rows();
  Array<int> kinds(n, 1);
  if (cone.has_generators()) {
    for (Index i = 0; i < n; ++i) kinds[i] = static_cast<int>(with_centre[i][0].is_zero());
  } else {
    const lp::Pointed<Integer> pointed = *lp::make_pointed(with_centre, {to_int(n)}, 0, context);
    for (const int row : pointed.lineal) {
      if (row < n) kinds[row] = 0;
    }
  }
  return kinds;
}

/// Nothing if the budget is spent.
inline std::optional<Symmetries> find_symmetries(const EssentialCone& cone, Work budget, Context& context) {
  const Table<Integer>& rows = cone.rows();
  if (rows.rows() <= 1) return Symmetries();
  const Table<Integer> with_centre = rows_and_centre(cone, context);
  const Array<int> kinds = kinds_of_rows(cone, with_centre, context);
  const bool are_points = cone.has_generators() && std::count(kinds.begin(), kinds.end(), 1) == 0;
  std::optional<group::PairColours> colours;
  if (!are_points)
    colours = InvariantScale::colours(rows, kinds, cone.has_generators() ? nullptr : with_centre[rows.rows()],
                                      context);
  const bool is_full = are_points || colours;
  if (!colours) {
    Array<Integer> divisors(rows.rows(), 1);
    for (Index i = 0; i < rows.rows(); ++i)
      divisors[i] = cone.has_generators() && kinds[i] == 0 ? rows[i][0] : 1;
    colours = ModularColours::of(rows, divisors, kinds, context);
  }
  std::optional<Symmetries> found = search_symmetries(with_centre, *colours, budget, context);
  if (found) found->is_full = is_full;
  return found;
}

inline Symmetries given_symmetries(const EssentialCone& cone, const OrbitOptions& options, Context& context) {
  Symmetries given{{}, {}, 1, false};
  const Index n = cone.rows().rows();
  if (n == 0) return given;
  const LinearMaps maps(rows_and_centre(cone, context), sequence(n), context);
  const auto add_all = [&](const auto& list, const std::string& kind) {
    for (std::size_t k = 0; list && k < list->size(); ++k) {
      const std::string name = kind + " " + std::to_string(k);
      const Permutation permutation = essential_permutation((*list)[k], cone, name, context);
      const auto keeps_kind = [&](int row) {
        return (cone.rows()[row][0] == 0) == (cone.rows()[permutation[row]][0] == 0);
      };
      if (cone.has_generators() && !std::all_of(permutation.begin(), permutation.end(), keeps_kind))
        refuse_symmetry(name, "it takes a vertex to a ray");
      if (!group::is_identity(permutation) && !given.add(permutation, maps, context))
        refuse_symmetry(name, "no affine map moves the rows in that way");
    }
  };
  add_all(options.permutations, "permutation");
  add_all(options.maps, "map");
  using group::StabiliserChain;
  given.order =
      StabiliserChain(n, given.generators, std::nullopt, StabiliserChain::Completeness::proved, context)
          .order();
  return given;
}

/// Prunes `cone` on the way. If symmetries take each point to every other, all are vertices, and need no
/// programs.
inline Symmetries symmetries_of(EssentialCone& cone, const OrbitOptions& options, Context& context) {
  const Index n = cone.rows().rows();
  bool are_points = cone.has_generators() && n > 0;
  for (Index i = 0; i < n && are_points; ++i) are_points = !cone.rows()[i][0].is_zero();
  std::optional<Symmetries> found;
  const Work m = cone.rows().width();
  const Work programs = 50 * n * m * (n + m * m);  // about what pruning costs
  if (are_points) found = find_symmetries(cone, programs, context);
  if (!(found && group::RowOrbits(n, found->generators).size(0) == n) && cone.prune(context)) found.reset();
  if (options.permutations || options.maps) return given_symmetries(cone, options, context);
  return found ? std::move(*found) : find_symmetries(cone, unlimited, context).value();
}

inline SymmetryGroup in_given_rows(const Symmetries& symmetries, const EssentialCone& cone) {
  SymmetryGroup group{symmetries.order, {}, symmetries.is_full};
  const Array<int>& sources = cone.sources();
  for (const Permutation& generator : symmetries.generators) {
    Array<int> images = sequence(cone.given().rows.rows());
    for (Index k = 0; k < sources.size(); ++k) images[sources[k]] = sources[generator[k]];
    facetry::Permutation& given = group.generators.emplace_back(images.begin() + cone.first(), images.end());
    for (int& row : given) row -= cone.first();
  }
  return group;
}

}  // namespace facetry::detail::symmetry
