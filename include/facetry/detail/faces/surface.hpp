// The facets of a 3-dimensional polytope as polygons, from its incidence alone.
#pragma once

#include <algorithm>
#include <array>

#include "../../incidence.hpp"
#include "../base/array.hpp"
#include "../base/table.hpp"

namespace facetry::detail {

/// Two facets that share two vertices share the edge between them. The surface is *closed* if the edges of
/// each facet make one cycle through its vertices, and the cycles make a sphere.
class Surface {
 public:
  /// `facets` has ascending lists of rows below `rows`, and must outlive this.
  Surface(const Incidence& facets, Index rows)
      : facets_(facets), through_(facets.transposed(to_size(rows))), shared_(length(facets)) {
    for (int f = 0; f < length(facets); ++f) {
      if (!add_cycle(f)) faults_.push_back(f);
    }
    if (faults_.empty() && !is_sphere()) faults_ = sequence(length(facets));
  }

  bool is_closed() const { return faults_.empty() && !facets_.empty(); }
  /// The facets that keep the surface from being closed.
  const Array<int>& faults() const { return faults_; }

  /// Of a closed surface: the vertices of a facet in order. All facets turn the same way.
  Array<int> polygon(int f) const {
    Array<int> order(cycles_[f].begin(), cycles_[f].end());
    if (turns_[f] < 0) std::reverse(order.begin() + 1, order.end());
    return order;
  }

 private:
  // The two edges of the facet in hand at one of its vertices: where each ends, and the facet across it.
  struct Corner {
    int count = 0;
    std::array<int, 2> ends{};
    std::array<int, 2> across{};
  };

  // What another facet shares with the one in hand, as positions in the list of that one.
  struct Shared {
    int count = 0;
    std::array<int, 2> positions{};
  };

  // The facets at the busiest vertex are looked up and not listed, so that the apex of a cone costs little.
  bool find_edges(int f) {
    const IndexRange own = facets_[f];
    const int* const busiest = std::max_element(
        own.begin(), own.end(), [&](int a, int b) { return through_[a].size() < through_[b].size(); });
    const auto note = [&](int g, const int* vertex) {
      Shared& shared = shared_[g];
      if (shared.count < 2) shared.positions[to_size(shared.count)] = to_int(vertex - own.begin());
      ++shared.count;
    };
    met_.clear();
    for (const int* vertex = own.begin(); vertex != own.end(); ++vertex) {
      if (vertex == busiest) continue;
      for (const int g : through_[*vertex]) {
        if (g == f) continue;
        if (shared_[g].count == 0) met_.push_back(g);
        note(g, vertex);
      }
    }
    corners_.assign(length(own), {});
    bool sound = true;
    for (const int g : met_) {
      if (std::binary_search(facets_[g].begin(), facets_[g].end(), *busiest)) note(g, busiest);
      const Shared shared = std::exchange(shared_[g], {});
      sound = sound && shared.count <= 2;
      for (std::size_t end = 0; end < 2 && shared.count == 2; ++end) {
        Corner& corner = corners_[shared.positions[end]];
        corner.ends[to_size(corner.count % 2)] = shared.positions[1 - end];
        corner.across[to_size(corner.count++ % 2)] = g;
      }
    }
    return sound &&
           std::all_of(corners_.begin(), corners_.end(), [](const Corner& c) { return c.count == 2; });
  }

  bool add_cycle(int f) {
    const IndexRange own = facets_[f];
    cycle_.clear();
    beside_.clear();
    if (own.size() >= 3 && find_edges(f)) {
      for (int at = 0, from = corners_[0].ends[1]; cycle_.empty() || at != 0;) {
        const std::size_t edge = corners_[at].ends[0] == from ? 1 : 0;
        cycle_.push_back(own[at]);
        beside_.push_back(corners_[at].across[edge]);
        from = std::exchange(at, corners_[at].ends[edge]);
      }
    }
    cycles_.push_back(cycle_);
    across_.push_back(beside_);
    return !cycle_.empty() && cycle_.size() == length(own);
  }

  // Connected, with Euler's relation. On the way, each facet is turned to run its edges against those of the
  // facet that it is reached from.
  bool is_sphere() {
    if (facets_.empty()) return true;
    turns_.assign(length(facets_), 0);
    turns_[0] = 1;
    Array<int> reached{0};
    for (Index next = 0; next < reached.size(); ++next) {
      const int f = reached[next];
      for (std::size_t k = 0; k < cycles_[f].size(); ++k) {
        const int g = across_[f][k];
        if (turns_[g] != 0) continue;
        const auto back = std::find(across_[g].begin(), across_[g].end(), f) - across_[g].begin();
        turns_[g] = cycles_[g][back] == cycles_[f][k] ? -turns_[f] : turns_[f];
        reached.push_back(g);
      }
    }
    Index vertices = 0;
    for (const IndexRange on : through_) vertices += static_cast<Index>(!on.empty());
    const auto edges = static_cast<Index>(facets_.entries() / 2);
    return reached.size() == length(facets_) && vertices - edges + length(facets_) == 2;
  }

  const Incidence& facets_;
  Incidence through_;  // the facets at each row
  Incidence cycles_;   // each starts at the lowest vertex
  Incidence across_;   // the facet across the edge that leaves each vertex of a cycle
  Array<int> turns_;   // 1 if a cycle turns as the first does, else -1
  Array<int> faults_;

  // The facet in hand.
  Array<Shared> shared_;
  Array<int> met_;
  Array<Corner> corners_;
  Array<int> cycle_;
  Array<int> beside_;
};

}  // namespace facetry::detail
