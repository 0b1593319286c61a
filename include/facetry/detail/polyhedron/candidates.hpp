// From either form to generators, some of which may be redundant.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "../operations/pairwise_sums.hpp"
#include "roads.hpp"
#include "support.hpp"

namespace facetry::detail {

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
  const ImageRoad road = road_for(constraints, k, outer.options());
  if (road == ImageRoad::vertices ||
      (road == ImageRoad::elimination && constraints.unknowns() <= k && !is_uneven(constraints))) {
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
  image.is_genuine.assign(k, 1);  // the engine has taken out the columns that are noise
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
      (sums <= tuning::most_direct_sums || with_choice < 2) && context.overrides().road != ImageRoad::oracle;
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

}  // namespace facetry::detail
