// From points in two or three dimensions to facets, with the part of the certificate that the sides lack.
//
// The sides close up, and each is a plane of an exact hull that every point is within a hair of. With the
// roundings of the plane that is less than the allowance of most points. The others are tested one by one.
#pragma once

#include "inner_points.hpp"
#include "output.hpp"

namespace facetry::detail::low {

/// The points that are allowed less than the others, in groups by their zero entries. Those near the origin
/// count as all zero.
template <int D>
class FaintPoints {
 public:
  FaintPoints(const Cloud<D>& cloud, const PointAllowance<D>& allowance) : allowance_(allowance) {
    cloud.for_each_faint(allowance.near(), [&](const Point<D>& point) {
      const bool is_near = abs(point).largest() < allowance.near();
      std::size_t zeros = 0;
      for (int c = 0; c < D; ++c) zeros |= is_near || point[c] == 0 ? std::size_t{1} << c : 0;
      if (zeros == 0) return;
      Group& group = groups_[zeros - 1];
      group.low = group.points.empty() ? point : min(group.low, point);
      group.high = group.points.empty() ? point : max(group.high, point);
      group.points.push_back(point);
      is_empty_ = false;
    });
  }

  bool empty() const { return is_empty_; }

  /// `is_moved` says that the plane has lost the bound that it had from the exact hull.
  bool are_inside(const Plane<D>& plane, bool is_moved, const Context& context) const {
    const Point<D> terms = 2 * abs(plane.normal) * allowance_.hair();
    for (std::size_t zeros = 1; zeros <= groups_.size(); ++zeros) {
      const Group& group = groups_[zeros - 1];
      if (group.points.empty()) continue;
      const double lost = Point<D>::of([&](int c) { return (zeros >> c & 1) != 0 ? terms[c] : 0; }).sum();
      if (!is_moved && lost <= allowance_.common(plane)) continue;
      if (max(plane.normal * group.low, plane.normal * group.high).sum() <= plane.offset) continue;
      context.check();
      for (const Point<D>& point : group.points) {
        const double excess = dot(plane.normal, point) - plane.offset;
        if (excess > 0 && excess > most_used * allowance_.least(plane, point)) return false;
      }
    }
    return true;
  }

 private:
  struct Group {
    Buffer<Point<D>, 8> points;
    Point<D> low;
    Point<D> high;
  };

  const PointAllowance<D>& allowance_;
  std::array<Group, (1 << D) - 1> groups_;
  bool is_empty_ = true;
};

template <int D>
class FacetCertificate {
 public:
  FacetCertificate(const Cloud<D>& cloud, const PointAllowance<D>& allowance, Shape<D>& shape,
                   Context& context)
      : cloud_(cloud), allowance_(allowance), faint_(cloud, allowance), shape_(shape), context_(context) {}

  /// It may move a plane by a part of its allowance.
  std::optional<Measures> run() {
    Point<D> inner{};
    for (const Vertex<D>& vertex : shape_.vertices) inner = inner + (vertex.at - cloud_.low());
    inner = cloud_.low() + inner / static_cast<double>(shape_.vertices.size());
    const Point<D> magnitudes = cloud_.magnitudes();
    double most = 0;
    for (Side<D>& side : shape_.sides) {
      const double widest = allowance_.widest(side);
      if (!(side.offset - dot(side.normal, inner) > clear_gap * widest)) return std::nullopt;
      most = larger(most, widest);
      if (FACETRY_DETAIL_UNLIKELY(4 * std::abs(side.offset) < dot(abs(side.normal), magnitudes)))
        anchor_nearest(side);
      if ((side.list != Side<D>::unmerged || !faint_.empty()) && !settle(side)) return std::nullopt;
    }
    return Measures{error_, most, magnitudes.largest(), 1};
  }

 private:
  // An offset that has cancelled is taken at the corner with the smallest terms, if that is only a matter of
  // rounding. It then suits all corners, as a conversion back to vertices needs.
  FACETRY_DETAIL_NOINLINE void anchor_nearest(Side<D>& side) const {
    const IndexRange corners = shape_.corners(side);
    const auto terms = [&](int v) { return dot(abs(side.normal), abs(shape_.vertices[v].at)); };
    const int nearest =
        *std::min_element(corners.begin(), corners.end(), [&](int a, int b) { return terms(a) < terms(b); });
    const double offset = dot(side.normal, shape_.vertices[nearest].at);
    if (side.list == Side<D>::unmerged ||
        4 * std::abs(offset - side.offset) <= dot(abs(side.normal), allowance_.hair()))
      side.offset = offset;
  }

