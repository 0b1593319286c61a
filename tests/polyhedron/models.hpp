// Small random sets in both descriptions, and what each operation must give, by way of all vertices and all
// pairs.
#pragma once

#include <optional>
#include <vector>

#include "facetry/polyhedron.hpp"
#include "support/shapes.hpp"

namespace models {

using Eigen::Index;
using facetry::Rational;
using facetry::detail::ImageRoad;
using Exact = facetry::Matrix<Rational>;
using shapes::Random;

inline Exact over(const Exact& top, const Exact& bottom) {
  Exact rows(top.rows() + bottom.rows(), top.cols());
  rows << top, bottom;
  return rows;
}

inline Exact times(const Exact& left, const Exact& right) {
  Exact product(left.rows(), right.cols());
  for (Index k = 0; k < product.size(); ++k) {
    for (Index j = 0; j < left.cols(); ++j)
      product(k) += left(k % left.rows(), j) * right(j, k / left.rows());
  }
  return product;
}

inline Exact whole_numbers(Random& random, Index rows, Index columns, int most) {
  return random.grid(rows, columns, -most, most).cast<Rational>();
}

/// Both descriptions, from the two conversions alone.
struct Model {
  facetry::Facets<Rational> facets;
  facetry::Generators<Rational> generators;

  static Model of_generators(const Exact& V, const Exact& rays, const Exact& lines) {
    const Exact none(0, V.cols());
    const auto facets =
        V.rows() == 0 ? facetry::enumerate_facets(none) : facetry::enumerate_facets(V, rays, lines);
    return {facets, facetry::enumerate_vertices(facets)};
  }

  static Model of_rows(const Exact& H, const Exact& b, const Exact& Heq, const Exact& beq) {
    const auto generators = facetry::enumerate_vertices(H, b, Heq, beq);
    return of_generators(generators.V, generators.rays, generators.lines);
  }

  Index d() const { return facets.H.cols(); }
  bool is_empty() const { return facets.dimension < 0; }

  /// Nothing if there is no largest. The set is not empty.
  std::optional<Rational> support(const Exact& u) const {
    const Exact column = u.reshaped(d(), 1);
    const Exact along_rays = times(generators.rays, column);
    const Exact along_lines = times(generators.lines, column);
    if ((along_rays.array() > Rational(0)).any() || (along_lines.array() != Rational(0)).any())
      return std::nullopt;
    return times(generators.V, column).maxCoeff();
  }
};

/// Often flat, unbounded or empty.
inline Model random_model(Random& random, Index d) {
  const auto few = [&](int odds) { return random.between(1, odds) == 1 ? random.between(1, 2) : 0; };
  if (random.between(0, 1) == 0) {
    const Exact V = whole_numbers(random, random.between(1, 8), d, 3);
    const Exact rays = whole_numbers(random, few(4), d, 2);
    return Model::of_generators(V, rays, whole_numbers(random, few(8), d, 2));
  }
  const Index n = random.between(1, 3 * static_cast<int>(d) + 3);
  const Exact H = whole_numbers(random, n, d, 2);
  const Exact b = random.grid(n, 1, random.between(1, 4) == 1 ? -1 : 0, 4).cast<Rational>();
  const Exact Heq = whole_numbers(random, few(6), d, 2);
  return Model::of_rows(H, b, Heq, whole_numbers(random, Heq.rows(), 1, 1));
}

inline Model image(const Model& P, const Exact& A, const Exact& t) {
  const Exact map = A.transpose();
  const Exact V = times(P.generators.V, map) + t.transpose().replicate(P.generators.V.rows(), 1);
  return Model::of_generators(V, times(P.generators.rays, map), times(P.generators.lines, map));
}

inline Model preimage(const Model& P, const Exact& A, const Exact& t) {
  const auto& [H, b, Heq, beq] = std::tie(P.facets.H, P.facets.b, P.facets.Heq, P.facets.beq);
  return Model::of_rows(times(H, A), b - times(H, t), times(Heq, A), beq - times(Heq, t));
}

inline Model intersection(const Model& P, const Model& Q) {
  const auto& [p, q] = std::tie(P.facets, Q.facets);
  return Model::of_rows(over(p.H, q.H), over(p.b, q.b), over(p.Heq, q.Heq), over(p.beq, q.beq));
}

inline Model with_directions_of(const Exact& V, const Model& P, const Model& Q) {
  return Model::of_generators(V, over(P.generators.rays, Q.generators.rays),
                              over(P.generators.lines, Q.generators.lines));
}

inline Model sum(const Model& P, const Model& Q) {
  const Index n = Q.generators.V.rows();
  Exact V(P.generators.V.rows() * n, P.d());
  for (Index i = 0; i < V.rows(); ++i) V.row(i) = P.generators.V.row(i / n) + Q.generators.V.row(i % n);
  return with_directions_of(V, P, Q);
}

inline Model hull(const Model& P, const Model& Q) {
  return with_directions_of(over(P.generators.V, Q.generators.V), P, Q);
}

inline Model difference(const Model& P, const Model& Q) {
  const Exact none(0, P.d());
  if (Q.is_empty()) return Model::of_rows(none, {}, none, {});
  const Exact H = over(P.facets.H, over(P.facets.Heq, -P.facets.Heq));
  Exact b = over(P.facets.b, over(P.facets.beq, -P.facets.beq));
  for (Index i = 0; i < H.rows(); ++i) {
    const std::optional<Rational> reach = Q.support(H.row(i));
    if (!reach) return Model::of_generators(none, none, none);
    b(i) -= *reach;
  }
  return Model::of_rows(H, b, none, {});
}

inline Model product(const Model& P, const Model& Q) {
  const Exact all = Exact::Identity(P.d() + Q.d(), P.d() + Q.d());
  return intersection(preimage(P, all.topRows(P.d()), Exact::Zero(P.d(), 1)),
                      preimage(Q, all.bottomRows(Q.d()), Exact::Zero(Q.d(), 1)));
}

inline bool holds(const Model& P, const Model& Q) {
  const auto both = intersection(P, Q).facets;
  const auto same = [](const Exact& a, const Exact& b) { return a.rows() == b.rows() && a == b; };
  return same(both.H, Q.facets.H) && same(both.b, Q.facets.b) && same(both.Heq, Q.facets.Heq) &&
         same(both.beq, Q.facets.beq);
}

/// The options of a case, which force each road and each rare step in turn.
inline facetry::Options options_of(Random& random) {
  facetry::Options options;
  options.threads = 1;
  options.detail_overrides.road = static_cast<ImageRoad>(random.between(0, 3));
  options.detail_overrides.unguided = random.between(1, 4) == 1;
  options.detail_overrides.early_bland = random.between(1, 4) == 1;
  options.detail_overrides.bulk_kernels = random.between(1, 4) == 1;
  options.detail_overrides.merge = random.between(1, 8) == 1;
  return options;
}

}  // namespace models
