// Whether a point or a set lies in a set.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "../operations/membership.hpp"
#include "set.hpp"

namespace facetry::detail {

/// How far a set reaches beyond one side of a row.
template <class S>
struct Excess {
  std::optional<FieldFor<S>> value;  // nothing if it has no end
  long double rounding = 0;          // how much of that rounding can account for
  long double error = 0;             // and the errors that the two sets carry, as far as those are credible
};

/// The excess of `Q`, which is not empty, over each inequality of `rows`, and then over the two sides of each
/// equation. A bound on the error can be far too high, so it may cost a third of the digits at most.
template <class S>
std::vector<Excess<S>> excesses(const Constraints<S>& rows, SupportFunction<S>& Q,
                                [[maybe_unused]] const Options& options) {
  using Field = FieldFor<S>;
  const Index d = rows.unknowns();
  const Index n = rows.cone.rows.rows();
  const auto row_of = [&](Index side) {
    return row_or_line(rows.cone, side < n ? side : n + (side - n) / 2);
  };
  std::optional<Allowance<long double>> allowance;
  if constexpr (is_floating<S>) allowance = allowance_of<S>(rows.cone, options_of_rows(rows, options));
  std::vector<Excess<S>> all(to_size(n + 2 * rows.cone.lines.rows()));
  Array<long double> extents(d);
  Array<Field> normal(d);
  for (Index side = 0; side < length(all); ++side) {
    const Field* row = row_of(side);
    const int sign = side >= n && (side - n) % 2 == 1 ? -1 : 1;
    for (Index j = 0; j < d; ++j) normal[j] = row[j + 1] * -sign;
    const auto reach = Q.farthest(normal);
    if (!reach) continue;
    all[to_size(side)].value = reach->value - row[0] * sign;
    if constexpr (is_floating<S>) {
      Array<long double> point(1, 1);
      point.append(reach->point.begin(), reach->point.end());
      all[to_size(side)].rounding = 2 * (allowance->of(row, point.data()) + reach->noise);
      for (Index j = 0; j < d; ++j) extents[j] = std::max(extents[j], std::abs(reach->point[j]));
    }
  }
  if constexpr (is_floating<S>) {
    const long double credible = allowance->relative() * cancellation_for(allowance->relative());
    for (Index side = 0; side < length(all); ++side) {
      const long double* row = row_of(side);
      long double size = 0;
      for (Index j = 0; j < d; ++j) size += std::abs(row[j + 1]) * extents[j];
      // A far vertex has no say at a row that has a size of its own.
      const long double offset = std::abs(row[0]);
      if (offset > rows.error * length_of(row + 1, d))
        size = offset + std::min(size, offset * cancellation_for(allowance->relative()));
      const long double length = length_of(row + 1, d);
      all[to_size(side)].error =
          std::min((rows.error + Q.error()) * length, std::max(credible * size, rows.margin * length));
    }
  }
  return all;
}

template <class S>
bool holds_set(const Set<S>& P, const Set<S>& Q, std::optional<double> tolerance, Context& context) {
  require_tolerance(tolerance);
  SupportFunction<S> support(Q.form(), context);
  if (&P == &Q || support.is_empty()) return true;
  const Constraints<S> rows = P.own_rows(context);
  const Options options = joint_options(P.image_options(), Q.image_options(), {});
  const std::vector<Excess<S>> all = excesses(rows, support, options);
  const Index n = rows.cone.rows.rows();
  for (Index side = 0; side < length(all); ++side) {
    const Excess<S>& excess = all[to_size(side)];
    FieldFor<S> slack = 0;
    if constexpr (is_floating<S>) {
      const long double* row = row_or_line(rows.cone, side < n ? side : n + (side - n) / 2);
      slack = excess.rounding + (tolerance ? 0 : excess.error) +
              tolerance.value_or(options.tolerance.value_or(0)) * length_of(row + 1, rows.unknowns());
    }
    if (!excess.value || *excess.value > slack) return false;
  }
  return true;
}

/// A sum of polytopes as the image of the weights of their points.
template <class S>
Constraints<S> weights_of(const std::vector<FieldGenerators<S>>& summands, Index unknowns, Index d) {
  Constraints<S> weights(unknowns);
  weights.map.emplace(d, unknowns + 1);
  Index column = 1;
  for (const FieldGenerators<S>& summand : summands) {
    FieldFor<S>* sum = weights.cone.lines.add_row();
    sum[0] = -1;
    for (Index i = 0; i < summand.points.rows.rows(); ++i, ++column) {
      sum[column] = weights.cone.rows.add_row()[column] = 1;
      for (Index j = 0; j < d; ++j) (*weights.map)[j][column] = summand.points.rows[i][j];
    }
  }
  return weights;
}

/// Whether the least largest difference between the coordinates of `x` and a point of the image is noise.
template <class S>
bool is_in_image(const Constraints<S>& given, const Array<FieldFor<S>>& x, [[maybe_unused]] long double slack,
                 const Options& options, Context& context) {
  const Index m = given.unknowns() + 1;
  Constraints<S> gap(m);
  gap.precision = given.precision;
  for (Index i = 0; i < given.cone.rows.rows(); ++i)
    std::copy_n(given.cone.rows[i], m, gap.cone.rows.add_row());
  for (Index i = 0; i < given.cone.lines.rows(); ++i)
    std::copy_n(given.cone.lines[i], m, gap.cone.lines.add_row());
  gap.cone.rows.add_row()[m] = 1;
  for (Index side = 0; side < 2 * x.size(); ++side) {
    const int sign = side % 2 == 0 ? 1 : -1;
    FieldFor<S>* row = gap.cone.rows.add_row();
    for (Index c = 0; c < m; ++c) row[c] = (*given.map)[side / 2][c] * sign;
    row[0] -= x[side / 2] * sign;
    row[m] = 1;
  }
  gap.map.emplace(1, m + 1)[0][m] = 1;
  const Form<S> form{1, {}, std::move(gap), options};
  SupportFunction<S> support(form, context);
  if (support.is_empty()) return false;
  const auto least = support.farthest(0, -1).value();
  if constexpr (is_exact<S>) {
    return least.value.is_zero();
  } else {
    return -least.value <= slack + 4 * least.noise;
  }
}

/// A linear program decides where the facets may be too many to list.
template <class S, class Derived>
bool holds_point(const Set<S>& P, const Eigen::MatrixBase<Derived>& x, std::optional<double> tolerance,
                 Context& context) {
  constexpr Index most_weights = 400;
  const Form<S>& form = P.form();
  if (form.has_own_rows()) return holds_point(matrices_of(*form.constraints, form.options), x, tolerance);
  Index weights = 0;
  bool has_rays = false;
  for (const FieldGenerators<S>& summand : form.summands) {
    weights += summand.points.rows.rows();
    has_rays = has_rays || summand.rays.rows.rows() + summand.lines.rows.rows() > 0;
  }
  const bool is_listed = form.summands.empty()
                             ? road_for(*form.constraints, form.d, form.options) == ForcedRoad::vertices
                             : has_rays || weights > most_weights ||
                                   (form.d <= 3 && form.options.detail_overrides.road != ForcedRoad::oracle);
  if (is_listed) return holds_point(P.facets(context), x, tolerance);
  require_tolerance(tolerance);
  const Array<FieldFor<S>> point = vector_in_field<S>(x, "x", form.d);
  long double slack = tolerance.value_or(P.image_options().tolerance.value_or(0));
  if constexpr (is_floating<S>) {
    const long double relative = accuracy_of<S>(form.options).relative(form.d + 1);
    const long double rounding = relative * largest_magnitude(point.data(), form.d);
    slack +=
        rounding + std::min(SupportFunction<S>(form, context).error(), rounding * cancellation_for(relative));
  }
  return is_in_image(form.summands.empty() ? *form.constraints : weights_of(form.summands, weights, form.d),
                     point, slack, form.options, context);
}

}  // namespace facetry::detail
