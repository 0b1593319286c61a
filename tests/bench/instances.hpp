// The inputs of the benchmarks, made from fixed seeds.
#pragma once

#include <Eigen/Geometry>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "support/families.hpp"

namespace instances {

using Eigen::MatrixXd;
using shapes::Points;
using shapes::Random;

constexpr double pi = static_cast<double>(EIGEN_PI);

inline MatrixXd gauss(int n, int d) {
  Random random(1);
  MatrixXd V(n, d);
  for (double& x : V.reshaped()) {
    const double radius = std::sqrt(-2 * std::log((1 - random.real()) / 2));
    x = radius * std::cos(pi * random.real());
  }
  return V;
}

inline MatrixXd sphere(int n, int d) { return gauss(n, d).rowwise().normalized(); }

inline MatrixXd rotated(const Points& V) {
  return V.cast<double>() * Random(2).rotation(static_cast<int>(V.cols()));
}

/// The forces on friction pyramids at random points of an ellipsoid, each with its torque.
inline MatrixXd wrenches(int contacts, int sides, int seed) {
  Random random(seed);
  MatrixXd V(contacts * sides, 6);
  for (int contact = 0; contact < contacts; ++contact) {
    const Eigen::Matrix3d frame = random.rotation(3);
    const Eigen::Vector3d at = -frame.col(0).cwiseProduct(Eigen::Vector3d(1, 0.7, 0.4));
    for (int side = 0; side < sides; ++side) {
      const double angle = 2 * pi * side / sides;
      const Eigen::Vector3d force = frame * Eigen::Vector3d(1, std::cos(angle) / 2, std::sin(angle) / 2);
      V.row(contact * sides + side) << force.transpose(), at.cross(force).transpose();
    }
  }
  return V;
}

/// The local correlations of parties with two outcomes and these numbers of settings.
inline Points bell(const std::vector<int>& settings) {
  Points V = Points::Ones(1, 1);
  for (const int count : settings) {
    const Points party = shapes::product(Points::Ones(1, 1), shapes::cube(count));
    Points joint(V.rows() * party.rows(), V.cols() * party.cols());
    for (Eigen::Index i = 0; i < V.rows(); ++i) {
      for (Eigen::Index j = 0; j < V.cols(); ++j) {
        joint.block(i * party.rows(), j * party.cols(), party.rows(), party.cols()) = V(i, j) * party;
      }
    }
    V = joint;
  }
  return V.rightCols(V.cols() - 1);
}

/// For each permutation and each pair, whether the pair is in order.
inline Points linear_orders(int n) {
  const Points places = families::permutahedron(n);
  Points V(places.rows(), n * (n - 1) / 2);
  for (int i = 0, pair = 0; i < n; ++i) {
    for (int j = i + 1; j < n; ++j)
      V.col(pair++) = (places.col(i).array() < places.col(j).array()).cast<long>();
  }
  return V;
}

/// The edges of each round trip through `n` cities.
inline Points tours(int n) {
  const Points orders = families::permutahedron(n - 1);
  Points V = Points::Zero(orders.rows() / 2, n * (n - 1) / 2);
  Eigen::Index tour = 0;
  for (const auto order : orders.rowwise()) {
    if (order(0) > order(n - 2)) continue;
    for (int k = 0; k < n; ++k) {
      const std::int64_t from = k == 0 ? n - 1 : order(k - 1);
      const std::int64_t to = k == n - 1 ? n - 1 : order(k);
      const auto [low, high] = std::minmax(from, to);
      V(tour, static_cast<Eigen::Index>(high * (high - 1) / 2 + low)) = 1;
    }
    ++tour;
  }
  return V;
}

inline Points random_corners(int n, int d) {
  Random random(3);
  return families::shuffled(shapes::cube(d), random).topRows(n);
}

/// Rows `(b, -h)` that bound every subset sum of a permutation of 1 to `n`, with the last entry eliminated.
inline Points permutahedron_inequalities(int n) {
  const Points subsets = shapes::cube(n).middleRows(1, (1 << n) - 2);
  Points rows(subsets.rows(), n);
  for (Eigen::Index i = 0; i < rows.rows(); ++i) {
    const long size = subsets.row(i).sum();
    const long last = subsets(i, n - 1);
    rows.row(i) << last * n * (n + 1) / 2 - size * (size + 1) / 2, subsets.row(i).head(n - 1).array() - last;
  }
  return rows;
}

/// The triangle inequalities on `n` points, as rows `(b, -h)`.
inline Points metric_inequalities(int n) {
  const auto edge = [](int i, int j) { return 1 + j * (j - 1) / 2 + i; };
  Points rows = Points::Zero(2 * n * (n - 1) * (n - 2) / 3, 1 + n * (n - 1) / 2);
  const Points pattern{{2, -1, -1, -1}, {0, -1, 1, 1}, {0, 1, -1, 1}, {0, 1, 1, -1}};
  int row = 0;
  for (int k = 2; k < n; ++k) {
    for (int j = 1; j < k; ++j) {
      for (int i = 0; i < j; ++i, row += 4) {
        rows(Eigen::seqN(row, 4), std::vector<int>{0, edge(i, j), edge(i, k), edge(j, k)}) = pattern;
      }
    }
  }
  return rows;
}

struct Instance {
  enum class Kind { exact_points, real_points, exact_inequalities };

