// A store of floating planes that decides "on the plane" by a tolerance.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "../../base/table.hpp"
#include "../../linalg/fit.hpp"
#include "../../linalg/real_rows.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// What `measure` answers when only `side_by_refit` can tell.
constexpr int doubtful = 2;

/// Numbered unit planes, with the interface of `ExactPlanes`. A row is on a plane if some plane comes within
/// the tolerance of it and of the plane's other rows. Far from the tolerance the value shows that; near it, a
/// fit does.
template <class Real>
class TolerantPlanes {
 public:
  using Number = Real;

  /// `input` must outlive the store.
  explicit TolerantPlanes(const RealRows<Real>& input)
      : input_(input), planes_(0, input.rows.width() + 1), band_(input.band()) {}

  Index width() const { return input_.rows.width(); }
  const Table<Real>& rows() const { return input_.rows; }
  static Arithmetic arithmetic() { return Arithmetic::tolerant; }
  std::size_t plane_bytes() const { return to_size(planes_.width()) * sizeof(Real); }
  Work cost() const { return width(); }

  /// Nothing here depends on the number of rows.
  void add_rows() {}

  void resize(Index planes) { planes_.resize(planes); }
  void move(Index from, Index to) { planes_.move_row(from, to); }

  void prefetch(Index plane) const { prefetch_row(planes_[plane], width()); }

  void assign(Index plane, const Real* entries) {
    std::copy_n(entries, width(), planes_[plane]);
    normalise(planes_[plane], width(), input_.space);
    growth(plane) = 1;
  }

  Real value(Index plane, Index row) const { return inline_dot(planes_[plane], input_.rows[row], width()); }

  /// Whether the row is too near the plane for calling it off to be beyond doubt.
  bool is_near(Index plane, Index row) const {
    return std::abs(value(plane, row)) <= wide_margin * input_.tolerance;
  }

  /// -1, 0, 1 or `doubtful`.
  int measure(Index plane, Index row) const {
    const Real at_row = value(plane, row);
    if (planes_[plane][width()] > most_growth) return doubtful;
    if (std::abs(at_row) > band_) return at_row > 0 ? 1 : -1;
    return std::abs(at_row) <= input_.tolerance / 4 ? 0 : doubtful;
  }

  /// Decides the side of `row` by refitting the plane to its rows, `on`, which is left as it was. Gives
  /// nothing if the answer is too close to call, or if `on` no longer determines a plane.
  std::optional<int> side_by_refit(Index plane, Index row, Array<int>& on, PlaneFit<Real>& fit) {
    const Real tolerance = input_.tolerance;
    growth(plane) = 1;
    on.push_back(to_int(row));
    fit.fit(input_.rows, input_.space, on);
    on.pop_back();
    const bool fits = fit.residual() <= tolerance;
    if (!fits) fit.fit(input_.rows, input_.space, on);
    if (fit.residual() > tolerance || fit.thickness() <= 4 * tolerance) return std::nullopt;
    fit.replace(planes_[plane]);
    if (fits) return 0;
    const Real at_row = value(plane, row);
    if (std::abs(at_row) <= 2 * tolerance) return std::nullopt;
    return at_row > 0 ? 1 : -1;
  }

  /// Makes `into` the plane through the row and the intersection of two planes that have it on opposite
  /// sides.
  bool combine(Index into, Index above, Index below, Index row) {
    const Real a = -value(below, row);
    const Real b = value(above, row);
    for (Index j = 0; j <= width(); ++j) planes_[into][j] = a * planes_[above][j] + b * planes_[below][j];
    growth(into) /= normalise(planes_[into], width(), input_.space);
    return true;
  }

  template <class CombineOne>
  void combine_all(Index count, Context& context, const CombineOne& combine_one) {
    context.for_each(count, 5 * cost(), [&](Index begin, Index end, int /*worker*/) {
      for (Index i = begin; i < end; ++i) combine_one(i);
    });
  }

  void read(Index plane, Real* out) const { std::copy_n(planes_[plane], width(), out); }

  Table<Real> release() const {
    Table<Real> planes(planes_.rows(), width());
    for (Index f = 0; f < planes.rows(); ++f) read(f, planes[f]);
    return planes;
  }

 private:
  // Combining nearly opposite planes magnifies their residuals. Past this factor a plane is refitted before
  // use.
  static constexpr Real most_growth = 256;

  Real& growth(Index plane) { return planes_[plane][width()]; }

  const RealRows<Real>& input_;
  Table<Real> planes_;  // each followed by its growth
  Real band_;
};

}  // namespace facetry::detail
