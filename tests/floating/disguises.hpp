// Seeded small polyhedra of whole numbers, and the floating disguises that users put them in.
#pragma once

#include <cmath>
#include <limits>
#include <string>

#include "judge.hpp"
#include "support/shapes.hpp"

namespace disguises {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using shapes::Points;
using shapes::Random;

inline bool one_in(Random& random, int n) { return random.between(1, n) == 1; }

inline double power(Random& random, double low, double high) {
  return std::pow(10.0, low + (high - low) * (random.real() + 1) / 2);
}

template <class Rows>
Rows stacked(const Rows& top, const Rows& bottom) {
  Rows rows(top.rows() + bottom.rows(), top.cols());
  rows.topRows(top.rows()) = top;
  rows.bottomRows(bottom.rows()) = bottom;
  return rows;
}

/// `x -> x map + shift`, then noise, and the options that answer for the noise.
struct Disguise {
  MatrixXd map;
  MatrixXd inverse;
  Eigen::RowVectorXd shift;
  double thinnest = 1;   // the image of a unit length is no shorter
  double noise = 0;      // a distance
  double stored = 0;     // the relative rounding of the numbers, where that is coarser than their scalar's
  bool is_clear = true;  // the features are far above the noise, so the counts are those of the whole numbers
  bool is_well_conditioned = true;  // and stay so where noise is magnified by the aspect ratio
  bool keeps_bounds = true;         // the angles are far above the precision
  facetry::Options options;

  /// `epsilon` is that of the scalar. An `unbounded` set has no size to keep its noise small beside.
  Disguise(Random& random, int d, double epsilon, bool unbounded) {
    const bool is_float = epsilon > 1e-10;
    VectorXd lengths = VectorXd::Ones(d);
    if (one_in(random, 2)) {
      const double most = one_in(random, 2) ? 12 : is_float ? 2 : 6;
      for (double& length : lengths) length = one_in(random, 2) ? 1 : power(random, 0, most);
      lengths /= lengths.minCoeff();
    }
    const bool is_turned = !one_in(random, 4);
    const MatrixXd before = is_turned && one_in(random, 2) ? random.rotation(d) : MatrixXd::Identity(d, d);
    const MatrixXd after = is_turned ? random.rotation(d) : MatrixXd::Identity(d, d);
    const double orders = !is_float && one_in(random, 16) ? 100 : 10;
    thinnest = power(random, -orders, orders);
    map = before * lengths.asDiagonal() * after * thinnest;
    inverse = after.transpose() * lengths.cwiseInverse().asDiagonal() * before.transpose() / thinnest;
    const double offset = one_in(random, 2) ? 0 : power(random, -1, is_float ? 3 : 9);
    shift = random.noise(1, d) * offset * thinnest;

    double precision = epsilon;
    const int kind = random.between(0, 7);
    if (kind == 0 && !is_float) options.precision = precision = stored = power(random, -12, -7);
    const double spread = (4 * lengths.maxCoeff() + offset) * precision;
    is_clear = spread < (is_float ? 3e-5 : 1e-6);
    is_well_conditioned = spread * lengths.maxCoeff() < 1e-4;
    keeps_bounds = lengths.maxCoeff() * precision < 1e-4 && spread < 1e-4;
    if (kind == 1 || kind == 2) {
      const double tolerance = power(random, -9, kind == 1 ? -4 : -1);
      options.tolerance = tolerance * thinnest;
      noise = *options.tolerance * (kind == 1 ? 0.01 : power(random, -1.5, 1));
      is_clear = is_clear && kind == 1 && !unbounded;
      is_well_conditioned = is_well_conditioned && tolerance * lengths.maxCoeff() < 1e-2;
      keeps_bounds = keeps_bounds && kind == 1;
    } else if (kind == 3) {
      // Noise about the default allowance, with nothing to say so.
      noise = spread * power(random, 0, 2.5) * thinnest;
      is_clear = false;
      keeps_bounds = keeps_bounds && noise < 1e-3 * thinnest;
    }
    if (one_in(random, 4)) options.method = facetry::Method::branch_search;
    options.detail_overrides.merge = one_in(random, 8);
    options.detail_overrides.bulk_kernels = one_in(random, 8);
    // By the digits of a number that was drawn anyway, so that a seed keeps its case.
    const int digit = static_cast<int>(std::abs(std::log2(thinnest)) * 1024) % 8;
    options.detail_overrides.no_low_road = digit < 2;
    if (digit == 2) options.detail_overrides.engine = facetry::detail::ForcedEngine::local;
    options.threads = 1;
  }

