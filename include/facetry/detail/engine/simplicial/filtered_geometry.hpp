// The planes of the simplicial engine for floating rows: rounded, each with an error bound, and exact on
// demand.
#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <utility>

#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../faces/sorted_lists.hpp"
#include "../../linalg/exact_signs.hpp"
#include "../../linalg/fit.hpp"
#include "../../linalg/initial_simplex.hpp"
#include "../engine.hpp"
#include "inner_rows.hpp"
#include "mesh.hpp"

namespace facetry::detail {

/// The boundary of floating rows by exact signs, in simplices with rounded planes.
template <class Real>
struct Triangulation {
  Boundary<Real> simplices;
  Array<char> sharp;    // of two neighbours within the tolerance of one plane, at least one has 0 here
  Real residual;        // how far a vertex can be off the plane of its simplex
  Real error;           // how far any row can be beyond a plane
  bool met_degeneracy;  // some row came within the tolerance of a plane
};

/// Every stored plane has unit length and passes within `residual()` of its simplex's vertices.
///
/// The error bound of a plane f comes from its neighbours. Write r for the residual. Neighbour g_i is within
/// r of zero on every vertex but v_i. If each height g_i(v_i) is over 4 m r, that system is diagonally
/// dominant, and
///
///     f* = f - sum a_i g_i,    |a_i| <= (4/3) r / g_i(v_i)
///
/// is the exact plane. It is (1 - sum a_i) f - sum a_i (g_i - f), where 1 - sum a_i >= 2/3. So at a row with
/// entries of at most 1, f has the sign of f* once it exceeds 2 r s, for the *spread*
///
///     s = sum |g_i - f|_1 / g_i(v_i).
///
/// The bound that is used, r (3 s + 1), also covers the rounding of s and of the value itself.
template <class Scalar>
class FilteredGeometry {
 public:
  using Number = Scalar;
  using Real = Scalar;
  using Rows = RealRows<Real>;
  using Result = Triangulation<Real>;

  /// The engine is unsuitable after this many *close calls*: values within the tolerance or the error bound.
  using DegeneracyLimit = Work;

  /// The engine's own loops are compiled apart for each width from 4 up to this.
  static constexpr int fixed_width = 5;

  /// `simplex` must outlive this too.
  FilteredGeometry(const RealRows<Real>& input, const InitialSimplex<Real>& simplex, DegeneracyLimit limit,
                   Context& context)
      : input_(input),
        m_(input.rows.width()),
        simplex_(simplex),
        planes_(0, m_ + 2),
        inside_(mean_of(input.rows, simplex.rows)),
        exact_(input.rows, simplex.rows),
        limit_(limit),
        context_(context) {}

  void reserve(Index slots) {
    planes_.reserve(slots);
    maybe_coplanar_.reserve(slots);
  }

  /// Nothing here depends on the number of rows.
  void add_rows() {}

  Index point_count() const { return points().rows(); }
  const Table<Real>& points() const { return input_.rows; }
  std::size_t plane_bytes() const { return to_size(planes_.width()) * sizeof(Real); }
  bool gave_up() const { return close_calls_ > limit_; }
  bool met_degeneracy() const { return close_calls_ > 0; }
  static bool filter_pays(Index /*points*/) { return true; }
  void approximate(int slot, Real* out) const {
    with_width<4, fixed_width>(
        m_, [&](auto width) { std::copy_n(planes_[slot], (width > 0 ? width : m_) + 1, out); });
  }

  /// A plane is kept if its computed values at its vertices are within two `dot_error`s, so the true ones are
  /// within three.
  Real residual() const { return residual_; }

  void start(const Array<NewFacet>& facets, const Mesh& mesh) {
    planes_.resize(mesh.slots());
    for (const NewFacet& facet : facets) std::copy_n(simplex_.planes[facet.slot], m_, planes_[facet.slot]);
    add_planes(-1, facets, mesh);
  }

