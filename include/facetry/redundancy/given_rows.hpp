// The caller's matrices as one list of homogeneous rows, and the way back.
#pragma once

#include <cmath>
#include <string>
#include <type_traits>
#include <vector>

#include "../matrix.hpp"
#include "../numeric/conversion.hpp"
#include "../numeric/scalar_traits.hpp"
#include "irredundant.hpp"

namespace facetry::detail::redundancy {

enum class Form { inequalities, generators };

/// A row is a head and a vector: `(1, x)`, `(0, r)` or `(b, a)`. The last should be `(b, -a)`, but mirroring
/// a polyhedron changes nothing about its redundancy.
template <class Scalar>
class GivenRows {
 public:
  explicit GivenRows(Index dimension) : rows_(0, dimension + 1) {}

  int size() const { return to_int(rows_.rows()); }

  /// The point 0, or the inequality 0 x <= 1.
  void add_origin() { rows_.add_row()[0] = 1; }

  template <class Derived>
  void add_generators(const Eigen::MatrixBase<Derived>& matrix, const std::string& name, int head) {
    static_assert(std::is_same_v<typename Derived::Scalar, Scalar>,
                  "facetry: all arguments need one scalar type");
    if (matrix.rows() > 0 && matrix.cols() != dimension()) {
      throw InvalidInput(name + " has " + std::to_string(matrix.cols()) + " columns, but the space has " +
                         std::to_string(dimension()));
    }
    const auto& entries = matrix.eval();
    for (Index k = 0; k < entries.rows(); ++k) {
      Scalar* row = rows_.add_row();
      row[0] = static_cast<Scalar>(head);
      for (Index c = 0; c < dimension(); ++c) row[c + 1] = finite(entries(k, c), name, k);
    }
  }

  template <class DerivedA, class DerivedB>
  void add_constraints(const Eigen::MatrixBase<DerivedA>& A, const std::string& name,
                       const Eigen::MatrixBase<DerivedB>& b, const std::string& b_name) {
    static_assert(std::is_same_v<typename DerivedB::Scalar, Scalar>,
                  "facetry: all arguments need one scalar type");
    if (b.size() != A.rows() || (b.rows() > 1 && b.cols() > 1)) {
      throw InvalidInput(b_name + " is " + std::to_string(b.rows()) + " x " + std::to_string(b.cols()) +
                         ", but must be a vector with an entry for each of the " + std::to_string(A.rows()) +
                         " rows of " + name);
    }
    const Index first = size();
    add_generators(A, name, 0);
    const Matrix<Scalar> entries = b;
    for (Index k = 0; k < A.rows(); ++k) rows_[first + k][0] = finite(entries(k), b_name, k);
  }

  /// Rows from `first_line` on are equations or lines. Floating rows that defeat the tolerance, or whose
  /// tolerance is 0, are taken exactly as they are.
  Irredundant reduce(Form form, int first_line, Context& context) const {
    if (size() == 0) return {};
    Report& report = context.report();
    if constexpr (is_floating<Scalar>) {
      const Uncertainty uncertainty{context.options().tolerance,
                                    4 * static_cast<Real>(rows_.width()) * rounding()};
      if (uncertainty.distance != 0.0) {
        Table<Real> rows(size(), rows_.width());
        std::copy(rows_[0], rows_[size()], rows[0]);
        const auto result = form == Form::generators
                                ? reduce_generators(rows, first_line, uncertainty, context)
                                : reduce_inequalities(rows, first_line, uncertainty, context);
        report.fell_back = !result;
        if (result) {
          report.arithmetic = Arithmetic::tolerant;
          report.tolerance = uncertainty.distance.value_or(0);
          return *result;
        }
      }
    }
    report.arithmetic = Arithmetic::filtered;
    return *reduce_cone(integer_rows(), first_line, 0, context);
  }

  /// The vectors, and the heads, of the rows `first + chosen[i]`.
  Matrix<Scalar> vectors(const std::vector<int>& chosen, int first) const {
    Matrix<Scalar> matrix(length(chosen), dimension());
    for (Index i = 0; i < matrix.rows(); ++i) {
      for (Index c = 0; c < dimension(); ++c) matrix(i, c) = rows_[first + chosen[to_size(i)]][c + 1];
    }
    return matrix;
  }

  Vector<Scalar> heads(const std::vector<int>& chosen, int first) const {
    Vector<Scalar> vector(length(chosen));
    for (Index i = 0; i < vector.size(); ++i) vector(i) = rows_[first + chosen[to_size(i)]][0];
    return vector;
  }

 private:
  Index dimension() const { return rows_.width() - 1; }

  // The simplex method itself needs a few hundred units of the last place.
  static Real rounding() { return std::max<Real>(epsilon<Scalar>, 512 * epsilon<Real>); }

  static const Scalar& finite(const Scalar& x, [[maybe_unused]] const std::string& name,
                              [[maybe_unused]] Index row) {
    if constexpr (is_floating<Scalar>) {
      if (!std::isfinite(x))
        throw InvalidInput("row " + std::to_string(row) + " of " + name + " is not finite");
    }
    return x;
  }

  Table<Integer> integer_rows() const {
    const Index m = rows_.width();
    Table<Integer> rows(size(), m);
    for (Index k = 0; k < size(); ++k) {
      if constexpr (is_floating<Scalar>) {
        to_integers(rows_[k], m, rows[k]);
      } else {
        using Traits = ScalarTraits<Scalar>;
        Integer common = 1;
        for (Index c = 0; c < m; ++c) common = lcm(common, Traits::denominator(rows_[k][c]));
        for (Index c = 0; c < m; ++c) {
          rows[k][c] = Traits::numerator(rows_[k][c]) * (common / Traits::denominator(rows_[k][c]));
        }
      }
    }
    return rows;
  }

  Table<Scalar> rows_;
};

}  // namespace facetry::detail::redundancy