  MatrixXd as_stored(const MatrixXd& numbers, Random& random) const {
    return numbers.cwiseProduct(MatrixXd::Ones(numbers.rows(), numbers.cols()) +
                                stored * random.noise(numbers.rows(), numbers.cols()));
  }

  MatrixXd points(const Points& V, Random& random) const {
    const MatrixXd moved = (V.cast<double>() * map).rowwise() + shift;
    return as_stored(moved + noise * random.noise(V.rows(), V.cols()), random);
  }

  MatrixXd directions(const Points& rays, Random& random) const {
    MatrixXd moved = rays.cast<double>() * map;
    for (auto row : moved.rowwise()) {
      if (!row.isZero(0)) row += noise * random.noise(1, row.size());
    }
    return as_stored(moved, random);
  }

  /// Rows `(h, b)`, each at a scale of its own. Noise moves a plane by about its distance all over the set.
  MatrixXd inequalities(const Points& Hb, Random& random, double most_scale) const {
    const Index d = map.rows();
    MatrixXd rows(Hb.rows(), d + 1);
    for (Index i = 0; i < rows.rows(); ++i) {
      Eigen::RowVectorXd h = Hb.row(i).head(d).cast<double>() * inverse.transpose();
      const double norm = h.stableNorm();
      h += noise / (4 * map.norm()) * norm * random.noise(1, d);
      rows.row(i) << h, static_cast<double>(Hb(i, d)) + h.dot(shift) + noise * norm * random.real();
      rows.row(i) *= power(random, -most_scale, most_scale);
    }
    return as_stored(rows, random);
  }
};

/// Points of a small grid or of a regular shape, with repeats and midpoints; sometimes flat, or with rays and
/// lines.
inline facetry::Generators<long> some_generators(Random& random, int d) {
  facetry::Generators<long> set;
  const int kind = random.between(0, 5);
  set.V = kind == 0   ? shapes::cube(d)
          : kind == 1 ? shapes::cross(d)
                      : random.grid(random.between(1, 3 * d + 2), d, -1, 1);
  Points middles(random.between(0, 4), d);
  const int last = static_cast<int>(set.V.rows()) - 1;
  for (auto row : middles.rowwise())
    row = set.V.row(random.between(0, last)) + set.V.row(random.between(0, last));
  set.V = stacked<Points>(2 * set.V, middles);
  if (one_in(random, 2)) set.V.rowwise() -= Points(set.V.row(set.V.rows() - 1)).row(0);
  if (one_in(random, 6)) set.V.col(d - 1) = set.V.col(0);
  set.rays = random.grid(one_in(random, 4) ? random.between(1, d + 1) : 0, d, -1, 1);
  set.lines = random.grid(one_in(random, 12) ? 1 : 0, d, -1, 1);
  return set;
}

/// Rows `(h, b)`: random ones, which give every kind of set; those of a polytope; or those of two that touch.
inline Points some_inequalities(Random& random, int d) {
  const int kind = random.between(0, 3);
  if (kind == 0) return random.grid(random.between(1, 3 * d + 1), d + 1, -1, 1 + random.between(0, 1));
  const Points V = kind == 1           ? random.grid(random.between(d + 1, 2 * d + 2), d, -1, 1)
                   : one_in(random, 2) ? shapes::cube(d)
                                       : shapes::cross(d);
  const facetry::Facets<long> hull = facetry::enumerate_facets(V);
  Points Hb(hull.H.rows(), d + 1);
  Points equations(hull.Heq.rows(), d + 1);
  Hb << hull.H, hull.b;
  equations << hull.Heq, hull.beq;
  Hb = stacked<Points>(Hb, stacked<Points>(equations, -equations));
  if (kind != 3) return Hb;
  Points other = Hb;
  other.col(d) += other.leftCols(d) * random.grid(d, 1, -1, 1);
  return stacked<Points>(Hb, other);
}

}  // namespace disguises
