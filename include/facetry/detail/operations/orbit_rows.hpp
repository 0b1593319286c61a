// Between the orbits of a cone and the caller's scalars and rows.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../../rows.hpp"
#include "../drive/assemble/facets.hpp"
#include "../drive/assemble/generators.hpp"
#include "../drive/core/orbits.hpp"
#include "../frame/homogenise.hpp"

namespace facetry::detail {

template <class Scalar>
constexpr void require_exact() {
  static_assert(
      is_exact<Scalar> && !is_rounded<Scalar>,
      "facetry: symmetry needs an exact scalar, such as int, facetry::Integer or facetry::Rational");
}

template <class Scalar>
SymmetricCone symmetric_cone(const Generators<Scalar>& given, Context& context) {
  require_exact<Scalar>();
  const Vector<Scalar>& denominators = given.denominators;
  if (denominators.size() > 0) require_entries(denominators, "denominators", given.V.rows(), "V");
  const auto denominator = [&](Index i) { return denominators.size() > 0 ? denominators(i) : Scalar(1); };
  auto [cone, generators] = cone_of_generators(given.V, denominator, given.rays, given.lines, context);
  const RowLayout layout{cone.rows.rows(), generators};
  return {std::move(cone), layout};
}

template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq>
SymmetricCone symmetric_cone(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
                             const Eigen::MatrixBase<DerivedHeq>& Heq,
                             const Eigen::MatrixBase<DerivedBeq>& beq, Context& context) {
  require_exact<typename DerivedH::Scalar>();
  return {cone_of_constraints(H, b, Heq, beq, context), {H.rows() + 1, std::nullopt}};
}

template <class Scalar>
SymmetricCone symmetric_cone(const Facets<Scalar>& given, Context& context) {
  return symmetric_cone(given.H, given.b, given.Heq, given.beq, context);
}

template <class Description>
class OrbitRows;

/// Numbers the orbits as the caller sees them, and gives their rows as `Facets` or `Generators`.
template <template <class> class Description, class S>
class OrbitRows<Description<S>> {
  static constexpr bool has_facets = std::is_same_v<Description<S>, Facets<S>>;

 public:
  using Scalar = S;
  using Row = std::conditional_t<has_facets, Facet<S>, Generator<S>>;

  OrbitRows() = default;
  OrbitRows(std::shared_ptr<const OrbitIndex> index, RowLayout layout, const Report& report)
      : index_(std::move(index)), layout_(layout), report_(report) {}

  /// `hull` has a plane for each orbit of the index. Those that the result leaves out get no number.
  Description<S> number_orbits(Hull<Integer> hull, std::vector<Integer>& sizes) {
    Options options;
    options.threads = report_.threads;
    Context context(options);
    numbers_.assign(hull.planes.rows(), -1);
    for (const int orbit : order_of_rows(hull, context)) {
      numbers_[orbit] = to_int(orbits_.size());
      orbits_.push_back(orbit);
      sizes.push_back(index_->sizes()[orbit]);
    }
    return assemble(std::move(hull), context);
  }

  template <class Derived>
  std::optional<int> orbit_of(const Eigen::MatrixBase<Derived>& row, const S& last) const {
    static_assert(std::is_same_v<typename Derived::Scalar, S>,
                  "the row must have the scalar type of the orbits");
    if (!index_) return std::nullopt;
    Array<Integer> plane(index_->width());
    if (row.size() != plane.size() - 1 || (row.rows() != 1 && row.cols() != 1))
      throw InvalidInput("the row must be a vector of " + std::to_string(plane.size() - 1) + " coordinates");
    const auto& entries = readable(row);
    write_row<S>(plane.data(), plane.size(), [&](Index j) -> S {
      return j == 0 ? last : entries.rows() == 1 ? entries.coeff(0, j - 1) : entries.coeff(j - 1, 0);
    });
    for (Index j = 1; has_facets && j < plane.size(); ++j) plane[j] = -plane[j];
    const int orbit = index_->orbit_of(plane.data());
    return orbit < 0 || numbers_[orbit] < 0 ? std::nullopt : std::optional(numbers_[orbit]);
  }

  template <class Visit>
  void for_each(int number, const Visit& visit, const Options& options) const {
    const int orbit = orbit_with(number);
    Context context(options);
    const auto deliver = [&](const Integer* plane, IndexRange rows) {
      const Row row = row_of(plane, rows);
      const DeadlineScope callers_own_arithmetic(nullptr);
      if constexpr (std::is_void_v<decltype(visit(row))>) {
        visit(row);
        return true;
      } else {
        return static_cast<bool>(visit(row));
      }
    };
    index_->for_each(orbit, deliver, context);
  }

  Description<S> expand(const std::vector<int>& numbers, const Options& options) const {
    Array<int> orbits;
    for (const int number : numbers) orbits.push_back(orbit_with(number));
    Context context(options);
    return index_ ? assemble(index_->expand(orbits, context), context) : Description<S>();
  }

 private:
  int orbit_with(int number) const {
    if (number < 0 || number >= orbits_.size())
      refuse_index("orbit", to_size(number), to_size(orbits_.size()));
    return orbits_[number];
  }

  // The planes in the order in which assembly lists them.
  Array<int> order_of_rows(Hull<Integer> hull, Context& context) const {
    if constexpr (has_facets) {
      return orient_and_order<S>(hull, *layout_.generators, context);
    } else {
      const auto is_vertex = [&](int f) { return !hull.planes[f][0].is_zero(); };
      Array<int> order = output_order(hull.planes, is_vertex, context);
      const Array<int> rays = output_order(
          hull.planes, [&](int f) { return !is_vertex(f); }, context);
      order.append(rays.begin(), rays.end());
      return order;
    }
  }

  Description<S> assemble(Hull<Integer> hull, Context& context) const {
    Description<S> result;
    if constexpr (has_facets) {
      result = layout_.rows == 0
                   ? empty_facets<S>(index_->width() - 1)
                   : assemble_facets<S>(std::move(hull), layout_.rows, *layout_.generators, context);
    } else {
      const bool is_feasible = !hull.extreme.empty();
      result = assemble_generators<S>(std::move(hull), layout_.rows, context, is_feasible);
    }
    result.report = report_;
    return result;
  }

  Row row_of(const Integer* plane, IndexRange rows) const {
    using Traits = ScalarTraits<S>;
    const Array<int> on(rows.begin(), rows.end());
    Vector<S> entries(index_->width() - 1);
    const bool divides = !has_facets && is_rational<S> && !plane[0].is_zero();
    for (Index j = 0; j < entries.size(); ++j)
      entries(j) = Traits::from_fraction(has_facets ? -plane[j + 1] : plane[j + 1], divides ? plane[0] : 1);
    const S last = Traits::from_integer(divides ? 1 : plane[0]);
    if constexpr (has_facets) {
      const auto [points, apex] = *layout_.generators;
      return {std::move(entries), last, select_indices(on, 0, apex ? 0 : points),
              select_indices(on, points, layout_.rows)};
    } else {
      return {std::move(entries), last, select_indices(on, 1, layout_.rows)};
    }
  }

  std::shared_ptr<const OrbitIndex> index_;
  RowLayout layout_;
  Report report_;
  Array<int> orbits_;   // of the index, for each number
  Array<int> numbers_;  // the reverse, or -1
};

}  // namespace facetry::detail
