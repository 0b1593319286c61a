// From inequalities in two or three dimensions to vertices, by the hull of their polar points.
//
// A polar point is that of a row moved by a few roundings of `offset` and of `normal centre`. Each vertex is
// computed to a rounding or two from an exact side of those, so it breaks no row by more than about
//
//     eps (2 |offset| + 9 |normal| |centre| + 8 |normal| |vertex|)  +  pull slack.
//
// That is within the allowance, but for a row that passes near the origin at a vertex that is near an axis
// plane. Those pairs are tested one by one.
#pragma once

#include <bitset>

#include "centre.hpp"
#include "output.hpp"
#include "polygon_sides.hpp"
#include "solid_sides.hpp"

namespace facetry::detail::low {

/// The vertex that a side of the polar hull stands for, less the centre.
template <int D>
Point<D> pole_of(const Shape<D>& shape, const Side<D>& side) {
  const Point<D>& a = shape.vertices[side.seed[0]].at;
  const Point<D>& b = shape.vertices[side.seed[1]].at;
  if constexpr (D == 2) {
    return Point<2>{{b[1] - a[1], a[0] - b[0]}} / signed_area({}, a, b);
  } else {
    // Up to this ratio, plain doubles lose no more than the other steps do.
    constexpr double most_cancellation = 1.5;
    if (dot(abs(side.normal), abs(a)) <= most_cancellation * side.offset)
      return 1 / side.offset * side.normal;
    const ExactPlane plane(a, b, shape.vertices[side.seed[2]].at);
    return plane.normal() / -plane.height({}, share_for_digits);
  }
}

/// Where the given rows of a seed meet, by Cramer's rule. It is exact for small whole numbers.
template <int D>
Point<D> meeting_point(const Rows<D>& rows, const Shape<D>& shape, const Side<D>& side) {
  const Row<D>& a = rows[shape.vertices[side.seed[0]].row];
  const Row<D>& b = rows[shape.vertices[side.seed[1]].row];
  if constexpr (D == 2) {
    const Point<2> x{
        {a.offset * b.normal[1] - b.offset * a.normal[1], b.offset * a.normal[0] - a.offset * b.normal[0]}};
    return x / (a.normal[0] * b.normal[1] - a.normal[1] * b.normal[0]);
  } else {
    const Row<3>& c = rows[shape.vertices[side.seed[2]].row];
    const Point<3> first = cross(b.normal, c.normal);
    return (a.offset * first + b.offset * cross(c.normal, a.normal) + c.offset * cross(a.normal, b.normal)) /
           dot(a.normal, first);
  }
}

template <int D>
class VertexCertificate {
 public:
  VertexCertificate(const Rows<D>& rows, const Point<D>& centre, const RowAllowance<D>& allowance,
                    Shape<D>& shape, Context& context)
      : rows_(rows), centre_(centre), allowance_(allowance), shape_(shape), context_(context) {
    for (int i = 0; i < rows.size(); ++i) {
      const Row<D>& row = rows[i];
      const double bound = 2 * eps * std::abs(row.offset) + 9 * eps * dot(abs(row.normal), abs(centre));
      if ((allowance.common(row) - bound) * row.weight < pull) exposed_.push_back(i);
    }
  }

