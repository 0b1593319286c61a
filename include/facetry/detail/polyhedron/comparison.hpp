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

/// A bound on the error of a chain is one distance for the whole set, and can be far too high. So it counts
/// for this many times the local rounding at most: 45 for doubles.
inline long double most_roundings(long double relative) {
  return std::max(std::sqrt(cancellation_for(relative)) / 4, 1.0L);
}

/// The row behind each side: the inequalities of `rows`, and then each equation twice.
template <class S>
const FieldFor<S>* row_of_side(const Constraints<S>& rows, Index side) {
  const Index n = rows.cone.rows.rows();
  return row_or_line(rows.cone, side < n ? side : n + (side - n) / 2);
}

/// The excess over each side of a set that is not empty. `farthest(u)` is as for a `SupportFunction`, and the
/// set carries `error()`.
template <class S, class Farthest, class Error>
std::vector<Excess<S>> excesses(const Constraints<S>& rows, const Farthest& farthest,
                                [[maybe_unused]] const Error& error,
                                [[maybe_unused]] const Options& options) {
  const Index d = rows.unknowns();
  const Index n = rows.cone.rows.rows();
  std::optional<Allowance<long double>> allowance;
  if constexpr (is_floating<S>) allowance = allowance_of<S>(rows.cone, options_of_rows(rows, options));
  std::vector<Excess<S>> all;
  Array<FieldFor<S>> normal(d);
  for (Index side = 0; side < n + 2 * rows.cone.lines.rows(); ++side) {
    Excess<S>& excess = all.emplace_back();
    const FieldFor<S>* row = row_of_side(rows, side);
    const int sign = side >= n && (side - n) % 2 == 1 ? -1 : 1;
    for (Index j = 0; j < d; ++j) normal[j] = row[j + 1] * -sign;
    const auto reach = farthest(normal);
    if (!reach) continue;
    excess.value = reach->value - row[0] * sign;
    if constexpr (is_floating<S>) {
      Array<long double> point(1, 1);
      point.append(reach->point.begin(), reach->point.end());
      excess.rounding = 2 * (allowance->of(row, point.data()) + reach->noise);
      const long double length = length_of(row + 1, d);
      excess.error =
          std::min((rows.error + error()) * length,
                   std::max(most_roundings(allowance->relative()) * excess.rounding, rows.margin * length));
    }
  }
  return all;
}

template <class S>
std::vector<Excess<S>> excesses(const Constraints<S>& rows, SupportFunction<S>& Q, const Options& options) {
  return excesses(
      rows, [&](const Array<FieldFor<S>>& u) { return Q.farthest(u); }, [&] { return Q.error(); }, options);
}

template <class S>
bool are_all_noise(const std::vector<Excess<S>>& all, [[maybe_unused]] const Constraints<S>& rows,
                   [[maybe_unused]] std::optional<double> tolerance,
                   [[maybe_unused]] const Options& options) {
  for (Index side = 0; side < length(all); ++side) {
    const Excess<S>& excess = all[to_size(side)];
    FieldFor<S> slack = 0;
    if constexpr (is_floating<S>) {
      const long double length = length_of(row_of_side(rows, side) + 1, rows.unknowns());
      slack = excess.rounding + (tolerance ? 0 : excess.error) +
              tolerance.value_or(options.tolerance.value_or(0)) * length;
    }
    if (!excess.value || *excess.value > slack) return false;
  }
  return true;
}

template <class S>
bool holds_set(const Set<S>& P, const Set<S>& Q, std::optional<double> tolerance, Context& context) {
  require_tolerance(tolerance);
  SupportFunction<S> support(Q.form(), context);
  if (&P == &Q || support.is_empty()) return true;
  const Constraints<S> rows = P.own_rows(context);
  const Options options = joint_options(P.image_options(), Q.image_options(), {});
  return are_all_noise(excesses(rows, support, options), rows, tolerance, options);
}

/// For each column, the least distance at which a plane crosses that axis away from the origin; 0 if none
/// does.
inline Array<long double> nearest_crossings(const Cone<long double>& cone) {
  Array<long double> nearest(cone.rows.width());
  for_each_row(cone, [&](const long double* row) {
    for (Index c = 1; c < nearest.size(); ++c) {
      const long double own = row[c] != 0 ? std::abs(row[0] / row[c]) : 0;
      if (own > 0 && own < most_error && (nearest[c] == 0 || own < nearest[c])) nearest[c] = own;
    }
  });
  return nearest;
}

/// How large the terms may have been that a floating point is left of. A far bound does not make them larger.
template <class S>
long double largest_terms(const Array<long double>& x) {
  return cancellation_for<long double>(epsilon<S>) * largest_magnitude(x.data(), x.size());
}

