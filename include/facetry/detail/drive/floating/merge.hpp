// Merges the facets of an exact hull that are one within the allowance, as far as the faces still fit.
#pragma once

#include <algorithm>
#include <optional>

#include "../../base/sorting.hpp"
#include "../../faces/neighbours.hpp"
#include "certificate.hpp"

namespace facetry::detail {

/// What the facets of an exact hull are.
enum class Pieces { whole_facets, simplices };

/// The facets are partitioned into connected *parts*. The plane of a part is that of one of its facets, so it
/// cuts off no row, and it is within the allowance of all the part's vertices, so a curved surface cannot
/// drift into one facet.
///
/// At first a part lists every vertex near its plane, which gives the intended polytope if the noise is well
/// below the allowance. Where the faces then do not fit, facets are merged at a stricter *level*: from level
/// 1 a part lists only its own vertices, each further level allows a quarter of the one before, and the last
/// leaves the exact facets. If those are the pieces of a triangulation, it still joins the pieces of each.
template <class Real>
class Merger {
 public:
  /// Only facets with a vertex on one of the `suspects` are merged. All arguments must outlive this.
  FACETRY_DETAIL_COLD Merger(const FloatingCone<Real>& input, const Allowance<Real>& allowance,
                             const Certificate<Real>& certificate, const Hull<Real>& exact,
                             const Array<int>& suspects, Pieces pieces, Context& context)
      : rows_(input.cone.rows),
        allowance_(allowance),
        certificate_(certificate),
        exact_(exact),
        m_(input.width()),
        rank_(pointed_rank(exact)),
        wants_convex_polygons_(input.is_polytope() && m_ == 4 && rank_ == 4),
        contacts_(rows_, exact.extreme, allowance, context),
        inner_(certificate.inner_row(exact)),
        least_margin_(pieces == Pieces::simplices ? least_tolerance<Real>(m_) / allowance.relative() / 8 : 0),
        levels_(exact.planes.rows(), untouched),
        is_valid_(exact.planes.rows()),
        parts_of_(exact.planes.rows(), none),
        marks_(rows_.rows()),
        context_(context) {
    find_involved(suspects);
    if (input.is_polytope()) walk_.emplace(rows_, exact.incidence);
  }

  /// Tries level 0 alone or, with `repairs`, goes on until the faces fit.
  FACETRY_DETAIL_COLD std::optional<Hull<Real>> merge(bool repairs, Findings<Real>& findings) {
    for (int round = 0;; ++round) {
      partition();
      Hull<Real> hull = assemble();
      typename Certificate<Real>::Worker worker;
      const Array<int> faults = find_faults(hull, worker);
      if (faults.empty()) {
        findings.add(worker.findings);
        findings.error = std::max(findings.error, cut_);
        return hull;
      }
      if (!repairs || !tighten(faults, round >= most_rounds)) return std::nullopt;
    }
  }

  /// Whether the last result has fewer facets or vertices than the exact hull.
  bool has_merged() const { return has_merged_; }

 private:
  static constexpr int last_level = 6;
  static constexpr int untouched = last_level + 1;
  static constexpr int most_rounds = 24;  // repairs can spread, and each costs a pass over the hull
  static constexpr int none = -1;

  // A facet's plane, and the ascending vertices near it.
  struct Candidate {
    int seed;
    Array<int> near;
  };

  IndexRange vertices_of(int f) const { return exact_.incidence[f]; }

  // In an order that depends on nothing but the lists, so that neither the engine nor a redundant row has a
  // say.
  FACETRY_DETAIL_COLD void find_involved(const Array<int>& suspects) {
    ++stamp_;
    for (const int f : suspects) {
      for (const int row : vertices_of(f)) marks_[row] = stamp_;
    }
    for (int f = 0; f < levels_.size(); ++f) {
      const IndexRange on = vertices_of(f);
      if (std::any_of(on.begin(), on.end(), [&](int row) { return marks_[row] == stamp_; }))
        involved_.push_back(f);
    }
    sort_indices(involved_.begin(), involved_.end(), [&](int f, int g) {
      const IndexRange a = vertices_of(f);
      const IndexRange b = vertices_of(g);
      return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
    });
    Incidence lists;
    for (const int f : involved_) {
      levels_[f] = 0;
      lists.push_back(vertices_of(f));
    }
    const Incidence beside = neighbours_of(lists, rows_.rows(), rank_, context_);
    neighbours_ = renumbered(beside, involved_);
    places_.assign(levels_.size(), none);
    for (int k = 0; k < involved_.size(); ++k) places_[involved_[k]] = k;
    visits_.assign(levels_.size(), 0);
  }

