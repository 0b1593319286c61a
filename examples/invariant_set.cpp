// The largest set of states from which a controlled cart never breaks its limits. The limits are carried back
// one step at a time, until a step adds only redundant rows.
#include <facetry/facetry.hpp>
#include <facetry/operations.hpp>
#include <facetry/redundancy.hpp>
#include <iostream>

int main() {
  // Position and speed, with the feedback u = K x.
  const Eigen::Matrix2d A{{1, 0.1}, {0, 1}};
  const Eigen::Vector2d B(0.005, 0.1);
  const Eigen::RowVector2d K(-1, -0.8);
  const Eigen::Matrix2d step = A + B * K;

  // |position| <= 2, |speed| <= 1 and |u| <= 1.5, as G x <= g.
  Eigen::MatrixXd G(6, 2);
  G << Eigen::Matrix2d::Identity(), -Eigen::Matrix2d::Identity(), K, -K;
  const Eigen::VectorXd g{{2, 1, 2, 1, 1.5, 1.5}};

  auto safe = facetry::remove_redundant_inequalities(G, g);
  Eigen::MatrixXd later = G;
  int steps = 0;
  for (bool grew = true; grew && steps < 100; ++steps) {
    later *= step;
    const Eigen::Index known = safe.H.rows();
    Eigen::MatrixXd H(known + 6, 2);
    Eigen::VectorXd b(known + 6);
    H << safe.H, later;
    b << safe.b, g;
    safe = facetry::remove_redundant_inequalities(H, b);
    grew = safe.kept.back() >= known;
  }

  const auto corners = facetry::enumerate_vertices(safe.H, safe.b);
  std::cout << "after " << steps << " steps: " << safe.H.rows() << " inequalities, area "
            << facetry::volume(corners) << " of the " << facetry::volume(facetry::enumerate_vertices(G, g))
            << " within the limits\n";

  // The set is invariant if each of its corners is within the limits and steps back into it.
  const auto set = facetry::enumerate_facets(corners);
  bool invariant = set.dimension == 2 && set.bounded;
  for (const auto& x : corners.V.rowwise()) {
    invariant = invariant && (G * x.transpose() - g).maxCoeff() < 1e-9 &&
                facetry::contains(set, step * x.transpose(), 1e-9);
  }
  return invariant ? 0 : 1;
}
