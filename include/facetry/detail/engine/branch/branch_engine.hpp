// The paper's method as an engine: from the generators of any cone to its facets.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../lp/facet_sampler.hpp"
#include "../../lp/pointed.hpp"
#include "../engine.hpp"
#include "search.hpp"

namespace facetry::detail {

/// The search needs a polytope. Any other cone is first taken modulo its lines, and cut by a plane.
template <class Number>
class BranchEngine {
 public:
  /// `rows` have width 2 or more. Exact rows are primitive. Floating rows are points `(1, x)` within the unit
  /// cube, or else of about unit length, and the rows of a facet fit its plane within `tolerance`.
  BranchEngine(const Table<Number>& rows, double tolerance, std::optional<branch::ProbeLimits> probe,
               Context& context)
      : rows_(rows), context_(context) {
    branch::Settings settings;
    settings.tolerance = is_exact<Number> ? 0 : tolerance;
    settings.probe = probe;
    if (is_polytope()) {
      start(rows, {}, settings);
    } else if ((pointed_ = lp::make_pointed(rows, {}, settings.tolerance, context)) && !is_trivial()) {
      start(pointed_->rows, pointed_->functional, settings);
    }
  }

  Work work() const { return search_ ? search_->work() : 0; }

  /// A step closes a batch of vertices.
  EngineState advance(Work budget) {
    if (search_) return search_->advance(budget);
    return is_trivial() ? EngineState::done : EngineState::unsuitable;
  }

  /// Hands over the facets found so far. Each is a facet of the whole cone.
  void emit(FacetSink<Number> sink) const {
    if (is_trivial()) {
      // The whole space has no facet, and a half-space has one, which holds nothing but the lines.
      if (pointed_->rows.width() == 1) lift(pointed_->functional.data(), {nullptr, nullptr}, sink);
      return;
    }
    if (!search_ || search_->attempt() == nullptr) return;
    const Boundary<Number>& found = search_->attempt()->facets();
    for (Index f = 0; f < found.planes.rows(); ++f) {
      context_.poll();
      if (pointed_) {
        lift(found.planes[f], found.incidence[f], sink);
      } else {
        sink(found.planes[f], found.incidence[f]);
      }
    }
  }

  Boundary<Number> release() {
    Boundary<Number> boundary{Table<Number>(0, rows_.width()), {}};
    if (pointed_) {
      emit([&](const Number* plane, IndexRange on) {
        boundary.planes.push_back(plane);
        boundary.incidence.push_back(on);
      });
    } else {
      boundary = search_->attempt()->release();
    }
    if constexpr (is_exact<Number>) {
      const bool narrow = !context_.overrides().wide && fits_int64(boundary.planes) && fits_int64(rows_);
      context_.report().arithmetic = narrow ? Arithmetic::machine_integer : Arithmetic::wide_integer;
    }
    return boundary;
  }

 private:
  static bool fits_int64(const Table<Integer>& table) {
    return std::all_of(table[0], table[table.rows()], [](const Integer& x) { return x.fits_int64(); });
  }

  bool is_polytope() const {
    for (Index k = 0; k < rows_.rows(); ++k) {
      if (is_exact<Number> ? rows_[k][0] <= 0 : rows_[k][0] != 1) return false;
    }
    return true;
  }

  bool is_trivial() const { return pointed_ && pointed_->rows.width() <= 1; }

  void start(const Table<Number>& rows, const Array<Number>& functional, const branch::Settings& settings) {
    chart_ = std::make_unique<branch::Chart<Number>>(rows, functional, settings.tolerance,
                                                     branch::Units::per_column, context_);
    if (settings.probe) {
      const Index size = sample_facet_size();
      if (size < rows.width() || static_cast<double>(size) < settings.probe->facet_size) return;
    }
    search_ = std::make_unique<branch::NarrowingSearch<Number>>(*chart_, settings, context_);
  }

  // A cheap look ahead: how many points lie on the facet that one ray from the centroid meets.
  Index sample_facet_size() const {
    const Table<double>& U = chart_->U();
    lp::FacetSampler sampler(U.rows(), U.width());
    for (Index k = 0; k < U.rows(); ++k) sampler.add_point(1.0, U[k]);
    return sampler.shoot(chart_->noise(), context_);
  }

  // Takes a facet of the pointed cone back to the given coordinates and rows. The lines lie in every facet.
  void lift(const Number* plane, IndexRange points, FacetSink<Number> sink) const {
    Array<Number> lifted(rows_.width());
    for (Index c = 0; c < lifted.size(); ++c)
      lifted[c] = dot(plane, pointed_->axes[c], pointed_->axes.width());
    lp::normalise_row(lifted.data(), lifted.size());
    Array<int> on = pointed_->lineal;
    for (const int k : points) on.push_back(pointed_->others[k]);
    if (!pointed_->lineal.empty()) sort_indices(on);
    sink(lifted.data(), range_of(on));
  }

  const Table<Number>& rows_;
  Context& context_;
  std::optional<lp::Pointed<Number>> pointed_;  // unless the rows are points
  std::unique_ptr<branch::Chart<Number>> chart_;
  std::unique_ptr<branch::NarrowingSearch<Number>> search_;  // null if there is nothing to search
};

}  // namespace facetry::detail
