// The polytope that branch search works on: the given one, or a section of the given cone.
#pragma once

#include <optional>

#include "../../base/sorting.hpp"
#include "../../faces/boundary.hpp"
#include "../../lp/pointed.hpp"
#include "../engine.hpp"
#include "chart.hpp"

namespace facetry::detail::branch {

/// A cone that is not over points is taken modulo its lines, and cut by a plane that meets all its rays.
template <class Number>
class Section {
 public:
  /// `rows` have full rank and width 2 or more, and must outlive this. Exact rows are primitive. Floating
  /// rows are points `(1, x)` within the unit cube, or else of about unit length, and the rows of a facet fit
  /// its plane within `tolerance`.
  Section(const Table<Number>& rows, double tolerance, Units units, Context& context)
      : rows_(rows), tolerance_(is_exact<Number> ? 0 : tolerance) {
    if (is_polytope()) {
      chart_.emplace(rows, Array<Number>(), tolerance_, units, context);
    } else if ((pointed_ = lp::make_pointed(rows, {}, tolerance_, context)) && !is_trivial()) {
      chart_.emplace(pointed_->rows, pointed_->functional, tolerance_, units, context);
    }
  }

  Section(const Section&) = delete;
  Section& operator=(const Section&) = delete;

  const Table<Number>& rows() const { return rows_; }
  double tolerance() const { return tolerance_; }

  /// Null if there is nothing to search, or if rounding errors prevent a section.
  const Chart<Number>* chart() const { return chart_ ? &*chart_ : nullptr; }

  /// Whether the chart has other coordinates and rows than were given.
  bool is_cut() const { return pointed_.has_value(); }

  /// Whether the cone is the whole space or a half-space.
  bool is_trivial() const { return pointed_ && pointed_->rows.width() <= 1; }

  /// The whole space has no facet, and a half-space has one, which holds nothing but the lines.
  void emit_trivial(FacetSink<Number> sink) const {
    if (pointed_->rows.width() == 1) lift(pointed_->functional.data(), {nullptr, nullptr}, sink);
  }

  /// Takes a facet of the chart back to the given coordinates and rows. The lines lie in every facet.
  void lift(const Number* plane, IndexRange points, FacetSink<Number> sink) const {
    if (!pointed_) return sink(plane, points);
    Array<Number> lifted(rows_.width());
    for (Index c = 0; c < lifted.size(); ++c)
      lifted[c] = dot(plane, pointed_->axes[c], pointed_->axes.width());
    lp::normalise_row(lifted.data(), lifted.size());
    Array<int> on = pointed_->lineal;
    for (const int k : points) on.push_back(pointed_->others[k]);
    if (!pointed_->lineal.empty()) sort_indices(on);
    sink(lifted.data(), range_of(on));
  }

 private:
  bool is_polytope() const {
    for (Index k = 0; k < rows_.rows(); ++k) {
      if (is_exact<Number> ? rows_[k][0] <= 0 : rows_[k][0] != 1) return false;
    }
    return true;
  }

  const Table<Number>& rows_;
  double tolerance_;
  std::optional<lp::Pointed<Number>> pointed_;  // unless the rows are points
  std::optional<Chart<Number>> chart_;
};

}  // namespace facetry::detail::branch
