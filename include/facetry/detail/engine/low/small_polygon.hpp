// The hull in the plane of a few points in general position, by the slopes between all pairs. It has no sort
// and no scan, whose branches cost a small hull more than its arithmetic does.
#pragma once

#include <algorithm>
#include <cstdint>

#include "cloud.hpp"

namespace facetry::detail::low {

/// A point is a vertex of the lower chain if every slope to a point on its left is less than every slope to
/// one on its right, and of the upper chain if it is the other way round. The *rank* of a point is the number
/// of those on its left.
class SmallPolygon {
 public:
  static constexpr int most_points = 24;  // past this, sorting is quicker

  /// Writes the vertices counterclockwise, from the leftmost. Returns false, with nothing written, if two
  /// points have the same rank or if two slopes are too close to tell apart.
  static bool find(const Vertices<2>& points, Vertices<2>& ring, Simd simd) {
    const int count = to_int(points.size());
    Ranking ranking;
    dispatch<Rank>(simd, points.data(), count, ranking);
    if (ranking.clear + 1 != Set{1} << count) return false;
    const Vertex<2>* by_rank[most_points];
    for (int i = 0; i < count; ++i) by_rank[trailing_zeros(ranking.own[i])] = &points[i];
    ring.resize(count);
    Vertex<2>* out = ring.begin();
    // Each chain leaves its last point to the other.
    const Set walk = (ranking.walk & ~(Set{1} << (count - 1))) & ~last_bit;
    for (Set rest = walk; rest != 0; rest &= rest - 1) {
      const int place = trailing_zeros(rest);
      *out++ = *by_rank[std::min(place, 63 - place)];
    }
    ring.resize(out - ring.begin());
    return true;
  }

 private:
  using Set = std::uint64_t;

  static constexpr Set last_bit = Set{1} << 63;
  static constexpr double steepest = 0x1p500;  // beyond any slope between tame points

  struct Ranking {
    Set own[most_points];  // the bit of the rank of each point
    Set clear;             // the ranks at which the slopes leave no doubt
    Set walk;              // those of the lower chain, and from the last bit down those of the upper one
  };

  struct Rank {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const Vertex<2>* points, int count, Ranking& ranking) {
      using V = typename Lanes<double, Bytes>::Type;
      using Bits = typename Lanes<Set, Bytes>::Type;
      constexpr int lanes = Lanes<double, Bytes>::count;
      const V up = V{} + steepest;
      Bits clear{};
      Bits walk{};
      for (int first = 0; first < count; first += lanes) {
        double xs[to_size(lanes)];
        double ys[to_size(lanes)];
        FACETRY_DETAIL_UNROLL_BY(8)
        for (int k = 0; k < lanes; ++k) {
          const Point<2>& own = points[std::min(first + k, count - 1)].at;
          xs[k] = own[0];
          ys[k] = own[1];
        }
        V least_left = up;
        V least_right = up;
        V most_left = -up;
        V most_right = -up;
        Bits forward = Bits{} + 1;
        Bits backward = Bits{} + last_bit;
        for (const Vertex<2>* other = points; other != points + count; ++other) {
          const V step = other->at[0] - *reinterpret_cast<const V*>(xs);
          const V slope = (other->at[1] - *reinterpret_cast<const V*>(ys)) / (step == 0 ? up : step);
          // Not as nested conditions, which GCC takes lane by lane.
          const V low_left = step < 0 ? slope : up;
          const V low_right = step > 0 ? slope : up;
          const V high_left = step < 0 ? slope : -up;
          const V high_right = step > 0 ? slope : -up;
          least_left = low_left < least_left ? low_left : least_left;
          least_right = low_right < least_right ? low_right : least_right;
          most_left = high_left > most_left ? high_left : most_left;
          most_right = high_right > most_right ? high_right : most_right;
          forward = step < 0 ? forward << 1 : forward;
          backward = step < 0 ? backward >> 1 : backward;
        }
        const V lower_turn = least_right - most_left;
        const V upper_turn = least_left - most_right;
        walk |= (lower_turn > 0 ? forward : Bits{}) | (upper_turn > 0 ? backward : Bits{});
        // Each slope has three roundings of eps / 2.
        const V lower_excess =
            (lower_turn < 0 ? -lower_turn : lower_turn) - 4 * eps * (most_left < 0 ? -most_left : most_left);
        const V upper_excess = (upper_turn < 0 ? -upper_turn : upper_turn) -
                               4 * eps * (most_right < 0 ? -most_right : most_right);
        clear |= (lower_excess < upper_excess ? lower_excess : upper_excess) > 0 ? forward : Bits{};
        *reinterpret_cast<Bits*>(ranking.own + first) = forward;
      }
      ranking.clear = fold_or<Set, Bytes>(&clear);
      ranking.walk = fold_or<Set, Bytes>(&walk);
    }
  };
};

}  // namespace facetry::detail::low