  /// Here and below, `Width` is the width of a row, or 0 if that is known only at run time.
  template <int Width = 0>
  FACETRY_DETAIL_INLINE int side(int slot, int point, const Mesh& mesh) {
    const Real at_point = inline_dot<Width>(planes_[slot], points()[point], Width > 0 ? Width : m_);
    if (std::abs(at_point) <= input_.tolerance) ++close_calls_;
    if (std::abs(at_point) > planes_[slot][m_]) return 2 * static_cast<int>(at_point > 0) - 1;
    return exact_side(slot, point, mesh);
  }

  FACETRY_DETAIL_INLINE void fetch(int slot) const {
    prefetch(planes_[slot]);
    prefetch(planes_[slot] + m_);
  }

  /// Marks each of `count` facets with its side.
  template <int Width>
  FACETRY_DETAIL_INLINE void classify(const int* facets, Index count, int point, const Mesh& mesh,
                                      Mark* marks) {
    if (count > 4096) context_.poll();
    for (Index k = 0; k < count; ++k) {
      if (Width == 0 && k + 6 < count) prefetch_row(planes_[facets[k + 6]], m_);
      marks[facets[k]] = static_cast<Mark>(side<Width>(facets[k], point, mesh));
    }
  }

  /// A negative `point` says that the planes are in place.
  void add_planes(int point, const Array<NewFacet>& new_facets, const Mesh& mesh) {
    if (planes_.rows() < mesh.slots()) planes_.resize(mesh.slots() + 32);
    if (maybe_coplanar_.size() < mesh.slots()) maybe_coplanar_.resize(mesh.slots() + 32);
    std::atomic<bool> all_known{true};
    context_.for_each(
        new_facets.size(), m_ * m_ / 2 + 10, fits_, [&](Index begin, Index end, Worker& worker) {
          with_width<3, 7>(m_, [&](auto width) {
            for (; begin < end; begin += chunk) {
              if (!make_planes<width>(&new_facets[begin], std::min(chunk, end - begin), point, mesh, worker))
                all_known = false;
            }
          });
        });
    if (!all_known.load(std::memory_order_relaxed)) round_unknown(new_facets, mesh);
    std::atomic<Index> flat{0};
    context_.for_each(new_facets.size(), m_ * m_ + 10, [&](Index begin, Index end, int /*worker*/) {
      with_width<3, 7>(m_, [&](auto width) {
        for (Index k = begin; k < end; ++k) {
          if (!bound<width>(new_facets[k].slot, mesh)) ++flat;
          if (error(new_facets[k].slot) == unknown) all_known = false;
        }
      });
    });
    close_calls_ += flat;
    if (!all_known.load(std::memory_order_relaxed)) round_unknown(new_facets, mesh);
  }

  /// Hands over the simplices, coplanar ones apart.
  void emit(const Mesh& mesh, FacetSink<Real> sink) const {
    Array<int> on;
    for (Index f = 0; f < mesh.slots(); ++f) {
      if (f % 4096 == 0) context_.poll();
      if (!mesh.is_live(f)) continue;
      on.assign(mesh.vertices(f), mesh.vertices(f) + mesh.corners());
      sort_distinct(on.data(), on.size());
      sink(planes_[f], range_of(on));
    }
  }

  Result release(Mesh&& finished) {
    const Mesh mesh = std::move(finished);
    const Real error = secure_inner_rows(mesh);
    const Index d = mesh.corners();
    Array<char> flat(mesh.slots());
    context_.for_each(mesh.slots(), 2, fits_, [&](Index begin, Index end, Worker& worker) {
      for (Index f = begin; f < end; ++f)
        flat[f] =
            static_cast<char>(maybe_coplanar_[f] != 0 && mesh.is_live(f) && has_flat_ridge(f, mesh, worker));
    });
    Array<int> live;
    live.reserve(mesh.facets());
    for (int f = 0; f < mesh.slots(); ++f) {
      if (mesh.is_live(f)) live.push_back(f);
    }
    const Index count = live.size();
    const auto size_of = [&](Index /*k*/) { return d; };
    Incidence incidence = sorted_lists(count, size_of, context_, [&](Index k, int* on) {
      for (Index i = 0; i < d; ++i) on[i] = mesh.vertices(live[k])[i];
    });
    Array<char> sharp(count);
    for (Index k = 0; k < count; ++k) sharp[k] = static_cast<char>(flat[live[k]] == 0);
    planes_.keep(live, m_);
    return {
        {std::move(planes_), std::move(incidence)}, std::move(sharp), residual(), error, met_degeneracy()};
  }

