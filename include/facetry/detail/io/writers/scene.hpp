// The geometry of a picture: where a mesh's vertices fall on the page, and which faces and edges are seen.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <tuple>

#include "../../../io/mesh.hpp"
#include "../../base/array.hpp"

namespace facetry::detail {

/// A parallel projection of a convex mesh onto a page whose y points down.
class Scene {
 public:
  static constexpr double span = 400;  ///< of the longer side of the figure
  static constexpr double margin = 64;

  struct Edge {
    int from;
    int to;
    bool hidden;
  };

  explicit Scene(const io::Mesh& mesh) : mesh_(mesh), solid_(mesh.faces.size() > 1) {
    normalise();
    for (const IndexRange face : mesh.faces) normals_.push_back(normal_of(face));
    if (mesh.vertices.cols() == 3) choose_view();
    place();
  }

  const Eigen::Vector2d& page() const { return page_; }
  const Eigen::Vector2d& position(Index vertex) const { return positions_[vertex]; }

  /// Whether each axis has its own scale, because the figure would otherwise be too thin to see.
  bool stretched() const { return stretched_; }

  /// The direction of a coordinate axis on the page.
  Eigen::Vector2d axis(Index j) const { return {view_(0, j), -view_(1, j)}; }

  bool faces_the_viewer(Index face) const { return !solid_ || view_.row(2).dot(normals_[face]) > 0; }

  /// From 0 to 1, under a light above the viewer's left shoulder.
  double brightness(Index face) const {
    const Eigen::Vector3d normal = view_ * normals_[face];
    return 0.5 + 0.5 * (normal.z() < 0 ? -1 : 1) * normal.dot(Eigen::Vector3d(-0.48, 0.64, 0.6));
  }

  /// Whether all of `vertices` lie on one cutting plane.
  bool on_a_cut(IndexRange vertices) const {
    for (const IndexRange cut : mesh_.cuts) {
      const auto on_it = [&](int vertex) { return std::binary_search(cut.begin(), cut.end(), vertex); };
      if (std::all_of(vertices.begin(), vertices.end(), on_it)) return true;
    }
    return false;
  }

  /// Each edge once. It is hidden if neither of its faces is seen.
  Array<Edge> edges() const {
    Array<Edge> edges;
    for (Index f = 0; f < length(mesh_.faces); ++f) {
      int previous = mesh_.faces[f].back();
      for (const int vertex : mesh_.faces[f]) {
        if (vertex != previous)
          edges.push_back({std::min(previous, vertex), std::max(previous, vertex), !faces_the_viewer(f)});
        previous = vertex;
      }
    }
    std::sort(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) {
      return std::tie(a.from, a.to, a.hidden) < std::tie(b.from, b.to, b.hidden);
    });
    const auto same = [](const Edge& a, const Edge& b) { return a.from == b.from && a.to == b.to; };
    edges.erase(std::unique(edges.begin(), edges.end(), same), edges.end());
    return edges;
  }

 private:
  // Into the cube from -1 to 1, by halves so that nothing overflows.
  void normalise() {
    const Matrix<double>& V = mesh_.vertices;
    if (V.rows() == 0) return;
    Eigen::Vector3d middle = Eigen::Vector3d::Zero();
    Eigen::Vector3d radius = Eigen::Vector3d::Zero();
    for (Index j = 0; j < V.cols(); ++j) {
      middle(j) = V.col(j).maxCoeff() / 2 + V.col(j).minCoeff() / 2;
      radius(j) = V.col(j).maxCoeff() / 2 - V.col(j).minCoeff() / 2;
    }
    const double largest = radius.maxCoeff();
    const bool full = solid_ || (V.cols() == 2 && V.rows() > 2);
    stretched_ = full && radius.head(V.cols()).minCoeff() < largest / 50;
    for (Index i = 0; i < V.rows(); ++i) {
      points_.push_back(Eigen::Vector3d::Zero());
      Eigen::Vector3d& point = points_.back();
      for (Index j = 0; j < V.cols(); ++j) {
        if (radius(j) > 0) point(j) = (V(i, j) - middle(j)) / (stretched_ ? radius(j) : largest);
      }
    }
  }