  // The row 1 >= 0 is on every ray, whether it is extreme or not, so that no point takes the place of one.
  bool can_stand_for(int seed, int f) const {
    return allowance_.given() == Given::generators || exact_.planes[f][0] != 0 || exact_.planes[seed][0] == 0;
  }

  // The last search has met every row beyond the plane of facet `f`, which saves the certificate another.
  void note_validity(int f) {
    is_valid_[f] = 1;
    for (const auto& contact : search_.found) {
      if (contact.is_cut_off()) is_valid_[f] = 0;
      if (contact.value < 0 && contact.touches())
        cut_ = std::max(cut_, allowance_.to_distance(contact.value, rows_[contact.row], exact_.planes[f]));
    }
  }

  // The plane of a flat set is known only up to its equations, so its value at a row is as uncertain as
  // theirs.
  Real blur(const Real* row, const Real* plane) const {
    Real sum = 0;
    for (Index e = 0; e < exact_.equations.rows(); ++e) {
      const Real* equation = exact_.equations[e];
      sum += std::abs(dot(row, equation, m_)) * std::sqrt(plane_product(plane, plane, allowance_) /
                                                          plane_product(equation, equation, allowance_));
    }
    return 4 * sum;
  }

  Candidate look_from(int seed) {
    const Real* plane = exact_.planes[seed];
    const IndexRange own = vertices_of(seed);
    const int level = levels_[seed];
    const Real margin = level == last_level
                            ? least_margin_
                            : std::max(std::ldexp(Real{1}, -2 * std::max(level - 1, 0)), least_margin_);
    if (walk_) {
      contacts_.find_from(seed, *walk_, plane, margin, search_);
    } else {
      contacts_.find(plane, margin, search_);
    }
    note_validity(seed);
    // A set that is hardly thicker than the allowance must not have two sides merged into one.
    const Real deepest = dot(plane, inner_.data(), m_) / 16;
    // The rays of a thin cone can be nearly opposite, and their sums magnify a miss by the same ratio again.
    const Real length = allowance_.norm(plane) * allowance_.norm(inner_.data());
    const Real deepest_ray = length > 256 * deepest ? 256 * deepest / length * deepest : deepest;
    list_.clear();
    for (const auto& contact : search_.found) {
      const bool is_ray = allowance_.given() == Given::generators && rows_[contact.row][0] == 0;
      const Real miss = std::abs(contact.value) + blur(rows_[contact.row], plane);
      if (miss <= (is_ray ? deepest_ray : deepest)) list_.push_back(contact.row);
    }
    Candidate candidate{seed, {}};
    std::set_union(list_.begin(), list_.end(), own.begin(), own.end(), std::back_inserter(candidate.near));
    return candidate;
  }

  // Lists in `region_` the free facets that the candidate covers and that are connected to its seed.
  void flood(const Candidate& candidate) {
    ++stamp_;
    for (const int row : candidate.near) marks_[row] = stamp_;
    region_.assign(1, candidate.seed);
    visits_[candidate.seed] = stamp_;
    for (Index next = 0; next < region_.size(); ++next) {
      for (const int g : neighbours_[places_[region_[next]]]) {
        if (std::exchange(visits_[g], stamp_) == stamp_ || parts_of_[g] != none ||
            levels_[g] != levels_[candidate.seed])
          continue;
        const IndexRange on = vertices_of(g);
        const bool covered =
            can_stand_for(candidate.seed, g) &&
            std::all_of(on.begin(), on.end(), [&](int row) { return marks_[row] == stamp_; });
        if (covered) region_.push_back(g);
      }
    }
  }

  // The best plane that covers facet `f`. Of the planes that cut off nothing, the one that is nearest to some
  // vertices on average is the facet over their mean.
  Candidate grow(int f) {
    Candidate best = look_from(f);
    flood(best);
    for (int step = 0; step < 4 && region_.size() > 1; ++step) {
      const Array<Real> middle = mean_of(rows_, best.near);
      const auto height = [&](int g) {
        const Real depth = dot(exact_.planes[g], inner_.data(), m_);
        return depth > 0 && can_stand_for(g, f) ? dot(exact_.planes[g], middle.data(), m_) / depth
                                                : std::numeric_limits<Real>::max();
      };
      int over = best.seed;
      for (const int g : region_) over = height(g) < height(over) ? g : over;
      if (over == best.seed) break;
      Candidate next = look_from(over);
      if (next.near.size() < best.near.size() ||
          !std::includes(next.near.begin(), next.near.end(), vertices_of(f).begin(), vertices_of(f).end()))
        break;
      best = std::move(next);
      flood(best);
    }
    return best;
  }

