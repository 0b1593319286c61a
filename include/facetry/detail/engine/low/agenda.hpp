// The triangles that wait for their turn in a large hull, by the part of space that they are in.
#pragma once

#include "outside_sets.hpp"

namespace facetry::detail::low {

/// The bounding box is cut into cells, which are numbered along a Z curve.
class Agenda {
 public:
  static constexpr int bits = 4;  // of each coordinate
  static constexpr int cells = 1 << 3 * bits;

  explicit Agenda(const Cloud<3>& cloud)
      : low_(cloud.low()),
        scales_(Point<3>::of([&](int c) { return ((1 << bits) - 0.5) / cloud.widths()[c]; })),
        heads_(cells, none) {}

  int cell_of(const Point<3>& point) const {
    const auto spread = [&](int c) {
      const auto step = static_cast<int>((point[c] - low_[c]) * scales_[c]);
      return ((step & 1) | (step & 2) << 2 | (step & 4) << 4 | (step & 8) << 6) << c;
    };
    return spread(0) | spread(1) | spread(2);
  }

  void add(int cell, int triangle) {
    links_.push_back({triangle, heads_[cell]});
    heads_[cell] = to_int(links_.size()) - 1;
  }

  template <class Visit>
  void for_each_in(int cell, const Visit& visit) const {
    for (int link = heads_[cell]; link != none; link = links_[link].next) visit(links_[link].triangle);
  }

 private:
  struct Link {
    int triangle;
    int next;
  };

  Point<3> low_;
  Point<3> scales_;
  Array<int> heads_;
  Array<Link> links_;
};

}  // namespace facetry::detail::low
