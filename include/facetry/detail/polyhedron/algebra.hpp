// The operations on sets. Each takes the descriptions in which it is cheap, and gives a new form.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "comparison.hpp"

namespace facetry::detail {

template <class S>
void require_same_space(const Set<S>& P, const Set<S>& Q) {
  if (P.form().d == Q.form().d) return;
  throw InvalidInput("P has " + std::to_string(P.form().d) + " coordinates, but Q has " +
                     std::to_string(Q.form().d));
}

template <class S>
Form<S> empty_form(Index d, const Options& options) {
  return {d, {no_generators<S>(d)}, {}, lasting(options)};
}

/// The rows `(r0, r)` as functions of `x`, where their unknowns are `inner (1, x)`. A floating entry that
/// cancels down to the `uncertainty(row, out)` of its terms is zero.
template <class Field, class Uncertainty>
Table<Field> composed(const Table<Field>& rows, const Table<Field>& inner,
                      [[maybe_unused]] const Uncertainty& uncertainty, Context& context) {
  Table<Field> result(rows.rows(), inner.width());
  Array<long double> own(rows.width());
  for (Index i = 0; i < rows.rows(); ++i) {
    context.poll();
    if constexpr (is_floating<Field>) uncertainty(rows[i], own.data());
    for (Index c = 0; c < inner.width(); ++c) {
      Field& entry = result[i][c] = c == 0 ? rows[i][0] : Field(0);
      for (Index k = 0; k < inner.rows(); ++k) {
        if (inner[k][c] != 0) entry += rows[i][k + 1] * inner[k][c];
      }
      if constexpr (is_floating<Field>) {
        long double noise = c == 0 ? own[0] : 0;
        for (Index k = 0; k < inner.rows(); ++k) noise += own[k + 1] * std::abs(inner[k][c]);
        if (std::abs(from_field<Field>(entry, "a composed row")) <= noise / 4) entry = 0;
      }
    }
  }
  return result;
}

/// How much of its terms the composed `row` has kept, in the column where that is most.
inline long double share_left(const long double* from, const Table<long double>& inner,
                              const long double* row) {
  long double share = 0;
  for (Index c = 1; c < inner.width(); ++c) {
    long double terms = 0;
    for (Index k = 0; k < inner.rows(); ++k) terms += std::abs(from[k + 1] * inner[k][c]);
    if (terms > 0) share = std::max(share, std::abs(row[c]) / terms);
  }
  return share;
}

/// How many times the precision of computed rows the sum for the offset of the composed `row` has rounded
/// off. That passes 1 where a set comes back from far away.
template <class S>
long double loss_in_offset(const long double* from, const Table<long double>& inner, const long double* row) {
  if (row[0] == 0) return 1;
  long double terms = std::abs(from[0]);
  for (Index k = 0; k < inner.rows(); ++k) terms += std::abs(from[k + 1] * inner[k][0]);
  return epsilon<long double> * terms / (precision_of_computed_rows<S>(inner.width() - 1) * std::abs(row[0]));
}

template <class Field>
Table<Field> rows_of(const AffineMap<Field>& map) {
  Table<Field> rows(map.A.rows(), map.A.width() + 1);
  for (Index k = 0; k < rows.rows(); ++k) {
    rows[k][0] = map.t[k];
    std::copy_n(map.A[k], map.A.width(), rows[k] + 1);
  }
  return rows;
}

template <class S>
Constraints<S> image_of_rows(Constraints<S> rows, const Table<FieldFor<S>>& map,
                             [[maybe_unused]] bool is_exact_reading, Context& context) {
  const auto rounding = [&]([[maybe_unused]] const auto* row, [[maybe_unused]] long double* out) {
    if constexpr (is_floating<S>) {
      const long double relative = is_exact_reading ? 0 : accuracy_of<S>({}).relative(map.width());
      for (Index c = 0; c < map.width(); ++c) out[c] = relative * std::abs(row[c]);
    }
  };
  rows.map = rows.map ? composed(map, *rows.map, rounding, context) : map;
  return rows;
}

template <class S>
Form<S> image_form(const Set<S>& P, AffineMap<FieldFor<S>> map, Context& context) {
  const Form<S>& from = P.form();
  Form<S> image{map.A.rows(), {}, {}, lasting(options_for(from.options, context.options()))};
  if (from.summands.empty()) {
    image.constraints = image_of_rows(*from.constraints, rows_of(map), from.is_exact_reading(), context);
    return image;
  }
  for (const FieldGenerators<S>& summand : from.summands) {
    image.summands.push_back(image_of_summand(summand, map, from.is_exact_reading(), context));
    map.t.assign(map.t.size(), 0);  // the first summand has taken it
  }
  scale_tolerance(image.options, map.A, 0);
  return image;
}

template <class S>
Form<S> preimage_form(const Set<S>& P, const AffineMap<FieldFor<S>>& map, Context& context) {
  const Constraints<S> from = P.own_rows(context);
  Options options = lasting(options_for(P.image_options(), context.options()));
  std::optional<Allowance<long double>> allowance;
  if constexpr (is_floating<S>) {
    if (options.tolerance != 0.0) allowance = allowance_of<S>(from.cone, options_of_rows(from, options));
  }
  const auto rounding = [&](const auto* row, long double* out) {
    if (allowance) allowance->write_rounding(row, out);
  };
  const Table<FieldFor<S>> inner = rows_of(map);
  Constraints<S> to(map.A.width());
  to.cone = {composed(from.cone.rows, inner, rounding, context),
             composed(from.cone.lines, inner, rounding, context)};
  to.most_rows = from.most_rows;
  to.precision = from.precision;
  if constexpr (is_floating<S>) {
    // A distance grows as the normal of its row shrinks.
    long double least = most_error;
    for (Index i = 0; i < to.cone.rows.rows() + to.cone.lines.rows(); ++i) {
      const long double length = length_of(row_or_line(to.cone, i) + 1, to.unknowns());
      if (length == 0) continue;
      const long double* row = row_or_line(from.cone, i);
      const long double growth = length_of(row + 1, from.unknowns()) / length;
      const long double own = allowance ? allowance->relative() * std::abs(row[0]) / length : 0;
      to.error = std::min(std::max(to.error, from.error * growth + own), most_error);
      least = std::min(least, growth);
      to.mark_computed(1 /
                       std::max(4 * share_left(row, inner, row_or_line(to.cone, i)), epsilon<long double>));
      to.mark_computed(loss_in_offset<S>(row, inner, row_or_line(to.cone, i)));
    }
    if (options.tolerance > 0.0 && least < most_error)
      options.tolerance = static_cast<double>(*options.tolerance * least);
  }
  return {map.A.width(), {}, std::move(to), std::move(options)};
}

/// Both forms move, so neither is lost.
template <class S>
Form<S> translated_form(const Set<S>& P, const Array<FieldFor<S>>& t, Context& context) {
  AffineMap<FieldFor<S>> map{{t.size(), t.size()}, t};
  for (Index j = 0; j < t.size(); ++j) map.A[j][j] = 1;
  Form<S> moved = image_form(P, map, context);
  if (!P.form().has_own_rows()) return moved;
  for (FieldFor<S>& entry : map.t) entry = -entry;
  moved.constraints = preimage_form(P, map, context).constraints;
  moved.constraints->is_bounded = P.form().constraints->is_bounded;
  return moved;
}

/// Appends the rows of `from` to those of `to`, with their unknowns starting at `first`.
template <class S>
void append_constraints(Constraints<S>& to, const Constraints<S>& from, Index first) {
  const auto append = [&](Table<FieldFor<S>>& table, const FieldFor<S>* row) {
    FieldFor<S>* out = table.add_row();
    out[0] = row[0];
    std::copy_n(row + 1, from.unknowns(), out + 1 + first);
  };
  for (Index i = 1; i < from.cone.rows.rows(); ++i) append(to.cone.rows, from.cone.rows[i]);
  for (Index i = 0; i < from.cone.lines.rows(); ++i) append(to.cone.lines, from.cone.lines[i]);
  to.error = std::max(to.error, from.error);
  to.margin = std::max(to.margin, from.margin);
  to.precision = std::max(to.precision, from.precision);
  to.most_rows = std::max(to.most_rows, from.most_rows);
}

template <class S>
Form<S> intersection_form(const Set<S>& P, const Set<S>& Q, Context& context) {
  require_same_space(P, Q);
  Constraints<S> both = P.own_rows(context);
  const Constraints<S> second = Q.own_rows(context);
  append_constraints(both, second, 0);
  both.is_bounded = both.is_bounded || second.is_bounded;
  return {P.form().d,
          {},
          std::move(both),
          joint_options(P.image_options(), Q.image_options(), context.options())};
}

/// Both sets of rows, each on unknowns of its own. The second map starts at coordinate `shift` of `d`.
template <class S>
Constraints<S> side_by_side(const Constraints<S>& first, const Constraints<S>& second, Index d, Index shift) {
  Constraints<S> both(first.unknowns() + second.unknowns());
  append_constraints(both, first, 0);
  append_constraints(both, second, first.unknowns());
  both.is_bounded = first.is_bounded && second.is_bounded;
  if (!first.map && !second.map && d == both.unknowns()) return both;
  Table<FieldFor<S>>& map = both.map.emplace(d, both.unknowns() + 1);
  const auto add = [&](const Table<FieldFor<S>>& part, Index row, Index column) {
    for (Index k = 0; k < part.rows(); ++k) {
      map[row + k][0] += part[k][0];
      std::copy(part[k] + 1, part[k + 1], map[row + k] + column);
    }
  };
  add(first.full_map(), 0, 1);
  add(second.full_map(), shift, 1 + first.unknowns());
  return both;
}

template <class S>
Form<S> product_form(const Set<S>& P, const Set<S>& Q, Context& context) {
  const Form<S>& p = P.form();
  const Form<S>& q = Q.form();
  Form<S> product{p.d + q.d, {}, {}, joint_options(p.options, q.options, context.options())};
  const bool has_summands = !p.summands.empty() && !q.summands.empty();
  // The sides of an interval or a polygon cost little, and let the product keep the rows of the other factor.
  const auto has_rows = [](const Form<S>& form) { return form.constraints || form.d <= 2; };
  if (!has_summands || ((p.constraints || q.constraints) && has_rows(p) && has_rows(q))) {
    product.constraints = side_by_side(p.constraints ? *p.constraints : P.own_rows(context),
                                       q.constraints ? *q.constraints : Q.own_rows(context), product.d, p.d);
  }
  for (const auto& [form, first] : {std::pair(&p, Index{0}), std::pair(&q, p.d)}) {
    if (!has_summands) break;
    AffineMap<FieldFor<S>> embedding{{product.d, form->d}, Array<FieldFor<S>>(product.d)};
    for (Index j = 0; j < form->d; ++j) embedding.A[first + j][j] = 1;
    for (const FieldGenerators<S>& summand : form->summands)
      product.summands.push_back(mapped(summand, embedding, context));
  }
  return product;
}

template <class S>
Form<S> sum_form(const Set<S>& P, const Set<S>& Q, Context& context) {
  require_same_space(P, Q);
  const Form<S>& p = P.form();
  const Form<S>& q = Q.form();
  // In many dimensions inequalities have too many vertices, and the sum is an image of their product.
  const bool is_image =
      p.constraints && q.constraints &&
      (p.d > tuning::most_dimensions_for_hull || context.overrides().road == ImageRoad::elimination);
  Form<S> sum{p.d, {}, {}, joint_options(p.options, q.options, context.options())};
  if (is_image) sum.constraints = side_by_side(*p.constraints, *q.constraints, p.d, 0);
  if (is_image && (p.summands.empty() || q.summands.empty())) return sum;
  sum.options = joint_options(P.image_options(), Q.image_options(), context.options());
  sum.summands = P.summands(context);
  for (FieldGenerators<S>& summand : Q.summands(context)) sum.summands.push_back(std::move(summand));
  return sum;
}

template <class S>
Form<S> union_form(const Set<S>& P, const Set<S>& Q, Context& context) {
  require_same_space(P, Q);
  FieldGenerators<S> all = P.described(context).summand;
  const FieldGenerators<S>& second = Q.described(context).summand;
  const Array<long double> noise = all.points.noise;
  all.points = stacked(std::move(all.points), second.points);
  all.rays = stacked(std::move(all.rays), second.rays);
  all.lines = stacked(std::move(all.lines), second.lines);
  for (Index j = 0; j < noise.size(); ++j) all.points.noise[j] = std::max(noise[j], second.points.noise[j]);
  all.inherited.precision = std::max(all.inherited.precision, second.inherited.precision);
  all.inherited.drift.add(second.inherited.drift);
  all.is_genuine = genuine_in_either(std::move(all.is_genuine), second.is_genuine);
  return {P.form().d,
          {std::move(all)},
          {},
          joint_options(P.image_options(), Q.image_options(), context.options())};
}

/// How many times their precision the floating rows need for each offset to be allowed their margin. A
/// tolerance that covers the margin leaves nothing to allow.
template <class S>
long double loss_for_margin([[maybe_unused]] const Constraints<S>& rows,
                            [[maybe_unused]] const Options& options) {
  long double loss = 1;
  if constexpr (is_floating<S>) {
    if (rows.margin <= options.tolerance.value_or(0)) return loss;
    const Index d = rows.unknowns();
    const long double relative =
        Accuracy<long double>{epsilon<S>, {}, precision_of_computed_rows<S>(d)}.relative(d + 1);
    for_each_row(rows.cone, [&](const long double* row) {
      if (row[0] != 0)
        loss = std::max(loss, rows.margin * length_of(row + 1, d) / (relative * std::abs(row[0])));
    });
  }
  return loss;
}

/// The noise of offsets that have lost digits, which is more than their own allowance says.
template <class S>
class LostDigits {
 public:
  /// A row has moved from `before` to `after`, give or take `rounding`. All three are distances.
  void note(long double before, long double after, long double rounding) {
    if (!(rounding > 0)) return;
    const long double relative = accuracy_of<S>({}).relative(2);
    bearable_ = std::min(bearable_, std::max(most_roundings(relative) * rounding,
                                             relative * cancellation_for(relative) * after));
    if (after == 0 || 16 * after >= before) return;
    needed_ = std::max(needed_, rounding);
    loss_ = std::max(loss_, before / (4 * after));
  }

