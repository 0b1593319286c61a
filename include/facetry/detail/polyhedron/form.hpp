// How a `Polyhedron` holds its set: as a sum of generators, as an image of inequalities, or as both.
//
// Here and in the rest of this folder, `S` is a `HeldScalar`.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "../frame/allowance.hpp"
#include "../operations/affine_map.hpp"
#include "scalars.hpp"

namespace facetry::detail {

/// The image under `map` of the set where the rows `(b, -h)` of `cone` hold. Row 0 is 1 >= 0.
template <class S>
struct Constraints {
  using Field = FieldFor<S>;

  explicit Constraints(Index d) : cone{{1, d + 1}, {0, d + 1}} { cone.rows[0][0] = 1; }

  Index unknowns() const { return cone.rows.width() - 1; }

  /// A computation costs precision, and `loss` times as much where its terms have cancelled, up to a limit.
  void mark_computed([[maybe_unused]] long double loss = 1) {
    if constexpr (is_floating<S>) {
      const long double own = precision_of_computed_rows<S>(unknowns());
      const long double lost = std::min(loss, std::sqrt(cancellation_for(own)));
      precision = std::max(precision, static_cast<double>(own * std::max(lost, 1.0L)));
    }
  }

  /// The map, or the identity.
  Table<Field> full_map() const {
    if (map) return *map;
    Table<Field> identity(unknowns(), unknowns() + 1);
    for (Index k = 0; k < unknowns(); ++k) identity[k][k + 1] = 1;
    return identity;
  }

  Cone<Field> cone;
  std::optional<Table<Field>> map;  // a row `(t, a)` for each coordinate of the image
  long double error = 0;            // how far a plane may be from where exact steps would have put it
  long double margin = 0;           // the part of that which the last step has surely left
  double precision = 0;             // of rows that were computed
  bool is_bounded = false;          // known to be so
  Index most_rows = 64;             // with more, the redundant ones go before the rows are used again
};

template <class S>
struct Form {
  Index d = 0;
  std::vector<FieldGenerators<S>> summands;  // the set is their Minkowski sum, if there are any
  std::optional<Constraints<S>> constraints;
  Options options;  // with a map, the tolerance is that of the rows behind it

