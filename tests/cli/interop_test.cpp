// lrs, cddlib and Qhull read what the program writes, and the program reads what they write.
#include <cmath>
#include <map>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"
#include "support/program.hpp"

namespace interop_test {

using namespace program;
namespace io = facetry::io;

bool installed(const std::string& tool) {
  const bool found = Folder().run("command -v " + tool).status == 0;
  if (!found) WARN(tool << " is not installed");
  return found;
}

// Fractions, a flat set, rays, a line, a cone, and numbers that make lrs start again in wider arithmetic.
std::vector<std::string> polyhedra() {
  return {"x,y,z\n1/2,0,0\n0,-2/3,0\n0,0,5\n1,1,1\n-1,1/7,0\n0,0,1\n", "x,y,z\n1,0,0\n0,1,0\n0,0,1\n1,1,-1\n",
          "kind,x,y,z\npoint,1,0,0\npoint,0,1/2,0\nray,1,1,0\nline,0,1,2\n",
          "kind,x,y,z\nray,1,0,1\nray,0,1,1\nray,-1,0,1\nray,0,-1,1\n", cyclic(10, 8)};
}

TEST_CASE("lrs and cddlib convert the program's output back, and it reads theirs", "[cli]") {
  const std::map<std::string, std::string> peers = {{"lrs", "lrs file"},
                                                    {"cddexec_gmp", "cddexec_gmp --rep <file"}};
  for (const auto& [tool, command] : peers) {
    if (!installed(tool)) continue;
    for (const std::string& polyhedron : polyhedra()) {
      CAPTURE(tool, polyhedron);
      const Folder folder;
      const std::string H = folder.run("facetry", polyhedron).out;
      const std::string V = folder.run("facetry", H).out;
      REQUIRE(io_text::has(V, "V-representation"));
      folder.put("file", H);
      CHECK(folder.run(command + " | facetry").out == H);
      folder.put("file", V);
      CHECK(folder.run(command + " | facetry").out == V);
    }
  }
}

TEST_CASE("Answers after the end do not disturb lrs or cddlib", "[cli]") {
  if (!installed("lrs") || !installed("cddexec_gmp")) return;
  const Folder folder;
  folder.run("facetry --incidence --adjacency --volume -o file", triangle);
  CHECK(folder.run("lrs file | facetry").out == triangle_facets);
  CHECK(folder.run("cddexec_gmp --rep <file | facetry").out == triangle_facets);
}

/// From the output `n Fv`, each facet's vertices and its hyperplane.
std::map<std::set<int>, std::vector<double>> planes_by_vertices(const std::string& text) {
  std::istringstream stream(text);
  std::size_t width = 0;
  std::size_t count = 0;
  stream >> width >> count;
  std::vector<std::vector<double>> rows(count, std::vector<double>(width));
  for (std::vector<double>& row : rows) {
    for (double& x : row) stream >> x;
  }
  const facetry::Incidence lists = io::read_incidence(stream);
  REQUIRE(lists.size() == count);
  std::map<std::set<int>, std::vector<double>> planes;
  for (std::size_t f = 0; f < count; ++f) planes[{lists[f].begin(), lists[f].end()}] = rows[f];
  return planes;
}

TEST_CASE("Qhull's n and Fv are matched up to order and rounding", "[cli]") {
  if (!installed("qconvex")) return;
  for (const char* points : {"rbox c 20 D3 t1", "rbox 40 s D4 t2", "rbox 30 z D2 t3"}) {
    CAPTURE(points);
    const Folder folder;
    folder.put("points", folder.run(points).out);
    const auto theirs = planes_by_vertices(folder.run("qconvex n Fv <points").out);
    const auto ours = planes_by_vertices(folder.run("facetry points --to qhull --incidence").out);
    REQUIRE(ours.size() == theirs.size());
    for (const auto& [vertices, plane] : theirs) {
      REQUIRE(ours.count(vertices) == 1);
      for (std::size_t j = 0; j < plane.size(); ++j)
        CHECK(ours.at(vertices)[j] == Approx(plane[j]).epsilon(1e-10).margin(1e-10));
    }
    const std::string count = std::to_string(theirs.size()) + "\n";
    CHECK(folder.run("facetry points --no-convert --to qhull | qconvex Fv | head -n 1").out == count);
  }
  CHECK(Folder().run("rbox c D4 | qconvex n | facetry --from qhull-n --count").out == "16\n");
  CHECK(Folder().run("rbox d D3 | qconvex FD n | facetry --count").out == "6\n");
}

}  // namespace interop_test
