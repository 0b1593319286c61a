// The five stages of the paper's method, one by one, on its Example 4.5 in exact fractions.
#include <facetry/stages.hpp>
#include <iostream>

using facetry::Rational;

int main() {
  // A prism over a hexagon, a point per row.
  const Eigen::MatrixXd hexagon{{1, 0}, {1.25, -1}, {0.25, -1}, {-1, 0}, {-1.25, 1}, {-0.25, 1}};
  Eigen::MatrixXd prism(12, 3);
  for (int k = 0; k < 12; ++k) prism.row(k) << hexagon.row(k / 2), (k % 2 == 0 ? 1 : -1);
  const facetry::Matrix<Rational> V = prism.cast<Rational>();

  const facetry::Centering centering(V);
  std::cout << "1. The centroid is " << centering.centroid().transpose() << ".\n";

  const facetry::EdgeDetector detector(centering);
  const bool undecided = detector.project(0, 1) == facetry::ProjectionVerdict::undecided;
  const facetry::EdgeProgram<Rational> optimum = detector.linear_program(0, 1);
  std::cout << "2. Projection " << (undecided ? "cannot decide" : "decides")
            << " whether points 0 and 1 are an edge. "
            << "The linear program gives f = " << optimum.f << ", which is negative for an edge.\n";

  const facetry::AdjacencyMatrix D(detector);
  std::cout << "3. D has " << D.report().edges_by_projection << " edges by projection and "
            << D.report().edges_by_lp << " by linear programs:\n"
            << D.dense() << '\n';

  const facetry::BranchSearch search(centering, D);
  std::cout << "4. Branches find " << search.report().facets_by_branches
            << " facets. F has a row for each, and a column for each point:\n"
            << search.F() << '\n';

  const facetry::Assembly result(centering, search);
  std::cout << "5. The facets are H x <= b, with H\n"
            << result.H() << "\nand b " << result.b().transpose() << '\n';

  // Each point must satisfy every row, with equality exactly where F says so.
  const facetry::Matrix<Rational> slack = result.b().replicate(1, V.rows()) - result.H() * V.transpose();
  const bool consistent =
      slack.minCoeff() == 0 && (slack.array() == Rational(0)).cast<int>().matrix() == search.F();
  const bool as_in_paper =
      undecided && optimum.f == Rational(-1, 2) && D.edge_count() == 18 && result.H().rows() == 8;
  if (!consistent || !as_in_paper) std::cerr << "The result is not the paper's.\n";
  return consistent && as_in_paper ? 0 : 1;
}
