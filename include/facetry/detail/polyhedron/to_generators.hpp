// From either form to generators with none to spare.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "../drive/core/redundancy.hpp"
#include "../drive/tuning.hpp"
#include "../operations/pairwise_sums.hpp"
#include "support.hpp"

namespace facetry::detail {

template <class S>
struct Described {
  Generators<S> generators;
  FieldGenerators<S> summand;       // the same, with their noise
  std::optional<Facets<S>> facets;  // if they were found on the way
  std::vector<int> sides;           // of a set that has its own rows: those that are facets
};

/// The most vertices that the rows can have, by the upper bound theorem.
inline double most_vertices(Index rows, Index d) {
  const auto choose = [](Index n, Index k) {
    double ways = 1;
    for (Index i = 1; i <= k && ways < 1e100; ++i)
      ways *= static_cast<double>(n - k + i) / static_cast<double>(i);
    return ways;
  };
  if (rows <= d || d < 1) return static_cast<double>(rows + 1);
  return choose(rows - (d + 1) / 2, d / 2) + choose(rows - d / 2 - 1, (d - 1) / 2);
}

/// Whether the floating rows have a far bound or very different units. Rounded vertices would then lose what
/// lies near the origin, or in the small columns.
template <class S>
bool is_uneven([[maybe_unused]] const Constraints<S>& constraints) {
  if constexpr (is_floating<S>) {
    const Array<long double> sizes = inequality_sizes<long double>(constraints.cone, epsilon<S>);
    Array<long double> distances;
    for_each_row(constraints.cone, [&](const long double* row) {
      long double largest = 0;
      for (Index c = 1; c < sizes.size(); ++c) largest = std::max(largest, std::abs(row[c]) / sizes[c]);
      if (largest > 0 && row[0] != 0) distances.push_back(std::abs(row[0]) / largest);
    });
    std::sort(distances.begin(), distances.end());
    const long double share = std::sqrt(static_cast<long double>(epsilon<S>));
    return *std::min_element(sizes.begin(), sizes.end()) < share ||
           (!distances.empty() && distances[(distances.size() - 1) / 2] < 16 * share * distances.back());
  }
  return false;
}

/// The way from `constraints` to their image in `k` dimensions, if its facets are wanted.
template <class S>
ForcedRoad road_for(const Constraints<S>& constraints, Index k, const Options& options) {
  if (options.detail_overrides.road != ForcedRoad::none) return options.detail_overrides.road;
  const Index d = std::max<Index>(constraints.unknowns() - constraints.cone.lines.rows(), 0);
  if (options.method != Method::automatic) return ForcedRoad::vertices;
  if (is_uneven(constraints))
    return d - k <= tuning::most_dropped_if_uneven ? ForcedRoad::elimination : ForcedRoad::oracle;
  // Equations may depend on each other, so they count only in few unknowns.
  const Index free = constraints.unknowns() <= 12 ? d : constraints.unknowns();
  if (tuning::are_vertices_cheap(most_vertices(constraints.cone.rows.rows() - 1, free), free, k))
    return ForcedRoad::vertices;
  return tuning::is_elimination_cheap(d, k) ? ForcedRoad::elimination : ForcedRoad::oracle;
}

/// The generators of the rows themselves, whatever their map.
template <class S>
Operand<S> vertices_of_rows(const Constraints<S>& constraints, Context& outer) {
  const Options options = options_of_rows(constraints, outer.options());
  Context context(outer, options);
  const Facets<S> rows = matrices_of(constraints, options);
  Operand<S> operand{vertices_of(rows.H, rows.b, rows.Heq, rows.beq, constraints.is_bounded, context), {}};
  if constexpr (is_floating<S>) {
    Report& report = operand.generators.report;
    operand.inherited.precision = options.precision.value_or(0);
    if (operand.generators.V.rows() == 0) return operand;
    const long double error = (constraints.error + report.error) * magnification(rows, operand.generators);
    report.error = static_cast<double>(std::min(error, most_error));
    operand.inherited.drift.add_ball(report.error, constraints.unknowns());
  }
  return operand;
}

template <class S>
FieldGenerators<S> generators_in(const OracleFindings& found) {
  const Index d = found.rows.width() - 1;
  FieldGenerators<S> all = no_generators<S>(d);
  for (Index i = 0; i < found.rows.rows(); ++i)
    write_generator<S>(found.rows[i], d, (found.rows[i][0].is_zero() ? all.rays : all.points).rows.add_row());
  for (Index l = 0; l < found.lines.rows(); ++l)
    write_generator<S>(found.lines[l], d, all.lines.rows.add_row());
  return all;
}

/// Generators of the image, some of which may be redundant. The oracle engine also gives its `patches`.
template <class S>
FieldGenerators<S> generators_of_image(const Constraints<S>& constraints, Incidence& patches,
                                       Context& outer) {
  const Table<FieldFor<S>> rows = constraints.full_map();
  const Index k = rows.rows();
  const ForcedRoad road = road_for(constraints, k, outer.options());
  if (road == ForcedRoad::vertices ||
      (road == ForcedRoad::elimination && constraints.unknowns() <= k && !is_uneven(constraints))) {
    AffineMap<FieldFor<S>> map{{0, constraints.unknowns()}, {}};
    for (Index j = 0; j < k; ++j) {
      map.t.push_back(rows[j][0]);
      map.A.push_back(rows[j] + 1);
    }
    return image_of_summand(summand_of(vertices_of_rows(constraints, outer)), map,
                            outer.options().tolerance == 0.0, outer);
  }
  const Options options = options_of_rows(constraints, outer.options());
  Context context(outer, options);
  const std::unique_ptr<Oracle> oracle = oracle_of(constraints, context);
  std::optional<OracleFindings> quick;
  if constexpr (std::is_same_v<S, double>) {
    if (k >= tuning::least_dimensions_for_tolerant_oracle && options.tolerance != 0.0)
      quick = tolerant_generators_by(*oracle, context);
  }
  OracleFindings found = quick ? std::move(*quick) : generators_by(*oracle, context);
  patches = std::move(found.patches);
  outer.report() = context.report();
  FieldGenerators<S> image = generators_in<S>(found);
  if constexpr (is_floating<S>) {
    // Rounding uses up a small part of the allowances that the noise of an answer is made of.
    const long double own = accuracy_of<S>(options).relative(k + 1);
    const long double relative = std::min(found.relative / 4, own * cancellation_for(own));
    image.inherited.precision =
        std::max(outer.options().precision.value_or(0),
                 static_cast<double>(relative / Accuracy<long double>{2, {}}.relative(k + 1)));
    const long double inherited = constraints.error * oracle->magnification() * stretch_of(constraints);
    image.inherited.drift.add_ball(std::min(2 * found.error + inherited, most_error), k);
  }
  return image;
}

/// The same for a sum.
template <class S>
FieldGenerators<S> generators_of_sum(std::vector<FieldGenerators<S>> summands, Incidence& patches,
                                     Context& context) {
  if (summands.size() == 1) return std::move(summands.front());
  double sums = 1;
  Index with_choice = 0;
  for (FieldGenerators<S>& summand : summands) {
    if (summand.points.rows.rows() == 0) return no_generators<S>(summand.points.rows.width());
    sums = std::min(sums * static_cast<double>(summand.points.rows.rows()), 1e100);
    with_choice += static_cast<Index>(summand.points.rows.rows() > 1);
    if constexpr (is_floating<S>) {
      if (context.options().tolerance != 0.0) summand.points.noise = noise_in_sum(summand);
    }
  }
  const bool is_direct =
      (sums <= tuning::most_direct_sums || with_choice < 2) && context.overrides().road != ForcedRoad::oracle;
  std::optional<FieldGenerators<S>> found;
  if (!is_direct) {
    OracleFindings findings = generators_by(*oracle_of(summands, context), context);
    patches = std::move(findings.patches);
    found = generators_in<S>(findings);
    // What is left to add up is the rays, the lines and the errors.
    for (FieldGenerators<S>& summand : summands) summand.points.rows = {1, summand.points.rows.width()};
  }
  FieldGenerators<S> sum = std::move(summands.front());
  for (std::size_t s = 1; s < summands.size(); ++s) sum = pairwise_sums(sum, summands[s], context);
  if (found) sum.points.rows = std::move(found->points.rows);

  return sum;
}

/// The sum of the first points of the summands, and each sum that differs from it in one term.
template <class S>
FieldGenerators<S> star_of(const std::vector<FieldGenerators<S>>& summands, Context& context) {
  std::vector<FieldGenerators<S>> firsts = summands;
  for (FieldGenerators<S>& first : firsts) first.points.rows.resize(1);
  Incidence no_patches;
  FieldGenerators<S> star = generators_of_sum(std::move(firsts), no_patches, context);
  Table<FieldFor<S>>& points = star.points.rows;
  for (const FieldGenerators<S>& summand : summands) {
    for (Index i = 1; i < summand.points.rows.rows(); ++i) {
      FieldFor<S>* point = points.add_row();
      for (Index j = 0; j < points.width(); ++j)
        point[j] = points[0][j] + (summand.points.rows[i][j] - summand.points.rows[0][j]);
    }
  }
  return star;
}

/// The hull of generators that have their noise with them. A given tolerance comes on top of it.
template <class S>
Options settled_options(FieldGenerators<S>& all, Options options) {
  const std::optional<double> given = options.tolerance;
  if (given > 0.0) options.tolerance.reset();
  if (all.inherited.precision > options.precision.value_or(0)) options.precision = all.inherited.precision;
  options = settle(all, std::move(options));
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
/// would be allowed nothing there.
template <class S>
void clear_offsets(Facets<S>& facets, const Table<long double>& points) {
  const long double relative = accuracy_of<S>({}).relative(points.width() + 1) / 2;
  const auto clear = [&](const Matrix<S>& H, Index f, const auto& on, S& offset) {
    for (const int i : on) {
      long double terms = 0;
      for (Index j = 0; j < H.cols(); ++j) terms += std::abs(H(f, j) * points[i][j]);
      if (std::abs(offset) <= relative * terms) offset = 0;
    }
  };
  for (Index f = 0; f < facets.H.rows(); ++f) clear(facets.H, f, facets.incidence[f], facets.b(f));
  for (Index e = 0; e < facets.Heq.rows(); ++e) clear(facets.Heq, e, facets.vertices, facets.beq(e));
}

/// The hull of the points that the oracle engine has found. That has taken out the columns that are noise, so
/// a floating one that is tiny beside the others is in other units, and is scaled up for the time.
template <class S>
Hull<NumberFor<S>> hull_of_findings(Cone<NumberFor<S>> cone, const Incidence& patches, Context& context) {
  using Number = NumberFor<S>;
  const Index m = cone.rows.width();
  const Index points = cone.rows.rows();
  Array<Number> factors(m, 1);
  const auto rescale = [&](Table<Number>& table) {
    for (Index k = 0; k < table.rows() * m && is_floating<S>; ++k) table[0][k] *= factors[k % m];
  };
  if constexpr (is_floating<S>) {
    const BoundingBox<Number> box(cone.rows);
    const Number least = box.largest(&BoundingBox<Number>::magnitude) * std::sqrt(epsilon<S>);
    for (Index c = 1; c < m && !context.options().tolerance; ++c) {
      if (box.magnitude(c) > 0 && box.magnitude(c) < least) factors[c] = unit_for(box.magnitude(c) / least);
    }
  }
  rescale(cone.rows);
  std::optional<Hull<Number>> hull = hull_of_patches<CoreScalar<S>>(cone, patches, context);
  if (hull) context.report().engine = Engine::oracle;
  if (!hull) hull = hull_of_generators<CoreScalar<S>>(std::move(cone), points, context);
  rescale(hull->planes);
  rescale(hull->equations);
  return std::move(*hull);
}

/// The lists of the result name the points of `all`. If there are `patches`, it is a polytope.
template <class S>
Facets<S> facets_of_generators(FieldGenerators<S>& all, Context& outer, const Incidence& patches = {}) {
  const Options options = settled_options(all, outer.options());
  Context context(outer, options);
  const GeneratorRows rows{all.points.rows.rows(), false};
  Cone<NumberFor<S>> cone = cone_of_image(all, context);
  Facets<S> facets = patches.empty()
                         ? facets_of_cone<S>(std::move(cone), rows, context)
                         : assemble_facets<S>(hull_of_findings<S>(std::move(cone), patches, context),
                                              rows.points, rows, context);
  facets.report = context.report();
  if constexpr (is_floating<S>) {
    if (options.tolerance != 0.0) clear_offsets(facets, all.points.rows);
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
  const Options options = settled_options(all, outer.options());
  Context context(outer, options);
  const Cone<NumberFor<S>> cone = cone_of_image(all, context);
  const Index m = cone.rows.width();
  const redundancy::Irredundant found =
      irredundant_rows<CoreScalar<S>>(cone, all.points.rows.rows(), context);
  Hull<NumberFor<S>> hull{{0, m}, {0, m}, {}, {}, m - found.rank};
  for (const int row : found.extreme) hull.planes.push_back(cone.rows[row]);
  for (const int row : found.spanning) hull.equations.push_back(row_or_line(cone, row));
  described.generators = assemble_generators<S>(std::move(hull), 1, context);
  forget_lists(described.generators);
  described.generators.report = context.report();
  note_drift(all, outer.options(), described.generators.report);
}

/// The options of `outer` are those of the form.
template <class S>
Described<S> describe(const Form<S>& form, Context& outer) {
  Described<S> described{{}, no_generators<S>(form.d), {}, {}};
  if (form.summands.empty() && form.has_own_rows() && outer.overrides().road != ForcedRoad::oracle) {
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
  Options options = outer.options();
  if (form.summands.empty() && form.constraints->map) scale_tolerance(options, *form.constraints->map, 1);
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
