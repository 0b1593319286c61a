// Whether a region of triangles is a face: a convex polygon that meets each other face in one edge or corner.
#pragma once

#include "regions.hpp"

namespace facetry::detail::low {

/// The boundary of one region at a time. Its *corners* are where three or more regions meet, and its *chains*
/// run from one corner to the next.
class Outline {
 public:
  Outline(const Shape<3>& shape, const Regions& regions, const Point<3>& grain)
      : shape_(shape),
        regions_(regions),
        grain_(grain),
        visited_(shape.vertices.size(), 0),
        met_(shape.sides.size(), 0),
        hub_of_(shape.sides.size(), none) {}

  /// Returns whether the region is a disc with three corners or more.
  bool trace(const Region& region) {
    seed_ = regions_.seed(region);
    ++stamp_;
    int edge = none;
    Index count = 0;
    for (const int t : regions_.members(region)) {
      for (int own = 4 * t; own < 4 * t + 3; ++own) {
        if (beyond(own) == seed_) continue;
        ++count;
        if (is_corner(own)) edge = own;
      }
    }
    if (edge == none) return false;
    edges_.resize(count);
    corners_.clear();
    for (int i = 0; i < count; ++i) {
      if (std::exchange(visited_[regions_.start(edge)], stamp_) == stamp_) return false;
      edges_[i] = edge;
      if (is_corner(edge)) corners_.push_back(i);
      for (edge = next_edge(edge); beyond(edge) == seed_;) edge = next_edge(regions_.twin(edge));
    }
    return corners_.size() >= 3;
  }

  Index corner_count() const { return corners_.size(); }
  int corner(Index k) const { return regions_.start(edges_[corners_[k]]); }

  /// The corner with the most regions round it, if those are too many to visit for each of them; or `none`.
  int hub() const {
    int best = 0;
    for (int k = 1; k < corner_count(); ++k) best = degree(corner(k)) > degree(corner(best)) ? k : best;
    return degree(corner(best)) > most_visited ? corner(best) : none;
  }

  /// Whether the corners make a convex polygon, whose edges can stand for the chains. Unless `may_be_short`,
  /// each is also longer than noise could make it.
  bool is_convex(bool may_be_short) const {
    const Point<3>& normal = shape_.sides[seed_].normal;
    for (Index before = corner_count() - 1, k = 0; k < corner_count(); before = k++) {
      const bool is_last = k + 1 == corner_count();
      const Point<3>& from = at(corner(k));
      const Point<3>& to = at(corner(is_last ? 0 : k + 1));
      if (!(dot(normal, cross(from - at(corner(before)), to - from)) > 0)) return false;
      if (!may_be_short && (clear_gap * grain_ - abs(to - from)).least() >= 0) return false;
      const Index end = is_last ? edges_.size() : corners_[k + 1];
      if (end > corners_[k] + 1 && !is_straight(corners_[k], end, Chord<3>(from, to, grain_))) return false;
    }
    return true;
  }

  /// Whether each neighbour comes up once on the way round. Regions with the same hub should come in a row.
  bool meets_each_once(int hub) {
    ++stamp_;
    for (Index k = 0; k < corner_count(); ++k) {
      if (corner(k) == hub && hub != marked_hub_) mark_round(edges_[corners_[k]]);
    }
    const auto is_new = [&](int other, bool may_have_hub) {
      return std::exchange(met_[other], stamp_) != stamp_ && (may_have_hub || hub_of_[other] != hub);
    };
    for (Index k = 0; k < corner_count(); ++k) {
      int edge = edges_[corners_[k]];
      const bool has_hub = corner(k) == hub;
      if (!is_new(beyond(edge), hub == none || has_hub || corner((k + 1) % corner_count()) == hub))
        return false;
      // The last neighbour at a corner is the first at the corner before.
      for (int left = has_hub ? 0 : degree(corner(k)) - 3; left > 0;) {
        edge = next_edge(regions_.twin(edge));
        if (beyond(edge) == regions_.owner(edge)) continue;
        if (!is_new(beyond(edge), hub == none)) return false;
        --left;
      }
    }
    return true;
  }

  /// For after the regions have changed.
  void forget_hubs() {
    if (marked_hub_ != none) std::fill(hub_of_.begin(), hub_of_.end(), none);
    marked_hub_ = none;
  }

 private:
  static constexpr int most_visited = 16;
  // Planes whose normals have a lower cosine meet so sharply that a point near both can be far from their
  // edge.
  static constexpr double sharp_cosine = -0.99;

  const Point<3>& at(int vertex) const { return shape_.vertices[vertex].at; }
  int degree(int vertex) const { return shape_.vertices[vertex].note; }
  bool is_corner(int edge) const { return degree(regions_.start(edge)) >= 3; }
  int beyond(int edge) const { return regions_.owner(regions_.twin(edge)); }

  bool is_straight(Index first, Index end, const Chord<3>& chord) const {
    const int other = beyond(edges_[first]);
    if (regions_.is_single(other)) return false;  // it would lose a corner
    const Point<3> own = shape_.sides[seed_].normal * grain_;
    const Point<3> theirs = shape_.sides[other].normal * grain_;
    const bool is_sharp = dot(own, theirs) < sharp_cosine * own.norm() * theirs.norm();
    for (Index i = first + 1; i < end; ++i) {
      const Point<3>& point = at(regions_.start(edges_[i]));
      if (chord.falls_short_of(point) || (is_sharp && chord.across(point) > 1)) return false;
    }
    return true;
  }

  void mark_round(int first) {
    marked_hub_ = regions_.start(first);
    regions_.for_each_round(first, [&](int edge) { hub_of_[regions_.owner(edge)] = marked_hub_; });
  }

  const Shape<3>& shape_;
  const Regions& regions_;
  Point<3> grain_;
  int seed_ = none;
  Buffer<int, 32> edges_;    // counterclockwise, from a corner
  Buffer<int, 32> corners_;  // the places in `edges_` that start at one
  int stamp_ = 0;
  Buffer<int, 64> visited_;  // a stamp for each vertex
  Buffer<int, 96> met_;      // and for each owner
  Buffer<int, 96> hub_of_;
  int marked_hub_ = none;
};

}  // namespace facetry::detail::low
