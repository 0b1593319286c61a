// From a `Shape` to the caller's matrices and lists, in the order that every road gives.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "../../base/key_order.hpp"
#include "../../frame/accuracy.hpp"
#include "destination.hpp"
#include "shape.hpp"

namespace facetry::detail::low {

/// The share of an allowance that a measured gap may have. The rest is for the rounding of the measurement.
inline constexpr double most_used = 0.9375;

/// Distances in the caller's units.
struct Measures {
  double error;      // beyond the roundings
  double allowance;  // the largest of a listed row
  double magnitude;  // of the points or the vertices
  double entry;      // the largest size in the first column of the result
};

/// A list that is about to be filled.
template <class T>
FACETRY_DETAIL_INLINE std::vector<T> list_of(Index count) {
  if (to_size(count) * sizeof(T) < huge_page) return std::vector<T>(to_size(count));
  std::vector<T> list;
  list.reserve(to_size(count));
  prefer_huge_pages(list.data(), to_size(count) * sizeof(T));
  list.resize(to_size(count));
  return list;
}

/// Rounds the planes to `float`, and returns false if one is beyond its range.
template <int D>
bool round_to_float(Shape<D>& shape) {
  for (Side<D>& side : shape.sides) {
    if (!(std::max(abs(side.normal).largest(), std::abs(side.offset)) <= FLT_MAX)) return false;
    side.normal = Point<D>::of([&](int c) -> double { return static_cast<float>(side.normal[c]); });
    side.offset = static_cast<float>(side.offset);
  }
  return true;
}

/// The members of a set that has a bit for each row, ascending.
FACETRY_DETAIL_INLINE std::vector<int> rows_in(const std::uint64_t* words, Index size) {
  Index count = 0;
  for (Index w = 0; w < size; ++w) count += count_bits(words[w]);
  std::vector<int> rows = list_of<int>(count);
  int* out = rows.data();
  for (int w = 0; w < size; ++w) {
    for (std::uint64_t word = words[w]; word != 0; word &= word - 1) *out++ = 64 * w + trailing_zeros(word);
  }
  return rows;
}

/// Those of the `given` rows that are `listed`, ascending.
inline std::vector<int> distinct_rows(const std::vector<int>& listed, Index given) {
  if (given <= 64) {
    std::uint64_t only = 0;
    for (const int row : listed) only |= std::uint64_t{1} << row;
    return rows_in(&only, 1);
  }
  if (to_size(given) > listed.size()) {
    Buffer<std::uint64_t, 16> words((given + 63) / 64, 0);
    for (const int row : listed) words[row >> 6] |= std::uint64_t{1} << (row & 63);
    return rows_in(words.data(), words.size());
  }
  // Where most rows are listed, bytes are quicker, since setting one does not read it.
  Buffer<bool, 1024> is_listed(given, false);
  for (const int row : listed) is_listed[row] = true;
  std::vector<int> rows = list_of<int>(std::accumulate(is_listed.begin(), is_listed.end(), Index{0}));
  int row = 0;
  for (auto out = rows.begin(); out != rows.end(); out += static_cast<int>(is_listed[row++])) *out = row;
  return rows;
}

/// Turns the corners of a side from vertices into ascending given rows.
template <int D>
FACETRY_DETAIL_INLINE void name_corners(Shape<D>& shape, Side<D>& side) {
  const auto row = [&](int corner) { return shape.vertices[corner].row; };
  if (FACETRY_DETAIL_UNLIKELY(side.list != Side<D>::unmerged)) {
    int* const list = &shape.lists[side.list];
    std::transform(list + 1, list + 1 + *list, list + 1, row);
    return sort_distinct(list + 1, *list);
  }
  const int a = row(side.seed[0]);
  const int b = row(side.seed[1]);
  // Each goes to its rank, since compilers make branches of minima.
  const auto before = [](int x, int y) { return static_cast<std::size_t>(x < y); };
  if constexpr (D == 2) {
    side.seed[before(b, a)] = a;
    side.seed[before(a, b)] = b;
  } else {
    const int c = row(side.seed[2]);
    side.seed[before(b, a) + before(c, a)] = a;
    side.seed[before(a, b) + before(c, b)] = b;
    side.seed[before(a, c) + before(b, c)] = c;
  }
}

/// The corners are named.
template <class Scalar, int D>
void write_sides(const Shape<D>& shape, const KeyOrder& order, Index given, const Output& output,
                 Context& context) {
  const Index count = order.size();
  const Output::Room room = output.make_room(count);
  auto* const matrix = static_cast<Scalar*>(room.matrix);
  auto* const column = static_cast<Scalar*>(room.column);
  prefer_huge_pages(matrix, to_size(count * D) * sizeof(Scalar));
  prefer_huge_pages(column, to_size(count) * sizeof(Scalar));
  std::vector<std::size_t> ends = list_of<std::size_t>(count);
  const bool has_polygons = D == 3 && !shape.lists.empty();
  std::size_t entries = 0;
  for (Index i = 0; i < count; ++i)
    ends[to_size(i)] = entries += has_polygons ? shape.corners(shape.sides[order[i]]).size() : D;
  std::vector<int> indices = list_of<int>(static_cast<Index>(entries));
  context.for_each_inline(count, 20, [&](Index begin, Index end) FACETRY_DETAIL_INLINE_LAMBDA {
    int* out = indices.data() + (begin == 0 ? 0 : ends[to_size(begin - 1)]);
    for (Index i = begin; i < end; ++i) {
      if (i + 16 < end) {
        prefetch(&shape.sides[order[i + 16]]);
        prefetch(&shape.sides[order[i + 16]].list);
      }
      const Side<D>& side = shape.sides[order[i]];
      // Adding zero leaves no negative zero.
      FACETRY_DETAIL_UNROLL
      for (int c = 0; c < D; ++c)
        matrix[i * room.row_stride + c * room.column_stride] = static_cast<Scalar>(side.normal[c] + 0.0);
      column[i] = static_cast<Scalar>(side.offset + 0.0);
      if (side.list == Side<D>::unmerged) {
        FACETRY_DETAIL_UNROLL
        for (const int row : side.seed) *out++ = row;
      } else {
        for (const int row : shape.corners(side)) *out++ = row;
      }
    }
  });
  output.extreme = distinct_rows(indices, given);
  output.incidence = {std::move(indices), std::move(ends)};
}

/// The normal and the offset of each side are a row of the result, and there were `given` rows. Returns
/// false, with nothing written, if the rows do not fit the caller's scalar or are not all different in it.
template <int D>
bool write_result(Shape<D>& shape, Index given, const Measures& measures, const Accuracy<double>& accuracy,
                  const Output& output, Context& context) {
  const Index count = shape.sides.size();
  context.require(count, 2 * shape.bytes());
  if (output.is_float && !round_to_float(shape)) return false;
  KeyOrder order(count, -1.001 * measures.entry, 1.001 * measures.entry);
  context.for_each_inline(count, 10, [&](Index begin, Index end) FACETRY_DETAIL_INLINE_LAMBDA {
    for (Index i = begin; i < end; ++i) {
      order.set(i, shape.sides[i].normal[0]);
      name_corners(shape, shape.sides[i]);
    }
  });
  shape.vertices.release();
  bool has_repeats = false;
  order.sort([&](int i, int j) {
    const Side<D>& a = shape.sides[i];
    const Side<D>& b = shape.sides[j];
    for (int c = 0; c < D; ++c) {
      if (a.normal[c] != b.normal[c]) return a.normal[c] < b.normal[c];
    }
    has_repeats = has_repeats || (i != j && a.offset == b.offset);
    return a.offset < b.offset;
  });
  if (has_repeats) return false;

  (output.is_float ? write_sides<float, D> : write_sides<double, D>)(shape, order, given, output, context);

  Report& report = context.report();
  report.engine = Engine::simplicial;
  report.arithmetic = shape.is_unclear      ? Arithmetic::merged
                      : shape.lists.empty() ? Arithmetic::filtered
                                            : Arithmetic::tolerant;
  report.precision = std::max(accuracy.epsilon, accuracy.precision);
  report.margin = accuracy.tolerance();
  report.tolerance = std::max(report.margin, measures.allowance);
  report.error = accuracy.reported_error(D + 1, measures.error, measures.magnitude);
  return true;
}

}  // namespace facetry::detail::low
