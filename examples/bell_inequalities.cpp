// Every Bell inequality for two parties with three settings and two outcomes each: the facets of the hull of
// the 64 deterministic strategies, in the 15 probabilities p(a_i), p(b_k) and p(a_i b_k).
#include <facetry/facetry.hpp>
#include <iostream>
#include <map>

int main() {
  Eigen::MatrixXi strategies(64, 15);
  for (int s = 0; s < 64; ++s) {
    for (int i = 0; i < 6; ++i) strategies(s, i) = (s >> i) & 1;
    for (int i = 0; i < 9; ++i) strategies(s, 6 + i) = strategies(s, i / 3) * strategies(s, 3 + i % 3);
  }
  const auto hull = facetry::enumerate_facets(strategies);

  // Relabelling keeps the number of strategies that meet an inequality with equality, which tells the kinds
  // apart.
  const std::map<std::size_t, const char*> names{{48, "positivity"}, {32, "CHSH"}, {20, "I3322"}};
  std::map<std::size_t, int> counts;
  for (int f = 0; f < hull.H.rows(); ++f) {
    const std::size_t kind = hull.incidence[f].size();
    if (counts[kind]++ == 0)
      std::cout << names.at(kind) << ": (" << hull.H.row(f) << ") p <= " << hull.b(f) << '\n';
  }
  std::cout << hull.H.rows() << " inequalities:";
  for (const auto& [kind, count] : counts) std::cout << ' ' << count << ' ' << names.at(kind);
  std::cout << '\n';
  return hull.H.rows() == 684 && counts[48] == 36 && counts[32] == 72 && counts[20] == 576 ? 0 : 1;
}
