// The five examples of Yang's "A Facet Enumeration Algorithm for Convex Polytopes", checked against its
// results.
#include <facetry/facetry.hpp>
#include <iostream>

namespace {

using Eigen::MatrixXd;

struct Example {
  const char* name;
  MatrixXd V;
  MatrixXd Hb;  // the paper's rows of H, each followed by its b
};

MatrixXd cube(int d, double low, double high) {
  return MatrixXd::NullaryExpr(
      1 << d, d, [=](Eigen::Index k, Eigen::Index c) { return (k >> c) % 2 == 0 ? low : high; });
}

MatrixXd with_opposites(const MatrixXd& rows) {
  return (MatrixXd(2 * rows.rows(), rows.cols()) << rows, -rows).finished();
}

MatrixXd with_ones(const MatrixXd& H) {
  return (MatrixXd(H.rows(), H.cols() + 1) << H, Eigen::VectorXd::Ones(H.rows())).finished();
}

bool run(const Example& example) {
  facetry::Options options;
  options.method = facetry::Method::branch_search;
  options.scaling = facetry::Scaling::centroid;
  const facetry::Facets<double> hull = facetry::enumerate_facets(example.V, options);

  MatrixXd Hb(hull.H.rows(), hull.H.cols() + 1);
  Hb << hull.H, hull.b;
  bool same = Hb.rows() == example.Hb.rows();
  for (const auto& row : example.Hb.rowwise())
    same = same && (Hb.rowwise() - row).rowwise().norm().minCoeff() < 1e-12;
  std::cout << "Example " << example.name << (same ? ", as in the paper" : ", NOT as in the paper")
            << ". Edges: " << hull.report.edges_by_projection << " by Theorem 2.1, "
            << hull.report.edges_by_lp << " by Theorem 2.2. Facets: " << hull.report.facets_by_branches
            << " by branches. H and b:\n"
            << Hb << "\n\n";
  return same;
}

}  // namespace

int main() {
  const Example examples[] = {
      {"4.1, a triangle", MatrixXd{{0, 0}, {3, 0}, {0, 3}}, MatrixXd{{0, -1, 0}, {-1, 0, 0}, {1, 1, 3}}},
      {"4.2, a cube", cube(3, 0, 1),
       MatrixXd{{-2, 0, 0, 0}, {0, -2, 0, 0}, {0, 0, -2, 0}, {2, 0, 0, 2}, {0, 2, 0, 2}, {0, 0, 2, 2}}},
      {"4.3, an octahedron", with_opposites(MatrixXd::Identity(3, 3)), with_ones(cube(3, -1, 1))},
      {"4.4, a cross-polytope", with_opposites(MatrixXd::Identity(4, 4)), with_ones(cube(4, -1, 1))},
      {"4.5, a prism",
       with_opposites(
           MatrixXd{{1, 0, 1}, {1, 0, -1}, {1.25, -1, 1}, {1.25, -1, -1}, {0.25, -1, 1}, {0.25, -1, -1}}),
       with_ones(with_opposites(MatrixXd{{0, 0, 1}, {0, 1, 0}, {1, 0.25, 0}, {1, 1.25, 0}}))},
  };
  bool all_same = true;
  for (const Example& example : examples) all_same = run(example) && all_same;
  return all_same ? 0 : 1;
}
