// The order in which the simplicial engine takes its points.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

#include "../../base/array.hpp"

namespace facetry::detail {

/// A point, and a facet that it sees.
struct Conflict {
  int facet;
  int point;
};

/// Facets, each with its farthest point. Those whose points are farther by half or more come out first, and
/// otherwise the newest, which is still in the cache.
class WaitingList {
 public:
  WaitingList() { tops_.fill(none); }

  bool empty() const { return occupied_ == 0; }
  void reserve(Index entries) { nodes_.reserve(entries); }

  /// From now on, the newest comes out first whatever its distance.
  void ignore_distance() { last_level_ = 0; }

  /// `distance` is at most about 1.
  void push(Conflict entry, float distance) {
    // The leading bits of a float are its logarithm, so this counts half-octaves down from 1.0f.
    std::int32_t bits = 0;
    std::memcpy(&bits, &distance, sizeof bits);
    const auto level =
        static_cast<std::size_t>(std::clamp((0x3f800000 - (bits & 0x7fffffff)) >> 22, 0, last_level_));
    if (free_ == none) {
      free_ = to_int(nodes_.size());
      nodes_.push_back({entry, none});
    }
    const int node = std::exchange(free_, nodes_[free_].next);
    nodes_[node] = {entry, std::exchange(tops_[level], node)};
    occupied_ |= std::uint64_t{1} << level;
  }

  Conflict pop() {
    const auto level = static_cast<std::size_t>(trailing_zeros(occupied_));
    const int node = tops_[level];
    tops_[level] = std::exchange(nodes_[node].next, free_);
    free_ = node;
    occupied_ ^= static_cast<std::uint64_t>(tops_[level] == none) << level;
    return nodes_[node].entry;
  }

 private:
  static constexpr int none = -1;

  struct Node {
    Conflict entry;
    int next;
  };

  Array<Node> nodes_;
  std::array<int, 64> tops_{};  // a stack for each level
  std::uint64_t occupied_ = 0;  // the levels whose stack is not empty
  int free_ = none;
  int last_level_ = 63;
};

}  // namespace facetry::detail
