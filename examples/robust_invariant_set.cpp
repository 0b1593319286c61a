// How far a disturbance can push a stable system: the minimal robust invariant set W + A W + A^2 W + ...
// Once A^s W lies in a W, the first s terms over 1 - a are invariant and hold it (Rakovic and others, 2005).
#include <facetry/polyhedron.hpp>
#include <iostream>

int main() {
  using Set = facetry::Polyhedron<double>;
  const Eigen::MatrixXd A{{0.67, 0.35}, {-0.66, -0.3}};
  const Eigen::MatrixXd I = Eigen::MatrixXd::Identity(2, 2);
  const Set W = Set::box(Eigen::Vector2d(-0.1, -0.1), Eigen::Vector2d(0.1, 0.1));
  const double a = 1e-4;

  Set sum = W;
  int terms = 1;
  for (Set term = affine_image(W, A); !contains(affine_image(W, a * I), term);
       term = affine_image(term, A), ++terms)
    sum = minkowski_sum(sum, term);
  const Set tube = affine_image(sum, I / (1 - a));

  // What is left of the limits for the undisturbed system.
  const Set limits = Set::box(Eigen::Vector2d(-1, -1), Eigen::Vector2d(1, 1));
  const Set tightened = pontryagin_difference(limits, tube);
  std::cout << terms << " terms, " << tube.facets().H.rows() << " sides, good to "
            << tube.facets().report.error << "; the limits shrink to "
            << tightened.bounding_box().upper.transpose() << '\n';

  const bool is_invariant = contains(tube, minkowski_sum(affine_image(tube, A), W));
  const bool is_tight = !contains(sum, minkowski_sum(affine_image(sum, A), W));
  return is_invariant && is_tight && contains(limits, minkowski_sum(tightened, tube)) ? 0 : 1;
}
