// Quickhull's conflict lists: the points still to be inserted, each filed under one facet that it sees.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "../../base/table.hpp"
#include "../../linalg/lowest_plane.hpp"
#include "../../linalg/real_rows.hpp"
#include "../../platform/simd.hpp"
#include "../../run/context.hpp"
#include "mesh.hpp"
#include "waiting_list.hpp"

namespace facetry::detail {

/// A point that loses its facet either sees one of the facets that replace it, or is inside for good.
template <class Real>
class ConflictLists {
 public:
  /// At first, every one of `count` points but the `corners` waits for a facet.
  ConflictLists(Index count, const Array<int>& corners, Index width)
      : total_(count), orphans_(sequence(count)), planes_(0, width + 1) {
    for (const int corner : corners) orphans_[corner] = -1;
    orphans_.erase(std::remove(orphans_.begin(), orphans_.end(), -1), orphans_.end());
  }

  void reserve(Index slots) {
    sets_.reserve(slots);
    filed_.reserve(4 * slots);
    waiting_.reserve(slots);
    planes_.reserve(32);
  }

  Index remaining() const { return remaining_; }
  /// How often a point has been held against a plane.
  Work tests() const { return tests_; }
  std::size_t bytes() const {
    return to_size(filed_.size()) * sizeof(int) + to_size(sets_.size()) * sizeof(Set);
  }

  /// Takes out the farthest point of some facet. There must be one left.
  ///
  /// The farthest of all goes first, since it swallows the most. When nearly every one of many points turns
  /// out to be a vertex that gains nothing, and the newest facet goes first instead, since it is in the
  /// cache.
  Conflict take_farthest() {
    if (++taken_ > fair_sample && remaining_ > beyond_cache && total_ - remaining_ < 2 * taken_)
      waiting_.ignore_distance();
    for (;;) {
      FACETRY_DETAIL_ASSERT(!waiting_.empty());
      const Conflict next = waiting_.pop();
      Set& set = sets_[next.facet];
      if (set.count == 0 || filed_[set.first] != next.point) continue;
      ++set.first;
      --set.count;
      --remaining_;
      return next;
    }
  }

  /// There are now `count` points, and the new ones wait for a facet.
  void add_points(Index count) {
    for (; total_ < count; ++total_) orphans_.push_back(to_int(total_));
  }

  void fetch(int facet) const { prefetch(&sets_[facet]); }

  /// Sets the points of these facets loose.
  void release(const Array<int>& facets) {
    for (const int f : facets) {
      Set& set = sets_[f];
      if (set.count == 0) continue;
      for (Index i = set.first; i < set.first + set.count; ++i) orphans_.push_back(filed_[i]);
      remaining_ -= set.count;
      set.count = 0;
    }
  }

  /// Files each loose point under a facet of `new_facets`, or drops it.
  template <class Geometry>
  void distribute(const Array<NewFacet>& new_facets, const Mesh& mesh, Geometry& geometry, Context& context) {
    if (sets_.size() < mesh.slots()) sets_.resize(mesh.slots() + 64);
    // With no facet left the cone is the whole space.
    if (new_facets.empty()) orphans_.clear();
    if (orphans_.empty()) return;
    tests_ += Work{orphans_.size()} * new_facets.size();
    if (homes_.size() < orphans_.size()) homes_.resize(orphans_.size());
    // The points that are inside go to one more home, which spares the loops a branch.
    const int nowhere = to_int(new_facets.size());
    if (tallies_.size() <= nowhere) tallies_.resize(nowhere + 16);
    std::fill_n(tallies_.begin(), nowhere + 1, Tally{});
    const bool filtered = geometry.filter_pays(orphans_.size());
    if (filtered) {
      planes_.resize(new_facets.size());
      for (Index k = 0; k < new_facets.size(); ++k) geometry.approximate(new_facets[k].slot, planes_[k]);
    }
    // In portions, so that the heights stay in the cache.
    for (Index first = 0; first < orphans_.size(); first += portion) {
      if (first > 0) context.poll();
      const Index count = std::min(portion, orphans_.size() - first);
      if (heights_.size() < count) heights_.resize(count);
      if (filtered) {
        find_lowest(geometry.points(), first, count, context);
      } else {
        std::fill_n(heights_.begin(), count, Real{0});
      }
      for (Index i = 0; i < count; ++i) {
        int& home = homes_[first + i];
        const int point = orphans_[first + i];
        const Real height = heights_[i];
        const Real error = filtered ? planes_[home][planes_.width() - 1] : 0;
        if (std::abs(height + error) > 2 * error) {
          home += (nowhere - home) * static_cast<int>(height > 0);
        } else {
          home = geometry.gave_up() ? nowhere : search(point, new_facets, mesh, geometry, filtered, context);
        }
        tallies_[home].add(point, height);
      }
      if (geometry.gave_up()) return;
    }
    file(new_facets);
  }

