// The numbers that describe a set: its reach, its largest ball and its volume.
#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "../operations/measure.hpp"
#include "set.hpp"

namespace facetry::detail {

/// The value of `reach(support)`. Where there is none, a floating scalar has an infinity and an exact one
/// throws.
template <class S, class Reach>
FieldFor<S> reach_or_infinity(SupportFunction<S>& support, const Reach& reach) {
  if (!support.is_empty()) {
    if (const auto found = reach(support)) return found->value;
  }
  if constexpr (is_exact<S>) {
    throw InvalidInput(std::string("the set is ") +
                       (support.is_empty() ? "empty" : "unbounded in that direction") +
                       ", and an exact scalar has no infinity; support_point tells such cases apart");
  } else {
    return (support.is_empty() ? -1 : 1) * std::numeric_limits<long double>::infinity();
  }
}

/// `from_field`, but an infinity stays one.
template <class Scalar>
QuotientFor<Scalar> bound_in(const FieldFor<Scalar>& value) {
  if constexpr (is_floating<Scalar>) {
    if (std::isinf(value)) return static_cast<Scalar>(value);
  }
  return from_field<Scalar>(value, "the support");
}

template <class Scalar>
Vector<QuotientFor<Scalar>> point_in(const FieldFor<Scalar>* entries, Index d) {
  Vector<QuotientFor<Scalar>> point(d);
  for (Index j = 0; j < d; ++j) point(j) = from_field<Scalar>(entries[j], "a point of the set");
  return point;
}

/// The length of a normal: exactly if that is rational, and otherwise rounded up in its 64th bit.
inline Rational length_from_above(const Rational* normal, Index d) {
  Rational square;
  for (Index j = 0; j < d; ++j) square += normal[j] * normal[j];
  if (square.is_zero()) return square;
  const Integer whole = (square.numerator() * square.denominator()) << 128;
  Integer root = Integer(1) << (whole.bit_length() / 2 + 1);
  for (Integer next = root; (next = (root + whole / root) >> 1) < root;) root = next;
  return {root * root == whole ? root : root + 1, square.denominator() << 64};
}

/// The centre, and then the radius. In a flat set the radius is 0, and the centre is deep within its
/// equations.
template <class S>
Array<FieldFor<S>> largest_ball(const Set<S>& P, Context& context) {
  const Constraints<S> rows = P.own_rows(context);
  const Index d = rows.unknowns();
  Constraints<S> balls(d + 1);
  balls.precision = rows.precision;
  balls.cone.rows.add_row()[d + 1] = 1;
  bool is_flat = false;
  for (Index i = 1; i < rows.cone.rows.rows() + rows.cone.lines.rows(); ++i) {
    context.poll();
    const bool is_equation = i >= rows.cone.rows.rows();
    FieldFor<S>* row = (is_equation ? balls.cone.lines : balls.cone.rows).add_row();
    std::copy_n(row_or_line(rows.cone, i), d + 1, row);
    if constexpr (is_exact<S>) {
      row[d + 1] = -length_from_above(row + 1, d);
    } else {
      row[d + 1] = -length_of(row + 1, d);
    }
    if (is_equation) is_flat = std::exchange(row[d + 1], 0) != 0 || is_flat;
  }
  const Form<S> form{d + 1, {}, std::move(balls), P.image_options()};
  SupportFunction<S> support(form, context);
  if (support.is_empty()) throw InvalidInput("the set is empty, so it holds no ball");
  auto ball = support.farthest(d, 1);
  if (!ball && is_flat) ball = support.farthest(d, -1);
  if (!ball) throw InvalidInput("the set holds balls of any size");
  if constexpr (is_floating<S>) is_flat = is_flat || ball->value <= ball->noise;
  if (is_flat) ball->point[d] = 0;
  return std::move(ball->point);
}

template <class S>
WideMeasure<S> measure_of_set(const Set<S>& P, Wanted wanted, Context& context) {
  return measure_of(P.described(context).generators, P.hull(context), wanted, context);
}

template <class Scalar, class S>
WideMeasure<Scalar> measure_in(const Set<S>& P, Wanted wanted, Context& context) {
  WideMeasure<S> wide = measure_of_set(P, wanted, context);
  return {std::move(wide.volume), std::move(wide.centroid), wide.empty, wide.solid};
}

}  // namespace facetry::detail
