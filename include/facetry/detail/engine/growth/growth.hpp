// A hull that outlives its call, and takes more rows at the cost of what they change.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include "../../faces/cone.hpp"
#include "../../faces/extreme_rows.hpp"
#include "../../faces/facet_graph.hpp"
#include "../../linalg/integer_rows.hpp"
#include "../../number/scalar_traits.hpp"

namespace facetry::detail {

/// A value with a bound on its error.
struct Estimate {
  double value;
  double error;
};

/// `Planes` is `ExactGrowthPlanes` or `ClearGrowthPlanes`. A row is inserted into the graph of the facets
/// where that can be done. Otherwise the hull is *stale*, and is computed anew from the rows that still
/// matter: that is so for a row that raises the dimension or makes a line, and after a close call among
/// floating rows.
///
/// If a step throws, the rows stay, and the next step goes on with them.
template <class Planes>
class Growth {
 public:
  using Number = typename Planes::Number;
  using Solver = std::function<Hull<Number>(Cone<Number>, Context&)>;

  Growth(Cone<Number> cone, Planes planes, Solver solve)
      : cone_(std::move(cone)), planes_(std::move(planes)), solve_(std::move(solve)) {}

  /// Says that `hull` is that of the cone.
  void set_hull(Hull<Number> hull) {
    base_ = std::move(hull);
    graph_.reset();
    is_stale_ = is_changed_ = false;
    done_ = cone_.rows.rows();
    is_inside_.resize(done_);
  }

  const Cone<Number>& cone() const { return cone_; }
  const Planes& planes() const { return planes_; }
  /// Null while the hull is stale, or if it is too small or too flat to be grown in place.
  const FacetGraph* graph() const { return graph_ && !is_stale_ ? &*graph_ : nullptr; }

  void append(const Number* row) { cone_.rows.push_back(row); }
  void append_line(const Number* line) {
    cone_.lines.push_back(line);
    is_stale_ = true;
  }

  /// Takes in the appended rows. Unless they are many, it leaves a stale hull for `hull` to compute.
  void update(Context& context) {
    if (8 * (cone_.rows.rows() - done_) > done_ + least_batch) {
      recompute(context);
      prepare_graph(context);
    }
    if (is_stale_ && is_exact<Number>) recompute(context);
    while (!is_stale_ && done_ < cone_.rows.rows()) {
      context.advance(done_, cone_.rows.rows(), graph_ ? graph_->facets() : 0);
      if (!insert_next(-1, context) && is_exact<Number>) recompute(context);
    }
  }

  /// Inserts the one appended row, which is below the facet in `slot`. Gives the slots of the new facets, or
  /// nothing if the hull is now stale.
  std::optional<Array<int>> insert_below(int slot, Context& context) { return insert_next(slot, context); }

  /// Ends staleness, and builds the graph if there can be one.
  void prepare_graph(Context& context) {
    if (is_stale_) recompute(context);
    if (graph_ || pointed_rank(base_) < 2 || !planes_.adopt(base_, cone_)) return;
    graph_.emplace(base_.incidence, cone_.rows.rows(), pointed_rank(base_), context);
  }

  Hull<Number> hull(Context& context) {
    update(context);
    if (is_stale_) recompute(context);
    if (!is_changed_) return base_;
    Boundary<Number> boundary{Table<Number>(0, cone_.rows.width()), {}};
    boundary.planes.reserve(graph_->facets());
    for (Index slot = 0; slot < graph_->slots(); ++slot) {
      if (slot % 4096 == 0) context.poll();
      if (!graph_->is_live(slot)) continue;
      boundary.planes.push_back(planes_[slot]);
      boundary.incidence.push_back(graph_->rows(slot));
    }
    const ExtremeRows extreme(boundary.incidence, cone_.rows.rows(), pointed_rank(base_), context);
    Hull<Number> hull = extreme.hull(std::move(boundary));
    hull.equations = base_.equations;
    hull.lineality = base_.lineality;
    return hull;
  }

 private:
  // An engine is faster than single insertions on a batch of over an eighth of the hull, plus a few rows.
  static constexpr Index least_batch = 64;

  void recompute(Context& context) {
    is_stale_ = true;
    Array<int> sources;
    Cone<Number> part{Table<Number>(0, cone_.rows.width()), cone_.lines};
    for (int row = 0; row < cone_.rows.rows(); ++row) {
      if (row < is_inside_.size() && is_inside_[row]) continue;
      sources.push_back(row);
      part.rows.push_back(cone_.rows[row]);
    }
    Hull<Number> hull = solve_(std::move(part), context);
    if (sources.size() < cone_.rows.rows()) rename_rows(hull, sources);
    set_hull(std::move(hull));
    // A floating row that is not extreme may still stand out by its allowance, and a line hides its rows.
    if (!is_exact<Number> || base_.lineality > 0) return;
    is_inside_.assign(done_, true);
    for (const int row : base_.extreme) is_inside_[row] = false;
  }

  bool leaves_span([[maybe_unused]] const Number* row) const {
    if constexpr (is_exact<Number>) {
      for (Index e = 0; e < base_.equations.rows(); ++e) {
        if (!dot(base_.equations[e], row, cone_.rows.width()).is_zero()) return true;
      }
    }
    return false;
  }

  FacetGraph::Range gauge(int slot) const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    const Estimate row = planes_.at_row(slot);
    const Estimate centre = planes_.at_centre(slot);
    const double ratio = row.value / centre.value;
    const double error = 4 * (row.error + std::abs(ratio) * centre.error) / centre.value;
    if (!(centre.value > 2 * centre.error && error < infinity)) return {-infinity, infinity};
    return {ratio - error, ratio + error};
  }

  std::optional<Array<int>> insert_next(int start, Context& context) {
    prepare_graph(context);
    const int row = to_int(done_);
    const auto go_stale = [&] {
      is_stale_ = true;
      return std::nullopt;
    };
    if (!graph_ || leaves_span(cone_.rows[row]) || !planes_.take_row(cone_.rows[row])) return go_stale();
    const auto side = [&](int slot) { return planes_.side(slot); };
    if (start < 0) {
      start = graph_->find_visible([&](int slot) { return gauge(slot); },
                                   [&](int slot) { return side(slot).value_or(-1) < 0; });
    }
    Array<int> slots;
    if (start >= 0) {
      const std::optional<FacetGraph::Change> change =
          side(start) ? graph_->plan(start, side, context) : std::nullopt;
      if (!change) return go_stale();
      std::optional<Table<Number>> made = planes_.make(*change, *graph_, cone_.rows, row, context);
      if (!made) return go_stale();
      slots = graph_->apply(*change, row);
      for (Index k = 0; k < slots.size(); ++k) planes_.store(slots[k], (*made)[k]);
      context.report().planes += slots.size();
      is_changed_ = true;
    }
    is_inside_.push_back(start < 0);
    ++done_;
    return slots;
  }

  Cone<Number> cone_;
  Planes planes_;
  Solver solve_;
  Hull<Number> base_;  // as it was last computed
  std::optional<FacetGraph> graph_;
  Array<bool> is_inside_;  // rows that can never matter again
  Index done_ = 0;         // the rows before this are taken in
  bool is_stale_ = true;
  bool is_changed_ = false;  // the graph has moved on from `base_`
};

}  // namespace facetry::detail
