// Every Bell inequality for two parties with three settings and two outcomes each: the facets of the hull of
// the 64 deterministic strategies, in the 15 probabilities p(a_i), p(b_k) and p(a_i b_k). Relabelling the
// parties, settings and outcomes sorts them into three classes, and the library finds that group by itself.
#include <facetry/symmetry.hpp>
#include <iostream>
#include <map>
#include <string>

int main() {
  Eigen::MatrixXi strategies(64, 15);
  for (int s = 0; s < 64; ++s) {
    for (int i = 0; i < 6; ++i) strategies(s, i) = (s >> i) & 1;
    for (int i = 0; i < 9; ++i) strategies(s, 6 + i) = strategies(s, i / 3) * strategies(s, 3 + i % 3);
  }
  const auto classes = facetry::enumerate_facet_orbits(strategies);
  std::cout << classes.total() << " inequalities, and " << classes.group.order << " relabellings\n";

  // The number of strategies that meet an inequality with equality tells which class it is.
  const std::map<std::size_t, std::string> names{{48, "positivity"}, {32, "CHSH"}, {20, "I3322"}};
  const auto& one = classes.representatives;
  std::map<std::string, facetry::Integer> sizes;
  for (int k = 0; k < one.H.rows(); ++k) {
    const std::string& name = names.at(one.incidence[k].size());
    sizes[name] = classes.sizes[static_cast<std::size_t>(k)];
    std::cout << sizes[name] << ' ' << name << ", such as (" << one.H.row(k) << ") p <= " << one.b(k) << '\n';
  }

  // Clauser and Horne's inequality: p(a0 b0) + p(a0 b1) + p(a1 b0) - p(a1 b1) - p(a0) - p(b0) <= 0.
  const Eigen::VectorXi clauser_horne{{-1, 0, 0, -1, 0, 0, 1, 1, 0, 1, -1, 0, 0, 0, 0}};
  const std::string& kind = names.at(one.incidence[classes.orbit_of(clauser_horne, 0).value()].size());
  std::cout << "Clauser and Horne's is of the class " << kind << '\n';
  return kind == "CHSH" && sizes["positivity"] == 36 && sizes["CHSH"] == 72 && sizes["I3322"] == 576 ? 0 : 1;
}
