// The floating contract, judged in exact rational arithmetic on the given numbers.
//
// It shares nothing with the floating roads: the only conversions that it asks for are exact ones. Each
// function gives what is wrong, or the empty string.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "facetry/facetry.hpp"

namespace judge {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using facetry::Integer;
using Whole = facetry::Matrix<Integer>;

/// `H x <= b` and `Heq x = beq`, as rows `(h, b)`.
struct Inequalities {
  MatrixXd Hb;
  MatrixXd equations;
};

struct Points {
  MatrixXd V;
  MatrixXd rays;
  MatrixXd lines;
};

template <class Result>
Inequalities inequalities_of(const Result& facets) {
  const Index d = facets.H.cols();
  Inequalities rows{MatrixXd(facets.H.rows(), d + 1), MatrixXd(facets.Heq.rows(), d + 1)};
  rows.Hb.leftCols(d) = facets.H.template cast<double>();
  rows.Hb.col(d) = facets.b.template cast<double>();
  rows.equations.leftCols(d) = facets.Heq.template cast<double>();
  rows.equations.col(d) = facets.beq.template cast<double>();
  return rows;
}

template <class Result>
Points points_of(const Result& generators) {
  return {generators.V.template cast<double>(), generators.rays.template cast<double>(),
          generators.lines.template cast<double>()};
}

/// Rows of doubles without rounding: row `i` is `numbers.row(i)` times `2^exponents[i]`.
struct Exact {
  Whole numbers;
  Eigen::VectorXi exponents;

  explicit Exact(const MatrixXd& rows)
      : numbers(rows.rows(), rows.cols()), exponents(Eigen::VectorXi::Zero(rows.rows())) {
    for (Index i = 0; i < rows.rows(); ++i) {
      int least = std::numeric_limits<int>::max();
      for (const double x : rows.row(i)) least = x == 0 ? least : std::min(least, std::ilogb(x) - 52);
      for (Index j = 0; j < rows.cols(); ++j) {
        if (rows(i, j) == 0) continue;
        const int exponent = std::ilogb(rows(i, j)) - 52;
        numbers(i, j) = Integer(static_cast<std::int64_t>(std::ldexp(rows(i, j), -exponent)))
                        << (exponent - least);
        exponents(i) = least;
      }
    }
  }

  /// The product of row `i` with row `k` of `other`, rounded once.
  double product(Index i, const Exact& other, Index k) const {
    Integer sum = 0;
    for (Index j = 0; j < numbers.cols(); ++j) sum += numbers(i, j) * other.numbers(k, j);
    return sum.to_real<double>(exponents(i) + other.exponents(k));
  }
};

/// The rows `(x, -weight)`, whose product with `(h, b)` is the excess of `h x` over `weight b`.
inline Exact homogeneous(const MatrixXd& X, double weight) {
  MatrixXd rows = MatrixXd::Constant(X.rows(), X.cols() + 1, -weight);
  rows.leftCols(X.cols()) = X;
  return Exact(rows);
}

inline facetry::Generators<Integer> exact_vertices(const Inequalities& rows) {
  const Index d = rows.Hb.cols() - 1;
  const Whole Hb = Exact(rows.Hb).numbers;
  const Whole equations = Exact(rows.equations).numbers;
  return facetry::enumerate_vertices(Whole(Hb.leftCols(d)), Whole(Hb.rightCols(1)),
                                     Whole(equations.leftCols(d)), Whole(equations.rightCols(1)));
}

inline facetry::Facets<Integer> exact_facets(const MatrixXd& V, const Whole& rays, const MatrixXd& lines) {
  const Whole points = homogeneous(V, -1).numbers;
  facetry::Generators<Integer> set;
  set.V = points.leftCols(V.cols());
  set.denominators = points.col(V.cols());
  set.rays = rays;
  set.lines = Exact(lines).numbers;
  return facetry::enumerate_facets(set);
}

/// `numerator / denominator`, to a few roundings.
inline double quotient(const Integer& numerator, const Integer& denominator) {
  const int bits = denominator.bit_length();
  return numerator.to_real<double>(-bits) / denominator.to_real<double>(-bits);
}

inline MatrixXd rounded_vertices(const facetry::Generators<Integer>& set) {
  MatrixXd V(set.V.rows(), set.V.cols());
  for (Index i = 0; i < V.size(); ++i) V(i) = quotient(set.V(i), set.denominators(i % V.rows()));
  return V;
}

/// The bound that the manual states on the allowance.
struct Terms {
  double precision;
  double tolerance;
  bool given_are_points;
  double magnitude = 0;  // of the given points
  bool zeros_are_exact = true;
  double flat_extent = 0;  // of the vertices of inequalities that have come out flat

  double relative(Index d) const {
    return std::max(2 * (3 + std::sqrt(static_cast<double>(d))) * precision,
                    static_cast<double>(10 * (d + 1)) * std::numeric_limits<double>::epsilon());
  }

