// Stage 3: the graph of vertices and edges, the paper's D.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "edge_detector.hpp"

namespace facetry {

/// A symmetric n x n 0/1 matrix, stored sparsely. A point that is not a vertex, or repeats an earlier one,
/// has an empty row.
template <class Scalar>
class AdjacencyMatrix {
 public:
  /// Puts every pair through the detector, as the paper does, while that is cheap: up to a few dozen points.
  /// For more, and if a floating pair is a close call, it is the graph that the branch search walks.
  explicit AdjacencyMatrix(const EdgeDetector<Scalar>& detector) { fill(detector, false); }
  explicit AdjacencyMatrix(const Centering<Scalar>& centering)
      : AdjacencyMatrix(EdgeDetector<Scalar>(centering)) {}

  /// Puts every pair of rows of `U` (n x d) through the detector, on threads, however many there are. Throws
  /// `InvalidInput` on NaN or infinity.
  explicit AdjacencyMatrix(const Matrix<Scalar>& U, const Options& options = {}) {
    fill(EdgeDetector<Scalar>(U, options), true);
  }

  /// A graph known from elsewhere. Throws `InvalidInput` unless `D` is a symmetric 0/1 matrix with a zero
  /// diagonal.
  static AdjacencyMatrix from_dense(const Matrix<int>& D) {
    if (D.rows() != D.cols()) {
      throw InvalidInput("D is " + std::to_string(D.rows()) + " x " + std::to_string(D.cols()) +
                         ", but must be square");
    }
    AdjacencyMatrix graph;
    graph.source_ = Source::caller;
    for (int i = 0; i < D.rows(); ++i) {
      detail::Array<int> row;
      for (int j = 0; j < D.cols(); ++j) {
        if (D(i, j) != D(j, i) || (D(i, j) != 0 && (D(i, j) != 1 || i == j))) {
          throw InvalidInput("row " + std::to_string(i) + ", column " + std::to_string(j) +
                             " of D: it must be a symmetric 0/1 matrix with a zero diagonal");
        }
        if (D(i, j) == 1) row.push_back(j);
      }
      graph.lists_.push_back(row);
    }
    return graph;
  }

  Eigen::Index size() const { return detail::length(lists_); }
  Eigen::Index edge_count() const { return static_cast<Eigen::Index>(lists_.entries() / 2); }

  /// Ascending. Throws `InvalidInput` for a row that does not exist.
  IndexRange neighbours(int i) const {
    detail::require_row(i, size());
    return lists_[i];
  }

  bool operator()(int i, int j) const {
    detail::require_row(j, size());
    const IndexRange row = neighbours(i);
    return std::binary_search(row.begin(), row.end(), j);
  }

  Matrix<int> dense() const { return detail::branch::to_dense(lists_, size()); }

  /// How many edges each theorem proved.
  const Report& report() const { return report_; }

 private:
  friend struct detail::Algorithm21;
  friend class BranchSearch<Scalar>;

  enum class Source { search, pairs, caller };

  AdjacencyMatrix() = default;

  // As a step of a conversion, it leaves the rows that it does not fill to the search.
  AdjacencyMatrix(const EdgeDetector<Scalar>& detector, detail::Context& context) {
    test_pairs(*detector.input_, false, context);
  }

  void test_pairs(const detail::StageInput<Scalar>& input, bool at_any_cost, detail::Context& context) {
    if (!input.has_own_tests() || !(at_any_cost || input.work().are_all_pairs_cheap())) return;
    std::optional<Incidence> lists = input.work().test_all_pairs(context);
    if (!lists) return;
    lists_ = std::move(*lists);
    source_ = Source::pairs;
  }

  void fill(const EdgeDetector<Scalar>& detector, bool at_any_cost) {
    detail::Context context(detector.input_->options());
    test_pairs(*detector.input_, at_any_cost, context);
    if (source_ == Source::pairs) {
      detail::note_engine(Engine::branch_search, context);
      report_ = context.report();
      report_.arithmetic = detail::is_exact<Scalar> ? Arithmetic::filtered : Arithmetic::tolerant;
      report_.tolerance = static_cast<double>(detail::branch::noise_level(detector.U_, context.options()));
    } else {
      auto skeleton = detector.input_->skeleton(nullptr);
      lists_ = std::move(skeleton.edges);
      report_ = skeleton.report;
    }
  }

  // What the search takes its edges from.
  const Incidence* given() const { return source_ == Source::search ? nullptr : &lists_; }

  Source source_ = Source::search;
  Incidence lists_;
  Report report_;
};

template <class Derived>
AdjacencyMatrix(const Eigen::MatrixBase<Derived>&, const Options& = {})
    -> AdjacencyMatrix<typename Derived::Scalar>;

}  // namespace facetry
