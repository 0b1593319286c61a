// Turns the simplices of an exact hull into the facets that they make up within a tolerance.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "../base/sorting.hpp"
#include "../faces/boundary.hpp"
#include "../faces/extreme_rows.hpp"
#include "../linalg/fit.hpp"
#include "../linalg/point_tree.hpp"

namespace facetry::detail {

/// The fattest simplex that no plane covers yet becomes the seed of a plane, where a plane *covers* a simplex
/// if it is within the tolerance of all its vertices. No plane has a row beyond it by more than the
/// tolerance, and in the end every simplex is covered, so no facet is missing. Each plane answers for all its
/// own points, so a curved surface cannot drift into one facet.
template <class Real>
class Merger {
 public:
  /// `crooked` marks the simplices that stand clear of their neighbours. Their planes are good to `residual`.
  Merger(const RealRows<Real>& input, const Boundary<Real>& simplices, const Array<char>& crooked,
         Real residual, Context& context)
      : input_(input),
        simplices_(simplices),
        m_(input.rows.width()),
        residual_(residual),
        error_(residual),
        tree_(input.rows, rows_to_watch(find_vertices(crooked)), context),
        planes_(0, m_),
        context_(context) {
    for (const int seed : seeds()) {
      context.poll();
      if (!is_covered(simplices.incidence[seed], -1)) add_plane(seed);
    }
  }

  Real error() const { return error_; }

  /// The merged facets, then the simplices that were left alone. `linear` gets the rows on all of them.
  Hull<Real> hull(Array<int>& linear) {
    Boundary<Real> boundary{Table<Real>(0, m_), {}};
    Array<int> seeds;
    for (int k = 0; k < planes_.rows(); ++k) {
      if (is_covered(on_[k], k)) continue;
      boundary.planes.push_back(planes_[k]);
      boundary.incidence.push_back(on_[k]);
      seeds.push_back(seeds_[k]);
    }
    for (Index f = 0; f < simplices_.planes.rows(); ++f) {
      if (is_involved(f)) continue;
      boundary.planes.push_back(simplices_.planes[f]);
      boundary.incidence.push_back(simplices_.incidence[f]);
    }
    ExtremeRows extreme(boundary.incidence, input_.rows.rows(), m_, context_);
    linear = extreme.linear();
    // Where the tolerance blurs corners, the incidence may leave a facet too few vertices; its seed has
    // enough.
    for (Index f = 0; f < seeds.size() && linear.empty(); ++f) {
      list_.clear();
      for (const int row : boundary.incidence[f]) {
        if (extreme.contains(row)) list_.push_back(row);
      }
      if (list_.size() >= m_ - 1 &&
          thickness(IndexRange(list_.data(), list_.data() + list_.size())) > input_.tolerance)
        continue;
      for (const int row : simplices_.incidence[seeds[f]]) extreme.promote(row);
    }
    return extreme.hull(std::move(boundary));
  }

 private:
  // Lists the vertices of the hull, finds their mean, and gives a list of planes to those of flat simplices.
  Array<int> find_vertices(const Array<char>& crooked) {
    constexpr int no_vertex = -2;
    lists_.assign(input_.rows.rows(), no_vertex);
    for (Index f = 0; f < crooked.size(); ++f) {
      for (const int row : simplices_.incidence[f]) {
        if (lists_[row] == no_vertex) lists_[row] = -1;
        if (crooked[f] == 0) list_of(row);
      }
    }
    Array<int> vertices;
    for (int row = 0; row < lists_.size(); ++row) {
      if (lists_[row] != no_vertex) vertices.push_back(row);
    }
    inside_ = mean_of(input_.rows, vertices);
    involved_ = planes_at_.size();
    return vertices;
  }

  // A point is no farther beyond a plane than some vertex is. But the row of a wide cone may be a sum of long
  // multiples of extreme rows, and then it is that much farther.
  Array<int> rows_to_watch(Array<int> vertices) const {
    return input_.space == Space::affine ? std::move(vertices) : sequence(input_.rows.rows());
  }

  Array<int>& list_of(int row) {
    if (lists_[row] < 0) {
      lists_[row] = to_int(planes_at_.size());
      planes_at_.push_back({});
    }
    return planes_at_[lists_[row]];
  }

