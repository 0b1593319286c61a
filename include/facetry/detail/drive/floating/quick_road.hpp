// The road that nearly all floating input takes: an engine in a working frame, and then the certificate.
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "../../frame/real_reduction.hpp"
#include "../../frame/working_frame.hpp"
#include "../floating_lineup.hpp"
#include "contact_lists.hpp"
#include "merge.hpp"
#include "opposed_rays.hpp"
#include "refit.hpp"

namespace facetry::detail {

/// It is for pointed cones once the given lines are factored out, and turns no direction by the tolerance of
/// inequalities. Anything else, and anything that the certificate refuses, is left to the exact road.
template <class Real>
class QuickRoad {
 public:
  /// `cone` is that of `input`, or has some of its rows made lines.
  QuickRoad(const FloatingCone<Real>& input, const Cone<Real>& cone, const BoundingBox<Real>& box,
            Context& context)
      : input_(input),
        frame_(input, box),
        working_{frame_.to_working(cone.rows), frame_.space(), frame_.tolerance()},
        reduction_(working_, frame_.to_working(cone.lines), context),
        rank_(working_.rows.width()),
        certificate_(input, input.allowance, dropped_rows()),
        lines_(cone.lines),
        context_(context) {}

  std::optional<CertifiedHull<Real>> run() {
    if (!has_faces() && !(is_dual() && rank_ == 1 && keeps_row_zero())) return std::nullopt;
    equations_ = std::move(reduction_.equations);
    if (rank_ == 1) return only_vertex();
    std::optional<CertifiedHull<Real>> result = run_engines(false);
    if (was_close_ && working_.thickness > working_.tolerance) {
      // A frame has one tolerance for all rows, and a plane through some of them can magnify their noise at
      // the others. So the engines get a coarser one, a third of the way to the size of the cone.
      working_.tolerance *= std::cbrt(working_.thickness / working_.tolerance);
      const Report report = context_.report();
      if (auto coarse = run_engines(true)) return coarse;
      if (result) context_.report() = report;
    }
    return result;
  }

  /// Whether there is anything for an engine to find.
  bool has_faces() const { return rank_ >= 2 && (!is_dual() || keeps_row_zero()); }

  /// The rows that an engine gets, for the stages, which run their own search.
  RealRows<Real> working() && { return std::move(working_); }
  const RealRows<Real>& working() const& { return working_; }

  /// In place of `run`: what another search has found, if it is admitted; with `only_clear`, with no close
  /// call.
  std::optional<CertifiedHull<Real>> certify(Boundary<Real> found, bool only_clear = true) {
    equations_ = std::move(reduction_.equations);
    context_.report().arithmetic = Arithmetic::tolerant;
    return accept(TolerantBoundary<Real>{std::move(found), Engine::none}, only_clear);
  }

  /// Of inequalities: where the vertices were that an engine found last, certified or not.
  const std::optional<BoundingBox<Real>>& seen() const { return seen_; }

 private:
  using Worker = typename Certificate<Real>::Worker;

  // Where merged facets do not fit, the next engine may find better ones. On a larger surface it takes too
  // long.
  static constexpr Index most_for_next_engine = 2000;

  // The equations leave one point, if the inequalities allow it.
  std::optional<CertifiedHull<Real>> only_vertex() {
    Boundary<Real> boundary{Table<Real>(1, 1), {}};
    boundary.planes[0][0] = working_.rows[0][0] > 0 ? 1 : -1;
    boundary.incidence.push_back(Array<int>());
    CertifiedHull<Real> result{restored(std::move(boundary)), {}, true, false};
    if (!certificate_.admits_all(result.hull, certificate_.other_rows(), result.findings, context_) ||
        !is_whole(result))
      return std::nullopt;
    result.hull.extreme = {0};
    return result;
  }

  std::optional<CertifiedHull<Real>> accept(FloatingBoundary<Real>&& found, bool only_clear) {
    std::optional<CertifiedHull<Real>> result;
    if (auto* const tolerant = std::get_if<TolerantBoundary<Real>>(&found)) {
      result = from_tolerance(std::move(*tolerant));
    } else if (!only_clear) {
      result = from_exact_signs(std::get<Triangulation<Real>>(std::move(found)));
    }
    if (result && ((only_clear && was_close_) || !is_whole(*result))) result.reset();
    if (result && 2 * result->findings.share > 1) result->is_decisive = false;
    return result;
  }

  std::optional<CertifiedHull<Real>> run_engines(bool only_clear) {
    const auto offer = [&](FloatingBoundary<Real>&& found) { return accept(std::move(found), only_clear); };
    return run_floating_schedule<CertifiedHull<Real>>(working_, reduction_.simplex, offer, context_);
  }

  bool is_dual() const { return input_.given() == Given::inequalities; }

  // Without the row 1 >= 0, the equations have put everything at infinity.
  bool keeps_row_zero() const { return reduction_.sources.empty() || reduction_.sources[0] == 0; }

