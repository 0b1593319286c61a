// Degenerate polytopes whose numbers of vertices and facets are known.
#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "shapes.hpp"

namespace families {

using shapes::Points;

/// Every row of `V` is a vertex.
struct Known {
  std::string name;
  Points V;
  int dimension;
  int facets;
};

inline Points cut(int n) {
  Points V(1 << (n - 1), n * (n - 1) / 2);
  for (int side = 0; side < V.rows(); ++side) {
    for (int i = 0, edge = 0; i < n; ++i) {
      for (int j = i + 1; j < n; ++j) V(side, edge++) = ((side >> i) ^ (side >> j)) & 1;
    }
  }
  return V;
}

inline Points permutahedron(int n) {
  std::vector<std::int64_t> values(static_cast<std::size_t>(n));
  std::iota(values.begin(), values.end(), 0);
  Eigen::Index count = 1;
  for (int k = 2; k <= n; ++k) count *= k;
  Points V(count, n);
  for (auto row : V.rowwise()) {
    std::copy(values.begin(), values.end(), row.begin());
    std::next_permutation(values.begin(), values.end());
  }
  return V;
}

inline Points birkhoff(int n) {
  const Points places = permutahedron(n);
  Points V = Points::Zero(places.rows(), n * n);
  for (Eigen::Index k = 0; k < V.rows(); ++k) {
    for (int i = 0; i < n; ++i) V(k, i * n + static_cast<int>(places(k, i))) = 1;
  }
  return V;
}

inline Points cyclic(int n, int d) {
  Points V(n, d);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < d; ++j) V(i, j) = (i - n / 2) * (j == 0 ? 1 : V(i, j - 1));
  }
  return V;
}

/// `V` with a column of zeros more.
inline Points flat(const Points& V) { return shapes::product(V, Points::Zero(1, 1)); }

inline std::vector<Known> small() {
  using shapes::cross;
  using shapes::cube;
  using shapes::product;
  return {{"segment", cube(1), 1, 2},
          {"square", cube(2), 2, 4},
          {"flat square", flat(cube(2)), 2, 4},
          {"cube", cube(3), 3, 6},
          {"4-cube", cube(4), 4, 8},
          {"flat 4-cube", flat(flat(cube(4))), 4, 8},
          {"5-cube", cube(5), 5, 10},
          {"octahedron", cross(3), 3, 8},
          {"5-cross", cross(5), 5, 32},
          {"cut 4", cut(4), 6, 16},
          {"Birkhoff 3", birkhoff(3), 4, 9},
          {"permutahedron 4", permutahedron(4), 3, 14},
          {"prism", product(shapes::parabola(5), cube(1)), 3, 7},
          {"two triangles", product(shapes::simplex(2), shapes::simplex(2)), 4, 6},
          {"octahedral prism", product(cross(3), cube(1)), 4, 10}};
}

/// Too large to triangulate with noise in a quick test.
inline std::vector<Known> large() {
  return {{"7-cube", shapes::cube(7), 7, 14},
          {"cut 5", cut(5), 10, 56},
          {"cut 6", cut(6), 15, 368},
          {"Birkhoff 4", birkhoff(4), 9, 16},
          {"permutahedron 5", permutahedron(5), 4, 30},
          {"two octahedra", shapes::product(shapes::cross(3), shapes::cross(3)), 6, 16}};
}

template <class Matrix>
Matrix shuffled(Matrix V, shapes::Random& random) {
  for (int i = 1; i < V.rows(); ++i) V.row(i).swap(V.row(random.between(0, i)));
  return V;
}

}  // namespace families