  std::string group;
  std::string name;
  Kind kind;
  std::function<MatrixXd()> rows;  // points without the leading 1; integers fit a double
  std::vector<std::string> peers;  // the likeliest winner first
};

inline std::vector<Instance> all() {
  using Kind = Instance::Kind;
  std::vector<Instance> list;
  std::string group;
  std::vector<std::string> peers;
  // Rows are shuffled, so that no program profits from the order in which they were made.
  const auto exact = [&](const char* name, const std::function<Points()>& make,
                         Kind kind = Kind::exact_points) {
    list.push_back({group, name, kind,
                    [make] {
                      Random random(4);
                      return MatrixXd(families::shuffled(make(), random).cast<double>());
                    },
                    peers});
  };
  const auto real = [&](const char* name, const std::function<MatrixXd()>& make) {
    list.push_back({group, name, Kind::real_points, make, peers});
  };

  group = "simple", peers = {"ppl", "normaliz", "cdd", "lrs"};
  exact("13-cube", [] { return shapes::cube(13); });
  exact("permutahedron 7", [] { return families::permutahedron(7); });
  exact("product of three 16-gons", [] {
    return shapes::product(shapes::parabola(16), shapes::product(shapes::parabola(16), shapes::parabola(16)));
  });
  group = "simplicial", peers = {"lrs", "normaliz", "ppl"};
  exact("16-D cross-polytope", [] { return shapes::cross(16); });
  exact("cyclic, 26 points in 12-D", [] { return families::cyclic(26, 12); });
  exact("300 lattice points in 6-D", [] { return Points((sphere(300, 6) * 1000).cast<long>()); });
  exact("40 corners of the 12-cube", [] { return random_corners(40, 12); });
  group = "degenerate", peers = {"ppl", "normaliz", "cdd"};
  exact("Birkhoff 6", [] { return families::birkhoff(6); });
  peers = {"normaliz", "ppl"};
  exact("linear orders 6", [] { return linear_orders(6); });
  exact("Bell 2-2-2", [] { return bell({2, 2, 2}); });
  peers = {"normaliz"};
  exact("cut polytope 7", [] { return families::cut(7); });
  group = "vertices", peers = {"lrs", "normaliz", "ppl"};
  exact(
      "permutahedron 9", [] { return permutahedron_inequalities(9); }, Kind::exact_inequalities);
  peers = {"ppl", "normaliz", "cdd"};
  exact(
      "metric polytope 6", [] { return metric_inequalities(6); }, Kind::exact_inequalities);
  group = "general", peers = {"qhull"};
  real("100,000 on a sphere in 3-D", [] { return sphere(100000, 3); });
  real("1,000,000 on a sphere in 3-D", [] { return sphere(1000000, 3); });
  real("1,000,000 in a box in 3-D", [] { return Random(5).noise(1000000, 3); });
  real("20,000 Gaussian in 6-D", [] { return gauss(20000, 6); });
  real("150 on a sphere in 8-D", [] { return sphere(150, 8); });
  group = "rounded", peers = {"cdd", "qhull"};
  real("rotated 10-cube", [] { return rotated(shapes::cube(10)); });
  real("rotated Birkhoff 5", [] { return rotated(families::birkhoff(5)); });
  real("rotated Birkhoff 6", [] { return rotated(families::birkhoff(6)); });
  real("rotated Bell 3-3", [] { return rotated(bell({3, 3})); });
  return list;
}

}  // namespace instances