 private:
  static constexpr Real unknown = std::numeric_limits<Real>::infinity();
  static constexpr Index chunk = 32;  // planes that stay in the first-level cache

  struct Worker {
    PlaneFit<Real> fit;
    Array<int> rows;
  };

  // For the finished mesh: mends the planes that rounding has moved across a row, and returns how far any
  // row can still be beyond a plane.
  Real secure_inner_rows(const Mesh& mesh) {
    if (input_.space == Space::affine) return residual();
    const InnerRows<Real> inner(points(), planes_, mesh);
    const Array<char> cuts = inner.cutting(residual(), context_);
    for (int f = 0; f < cuts.size(); ++f) {
      if (cuts[f] != 0) round_exact_plane(f, mesh);
    }
    return residual() * inner.weight();
  }

  Real value(Index slot, int point) const { return dot(planes_[slot], points()[point], m_); }
  Real& error(Index slot) { return planes_[slot][m_]; }

  template <int Width>
  FACETRY_DETAIL_INLINE bool is_close(int slot, const Mesh& mesh) const {
    const Index m = Width > 0 ? Width : m_;
    const int* vertices = mesh.vertices(slot);
    const Real* first = points()[0];
    Real worst = 0;
    FACETRY_DETAIL_UNROLL
    for (Index i = 0; i < m - 1; ++i)
      worst = std::max(worst, std::abs(inline_dot<Width>(planes_[slot], first + vertices[i] * m, m)));
    return worst <= residual() * 2 / 3;
  }

  // The plane of a new facet is a combination of the two at its ridge.
  template <int Width>
  FACETRY_DETAIL_INLINE void combine(const NewFacet& facet, int point) {
    const Index m = Width > 0 ? Width : m_;
    Real* FACETRY_DETAIL_RESTRICT plane = planes_[facet.slot];
    const Real* above = planes_[facet.above];
    const Real* below = planes_[facet.below];
    const Real a = std::abs(inline_dot<Width>(below, points()[point], m));
    const Real b = facet.flat ? 0 : std::abs(inline_dot<Width>(above, points()[point], m));
    FACETRY_DETAIL_UNROLL
    for (Index j = 0; j < m; ++j) plane[j] = a * above[j] + b * below[j];
  }

  // Returns whether all are within the residual. Each step has a loop of its own, so that the roots and
  // quotients of many planes are under way at once.
  template <int Width>
  FACETRY_DETAIL_INLINE bool make_planes(const NewFacet* facets, Index count, int point, const Mesh& mesh,
                                         Worker& worker) {
    const Index m = Width > 0 ? Width : m_;
    for (Index k = 0; k < count && point >= 0; ++k) combine<Width>(facets[k], point);
    Real norms[chunk];
    for (Index k = 0; k < count; ++k)
      norms[k] = inline_normalise<Width>(planes_[facets[k].slot], m, input_.space);
    bool all_close = true;
    for (Index k = 0; k < count; ++k) {
      const int slot = facets[k].slot;
      error(slot) = 0;
      if ((norms[k] > Real{1e-100} && is_close<Width>(slot, mesh)) || refit(slot, mesh, worker.fit)) continue;
      error(slot) = unknown;
      all_close = false;
    }
    return all_close;
  }

  // For when rounding has piled up.
  FACETRY_DETAIL_NOINLINE bool refit(int slot, const Mesh& mesh, PlaneFit<Real>& fit) {
    fit.fit(points(), input_.space, mesh.vertices(slot), m_ - 1, m_ - 1);
    fit.replace(planes_[slot]);
    return is_close<0>(slot, mesh);
  }