  /// Replaces the plane of each side by its vertex, with the offset 1. No vertex may be farther than `reach`
  /// from the centre.
  std::optional<Measures> run(double reach) {
    double error = 0;
    double least_offset = most_tame;
    Point<D> magnitudes{};
    for (Side<D>& side : shape_.sides) {
      // This says that the set is bounded, and thick beside the allowance.
      if (!(side.offset > 4 * clear_gap * allowance_.widest(side) && side.offset * reach > 1))
        return std::nullopt;
      const Point<D> x = vertex_of(side);
      for (const int corner : shape_.corners(side)) {
        const Row<D>& row = rows_[shape_.vertices[corner].row];
        const double gap = std::abs(dot(row.normal, x) - row.offset);
        if (gap > most_used * allowance_.common(row) && gap > most_used * allowance_.least_at(row, x))
          return std::nullopt;
        error = larger(error, gap * row.scale);
      }
      // The slack of a row through x is at most |normal| |x - centre|.
      if (((allowance_.relative() - 8 * eps) * abs(x) - 9 * eps * abs(centre_) - pull * abs(x - centre_))
              .least() < 0) {
        doubtful_.push_back(x);
        if (doubtful_.size() == group && !keeps_exposed_rows()) return std::nullopt;
      }
      magnitudes = max(magnitudes, abs(x));
      least_offset = smaller(least_offset, side.offset);
      side.set({x, 1});
    }
    if (!keeps_exposed_rows()) return std::nullopt;
    return Measures{larger(error, pull / least_offset), allowance_.most_at(magnitudes), magnitudes.largest(),
                    magnitudes[0]};
  }

 private:
  static constexpr Index group = 128;
  static constexpr double pull = D == 3 ? RowAllowance<D>::pull() : 0;

  // The number that the caller would expect is taken wherever it differs only by rounding.
  Point<D> vertex_of(const Side<D>& side) const {
    const Point<D> pole = pole_of(shape_, side);
    const Point<D> computed = centre_ + pole;
    const Point<D> rounding = 4 * eps * (abs(computed) + abs(centre_));
    const Point<D> met = meeting_point(rows_, shape_, side);
    Point<D> x = Point<D>::of(
        [&](int c) { return std::abs(met[c] - computed[c]) <= rounding[c] ? met[c] : computed[c]; });
    for (const int corner : shape_.corners(side)) {
      const Row<D>& row = rows_[shape_.vertices[corner].row];
      if (row.axis == none) continue;
      const double bound = row.offset / row.normal[row.axis];
      x = Point<D>::of([&](int c) {
        return c == row.axis && std::abs(bound - computed[c]) <= rounding[c] ? bound : x[c];
      });
    }
    return x;
  }

  // Tests the doubtful vertices so far, and forgets them. Those that come together are mostly near each
  // other.
  bool keeps_exposed_rows() {
    if (doubtful_.empty()) return true;
    if (exposed_.size() > group) context_.check();
    Point<D> low = doubtful_[0];
    Point<D> high = low;
    for (const Point<D>& x : doubtful_) {
      low = min(low, x);
      high = max(high, x);
    }
    for (const int i : exposed_) {
      const Row<D>& row = rows_[i];
      if (max(row.normal * low, row.normal * high).sum() <= row.offset) continue;
      for (const Point<D>& x : doubtful_) {
        const double excess = dot(row.normal, x) - row.offset;
        if (excess > 0 && excess > most_used * allowance_.least_at(row, x)) return false;
      }
    }
    doubtful_.clear();
    return true;
  }

  const Rows<D>& rows_;
  Point<D> centre_;
  const RowAllowance<D>& allowance_;
  Shape<D>& shape_;
  Buffer<int, 64> exposed_;
  Buffer<Point<D>, group> doubtful_;

