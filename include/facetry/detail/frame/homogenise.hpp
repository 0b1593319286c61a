// From the caller's matrices to a cone: shapes and entries are checked, and each row is made homogeneous.
#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>

#include "../../errors.hpp"
#include "../../matrix.hpp"
#include "../../options.hpp"
#include "../faces/cone.hpp"
#include "../linalg/integer_rows.hpp"
#include "../number/scalar_traits.hpp"
#include "../run/context.hpp"
#include "accuracy.hpp"

namespace facetry::detail {

template <class Scalar>
Accuracy<NumberFor<Scalar>> accuracy_of(const Options& options) {
  return {std::numeric_limits<Scalar>::epsilon(), options.tolerance,
          static_cast<NumberFor<Scalar>>(options.precision.value_or(0))};
}

/// `matrix` itself if its entries are cheap to read one by one, as those of maps and blocks are; otherwise a
/// copy.
template <class Derived>
decltype(auto) readable(const Eigen::MatrixBase<Derived>& matrix) {
  if constexpr ((Derived::Flags & Eigen::DirectAccessBit) != 0) {
    return matrix.derived();
  } else {
    return Matrix<typename Derived::Scalar>(matrix);
  }
}

/// A matrix without rows fits any number of columns.
template <class Derived>
void require_columns(const Eigen::MatrixBase<Derived>& matrix, const char* name, Index columns,
                     const char* other) {
  if (matrix.rows() == 0 || matrix.cols() == columns) return;
  throw InvalidInput(std::string(name) + " has " + std::to_string(matrix.cols()) + " columns, but " + other +
                     " has " + std::to_string(columns));
}

template <class Derived>
void require_entries(const Eigen::MatrixBase<Derived>& vector, const char* name, Index entries,
                     const char* other) {
  if (vector.size() == entries && (entries == 0 || vector.rows() == 1 || vector.cols() == 1)) return;
  throw InvalidInput(std::string(name) + " is " + std::to_string(vector.rows()) + " x " +
                     std::to_string(vector.cols()) +
                     ", but it must be a vector with an entry for each of the " + std::to_string(entries) +
                     " rows of " + other);
}

[[noreturn]] inline void refuse_row(const char* name, Index row, const char* fault) {
  throw InvalidInput("row " + std::to_string(row) + " of " + name + " " + fault);
}

template <class Scalar>
void require_finite(const Scalar& value, const char* name, Index row) {
  if constexpr (is_floating<Scalar>) {
    if (!std::isfinite(value)) refuse_row(name, row, std::isnan(value) ? "holds NaN" : "holds infinity");
  } else if constexpr (is_rounded<Scalar>) {
    if (!ScalarTraits<Scalar>::Custom::is_finite(value)) refuse_row(name, row, "holds NaN or infinity");
  } else if constexpr (is_rational<Scalar>) {
    if (ScalarTraits<Scalar>::denominator(value).is_zero()) refuse_row(name, row, "has a zero denominator");
  }
}

/// Writes the `m` scalars `entry(j)` as numbers; exact ones are scaled to coprime integers.
template <class Scalar, class Entry>
void write_row(NumberFor<Scalar>* row, Index m, const Entry& entry) {
  using Traits = ScalarTraits<Scalar>;
  if constexpr (is_floating<Scalar>) {
    for (Index j = 0; j < m; ++j) row[j] = entry(j);
  } else if constexpr (is_rational<Scalar>) {
    Integer common = 1;
    for (Index j = 0; j < m; ++j) common = lcm(common, Traits::denominator(entry(j)));
    for (Index j = 0; j < m; ++j)
      row[j] = Traits::numerator(entry(j)) * (common / Traits::denominator(entry(j)));
    make_primitive(row, m);
  } else {
    for (Index j = 0; j < m; ++j) row[j] = Traits::numerator(entry(j));
    make_primitive(row, m);
  }
}

/// Appends `(lead(i), matrix.row(i))` to `table` for each row `i`. Here and below, a `context` is polled.
template <class Derived, class Lead>
void append_rows(Table<NumberFor<typename Derived::Scalar>>& table, const Eigen::MatrixBase<Derived>& given,
                 const char* name, const Lead& lead, Context* context = nullptr) {
  using Scalar = typename Derived::Scalar;
  const Index first = table.rows();
  if (first + given.rows() > std::numeric_limits<int>::max() / 4) {
    throw LimitExceeded(std::string(name) + " has more than 2^29 rows");
  }
  const auto& matrix = readable(given);
  table.resize(first + matrix.rows());
  const Index rows_per_poll = 1 + (is_exact<Scalar> ? 256 : 65536) / table.width();
  for (Index i = 0, next_poll = rows_per_poll; i < matrix.rows(); ++i) {
    if (i == next_poll && context != nullptr) {
      context->poll();
      next_poll += rows_per_poll;
    }
    const Scalar leading = lead(i);
    for (Index j = 1; j < table.width(); ++j) require_finite(matrix.coeff(i, j - 1), name, i);
    write_row<Scalar>(table[first + i], table.width(),
                      [&](Index j) -> Scalar { return j == 0 ? leading : matrix.coeff(i, j - 1); });
  }
}

/// Appends the points `V.row(i) / denominator(i)`.
template <class Derived, class Denominator>
void append_points(Table<NumberFor<typename Derived::Scalar>>& table, const Eigen::MatrixBase<Derived>& V,
                   const Denominator& denominator, Context* context = nullptr) {
  using Scalar = typename Derived::Scalar;
  const Index first = table.rows();
  append_rows(
      table, V, "V",
      [&](Index i) {
        Scalar value = denominator(i);
        require_finite(value, "denominators", i);
        if (!(value > 0)) refuse_row("denominators", i, "is not positive");
        return value;
      },
      context);
  if constexpr (is_floating<Scalar>) {
    for (Index i = 0; i < V.rows(); ++i) {
      auto* row = table[first + i];
      for (Index j = table.width() - 1; j >= 0 && row[0] != 1; --j) require_finite(row[j] /= row[0], "V", i);
    }
  }
}

/// Appends the rays or lines in the rows of `directions`.
template <class Derived>
void append_directions(Table<NumberFor<typename Derived::Scalar>>& table,
                       const Eigen::MatrixBase<Derived>& directions, const char* name,
                       Context* context = nullptr) {
  append_rows(
      table, directions, name, [](Index /*row*/) { return typename Derived::Scalar(0); }, context);
}

/// Appends `(b, -H)`.
template <class DerivedH, class DerivedB>
void append_constraints(Table<NumberFor<typename DerivedH::Scalar>>& table,
                        const Eigen::MatrixBase<DerivedH>& H, const char* name,
                        const Eigen::MatrixBase<DerivedB>& b, const char* b_name,
                        Context* context = nullptr) {
  using Scalar = typename DerivedH::Scalar;
  static_assert(std::is_same_v<Scalar, typename DerivedB::Scalar>,
                "both sides must have the same scalar type");
  require_entries(b, b_name, H.rows(), name);
  const auto& sides = readable(b);
  const Index first = table.rows();
  append_rows(
      table, H, name,
      [&](Index i) {
        Scalar side = sides.cols() == 1 ? sides.coeff(i, 0) : sides.coeff(0, i);
        require_finite(side, b_name, i);
        return side;
      },
      context);
  for (Index i = first; i < table.rows(); ++i) {
    for (Index j = 1; j < table.width(); ++j) table[i][j] = -table[i][j];
  }
}

/// The number of coordinates of a set of generators. Throws `InvalidInput` if the parts disagree.
template <class DerivedV, class DerivedR, class DerivedL>
Index space_of(const Eigen::MatrixBase<DerivedV>& V, const Eigen::MatrixBase<DerivedR>& rays,
               const Eigen::MatrixBase<DerivedL>& lines) {
  const bool unshaped = V.rows() == 0 && V.cols() == 0;
  const Index d = !unshaped ? V.cols() : rays.rows() > 0 ? rays.cols() : lines.cols();
  require_columns(rays, "rays", d, "V");
  require_columns(lines, "lines", d, unshaped ? "rays" : "V");
  return d;
}

/// The same for inequalities and equations.
template <class DerivedH, class DerivedHeq>
Index space_of(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedHeq>& Heq) {
  const Index d = H.rows() == 0 && H.cols() == 0 ? Heq.cols() : H.cols();
  require_columns(Heq, "Heq", d, "H");
  return d;
}

/// The cone over the points `V.row(i) / denominator(i)`, the rays and the lines. Directions without a point
/// get the origin as their apex.
template <class DerivedV, class Denominator, class DerivedR, class DerivedL,
          class Scalar = typename DerivedV::Scalar>
std::pair<Cone<NumberFor<Scalar>>, GeneratorRows> cone_of_generators(const Eigen::MatrixBase<DerivedV>& V,
                                                                     const Denominator& denominator,
                                                                     const Eigen::MatrixBase<DerivedR>& rays,
                                                                     const Eigen::MatrixBase<DerivedL>& lines,
                                                                     Context& context) {
  static_assert(
      std::is_same_v<Scalar, typename DerivedR::Scalar> && std::is_same_v<Scalar, typename DerivedL::Scalar>,
      "points, rays and lines must have the same scalar type");
  const Index m = space_of(V, rays, lines) + 1;
  const bool apex = V.rows() == 0 && rays.rows() + lines.rows() > 0;
  Cone<NumberFor<Scalar>> cone{{0, m}, {0, m}};
  cone.rows.reserve(V.rows() + rays.rows() + (apex ? 1 : 0));
  if (apex) cone.rows.add_row()[0] = 1;
  append_points(cone.rows, V, denominator, &context);
  const GeneratorRows generators{cone.rows.rows(), apex};
  append_directions(cone.rows, rays, "rays", &context);
  append_directions(cone.lines, lines, "lines", &context);
  return {std::move(cone), generators};
}

/// By Farkas's lemma the valid inequalities are the cone of the given ones and of 1 >= 0, which is row 0.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq,
          class Scalar = typename DerivedH::Scalar>
Cone<NumberFor<Scalar>> cone_of_constraints(const Eigen::MatrixBase<DerivedH>& H,
                                            const Eigen::MatrixBase<DerivedB>& b,
                                            const Eigen::MatrixBase<DerivedHeq>& Heq,
                                            const Eigen::MatrixBase<DerivedBeq>& beq, Context& context) {
  static_assert(std::is_same_v<Scalar, typename DerivedHeq::Scalar>,
                "H and Heq must have the same scalar type");
  const Index m = space_of(H, Heq) + 1;
  Cone<NumberFor<Scalar>> cone{{1, m}, {0, m}};
  cone.rows[0][0] = 1;
  append_constraints(cone.rows, H, "H", b, "b", &context);
  append_constraints(cone.lines, Heq, "Heq", beq, "beq", &context);
  return cone;
}

}  // namespace facetry::detail
