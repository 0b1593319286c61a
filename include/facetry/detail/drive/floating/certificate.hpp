// The test that every floating result passes, in the caller's coordinates and against the given rows.
//
// If (1) no row is beyond a plane by more than its allowance, (2) each plane is within the allowance of the
// rows that it lists, and (3) the lists close up round an inner point, then the generators are inside the
// inequalities moved out, and their hull holds the inequalities moved in. For the lists are then a closed
// surface on the generators, each piece of it is outside an inequality that was moved in, and so it surrounds
// all that those leave.
#pragma once

#include <algorithm>
#include <atomic>
#include <iterator>
#include <optional>

#include "../../faces/closure.hpp"
#include "../../faces/extreme_rows.hpp"
#include "../../faces/intersections.hpp"
#include "contacts.hpp"
#include "cover.hpp"
#include "exact_reading.hpp"
#include "polish.hpp"

namespace facetry::detail {

/// What the certificate has measured. Distances are in the caller's units.
template <class Real>
struct Findings {
  Real error = 0;      // the farthest that a row is beyond a plane, or off one that lists it
  Real allowance = 0;  // the largest of a listed row
  Real share = 0;      // the largest share of its allowance that a listed row has used

  void add(const Findings& other) {
    error = std::max(error, other.error);
    allowance = std::max(allowance, other.allowance);
    share = std::max(share, other.share);
  }
};

template <class Real>
struct CertifiedHull {
  Hull<Real> hull;
  Findings<Real> findings;

  bool is_decisive = false;    // no contact was a close call
  bool may_lack_twins = true;  // a row that is not named may be the same as one that is, but for noise
  Array<Real> extents{};       // these two are those of its `Structure`
  bool is_nearly_flat = false;
};

template <class Real>
class Certificate {
 public:
  /// One worker's storage.
  struct Worker {
    typename Contacts<Real>::Search search;
    Array<const Real*> rows;
    Findings<Real> findings;
    Array<Real> plane;
  };

  /// The ascending rows `flush`, like the given lines, have to lie on every plane. `input` and `allowance`,
  /// which is that of the input but for its tilt, must outlive this.
  Certificate(const FloatingCone<Real>& input, const Allowance<Real>& allowance, const Array<int>& flush)
      : input_(input), allowance_(allowance), m_(input.width()), flush_(flush) {
    for (const int row : flush) on_all_.push_back(input.cone.rows[row]);
    for (Index l = 0; l < input.cone.lines.rows(); ++l) on_all_.push_back(input.cone.lines[l]);
  }

  /// Whether `plane` touches the `listed` rows. That is all there is to test where exact signs have shown
  /// every other row to be inside.
  bool touches(const Real* plane, IndexRange listed, Worker& worker) const {
    gather(listed, worker);
    return touches_all(plane, worker.rows, worker.findings);
  }

  /// Whether `plane`, once polished if need be, touches the `listed` rows and cuts off none that `contacts`
  /// watches. `worker.search` then has the rows within `margin` allowances.
  bool admits(Real* plane, IndexRange listed, const Contacts<Real>& contacts, Real margin,
              Worker& worker) const {
    gather(listed, worker);
    worker.plane.assign(plane, plane + m_);
    // The plane is tried without its noise, then as it is, and then polished. That can cut off a further row,
    // which then joins the others.
    // Far along rays no entry is small enough to lose.
    const bool is_local = input_.given() == Given::generators ? input_.is_polytope() : plane[0] != 0;
    const bool is_cleaned = is_local && clean(plane, worker.rows, allowance_, Real{1} / 16);
    for (int attempt = is_cleaned ? 0 : 1; attempt < 4; ++attempt) {
      if (attempt == 1) {
        std::copy_n(worker.plane.begin(), m_, plane);
        gather(listed, worker);
      }
      if (attempt > 1) polish(plane, worker.rows, allowance_);
      Findings<Real> findings;
      bool holds = touches_all(plane, worker.rows, findings);
      if (holds) {
        contacts.find(plane, margin, worker.search);
        for (const auto& contact : worker.search.found) {
          const Real* row = input_.cone.rows[contact.row];
          if (contact.touches())
            findings.error = std::max(findings.error, allowance_.to_distance(contact.value, row, plane));
          if (!contact.is_cut_off()) continue;
          holds = false;
          worker.rows.push_back(row);
        }
      }
      if (!holds) continue;
      worker.findings.add(findings);
      return true;
    }
    return false;
  }

  /// `admits` for each plane of `hull`, against the `watched` rows.
  bool admits_all(Hull<Real>& hull, const Array<int>& watched, Findings<Real>& findings,
                  Context& context) const {
    const Contacts<Real> contacts(input_.cone.rows, watched, allowance_, context, hull.planes.rows());
    std::atomic<bool> holds{true};
    Array<Worker> workers;
    context.for_each(hull.planes.rows(), contacts.cost() + 20 * m_, workers,
                     [&](Index begin, Index end, Worker& worker) {
                       for (Index f = begin; f < end && holds; ++f) {
                         if (!admits(hull.planes[f], hull.incidence[f], contacts, 1, worker)) holds = false;
                       }
                     });
    for (const Worker& worker : workers) findings.add(worker.findings);
    return holds;
  }

