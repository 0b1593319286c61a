// From a caller's exact polyhedron to its cone, and from one plane of that back to a row.
#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>
#include <vector>

#include "../../results.hpp"
#include "../../rows.hpp"
#include "../drive/given_cone.hpp"
#include "../frame/homogenise.hpp"

namespace facetry::detail {

template <class Scalar>
constexpr void require_exact() {
  static_assert(is_exact<Scalar> && !is_rounded<Scalar>,
                "facetry: symmetry and streaming need an exact scalar, such as int, facetry::Integer or "
                "facetry::Rational");
}

template <class Scalar>
GivenCone given_cone(const Generators<Scalar>& given, Context& context) {
  require_exact<Scalar>();
  const Vector<Scalar>& denominators = given.denominators;
  if (denominators.size() > 0) require_entries(denominators, "denominators", given.V.rows(), "V");
  const auto denominator = [&](Index i) { return denominators.size() > 0 ? denominators(i) : Scalar(1); };
  auto [cone, generators] = cone_of_generators(given.V, denominator, given.rays, given.lines, context);
  const RowLayout layout{cone.rows.rows(), generators};
  return {std::move(cone), layout};
}

template <class Scalar>
GivenCone given_cone(const Facets<Scalar>& given, Context& context) {
  require_exact<Scalar>();
  return {cone_of_constraints(given.H, given.b, given.Heq, given.beq, context),
          {given.H.rows() + 1, std::nullopt}};
}

template <class DerivedV, class DerivedR, class Scalar = typename DerivedV::Scalar>
Generators<Scalar> as_generators(const Eigen::MatrixBase<DerivedV>& V,
                                 const Eigen::MatrixBase<DerivedR>& rays) {
  Generators<Scalar> generators;
  generators.V = V;
  generators.rays = rays;
  return generators;
}

/// A vector of offsets may be a row or a column.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq,
          class Scalar = typename DerivedH::Scalar>
Facets<Scalar> as_facets(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
                         const Eigen::MatrixBase<DerivedHeq>& Heq, const Eigen::MatrixBase<DerivedBeq>& beq) {
  require_entries(b, "b", H.rows(), "H");
  require_entries(beq, "beq", Heq.rows(), "Heq");
  Facets<Scalar> facets;
  facets.H = H;
  facets.b = b.reshaped();
  facets.Heq = Heq;
  facets.beq = beq.reshaped();
  return facets;
}

/// Keeps the ascending `rows` in `[first, last)`, counted from `first`.
inline void write_list(std::vector<int>& list, IndexRange rows, Index first, Index last) {
  list.assign(std::lower_bound(rows.begin(), rows.end(), first),
              std::lower_bound(rows.begin(), rows.end(), last));
  for (int& row : list) row -= to_int(first);
}

/// Sets `facet` to a primitive plane of `width` numbers, with these rows of the cone on it.
template <class Scalar>
void set_row(Facet<Scalar>& facet, const Integer* plane, Index width, IndexRange rows,
             const RowLayout& layout) {
  facet.h.resize(width - 1);
  for (Index j = 1; j < width; ++j) facet.h(j - 1) = ScalarTraits<Scalar>::from_integer(-plane[j]);
  facet.b = ScalarTraits<Scalar>::from_integer(plane[0]);
  const auto [points, apex] = *layout.generators;
  write_list(facet.vertices, rows, 0, apex ? 0 : points);
  write_list(facet.rays, rows, points, layout.rows);
}

template <class Scalar>
void set_row(Generator<Scalar>& generator, const Integer* plane, Index width, IndexRange rows,
             const RowLayout& layout) {
  using Traits = ScalarTraits<Scalar>;
  const bool divides = is_rational<Scalar> && !plane[0].is_zero();
  generator.x.resize(width - 1);
  for (Index j = 1; j < width; ++j)
    generator.x(j - 1) = divides ? Traits::from_fraction(plane[j], plane[0]) : Traits::from_integer(plane[j]);
  generator.denominator = Traits::from_integer(divides ? 1 : plane[0]);
  write_list(generator.facets, rows, 1, layout.rows);
}

/// Calls the caller's `visit`, and returns whether to go on.
template <class Visit, class Row>
bool goes_on_after(Visit& visit, const Row& row) {
  const DeadlineScope callers_own_arithmetic(nullptr);
  if constexpr (std::is_void_v<decltype(visit(row))>) {
    visit(row);
    return true;
  } else {
    return static_cast<bool>(visit(row));
  }
}

}  // namespace facetry::detail