  // Those that vanish with the lines.
  Array<int> dropped_rows() const {
    Array<int> dropped;
    if (working_.rows.rows() == input_.cone.rows.rows()) return dropped;
    const Array<int> all = sequence(input_.cone.rows.rows());
    std::set_difference(all.begin(), all.end(), reduction_.sources.begin(), reduction_.sources.end(),
                        std::back_inserter(dropped));
    return dropped;
  }

  // Whether the sum of the planes, which is inside the dual cone, is clearly positive on every row. Neither
  // exact signs nor closed lists can see a line that noise has bent.
  bool is_pointed(const Table<Real>& planes) const {
    if (working_.space == Space::affine) return true;
    Array<Real> sum = mean_of(planes, sequence(planes.rows()));
    normalise(sum.data(), rank_, Space::conic);
    for (Index i = 0; i < working_.rows.rows(); ++i) {
      if (dot(sum.data(), working_.rows[i], rank_) <= 64 * working_.tolerance) return false;
    }
    return true;
  }

  // In the caller's coordinates and rows, with every row that the engine has on a plane, and none as extreme.
  Hull<Real> restored(Boundary<Real> boundary) {
    Hull<Real> hull{std::move(boundary.planes), {}, {}, std::move(boundary.incidence)};
    reduction_.equations = equations_;
    reduction_.restore(hull, context_);
    Array<int> far;
    for (int f = 0; f < hull.planes.rows() && is_dual(); ++f) {
      Real& weight = hull.planes[f][0];
      if (weight <= working_.tolerance) weight = 0;
      if (weight > 0 && weight * weight <= working_.tolerance) far.push_back(f);
    }
    for (Index e = 0; e < hull.equations.rows() && is_dual(); ++e) hull.equations[e][0] = 0;
    frame_.restore(hull.planes);
    frame_.restore(hull.equations);
    if (is_dual()) slide_along_lines(hull);
    Worker worker;
    has_opened_ = false;
    for (const int f : far)
      has_opened_ =
          certificate_.open_if_far(hull.planes[f], hull.incidence[f], nullptr, worker) || has_opened_;
    if (is_dual()) {
      seen_.emplace(hull.planes);
      return hull;
    }
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      const IndexRange on = hull.incidence[f];
      if (!input_.is_polytope() && (on.empty() || on.front() >= input_.points)) {
        std::fill_n(hull.planes[f], input_.width(), Real{0});
        hull.planes[f][0] = 1;
      }
      snap_to_box(hull.planes[f]);
    }
    return hull;
  }

  // Moves each vertex to where it is nearest the origin. Farther out it would be allowed more.
  void slide_along_lines(Hull<Real>& hull) const {
    Table<Real>& lines = hull.equations;
    for (Index l = 0; l < lines.rows(); ++l) make_orthogonal(lines[l], lines, l, input_.allowance);
    for (Index f = 0; f < hull.planes.rows() && lines.rows() > 0; ++f)
      make_orthogonal(hull.planes[f], lines, lines.rows(), input_.allowance);
  }