  /// For planes that cut off no vertex of the exact hull: whether they cut off no other row. A point is a
  /// mean of vertices, so it can be cut off only if it is nearer the origin than they are, and is allowed
  /// less. But the row of a wide cone can be a sum of long multiples of others.
  bool admits_inner_rows(Hull<Real>& hull, Findings<Real>& findings, Context& context) const {
    if (!input_.is_polytope()) return admits_all(hull, other_rows(), findings, context);
    const Real near = input_.box.largest(&BoundingBox<Real>::magnitude) / 4;
    Array<int> watched;
    for (int row = 0; row < input_.points; ++row) {
      const Real* x = input_.cone.rows[row] + 1;
      if (std::all_of(x, x + m_ - 1, [&](Real entry) { return std::abs(entry) < near; }))
        watched.push_back(row);
    }
    if (watched.empty()) return true;
    const Table<Real> before = hull.planes;
    if (!admits_all(hull, watched, findings, context)) return false;
    // A plane that was polished on the way has to face the other rows again.
    return std::equal(before[0], before[before.rows()], hull.planes[0]) ||
           admits_all(hull, other_rows(), findings, context);
  }

  /// The rows that are not flush.
  Array<int> other_rows() const {
    const Array<int> all = sequence(input_.cone.rows.rows());
    Array<int> others;
    others.reserve(all.size());
    std::set_difference(all.begin(), all.end(), flush_.begin(), flush_.end(), std::back_inserter(others));
    return others;
  }

  /// Turns the point `plane` into a ray if the `listed` rows meet only by noise: a direction near its own
  /// touches them all. It must cut off no row that `contacts` watches, if that is given.
  bool open_if_far(Real* plane, IndexRange listed, const Contacts<Real>* contacts, Worker& worker) const {
    if (plane[0] == 0 || input_.accuracy.bounded || largest_magnitude(plane + 1, m_ - 1) == 0) return false;
    // The normals have about unit length in the units of the allowance.
    const Real steepest = std::sqrt(plane_product(plane, plane, allowance_)) / 64;
    for (const int row : listed) {
      if (std::abs(inline_dot(input_.cone.rows[row] + 1, plane + 1, m_ - 1)) > steepest) return false;
    }
    Array<Real> ray(plane, plane + m_);
    ray[0] = 0;
    make_unit(ray.data(), m_);
    if (!touches(ray.data(), listed, worker)) polish(ray.data(), worker.rows, allowance_);
    const bool holds = contacts != nullptr ? admits(ray.data(), listed, *contacts, 1, worker)
                                           : touches(ray.data(), listed, worker);
    if (holds) std::copy(ray.begin(), ray.end(), plane);
    return holds;
  }

  /// For a hull in which far vertices have become rays: whether the faces still fit once the row 1 >= 0 is on
  /// every ray. They do not if rays run both ways along a strip.
  FACETRY_DETAIL_COLD bool admits_rays(Hull<Real>& hull, Context& context) const {
    Incidence lists;
    Array<int> list;
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      const IndexRange on = hull.incidence[f];
      list.assign(hull.planes[f][0] == 0 && (on.empty() || on.front() != 0) ? 1 : 0, 0);
      list.append(on.begin(), on.end());
      lists.push_back(list);
    }
    const Index rank = pointed_rank(hull);
    const ExtremeRows extreme(lists, input_.cone.rows.rows(), 0, context);
    Hull<Real> named = extreme.hull(Boundary<Real>{{}, lists});
    hull.extreme = std::move(named.extreme);
    hull.incidence = std::move(named.incidence);
    return extreme.linear().empty() &&
           unclosed_facets(hull.incidence, hull.extreme, rank, Lists::any, context).empty();
  }

  /// Whether every row is on each of the `equations`, once those are polished if need be.
  FACETRY_DETAIL_COLD bool admits_equations(Table<Real>& equations, Findings<Real>& findings,
                                            const Context& context) const {
    if (equations.rows() == 0) return true;
    const Array<const Real*> rows = all_rows(input_.cone);
    for (Index e = 0; e < equations.rows(); ++e) {
      context.check();
      if (touches_all(equations[e], rows, findings)) continue;
      const Array<Real> before(equations[e], equations[e] + m_);
      polish(equations[e], rows, allowance_);
      // An equation that had to turn far is another one, which may depend on the rest.
      const Real along = plane_product(before.data(), equations[e], allowance_);
      const Real squares = plane_product(before.data(), before.data(), allowance_) *
                           plane_product(equations[e], equations[e], allowance_);
      if (!(along * along > squares * Real{0.99}) || !touches_all(equations[e], rows, findings)) return false;
    }
    return true;
  }

