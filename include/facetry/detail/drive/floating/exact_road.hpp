// The road behind the quick one: the exact hull of the given numbers, simplified as far as the certificate
// allows.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "merge.hpp"
#include "structure.hpp"

namespace facetry::detail {

template <class Real>
class ExactRoad {
 public:
  /// `known` is the exact reading of the input, if the caller has it.
  ExactRoad(const FloatingCone<Real>& input, Context& context, const Hull<Real>* known = nullptr)
      : input_(input), known_(known), context_(context) {}

  /// `structure` is that of the input with no tilt of inequalities.
  FACETRY_DETAIL_COLD CertifiedHull<Real> run(const Structure<Real>& structure) {
    const Table<Real> none(0, input_.width());
    if (structure.is_empty) return {{none, none, {}, {}}, {}};
    std::optional<CertifiedHull<Real>> result = simplify(structure, input_.allowance);
    if (!result && structure.is_changed) result = simplify(Structure<Real>(input_), input_.allowance);
    if (!result)
      return {known_ != nullptr ? *known_ : exact_reading(input_.cone, input_.given(), context_), {}};
    if (is_dual() && input_.allowance.tolerance() > 0 && !input_.accuracy.bounded) open_by_tolerance(*result);
    return std::move(*result);
  }

 private:
  bool is_dual() const { return input_.given() == Given::inequalities; }

  static Index sides_of(const Hull<Real>& hull) {
    if (!has_vertex(hull)) return 0;
    return std::count_if(hull.extreme.begin(), hull.extreme.end(), [](int row) { return row > 0; });
  }

  // The angle within which the sides of `hull` stay parallel by the tolerance, out to the farthest of them.
  Real tilt_of(const Hull<Real>& hull) const {
    Real reach = 0;
    for (const int row : hull.extreme) reach = std::max(reach, input_.distance_of(input_.cone.rows[row]));
    return input_.allowance.tilt_at(reach);
  }

  // Returns whether any far vertex became a ray.
  bool open_far_vertices(Hull<Real>& hull, const Allowance<Real>& allowance, const Array<int>& flush) const {
    const Certificate<Real> certificate(input_, allowance, flush);
    typename Certificate<Real>::Worker worker;
    const Contacts<Real> contacts(input_.cone.rows, hull.extreme, allowance, context_);
    bool opened = false;
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      if (f % 1024 == 0) context_.poll();
      opened = certificate.open_if_far(hull.planes[f], hull.incidence[f], &contacts, worker) || opened;
    }
    return opened;
  }

  // `opening` is the allowance by which a far vertex becomes a ray.
  FACETRY_DETAIL_COLD std::optional<CertifiedHull<Real>> simplify(const Structure<Real>& structure,
                                                                  const Allowance<Real>& opening) {
    Hull<Real> exact = known_ != nullptr && !structure.is_changed
                           ? *known_
                           : exact_reading(structure.cone, input_.given(), context_);
    structure.restore(exact, input_.allowance);
    // Rays that cancel only once columns are dropped would make a line of a direction that none is near.
    if (!is_dual() && !structure.dropped.empty() && exact.lineality > structure.cone.lines.rows())
      return std::nullopt;
    if (!is_dual()) return merged(std::move(exact), structure, input_.allowance, true);
    if (!has_vertex(exact)) return CertifiedHull<Real>{std::move(exact), {}};

    Allowance<Real> allowance = input_.allowance;
    allowance.set_tilt(std::max(tilt_of(exact), opening.tilt()));
    // Rays that were made of far vertices need not be different, so they are kept only if they merge cleanly.
    if (Hull<Real> opened = exact;
        open_far_vertices(opened, opening, structure.flush) && has_vertex(opened)) {
      std::optional<CertifiedHull<Real>> result = merged(std::move(opened), structure, allowance, false);
      if (result && Certificate<Real>(input_, allowance, structure.flush).admits_rays(result->hull, context_))
        return result;
    }
    return merged(std::move(exact), structure, allowance, true);
  }

  FACETRY_DETAIL_COLD std::optional<CertifiedHull<Real>> merged(Hull<Real> exact,
                                                                const Structure<Real>& structure,
                                                                const Allowance<Real>& allowance,
                                                                bool repairs) {
    const Certificate<Real> certificate(input_, allowance, structure.flush);
    CertifiedHull<Real> result{std::move(exact), {}};
    Hull<Real>& hull = result.hull;
    if (!certificate.admits_equations(hull.equations, result.findings, context_)) return std::nullopt;
    const bool has_faces = pointed_rank(hull) > 2;
    if (has_faces) {
      Merger<Real> merger(input_, allowance, certificate, hull, sequence(hull.planes.rows()),
                          Pieces::whole_facets, context_);
      std::optional<Hull<Real>> simpler = merger.merge(repairs, result.findings);
      if (!simpler) return std::nullopt;
      hull = std::move(*simpler);
    }
    if (!has_faces && !certificate.admits_all(hull, certificate.other_rows(), result.findings, context_))
      return std::nullopt;
    if (has_faces && !certificate.admits_inner_rows(hull, result.findings, context_)) return std::nullopt;

    return result;
  }

  // Lets the tolerance make rays and lines of far vertices too, unless that costs the set a side.
  FACETRY_DETAIL_COLD void open_by_tolerance(CertifiedHull<Real>& result) {
    if (!has_vertex(result.hull)) return;
    Allowance<Real> opening = input_.allowance;
    opening.set_tilt(std::min(tilt_of(result.hull), Allowance<Real>::most_opening));
    Hull<Real> probe = result.hull;
    if (!open_far_vertices(probe, opening, {}) &&
        common_planes(input_.cone, opening, context_).planes().rows() <= result.hull.equations.rows())
      return;
    std::optional<CertifiedHull<Real>> opened = simplify(Structure<Real>(input_, opening, context_), opening);
    if (!opened || !has_vertex(opened->hull) || sides_of(opened->hull) < sides_of(result.hull)) return;
    if (count_vertices(opened->hull) >= count_vertices(result.hull) &&
        opened->hull.equations.rows() <= result.hull.equations.rows())
      return;
    result = std::move(*opened);
    context_.report().opened_by_tolerance = true;
  }

  const FloatingCone<Real>& input_;
  const Hull<Real>* known_;
  Context& context_;
};

}  // namespace facetry::detail
