// Brings any scalar to one of the two that the writers know, and checks that the rows can be written.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <type_traits>

#include "../../../results.hpp"
#include "../../number/scalar_traits.hpp"
#include "rows.hpp"

namespace facetry::detail {

template <class Scalar>
using WrittenScalar = std::conditional_t<is_floating<Scalar>, double, Integer>;

inline double quotient(double numerator, double denominator) { return numerator / denominator; }
inline double quotient(const Integer& numerator, const Integer& denominator) {
  return ratio<double>(numerator, denominator);
}

template <class Scalar>
double checked_quotient(const Scalar& numerator, const Scalar& denominator) {
  const double value = quotient(numerator, denominator);
  if (std::abs(value) > std::numeric_limits<double>::max()) {
    throw Overflow("a number is outside the range of a double, which is all that this format holds");
  }
  return value;
}

/// Converts `rows` and `leads` together; exact rows are scaled to integers. Missing leads count as 1.
template <class Scalar, class Written>
void convert_rows(const Matrix<Scalar>& rows, const Vector<Scalar>& leads, Matrix<Written>& new_rows,
                  Vector<Written>& new_leads) {
  new_rows.resize(rows.rows(), rows.cols());
  new_leads.resize(rows.rows());
  for (Index i = 0; i < rows.rows(); ++i) {
    const Scalar lead = i < leads.size() ? leads(i) : Scalar(1);
    if constexpr (is_floating<Scalar>) {
      new_rows.row(i) = rows.row(i).template cast<double>();
      new_leads(i) = static_cast<double>(lead);
    } else {
      using Traits = ScalarTraits<Scalar>;
      Integer common = Traits::denominator(lead);
      for (Index j = 0; j < rows.cols(); ++j) common = lcm(common, Traits::denominator(rows(i, j)));
      const auto scaled = [&](const Scalar& x) {
        return Traits::numerator(x) * (common / Traits::denominator(x));
      };
      for (Index j = 0; j < rows.cols(); ++j) new_rows(i, j) = scaled(rows(i, j));
      new_leads(i) = scaled(lead);
    }
  }
}

template <class Scalar>
Facets<WrittenScalar<Scalar>> to_written(const Facets<Scalar>& facets) {
  Facets<WrittenScalar<Scalar>> written;
  convert_rows(facets.H, facets.b, written.H, written.b);
  convert_rows(facets.Heq, facets.beq, written.Heq, written.beq);
  written.dimension = facets.dimension;
  return written;
}

template <class Scalar>
Generators<WrittenScalar<Scalar>> to_written(const Generators<Scalar>& generators) {
  Generators<WrittenScalar<Scalar>> written;
  Vector<WrittenScalar<Scalar>> unused;
  convert_rows(generators.V, generators.denominators, written.V, written.denominators);
  convert_rows(generators.rays, Vector<Scalar>(), written.rays, unused);
  convert_rows(generators.lines, Vector<Scalar>(), written.lines, unused);
  written.dimension = generators.dimension;
  return written;
}

/// Rounds rows that may be scaled. One that is too large for doubles is divided by a power of two first.
inline void round_rows(const Matrix<Integer>& rows, const Vector<Integer>& offsets, Matrix<double>& new_rows,
                       Vector<double>& new_offsets) {
  new_rows.resize(rows.rows(), rows.cols());
  new_offsets.resize(offsets.size());
  for (Index i = 0; i < rows.rows(); ++i) {
    int bits = 0;
    for (Index j = 0; j < rows.cols(); ++j) bits = std::max(bits, rows(i, j).bit_length());
    const Integer scale = Integer(1) << (bits > 512 ? bits : 0);
    for (Index j = 0; j < rows.cols(); ++j) new_rows(i, j) = quotient(rows(i, j), scale);
    if (i < offsets.size()) new_offsets(i) = checked_quotient(offsets(i), scale);
  }
}

inline Facets<double> to_doubles(const Facets<Integer>& facets) {
  Facets<double> rounded;
  round_rows(facets.H, facets.b, rounded.H, rounded.b);
  round_rows(facets.Heq, facets.beq, rounded.Heq, rounded.beq);
  rounded.dimension = facets.dimension;
  return rounded;
}

inline Generators<double> to_doubles(const Generators<Integer>& generators) {
  Generators<double> rounded;
  const GeneratorGroup<Integer> points = groups_of(generators)[0];
  rounded.V.resize(points.rows(), generators.V.cols());
  for (Index i = 0; i < rounded.V.rows(); ++i) {
    for (Index j = 0; j < rounded.V.cols(); ++j)
      rounded.V(i, j) = checked_quotient(generators.V(i, j), points.denominator(i));
  }
  Vector<double> unused;
  round_rows(generators.rays, {}, rounded.rays, unused);
  round_rows(generators.lines, {}, rounded.lines, unused);
  rounded.dimension = generators.dimension;
  return rounded;
}

template <class Derived>
void check_block(const Eigen::PlainObjectBase<Derived>& block, Index rows, Index columns, const char* name) {
  if (block.rows() != rows || (rows > 0 && block.cols() != columns)) {
    throw InvalidInput(std::string("the shape of ") + name + " does not match the rest of the polyhedron");
  }
  using Scalar = typename Derived::Scalar;
  if constexpr (is_floating<Scalar>) {
    const auto finite = [](Scalar x) { return std::abs(x) <= std::numeric_limits<double>::max(); };
    if (!std::all_of(block.data(), block.data() + block.size(), finite)) {
      throw InvalidInput(std::string(name) + " has a number that is not a finite double");
    }
  }
}

template <class Scalar>
void check_writable(const Facets<Scalar>& facets) {
  check_block(facets.H, facets.H.rows(), space_dimension(facets), "H");
  check_block(facets.b, facets.H.rows(), 1, "b");
  check_block(facets.Heq, facets.Heq.rows(), space_dimension(facets), "Heq");
  check_block(facets.beq, facets.Heq.rows(), 1, "beq");
}

template <class Scalar>
void check_writable(const Generators<Scalar>& generators) {
  for (const auto& group : groups_of(generators))
    check_block(*group.matrix, group.rows(), space_dimension(generators), group.kind);
  const Vector<Scalar>& denominators = generators.denominators;
  if (denominators.size() > 0) check_block(denominators, generators.V.rows(), 1, "denominators");
  if (std::any_of(denominators.begin(), denominators.end(), [](const Scalar& x) { return x <= Scalar(0); })) {
    throw InvalidInput("denominators must be positive");
  }
}

}  // namespace facetry::detail
