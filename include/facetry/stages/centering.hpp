// Stage 1: moves the centroid of the points to the origin.
#pragma once

#include <memory>
#include <utility>

#include "../detail/drive/stages/matrices.hpp"
#include "../detail/drive/stages/stage_input.hpp"
#include "../quotient.hpp"

namespace facetry {

template <class Scalar>
class EdgeDetector;
template <class Scalar>
class BranchSearch;
template <class Scalar>
class Assembly;

/// Equation (1): `u_i = v_i - v0`, where `v0` is the mean of all rows. The origin is then inside the hull,
/// and each facet can be written `h . u = 1`.
///
/// A stage that is built from this one gets the options with it, and the noise level of `V`, which `U` alone
/// no longer shows.
template <class Scalar>
class Centering {
 public:
  /// `V` is n x d, a point per row. Throws `InvalidInput` on NaN or infinity, and `Overflow` if the result
  /// does not fit an integer scalar.
  explicit Centering(const Matrix<Scalar>& V, const Options& options = {})
      : input_(Input::of(V, "V", options)), U_(V.rows(), V.cols()), centroid_(V.cols()) {
    namespace branch = detail::branch;
    tolerance_ = static_cast<double>(branch::noise_level(V, options));
    auto points = branch::field_matrix(V, "V");
    const auto mean = branch::subtract_centroid(points);
    const auto factor = branch::common_denominator<Scalar>(mean.data(), mean.size());
    denominator_ = branch::write_whole<Scalar>(mean.data(), centroid_);
    for (Eigen::Index k = 0; k < V.rows(); ++k) {
      for (Eigen::Index c = 0; c < V.cols(); ++c) U_(k, c) = branch::to_scalar<Scalar>(points(k, c) * factor);
    }
  }

  /// n x d: the centred points, times `denominator()`.
  const Matrix<Scalar>& U() const { return U_; }
  /// d: `v0` times `denominator()`; zero if there are no points.
  const Vector<Scalar>& centroid() const { return centroid_; }
  /// 1 unless the scalar is an integer type: then the least positive factor that makes `v0` whole.
  const Scalar& denominator() const { return denominator_; }
  /// The noise level of a floating `V` as a distance; 0 for exact scalars. Give it as `options.tolerance` to
  /// a stage that is built from `U()` alone.
  double tolerance() const { return tolerance_; }

 private:
  friend struct detail::Algorithm21;
  friend class EdgeDetector<Scalar>;
  friend class BranchSearch<Scalar>;
  friend class Assembly<Scalar>;
  using Input = detail::StageInput<Scalar>;

  // As a step of a conversion, each stage leaves out the copies in `Scalar` that its accessors return.
  Centering(detail::Problem<detail::NumberFor<Scalar>> problem, detail::Context& context)
      : input_(std::make_shared<const Input>(std::move(problem), context)) {}

  std::shared_ptr<const Input> input_;
  Matrix<Scalar> U_;
  Vector<Scalar> centroid_;
  Scalar denominator_ = Scalar(1);
  double tolerance_ = 0;
};

template <class Derived>
Centering(const Eigen::MatrixBase<Derived>&, const Options& = {}) -> Centering<typename Derived::Scalar>;

}  // namespace facetry
