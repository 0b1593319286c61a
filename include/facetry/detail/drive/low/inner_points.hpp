// Drops the points that are deep inside a large cloud, in the one pass that reads them.
#pragma once

#include <cstdint>

#include "polygon_sides.hpp"
#include "solid_sides.hpp"

namespace facetry::detail::low {

/// Some rows of a matrix, copied.
template <int D>
struct Selection {
  Buffer<Point<D>, 1> points;
  Buffer<int, 1> rows;

  MatrixView view() const { return {points.data(), false, points.size(), D, 1}; }
};

/// A box and an ellipsoid that are well inside the hull of a sample.
template <int D>
class Core {
 public:
  static constexpr Index least_points = 16384;

  Core(const MatrixView& points, const Accuracy<double>& accuracy, Context& context) {
    const Index count = std::min(points.rows, std::max<Index>(points.rows / rows_per_sample, least_sample));
    Buffer<Point<D>, 1> sample(count);
    for (Index k = 0; k < count; ++k) {
      // In runs, which share cache lines, and at an odd step, which meets no period of the rows.
      sample[k] = point_at<D>(
          points, (k / run_length * ((run_length * points.rows / count) | 1) + k % run_length) % points.rows);
    }
    const MatrixView view{sample.data(), false, count, D, 1};
    const Cloud<D> cloud(view, context);
    if (!cloud.is_tame()) return;
    const PointAllowance<D> allowance(cloud.magnitudes(), accuracy);
    Shape<D> shape;
    if (!find_shape(cloud, allowance, shape, context)) return;

    centre_ = 0.5 * (cloud.low() + cloud.high());
    const Point<D> radii = 0.5 * cloud.widths();
    scales_ = Point<D>::of([&](int c) { return 1 / radii[c]; });
    most_magnitudes_ = most_growth * cloud.magnitudes();
    double box = 1;
    double ball = 1;
    for (const Side<D>& side : shape.sides) {
      const double depth =
          std::max(side.offset - dot(side.normal, centre_) - 4 * most_growth * allowance.widest(side), 0.0);
      box = std::min(box, depth / dot(abs(side.normal), radii));
      ball = std::min(ball, depth / (side.normal * radii).norm());
    }
    box_ = box * box;
    ball_ = ball * ball;
    const auto is_held = [&](const Point<D>& point) {
      const Point<D> u = (point - centre_) * scales_;
      return (u * u).largest() < box_ || dot(u, u) < ball_;
    };
    pays_ = 2 * std::count_if(sample.begin(), sample.end(), is_held) > count;
  }

  /// Whether it holds most points.
  bool pays() const { return pays_; }

  /// Whether it is deeper than the allowance of all the points, which reach `magnitudes`.
  bool is_deep_for(const Point<D>& magnitudes) const { return (most_magnitudes_ - magnitudes).least() >= 0; }

  void select_others(const MatrixView& points, Selection<D>& others, Context& context) const {
    others.points.reserve(points.rows / 2);
    others.rows.reserve(points.rows / 2);
    for (int first = 0; first < points.rows; first += Slab<D>::capacity) {
      if (first % (1 << 18) == 0) {
        context.advance(first, points.rows, others.rows.size());
        context.require(0, others.points.bytes() + others.rows.bytes());
      }
      dispatch<Core>(context.simd(), *this, Slab<D>(points, first), first, others);
    }
  }

  template <int Bytes>
  FACETRY_DETAIL_INLINE static void run(const Core& core, const Slab<D>& slab, int first,
                                        Selection<D>& others) {
    using V = typename Lanes<double, Bytes>::Type;
    const auto measure = [&](int i, V* beyond) FACETRY_DETAIL_INLINE_LAMBDA {
      V sum{};
      V most{};
      FACETRY_DETAIL_UNROLL
      for (int c = 0; c < D; ++c) {
        const V u = (*reinterpret_cast<const V*>(slab.x[c] + i) - core.centre_[c]) * core.scales_[c];
        sum += u * u;
        most = u * u > most ? u * u : most;
      }
      // A number that is not finite comes through in the sum.
      *beyond = most - core.box_ < sum - core.ball_ ? most - core.box_ : sum - core.ball_;
    };
    for_each_not_negative<Bytes>(slab.count, measure, [&](int i) {
      others.points.push_back(slab[i]);
      others.rows.push_back(first + i);
    });
  }

 private:
  static constexpr Index rows_per_sample = D == 2 ? 128 : 64;
  static constexpr Index least_sample = 1024;
  static constexpr Index run_length = 8;
  static constexpr double most_growth = 8;  // of the magnitudes, from the sample to all points

  Point<D> centre_{};
  Point<D> scales_{};
  Point<D> most_magnitudes_{};
  double box_ = 0;  // the squares of the sizes, in the scaled coordinates
  double ball_ = 0;
  bool pays_ = false;
};

}  // namespace facetry::detail::low
