// The rows of full rank that the stages work on, and the way from their facets back to the caller's hull.
// Both ways are those of the exact and the floating road.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../floating/inequalities.hpp"

namespace facetry::detail {

/// A cone, with what the floating road needs to know of it.
template <class Number>
struct Problem {
  Cone<Number> cone;
  Given given;
  Index points;  // the first so many rows of generators
  bool bounded;  // a set of inequalities is known to be so
};

/// A mean of points: rows with their weights.
using Mixture = Array<std::pair<int, double>>;

class ExactWorkingRows {
 public:
  ExactWorkingRows(Problem<Integer> problem, double /*epsilon*/, Context& context)
      : cone_(std::move(problem.cone)), reduction_(reduce_to_full_rank(cone_, context)) {}

  const Table<Integer>& rows() const { return cone_.rows; }
  static double tolerance() { return 0; }
  bool has_faces() const { return cone_.rows.width() > 1; }
  static bool can_be_searched() { return true; }

  /// Only a D with false edges can make the search fail.
  template <Given>
  Hull<Integer> hull(std::optional<Boundary<Integer>> found, Context& context) const {
    if (!has_faces()) found = trivial_boundary(cone_.rows);
    if (!found) throw InvalidInput("D is not the graph of the points");
    return exact_hull(std::move(*found), cone_.rows, reduction_, context);
  }

 private:
  Cone<Integer> cone_;
  Reduction<Integer> reduction_;
};

template <class Real>
class FloatingWorkingRows {
 public:
  /// `epsilon` is that of the caller's scalar.
  FloatingWorkingRows(Problem<Real> problem, double epsilon, Context& context)
      : input_(std::move(problem.cone), problem.given, problem.points,
               {static_cast<Real>(epsilon), context.options().tolerance,
                static_cast<Real>(context.options().precision.value_or(0)), problem.bounded}) {
    QuickRoad<Real> road = quick_road(context);
    has_faces_ = road.has_faces();
    working_ = std::move(road).working();
    can_be_searched_ = !input_.accuracy.asks_for_exact_reading() && !context.overrides().merge &&
                       working_.thickness > clear_tolerances * working_.tolerance;
  }

  const Table<Real>& rows() const { return working_.rows; }
  double tolerance() const { return static_cast<double>(working_.tolerance); }
  bool has_faces() const { return has_faces_; }
  /// Whether a decision by the tolerance means anything here.
  bool can_be_searched() const { return can_be_searched_; }
  /// If so, the rows are the caller's points, one for one.
  bool are_points() const { return input_.given() == Given::generators && input_.is_polytope(); }

  /// What was `found` if the certificate admits it, and otherwise the result of the whole floating road.
  template <Given Kind>
  Hull<Real> hull(std::optional<Boundary<Real>> found, Context& context) const {
    const auto certify = [&](const FloatingCone<Real>& input, Context& own) {
      std::optional<CertifiedHull<Real>> result;
      if (found) result = quick_road(own).certify(std::move(*found));
      if constexpr (Kind == Given::generators) {
        return result ? std::move(*result) : Roads<Real>(input, own).best();
      } else {
        return result && is_beyond_sway(input, *result) ? std::move(*result) : certified_vertices(input, own);
      }
    };
    return solve_floating(input_, certify, context);
  }

  bool are_identical(int a, int b) const {
    return std::equal(input_.cone.rows[a], input_.cone.rows[a + 1], input_.cone.rows[b]);
  }

  /// Whether a mean of the caller's points is on the line through two of them, well within their allowance.
  FACETRY_DETAIL_NOINLINE bool is_on_line(const Mixture& mixture, int from, int to) const {
    const Table<Real>& rows = input_.cone.rows;
    const Index m = rows.width();
    Array<long double> offset(m);  // of the mean from `from`
    Array<long double> room(m);
    Array<Real> uncertainty(m);
    const auto add_room = [&](int row, long double weight) {
      input_.allowance.write_uncertainty(rows[row], uncertainty.data());
      for (Index c = 1; c < m; ++c) room[c] += weight * uncertainty[c];
    };
    const auto step = [&](int row, Index c) {
      return static_cast<long double>(rows[row][c]) - rows[from][c];
    };
    long double total = 0;
    for (const auto& term : mixture) total += term.second;
    if (!(total > 0)) return false;
    for (const auto& [row, weight] : mixture) {
      add_room(row, weight / total);
      for (Index c = 1; c < m; ++c) offset[c] += weight / total * step(row, c);
    }
    add_room(from, 0.5);
    add_room(to, 0.5);

    // The nearest point of the line, with each column in units of its room.
    long double along = 0;
    long double square = 0;
    for (Index c = 1; c < m; ++c) {
      if (room[c] == 0) continue;
      along += offset[c] / room[c] * (step(to, c) / room[c]);
      square += step(to, c) / room[c] * (step(to, c) / room[c]);
    }
    const long double t = square > 0 ? along / square : 0;
    for (Index c = 1; c < m; ++c) {
      if (!(std::abs(offset[c] - t * step(to, c)) <= room[c] / 4)) return false;
    }
    return true;
  }

 private:
  // A road belongs to one call, and the stages outlive theirs. So each that needs it sets it up again.
  FACETRY_DETAIL_NOINLINE QuickRoad<Real> quick_road(Context& context) const {
    return {input_, input_.cone, first_box(input_), context};
  }

  FloatingCone<Real> input_;
  RealRows<Real> working_;
  bool has_faces_ = false;
  bool can_be_searched_ = false;
};

}  // namespace facetry::detail
