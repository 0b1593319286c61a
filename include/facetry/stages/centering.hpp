// Stage 1: moves the centroid of the points to the origin.
#pragma once

#include "../detail/drive/stages/stage_input.hpp"
#include "../quotient.hpp"

namespace facetry {

/// `u_i = v_i - v0`, where `v0` is the mean of all rows. The origin is then inside the hull, and each facet
/// can be written `h . u = 1`.
template <class Scalar>
class Centering {
 public:
  /// `V` is n x d, a point per row. Throws `InvalidInput` on NaN or infinity, and `Overflow` if the result
  /// does not fit an integer scalar.
  explicit Centering(const Matrix<Scalar>& V) : U_(V.rows(), V.cols()), centroid_(V.cols()) {
    namespace branch = detail::branch;
    auto points = branch::field_table(V, "V");
    if constexpr (detail::is_floating<Scalar>) {
      tolerance_ = static_cast<double>(branch::stage_rounding<Scalar> * branch::longest_row(points));
    }
    const auto mean = branch::subtract_centroid(points);
    const auto factor = branch::common_denominator<Scalar>(mean.data(), mean.size());
    denominator_ = branch::write_whole<Scalar>(mean.data(), centroid_);
    for (Eigen::Index k = 0; k < V.rows(); ++k) {
      for (Eigen::Index c = 0; c < V.cols(); ++c) U_(k, c) = branch::to_scalar<Scalar>(points[k][c] * factor);
    }
  }

  /// n x d: the centred points, times `denominator()`.
  const Matrix<Scalar>& U() const { return U_; }
  /// d: `v0` times `denominator()`; zero if there are no points.
  const Vector<Scalar>& centroid() const { return centroid_; }
  /// 1 unless the scalar is an integer type: then the least positive factor that makes `v0` whole.
  const Scalar& denominator() const { return denominator_; }
  /// The rounding level of a floating `V`, which `U` no longer shows; 0 for exact scalars. If `V` is far from
  /// the origin, give it to the later stages as `options.tolerance`.
  double tolerance() const { return tolerance_; }

 private:
  Matrix<Scalar> U_;
  Vector<Scalar> centroid_;
  Scalar denominator_;
  double tolerance_ = 0;
};

template <class Derived>
Centering(const Eigen::MatrixBase<Derived>&) -> Centering<typename Derived::Scalar>;

}  // namespace facetry
