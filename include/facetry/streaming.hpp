// Facets and vertices one at a time, in memory that does not grow with their number, for exact scalars.
#pragma once

#include <cstdint>
#include <utility>

#include "detail/operations/streamed_rows.hpp"
#include "estimate.hpp"
#include "facetry.hpp"
#include "job_options.hpp"
#include "rows.hpp"

namespace facetry {

/// What `for_each_facet` knows beside the facets. The first three are as in `Facets`.
template <class Scalar>
struct StreamedFacets {
  Matrix<Scalar> Heq;
  Vector<Scalar> beq;
  int dimension = -1;
  std::int64_t rows = 0;    ///< delivered, those before a checkpoint included
  bool is_complete = true;  ///< false if the callback stopped the run
  Report report = {};
};

/// What `for_each_vertex` knows beside the vertices and rays.
template <class Scalar>
struct StreamedVertices {
  Matrix<Scalar> lines;
  int dimension = -1;
  std::int64_t rows = 0;
  bool is_complete = true;
  Report report = {};
};

/// Calls `visit(const Facet<Scalar>&)` once for each row that `enumerate_facets` would give, in no fixed
/// order. The calls come one at a time, but from any thread of the run. If `visit` returns `false`, the run
/// stops.
template <class Scalar, class Visit>
StreamedFacets<Scalar> for_each_facet(const Generators<Scalar>& generators, Visit&& visit,
                                      const JobOptions& options = {}) {
  const auto finish = [](detail::stream::Head head, const detail::RowLayout& layout,
                         detail::Context& context) {
    Facets<Scalar> rest = detail::facets_of_head<Scalar>(std::move(head), layout, context);
    return StreamedFacets<Scalar>{std::move(rest.Heq), std::move(rest.beq), rest.dimension};
  };
  return detail::stream_to<Facet<Scalar>>(generators, visit, options, finish);
}

/// The same for `conv(V) + cone(rays)`. Rays without any point are a cone with its apex at the origin.
template <class DerivedV, class DerivedR, class Visit, class Scalar = typename DerivedV::Scalar>
StreamedFacets<Scalar> for_each_facet(const Eigen::MatrixBase<DerivedV>& V,
                                      const Eigen::MatrixBase<DerivedR>& rays, Visit&& visit,
                                      const JobOptions& options = {}) {
  return for_each_facet(detail::as_generators(V, rays), visit, options);
}

/// The same for the convex hull of the rows of `V` (n x d).
template <class DerivedV, class Visit, class Scalar = typename DerivedV::Scalar>
StreamedFacets<Scalar> for_each_facet(const Eigen::MatrixBase<DerivedV>& V, Visit&& visit,
                                      const JobOptions& options = {}) {
  return for_each_facet(V, Matrix<Scalar>(), visit, options);
}

/// Calls `visit(const Generator<Scalar>&)` once for each vertex and ray that `enumerate_vertices` would give,
/// in the same way.
template <class Scalar, class Visit>
StreamedVertices<Scalar> for_each_vertex(const Facets<Scalar>& facets, Visit&& visit,
                                         const JobOptions& options = {}) {
  const auto finish = [](detail::stream::Head head, const detail::RowLayout& layout,
                         detail::Context& context) {
    Generators<Scalar> rest = detail::generators_of_head<Scalar>(std::move(head), layout, context);
    return StreamedVertices<Scalar>{std::move(rest.lines), rest.dimension};
  };
  return detail::stream_to<Generator<Scalar>>(facets, visit, options, finish);
}

/// The same for `{x : H x <= b, Heq x = beq}`.
template <class DerivedH, class DerivedB, class DerivedHeq, class DerivedBeq, class Visit,
          class Scalar = typename DerivedH::Scalar>
StreamedVertices<Scalar> for_each_vertex(const Eigen::MatrixBase<DerivedH>& H,
                                         const Eigen::MatrixBase<DerivedB>& b,
                                         const Eigen::MatrixBase<DerivedHeq>& Heq,
                                         const Eigen::MatrixBase<DerivedBeq>& beq, Visit&& visit,
                                         const JobOptions& options = {}) {
  return for_each_vertex(detail::as_facets(H, b, Heq, beq), visit, options);
}

/// The same for `{x : H x <= b}`.
template <class DerivedH, class DerivedB, class Visit, class Scalar = typename DerivedH::Scalar>
StreamedVertices<Scalar> for_each_vertex(const Eigen::MatrixBase<DerivedH>& H,
                                         const Eigen::MatrixBase<DerivedB>& b, Visit&& visit,
                                         const JobOptions& options = {}) {
  return for_each_vertex(H, b, Matrix<Scalar>(), Vector<Scalar>(), visit, options);
}

/// Predicts the rows and the time of `for_each_facet` by sampling, mostly in a few seconds.
template <class Scalar>
RunEstimate estimate_facets(const Generators<Scalar>& generators, const Options& options = {}) {
  return detail::estimate_for<Facet<Scalar>>(generators, options);
}

template <class DerivedV>
RunEstimate estimate_facets(const Eigen::MatrixBase<DerivedV>& V, const Options& options = {}) {
  return estimate_facets(detail::as_generators(V, Matrix<typename DerivedV::Scalar>()), options);
}

/// The same for `for_each_vertex`.
template <class Scalar>
RunEstimate estimate_vertices(const Facets<Scalar>& facets, const Options& options = {}) {
  return detail::estimate_for<Generator<Scalar>>(facets, options);
}

template <class DerivedH, class DerivedB, class Scalar = typename DerivedH::Scalar>
RunEstimate estimate_vertices(const Eigen::MatrixBase<DerivedH>& H, const Eigen::MatrixBase<DerivedB>& b,
                              const Options& options = {}) {
  return estimate_vertices(detail::as_facets(H, b, Matrix<Scalar>(), Vector<Scalar>()), options);
}

}  // namespace facetry
