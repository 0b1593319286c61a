// Between the orbits of a cone and the caller's scalars and rows.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../drive/assemble/facets.hpp"
#include "../drive/assemble/generators.hpp"
#include "../drive/core/orbits.hpp"
#include "exact_rows.hpp"

namespace facetry::detail {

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
    Row row{};
    const auto deliver = [&](const Integer* plane, IndexRange rows) {
      set_row(row, plane, index_->width(), rows, layout_);
      return goes_on_after(visit, row);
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

  std::shared_ptr<const OrbitIndex> index_;
  RowLayout layout_;
  Report report_;
  Array<int> orbits_;   // of the index, for each number
  Array<int> numbers_;  // the reverse, or -1
};

}  // namespace facetry::detail