/// A small coordinate may be what is left of a sum, so it has the rounding of one on the nearest plane.
template <class S>
bool is_in_rows(const Constraints<S>& rows, const Array<FieldFor<S>>& x, std::optional<double> tolerance,
                const Options& options) {
  [[maybe_unused]] Array<long double> nearest;
  if constexpr (is_floating<S>) {
    nearest = nearest_crossings(rows.cone);
    const long double most = largest_terms<S>(x);
    for (long double& distance : nearest) distance = std::min(distance, most);
  }
  const auto farthest = [&](const Array<FieldFor<S>>& u) {
    typename SupportFunction<S>::Reach reach{0, x};
    for (Index j = 0; j < x.size(); ++j) {
      reach.value += u[j] * x[j];
      if constexpr (is_floating<S>)
        reach.noise += std::abs(u[j]) * std::min(epsilon<S> * nearest[j + 1], std::abs(x[j]));
    }
    return std::optional(std::move(reach));
  };
  return are_all_noise(excesses(
                           rows, farthest, [] { return 0.0L; }, options),
                       rows, tolerance, options);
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

/// How far each coordinate of `x` may be from a point of the image: `slack`, and the rounding of its terms.
/// Unknowns that are not the weights of points may have a far bound, which says nothing of those terms.
template <class S>
Array<long double> allowed_gaps(const Constraints<S>& given, bool are_weights, const Array<long double>& x,
                                long double slack, const Options& options) {
  const Array<long double> reach = nearest_crossings(given.cone);
  const long double relative = accuracy_of<S>(options).relative(x.size() + 1);
  Array<long double> gaps(x.size());
  for (Index k = 0; k < x.size(); ++k) {
    const long double* row = (*given.map)[k];
    long double terms = 0;
    for (Index c = 1; c < reach.size(); ++c) terms += std::abs(row[c]) * reach[c];
    if (!are_weights) terms = std::min(terms, largest_terms<S>(x));
    gaps[k] = slack + 2 * relative * (std::abs(x[k]) + std::abs(row[0]) + terms);
  }
  return gaps;
}

/// Whether the least largest difference between the coordinates of `x` and a point of the image is noise.
/// Each floating coordinate counts in its own units.
template <class S>
bool is_in_image(const Constraints<S>& given, [[maybe_unused]] bool are_weights, const Array<FieldFor<S>>& x,
                 [[maybe_unused]] long double slack, const Options& options, Context& context) {
  const Index m = given.unknowns() + 1;
  Array<FieldFor<S>> units(x.size(), 1);
  [[maybe_unused]] long double most = 0;
  if constexpr (is_floating<S>) {
    const Array<long double> allowed = allowed_gaps(given, are_weights, x, slack, options);
    most = largest_magnitude(allowed.data(), x.size());
    for (Index k = 0; k < x.size(); ++k) units[k] = allowed[k] > 0 ? allowed[k] / most : 1;
  }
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
    row[m] = units[side / 2];
  }
  gap.map.emplace(1, m + 1)[0][m] = 1;
  const Form<S> form{1, {}, std::move(gap), options};
  SupportFunction<S> support(form, context);
  if (support.is_empty()) return false;
  const auto least = support.farthest(0, -1).value();
  if constexpr (is_exact<S>) {
    return least.value.is_zero();
  } else {
    return -least.value <= most + 8 * least.noise;
  }
}

/// A linear program decides where the facets may be too many to list.
template <class S, class Derived>
bool holds_point(const Set<S>& P, const Eigen::MatrixBase<Derived>& x, std::optional<double> tolerance,
                 Context& context) {
  constexpr Index most_weights = 400;
  const Form<S>& form = P.form();
  require_tolerance(tolerance);
  const Array<FieldFor<S>> point = vector_in_field<S>(x, "x", form.d);
  Index weights = 0;
  bool has_rays = false;
  for (const FieldGenerators<S>& summand : form.summands) {
    weights += summand.points.rows.rows();
    has_rays = has_rays || summand.rays.rows.rows() + summand.lines.rows.rows() > 0;
  }
  const bool is_low = form.d <= 3 && form.options.detail_overrides.road != ImageRoad::oracle;
  const bool is_listed = form.summands.empty()
                             ? road_for(*form.constraints, form.d, form.options) != ImageRoad::oracle
                             : has_rays || weights > most_weights || is_low;
  const Options options = P.image_options();
  if (form.has_own_rows()) return is_in_rows(*form.constraints, point, tolerance, options);
  if (is_listed) return is_in_rows(P.own_rows(context), point, tolerance, options);
  const bool are_weights = !form.summands.empty();
  return is_in_image(are_weights ? weights_of(form.summands, weights, form.d) : *form.constraints,
                     are_weights, point, tolerance.value_or(options.tolerance.value_or(0)), form.options,
                     context);
}

}  // namespace facetry::detail
