// Small polyhedra with small, large and trivial groups, in random coordinates.
#pragma once

#include <algorithm>
#include <numeric>
#include <set>
#include <vector>

#include "facetry/symmetry.hpp"
#include "support/families.hpp"

namespace samples {

using facetry::Integer;
using shapes::Points;
using Big = facetry::Matrix<Integer>;

inline Points from_rows(const std::set<std::vector<std::int64_t>>& rows, int d) {
  Points V(static_cast<Eigen::Index>(rows.size()), d);
  Eigen::Index i = 0;
  for (const auto& row : rows)
    V.row(i++) = Eigen::Map<const facetry::Vector<std::int64_t>>(row.data(), d).transpose();
  return V;
}

/// The images of a few points under up to two random signed permutations of the coordinates: at most `most`
/// rows.
inline Points orbits_of_points(shapes::Random& random, int d, std::size_t most) {
  std::vector<Points> maps(static_cast<std::size_t>(random.between(0, 2)));
  for (Points& map : maps) {
    map = families::shuffled(Points(Points::Identity(d, d)), random);
    if (random.between(0, 1) == 1) map.row(0) *= -1;
  }
  std::set<std::vector<std::int64_t>> all;
  for (int tries = random.between(1, 2 * d); tries > 0; --tries) {
    std::set<std::vector<std::int64_t>> more = all;
    for (std::vector<Points> open{random.grid(d, 1, -1, random.between(1, 2))}; !open.empty();) {
      const Points x = open.back();
      open.pop_back();
      if (!more.emplace(x.data(), x.data() + d).second) continue;
      for (const Points& map : maps) open.emplace_back(map * x);
    }
    if (more.size() <= most) all = more;
  }
  return from_rows(all, d);
}

/// An invertible matrix that is seldom unimodular, so that it changes which rows are primitive.
inline Points invertible(shapes::Random& random, Eigen::Index d) {
  Points A = Points::Identity(d, d);
  for (int j = 0; j < d; ++j) A(j, j) = random.between(1, 3);
  for (int step = 0; step < d && d > 1; ++step) {
    const int other = random.between(1, static_cast<int>(d) - 1);
    A.col(step) += random.between(-1, 1) * A.col((step + other) % d);
  }
  return A;
}

/// The same polytope in other coordinates, with its rows in another order.
inline Big disguised(const Points& V, shapes::Random& random) {
  const Points moved = (V * invertible(random, V.cols())).rowwise() + random.grid(1, V.cols(), -3, 3).row(0);
  return families::shuffled(moved, random).cast<Integer>();
}

/// Some of the rows become rays and lines.
inline facetry::Generators<Integer> opened(const Big& V, shapes::Random& random) {
  facetry::Generators<Integer> set;
  const int rays = random.between(0, 2) == 0 ? random.between(0, static_cast<int>(V.rows())) : 0;
  set.V = V.topRows(V.rows() - rays);
  set.rays = V.bottomRows(rays);
  set.lines = random.grid(random.between(0, 5) == 0 ? 1 : 0, V.cols(), -1, 1).cast<Integer>();
  return set;
}

}  // namespace samples