  Context& context_;
};

/// Of rows whose points are within a `grain` of each other, names the first, whichever noise has put
/// outermost.
template <int D>
void name_first_rows(const Cloud<D>& cloud, const Point<D>& grain, Shape<D>& shape) {
  Buffer<char, 64> is_corner(cloud.size(), 0);
  for (Vertex<D>& vertex : shape.vertices) vertex.note = 0;
  for (const Side<D>& side : shape.sides) {
    for (const int corner : shape.corners(side)) {
      shape.vertices[corner].note = 1;
      is_corner[shape.vertices[corner].row] = 1;
    }
  }
  if (std::is_sorted(is_corner.begin(), is_corner.end(), std::greater<>())) return;
  // Few points are in a row along a direction that is as far from any lattice as this.
  const Point<D> direction =
      Point<D>::of([](int c) { return c == 0   ? 1
                                      : c == 1 ? 0.7548776662
                                               : 0.569840291; }) / grain;
  const auto key = [&](const Point<D>& point) { return dot(direction, point); };
  const double bound = 2 * key(cloud.magnitudes());
  KeyOrder order(shape.vertices.size(), -bound, bound);
  for (Index v = 0; v < order.size(); ++v) order.set(v, key(shape.vertices[v].at));
  order.sort([&](int a, int b) { return key(shape.vertices[a].at) < key(shape.vertices[b].at); });
  Buffer<double, 64> keys(order.size());
  for (Index k = 0; k < order.size(); ++k) keys[k] = key(shape.vertices[order[k]].at);
  // Most rows are turned away by a table of the whole parts of the keys.
  std::bitset<4096> is_taken;
  const auto slot = [&](double x) {
    return static_cast<std::size_t>(static_cast<std::int64_t>(x / 8)) % is_taken.size();
  };
  for (const double own : keys) is_taken[slot(own - D)] = is_taken[slot(own + D)] = true;
  for (int row = 0; row < cloud.size(); ++row) {
    const double own = key(cloud[row]);
    if (!is_taken[slot(own)] || is_corner[row] != 0) continue;
    for (Index k = std::lower_bound(keys.begin(), keys.end(), own - D) - keys.begin();
         k < keys.size() && keys[k] <= own + D; ++k) {
      Vertex<D>& vertex = shape.vertices[order[k]];
      if (vertex.row < row || vertex.note == 0 || (grain - abs(vertex.at - cloud[row])).least() < 0) continue;
      vertex.row = row;
      break;
    }
  }
}

template <int D>
bool find_vertices(const MatrixView& H, const MatrixView& b, const Accuracy<double>& accuracy,
                   const Output& output, Context& context) {
  const MemoryClaim claim(context.ledger(), 2 * to_size(H.rows) * sizeof(Row<D>));
  Rows<D> rows(H.rows);
  for (Index i = 0; i < H.rows; ++i) {
    const Point<D> normal = point_at<D>(H, i);
    const double largest = abs(normal).largest();
    Row<D>& row = rows[i];
    row.normal = normal;
    row.offset = b(i, 0);
    if (!(abs(normal).sum() + std::abs(row.offset) <= most_tame) || (largest < least_tame && largest > 0))
      return false;
    row.length = normal.norm();
    row.scale = largest > 0 ? 1 / row.length : 0;
    row.axis = none;
    for (int c = 0; c < D && abs(normal).sum() == largest; ++c)
      row.axis = std::abs(normal[c]) == largest ? c : row.axis;
  }
  const std::optional<Point<D>> centre = find_centre(rows, context);
  if (!centre) return false;
  Buffer<double, 64 * D> polar(D * H.rows);
  for (Index i = 0; i < H.rows; ++i) {
    Row<D>& row = rows[i];
    const double slack = row.offset - dot(row.normal, *centre);
    if (!(slack > 0)) return false;
    row.weight = 1 / slack;
    FACETRY_DETAIL_UNROLL
    for (int c = 0; c < D; ++c) polar[c * H.rows + i] = row.weight * row.normal[c];
  }
  const MatrixView points{polar.data(), false, H.rows, 1, H.rows};
  const Cloud<D> cloud(points, context);
  if (!cloud.is_tame()) return false;
  const RowAllowance<D> allowance(rows, *centre, cloud.magnitudes(), accuracy);
  Shape<D> shape;
  if (!find_shape(cloud, allowance, shape, context)) return false;
  name_first_rows(cloud, allowance.grain(), shape);
  // A tolerance may make a ray of a far vertex, which is for the general road to decide.
  const double reach = accuracy.tolerance() > 0 ? 0x1p16 / cloud.magnitudes().largest() : most_tame;
  const std::optional<Measures> measures =
      VertexCertificate<D>(rows, *centre, allowance, shape, context).run(reach);
  return measures && write_result(shape, H.rows, *measures, accuracy, output, context);
}

}  // namespace facetry::detail::low