  bool has_own_rows() const { return constraints && !constraints->map; }
  bool is_exact_reading() const { return is_exact<S> || options.tolerance == 0.0; }
};

/// Errors that compound without end stop here, where their squares are still finite.
inline constexpr long double most_error = 1e100L;

template <class Field>
long double length_of(const Field* row, Index d) {
  long double length = 0;
  for (Index j = 0; j < d; ++j) length = std::hypot(length, static_cast<long double>(row[j]));
  return length;
}

/// The options of a call on a set: the noise is the set's, and so is each limit that the call does not give.
inline Options options_for(const Options& own, Options call) {
  call.tolerance = own.tolerance;
  call.precision = own.precision;
  call.scaling = Scaling::natural;
  call.detail_overrides = own.detail_overrides;
  if (call.method == Method::automatic) call.method = own.method;
  if (call.threads == 0) call.threads = own.threads;
  if (!call.max_seconds) call.max_seconds = own.max_seconds;
  if (!call.max_rows) call.max_rows = own.max_rows;
  if (!call.max_bytes) call.max_bytes = own.max_bytes;
  return call;
}

/// What a set may keep of options: nothing that refers to the caller's objects.
inline Options lasting(Options options) {
  options.cancel = nullptr;
  options.progress = nullptr;
  options.scaling = Scaling::natural;
  return options;
}

/// The options of a result that is made from two sets. It has the coarser noise.
inline Options joint_options(const Options& first, const Options& second, const Options& call) {
  Options options = options_for(first, options_for(second, call));
  options.tolerance = std::max(first.tolerance, second.tolerance);
  options.precision = std::max(first.precision, second.precision);
  return lasting(std::move(options));
}

/// The options for a step on `constraints`.
template <class S>
Options options_of_rows(const Constraints<S>& constraints, Options options) {
  if (constraints.precision > options.precision.value_or(0)) options.precision = constraints.precision;
  return options;
}

/// How far the floating rows of `cone` may be off.
template <class S>
Allowance<long double> allowance_of(const Cone<long double>& cone, const Options& options) {
  const Index m = cone.rows.width();
  const long double share = accuracy_of<S>(options).relative(m) / Accuracy<long double>{1, {}}.relative(m);
  return {Given::inequalities, inequality_sizes<long double>(cone, epsilon<S>), {share, {}}};
}

/// The rows as the engines take them.
template <class S, class Field>
Cone<NumberFor<S>> numbers_of(const Cone<Field>& cone, Context& context) {
  const Index m = cone.rows.width();
  const auto convert = [&](const Table<Field>& from) {
    Table<NumberFor<S>> to(from.rows(), m);
    for (Index i = 0; i < from.rows(); ++i) {
      if (i % 64 == 0) context.poll();
      write_field_row<S>(to[i], m, [&](Index j) { return FieldFor<S>(from[i][j]); });
    }
    return to;
  };
  return {convert(cone.rows), convert(cone.lines)};
}

/// The rows as `H x <= b` and `Heq x = beq`, with their noise in the report.
template <class S>
Facets<S> matrices_of(const Constraints<S>& constraints, const Options& options) {
  const auto write = [&](const Table<FieldFor<S>>& rows, Index first, Matrix<S>& H, Vector<S>& b) {
    H.resize(rows.rows() - first, constraints.unknowns());
    b.resize(H.rows());
    for (Index i = 0; i < H.rows(); ++i) {
      b(i) = from_field<S>(rows[first + i][0], "an offset");
      for (Index j = 0; j < H.cols(); ++j) H(i, j) = from_field<S>(-rows[first + i][j + 1], "a normal");
    }
  };
  Facets<S> facets;
  write(constraints.cone.rows, 1, facets.H, facets.b);
  write(constraints.cone.lines, 0, facets.Heq, facets.beq);
  if constexpr (is_floating<S>) {
    facets.report.precision =
        std::max<double>(options_of_rows(constraints, options).precision.value_or(0), epsilon<S>);
    facets.report.margin = options.tolerance.value_or(0);
    facets.report.error = static_cast<double>(constraints.error);
  }
  return facets;
}

/// The shapes agree, and every number is finite.
template <class S>
Constraints<S> constraints_of(const Matrix<S>& H, const Matrix<S>& b, const Matrix<S>& Heq,
                              const Matrix<S>& beq, Index d) {
  Constraints<S> constraints(d);
  const auto append = [&](Table<FieldFor<S>>& rows, const Matrix<S>& normals, const Matrix<S>& offsets) {
    for (Index i = 0; i < normals.rows(); ++i) {
      FieldFor<S>* row = rows.add_row();
      row[0] = offsets(i);
      for (Index j = 0; j < d; ++j) row[j + 1] = -normals(i, j);
    }
  };
  append(constraints.cone.rows, H, b);
  append(constraints.cone.lines, Heq, beq);
  constraints.most_rows = std::max(constraints.most_rows, 4 * H.rows());
  return constraints;
}

template <class S>
Constraints<S> constraints_of(const Facets<S>& facets) {
  Constraints<S> constraints =
      constraints_of<S>(facets.H, facets.b, facets.Heq, facets.beq, space_of(facets));
  constraints.error = std::min<long double>(facets.report.error, most_error);
  constraints.margin = facets.report.margin;
  if (facets.report.precision > 0) constraints.mark_computed();
  return constraints;
}

/// Generators that are taken as they are, with no noise beyond their own allowance.
template <class S>
FieldGenerators<S> summand_of(const Operand<S>& operand) {
  FieldGenerators<S> summand = in_field(operand);
  for (FieldRows<S>* rows : {&summand.points, &summand.rays, &summand.lines})
    rows->noise.assign(rows->noise.size(), 0);
  summand.apex = false;
  return summand;
}

/// A summand with no rows yet.
template <class S>
FieldGenerators<S> no_generators(Index d) {
  return {{0, d}, {0, d}, {0, d}, false, {}, Array<char>(d)};
}

/// Floating rows as `FieldRows` takes them.
struct TableView {
  const Table<long double>& V;
  long double operator()(Index i, Index j) const { return V[i][j]; }
};

/// The noise that the points of a term bring to a sum: their own, or that of their size.
template <class S>
Array<long double> noise_in_sum(const FieldGenerators<S>& summand) {
  const FieldRows<S>& points = summand.points;
  Array<long double> noise =
      FieldRows<S>(TableView{points.rows}, points.rows.width(), false, summand.inherited.precision).noise;
  for (Index j = 0; j < noise.size(); ++j) noise[j] = std::max(noise[j], points.noise[j]);
  return noise;
}

/// Before a computation: the noise so far becomes drift, and the rows get that of their present size.
template <class S>
FieldGenerators<S> with_fresh_noise(FieldGenerators<S> summand) {
  if constexpr (is_floating<S>) {
    summand.inherited.drift.add(summand.points.noise);
    for (FieldRows<S>* rows : {&summand.points, &summand.rays, &summand.lines})
      *rows = FieldRows<S>(TableView{rows->rows}, rows->rows.width(), rows != &summand.points,
                           summand.inherited.precision);
  }
  return summand;
}

/// An entry of the `image` of a point is zero if it is within the rounding of that point's own terms.
inline void clear_cancelled(const Table<long double>& points, const AffineMap<long double>& map,
                            long double relative, const Array<long double>& noise,
                            Table<long double>& image) {
  for (Index i = 0; i < points.rows(); ++i) {
    const long double largest = largest_magnitude(points[i], points.width());
    for (Index k = 0; k < image.width(); ++k) {
      if (std::abs(image[i][k]) > noise[k] / 8) continue;
      long double terms = 0;
      for (Index j = 0; j < points.width(); ++j)
        terms += points[i][j] != 0 ? std::abs(map.A[k][j]) * largest : 0;
      if (std::abs(image[i][k]) <= relative / 8 * terms) image[i][k] = 0;
    }
  }
}

template <class S>
FieldGenerators<S> image_of_summand(const FieldGenerators<S>& summand, const AffineMap<FieldFor<S>>& map,
                                    [[maybe_unused]] bool is_exact_reading, Context& context) {
  FieldGenerators<S> image = mapped(with_fresh_noise(summand), map, context);
  if constexpr (is_floating<S>) {
    if (!is_exact_reading) remove_noise(image);
    for (FieldRows<S>* rows : {&image.rays, &image.lines}) rows->noise.assign(rows->noise.size(), 0);
    if (is_exact_reading) image.points.noise.assign(image.points.noise.size(), 0);
    const long double relative = accuracy_of<S>({}).relative(map.A.width() + 1);
    clear_cancelled(summand.points.rows, map, relative, image.points.noise, image.points.rows);
  }
  return image;
}

/// A tolerance goes through a map with the coordinate that shrinks most, so that it flattens none.
template <class Field>
void scale_tolerance(Options& options, const Table<Field>& map, Index first_column) {
  long double least = 0;
  for (Index k = 0; k < map.rows() && options.tolerance > 0.0; ++k) {
    const long double length = length_of(map[k] + first_column, map.width() - first_column);
    least = least == 0 || (length > 0 && length < least) ? length : least;
  }
  if (!(options.tolerance > 0.0)) return;
  options.tolerance = static_cast<double>(std::min(*options.tolerance * least, most_error));
  if (options.tolerance == 0.0) options.tolerance.reset();
}

}  // namespace facetry::detail
