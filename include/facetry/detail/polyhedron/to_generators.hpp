// From either form to generators with none to spare.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "../drive/core/redundancy.hpp"
#include "candidates.hpp"

namespace facetry::detail {

template <class S>
struct Described {
  Generators<S> generators;
  FieldGenerators<S> summand;       // the same, with their noise
  std::optional<Facets<S>> facets;  // if they were found on the way
  std::vector<int> sides;           // of a set that has its own rows: those that are facets
};

/// The hull of generators that have their noise with them. A given tolerance comes on top of it.
template <class S>
Options settled_options(FieldGenerators<S>& all, const Balance<S>& balance, Options options) {
  const std::optional<double> given = options.tolerance;
  if (given > 0.0) options.tolerance.reset();
  if (all.inherited.precision > options.precision.value_or(0)) options.precision = all.inherited.precision;
  options = settle(all, balance, std::move(options));
  options.tolerance = std::max(options.tolerance, given);
  return options;
}

/// Adds what `all` has taken over to the error of a report.
template <class S>
void note_drift(const FieldGenerators<S>& all, const Options& given, Report& report) {
  report.tolerance_given = given.tolerance.has_value();
  report.error = static_cast<double>(std::min(report.error + all.inherited.drift.radius(), most_error));
}

/// A plane that misses the origin by the rounding of its own `points` goes through it. As an inequality it
/// would be allowed nothing there. The noise of a constant column counts too, since no margin stands for it.
template <class S>
void clear_offsets(Facets<S>& facets, const FieldRows<S>& given) {
  const Table<long double>& points = given.rows;
  Array<long double> noise = given.noise;
  for (Index i = 1; i < points.rows(); ++i) {
    for (Index j = 0; j < points.width(); ++j) noise[j] = points[i][j] == points[0][j] ? noise[j] : 0;
  }
  const long double relative = accuracy_of<S>({}).relative(points.width() + 1) / 2;
  const auto clear = [&](const Matrix<S>& H, Index f, const auto& on, S& offset) {
    for (const int i : on) {
      long double allowed = 0;
      for (Index j = 0; j < H.cols(); ++j)
        allowed += std::abs(H(f, j)) * std::max(relative * std::abs(points[i][j]), noise[j] / 2);
      if (std::abs(offset) <= allowed) offset = 0;
    }
  };
  for (Index f = 0; f < facets.H.rows(); ++f) clear(facets.H, f, facets.incidence[f], facets.b(f));
  for (Index e = 0; e < facets.Heq.rows(); ++e) clear(facets.Heq, e, facets.vertices, facets.beq(e));
}

/// The lists of the result name the points of `all`. If there are `patches`, it is a polytope.
template <class S>
Facets<S> facets_of_generators(FieldGenerators<S>& all, Context& outer, const Incidence& patches = {}) {
  const Balance<S> balance(all, outer.options());
  const Options options = settled_options(all, balance, outer.options());
  Context context(outer, options);
  const GeneratorRows rows{all.points.rows.rows(), false};
  const auto from_patches = [&](Cone<NumberFor<S>> cone) {
    std::optional<Hull<NumberFor<S>>> hull = hull_of_patches<CoreScalar<S>>(cone, patches, context);
    if (!hull) return hull_of_generators<CoreScalar<S>>(std::move(cone), rows.points, context);
    context.report().engine = Engine::oracle;
    return std::move(*hull);
  };
  Cone<NumberFor<S>> cone = cone_of_image(all, context);
  Facets<S> facets = patches.empty() ? balanced_facets(std::move(cone), rows, balance, context)
                                     : balanced_facets(std::move(cone), rows, balance, from_patches, context);
  if constexpr (is_floating<S>) {
    if (options.tolerance != 0.0) clear_offsets(facets, all.points);
    const Report own = facets.report;
    hand_on(facets, all.points.rows, all.inherited.drift);
    facets.report = own;
    note_drift(all, outer.options(), facets.report);
  }
  return facets;
}

/// The vertices of a polytope from its hull. The lists of each then name rows of the other.
template <class S>
void describe_by_hull(FieldGenerators<S>& all, const Incidence& patches, Described<S>& described,
                      Context& context) {
  Facets<S> facets = facets_of_generators(all, context, patches);
  const Index m = all.points.rows.width() + 1;
  Table<NumberFor<S>> vertices(0, m);
  for (const int row : facets.vertices)
    write_field_row<S>(vertices.add_row(), m,
                       [&](Index j) { return j == 0 ? 1 : all.points.rows[row][j - 1]; });
  Generators<S>& generators = described.generators;
  generators =
      assemble_generators<S>(hull_of_sides(facets, std::move(vertices)), facets.H.rows() + 1, context);
  generators.report = facets.report;
  facets.incidence = generators.incidence.transposed(to_size(facets.H.rows()));
  std::iota(facets.vertices.begin(), facets.vertices.end(), 0);
  if constexpr (is_floating<S>) {
    Provenance<S> kept = *facets.detail_provenance;
    kept.vertices = generators.V;
    all.inherited.drift = kept.drift;
    facets.detail_provenance = std::make_shared<const Provenance<S>>(std::move(kept));
  }
  described.facets = std::move(facets);
}

template <class S>
void forget_lists(Generators<S>& generators) {
  generators.facets.clear();
  generators.incidence = generators.ray_incidence = {};
}

/// The same for any set, by linear programs.
template <class S>
void describe_by_programs(FieldGenerators<S>& all, Described<S>& described, Context& outer) {
  const Balance<S> balance(all, outer.options());
  const Options options = settled_options(all, balance, outer.options());
  Context context(outer, options);
  const Cone<NumberFor<S>> cone = cone_of_image(all, context);
  const Index m = cone.rows.width();
  Cone<NumberFor<S>> balanced = cone;
  balance.apply(balanced.rows);
  balance.apply(balanced.lines);
  const redundancy::Irredundant found =
      irredundant_rows<CoreScalar<S>>(balanced, all.points.rows.rows(), context);
  balance.restore(context.report());
  Hull<NumberFor<S>> hull{{0, m}, {0, m}, {}, {}, m - found.rank};
  for (const int row : found.extreme) hull.planes.push_back(cone.rows[row]);
  for (const int row : found.spanning) hull.equations.push_back(row_or_line(cone, row));
  described.generators = assemble_generators<S>(std::move(hull), 1, context);
  forget_lists(described.generators);
  described.generators.report = context.report();
  note_drift(all, outer.options(), described.generators.report);
}

/// The options of `outer` are those of the form, and `image_options` have the noise of its points.
template <class S>
Described<S> describe(const Form<S>& form, const Options& image_options, Context& outer) {
  Described<S> described{{}, no_generators<S>(form.d), {}, {}};
  if (form.summands.empty() && form.has_own_rows() && outer.overrides().road != ImageRoad::oracle) {
    Operand<S> operand = vertices_of_rows(*form.constraints, outer);
    described.summand = summand_of(operand);
    described.sides = operand.generators.facets;
    described.generators = std::move(operand.generators);
    forget_lists(described.generators);
    return described;
  }
  Context search(outer, outer.options());
  Incidence patches;
  FieldGenerators<S> all = form.summands.empty() ? generators_of_image(*form.constraints, patches, search)
                                                 : generators_of_sum(form.summands, patches, search);
  const Options options = options_for(image_options, outer.options());
  Context context(outer, options);
  if (all.points.rows.rows() == 0) {
    described.generators =
        assemble_generators<S>(Hull<NumberFor<S>>{{0, form.d + 1}, {0, form.d + 1}, {}, {}}, 1, context);
  } else if (all.rays.rows.rows() + all.lines.rows.rows() == 0 &&
             (form.d <= tuning::most_dimensions_for_hull || !patches.empty())) {
    describe_by_hull(all, patches, described, context);
  } else {
    describe_by_programs(all, described, context);
  }
  described.summand = summand_of(Operand<S>{described.generators, all.inherited});
  described.summand.points.noise = all.points.noise;
  described.summand.is_genuine = all.is_genuine;
  if (search.report().engine == Engine::oracle) {
    for (Report* report :
         {&described.generators.report, described.facets ? &described.facets->report : nullptr}) {
      if (report == nullptr) continue;
      if (patches.empty() || !described.facets) report->engine = Engine::oracle;
      report->linear_programs = search.report().linear_programs;
      report->fell_back = report->fell_back || search.report().fell_back;
    }
  }
  return described;
}

}  // namespace facetry::detail
