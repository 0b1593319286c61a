// From floating rows to their hull, by the first road whose result the certificate admits.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "deep_points.hpp"
#include "exact_road.hpp"
#include "quick_road.hpp"

namespace facetry::detail {

/// Whether a frame about the one box would show a set in the other much worse than a frame of its own.
template <class Real>
bool differ_much(const BoundingBox<Real>& used, const BoundingBox<Real>& seen) {
  for (Index c = 1; c < used.low.size(); ++c) {
    if (seen.radius(c) > 0 && (16 * seen.radius(c) < used.radius(c) || seen.radius(c) > 16 * used.radius(c)))
      return true;
  }
  return false;
}

/// The roads to one hull, in the order that they are tried. `input` must outlive this.
template <class Real>
class Roads {
 public:
  Roads(const FloatingCone<Real>& input, Context& context)
      : input_(input), box_(first_box(input)), context_(context) {}

  std::optional<CertifiedHull<Real>> quick() { return quick(input_.cone); }

  /// Finds the lines and equations first, and then tries the quick road again, and the exact one.
  FACETRY_DETAIL_COLD CertifiedHull<Real> careful() {
    CertifiedHull<Real> result = with_structure();
    if (result.extents.empty() || !has_vertex(result.hull)) return result;
    // The extents were a guess. The offsets are allowed only what the vertices bear out.
    const Real extent = BoundingBox<Real>(result.hull.planes).largest(&BoundingBox<Real>::magnitude);
    if (8 * largest_magnitude(result.extents.data(), result.extents.size()) <= 9 * extent) return result;
    FloatingCone<Real> limited = input_;
    limited.allowance.limit_extents(extent);
    return Roads(limited, context_).with_structure();
  }

  FACETRY_DETAIL_COLD CertifiedHull<Real> careful(const Structure<Real>& structure) {
    const bool is_elsewhere = structure.box && differ_much(box_, *structure.box);
    if (is_elsewhere) box_ = *structure.box;
    if (!structure.is_empty && (is_elsewhere || !structure.flush.empty())) {
      if (auto result = quick(structure.in_all_columns(input_))) return std::move(*result);
    }
    CertifiedHull<Real> result = ExactRoad<Real>(input_, context_).run(structure);
    // An empty set, a point and a subspace leave nothing for an engine to find.
    const bool is_trivial =
        pointed_rank(result.hull) < 2 || (input_.given() == Given::inequalities && !has_vertex(result.hull));
    context_.report().fell_back = !is_trivial && !context_.overrides().merge;
    context_.report().arithmetic = Arithmetic::merged;
    return result;
  }

  CertifiedHull<Real> best() {
    if (auto result = quick()) return std::move(*result);
    return careful();
  }

 private:
  FACETRY_DETAIL_COLD CertifiedHull<Real> with_structure() {
    const Structure<Real> structure(input_, input_.allowance, context_);
    const std::optional<FloatingCone<Real>> flat = structure.reread(input_);
    CertifiedHull<Real> result = flat ? Roads(*flat, context_).careful(structure) : careful(structure);
    if (flat) result.extents = flat->allowance.extents();
    result.is_nearly_flat = structure.is_nearly_flat;
    return result;
  }

  // The size of a set of inequalities shows only once its vertices are known.
  std::optional<CertifiedHull<Real>> quick(const Cone<Real>& cone) {
    constexpr int most_frames = 3;
    for (int frames = 0; frames < most_frames && !context_.overrides().merge; ++frames) {
      const MemoryClaim copy(context_.ledger(), cone.rows.bytes());
      QuickRoad<Real> road(input_, cone, box_, context_);
      if (auto result = road.run()) return result;
      if (!road.seen() || !differ_much(box_, *road.seen())) break;
      box_ = *road.seen();
    }
    return std::nullopt;
  }

  const FloatingCone<Real>& input_;
  BoundingBox<Real> box_;  // where the vertices are thought to be
  Context& context_;
};

/// Fills in the report from the findings of the certificate.
template <class Real>
Hull<Real> reported(const FloatingCone<Real>& input, CertifiedHull<Real> result, Context& context) {
  const Index m = input.width();
  const Real magnitude =
      (input.given() == Given::generators ? input.box : BoundingBox<Real>(result.hull.planes))
          .largest(&BoundingBox<Real>::magnitude);

  Report& report = context.report();
  report_allowance(input, report);
  report.tolerance = std::max(report.tolerance, static_cast<double>(result.findings.allowance));
  report.error = input.accuracy.reported_error(m, result.findings.error, magnitude);
  return std::move(result.hull);
}

/// `certify(input, context)` gives a `CertifiedHull`.
template <class Real, class Certify>
Hull<Real> solve_floating(const FloatingCone<Real>& input, const Certify& certify, Context& context) {
  if (!input.accuracy.asks_for_exact_reading()) return reported(input, certify(input, context), context);
  return reported(input, {exact_reading(input.cone, input.given(), context), {}}, context);
}

template <class Real>
Hull<Real> floating_facets(FloatingCone<Real> input, Context& context) {
  const Array<int> sources = drop_deep_points(input, context);
  const auto certify = [](const FloatingCone<Real>& generators, Context& own) {
    return Roads<Real>(generators, own).best();
  };
  Hull<Real> hull = solve_floating(input, certify, context);
  if (!sources.empty()) rename_rows(hull, sources);
  return hull;
}

}  // namespace facetry::detail
