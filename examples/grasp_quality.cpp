// The quality of a grasp: the radius of the largest ball of wrenches, about zero, that the fingers can apply
// with a total normal force of 1. It is the least distance from the origin to a facet of the 6-D hull of
// contact wrenches.
#include <Eigen/Geometry>
#include <cmath>
#include <facetry/facetry.hpp>
#include <facetry/verify.hpp>
#include <iostream>

namespace {

constexpr int sides = 8;  // of the pyramid that stands for each friction cone

/// The force and the torque along each edge of the friction cones of fingers on the unit sphere.
Eigen::MatrixXd wrenches(const Eigen::MatrixX3d& fingers, double friction) {
  Eigen::MatrixXd W(sides * fingers.rows(), 6);
  for (Eigen::Index i = 0; i < W.rows(); ++i) {
    const Eigen::Vector3d contact = fingers.row(i / sides).normalized();
    const Eigen::AngleAxisd turn(2 * std::acos(-1.0) * static_cast<double>(i % sides) / sides, contact);
    const Eigen::Vector3d force = -contact + friction * (turn * contact.unitOrthogonal());
    W.row(i) << force.transpose(), contact.cross(force).transpose();
  }
  return W;
}

/// Not positive if some disturbance cannot be resisted at all. The rows of `H` have unit length.
double quality(const facetry::Facets<double>& hull) { return hull.dimension == 6 ? hull.b.minCoeff() : 0; }

}  // namespace

int main() {
  const Eigen::MatrixXd around =
      wrenches(Eigen::MatrixX3d{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}, 0.5);
  const Eigen::MatrixXd on_top =
      wrenches(Eigen::MatrixX3d{{1, 0, 2}, {0, 1, 2}, {-1, 0, 2}, {0, -1, 2}}, 0.5);
  const auto good = facetry::enumerate_facets(around);
  const auto bad = facetry::enumerate_facets(on_top);

  Eigen::Index weakest = 0;
  good.b.minCoeff(&weakest);
  std::cout << "fingers all round: quality " << quality(good) << " (" << good.H.rows() << " facets)\n"
            << "  the weakest direction is " << good.H.row(weakest) << '\n'
            << "fingers on top: quality " << quality(bad) << ", so the ball slips out\n";

  // No contact wrench reaches farther in the weakest direction than the quality says.
  const double reach = (around * good.H.row(weakest).transpose()).maxCoeff();
  const bool right = std::abs(reach - quality(good)) < 1e-12 && facetry::verify(around, good);
  return right && quality(good) > 0 && quality(bad) < 0 ? 0 : 1;
}
