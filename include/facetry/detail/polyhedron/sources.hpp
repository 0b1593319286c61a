// From the caller's matrices and results to a form.
#pragma once

#include <cmath>
#include <string>
#include <utility>

#include "../operations/membership.hpp"
#include "form.hpp"

namespace facetry::detail {

/// Throws `InvalidInput` for an option out of range.
inline Options checked(const Options& options) {
  const Context context(options);
  return lasting(options);
}

inline Index checked_coordinates(Index d) {
  if (d < 0) throw InvalidInput("a set cannot have " + std::to_string(d) + " coordinates");
  return d;
}

/// `options`, with the noise of an earlier result where they give none.
template <class S>
Options with_noise_of(const Report& report, Options options) {
  if (const double precision = inherited_precision<S>(report, options); precision > 0)
    options.precision = precision;
  return checked(options);
}

/// A bound of infinity on its own side is no bound.
template <class Scalar>
bool is_infinity([[maybe_unused]] const Scalar& bound, [[maybe_unused]] int sign) {
  if constexpr (is_floating<Scalar>) return std::isinf(bound) && (bound > 0) == (sign > 0);
  return false;
}

template <class Scalar, class S = HeldScalar<Scalar>>
Form<S> form_of_generators(const Generators<Scalar>& given, const Options& options) {
  Form<S> form{space_of(given), {}, {}, with_noise_of<S>(given.report, options)};
  Operand<S> operand;
  operand.generators.V = held(given.V, "V");
  operand.generators.denominators = held(given.denominators, "denominators");
  operand.generators.rays = held(given.rays, "rays");
  operand.generators.lines = held(given.lines, "lines");
  operand.inherited.precision = form.options.precision.value_or(0);
  operand.inherited.drift.add_ball(given.report.error, form.d);
  form.summands.push_back(summand_of(operand));
  return form;
}

template <class Scalar, class S = HeldScalar<Scalar>>
Form<S> form_of_rows(Matrix<Scalar> H, Matrix<Scalar> b, const Matrix<Scalar>& Heq, const Matrix<Scalar>& beq,
                     const Options& options) {
  const Index d = space_of(H, Heq);
  require_entries(b, "b", H.rows(), "H");
  require_entries(beq, "beq", Heq.rows(), "Heq");
  for (Index i = 0; i < H.rows(); ++i) {
    if (!is_infinity(b(i), 1)) continue;
    for (Index j = 0; j < d; ++j) require_finite(std::exchange(H(i, j), Scalar(0)), "H", i);
    b(i) = Scalar(1);
  }
  return {d,
          {},
          constraints_of<S>(held(H, "H"), held(b, "b"), held(Heq, "Heq"), held(beq, "beq"), d),
          checked(options)};
}

/// The vertices that a floating operation has kept come along.
template <class Scalar, class S = HeldScalar<Scalar>>
Form<S> form_of_facets(const Facets<Scalar>& given, const Options& options) {
  Form<S> form =
      form_of_rows<Scalar>(given.H, given.b, given.Heq, given.beq, with_noise_of<S>(given.report, options));
  form.constraints->error = std::min<long double>(given.report.error, most_error);
  if (given.report.precision > 0) form.constraints->mark_computed();
  form.constraints->is_bounded = given.bounded && has_lists(given);
  if constexpr (is_floating<Scalar>) {
    if (has_kept_vertices(given)) {
      Context context(form.options);
      form.summands.push_back(summand_of(operand_of(given, context)));
    }
  }
  return form;
}

/// `centre` plus a segment from `-g` to `g` for each row `g` of `generators`.
template <class S>
Form<S> form_of_zonotope(const Array<FieldFor<S>>& centre, const Matrix<S>& generators,
                         const Options& options) {
  const Index d = centre.size();
  require_columns(generators, "G", d, "the centre");
  Form<S> form{d, {no_generators<S>(d)}, {}, checked(options)};
  form.summands.front().points.rows.push_back(centre.data());
  for (Index i = 0; i < generators.rows(); ++i) {
    FieldGenerators<S>& segment = form.summands.emplace_back(no_generators<S>(d));
    segment.points.rows.resize(2);
    for (Index j = 0; j < d; ++j) segment.points.rows[1][j] = -(segment.points.rows[0][j] = generators(i, j));
  }
  for (FieldGenerators<S>& summand : form.summands)
    summand.inherited.precision = options.precision.value_or(0);
  if constexpr (is_floating<S>) {
    const FieldRows<S> all(point_rows(generators), d, false, 0);
    form.summands.front().is_genuine = genuine_columns({&all.rows}, epsilon<S>);
  }
  return form;
}

/// A box has both forms, neither of them large.
template <class Scalar, class S = HeldScalar<Scalar>>
Form<S> form_of_box(const Matrix<Scalar>& lower, const Matrix<Scalar>& upper, const Options& options) {
  const Index d = lower.size();
  const auto finite_part = [&](Matrix<Scalar> bounds, const char* name, int sign) {
    for (Index j = 0; j < bounds.size(); ++j)
      bounds(j) = is_infinity(bounds(j), sign) ? Scalar(0) : bounds(j);
    return vector_in_field<S>(bounds, name, d);
  };
  const Array<FieldFor<S>> low = finite_part(lower, "lower", -1);
  const Array<FieldFor<S>> high = finite_part(upper, "upper", 1);
  Form<S> form{d, {}, Constraints<S>(d), checked(options)};
  form.constraints->is_bounded = true;
  form.constraints->most_rows = std::max(form.constraints->most_rows, 8 * d);
  for (Index j = 0; j < d; ++j) {
    if (lower(j) > upper(j))
      throw InvalidInput("entry " + std::to_string(j) + " of lower is above that of upper");
    FieldGenerators<S>& side = form.summands.emplace_back(no_generators<S>(d));
    side.inherited.precision = options.precision.value_or(0);
    side.is_genuine[j] = 1;
    for (const int sign : {-1, 1}) {
      if (is_infinity(sign < 0 ? lower(j) : upper(j), sign)) {
        side.rays.rows.add_row()[j] = sign;
        form.constraints->is_bounded = false;
        continue;
      }
      const FieldFor<S>& bound = side.points.rows.add_row()[j] = sign < 0 ? low[j] : high[j];
      FieldFor<S>* row = form.constraints->cone.rows.add_row();
      row[0] = bound * sign;
      row[j + 1] = -sign;
    }
    if (side.points.rows.rows() == 0) side.points.rows.add_row();
  }
  return form;
}

}  // namespace facetry::detail
