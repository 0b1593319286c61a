// Stage 3: the graph of vertices and edges, the paper's D.
#pragma once

#include <algorithm>
#include <string>

#include "../detail/drive/stages/stage_input.hpp"
#include "../detail/engine/branch/graph.hpp"

namespace facetry {

template <class Scalar>
class BranchSearch;

/// A symmetric n x n 0/1 matrix, stored sparsely. A point that is not a vertex, or repeats an earlier one,
/// has an empty row.
template <class Scalar>
class AdjacencyMatrix {
 public:
  /// Puts every pair of rows of `U` (n x d) through the edge detector's test, on threads. For many points,
  /// `BranchSearch::adjacency` is far quicker. Throws `InvalidInput` on NaN or infinity.
  explicit AdjacencyMatrix(const Matrix<Scalar>& U, const Options& options = {}) {
    namespace branch = detail::branch;
    detail::Context context(options);
    const branch::StageInput<Scalar> input(U, options);
    const branch::Chart chart(input.rows, {}, input.tolerance, branch::Units::common, context);
    lists_ = branch::test_all_pairs(chart, context).lists();
    report_ = context.report();
    input.describe(report_);
  }

  /// A graph known from elsewhere. Throws `InvalidInput` unless `D` is a symmetric 0/1 matrix with a zero
  /// diagonal.
  static AdjacencyMatrix from_dense(const Matrix<int>& D) {
    if (D.rows() != D.cols()) {
      throw InvalidInput("D is " + std::to_string(D.rows()) + " x " + std::to_string(D.cols()) +
                         ", but must be square");
    }
    AdjacencyMatrix graph;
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
    detail::branch::require_row(i, size());
    return lists_[i];
  }

  bool operator()(int i, int j) const {
    detail::branch::require_row(j, size());
    const IndexRange row = neighbours(i);
    return std::binary_search(row.begin(), row.end(), j);
  }

  Matrix<int> dense() const { return detail::branch::to_dense(lists_, size()); }

  /// How many edges each theorem proved.
  const Report& report() const { return report_; }

 private:
  friend class BranchSearch<Scalar>;
  AdjacencyMatrix() = default;

  Incidence lists_;
  Report report_;
};

template <class Derived>
AdjacencyMatrix(const Eigen::MatrixBase<Derived>&, const Options& = {})
    -> AdjacencyMatrix<typename Derived::Scalar>;

}  // namespace facetry
