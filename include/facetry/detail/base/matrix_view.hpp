// A matrix of `float` or `double` in the caller's memory, for code that is compiled once for all layouts.
#pragma once

#include <cstring>

#include "array.hpp"

namespace facetry::detail {

struct MatrixView {
  const void* data;
  bool is_float;
  Index rows;
  Index row_stride;  // in entries
  Index column_stride;

  FACETRY_DETAIL_INLINE double operator()(Index row, Index column) const {
    const Index at = row * row_stride + column * column_stride;
    return is_float ? static_cast<const float*>(data)[at] : static_cast<const double*>(data)[at];
  }

  /// A column from row `first` on, or null unless it lies as consecutive doubles.
  const double* column(Index c, Index first) const {
    return is_float || row_stride != 1 ? nullptr
                                       : static_cast<const double*>(data) + c * column_stride + first;
  }

  void copy_column(Index c, Index first, Index count, double* out) const {
    if (const double* const entries = column(c, first)) {
      std::memcpy(out, entries, to_size(count) * sizeof(double));
      return;
    }
    const Index start = first * row_stride + c * column_stride;
    if (is_float) return convert(static_cast<const float*>(data) + start, row_stride, count, out);
    convert(static_cast<const double*>(data) + start, row_stride, count, out);
  }

 private:
  template <class Scalar>
  static void convert(const Scalar* entries, Index stride, Index count, double* out) {
    FACETRY_DETAIL_UNROLL
    for (Index i = 0; i < count; ++i) out[i] = entries[i * stride];
  }
};

}  // namespace facetry::detail