  FACETRY_DETAIL_NOINLINE bool settle(Side<D>& side) {
    if (side.list != Side<D>::unmerged) {
      const Side<D> before = side;
      if (const std::optional<double> shift = clean(side); shift && holds(side, *shift, true)) return true;
      side = before;
    }
    return holds(side, 0, false);
  }

  // Takes the entries that are only noise out of the normal, and returns how far that may cut into the hull.
  // A face of the bounding box gets the very number that the caller gave.
  std::optional<double> clean(Side<D>& side) const {
    const Point<D> terms = abs(side.normal) * cloud_.widths();
    const double limit = allowance_.widest(side) / 16;
    const Point<D> kept = Point<D>::of([&](int c) { return terms[c] <= limit ? 0 : side.normal[c]; });
    if (kept == side.normal || kept.norm() < 0.5) return std::nullopt;
    const double shift = dot(abs(side.normal - kept), cloud_.widths()) / kept.norm();
    side.set(plane_through(shape_.vertices[side.seed[0]].at, kept));
    if (abs(side.normal).sum() > 1) return shift;
    side.offset = max(side.normal * cloud_.low(), side.normal * cloud_.high()).sum();
    return abs(side.normal).sum() == abs(side.normal).largest() ? 0 : shift;
  }

  // If a corner is too far off, the plane is moved to the corner that is allowed least.
  bool holds(Side<D>& side, double shift, bool is_moved) {
    std::optional<double> gap = widest_gap(side);
    if (!gap) {
      const IndexRange corners = shape_.corners(side);
      const auto allowed = [&](int v) { return allowance_.least(side, shape_.vertices[v].at); };
      const int anchor = *std::min_element(corners.begin(), corners.end(),
                                           [&](int a, int b) { return allowed(a) < allowed(b); });
      const double offset = dot(side.normal, shape_.vertices[anchor].at);
      shift += std::max(side.offset - offset, 0.0);
      side.offset = offset;
      is_moved = true;
      gap = widest_gap(side);
    }
    // The hair and the roundings of an accurate plane take up to four fifths of the allowance.
    if (!gap || 5 * shift > allowance_.widest(side) || !faint_.are_inside(side, is_moved, context_))
      return false;
    error_ = std::max({error_, *gap, shift});
    return true;
  }

  // To any corner, unless one is beyond its allowance.
  std::optional<double> widest_gap(const Side<D>& side) const {
    double most = 0;
    for (const int corner : shape_.corners(side)) {
      const Point<D>& point = shape_.vertices[corner].at;
      const double gap = std::abs(dot(side.normal, point) - side.offset);
      if (gap > most_used * allowance_.least(side, point)) return std::nullopt;
      most = std::max(most, gap);
    }
    return most;
  }

  const Cloud<D>& cloud_;
  const PointAllowance<D>& allowance_;
  FaintPoints<D> faint_;
  Shape<D>& shape_;
  double error_ = 0;
  Context& context_;
};

/// The points of `cloud` are the rows `names` of the `given` ones, or all if that is null.
template <int D>
bool facets_of_cloud(const Cloud<D>& cloud, const int* names, Index given, const Accuracy<double>& accuracy,
                     const Output& output, Context& context) {
  if (!cloud.is_tame()) return false;
  const PointAllowance<D> allowance(cloud.magnitudes(), accuracy);
  Shape<D> shape;
  if (!find_shape(cloud, allowance, shape, context)) return false;
  const std::optional<Measures> measures = FacetCertificate<D>(cloud, allowance, shape, context).run();
  if (names != nullptr) {
    for (Vertex<D>& vertex : shape.vertices) vertex.row = names[vertex.row];
  }
  return measures && write_result(shape, given, *measures, accuracy, output, context);
}

template <int D>
bool find_facets(const MatrixView& points, const Accuracy<double>& accuracy, const Output& output,
                 Context& context) {
  if (points.rows >= Core<D>::least_points || context.overrides().bulk_kernels) {
    if (const Core<D> core(points, accuracy, context); core.pays()) {
      Selection<D> others;
      core.select_others(points, others, context);
      const MatrixView view = others.view();
      if (const Cloud<D> cloud(view, context); core.is_deep_for(cloud.magnitudes()))
        return facets_of_cloud(cloud, others.rows.data(), points.rows, accuracy, output, context);
    }
  }
  return facets_of_cloud(Cloud<D>(points, context), nullptr, points.rows, accuracy, output, context);
}

}  // namespace facetry::detail::low
