// Stage 4: walks the graph and finds the facets through each vertex.
#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <vector>

#include "../detail/drive/stages/flat.hpp"
#include "../detail/engine/branch/search.hpp"
#include "adjacency_matrix.hpp"

namespace facetry {

/// The facets `h . u <= 1` of the hull of centred points, in the order in which the search meets them. Points
/// may be repeated, interior, on faces, or span fewer than d dimensions.
template <class Scalar>
class BranchSearch {
 public:
  /// Fills D row by row as the search goes. `U` is n x d, a point per row.
  ///
  /// Throws `InvalidInput` on NaN or infinity or if the origin is not inside the hull, `PrecisionLoss` if the
  /// floating points are ambiguous at the tolerance, and `Overflow` if a normal does not fit an integer
  /// scalar.
  explicit BranchSearch(const Matrix<Scalar>& U, const Options& options = {}) { run(U, nullptr, options); }

  /// Takes its edges from `D`, and tests pairs only if some are missing. Also throws `InvalidInput` if `D`
  /// has another size, or leads the search along a pair that is no edge.
  BranchSearch(const Matrix<Scalar>& U, const AdjacencyMatrix<Scalar>& D, const Options& options = {}) {
    if (D.size() != U.rows()) {
      throw InvalidInput("D has " + std::to_string(D.size()) + " rows, but U has " +
                         std::to_string(U.rows()));
    }
    run(U, &D.lists_, options);
    require_true_edges();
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
  using Index = Eigen::Index;
  using Input = detail::branch::StageInput<Scalar>;
  using Number = typename Input::Number;
  using Field = detail::FieldFor<Scalar>;

  static constexpr const char* not_centred =
      "the origin is not inside the hull of U; centre the points first";

  void run(const Matrix<Scalar>& U, const Incidence* given, const Options& options) {
    detail::Context context(options);
    const Input input(U, options);
    normals_.resize(0, U.cols());
    equations_.resize(0, U.cols());
    adjacency_.lists_ = Incidence({}, std::vector<std::size_t>(detail::to_size(U.rows())));
    if (U.rows() > 0) {
      const auto flat = detail::branch::flatten(input.rows, input.tolerance, context);
      dimension_ = detail::to_int(flat.rows.width() - 1);
      take_equations(flat.equations, input);
      if (dimension_ == 0) vertices_ = {0};
      if (dimension_ > 0) search(flat, input, given, context);
    }
    adjacency_.report_ = context.report();
    input.describe(adjacency_.report_);
  }

  void take_equations(const detail::Table<Number>& equations, const Input& input) {
    const Index d = equations.width();
    equations_.resize(equations.rows(), d);
    for (Index e = 0; e < equations.rows(); ++e) {
      const Number offset = detail::dot(equations[e], input.rows[0] + 1, d);
      if (detail::lp::sign_of(offset, 16 * input.tolerance) != 0) throw InvalidInput(not_centred);
      for (Index c = 0; c < d; ++c) equations_(e, c) = detail::branch::to_scalar<Scalar>(equations[e][c]);
    }
  }

  void search(const detail::branch::Flat<Number>& flat, const Input& input, const Incidence* given,
              detail::Context& context) {
    namespace branch = detail::branch;
    const branch::Chart chart(flat.rows, {}, input.tolerance, branch::Units::common, context);
    branch::Settings settings;
    settings.tolerance = input.tolerance;
    settings.given = given;
    branch::NarrowingSearch<Number> walk(chart, settings, context);
    walk.advance(detail::unlimited);
    branch::Search<Number>* const found = walk.attempt();
    if (found == nullptr && given != nullptr)
      throw InvalidInput("D is not the graph of U, or not at this tolerance");
    if (found == nullptr)
      throw PrecisionLoss("the faces of U are ambiguous at this tolerance; try another, or enumerate_facets");

    adjacency_.lists_ = found->graph().lists();
    const auto is_vertex = [&](int k) { return found->is_vertex(k); };
    for (int k = 0; k < chart.size(); ++k) {
      if (is_vertex(k)) vertices_.push_back(k);
    }
    const detail::Boundary<Number> boundary = found->release();
    for (const IndexRange points : boundary.incidence) {
      std::vector<int> corners;
      std::copy_if(points.begin(), points.end(), std::back_inserter(corners), is_vertex);
      incidence_.push_back(corners);
    }
    take_normals(boundary.planes, flat.axes, input);
  }

  // The plane `(c, -g)` is `g . u <= c`.
  void take_normals(const detail::Table<Number>& planes, const detail::Table<Number>& axes,
                    const Input& input) {
    normals_.resize(planes.rows(), axes.rows());
    denominators_.resize(planes.rows());
    detail::Array<Field> normal(axes.rows());
    for (Index f = 0; f < planes.rows(); ++f) {
      if (detail::lp::sign_of(planes[f][0], 0) <= 0) throw InvalidInput(not_centred);
      const Field level = Field(planes[f][0]) * input.unit;
      for (Index c = 0; c < axes.rows(); ++c) {
        normal[c] = (Field(0) - Field(detail::dot(planes[f] + 1, axes[c], axes.width()))) / level;
      }
      denominators_(f) = detail::branch::write_whole<Scalar>(normal.data(), normals_.row(f));
    }
  }

  // The facets are right whatever D was, and a pair is an edge if no third vertex lies on all that hold it.
  void require_true_edges() const {
    const Incidence through = incidence_.transposed(detail::to_size(adjacency_.size()));
    std::vector<int> shared;
    for (const int i : vertices_) {
      for (const int j : adjacency_.neighbours(i)) {
        shared.clear();
        std::set_intersection(through[i].begin(), through[i].end(), through[j].begin(), through[j].end(),
                              std::back_inserter(shared));
        const auto is_third = [&](int k) {
          return k != i && k != j &&
                 std::includes(through[k].begin(), through[k].end(), shared.begin(), shared.end());
        };
        const IndexRange face =
            shared.empty() ? IndexRange(&vertices_.front(), &vertices_.back() + 1) : incidence_[shared[0]];
        if (shared.size() == through[i].size() || std::any_of(face.begin(), face.end(), is_third)) {
          throw InvalidInput("D joins points " + std::to_string(i) + " and " + std::to_string(j) +
                             ", which are no edge");
        }
      }
    }
  }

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
