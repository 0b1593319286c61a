// The triangles that wait for their turn in a large hull, by the part of space that they are in.
#pragma once

#include "triangles.hpp"

namespace facetry::detail::low {

/// The bounding box, cut into 16 along each axis. The cells are numbered along a Z curve.
class Cells {
 public:
  static constexpr int count = 4096;

  explicit Cells(const Cloud<3>& cloud)
      : low_(cloud.low()), scales_(Point<3>::all(15.999) / cloud.widths()) {}

  int of(const Point<3>& point) const {
    const auto spread = [&](int c) {
      const auto step = static_cast<int>((point[c] - low_[c]) * scales_[c]);
      return ((step & 1) | (step & 2) << 2 | (step & 4) << 4 | (step & 8) << 6) << c;
    };
    return spread(0) | spread(1) | spread(2);
  }

 private:
  Point<3> low_;
  Point<3> scales_;
};

/// A list of triangles for each cell.
class Agenda {
 public:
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

  Array<int> heads_ = Array<int>(Cells::count, none);
  Array<Link> links_;
};

}  // namespace facetry::detail::low
