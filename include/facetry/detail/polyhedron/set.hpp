// What the copies of a `Polyhedron` share: its form, and each description once it has been asked for.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "elimination.hpp"
#include "once.hpp"
#include "to_facets.hpp"
#include "to_generators.hpp"

namespace facetry::detail {

/// The form never changes, and operations start from it. So no result depends on what was asked before.
template <class S>
class Set {
 public:
  explicit Set(Form<S> form) : form_(std::move(form)) {}

  const Form<S>& form() const { return form_; }
  const Described<S>* known_generators() const { return described_.peek(); }
  const Facets<S>* known_facets() const { return facets_.peek(); }

  const Described<S>& described(Context& outer) const {
    return described_.get(
        [&] {
          return as_step(outer, [&](Context& context) { return describe(form_, image_options(), context); });
        },
        outer);
  }

  const Facets<S>& facets(Context& outer) const {
    return facets_.get([&] { return as_step(outer, [&](Context& context) { return find_facets(context); }); },
                       outer);
  }

  /// The facets of the generators, with lists that name those.
  const Facets<S>& hull(Context& outer) const {
    const Described<S>& found = described(outer);
    return found.facets ? *found.facets : hull_.get([&] { return find_hull(found, outer); }, outer);
  }

  /// The set as a sum of generators.
  std::vector<FieldGenerators<S>> summands(Context& context) const {
    return form_.summands.empty() ? std::vector{described(context).summand} : form_.summands;
  }

  /// The set as inequalities with no map.
  Constraints<S> own_rows(Context& context) const {
    if (form_.has_own_rows() && form_.constraints->cone.rows.rows() <= form_.constraints->most_rows)
      return *form_.constraints;
    const Facets<S>& found = facets(context);
    Constraints<S> rows = constraints_of(found);
    rows.is_bounded = found.bounded;
    if (form_.constraints) rows.precision = std::max(rows.precision, form_.constraints->precision);
    return rows;
  }

  /// The options that go with either of those two.
  Options image_options() const {
    Options options = form_.options;
    if (form_.summands.empty() && form_.constraints->map)
      scale_tolerance(options, *form_.constraints->map, 1);
    return options;
  }

  /// A sum has the dimension of one of its points together with the steps from there along each term.
  int dimension(Context& outer) const {
    if (form_.summands.empty()) return facets(outer).dimension;
    if (form_.summands.size() == 1 || is_empty(outer)) return described(outer).generators.dimension;
    return as_step(outer, [&](Context& context) {
      FieldGenerators<S> star = star_of(form_.summands, context);
      Described<S> found{{}, no_generators<S>(form_.d), {}, {}};
      describe_by_programs(star, found, context);
      return found.generators.dimension;
    });
  }

  bool is_empty(Context& context) const { return SupportFunction<S>(form_, context).is_empty(); }

  bool is_bounded(Context& context) const {
    return (form_.constraints && form_.constraints->is_bounded) ||
           SupportFunction<S>(form_, context).is_bounded();
  }

 private:
  template <class Step>
  auto as_step(Context& outer, const Step& step) const {
    const Options options = options_for(form_.options, outer.options());
    Context context(outer, options);
    return step(context);
  }

  Facets<S> find_facets(Context& context) const {
    if (form_.has_own_rows()) return facets_of_own_rows(context);
    if (form_.constraints &&
        road_for(*form_.constraints, form_.d, context.options()) == ImageRoad::elimination) {
      if (std::optional<Facets<S>> facets = facets_by_elimination(context)) return std::move(*facets);
    }
    return hull(context);
  }

  Facets<S> find_hull(const Described<S>& found, Context& outer) const {
    const Options options = options_for(image_options(), outer.options());
    Context context(outer, options);
    FieldGenerators<S> generators = found.summand;
    Facets<S> facets = facets_of_generators(generators, context);
    if (const Report& report = found.generators.report; report.engine == Engine::oracle) {
      facets.report.engine = report.engine;
      facets.report.linear_programs = report.linear_programs;
    }
    return facets;
  }

  Facets<S> facets_of_own_rows(Context& context) const {
    const Constraints<S>& rows = *form_.constraints;
    if (form_.summands.empty() && road_for(rows, 0, context.options()) == ImageRoad::vertices) {
      const Described<S>& found = described(context);
      if (found.generators.dimension == form_.d) {
        Facets<S> facets = facets_of_rows(rows, &found.sides, context);
        facets.bounded = found.generators.rays.rows() + found.generators.lines.rows() == 0;
        return facets;
      }
    }
    Facets<S> facets = facets_of_rows(rows, nullptr, context);
    facets.bounded = facets.dimension <= 0 || is_bounded(context);
    return facets;
  }

  // Gives nothing if the rows of a thin image are too nearly parallel to bound it.
  std::optional<Facets<S>> facets_by_elimination(Context& outer) const {
    Constraints<S> source = *form_.constraints;
    source.mark_computed();
    const Options options = options_of_rows(source, options_for(image_options(), outer.options()));
    Context context(outer, options);
    const Form<S> image{form_.d, {}, Elimination<S>(source, context).run(), options};
    Facets<S> facets = facets_of_rows(*image.constraints, nullptr, context);
    facets.report.linear_programs += context.report().linear_programs;
    facets.bounded = facets.dimension <= 0 || SupportFunction<S>(image, context).is_bounded();
    if (is_floating<S> && !facets.bounded && is_bounded(outer)) return std::nullopt;
    return facets;
  }

  Form<S> form_;
  Once<Described<S>> described_;
  Once<Facets<S>> facets_;
  Once<Facets<S>> hull_;  // unless it came with the generators
};

}  // namespace facetry::detail
