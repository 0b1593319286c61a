// From a caller's permutations and maps to permutations of the essential rows.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "../../../symmetry/group.hpp"
#include "../../frame/homogenise.hpp"
#include "../../group/permutation.hpp"
#include "essential_cone.hpp"

namespace facetry::detail::symmetry {

/// Whether `images` has each of its places once.
template <class List>
bool is_permutation(List images) {
  std::sort(images.begin(), images.end());
  return std::equal(images.begin(), images.end(), sequence(length(images)).begin());
}

[[noreturn]] inline void refuse_symmetry(const std::string& name, const std::string& cause) {
  throw InvalidInput(name + " is no symmetry: " + cause);
}

/// `images` has, in the given space, the image of each essential row.
inline group::Permutation permutation_to(const Table<Integer>& images, const EssentialCone& cone,
                                         const std::string& name, Context& context) {
  const std::optional<Table<Integer>> reduced = cone.reduced(images, images.rows(), context);
  if (!reduced)
    refuse_symmetry(name, cone.has_generators() ? "it leaves the affine hull" : "it does not keep the lines");
  group::Permutation permutation;
  for (Index k = 0; k < images.rows(); ++k) {
    permutation.push_back(cone.find((*reduced)[k]));
    if (permutation.back() >= 0) continue;
    const int row = cone.sources()[k] - cone.first();
    refuse_symmetry(name, "the image of " + (row < 0 ? "the apex" : "row " + std::to_string(row)) +
                              (cone.has_generators() ? " is no vertex or extreme ray" : " is no facet"));
  }
  if (!is_permutation(permutation)) refuse_symmetry(name, "it takes two rows to the same");
  return permutation;
}

inline group::Permutation essential_permutation(const facetry::Permutation& given, const EssentialCone& cone,
                                                const std::string& name, Context& context) {
  const Table<Integer>& rows = cone.given().rows;
  const int first = cone.first();
  if (length(given) != rows.rows() - first || !is_permutation(given))
    throw InvalidInput(name + " must have each of the " + std::to_string(rows.rows() - first) +
                       " rows once, counted from 0");
  Table<Integer> images(0, rows.width());
  for (const int row : cone.sources())
    images.push_back(rows[row < first ? row : given[to_size(row - first)] + first]);
  return permutation_to(images, cone, name, context);
}

/// A multiple of the matrix that takes a homogeneous generator to its image, or an inequality to its
/// preimage.
inline Table<Integer> homogeneous_matrix(const CoordinateMap& map, const EssentialCone& cone,
                                         const std::string& name) {
  const Index m = cone.given().rows.width();
  if (map.linear.rows() != m - 1 || map.linear.cols() != m - 1 ||
      (map.offset.size() != m - 1 && map.offset.size() != 0)) {
    const std::string d = std::to_string(m - 1);
    throw InvalidInput(name + " must have a matrix of " + d + " x " + d + ", and an offset of " + d +
                       " entries or none");
  }
  Table<Integer> matrix(m, m);
  write_row<Rational>(matrix[0], m * m, [&](Index cell) -> Rational {
    const auto [r, c] = cone.has_generators() ? std::pair(cell / m, cell % m) : std::pair(cell % m, cell / m);
    if (r == 0) return c == 0 ? 1 : 0;
    return c > 0 ? map.linear(r - 1, c - 1) : map.offset.size() > 0 ? map.offset(r - 1) : 0;
  });
  return matrix;
}

inline group::Permutation essential_permutation(const CoordinateMap& map, const EssentialCone& cone,
                                                const std::string& name, Context& context) {
  const Table<Integer> matrix = homogeneous_matrix(map, cone, name);
  const Index m = matrix.width();
  const auto add_image = [&](const Integer* row, Table<Integer>& images) {
    Integer* const image = images.add_row();
    for (Index r = 0; r < m; ++r) image[r] = dot(matrix[r], row, m);
    context.poll();
  };
  const Cone<Integer>& given = cone.given();
  const Table<Integer> reduced = *cone.reduced(given.rows, given.rows.rows(), context);
  ExactBasis lines(m);
  Table<Integer> line_images(0, m);
  for (Index i = 0; i < given.rows.rows() + given.lines.rows(); ++i) {
    const bool is_line = i >= given.rows.rows() ||
                         std::all_of(reduced[i], reduced[i + 1], [](const Integer& x) { return x == 0; });
    if (is_line && lines.add(row_or_line(given, i), &context)) add_image(row_or_line(given, i), line_images);
  }
  const Index rank = line_images.rows();
  if (!EssentialCone::is_zero(cone.reduced(line_images, rank, context)) ||
      (cone.has_generators() && ExactBasis(m).add(line_images, sequence(rank), context).size() < rank))
    refuse_symmetry(name,
                    cone.has_generators() ? "it does not keep the lines" : "it does not keep the equations");
  Table<Integer> images(0, m);
  for (const int row : cone.sources()) add_image(given.rows[row], images);
  const group::Permutation permutation = permutation_to(images, cone, name, context);
  return cone.has_generators() ? permutation : group::inverse_of(permutation);
}

}  // namespace facetry::detail::symmetry
