// Where a robot can hold its centre of mass at rest: the shadow of all contact forces that balance its
// weight.
#include <cmath>
#include <facetry/polyhedron.hpp>
#include <iostream>
#include <vector>

namespace {

using Region = facetry::Polyhedron<double>;

struct Contact {
  Eigen::Vector3d position;
  Eigen::Matrix3d axes;  // two tangents and the normal, as columns
};

// The unknowns are x and y of the centre of mass, then the force at each contact in its own axes, in weights.
Region support_polygon(const std::vector<Contact>& contacts, double friction) {
  const auto n = static_cast<Eigen::Index>(contacts.size());
  Eigen::MatrixXd H = Eigen::MatrixXd::Zero(5 * n, 2 + 3 * n);
  Eigen::VectorXd b = Eigen::VectorXd::Zero(5 * n);
  Eigen::MatrixXd balance = Eigen::MatrixXd::Zero(6, 2 + 3 * n);
  balance(3, 1) = -1;  // the moment of the weight
  balance(4, 0) = 1;
  Eigen::Index k = 0;
  for (const auto& [p, axes] : contacts) {
    H.block(5 * k, 2 + 3 * k, 5, 3) << 1, 0, -friction, -1, 0, -friction, 0, 1, -friction, 0, -1, -friction,
        0, 0, 1;
    b(5 * k + 4) = 1;  // no contact bears more than the whole weight
    const Eigen::Matrix3d arm{{0, -p.z(), p.y()}, {p.z(), 0, -p.x()}, {-p.y(), p.x(), 0}};
    balance.block(0, 2 + 3 * k++, 6, 3) << axes, arm * axes;
  }
  return project(Region::from_inequalities(H, b, balance, Eigen::VectorXd::Unit(6, 2)), {0, 1});
}

}  // namespace

int main() {
  std::vector<Contact> contacts;
  for (const double x : {-0.1, 0.1}) {
    for (const double y : {-0.2, -0.1, 0.1, 0.2})
      contacts.push_back({{x, y, 0}, Eigen::Matrix3d::Identity()});
  }
  const Region standing = support_polygon(contacts, 0.5);
  contacts.push_back(
      {{0.6, 0.3, 1.2}, Eigen::Matrix3d{{0, 0, -1}, {0, 1, 0}, {1, 0, 0}}});  // a hand on a wall
  const Region leaning = support_polygon(contacts, 0.5);

  std::cout << "area " << volume(standing) << " on the feet, and " << volume(leaning)
            << " with the hand: " << leaning.facets().H.rows() << " sides from "
            << leaning.facets().report.linear_programs << " linear programs; safest at "
            << leaning.chebyshev_ball().centre.transpose() << '\n';

  // On level ground it is the hull of the feet, and a further contact can only add to it.
  const bool is_footprint = standing == Region::box(Eigen::Vector2d(-0.1, -0.2), Eigen::Vector2d(0.1, 0.2));
  return is_footprint && contains(leaning, standing) && !contains(standing, leaning) ? 0 : 1;
}
