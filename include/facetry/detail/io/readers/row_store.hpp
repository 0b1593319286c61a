// The homogeneous rows of a file, stored so that the usual file needs no copy to become a polyhedron.
#pragma once

#include <algorithm>
#include <utility>

#include "../../../results.hpp"
#include "../../base/array.hpp"

namespace facetry::detail {

/// Rows `(lead, x)`: `b + a.x >= 0`, or a point `x / lead`, or a ray if `lead` is 0.
template <class Scalar>
class RowStore {
 public:
  explicit RowStore(Index dimension) : body_(0, dimension) {}

  Index capacity() const { return body_.rows(); }

  /// Keeps the rows that fit.
  void set_capacity(Index rows) {
    if (rows == capacity()) return;
    Matrix<Scalar> body(rows, body_.cols());
    const Index kept = std::min(rows, capacity());
    for (Index j = 0; j < body.cols() && kept > 0; ++j)
      std::move(&body_(0, j), &body_(0, j) + kept, &body(0, j));
    body_.swap(body);
  }

  Scalar get(Index row, Index column) const {
    if (column > 0) return body_(row, column - 1);
    return row < leads_.size() ? leads_[row] : Scalar(1);
  }

  void set(Index row, Index column, Scalar value) {
    if (column > 0) {
      body_(row, column - 1) = std::move(value);
    } else if (row < leads_.size() || value != Scalar(1)) {
      while (leads_.size() <= row) leads_.push_back(Scalar(1));
      leads_[row] = std::move(value);
    }
  }

  bool all_leads_are_one() const { return leads_.empty(); }

  /// The leads of `rows`.
  Vector<Scalar> leads(const Array<int>& rows) const {
    Vector<Scalar> picked(rows.size());
    for (Index i = 0; i < rows.size(); ++i) picked(i) = get(rows[i], 0);
    return picked;
  }

  /// Moves out the ascending `rows`, without their leads.
  Matrix<Scalar> take(const Array<int>& rows) {
    if (!rows.empty() && rows.size() == capacity()) return take_all();
    Matrix<Scalar> picked(rows.size(), body_.cols());
    for (Index j = 0; j < picked.cols(); ++j) {
      for (Index i = 0; i < rows.size(); ++i) picked(i, j) = std::move(body_(rows[i], j));
    }
    return picked;
  }

  Matrix<Scalar> take_all() {
    Matrix<Scalar> all(0, body_.cols());
    all.swap(body_);
    return all;
  }

 private:
  Matrix<Scalar> body_;
  Array<Scalar> leads_;  // the rows past its end lead with 1
};

}  // namespace facetry::detail
