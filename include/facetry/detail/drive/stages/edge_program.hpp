// The linear program (16) of Theorem 2.2 just as the paper poses it, solved exactly on the caller's numbers.
#pragma once

#include "../../engine/branch/edge_test.hpp"
#include "matrices.hpp"

namespace facetry::detail::branch {

/// The entries of `y`, then `f` and `c`, for rows `i` and `j` of `U` against the rows `others`. Unless
/// `is_edge`, that is the optimum `y = m`.
template <class Scalar>
Array<Rational> solve_edge_program(const Matrix<Scalar>& U, int i, int j, const Array<int>& others,
                                   bool is_edge, const Context& context) {
  const Index d = U.cols();
  Array<Rational> optimum(d + 2);
  for (Index c = 0; c < d; ++c) optimum[c] = (to_rational(U(i, c)) + to_rational(U(j, c))) / 2;
  if (!is_edge) return optimum;

  Table<Integer> rows(U.rows(), d + 1);
  for (Index k = 0; k < U.rows(); ++k)
    write_row<Rational>(rows[k], d + 1,
                        [&](Index c) { return c == 0 ? Rational(1) : to_rational(U(k, c - 1)); });
  const Chart<Integer> chart(rows, {}, 0, Units::common, context);
  EdgeTest<Integer> test(chart, context);
  lp::Separation<Integer> program;
  if (!test.choose(i, j, others) || test.solve(program) != lp::Status::optimal)
    throw PrecisionLoss("the pair is an edge only within the noise of the points; use an exact scalar");
  for (Index c = 0; c < d; ++c) {
    const Rational h(program.normal()[c], program.denominator());
    optimum[d + 1] += optimum[c] * h;
    optimum[c] += h;
  }
  optimum[d] = Rational(program.optimum() << test.shift(), program.denominator());
  return optimum;
}

}  // namespace facetry::detail::branch
