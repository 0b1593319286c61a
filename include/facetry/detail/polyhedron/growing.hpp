// The state of a `GrowingHull`: a growing cone of generators or of inequalities, and the turn from one to the
// other.
#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <type_traits>
#include <utility>

#include "../engine/growth/clear_growth_planes.hpp"
#include "../engine/growth/exact_growth_planes.hpp"
#include "form.hpp"

namespace facetry::detail {

/// The rows of a cone of generators with the points first, as the engines and the results number them.
template <class Number>
struct PointsFirst {
  explicit PointsFirst(const Table<Number>& rows) : order(sequence(rows.rows())) {
    points = std::stable_partition(order.begin(), order.end(), [&](int row) { return rows[row][0] != 0; }) -
             order.begin();
  }

  bool is_identity() const { return std::is_sorted(order.begin(), order.end()); }

  Array<int> places() const {
    Array<int> inverse(order.size());
    for (int k = 0; k < order.size(); ++k) inverse[order[k]] = k;
    return inverse;
  }

  void rename(Hull<Number>& hull, const Array<int>& names) const {
    if (is_identity()) return;
    rename_rows(hull, names);
    sort_indices(hull.extreme);
    hull.incidence = hull.incidence.transposed(to_size(names.size())).transposed(hull.incidence.size());
  }

  Array<int> order;
  Index points;
};

template <class S>
class Growing {
 public:
  using Number = NumberFor<S>;

  /// The empty set as generators, or the whole space as inequalities.
  Growing(Index d, Given given, const Options& options)
      : Growing(given == Given::generators ? Cone<Number>{{0, d + 1}, {0, d + 1}} : whole_space(d), given,
                options) {}

  Index coordinates() const { return growth_.cone().rows.width() - 1; }

  /// The options of a call: the caller's limits, and the noise of the rows.
  Options options_of(const Options& call) const {
    Options options = options_for(options_, call);
    options.method = Method::automatic;
    return options;
  }

  /// `more` has rows of the kind `given`.
  void add(const Cone<Number>& more, Given given, Context& outer) {
    if (more.rows.rows() + more.lines.rows() == 0) return;
    if (given != given_) *this = turned(outer);
    if (given == Given::generators && growth_.cone().rows.rows() == 0 && more.rows[0][0] == 0)
      throw InvalidInput("the hull is empty, so a ray has no point to start from");
    for (Index i = 0; i < more.rows.rows(); ++i) growth_.append(more.rows[i]);
    for (Index i = 0; i < more.lines.rows(); ++i) growth_.append_line(more.lines[i]);
    const Options options = options_of(outer.options());
    Context context(outer, options);
    growth_.update(context);
    note(context.report());
  }

  Facets<S> facets(Context& context) {
    if (given_ != Given::generators) return turned(context).facets(context);
    const Table<Number>& rows = growth_.cone().rows;
    if (rows.rows() == 0) return empty_facets<S>(coordinates());
    Hull<Number> found = hull(context);
    const PointsFirst<Number> numbering(rows);
    numbering.rename(found, numbering.places());
    Facets<S> result = assemble_facets<S>(std::move(found), rows.rows(), {numbering.points, false}, context);
    result.report = report();
    return result;
  }

  Generators<S> generators(Context& context) {
    if (given_ != Given::inequalities) return turned(context).generators(context);
    Generators<S> result = assemble_generators<S>(hull(context), growth_.cone().rows.rows(), context);
    result.report = report();
    return result;
  }

 private:
  using Planes = std::conditional_t<is_exact<S>, ExactGrowthPlanes, ClearGrowthPlanes<Number>>;

  Growing(Cone<Number> cone, Given given, const Options& options)
      : given_(given),
        options_(lasting(options)),
        growth_(std::move(cone), planes_for(given, options),
                given == Given::generators ? hull_of_points : hull_of_cuts) {}

  static Cone<Number> whole_space(Index d) {
    Cone<Number> cone{{1, d + 1}, {0, d + 1}};
    cone.rows[0][0] = 1;
    return cone;
  }

  static Planes planes_for([[maybe_unused]] Given given, [[maybe_unused]] const Options& options) {
    if constexpr (is_exact<S>) {
      return {};
    } else {
      return {given, accuracy_of<S>(options)};
    }
  }

  static Hull<Number> hull_of_points(Cone<Number> cone, Context& context) {
    const PointsFirst<Number> numbering(cone.rows);
    if (!numbering.is_identity()) {
      const Table<Number> given = cone.rows;
      for (Index k = 0; k < given.rows(); ++k)
        std::copy_n(given[numbering.order[k]], given.width(), cone.rows[k]);
    }
    Hull<Number> hull = hull_of_generators<CoreScalar<S>>(std::move(cone), numbering.points, context);
    numbering.rename(hull, numbering.order);
    return hull;
  }

  static Hull<Number> hull_of_cuts(Cone<Number> cone, Context& context) {
    return hull_of_constraints<CoreScalar<S>>(std::move(cone), false, context);
  }

  Hull<Number> hull(Context& outer) {
    const Options options = options_of(outer.options());
    Context context(outer, options);
    Hull<Number> found = growth_.hull(context);
    note(context.report());
    return found;
  }

  // The report is that of the last run of an engine, with the planes of all steps.
  void note(const Report& step) {
    const std::int64_t planes = report_.planes + step.planes;
    if (step.engine != Engine::none || step.precision > 0) report_ = step;
    report_.planes = planes;
  }

  Report report() const {
    Report report = report_;
    if constexpr (is_floating<S>)
      report.error = std::max(report.error, static_cast<double>(growth_.planes().error())) + inherited_;
    return report;
  }

  // The same set as rows of the other kind. The lists of a polytope give its hull at once.
  Growing turned(Context& context) {
    const Index d = coordinates();
    const Table<Number>& rows = growth_.cone().rows;
    Options options = options_;
    if (is_floating<S>)
      options.precision = std::max(options.precision.value_or(0), precision_of_computed_rows<S>(d));
    std::optional<Growing> other;
    if (given_ == Given::generators) {
      const Facets<S> sides = facets(context);
      other = Growing(cone_of_constraints(sides.H, sides.b, sides.Heq, sides.beq, context),
                      Given::inequalities, options);
      if (sides.bounded && sides.dimension >= 0) {
        const PointsFirst<Number> numbering(rows);
        Table<Number> vertices(0, d + 1);
        for (const int vertex : sides.vertices) vertices.push_back(rows[numbering.order[vertex]]);
        other->growth_.set_hull(hull_of_sides(sides, std::move(vertices)));
      }
    } else {
      const Generators<S> corners = generators(context);
      const auto one = [](Index /*row*/) { return S(1); };
      other = Growing(cone_of_generators(corners.V, one, corners.rays, corners.lines, context).first,
                      Given::generators, options);
      if (corners.dimension == d && corners.rays.rows() + corners.lines.rows() == 0 && d > 0) {
        Hull<Number> hull{{0, d + 1}, {0, d + 1}, sequence(corners.V.rows()), {}};
        const Incidence on = corners.incidence.transposed(to_size(rows.rows() - 1));
        for (const int side : corners.facets) {
          hull.planes.push_back(rows[side + 1]);
          hull.incidence.push_back(on[side]);
        }
        other->growth_.set_hull(std::move(hull));
      }
    }
    other->report_ = report();
    other->inherited_ = std::exchange(other->report_.error, 0);
    return std::move(*other);
  }

  Given given_;
  Options options_;
  Growth<Planes> growth_;
  Report report_;
  double inherited_ = 0;  // the error before the last turn
};

}  // namespace facetry::detail
