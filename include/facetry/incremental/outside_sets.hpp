// The points still to be inserted, each filed under one facet that it sees.
#pragma once

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

#include "../numeric/real_rows.hpp"
#include "../support/context.hpp"
#include "../support/simd.hpp"
#include "../support/table.hpp"
#include "mesh.hpp"

namespace facetry::detail {

/// For each point, the plane that is lowest at it. A plane is a row of `planes` followed by its error bound,
/// which is taken off its value.
template <class Real, int Width>
struct LowestPlane {
  static constexpr Index batch = 32;

  template <int Bytes>
  FACETRY_INLINE static void run(const Table<Real>& planes, const Table<Real>& points, const int* listed,
                                 Index count, Array<Real>& columns, Real* lowest, int* which) {
    using Reals = RealLanes<Real, Bytes>;
    constexpr Index lanes = sizeof(typename Reals::Type) / sizeof(Real);
    const Index m = Width > 0 ? Width : points.width();
    columns.resize(batch * m);
    for (Index first = 0; first < count; first += batch) {
      const Index size = std::min(batch, count - first);
      for (Index i = 0; i < size; ++i) {
        if (first + i + batch < count) __builtin_prefetch(points[listed[first + i + batch]]);
        const Real* point = points[listed[first + i]];
#pragma GCC unroll 4
        for (Index j = 0; j < m; ++j) columns[j * batch + i] = point[j];
      }
      for (Index at = 0; at < size; at += lanes) {
        typename Reals::Type best = typename Reals::Type{} + std::numeric_limits<Real>::infinity();
        typename Reals::Type index{};
        for (Index k = 0; k < planes.rows(); ++k) {
          const Real* plane = planes[k];
          typename Reals::Type value = typename Reals::Type{} - plane[m];
#pragma GCC unroll 4
          for (Index j = 0; j < m; ++j) {
            value += plane[j] * *reinterpret_cast<const typename Reals::Type*>(&columns[j * batch + at]);
          }
          index = value < best ? typename Reals::Type{} + static_cast<Real>(k) : index;
          best = value < best ? value : best;
        }
        Real results[2][lanes];
        std::memcpy(results[0], &best, sizeof best);
        std::memcpy(results[1], &index, sizeof index);
        for (Index i = 0; i < std::min(lanes, size - at); ++i) {
          lowest[first + at + i] = results[0][i];
          which[first + at + i] = static_cast<int>(results[1][i]);
        }
      }
    }
  }
};

/// A point that loses its facet either sees one of the facets that replace it, or is inside for good.
template <class Real>
class OutsideSets {
 public:
  /// At first, every one of `count` points but the `corners` waits for a facet.
  OutsideSets(Index count, Array<int> corners, Index width)
      : total_(count), orphans_(sequence(count)), planes_(0, width + 1) {
    std::sort(corners.begin(), corners.end());
    const auto is_corner = [&](int p) {
      return p <= corners.back() && std::binary_search(corners.begin(), corners.end(), p);
    };
    orphans_.erase(std::remove_if(orphans_.begin(), orphans_.end(), is_corner), orphans_.end());
  }

  Index remaining() const { return remaining_; }
  std::size_t bytes() const {
    return to_size(filed_.size()) * sizeof(int) + to_size(sets_.size()) * sizeof(Set);
  }

  /// Takes out the farthest point of some facet. Returns false when no point is left.
  ///
  /// The farthest of all goes first, since it swallows the most. When nearly every one of many points turns
  /// out to be a vertex that gains nothing, and the newest facet goes first instead, since it is in the
  /// cache.
  bool take(int& facet, int& point) {
    if (++taken_ > 256 && remaining_ > 8192 && total_ - remaining_ < 2 * taken_) by_height_ = false;
    while (!waiting_.empty()) {
      if (by_height_) std::pop_heap(waiting_.begin(), waiting_.end());
      const Waiting next = waiting_.back();
      waiting_.pop_back();
      Set& set = sets_[next.facet];
      if (set.count == 0 || filed_[set.first] != next.point) continue;
      facet = next.facet;
      point = filed_[set.first++];
      --set.count;
      --remaining_;
      return true;
    }
    return false;
  }

  /// Sets the points of these facets loose.
  void release(const Array<int>& facets) {
    for (const int f : facets) {
      Set& set = sets_[f];
      if (set.count == 0) continue;
      orphans_.insert(orphans_.end(), &filed_[set.first], &filed_[set.first] + set.count);
      remaining_ -= set.count;
      set.count = 0;
    }
  }

