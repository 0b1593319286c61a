// Merges the facets of an exact hull that are one within the noise of its rows.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../../base/sorting.hpp"
#include "../../faces/closure.hpp"
#include "../../faces/extreme_rows.hpp"
#include "../../faces/intersections.hpp"
#include "structure.hpp"

namespace facetry::detail::rounded {

/// Each exact plane lists the extreme rows that are near it, and a plane whose list is within another's is
/// dropped. So no plane cuts off a row, and each is within the allowance of the rows that it lists. With the
/// test that the lists close up, those are the three conditions of the floating certificate.
class Merger {
 public:
  /// `rows` are as the caller gave them. Unless the set is `bounded`, noise may have made a vertex of a ray.
  Merger(const Hull<Integer>& exact, const Table<Integer>& rows, const Noise& noise, bool bounded,
         Context& context)
      : exact_(exact),
        rows_(rounded_rows(rows)),
        noise_(noise),
        m_(noise.width()),
        may_open_(noise.given() == Given::inequalities && !bounded),
        watched_(exact.extreme),
        context_(context) {
    // The row 1 >= 0 is on every ray.
    if (may_open_ && (watched_.empty() || watched_.front() != 0)) {
      watched_.push_back(0);
      sort_indices(watched_);
    }
  }

  /// The hull at `share` of the allowance, or nothing if its faces do not fit.
  std::optional<Hull<Integer>> merge(Noise::Real share) const {
    Boundary<Integer> all{exact_.planes, {}};
    Array<Array<int>> lists(all.planes.rows());
    context_.for_each(lists.size(), 10 * m_ * watched_.size(), [&](Index begin, Index end, int /*worker*/) {
      for (Index f = begin; f < end; ++f) {
        if (may_open_) open_if_far(all.planes[f], exact_.incidence[f], share);
        const Noise::Row plane(all.planes[f], m_);
        for (const int row : watched_) {
          if (noise_.side(rows_[row], plane, share) == 0) lists[f].push_back(row);
        }
      }
    });
    for (const Array<int>& list : lists) all.incidence.push_back(list);

    const Index rank = pointed_rank(exact_);
    Boundary<Integer> kept = with_largest_lists(all);
    const ExtremeRows extreme(kept.incidence, rows_.size(), rank, context_);
    if (!extreme.linear().empty()) return std::nullopt;
    Hull<Integer> hull = extreme.hull(std::move(kept));
    hull.equations = exact_.equations;
    hull.lineality = exact_.lineality;
    if (may_open_ && !has_vertex(hull)) return std::nullopt;
    if (!(hull.incidence == exact_.incidence) && !faces_fit(hull, rank)) return std::nullopt;
    return hull;
  }

 private:
  // A vertex is a ray if its own rows run along its direction, and no other row cuts that off.
  void open_if_far(Integer* vertex, IndexRange own, Noise::Real share) const {
    Array<Integer> direction(vertex, vertex + m_);
    direction[0] = 0;
    const Noise::Row ray(direction.data(), m_);
    const auto side = [&](int row) { return noise_.side(rows_[row], ray, share); };
    if (vertex[0].is_zero() || ray.bits == 0 ||
        std::any_of(own.begin(), own.end(), [&](int row) { return side(row) != 0; }) ||
        std::any_of(watched_.begin(), watched_.end(), [&](int row) { return side(row) < 0; }))
      return;
    vertex[0] = 0;
    make_primitive(vertex, m_);
  }

  // Of equal lists, the plane with the least own rows stays, so that the engine's order has no say.
  Boundary<Integer> with_largest_lists(const Boundary<Integer>& all) const {
    Array<int> order = sequence(all.planes.rows());
    sort_indices(order.begin(), order.end(), [&](int f, int g) {
      if (all.incidence[f].size() != all.incidence[g].size())
        return all.incidence[f].size() > all.incidence[g].size();
      const IndexRange a = exact_.incidence[f];
      const IndexRange b = exact_.incidence[g];
      return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
    });
    Boundary<Integer> kept{Table<Integer>(0, m_), {}};
    Array<Array<int>> through(rows_.size());
    for (const int f : order) {
      context_.poll();
      const IndexRange list = all.incidence[f];
      const auto holds_list = [&](int other) {
        const IndexRange larger = kept.incidence[other];
        return std::includes(larger.begin(), larger.end(), list.begin(), list.end());
      };
      if (std::any_of(through[list.front()].begin(), through[list.front()].end(), holds_list)) continue;
      for (const int row : list) through[row].push_back(to_int(kept.planes.rows()));
      kept.planes.push_back(all.planes[f]);
      kept.incidence.push_back(list);
    }
    return kept;
  }

  bool faces_fit(const Hull<Integer>& hull, Index rank) const {
    if (hull.planes.rows() < rank) return false;
    if (!unclosed_facets(hull.incidence, hull.extreme, rank, Lists::any, context_).empty()) return false;
    const Index levels = rank <= cheap_descent_rank ? rank : 1;
    return rank <= 4 || false_faces(hull.incidence, rows_.size(), rank, levels, context_).empty();
  }

  const Hull<Integer>& exact_;
  Array<Noise::Row> rows_;
  const Noise& noise_;
  Index m_;
  bool may_open_;
  Array<int> watched_;  // the rows that a plane may list
  Context& context_;
};

}  // namespace facetry::detail::rounded