  Eigen::Vector3d normal_of(IndexRange face) const {
    Eigen::Vector3d area = Eigen::Vector3d::Zero();
    const Eigen::Vector3d& first = points_[face.front()];
    for (std::size_t k = 2; k < face.size(); ++k)
      area += (points_[face[k - 1]] - first).cross(points_[face[k]] - first);
    return area.normalized();
  }

  // The rows are right, up and towards the viewer; the third coordinate points up.
  static Eigen::Matrix3d view_from(double azimuth, double elevation) {
    Eigen::Matrix3d view;
    view.row(0) << -std::sin(azimuth), std::cos(azimuth), 0;
    view.row(2) << std::cos(azimuth) * std::cos(elevation), std::sin(azimuth) * std::cos(elevation),
        std::sin(elevation);
    view.row(1) = view.row(2).cross(view.row(0));
    return view;
  }

  // A view is clear when no face is seen edge-on, and no vertex falls on an edge that it does not belong to.
  double clarity(const Array<Edge>& edges) const {
    double least = 1;
    for (const Eigen::Vector3d& normal : normals_) {
      if (!normal.isZero()) least = std::min(least, std::abs(view_.row(2).dot(normal)) / 2);
    }
    const auto flat = [&](Index vertex) -> Eigen::Vector2d { return view_.topRows<2>() * points_[vertex]; };
    for (const Edge& edge : edges) {
      const Eigen::Vector2d along = flat(edge.to) - flat(edge.from);
      least = std::min(least, along.norm());
      for (Index i = 0; i < points_.size() && least > 0; ++i) {
        if (i == edge.from || i == edge.to) continue;
        const Eigen::Vector2d offset = flat(i) - flat(edge.from);
        least = std::min(
            least, (offset - std::clamp(offset.dot(along) / along.squaredNorm(), 0.0, 1.0) * along).norm());
      }
    }
    return least;
  }

  void choose_view() {
    constexpr double degree = 3.141592653589793 / 180;
    Eigen::Matrix3d best = view_from(25 * degree, 22 * degree);
    const Array<Edge> all_edges = points_.size() <= 100 ? edges() : Array<Edge>();
    double best_clarity = 0;
    for (int azimuth = 10; azimuth <= 80 && points_.size() <= 100; azimuth += 3) {
      for (int elevation = 14; elevation <= 35; elevation += 3) {
        view_ = view_from(azimuth * degree, elevation * degree);
        if (const double value = clarity(all_edges); value > best_clarity) {
          best_clarity = value;
          best = view_;
        }
      }
    }
    view_ = best;
  }

  void place() {
    Eigen::AlignedBox2d box;
    for (const Eigen::Vector3d& point : points_) {
      positions_.push_back({view_.row(0).dot(point), -view_.row(1).dot(point)});
      box.extend(positions_.back());
    }
    if (points_.empty()) return;
    const double scale = box.sizes().maxCoeff() > 0 ? span / box.sizes().maxCoeff() : 0;
    page_ = (scale * box.sizes()).array().max(span / 4).round() + 2 * margin;
    for (Eigen::Vector2d& position : positions_) position = page_ / 2 + scale * (position - box.center());
  }

  const io::Mesh& mesh_;
  bool solid_;
  bool stretched_ = false;
  Array<Eigen::Vector3d> points_;
  Array<Eigen::Vector3d> normals_;
  Array<Eigen::Vector2d> positions_;
  Eigen::Matrix3d view_ = Eigen::Matrix3d::Identity();
  Eigen::Vector2d page_ = Eigen::Vector2d::Constant(span / 2);
};

}  // namespace facetry::detail