  /// Files each loose point under a facet of `cone`, or drops it.
  template <class Geometry>
  void distribute(const Array<NewFacet>& cone, const Mesh& mesh, Geometry& geometry, Context& context) {
    sets_.resize(mesh.slots());
    if (orphans_.empty()) return;
    homes_.resize(orphans_.size());
    tallies_.assign(cone.size(), Tally{});
    const bool filtered = geometry.filter_pays(orphans_.size());
    if (filtered) {
      planes_.resize(cone.size());
      for (Index k = 0; k < cone.size(); ++k) geometry.approximate(cone[k].slot, planes_[k]);
    }
    // In portions, so that the heights stay in the cache.
    for (Index first = 0; first < orphans_.size(); first += portion) {
      const Index count = std::min(portion, orphans_.size() - first);
      heights_.assign(count, 0);
      if (filtered) find_lowest(geometry.points(), first, count, context);
      for (Index i = 0; i < count && !geometry.gave_up(); ++i) {
        int& home = homes_[first + i];
        const int point = orphans_[first + i];
        if (heights_[i] > 0) {
          home = nowhere;
          continue;
        }
        if (!filtered || !(heights_[i] + 2 * planes_[home][planes_.width() - 1] < 0)) {
          home = search(point, cone, mesh, geometry, filtered, context);
          if (home == nowhere) continue;
        }
        tallies_[home].add(point, heights_[i]);
      }
      if (geometry.gave_up()) return;
    }
    file(cone);
  }

 private:
  static constexpr int nowhere = -1;
  static constexpr Index portion = 32768;

  struct Set {
    int first = 0;
    int count = 0;
  };

  struct Waiting {
    float height;
    int facet;
    int point;

    bool operator<(const Waiting& other) const {
      return height > other.height || (height == other.height && point > other.point);
    }
  };

  struct Tally {
    int count = 0;
    int farthest = 0;
    Real height = std::numeric_limits<Real>::infinity();

    // Ties go to the lowest row, so the first of repeated points is the one that becomes a vertex.
    void add(int point, Real at) {
      ++count;
      if (at < height || (at == height && point < farthest)) {
        farthest = point;
        height = at;
      }
    }
  };

  void find_lowest(const Table<Real>& points, Index first, Index count, Context& context) {
    const Index cost = 2 + planes_.rows() * planes_.width() / 16;
    context.for_each(count, cost, columns_, [&](Index begin, Index end, Array<Real>& columns) {
      with_width<4, 4>(points.width(), [&](auto width) {
        dispatch<LowestPlane<Real, width>>(context.simd(), planes_, points, &orphans_[first + begin],
                                           end - begin, columns, &heights_[begin], &homes_[first + begin]);
      });
    });
  }

  template <class Geometry>
  int search(int point, const Array<NewFacet>& cone, const Mesh& mesh, Geometry& geometry, bool filtered,
             Context& context) {
    if (++searches_ % 16 == 0) context.poll();
    const Index m = planes_.width() - 1;
    for (int k = 0; k < cone.size(); ++k) {
      if (filtered && dot(planes_[k], geometry.points()[point], m) > planes_[k][m]) continue;
      if (geometry.side(cone[k].slot, point, mesh) < 0) return k;
    }
    return nowhere;
  }

  // A counting sort of the orphans by facet, with each facet's farthest point first.
  void file(const Array<NewFacet>& cone) {
    if (filed_.size() > 2 * (remaining_ + orphans_.size()) + sets_.size() + 1024) compact();
    Index end = filed_.size();
    for (Index k = 0; k < cone.size(); ++k) {
      if (tallies_[k].count == 0) continue;
      sets_[cone[k].slot] = {to_int(end), tallies_[k].count};
      waiting_.push_back({static_cast<float>(tallies_[k].height), cone[k].slot, tallies_[k].farthest});
      if (by_height_) std::push_heap(waiting_.begin(), waiting_.end());
      remaining_ += tallies_[k].count;
      end += std::exchange(tallies_[k].count, to_int(end));
    }
    filed_.resize(end);
    for (Index i = 0; i < orphans_.size(); ++i) {
      if (homes_[i] == nowhere) continue;
      Tally& tally = tallies_[homes_[i]];
      const bool farthest = orphans_[i] == tally.farthest;
      filed_[farthest ? sets_[cone[homes_[i]].slot].first : ++tally.count] = orphans_[i];
    }
    orphans_.clear();
  }

  void compact() {
    Array<int> kept;
    kept.reserve(2 * (remaining_ + orphans_.size()));
    for (Set& set : sets_) {
      if (set.count == 0) continue;
      const int* points = &filed_[std::exchange(set.first, to_int(kept.size()))];
      kept.insert(kept.end(), points, points + set.count);
    }
    filed_ = std::move(kept);
  }

  Array<Set> sets_;  // for each slot, its run in filed_
  Array<int> filed_;
  Array<Waiting> waiting_;  // facets that had points when they were made
  bool by_height_ = true;   // whether waiting_ is a heap or a stack
  Index total_;
  Index taken_ = 0;
  Index remaining_ = 0;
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
