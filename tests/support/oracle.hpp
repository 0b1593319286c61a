// Facets, vertices and edges by brute force, sharing nothing with the library's engines.
//
// It tries every subset of rank - 1 rows, so it suits about 14 rows in up to 7 columns, with small entries.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <numeric>
#include <random>
#include <set>
#include <stdexcept>
#include <utility>
#include <vector>

namespace oracle {

using Row = std::vector<std::int64_t>;
using Rows = std::vector<Row>;
using Indices = std::vector<int>;

/// a b - c d, which must fit.
inline std::int64_t cross(std::int64_t a, std::int64_t b, std::int64_t c, std::int64_t d) {
  std::int64_t left = 0;
  std::int64_t right = 0;
  if (__builtin_mul_overflow(a, b, &left) || __builtin_mul_overflow(c, d, &right) ||
      __builtin_sub_overflow(left, right, &left)) {
    throw std::overflow_error("the entries are too large for the oracle");
  }
  return left;
}

inline std::int64_t dot(const Row& a, const Row& b) {
  std::int64_t sum = 0;
  for (std::size_t c = 0; c < a.size(); ++c) sum = cross(sum, 1, -a[c], b[c]);
  return sum;
}

inline Row primitive(Row row) {
  std::int64_t content = 0;
  for (const std::int64_t x : row) content = std::gcd(content, x);
  for (std::int64_t& x : row) x /= std::max<std::int64_t>(content, 1);
  return row;
}

/// A basis of the vectors of length `width` that are orthogonal to the chosen rows.
inline Rows null_space(const Rows& rows, const Indices& chosen, std::size_t width) {
  Rows basis(width, Row(width));
  for (std::size_t c = 0; c < width; ++c) basis[c][c] = 1;
  for (const int k : chosen) {
    const Row& row = rows[static_cast<std::size_t>(k)];
    const auto found =
        std::find_if(basis.begin(), basis.end(), [&](const Row& h) { return dot(h, row) != 0; });
    if (found == basis.end()) continue;
    const Row pivot = std::move(*found);
    basis.erase(found);
    const std::int64_t height = dot(pivot, row);
    for (Row& h : basis) {
      const std::int64_t value = dot(h, row);
      for (std::size_t c = 0; c < width; ++c) h[c] = cross(height, h[c], value, pivot[c]);
      h = primitive(std::move(h));
    }
  }
  return basis;
}

inline int rank(const Rows& rows, const Indices& chosen) {
  if (chosen.empty()) return 0;
  return static_cast<int>(rows[0].size() - null_space(rows, chosen, rows[0].size()).size());
}

/// The faces of the cone that some rows generate.
struct Hull {
  int rank = 0;       ///< of the rows: the dimension of a polytope plus 1
  int lineality = 0;  ///< the dimension of the lines in the cone
  /// Each facet as all the rows on it, with a primitive plane `h . row >= 0`, which is unique at full rank.
  std::map<Indices, Row> facets;
  Indices vertices;                     ///< the extreme rows; the first of any that are equivalent
  std::set<std::pair<int, int>> edges;  ///< ascending pairs of `vertices`; a segment is its own edge
};

inline Indices first_indices(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

/// Records `plane` or its opposite if it has all rows on one side, and not all on it.
inline void try_plane(const Rows& rows, Row plane, Hull& hull) {
  Indices on;
  bool above = false;
  bool below = false;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::int64_t value = dot(plane, rows[k]);
    above = above || value > 0;
    below = below || value < 0;
    if (value == 0) on.push_back(static_cast<int>(k));
  }
  if (above == below) return;
  for (std::int64_t& x : plane) x = below ? -x : x;
  hull.facets.emplace(on, plane);
}

/// The rows on the smallest face that holds the chosen ones.
inline Indices smallest_face(const Rows& rows, const Hull& hull, const Indices& chosen) {
  Indices face = first_indices(rows.size());
  for (const auto& facet : hull.facets) {
    const Indices& on = facet.first;
    if (!std::includes(on.begin(), on.end(), chosen.begin(), chosen.end())) continue;
    const auto off = [&](int k) { return !std::binary_search(on.begin(), on.end(), k); };
    face.erase(std::remove_if(face.begin(), face.end(), off), face.end());
  }
  return face;
}

inline Hull cone(const Rows& rows) {
  Hull hull;
  hull.rank = rank(rows, first_indices(rows.size()));
  if (hull.rank == 0) return hull;
  const std::size_t width = rows[0].size();
  std::vector<char> taken(rows.size(), 0);
  std::fill_n(taken.begin(), hull.rank - 1, 1);
  do {
    Indices chosen;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      if (taken[k] != 0) chosen.push_back(static_cast<int>(k));
    }
    const Rows planes = null_space(rows, chosen, width);
    if (planes.size() + chosen.size() != width) continue;
    for (const Row& plane : planes) try_plane(rows, plane, hull);
  } while (std::prev_permutation(taken.begin(), taken.end()));

  hull.lineality = rank(rows, smallest_face(rows, hull, {}));
  std::set<Indices> seen;
  for (const int k : first_indices(rows.size())) {
    const Indices face = smallest_face(rows, hull, {k});
    if (rank(rows, face) != hull.lineality + 1 || !seen.insert(face).second) continue;
    for (const int j : hull.vertices) {
      if (rank(rows, smallest_face(rows, hull, {j, k})) == hull.lineality + 2) hull.edges.emplace(j, k);
    }
    hull.vertices.push_back(k);
  }
  return hull;
}

/// The rows `(1, x)`.
inline Rows homogenised(Rows points) {
  for (Row& point : points) point.insert(point.begin(), 1);
  return points;
}

/// The hull of points. The plane of `H x <= b` is `(b, -H)`. One point has one facet, which is empty.
inline Hull polytope(const Rows& points) { return cone(homogenised(points)); }

/// `count` rows of `width` entries from `low` to `high`, the same with every standard library.
inline Rows grid_rows(std::mt19937& random, int count, int width, int low, int high) {
  Rows rows(static_cast<std::size_t>(count), Row(static_cast<std::size_t>(width)));
  for (Row& row : rows) {
    for (std::int64_t& x : row) x = low + static_cast<int>(random() % static_cast<unsigned>(high - low + 1));
  }
  return rows;
}

/// The rows as a matrix of any Eigen type.
template <class Matrix>
Matrix to_matrix(const Rows& rows, int width) {
  Matrix matrix(static_cast<std::ptrdiff_t>(rows.size()), width);
  for (std::ptrdiff_t k = 0; k < matrix.rows(); ++k) {
    for (int c = 0; c < width; ++c) {
      const std::int64_t x = rows[static_cast<std::size_t>(k)][static_cast<std::size_t>(c)];
      matrix(k, c) = static_cast<typename Matrix::Scalar>(static_cast<int>(x));
    }
  }
  return matrix;
}

}  // namespace oracle