  // Sets the spread and the error bound. Returns false if a vertex is near the plane of the opposite
  // neighbour.
  template <int Width>
  FACETRY_DETAIL_INLINE bool bound(int slot, const Mesh& mesh) {
    const Index m = Width > 0 ? Width : m_;
    Real* const planes = planes_[0];
    Real* const plane = planes + slot * (m + 2);
    const int* vertices = mesh.vertices(slot);
    const Real slack = residual();
    Real sum = 0;
    Real lowest = unknown;
    FACETRY_DETAIL_UNROLL
    for (Index i = 0; i < m - 1; ++i) {
      const Real* neighbour = planes + mesh.neighbours(slot)[i] * (m + 2);
      const Real height = inline_dot<Width>(neighbour, points()[0] + vertices[i] * m, m) - slack;
      lowest = std::min(lowest, height);
      sum += distance(neighbour, plane, m) / height;
    }
    const bool dominant = lowest > 4 * static_cast<Real>(m) * slack;
    const Real bound = slack * (3 * sum + 1);
    plane[m + 1] = dominant ? sum : unknown;
    if (plane[m] == 0)
      plane[m] = dominant && inline_dot<Width>(plane, inside_.data(), m) > 2 * bound ? bound : unknown;
    maybe_coplanar_[slot] = static_cast<char>(!(dominant && sum < usual_spread_ && lowest > usual_height_));
    return lowest > 2 * input_.tolerance;
  }

  FACETRY_DETAIL_NOINLINE void round_exact_plane(int slot, const Mesh& mesh) {
    approximate_row(exact_.plane(slot, mesh.vertices(slot)), m_, planes_[slot]);
    normalise(planes_[slot], m_, input_.space);
  }

  // Where no bound is known, the exact plane is computed and rounded.
  void round_unknown(const Array<NewFacet>& facets, const Mesh& mesh) {
    for (const NewFacet& facet : facets) {
      if (error(facet.slot) != unknown || ++close_calls_ > limit_) continue;
      context_.poll();
      if (facet.flat && error(facet.above) == residual()) {
        std::copy_n(planes_[facet.above], m_, planes_[facet.slot]);
      } else {
        round_exact_plane(facet.slot, mesh);
      }
      error(facet.slot) = residual();
    }
  }

  FACETRY_DETAIL_NOINLINE int exact_side(int slot, int point, const Mesh& mesh) {
    const int* vertices = mesh.vertices(slot);
    const auto repeats = [&](int v) { return std::equal(points()[v], points()[v + 1], points()[point]); };
    if (std::any_of(vertices, vertices + m_ - 1, repeats) || ++close_calls_ > limit_) return 0;
    context_.poll();
    ++context_.report().exact_signs;
    return exact_.side(exact_.plane(slot, vertices), point);
  }

  // If one plane comes within the tolerance of two neighbours, a vertex of one is at most this far from the
  // plane of the other, given its spread.
  Real flat_height(Real spread) const { return (input_.tolerance + residual()) * (2 + 4 * spread); }

  bool has_flat_ridge(Index f, const Mesh& mesh, Worker& worker) const {
    for (Index i = 0; i < m_ - 1; ++i) {
      const int g = mesh.neighbours(f)[i];
      const int vertex = mesh.vertices(f)[i];
      if (value(g, vertex) > flat_height(planes_[g][m_ + 1])) continue;
      worker.rows.assign(mesh.vertices(g), mesh.vertices(g) + m_ - 1);
      worker.rows.push_back(vertex);
      worker.fit.fit(points(), input_.space, worker.rows);
      if (worker.fit.residual() <= input_.tolerance) return true;
    }
    return false;
  }

  const RealRows<Real>& input_;
  Index m_;
  const InitialSimplex<Real>& simplex_;
  Table<Real> planes_;  // each followed by its error bound and its spread
  Array<Real> inside_;  // the mean of the first simplex
  Real residual_ = 3 * dot_error<Real>(m_);
  // Within these two, `flat_height` shows that no ridge of a simplex is flat, and no fit is needed.
  Real usual_spread_ = 1 / std::sqrt(16 * input_.tolerance);
  Real usual_height_ = flat_height(usual_spread_);
  Array<char> maybe_coplanar_;  // of two neighbours in one plane, at least one is marked here
  ExactSigns<Real> exact_;
  Array<Worker> fits_;
  DegeneracyLimit limit_;
  Work close_calls_ = 0;
  Context& context_;
};

}  // namespace facetry::detail
