// Stage 2: decides whether two points are the ends of an edge.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "../detail/drive/stages/edge_program.hpp"
#include "centering.hpp"
#include "edge_proof.hpp"

namespace facetry {

template <class Scalar>
class AdjacencyMatrix;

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
  explicit EdgeDetector(const Centering<Scalar>& centering) : input_(centering.input_), U_(centering.U()) {}

  /// `U` is n x d, a point per row. Throws `InvalidInput` on NaN or infinity.
  explicit EdgeDetector(const Matrix<Scalar>& U, const Options& options = {})
      : input_(Input::of(U, "U", options)), U_(U) {}

  /// Theorem 2.1, and the linear program only if that cannot decide. A floating answer, yes or no, is
  /// confirmed against the noise of the points. If it is too close for that it is read off their certified
  /// hull, which the first such call computes.
  EdgeProof test(int i, int j) const {
    detail::Context context(options_for(i, j));
    if (input_->has_own_tests()) {
      if (const std::optional<EdgeProof> proof = input_->work().test(i, j, context)) return *proof;
    }
    if (!input_->is_certified_edge(i, j)) return EdgeProof::none;
    return project(i, j) == ProjectionVerdict::edge ? EdgeProof::projection : EdgeProof::linear_program;
  }

  bool is_edge(int i, int j) const { return test(i, j) != EdgeProof::none; }

  /// Theorem 2.1 alone, equations (4) to (9), with the centroid of `U` as the origin.
  ProjectionVerdict project(int i, int j) const {
    const detail::Context context(options_for(i, j));
    return input_->work().project(i, j, context);
  }

  /// Theorem 2.2 alone, the program (16). Throws `InvalidInput` if the two are one point or all points lie
  /// between them.
  EdgeProgram<Scalar> linear_program(int i, int j) const {
    const detail::Context context(options_for(i, j));
    const detail::Array<int> others = input_->work().off_segment(i, j, context);
    if (others.empty()) {
      throw InvalidInput("the linear program for points " + std::to_string(i) + " and " + std::to_string(j) +
                         " needs two different points and a third off their segment");
    }
    using Field = detail::FieldFor<Scalar>;
    detail::Array<Field> yfc;
    for (const Rational& x : detail::branch::solve_edge_program(U_, i, j, others, is_edge(i, j), context))
      yfc.push_back(static_cast<Field>(x));
    const Eigen::Index d = U_.cols();
    Vector<Scalar> whole(d + 2);
    const auto denominator = detail::branch::write_whole<Scalar>(yfc.data(), whole);
    return {whole.head(d), whole(d), whole(d + 1), denominator};
  }

 private:
  friend class AdjacencyMatrix<Scalar>;
  using Input = detail::StageInput<Scalar>;

  const Options& options_for(int i, int j) const {
    detail::require_row(i, input_->size());
    detail::require_row(j, input_->size());
    return input_->options();
  }

  std::shared_ptr<const Input> input_;
  Matrix<Scalar> U_;
};

template <class Derived>
EdgeDetector(const Eigen::MatrixBase<Derived>&, const Options& = {})
    -> EdgeDetector<typename Derived::Scalar>;

}  // namespace facetry
