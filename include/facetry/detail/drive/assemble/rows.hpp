// What both directions do to the rows of a hull: scale them, sort them and hand them to Eigen.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../../../matrix.hpp"
#include "../../faces/boundary.hpp"
#include "../../linalg/real_rows.hpp"
#include "../../linalg/row_order.hpp"
#include "../../number/scalar_traits.hpp"

namespace facetry::detail {

/// Gives columns 1 and up unit length. Exact rows are primitive already.
template <class Number>
void normalise_direction(Number* row, Index m) {
  if constexpr (is_floating<Number>) {
    Number square = dot(row + 1, row + 1, m - 1);
    if (std::abs(square - 1) <= 4 * epsilon<Number>) return;
    if (!(square > Number{1e-200} && square < Number{1e200})) {
      scale(row, unit_for(largest_magnitude(row + 1, m - 1)), m);
      square = dot(row + 1, row + 1, m - 1);
    }
    const Number norm = std::sqrt(square);
    for (Index j = 0; j < m && norm > 0; ++j) row[j] /= norm;
  }
}

/// The same for an equation or a line, whose sign is free: its first coefficient is made positive.
template <class Number>
void normalise_two_sided(Number* row, Index m) {
  normalise_direction(row, m);
  const Number* first = std::find_if(row + 1, row + m, [](const Number& x) { return x != 0; });
  if (first != row + m && *first < 0) std::transform(row, row + m, row, [](const Number& x) { return -x; });
}

/// Rounds floating rows to the caller's scalar, so that the order of the rows is that of the numbers
/// returned.
template <class Scalar, class Number>
void round_to_scalar(Table<Number>& table) {
  if constexpr (is_floating<Scalar>) {
    for (Number* x = table[0]; x != table[table.rows()]; ++x) {
      if (!(std::abs(*x) <= std::numeric_limits<Scalar>::max())) {
        throw Overflow("a number of the result is beyond the range of the scalar type");
      }
      *x = static_cast<Scalar>(*x) + Scalar{0};  // no negative zero
    }
  }
}

/// The rows that `keep` accepts, ascending by columns 1 and up, then by column 0.
template <class Number, class Keep>
Array<int> output_order(const Table<Number>& table, const Keep& keep, Context& context) {
  if (table.rows() == 0) return {};
  Array<int> columns(table.width());
  std::iota(columns.begin(), columns.end() - 1, 1);
  Array<int> order = lexicographic_order(table, columns, context);
  Array<char> kept(table.rows());
  for (int row = 0; row < table.rows(); ++row) kept[row] = static_cast<char>(keep(row));
  order.erase(std::remove_if(order.begin(), order.end(), [&](int row) { return kept[row] == 0; }),
              order.end());
  return order;
}

template <class Scalar, class Number>
Scalar to_scalar(Number&& value) {
  if constexpr (is_floating<Scalar>) {
    return static_cast<Scalar>(value);
  } else {
    return ScalarTraits<Scalar>::from_integer(std::forward<Number>(value));
  }
}

/// Calls `write(i, row)` for the `i`-th row in `order`, and adds to an overflow the name of the row.
template <class Scalar, class Number, class Write>
void write_rows(Table<Number>& table, const Array<int>& order, const char* name, Context& context,
                const Write& write) {
  context.for_each(order.size(), (is_rational<Scalar> ? 100 : 5) * table.width(),
                   [&](Index begin, Index end, int /*worker*/) {
                     for (Index i = begin; i < end; ++i) {
                       if (i + 8 < end) prefetch_row(table[order[i + 8]], table.width());
                       try {
                         write(i, table[order[i]]);
                       } catch (const Overflow& overflow) {
                         throw Overflow("row " + std::to_string(i) + " of " + name + ": " + overflow.what());
                       }
                     }
                   });
}

/// Moves the rows in `order` into `matrix`, but for column 0, which goes to `leads` if there is one.
template <class Scalar, class Number>
void move_rows(Table<Number>& table, const Array<int>& order, const char* name, Matrix<Scalar>& matrix,
               Vector<Scalar>* leads, Context& context) {
  matrix.resize(order.size(), table.width() - 1);
  prefer_huge_pages(matrix.data(), to_size(matrix.size()) * sizeof(Scalar));
  if (leads != nullptr) leads->resize(order.size());
  write_rows<Scalar>(table, order, name, context, [&](Index i, Number* row) {
    if (leads != nullptr) (*leads)(i) = to_scalar<Scalar>(std::move(row[0]));
    for (Index j = 0; j < matrix.cols(); ++j) matrix(i, j) = to_scalar<Scalar>(std::move(row[j + 1]));
  });
}

/// The lists in `order`, cut down to the indices in `[first, last)` and counted from `first`.
inline Incidence select_lists(const Incidence& lists, const Array<int>& order, Index first, Index last,
                              Context& context) {
  std::vector<std::size_t> ends(to_size(order.size()));
  if (first >= last || order.empty()) return {{}, std::move(ends)};
  const auto selected = [&](Index i) {
    const IndexRange list = lists[order[i]];
    if (list.empty() || (list.front() >= first && list.back() < last)) return list;
    return IndexRange(std::lower_bound(list.begin(), list.end(), first),
                      std::lower_bound(list.begin(), list.end(), last));
  };
  Array<const int*> sources(order.size());
  context.for_each(order.size(), 10, [&](Index begin, Index end, int /*worker*/) {
    for (Index i = begin; i < end; ++i) {
      const IndexRange list = selected(i);
      sources[i] = list.begin();
      ends[to_size(i)] = list.size();
    }
  });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<int> indices(ends.back());
  context.for_each(order.size(), 20, [&](Index begin, Index end, int /*worker*/) {
    std::size_t at = begin == 0 ? 0 : ends[to_size(begin - 1)];
    for (Index i = begin; i < end; ++i) {
      if (i + 8 < end) prefetch(sources[i + 8]);
      for (const int* index = sources[i]; at < ends[to_size(i)]; ++index)
        indices[at++] = *index - to_int(first);
    }
  });
  return {std::move(indices), std::move(ends)};
}

/// The same for one list.
inline std::vector<int> select_indices(const Array<int>& list, Index first, Index last) {
  std::vector<int> indices(std::lower_bound(list.begin(), list.end(), first),
                           std::lower_bound(list.begin(), list.end(), last));
  for (int& index : indices) index -= to_int(first);
  return indices;
}

}  // namespace facetry::detail
