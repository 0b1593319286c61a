// Stage 2: decides whether two points are the ends of an edge.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "../detail/drive/stages/stage_input.hpp"
#include "../detail/engine/branch/edge_test.hpp"
#include "edge_proof.hpp"

namespace facetry {

/// An optimum of the linear program of Theorem 2.2. With `m` the midpoint of the pair, the plane is
/// `h . u = c` for `h = y - m`, and the pair is an edge if `f < 0`.
/// Otherwise `f = 0`, and the optimum given is `y = m`.
template <class Scalar>
struct EdgeProgram {
  Vector<Scalar> y;
  Scalar f;
  Scalar c;
  Scalar denominator;  ///< of `y`, `f` and `c`; 1 unless the scalar is an integer type
};

/// Points may be repeated, interior, on faces, or span fewer than d dimensions. Points on the segment between
/// a pair take no part in its tests. Every call throws `InvalidInput` for a row that does not exist, and may
/// be made from many threads at once.
template <class Scalar>
class EdgeDetector {
 public:
  /// `U` is n x d, a point per row. Throws `InvalidInput` on NaN or infinity.
  explicit EdgeDetector(const Matrix<Scalar>& U, const Options& options = {})
      : state_(std::make_shared<const State>(U, options)) {}

  /// Theorem 2.1, and the linear program only if that cannot decide.
  EdgeProof test(int i, int j) const {
    Call call(*state_, i, j);
    detail::branch::Counts counts;
    return call.test.test(i, j, state_->all, counts);
  }

  bool is_edge(int i, int j) const { return test(i, j) != EdgeProof::none; }

  /// Theorem 2.1 alone, with the centroid of `U` as the origin.
  ProjectionVerdict project(int i, int j) const {
    Call call(*state_, i, j);
    return call.test.choose(i, j, state_->all) ? call.test.project() : ProjectionVerdict::not_edge;
  }

  /// Theorem 2.2 alone. Throws `InvalidInput` if the two are one point or all points lie between them.
  EdgeProgram<Scalar> linear_program(int i, int j) const {
    namespace lp = detail::lp;
    using Field = detail::FieldFor<Scalar>;
    Call call(*state_, i, j);
    const bool ends = call.test.choose(i, j, state_->all);
    if (state_->chart.same_point(i, j) || !call.test.has_others()) {
      throw InvalidInput("the linear program for points " + std::to_string(i) + " and " + std::to_string(j) +
                         " needs two different points and a third off their segment");
    }
    lp::Separation<Number> program;
    const lp::Status status = ends ? call.test.solve(program) : lp::Status::not_negative;
    if (status != lp::Status::optimal && status != lp::Status::not_negative) {
      throw PrecisionLoss("rounding errors defeated the simplex method; use an exact scalar");
    }

    const Input& input = state_->input;
    const Eigen::Index d = input.rows.width() - 1;
    const auto solved = [&](const Number& x) {
      return status == lp::Status::optimal ? Field(x) / Field(program.denominator()) : Field(0);
    };
    detail::Array<Field> yfc(d + 2);
    for (Eigen::Index c = 0; c < d; ++c) {
      const auto at = [&](int k) { return Field(input.rows[k][c + 1]) / Field(input.rows[k][0]); };
      const Field middle = (at(i) + at(j)) * input.unit / 2;
      const Field h = ends ? solved(program.normal()[c]) : 0;
      yfc[c] = middle + h;
      yfc[d + 1] += middle * h;
    }
    yfc[d] = ends ? solved(program.optimum()) * input.unit : 0;
    if constexpr (detail::is_exact<Number>) yfc[d] *= Integer(1) << call.test.shift();

    Vector<Scalar> whole(d + 2);
    const auto denominator = detail::branch::write_whole<Scalar>(yfc.data(), whole);
    return {whole.head(d), whole(d), whole(d + 1), denominator};
  }

 private:
  using Input = detail::branch::StageInput<Scalar>;
  using Number = typename Input::Number;

  struct State {
    State(const Matrix<Scalar>& U, Options given)
        : options(std::move(given)),
          input(U, options),
          chart(input.rows, {}, input.tolerance, detail::branch::Units::common, detail::Context(options)),
          all(detail::sequence(U.rows())) {}

    Options options;
    Input input;
    detail::branch::Chart<Number> chart;
    detail::Array<int> all;
  };

  struct Call {
    Call(const State& state, int i, int j) : context(state.options), test(state.chart, context) {
      detail::branch::require_row(i, state.chart.size());
      detail::branch::require_row(j, state.chart.size());
    }

    detail::Context context;
    detail::branch::EdgeTest<Number> test;
  };

  std::shared_ptr<const State> state_;
};

template <class Derived>
EdgeDetector(const Eigen::MatrixBase<Derived>&, const Options& = {})
    -> EdgeDetector<typename Derived::Scalar>;

}  // namespace facetry
