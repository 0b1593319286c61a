// The exact plane through floating rows, for the signs that an error bound leaves open.
#pragma once

#include <algorithm>
#include <utility>

#include "../../integer.hpp"
#include "../base/table.hpp"
#include "../number/conversion.hpp"
#include "integer_rows.hpp"

namespace facetry::detail {

template <class Real>
class ExactSigns {
 public:
  /// Planes are turned to face the simplex on the rows `corners`, which none of them may cut.
  ExactSigns(const Table<Real>& rows, const Array<int>& corners)
      : rows_(rows), corners_(corners), m_(rows.width()) {}

  /// The plane through the `width - 1` independent rows at `vertices`. Recent planes are kept under their
  /// `key`.
  const Integer* plane(int key, const int* vertices) {
    if (planes_.rows() == 0) allocate();
    const Index entry = key % remembered;
    if (!std::equal(vertices, vertices + m_ - 1, keys_[entry])) {
      std::copy_n(vertices, m_ - 1, keys_[entry]);
      solve(vertices, planes_[entry]);
    }
    return planes_[entry];
  }

  int side(const Integer* plane, int row) {
    Integer* point = matrix_[m_ - 1];
    to_integers(rows_[row], m_, point);
    return dot(plane, point, m_).sign();
  }

 private:
  static constexpr Index remembered = 61;  // a prime, so that keys in any stride use all entries

  void allocate() {
    planes_ = Table<Integer>(remembered, m_);
    matrix_ = Table<Integer>(m_, m_);
    keys_ = Table<int>(remembered, m_ - 1);
    std::fill(keys_[0], keys_[remembered], -1);
  }

  // Bareiss elimination to a diagonal and one more column, which is then the plane.
  void solve(const int* vertices, Integer* plane) {
    const Index d = m_ - 1;
    for (Index i = 0; i < d; ++i) to_integers(rows_[vertices[i]], m_, matrix_[i]);
    Array<int> columns = sequence(m_);
    Integer previous = 1;
    for (Index k = 0; k < d; ++k) {
      const Integer* pivot = matrix_[k];
      std::iter_swap(&columns[k],
                     std::find_if(&columns[k], &columns[d], [&](int j) { return !pivot[j].is_zero(); }));
      const int at = columns[k];
      for (Index i = 0; i < d; ++i) {
        for (Index c = k + 1; c < m_ && i != k; ++c) {
          Integer& entry = matrix_[i][columns[c]];
          entry = cross_divide(entry, pivot[at], matrix_[i][at], pivot[columns[c]], previous);
        }
      }
      previous = pivot[at];
    }
    for (Index k = 0; k < d; ++k) plane[columns[k]] = std::move(matrix_[k][columns[d]]);
    plane[columns[d]] = -previous;

    int facing = 0;
    for (Index i = 0; i < m_ && facing == 0; ++i) facing = side(plane, corners_[i]);
    if (facing < 0) std::transform(plane, plane + m_, plane, [](const Integer& x) { return -x; });
  }

  const Table<Real>& rows_;
  const Array<int>& corners_;
  Index m_;
  Table<Integer> planes_;
  Table<int> keys_;
  Table<Integer> matrix_;  // the vertices, then room for one more row
};

}  // namespace facetry::detail