  // Makes parts of the facets that have none. The planes with the most vertices choose first, so that slivers
  // along an edge go to a facet beside them.
  void partition() {
    for (bool is_done = false; !is_done;) {
      Array<Candidate> candidates;
      Array<char> covered(levels_.size());
      for (const int f : involved_) {
        if (covered[f] != 0 || parts_of_[f] != none || (levels_[f] == last_level && least_margin_ == 0))
          continue;
        if (candidates.size() % 64 == 0) context_.poll();
        candidates.push_back(grow(f));
        for (const int g : region_) covered[g] = 1;
      }
      is_done = candidates.empty();
      Array<int> order = sequence(candidates.size());
      sort_indices(order.begin(), order.end(), [&](int a, int b) {
        return std::pair(-candidates[a].near.size(), a) < std::pair(-candidates[b].near.size(), b);
      });
      for (const int k : order) {
        if (parts_of_[candidates[k].seed] == none) add_part(std::move(candidates[k]));
      }
    }
    number_parts();
  }

  // Makes a part of each facet that has none. Parts go in the order of the facets, which keeps neighbours
  // close in memory.
  FACETRY_DETAIL_COLD void number_parts() {
    Array<int> numbers(parts_.size(), none);
    Array<Candidate> ordered;
    for (int f = 0; f < levels_.size(); ++f) {
      const int part = parts_of_[f];
      if (part != none && numbers[part] != none) {
        parts_of_[f] = numbers[part];
        continue;
      }
      parts_of_[f] = to_int(ordered.size());
      if (part != none) numbers[part] = parts_of_[f];
      ordered.push_back(part == none ? Candidate{f, {}} : std::move(parts_[part]));
    }
    parts_ = std::move(ordered);
  }

  void add_part(Candidate candidate) {
    flood(candidate);
    for (const int f : region_) parts_of_[f] = to_int(parts_.size());
    if (levels_[candidate.seed] > 0) {
      candidate.near.clear();
      for (const int f : region_) candidate.near.append(vertices_of(f).begin(), vertices_of(f).end());
      sort_indices(candidate.near);
      candidate.near.erase(std::unique(candidate.near.begin(), candidate.near.end()), candidate.near.end());
    }
    parts_.push_back(std::move(candidate));
  }

  Hull<Real> assemble() {
    Boundary<Real> boundary{Table<Real>(0, m_), {}};
    for (const Candidate& part : parts_) {
      boundary.planes.push_back(exact_.planes[part.seed]);
      part.near.empty() ? boundary.incidence.push_back(vertices_of(part.seed))
                        : boundary.incidence.push_back(part.near);
    }
    touching_ = boundary.incidence;
    has_merged_ = parts_.size() < levels_.size() || touching_.entries() > exact_.incidence.entries();
    const ExtremeRows extreme(touching_, rows_.rows(), rank_, context_);
    Hull<Real> hull = extreme.hull(std::move(boundary));
    hull.equations = exact_.equations;
    hull.lineality = exact_.lineality;
    return hull;
  }

  // Whether a merged facet of a solid turns the same way at each corner, as a mesh needs.
  bool is_convex(const Array<int>& polygon, const Real* plane) const {
    int turns = 0;
    for (Index k = 0; k < polygon.size(); ++k) {
      const Real* a = rows_[polygon[k]] + 1;
      const Real* b = rows_[polygon[(k + 1) % polygon.size()]] + 1;
      const Real* c = rows_[polygon[(k + 2) % polygon.size()]] + 1;
      Real turn = 0;
      for (int x = 0, y = 1, z = 2; x < 3; ++x, y = (y + 1) % 3, z = (z + 1) % 3)
        turn += plane[x + 1] * ((b[y] - a[y]) * (c[z] - b[z]) - (b[z] - a[z]) * (c[y] - b[y]));
      turns |= turn > 0 ? 1 : turn < 0 ? 2 : 0;
    }
    return turns != 3;
  }