 private:
  static constexpr Index portion = 32768;
  static constexpr Index fair_sample = 256;    // insertions that show whether most points are vertices
  static constexpr Index beyond_cache = 8192;  // points whose hull no longer fits the cache

  struct Set {
    int first = 0;
    int count = 0;
  };

  struct Tally {
    int count = 0;
    int farthest = 0;
    int first = 0;  // of its run in filed_
    Real height = std::numeric_limits<Real>::infinity();

    // Ties go to the lowest row, so the first of repeated points is the one that becomes a vertex.
    void add(int point, Real at) {
      ++count;
      if (at == height) farthest = std::min(farthest, point);
      farthest += (point - farthest) * static_cast<int>(at < height);
      height = std::min(height, at);
    }
  };

  void find_lowest(const Table<Real>& points, Index first, Index count, Context& context) {
    const Index cost = 2 + planes_.rows() * planes_.width() / 16;
    context.for_each(count, cost, columns_, [&](Index begin, Index end, Array<Real>& columns) {
      with_width<4, 5>(points.width(), [&](auto width) {
        dispatch<LowestPlane<Real, width>>(context.simd(), planes_, points, &orphans_[first + begin],
                                           end - begin, columns, &heights_[begin], &homes_[first + begin]);
      });
    });
  }

  template <class Geometry>
  int search(int point, const Array<NewFacet>& new_facets, const Mesh& mesh, Geometry& geometry,
             bool filtered, Context& context) {
    if (++searches_ % 16 == 0) context.poll();
    const Index m = planes_.width() - 1;
    for (int k = 0; k < new_facets.size(); ++k) {
      if (filtered && dot(planes_[k], geometry.points()[point], m) > planes_[k][m]) continue;
      if (geometry.side(new_facets[k].slot, point, mesh) < 0) return k;
    }
    return to_int(new_facets.size());
  }

  // A counting sort of the orphans by facet, with each facet's farthest point first.
  void file(const Array<NewFacet>& new_facets) {
    if (filed_.size() > 2 * (remaining_ + orphans_.size()) + sets_.size() + 1024) compact();
    const Index begin = filed_.size();
    require_numbered(begin + orphans_.size());
    Index end = begin;
    for (Index k = 0; k < new_facets.size(); ++k) {
      Tally& tally = tallies_[k];
      sets_[new_facets[k].slot] = {to_int(end), tally.count};
      if (tally.count > 0)
        waiting_.push({new_facets[k].slot, tally.farthest}, static_cast<float>(tally.height));
      tally.first = to_int(end);
      end += std::exchange(tally.count, 0);
    }
    remaining_ += end - begin;
    tallies_[new_facets.size()] = {0, -1, to_int(end) - 1};
    filed_.resize(begin + orphans_.size());
    for (Index i = 0; i < orphans_.size(); ++i) {
      Tally& tally = tallies_[homes_[i]];
      const int follows = static_cast<int>(orphans_[i] != tally.farthest);
      tally.count += follows;
      filed_[tally.first + follows * tally.count] = orphans_[i];
    }
    filed_.resize(end);
    orphans_.clear();
  }

  void compact() {
    Array<int> kept;
    kept.reserve(2 * (remaining_ + orphans_.size()));
    for (Set& set : sets_) {
      if (set.count == 0) continue;
      const int* points = &filed_[std::exchange(set.first, to_int(kept.size()))];
      kept.append(points, points + set.count);
    }
    filed_ = std::move(kept);
  }

  Array<Set> sets_;  // for each slot, its run in filed_
  Array<int> filed_;
  WaitingList waiting_;  // facets that had points when they were made
  Index total_;
  Index taken_ = 0;
  Index remaining_ = 0;
  Work tests_ = 0;
  Index searches_ = 0;

  // The distribution in hand.
  Array<int> orphans_;
  Array<int> homes_;
  Array<Real> heights_;
  Array<Tally> tallies_;
  Table<Real> planes_;
  Array<Array<Real>> columns_;
};

}  // namespace facetry::detail