  /// A tolerance is one distance for all rows, so it stops at what the finest of them can bear.
  long double tolerance() const { return std::min(needed_, bearable_); }

  /// How many times their precision the rows need beside that tolerance.
  long double loss() const { return needed_ > bearable_ ? loss_ : 1; }

 private:
  long double needed_ = 0;
  long double bearable_ = most_error;
  long double loss_ = 1;
};

/// Each row of `P` moves in by the reach of `Q` along it.
template <class S>
Form<S> difference_form(const Set<S>& P, const Set<S>& Q, Context& context) {
  require_same_space(P, Q);
  const Index d = P.form().d;
  Options options = joint_options(P.image_options(), Q.image_options(), context.options());
  SupportFunction<S> support(Q.form(), context);
  if (support.is_empty()) return {d, {}, Constraints<S>(d), options};
  Constraints<S> rows = P.own_rows(context);
  const std::vector<Excess<S>> all = excesses(rows, support, options);
  if (!std::all_of(all.begin(), all.end(), [](const Excess<S>& excess) { return excess.value; }))
    return empty_form<S>(d, options);

  const Index n = rows.cone.rows.rows();
  long double most_rounding = 0;
  LostDigits<S> lost;
  for (Index i = 1; i < n + rows.cone.lines.rows(); ++i) {
    const std::size_t side = to_size(i < n ? i : 2 * i - n);
    FieldFor<S>* row = i < n ? rows.cone.rows[i] : rows.cone.lines[i - n];
    FieldFor<S> offset = -*all[side].value;
    FieldFor<S> slack = 0;
    if constexpr (is_floating<S>) {
      const long double length = length_of(row + 1, d);
      const long double noise = options.tolerance == 0.0 ? 0 : all[side].rounding + all[side].error;
      slack = 2 * noise + options.tolerance.value_or(0) * length;
      // The bound on inherited errors is a worst case, and a plane that moved by it would be that far off.
      if (std::abs(offset) <= std::min(noise, all[side].rounding)) offset = 0;
      if (length > 0) most_rounding = std::max(most_rounding, all[side].rounding / length);
      if (length > 0 && noise > 0)
        lost.note(std::abs(row[0]) / length, std::abs(offset) / length, all[side].rounding / length);
    }
    if (i >= n && *all[side].value + *all[side + 1].value > slack) return empty_form<S>(d, options);
    row[0] = offset;
  }
  rows.error = std::min(rows.error + support.error() + most_rounding, most_error);
  if (const auto tolerance = static_cast<double>(lost.tolerance()); tolerance > options.tolerance.value_or(0))
    options.tolerance = tolerance;
  // The planes keep their margin on the way in, where their precision allows them less.
  rows.mark_computed(std::max(lost.loss(), loss_for_margin(rows, options)));
  return {d, {}, std::move(rows), std::move(options)};
}

}  // namespace facetry::detail
