// The wrenches that the ground can apply to a rectangular foot, with a friction pyramid at each corner. The
// 16 rays give 16 inequalities, which a controller can use in place of the forces at the corners.
#include <Eigen/Geometry>
#include <facetry/facetry.hpp>
#include <facetry/operations/contains.hpp>
#include <iostream>

int main() {
  const double half_length = 0.11;
  const double half_width = 0.05;
  const double friction = 0.7;
  const Eigen::Matrix<double, 4, 2> signs{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}};

  Eigen::MatrixXd rays(16, 6);  // force, then torque about the middle of the sole
  for (int i = 0; i < 16; ++i) {
    const Eigen::Vector3d corner(half_length * signs(i / 4, 0), half_width * signs(i / 4, 1), 0);
    const Eigen::Vector3d force(friction * signs(i % 4, 0), friction * signs(i % 4, 1), 1);
    rays.row(i) << force.transpose(), corner.cross(force).transpose();
  }
  // Rays with no point are a cone at the origin, so b is zero.
  const auto cone = facetry::enumerate_facets(Eigen::MatrixXd(0, 6), rays);
  std::cout << cone.H.rows() << " facets, H w <= 0:\n" << cone.H.format(Eigen::IOFormat(3)) << '\n';

  // Under a load of 100 N the foot slides at 70 N, tips at 11 N m and spins at 0.7 (11 + 5) = 11.2 N m.
  using Wrench = Eigen::Matrix<double, 6, 1>;
  const auto holds = [&](double push, double pitch, double yaw) {
    return facetry::contains(cone, Wrench(push, 0, 100, 0, pitch, yaw));
  };
  const bool within = holds(69, 0, 0) && holds(0, 10.9, 0) && holds(0, 0, 11.1);
  const bool beyond = holds(71, 0, 0) || holds(0, 11.1, 0) || holds(0, 0, 11.3);
  return cone.H.rows() == 16 && within && !beyond ? 0 : 1;
}