  // Whether noise or the tolerance might make a ray of some vertex, which is for the exact road to decide.
  bool may_open(const Hull<Real>& hull) const {
    if (input_.accuracy.bounded) return false;
    Worker worker;
    Array<Real> vertex;
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      const IndexRange on = hull.incidence[f];
      vertex.assign(hull.planes[f], hull.planes[f] + input_.width());
      if (certificate_.open_if_far(vertex.data(), on, nullptr, worker)) return true;
      if (input_.allowance.tolerance() == 0) continue;
      const Real reach = vertex[0] * input_.allowance.norm(vertex.data()) * Allowance<Real>::most_opening;
      if (std::all_of(on.begin(), on.end(),
                      [&](int row) { return input_.distance_of(input_.cone.rows[row]) < reach; }))
        return true;
    }
    return false;
  }

  // A face of the bounding box gets the very number that the caller gave.
  void snap_to_box(Real* plane) const {
    const Real* const end = plane + input_.width();
    const Real* const entry = std::find_if<const Real*>(plane + 1, end, [](Real x) { return x != 0; });
    if (entry == end || std::abs(*entry) != 1) return;
    if (std::any_of(entry + 1, end, [](Real x) { return x != 0; })) return;
    const Index c = entry - plane;
    const Real bound = *entry > 0 ? -input_.box.low[c] : input_.box.high[c];
    if (std::abs(plane[0] - bound) <= 8 * epsilon<Real> * input_.box.magnitude(c)) plane[0] = bound;
  }

  // Keeps the extreme rows in the lists. Returns false if some row is on every plane.
  bool name_extreme_rows(Hull<Real>& hull) const {
    const ExtremeRows extreme(hull.incidence, input_.cone.rows.rows(), rank_, context_);
    if (!extreme.linear().empty()) return false;
    Hull<Real> named = extreme.hull(Boundary<Real>{{}, std::move(hull.incidence)});
    hull.extreme = std::move(named.extreme);
    hull.incidence = std::move(named.incidence);
    return true;
  }

  std::optional<CertifiedHull<Real>> from_exact_signs(Triangulation<Real> found) {
    Array<char>& settled = found.sharp;
    const bool is_clear = !found.met_degeneracy && std::count(settled.begin(), settled.end(), 0) == 0;
    if (!is_clear && !is_pointed(found.simplices.planes)) return std::nullopt;
    CertifiedHull<Real> result{restored(std::move(found.simplices)), {}};
    Hull<Real>& hull = result.hull;
    if (hull.planes.rows() == 0 || !name_extreme_rows(hull)) return std::nullopt;
    result.is_decisive = true;
    was_close_ = false;

    Array<Worker> workers;
    context_.for_each(
        hull.planes.rows(), 4 * rank_ * rank_, workers, [&](Index begin, Index end, Worker& worker) {
          for (Index f = begin; f < end; ++f) {
            if (f + 8 < end) {
              for (const int row : hull.incidence[f + 8]) prefetch(input_.cone.rows[row]);
            }
            if (settled[f] != 0 && !certificate_.touches(hull.planes[f], hull.incidence[f], worker))
              settled[f] = 0;
          }
        });
    for (const Worker& worker : workers) result.findings.add(worker.findings);
    Array<int> suspects;
    for (int f = 0; f < settled.size(); ++f) {
      if (settled[f] == 0) suspects.push_back(f);
    }
    if (!suspects.empty()) {
      was_close_ = rank_ > 4;  // in 3-D merging does as well as a second run, and costs far less
      Merger<Real> merger(input_, input_.allowance, certificate_, hull, suspects, Pieces::simplices,
                          context_);
      const bool repairs =
          rank_ <= 4 && (hull.planes.rows() > most_for_next_engine || context_.overrides().bulk_kernels);
      std::optional<Hull<Real>> merged = merger.merge(repairs, result.findings);
      if (!merged) return std::nullopt;
      if (merger.has_merged()) context_.report().arithmetic = Arithmetic::merged;
      result.is_decisive = merger.has_merged();

      hull = std::move(*merged);
    }
    if (has_opened_ && !certificate_.admits_rays(hull, context_)) return std::nullopt;
    // Inner rows may be near the planes, unless the engine has seen that they are not. A ray may have been a
    // far vertex to it.
    const bool may_cut = !is_clear || !suspects.empty() || (is_dual() && !is_bounded(hull));
    result.may_lack_twins = may_cut;
    if (may_cut && !certificate_.admits_inner_rows(hull, result.findings, context_)) return std::nullopt;
    return result;
  }

  std::optional<CertifiedHull<Real>> from_tolerance(TolerantBoundary<Real> found) {
    was_close_ = true;
    if (found.boundary.planes.rows() == 0 || !refit(found.boundary, working_, reduction_.simplex, context_) ||
        !is_pointed(found.boundary.planes))
      return std::nullopt;
    const bool run_was_clear = found.boundary.is_clear;
    CertifiedHull<Real> result{restored(std::move(found.boundary)), {}};
    Hull<Real>& hull = result.hull;
    Array<char> near_misses(input_.cone.rows.rows());
    if (!list_contacts(input_, certificate_, result, near_misses, context_)) return std::nullopt;
    const Incidence touching = hull.incidence;
    if (!name_extreme_rows(hull)) return std::nullopt;
    const bool is_clear = std::none_of(hull.extreme.begin(), hull.extreme.end(),
                                       [&](int row) { return near_misses[row] != 0; });
    result.is_decisive = std::count(near_misses.begin(), near_misses.end(), 1) == 0;

    const Lists lists = is_clear ? Lists::true_facets : Lists::any;
    if (!certificate_.misfits(hull, touching, lists, is_clear && run_was_clear, context_).empty())
      return std::nullopt;
    was_close_ = !is_clear;
    result.may_lack_twins = false;
    return result;
  }

  // What is left of the certificate: the equations, the rays, and for inequalities that the set is not empty
  // and has not lost a bound that it is known to have.
  bool is_whole(CertifiedHull<Real>& result) const {
    Hull<Real>& hull = result.hull;
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      if (largest_magnitude(hull.planes[f], input_.width()) == 0) return false;  // it would touch every row
    }
    if (is_dual() && (!has_vertex(hull) || may_open(hull) || (input_.accuracy.bounded && !is_bounded(hull))))
      return false;
    return certificate_.admits_equations(hull.equations, result.findings, context_) &&
           !has_opposed_rays(input_, hull, lines_);
  }

  const FloatingCone<Real>& input_;
  WorkingFrame<Real> frame_;
  RealRows<Real> working_;
  RealReduction<Real> reduction_;
  Index rank_;
  Certificate<Real> certificate_;
  Table<Real> lines_;
  Table<Real> equations_;  // as the reduction found them
  std::optional<BoundingBox<Real>> seen_;
  bool has_opened_ = false;  // the last result has a ray that the engine found as a far vertex
  bool was_close_ = true;    // the last engine may have done better with a coarser tolerance
  Context& context_;
};

}  // namespace facetry::detail