  // Whether the simplex touches a flat one. It may then pass near vertices besides its own.
  bool is_involved(Index f) const {
    const IndexRange on = simplices_.incidence[f];
    return std::any_of(on.begin(), on.end(),
                       [&](int row) { return lists_[row] >= 0 && lists_[row] < involved_; });
  }

  Real thickness(IndexRange rows) {
    fit_.fit(input_.rows, input_.space, rows.begin(), length(rows), m_ - 1);
    return fit_.thickness();
  }

  Array<int> seeds() {
    Array<int> order;
    Array<Real> thicknesses(simplices_.planes.rows());
    for (int f = 0; f < simplices_.planes.rows(); ++f) {
      if (f % 1024 == 0) context_.poll();
      if (!is_involved(f)) continue;
      order.push_back(f);
      thicknesses[f] = thickness(simplices_.incidence[f]);
    }
    sort_indices(order.begin(), order.end(), [&](int f, int g) {
      return thicknesses[f] != thicknesses[g] ? thicknesses[f] > thicknesses[g] : f < g;
    });
    return order;
  }

  // Whether a plane other than `own` has all the rows; of two with the same rows, the first covers the
  // second.
  bool is_covered(IndexRange rows, int own) {
    const int rarest =
        *std::min_element(rows.begin(), rows.end(), [&](int a, int b) { return count_at(a) < count_at(b); });
    const Array<int>& candidates = list_of(rarest);
    return std::any_of(candidates.begin(), candidates.end(), [&](int k) {
      const IndexRange on = on_[k];
      return (own < 0 || k < own || on.size() > rows.size()) &&
             std::all_of(rows.begin(), rows.end(),
                         [&](int row) { return std::binary_search(on.begin(), on.end(), row); });
    });
  }

  Index count_at(int row) const { return lists_[row] < 0 ? 0 : planes_at_[lists_[row]].size(); }

  // Starts from the seed's own plane, which always will do, and refits to the vertices near it while they
  // change.
  void add_plane(int seed) {
    const IndexRange corners = simplices_.incidence[seed];
    Real* best = planes_.add_row();
    Array<Real> plane(simplices_.planes[seed], simplices_.planes[seed + 1]);
    std::copy(plane.begin(), plane.end(), best);
    Array<int> best_rows(corners.begin(), corners.end());
    Real best_error = residual_;
    list_.clear();
    for (int round = 0; round < 8; ++round) {
      // A hull hardly thicker than the tolerance must not have two sides merged into one.
      const Real depth = dot(plane.data(), inside_.data(), m_);
      const Real slack = std::min(input_.tolerance, depth / 16);
      if (slack < 2 * residual_) break;
      tree_.find_below(plane.data(), 2 * slack, hits_);
      Array<int> rows;
      Real error = 0;
      for (const auto& [row, value] : hits_) {
        if (value > slack) continue;
        rows.push_back(row);
        error = std::max(error, std::abs(value));
      }
      const bool sound =
          error <= slack && std::includes(rows.begin(), rows.end(), corners.begin(), corners.end());
      if (sound &&
          (rows.size() > best_rows.size() || (rows.size() == best_rows.size() && error < best_error))) {
        std::copy(plane.begin(), plane.end(), best);
        best_rows = std::move(rows);
        best_error = error;
      }
      if (hits_.size() == list_.size() || hits_.size() < m_) break;
      list_.clear();
      for (const auto& hit : hits_) list_.push_back(hit.row);
      fit_.fit(input_.rows, input_.space, list_);
      fit_.replace(plane.data());
    }
    for (const int row : best_rows) list_of(row).push_back(to_int(seeds_.size()));
    on_.push_back(best_rows);
    seeds_.push_back(seed);
    error_ = std::max(error_, best_error);
  }

  const RealRows<Real>& input_;
  const Boundary<Real>& simplices_;
  Index m_;
  Real residual_;
  Real error_;
  Array<Real> inside_;
  Array<int> lists_;             // each row's entry in planes_at_, or negative
  Array<Array<int>> planes_at_;  // the planes near a vertex
  Index involved_ = 0;           // the first so many of those belong to vertices of flat simplices
  PointTree<Real> tree_;

  Table<Real> planes_;
  Incidence on_;      // the vertices near each plane
  Array<int> seeds_;  // the simplex that each grew from

  PlaneFit<Real> fit_;
  Array<typename PointTree<Real>::Hit> hits_;
  Array<int> list_;
  Context& context_;
};

}  // namespace facetry::detail