  /// Of the row `(h, b)` at the point `x`, or with `weight` 0 along the direction `x`.
  double allowance(const VectorXd& row, const VectorXd& x, double weight) const {
    const Index d = x.size();
    const VectorXd h = row.head(d);
    const VectorXd& given = given_are_points ? x : h;
    const VectorXd& other = given_are_points ? h : x;
    double sum = 0;
    for (Index j = 0; j < d; ++j) sum += given(j) != 0 || !zeros_are_exact ? std::abs(other(j)) : 0;
    const double own = given.lpNorm<Eigen::Infinity>();
    const double size = weight > 0 ? std::clamp(magnitude, own, 2 * own / std::cbrt(relative(d) / 2)) : own;
    const double shift = weight > 0 ? tolerance : tolerance > 0 ? x.stableNorm() / 64 : 0;
    const double offset =
        std::clamp(own * flat_extent, std::abs(row(d)), 2 * std::abs(row(d)) / std::cbrt(relative(d) / 2));
    return relative(d) * (offset * weight + size * sum) + 1.001 * shift * h.stableNorm();
  }
};

/// `h x - b`, rounded once.
inline double excess(const VectorXd& row, const VectorXd& x) {
  return Exact(row.transpose()).product(0, homogeneous(x.transpose(), 1), 0);
}

/// Every generator is inside the inequalities moved out, and each point is within `error` of them.
inline std::string outer_fault(const Inequalities& rows, const Points& set, const Terms& terms,
                               double error) {
  for (const MatrixXd* planes : {&rows.Hb, &rows.equations}) {
    const Exact exact_rows(*planes);
    for (const MatrixXd* generators : {&set.V, &set.rays, &set.lines}) {
      const double weight = generators == &set.V ? 1 : 0;
      const Exact exact_generators = homogeneous(*generators, weight);
      const bool both_sides = planes == &rows.equations || generators == &set.lines;
      for (Index k = 0; k < planes->rows() * generators->rows(); ++k) {
        const VectorXd row = planes->row(k % planes->rows());
        const VectorXd x = generators->row(k / planes->rows());
        const double signed_value =
            exact_rows.product(k % planes->rows(), exact_generators, k / planes->rows());
        const double value = both_sides ? std::abs(signed_value) : signed_value;
        if (value > terms.allowance(row, x, weight)) return "a generator is beyond its allowance";
        if (weight > 0 && value > error * row.head(x.size()).stableNorm())
          return "a point is beyond the error";
      }
    }
  }
  return "";
}

/// Each ray, moved both ways along each axis by its rounding. Two rays that are nearly opposite span a wedge
/// whose sides turn by far more than they do.
inline Whole widened(const MatrixXd& rays, const Terms& terms) {
  const Index d = rays.cols();
  const Whole exact = Exact(rays).numbers;
  const double tilt = terms.given_are_points && terms.tolerance > 0 ? 1.0 / 64 : 0;
  const int shift = -std::ilogb((4 * terms.relative(d) + tilt) * static_cast<double>(d)) - 1;
  Whole moved(2 * d * rays.rows(), d);
  for (Index k = 0; k < moved.rows(); ++k) {
    const auto ray = exact.row(k / (2 * d));
    const Index axis = k / 2 % d;
    moved.row(k) = ray * (Integer(1) << shift);
    if (ray(axis) != 0 || tilt > 0) moved(k, axis) += ray.cwiseAbs().maxCoeff() * (k % 2 == 0 ? 1 : -1);
  }
  return moved;
}

/// Whether the vertices of `set` are in `hull`, but for the distance `slack`.
inline bool holds(const facetry::Facets<Integer>& hull, const facetry::Generators<Integer>& set,
                  double slack) {
  for (Index f = 0; f < hull.H.rows() + hull.Heq.rows(); ++f) {
    const Index e = f - hull.H.rows();
    const Whole normal = e < 0 ? hull.H.row(f) : hull.Heq.row(e);
    for (Index i = 0; i < set.V.rows(); ++i) {
      Integer value = (e < 0 ? hull.b(f) : hull.beq(e)) * -set.denominators(i);
      for (Index j = 0; j < set.V.cols(); ++j) value += normal(j) * set.V(i, j);
      if (e < 0 ? value <= 0 : value == 0) continue;
      if (!(quotient(abs(value), normal.cwiseAbs().sum() * set.denominators(i)) < slack)) return false;
    }
  }
  return true;
}

/// How many times longer than their sum the terms of a sum of `rays` can be, with `lines` for free. It is 1
/// if they cancel so far that no digit would be left to judge.
inline double cancellation(const MatrixXd& rays, const MatrixXd& lines, const Terms& terms) {
  if (rays.rows() == 0) return 1;
  const auto tips = exact_facets(rays.rowwise().normalized(), Whole(0, rays.cols()), lines);
  double distance = 0;  // of the hull of the tips from the origin, at least
  for (Index f = 0; f < tips.H.rows(); ++f)
    distance = std::max(distance, quotient(-tips.b(f), tips.H.row(f).cwiseAbs().maxCoeff()));
  for (Index e = 0; e < tips.Heq.rows(); ++e)
    distance = std::max(distance, quotient(abs(tips.beq(e)), tips.Heq.row(e).cwiseAbs().maxCoeff()));
  return distance > 16 * terms.relative(rays.cols()) ? std::max(1.0, 1 / distance) : 1;
}

/// The hull of the generators holds the inequalities moved in. An unbounded set is cut off by a box. `on[f]`
/// names the points that row `f` is said to touch; a row is moved by its largest allowance at those.
inline std::string inner_fault(const Inequalities& rows, const Points& set, const Terms& terms,
                               const std::vector<std::vector<int>>& on) {
  const Index d = set.V.cols();
  const Index n = rows.Hb.rows();
  const bool bounded = set.rays.rows() + set.lines.rows() == 0;
  const double size = set.V.lpNorm<Eigen::Infinity>();
  const VectorXd corner = VectorXd::Constant(d, size > 0 ? 4 * size : 1);
  const auto farthest = [&](const VectorXd& row) {
    return terms.allowance(row, corner, 1) + (bounded ? 0 : terms.allowance(row, corner, 0));
  };
  MatrixXd moved = MatrixXd::Zero(n + 2 * d, d + 1);
  moved.topRows(n) = rows.Hb;
  moved.bottomRows(2 * d) << MatrixXd::Identity(d, d), corner, -MatrixXd::Identity(d, d), corner;
  for (Index f = 0; f < n; ++f) {
    double most = bounded ? 0 : farthest(rows.Hb.row(f));
    for (const int i : on[static_cast<std::size_t>(f)]) {
      const double allowance = terms.allowance(rows.Hb.row(f), set.V.row(i), 1);
      if (std::abs(excess(rows.Hb.row(f), set.V.row(i))) > allowance) return "a listed point is off its row";
      most = std::max(most, allowance);
    }
    moved(f, d) -= most;
  }
  const facetry::Generators<Integer> inner = exact_vertices({moved, rows.equations});
  // Across a flat set, its points have their noise.
  double across = 0;
  for (Index e = 0; e < rows.equations.rows(); ++e)
    across += 64 * farthest(rows.equations.row(e)) / rows.equations.row(e).head(d).stableNorm();
  if (holds(exact_facets(set.V, Exact(set.rays).numbers, set.lines), inner, across)) return "";
  const auto wide = exact_facets(set.V, widened(set.rays, terms), set.lines);
  if (holds(wide, inner, across)) return "";

  // What seems to be missing has its own allowance, and a sum of rays has that of its terms.
  const VectorXd missing = rounded_vertices(inner).cwiseAbs().colwise().maxCoeff();
  const double terms_of_sum = cancellation(set.rays, set.lines, terms);
  Terms rounding = terms;
  rounding.tolerance = 0;
  for (Index f = 0; f < n; ++f)
    moved(f, d) =
        std::min(moved(f, d), rows.Hb(f, d) - rounding.allowance(rows.Hb.row(f), terms_of_sum * missing, 1));
  return holds(wide, exact_vertices({moved, rows.equations}), across) ? "" : "a part of the set is missing";
}

/// The intersections of the lists are the faces of a polytope: each has at least two facets, all of one
/// dimension, each ridge lies on two of them, and Euler's relation holds.
inline std::string lattice_fault(const facetry::Incidence& incidence, int dimension) {
  using Face = std::vector<int>;
  if (dimension < 1) return "";
  std::set<Face> facets;
  for (const auto list : incidence) facets.emplace(list.begin(), list.end());
  if (facets.size() != incidence.size()) return "two facets have the same vertices";
  std::set<Face> faces = facets;
  long euler = 0;
  for (int k = dimension - 1; k > 0; --k) {
    euler += (k % 2 == 0 ? 1 : -1) * static_cast<long>(faces.size());
    std::map<Face, int> below;
    for (const Face& face : faces) {
      std::set<Face> cuts;
      for (const Face& facet : facets) {
        Face cut;
        std::set_intersection(face.begin(), face.end(), facet.begin(), facet.end(), std::back_inserter(cut));
        if (cut != face) cuts.insert(cut);
      }
      for (const Face& cut : cuts) {
        const auto holds = [&](const Face& other) {
          return other != cut && std::includes(other.begin(), other.end(), cut.begin(), cut.end());
        };
        if (std::none_of(cuts.begin(), cuts.end(), holds)) ++below[cut];
      }
    }
    faces.clear();
    for (const auto& [face, count] : below) {
      if (k == dimension - 1 && count != 2) return "a ridge is not on two facets";
      faces.insert(face);
    }
  }
  if (std::any_of(faces.begin(), faces.end(), [](const Face& face) { return face.size() != 1; }))
    return "the faces do not end in vertices";
  euler += static_cast<long>(faces.size());
  return euler == (dimension % 2 == 0 ? 0 : 2) ? "" : "Euler's relation fails";
}

}  // namespace judge