  /// A row inside the cone of the extreme rows of `hull`. Its value at a plane is the depth of the set there.
  Array<Real> inner_row(const Hull<Real>& hull) const {
    Array<int> rows = hull.extreme;
    if (input_.given() == Given::generators) return mean_of(input_.cone.rows, rows);
    // The row 1 >= 0 has no length to compare. It makes a set that has a ray as good as endless at a vertex.
    if (!rows.empty() && rows.front() == 0) rows.erase(rows.begin());
    Array<Real> inner = mean_of(input_.cone.rows, rows);
    bool has_ray = false;
    Real farthest = allowance_.tolerance();
    for (Index f = 0; f < hull.planes.rows(); ++f) {
      has_ray = has_ray || hull.planes[f][0] == 0;
      for (Index c = 1; c < m_ && hull.planes[f][0] != 0; ++c)
        farthest = std::max(farthest, std::abs(hull.planes[f][c]) * allowance_.unit(c));
    }
    if (has_ray) inner[0] += farthest > 0 ? 64 * farthest : 1;
    return inner;
  }

  /// The planes of `hull` round which its faces do not fit. `touching` also lists the rows on each plane that
  /// are not extreme. With `is_clear` the run that found them made no close call, and that stands in for a
  /// descent that would be costly: it made the decisions that exact signs would have made without the noise.
  Array<int> misfits(const Hull<Real>& hull, const Incidence& touching, Lists lists, bool is_clear,
                     Context& context) const {
    const Index rank = pointed_rank(hull);
    if (!is_clear || rank <= cheap_descent_rank) {
      if (Array<int> open = unclosed_facets(hull.incidence, hull.extreme, rank, lists, context);
          !open.empty())
        return open;
    }
    if (lists == Lists::any && rank > 4) {
      const Index levels = rank <= cheap_descent_rank ? rank : 1;
      Array<int> faults = false_faces(hull.incidence, input_.cone.rows.rows(), rank, levels, context);
      if (!faults.empty()) return faults;
    }
    return planes_at_lost_corners(hull, touching, context);
  }

  /// A generator that is not named as a vertex must be near the face that those which are make up.
  FACETRY_DETAIL_COLD Array<int> planes_at_lost_corners(const Hull<Real>& hull, const Incidence& touching,
                                                        Context& context) const {
    if (input_.given() == Given::inequalities || touching.entries() == hull.incidence.entries()) return {};
    const Table<Real>& rows = input_.cone.rows;
    const Incidence through = touching.transposed(to_size(rows.rows()));
    std::optional<Cover<Real>> cover;
    Array<int> faults;
    Array<int> face;
    for (int row = 0; row < rows.rows(); ++row) {
      const IndexRange planes = through[row];
      if (row % 4096 == 0) context.poll();
      if (planes.size() < 2 || std::binary_search(hull.extreme.begin(), hull.extreme.end(), row)) continue;
      if (!is_sharp(hull.planes, planes)) continue;
      face.clear();
      for (const int vertex : hull.incidence[planes.front()]) {
        if (std::includes(through[vertex].begin(), through[vertex].end(), planes.begin(), planes.end()))
          face.push_back(vertex);
      }
      if (std::any_of(face.begin(), face.end(),
                      [&](int v) { return std::equal(rows[v], rows[v] + m_, rows[row]); }))
        continue;
      if (!cover) cover.emplace(input_.cone, allowance_, input_.box.largest(&BoundingBox<Real>::magnitude));
      face.append(flush_.begin(), flush_.end());
      if (cover->witness(row, face, context)) faults.append(planes.begin(), planes.end());
    }
    return faults;
  }

 private:
  void gather(IndexRange listed, Worker& worker) const {
    worker.rows = on_all_;
    for (const int row : listed) worker.rows.push_back(input_.cone.rows[row]);
  }

  bool touches_all(const Real* plane, const Array<const Real*>& rows, Findings<Real>& findings) const {
    Findings<Real> own;
    for (const Real* row : rows) {
      const Real value = std::abs(inline_dot(row, plane, m_));
      const Real allowance = allowance_.of(row, plane);
      if (!(value <= allowance && std::isfinite(allowance))) return false;
      if (allowance == 0) continue;
      const Real distance = allowance_.to_distance(allowance, row, plane);
      own.add({distance * (value / allowance), distance, value / allowance});
    }
    findings.add(own);
    return true;
  }

  // Whether the planes meet so sharply that a point near all of them can still be far from their face.
  bool is_sharp(const Table<Real>& planes, IndexRange listed) const {
    const auto length_of = [&](const Real* plane) {
      return std::sqrt(plane_product(plane, plane, allowance_));
    };
    Array<Real> sum(m_);
    for (const int f : listed) {
      if (const Real length = length_of(planes[f]); length > 0)
        add_multiple(sum.data(), 1 / length, planes[f], m_);
    }
    return std::any_of(listed.begin(), listed.end(), [&](int f) {
      return sharpest * plane_product(sum.data(), planes[f], allowance_) <
             std::max(length_of(sum.data()), Real{1} / sharpest) * length_of(planes[f]);
    });
  }

  // Where planes meet no more sharply than this, a point within an allowance of each is within this many of
  // their face.
  static constexpr Real sharpest = 16;

  const FloatingCone<Real>& input_;
  const Allowance<Real>& allowance_;
  Index m_;
  Array<int> flush_;
  Array<const Real*> on_all_;  // those, and the lines
};

}  // namespace facetry::detail
