// The largest set of states from which some input keeps a cart within its limits for ever. Each step keeps
// the states that can be steered into the last set. With a file name, it draws the sets there as SVG.
#include <facetry/operations/facet_polygon.hpp>
#include <facetry/polyhedron.hpp>
#include <fstream>
#include <iostream>
#include <vector>

namespace {

void draw(const std::vector<facetry::Polyhedron<double>>& sets, std::ostream& svg) {
  svg << R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="-330 -190 660 400" font-family="sans-serif" font-size="15">)"
      << '\n'
      << R"(<rect x="-330" y="-190" width="660" height="400" fill="white"/>)" << '\n';
  for (const auto& set : sets) {
    const auto hull = facetry::enumerate_facets(set.generators());
    svg << R"(<polygon stroke="#234" fill=")" << (&set == &sets.back() ? "#7fb3dd" : "#eef2f6")
        << R"(" points=")";
    for (const int i : facetry::polygon(set.generators(), hull))
      svg << 60 * set.generators().V(i, 0) << ',' << -40 * set.generators().V(i, 1) << ' ';
    svg << "\"/>\n";
  }
  svg << R"(<g text-anchor="middle"><text y="5">invariant</text><text y="190">position, from -5 to 5</text>)"
      << R"svg(<text transform="rotate(-90)" y="-310">speed, from -4 to 4</text></g></svg>)svg" << '\n';
}

}  // namespace

int main(int count, char** arguments) {
  using Set = facetry::Polyhedron<double>;
  const Eigen::MatrixXd AB{{1, 0.5, 0.125}, {0, 1, 0.5}};  // the next state is [A B] (x, u)
  const Set states = Set::box(Eigen::Vector2d(-5, -4), Eigen::Vector2d(5, 4));
  const Set inputs = Set::from_points(Eigen::MatrixXd{{-1}, {1}});

  std::vector<Set> sets{states};
  while (sets.size() < 50) {
    const Set steerable =
        project(intersection(cartesian_product(states, inputs), preimage(sets.back(), AB)), {0, 1});
    if (steerable == sets.back()) break;
    sets.push_back(steerable);
  }
  const Set& invariant = sets.back();
  std::cout << "after " << sets.size() - 1 << " steps: " << invariant.facets().H.rows() << " sides, area "
            << volume(invariant) << " of " << volume(states) << '\n';
  if (count > 1) {
    std::ofstream file(arguments[1]);
    draw(sets, file);
    if (!file.flush()) return 1;
  }

  // Full braking from the speed v takes the way v^2 / 2, so at the speed 4 the cart must be at -3 or before.
  const auto holds = [&](double position, double speed) {
    return contains(invariant, Eigen::Vector2d(position, speed));
  };
  return sets.size() == 9 && holds(-3, 4) && !holds(-2.99, 4) && holds(3, 2) && !holds(3.01, 2) ? 0 : 1;
}
