// Branch search as an engine: from the generators of any cone to its facets.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "../../lp/facet_sampler.hpp"
#include "search.hpp"
#include "section.hpp"

namespace facetry::detail {

template <class Number>
class BranchEngine {
 public:
  /// For the schedule. `rows` and `tolerance` are as `Section` takes them.
  BranchEngine(const Table<Number>& rows, double tolerance, std::optional<branch::ProbeLimits> probe,
               Context& context)
      : own_section_(std::in_place, rows, tolerance, branch::Units::per_column, context),
        section_(*own_section_),
        context_(context) {
    if (!probe || section_.chart() == nullptr || looks_promising(*probe)) start(probe, nullptr);
  }

  /// For the stages. `D`, which may be null, has edges between the points of the chart.
  BranchEngine(const branch::Section<Number>& section, const Incidence* D, Context& context)
      : section_(section), context_(context) {
    start(std::nullopt, D);
  }

  Work work() const { return search_ ? search_->work() : 0; }

  /// A step closes a batch of vertices.
  EngineState advance(Work budget) {
    if (search_) return search_->advance(budget);
    return section_.is_trivial() ? EngineState::done : EngineState::unsuitable;
  }

  /// Hands over the facets found so far. Each is a facet of the whole cone.
  void emit(FacetSink<Number> sink) const {
    if (section_.is_trivial()) return section_.emit_trivial(sink);
    if (!search_ || search_->attempt() == nullptr) return;
    const Boundary<Number>& found = search_->attempt()->facets();
    for (Index f = 0; f < found.planes.rows(); ++f) {
      context_.poll();
      section_.lift(found.planes[f], found.incidence[f], sink);
    }
  }

  Boundary<Number> release() {
    if (search_) search_->attempt()->describe(context_.report());
    Boundary<Number> boundary{Table<Number>(0, section_.rows().width()), {}};
    if (section_.is_cut()) {
      emit([&](const Number* plane, IndexRange on) {
        boundary.planes.push_back(plane);
        boundary.incidence.push_back(on);
      });
    } else {
      boundary = search_->attempt()->release();
    }
    if constexpr (is_exact<Number>) {
      const bool narrow =
          !context_.overrides().wide && fits_int64(boundary.planes) && fits_int64(section_.rows());
      context_.report().arithmetic = narrow ? Arithmetic::machine_integer : Arithmetic::wide_integer;
    }
    return boundary;
  }

 private:
  static bool fits_int64(const Table<Integer>& table) {
    return std::all_of(table[0], table[table.rows()], [](const Integer& x) { return x.fits_int64(); });
  }

  void start(std::optional<branch::ProbeLimits> probe, const Incidence* D) {
    if (section_.chart() == nullptr) return;
    const branch::Settings settings{section_.tolerance(), 0, probe, D};
    search_ = std::make_unique<branch::NarrowingSearch<Number>>(*section_.chart(), settings, context_);
  }

  // A cheap look ahead: how many points lie on the facet that one ray from the centroid meets.
  bool looks_promising(const branch::ProbeLimits& probe) const {
    const branch::Chart<Number>& chart = *section_.chart();
    lp::FacetSampler sampler(chart.size(), chart.dimension());
    for (Index k = 0; k < chart.size(); ++k) sampler.add_point(1.0, chart.point(k));
    const Index size = sampler.shoot(chart.noise(), context_);
    return size >= chart.rows().width() && static_cast<double>(size) >= probe.facet_size;
  }

  std::optional<branch::Section<Number>> own_section_;
  const branch::Section<Number>& section_;
  Context& context_;
  std::unique_ptr<branch::NarrowingSearch<Number>> search_;  // null if there is nothing to search
};

}  // namespace facetry::detail
