// Stage 4: walks the graph and finds the facets through each vertex.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "../detail/drive/stages/centred_planes.hpp"
#include "adjacency_matrix.hpp"

namespace facetry {

/// The facets `h . u <= 1` of the hull of centred points, by steps 1 to 4 of Algorithm 2.1: breadth first
/// over the vertices, and at each depth first over its branches. Points may be repeated, interior, on faces,
/// or span fewer than d dimensions.
///
/// Floating facets are certified as those of `enumerate_facets` are, with the same fallback; `report()` says
/// if that was needed. Every constructor throws `Overflow` if a normal does not fit an integer scalar.
template <class Scalar>
class BranchSearch {
 public:
  /// Fills D row by row as the search goes.
  explicit BranchSearch(const Centering<Scalar>& centering) { run(centering, nullptr); }

  /// Takes its edges from `D`, and tests pairs only if some are missing. Throws `InvalidInput` if `D` has
  /// another size, or leads the search along a pair that is no edge.
  BranchSearch(const Centering<Scalar>& centering, const AdjacencyMatrix<Scalar>& D) { run(centering, &D); }

  /// The same from `U` (n x d) alone, with the noise level of its own numbers. Also throws `InvalidInput` on
  /// NaN or infinity, or if the origin is not inside the hull.
  explicit BranchSearch(const Matrix<Scalar>& U, const Options& options = {}) { run(U, nullptr, options); }
  BranchSearch(const Matrix<Scalar>& U, const AdjacencyMatrix<Scalar>& D, const Options& options = {}) {
    run(U, &D, options);
  }

  /// f x d: facet `i` is `normals().row(i) . u <= denominators()(i)`. The normals lie within the affine hull.
  const Matrix<Scalar>& normals() const { return normals_; }
  /// f, positive; all 1 unless the scalar is an integer type.
  const Vector<Scalar>& denominators() const { return denominators_; }
  /// e x d: independent `a` with `a . u = 0` for all points; no rows when they are full-dimensional or
  /// absent.
  const Matrix<Scalar>& equations() const { return equations_; }
  /// Of the hull; -1 if there are no points.
  int dimension() const { return dimension_; }

  /// The rows of `U` that are vertices, ascending; the first of any repeats.
  const std::vector<int>& vertices() const { return vertices_; }
  /// For each facet its vertices, ascending, and the same as a dense f x n 0/1 matrix.
  const Incidence& incidence() const { return incidence_; }
  Matrix<int> F() const { return detail::branch::to_dense(incidence_, adjacency_.size()); }
  const AdjacencyMatrix<Scalar>& adjacency() const { return adjacency_; }
  const Report& report() const { return adjacency_.report(); }

 private:
  friend struct detail::Algorithm21;
  friend class Assembly<Scalar>;
  using Input = detail::StageInput<Scalar>;
  using Number = detail::NumberFor<Scalar>;
  using Graph = AdjacencyMatrix<Scalar>;
  using Planes = detail::branch::CentredPlanes<Scalar>;

  // As a step of a conversion, it leaves the facets in the frame of the search.
  BranchSearch(const Centering<Scalar>& centering, const Graph& D, detail::Context& context)
      : found_(centering.input_->work().search(D.given(), context)) {}

  void run(const Centering<Scalar>& centering, const Graph* D) {
    const detail::Hull<Number> hull = search(*centering.input_, D);
    take(Planes(hull, centering.centroid(), centering.denominator()));
  }

  void run(const Matrix<Scalar>& U, const Graph* D, const Options& options) {
    const detail::Hull<Number> hull = search(*Input::of(U, "U", options), D);
    const Planes planes(hull, Vector<Scalar>::Constant(U.cols(), Scalar(0)), Scalar(1));
    if (!planes.hold_origin(16 * detail::branch::noise_level(U, options)))
      throw InvalidInput("the origin is not inside the hull of U; centre the points first");
    take(planes);
  }

  detail::Hull<Number> search(const Input& input, const Graph* D) {
    if (D != nullptr && D->size() != input.size()) {
      throw InvalidInput("D has " + std::to_string(D->size()) + " rows, but U has " +
                         std::to_string(input.size()));
    }
    if (D != nullptr && D->source_ == Graph::Source::caller) require_distinct_ends(input, *D);
    detail::Skeleton<Number> skeleton = input.skeleton(D != nullptr ? D->given() : nullptr);
    adjacency_.lists_ = std::move(skeleton.edges);
    adjacency_.report_ = skeleton.report;
    vertices_.assign(skeleton.hull.extreme.begin(), skeleton.hull.extreme.end());
    incidence_ = std::move(skeleton.hull.incidence);
    if (input.size() > 0) dimension_ = detail::to_int(detail::pointed_rank(skeleton.hull) - 1);
    // Noise can allow more than one graph, so a floating D that the library found is only a guide.
    const bool is_noisy = detail::is_floating<Scalar> || detail::is_rounded<Scalar>;
    if (D != nullptr && (!is_noisy || D->source_ == Graph::Source::caller)) require_true_edges(*D);
    return std::move(skeleton.hull);
  }

  void take(const Planes& planes) {
    planes.write_facets(normals_, denominators_);
    equations_ = planes.equations();
  }

  [[noreturn]] static void refuse_pair(int i, int j) {
    throw InvalidInput("D joins points " + std::to_string(i) + " and " + std::to_string(j) +
                       ", which are no edge");
  }

  // A pair with no direction would lead the search nowhere.
  static void require_distinct_ends(const Input& input, const Graph& D) {
    for (int i = 0; i < D.size(); ++i) {
      for (const int j : D.neighbours(i)) {
        if (input.work().same_point(i, j)) refuse_pair(i, j);
      }
    }
  }

  void require_true_edges(const Graph& D) const {
    for (const int i : vertices_) {
      for (const int j : D.neighbours(i)) {
        if (!adjacency_(i, j)) refuse_pair(i, j);
      }
    }
  }

  std::optional<detail::Boundary<Number>> found_;
  Matrix<Scalar> normals_;
  Vector<Scalar> denominators_;
  Matrix<Scalar> equations_;
  int dimension_ = -1;
  std::vector<int> vertices_;
  Incidence incidence_;
  AdjacencyMatrix<Scalar> adjacency_;
};

template <class Derived, class... Rest>
BranchSearch(const Eigen::MatrixBase<Derived>&, const Rest&...) -> BranchSearch<typename Derived::Scalar>;

}  // namespace facetry