  Array<int> find_faults(Hull<Real>& hull, typename Certificate<Real>::Worker& worker) const {
    Array<int> faults;
    std::optional<Surface> surface;
    if (has_merged_ && wants_convex_polygons_) {
      faults = surface.emplace(hull.incidence, rows_.rows()).faults();
      if (faults.empty()) faults = certificate_.planes_at_lost_corners(hull, touching_, context_);
    } else if (has_merged_) {
      faults = certificate_.misfits(hull, touching_, Lists::any, false, context_);
    }
    if (!faults.empty()) return faults;
    for (int p = 0; p < parts_.size(); ++p) {
      if (p % 256 == 0) context_.poll();
      const int seed = parts_[p].seed;
      const bool cuts_nothing = places_[seed] == none || is_valid_[seed] != 0;
      const bool is_admitted =
          (cuts_nothing && certificate_.touches(hull.planes[p], hull.incidence[p], worker)) ||
          (places_[seed] != none &&
           certificate_.admits(hull.planes[p], hull.incidence[p], contacts_, 1, worker));
      if (!is_admitted ||
          (surface && hull.incidence[p].size() > 3 && !is_convex(surface->polygon(p), hull.planes[p])))
        faults.push_back(p);
    }
    return faults;
  }

  // Raises the level of the parts at fault. One that is a single exact facet can only be at fault through the
  // parts round it. Returns false if nothing is left to raise.
  FACETRY_DETAIL_COLD bool tighten(const Array<int>& faults, bool everywhere) {
    Array<char> raised(parts_.size());
    Array<int> sizes(parts_.size());
    for (const int part : parts_of_) ++sizes[part];
    const auto is_merged = [&](int p) {
      return sizes[p] > 1 || touching_[p].size() > vertices_of(parts_[p].seed).size();
    };
    const Incidence through = touching_.transposed(to_size(rows_.rows()));
    ++stamp_;
    for (const int p : faults) {
      raised[p] = 1;
      for (const int row : touching_[p]) {
        if (is_merged(p) || std::exchange(marks_[row], stamp_) == stamp_) continue;
        for (const int q : through[row]) raised[q] = static_cast<char>(raised[q] != 0 || is_merged(q));
      }
    }
    Array<char> is_dissolved(parts_.size());
    for (const int f : involved_) {
      if (levels_[f] == last_level || (!everywhere && raised[parts_of_[f]] == 0)) continue;
      levels_[f] = everywhere ? last_level : levels_[f] + 1;
      is_dissolved[parts_of_[f]] = 1;
    }
    return dissolve(is_dissolved) || (!everywhere && tighten(faults, true));
  }

  // Frees the facets of the marked parts. Returns whether there were any.
  FACETRY_DETAIL_COLD bool dissolve(const Array<char>& marked) {
    Array<int> numbers(parts_.size(), none);
    Array<Candidate> kept;
    for (int p = 0; p < parts_.size(); ++p) {
      if (marked[p] != 0) continue;
      numbers[p] = to_int(kept.size());
      kept.push_back(std::move(parts_[p]));
    }
    for (int& part : parts_of_) part = numbers[part];
    parts_ = std::move(kept);
    return parts_.size() < marked.size();
  }

  const Table<Real>& rows_;
  const Allowance<Real>& allowance_;
  const Certificate<Real>& certificate_;
  const Hull<Real>& exact_;
  Index m_;
  Index rank_;
  bool wants_convex_polygons_;
  Contacts<Real> contacts_;
  Array<Real> inner_;
  std::optional<CapWalk<Real>> walk_;
  Real least_margin_;     // the share of the allowance that the last level leaves
  Array<int> levels_;     // of each facet
  Array<char> is_valid_;  // its plane is known to cut off no vertex
  Real cut_ = 0;          // by more than this distance
  Array<int> involved_;   // the facets that may be merged
  Array<int> places_;     // of each facet among those
  Incidence neighbours_;  // of each of those

  // The partition in hand.
  Array<int> parts_of_;
  Array<Candidate> parts_;  // an exact facet that was left alone has no list
  Incidence touching_;
  bool has_merged_ = false;

  int stamp_ = 0;
  Array<int> marks_;   // the last stamp of each row
  Array<int> visits_;  // and of each facet
  Array<int> region_;
  Array<int> list_;

  typename Contacts<Real>::Search search_;
  Context& context_;
};

}  // namespace facetry::detail
