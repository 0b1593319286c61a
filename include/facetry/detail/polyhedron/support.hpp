// The support function of a set in either form.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "../drive/core/oracles.hpp"
#include "form.hpp"

namespace facetry::detail {

/// The sizes of the columns, as the allowance of generators has them.
inline Array<long double> units_of(const Summands& all, long double rounding) {
  const Index m = all.rays.width();
  Cone<long double> cone{{1, m}, {0, m}};
  cone.rows[0][0] = 1;
  for (const Summands::Points& points : all.points) {
    for (Index k = 0; k < points.rounded.rows() * (m - 1); ++k) {
      long double& size = cone.rows[0][1 + k % (m - 1)];
      size = std::max(size, std::abs(points.rounded[0][k]));
    }
  }
  for (Index r = 0; r < all.rays.rows(); ++r) approximate_row(all.rays[r], m, cone.rows.add_row());
  return generator_sizes(cone, 1, BoundingBox<long double>(cone.rows), rounding);
}

/// `summands` and `context` must outlive the oracle.
template <class S>
std::unique_ptr<Oracle> oracle_of(const std::vector<FieldGenerators<S>>& summands, Context& context) {
  const Index d = summands.front().points.rows.width();
  const auto write = [d](const FieldFor<S>* x, int lead, Integer* out) {
    Array<FieldFor<S>> row(1, lead);
    row.append(x, x + d);
    if constexpr (is_exact<S>) {
      write_row<Rational>(out, d + 1, [&](Index j) { return row[j]; });
    } else {
      for (const long double entry : row) from_field<S>(entry, "a point of the image");
      to_integers(row.data(), d + 1, out);
    }
  };
  Summands all{{}, Table<Integer>(0, d + 1), Array<long double>(d)};
  for (const FieldGenerators<S>& summand : summands) {
    context.poll();
    const Table<FieldFor<S>>& points = summand.points.rows;
    Table<long double> rounded(points.rows(), d);
    std::transform(points[0], points[points.rows()], rounded[0],
                   [](const FieldFor<S>& x) { return static_cast<long double>(x); });
    all.points.push_back(
        {std::move(rounded), [&points, write](Index i, Integer* out) { write(points[i], 1, out); }});
    if constexpr (is_floating<S>) {
      const bool is_computed = summands.size() > 1 && context.options().tolerance != 0.0;
      add_multiple(all.noise.data(), 1.0L,
                   (is_computed ? noise_in_sum(summand) : summand.points.noise).data(), d);
    }
    for (Index r = 0; r < summand.rays.rows.rows(); ++r) write(summand.rays.rows[r], 0, all.rays.add_row());
    for (Index side = 0; side < 2 * summand.lines.rows.rows(); ++side) {
      Integer* ray = all.rays.add_row();
      write(summand.lines.rows[side / 2], 0, ray);
      for (Index j = 1; j <= d && side % 2 == 1; ++j) ray[j] = -ray[j];
    }
  }
  if constexpr (is_floating<S>) {
    Options options = context.options();
    for (const FieldGenerators<S>& summand : summands)
      options.precision = std::max(options.precision.value_or(0), summand.inherited.precision);
    if (options.tolerance != 0.0) all.relative = accuracy_of<S>(options).relative(d + 1);
    if (all.rays.rows() > 0) all.units = units_of(all, epsilon<S>);
  }
  return sum_oracle(std::move(all), context);
}

/// The options of `context` are those of the rows.
template <class S>
std::unique_ptr<Oracle> oracle_of(const Constraints<S>& constraints, Context& context) {
  return program_oracle<CoreScalar<S>>(numbers_of<S>(constraints.cone, context), constraints.full_map(),
                                       context);
}

/// The entries of a point `(w, w x)` or a ray `(0, x)`.
template <class S>
void write_generator(const Integer* row, Index d, FieldFor<S>* out) {
  const int bits = row[0].is_zero() ? lp::bit_length(row, d + 1) : 0;
  for (Index j = 0; j < d; ++j) {
    if constexpr (is_exact<S>) {
      out[j] = row[0].is_zero() ? Rational(row[j + 1]) : Rational(row[j + 1], row[0]);
    } else {
      out[j] =
          row[0].is_zero() ? row[j + 1].to_real<long double>(-bits) : ratio<long double>(row[j + 1], row[0]);
    }
  }
}

/// The most that a map can stretch an error by.
template <class S>
long double stretch_of(const Constraints<S>& constraints) {
  if (!constraints.map) return 1;
  long double length = 0;
  for (Index k = 0; k < constraints.map->rows(); ++k)
    length = std::hypot(length, length_of((*constraints.map)[k] + 1, constraints.unknowns()));
  return length;
}

/// It lasts for one call, and `form` must outlive it.
template <class S>
class SupportFunction {
 public:
  using Field = FieldFor<S>;

  struct Reach {
    Field value;
    Array<Field> point;
    long double noise = 0;  // of the value
  };

  SupportFunction(const Form<S>& form, Context& outer)
      : form_(form), options_(options_in(form, outer.options())), context_(outer, options_) {
    oracle_ =
        form.summands.empty() ? oracle_of(*form.constraints, context_) : oracle_of(form.summands, context_);
  }

  bool is_empty() const { return oracle_->is_empty(); }

  /// The largest `u . x` over the set, which is not empty; nothing if there is no largest.
  std::optional<Reach> farthest(const Array<Field>& u) {
    const Index d = form_.d;
    Array<Field> plane(d + 1);
    for (Index j = 0; j < d; ++j) plane[j + 1] = -u[j];
    Array<Integer> whole(d + 1);
    if constexpr (is_exact<S>) {
      write_row<Rational>(whole.data(), d + 1, [&](Index j) { return plane[j]; });
    } else {
      to_integers(plane.data(), d + 1, whole.data());
    }
    const Query query(std::move(whole));
    const Answer answer = oracle_->lowest(query);
    if (answer.is_ray()) return std::nullopt;
    Reach reach{0, Array<Field>(d)};
    write_generator<S>(answer.row.data(), d, reach.point.data());
    for (Index j = 0; j < d; ++j) reach.value += u[j] * reach.point[j];
    if constexpr (is_floating<S>) {
      if (answer.noise > 0)
        reach.noise =
            answer.noise * (largest_magnitude(u.data(), d) / largest_magnitude(query.rounded.data(), d + 1));
    }
    return reach;
  }

  /// Along an axis.
  std::optional<Reach> farthest(Index axis, int sign) {
    Array<Field> u(form_.d);
    u[axis] = sign;
    return farthest(u);
  }

  bool is_bounded() {
    for (Index side = 0; side < 2 * form_.d && !is_empty(); ++side) {
      if (!farthest(side / 2, side % 2 == 0 ? 1 : -1)) return false;
    }
    return true;
  }

  /// The error that the answers so far have taken over from earlier steps, as a distance.
  long double error() const {
    if (form_.summands.empty())
      return std::min(form_.constraints->error * oracle_->magnification() * stretch_of(*form_.constraints),
                      most_error);
    long double sum = 0;
    for (const FieldGenerators<S>& summand : form_.summands) sum += summand.inherited.drift.radius();
    return std::min(sum, most_error);
  }

 private:
  static Options options_in(const Form<S>& form, const Options& call) {
    const Options options = options_for(form.options, call);
    return form.summands.empty() ? options_of_rows(*form.constraints, options) : options;
  }

  const Form<S>& form_;
  Options options_;
  Context context_;
  std::unique_ptr<Oracle> oracle_;
};

}  // namespace facetry::detail
