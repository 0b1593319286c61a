// Meshes and SVG pictures.
#include <Eigen/Geometry>
#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"
#include "support/program.hpp"

namespace pictures_test {

using namespace program;

const std::string cube = "x,y,z\n1,1,1\n0,0,0\n0,0,2\n0,2,0\n0,2,2\n2,0,0\n2,0,2\n2,2,0\n2,2,2\n";

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) ++count;
  return count;
}

int edges_in(const std::string& svg, const std::string& group) {
  const std::size_t start = svg.find("class=\"" + group);
  return start == std::string::npos
             ? 0
             : occurrences(svg.substr(start, svg.find("</g>", start) - start), "<path");
}

/// By the divergence theorem. It is the volume only if every face is in order and faces outwards.
double enclosed_volume(const std::string& off) {
  std::istringstream stream(off.substr(3));
  std::size_t vertices = 0;
  std::size_t faces = 0;
  std::size_t edges = 0;
  stream >> vertices >> faces >> edges;
  CHECK(vertices + faces == edges + 2);
  std::vector<Eigen::Vector3d> V(vertices);
  for (Eigen::Vector3d& v : V) {
    stream >> v.x() >> v.y() >> v.z();
    v += Eigen::Vector3d(5, 7, 11);  // so that no face's plane holds the origin
  }
  double volume = 0;
  for (std::size_t size = 0; stream >> size;) {
    std::vector<std::size_t> face(size);
    for (std::size_t& corner : face) stream >> corner;
    for (std::size_t k = 2; k < size; ++k)
      volume += V.at(face[0]).dot(V.at(face[k - 1]).cross(V.at(face[k]))) / 6;
  }
  return volume;
}

TEST_CASE("Mesh faces are whole polygons that face outwards", "[cli]") {
  const std::string off = facetry_with("--to off", cube).out;
  CHECK_THAT(off, mentions("OFF\n8 6 12\n"));
  CHECK(enclosed_volume(off) == Approx(8));
  CHECK(enclosed_volume(Folder().run("facetry | facetry --to off", cube).out) == Approx(8));
  CHECK(enclosed_volume(facetry_with("--to off", "x,y,z\n0,0,0\n0.5,0,0\n0,3,0\n0,0,-4\n").out) == Approx(1));
  CHECK(Folder().run("facetry --to obj | facetry --count", cube).out == "6\n");
}

TEST_CASE("Triangles cover the same closed surface, from either description", "[cli]") {
  for (const char* command :
       {"facetry --to off --triangulate", "facetry | facetry --to off --triangulate",
        "facetry --to ply | facetry --to stl-binary | facetry --to off --triangulate"}) {
    const std::string off = Folder().run(command, cube).out;
    CHECK_THAT(off, mentions("OFF\n8 12 18\n"));
    CHECK(enclosed_volume(off) == Approx(8));
  }
  CHECK(occurrences(facetry_with("--to obj --triangulate", cube).out, "f ") == 12);
  CHECK(occurrences(facetry_with("--to stl", cube).out, "endfacet") == 12);
  CHECK_THAT(facetry_with("--to ply", cube).out, mentions("element face 12\n"));
  CHECK(occurrences(facetry_with("--to obj --triangulate", "x,y\n0,0\n2,0\n2,1\n0,1\n").out, "f ") == 2);
}

TEST_CASE("Rounded inequalities keep their facets in a mesh", "[cli]") {
  const std::string pyramid =
      "z >= 0\n0.33333333 x + z <= 1\n-0.33333334 x + z <= 1\n0.14285714 y + z <= 1.00000001\n"
      "-0.14285715 y + z <= 0.99999999\n";
  const std::string off = facetry_with("--to off", pyramid).out;
  CHECK_THAT(off, mentions("OFF\n5 5 8\n"));
  CHECK(enclosed_volume(off) == Approx(28));
}

TEST_CASE("Flat sets are one face, and unbounded ones have no mesh", "[cli]") {
  CHECK(facetry_with("--to obj", "x,y\n0,0\n1,1\n1,0\n0,1/2\n").out ==
        "v 0 0 0\nv 1 1 0\nv 1 0 0\nv 0 0.5 0\nf 1 3 2 4\n");
  CHECK(facetry_with("--to obj", "x,y,z\n0,0,0\n1,1,1\n").out == "v 0 0 0\nv 1 1 1\nl 1 2\n");
  CHECK_THAT(facetry_with("--to off", "1,0,>=,0\n").err, mentions("unbounded"));
  CHECK_THAT(facetry_with("--svg", cyclic(6, 4)).err, mentions("see --project"));
  CHECK(facetry_with("--svg --project 1-3", cyclic(6, 4)).status == 0);
}

TEST_CASE("A cube shows three faces, nine edges and three dashed ones, and the rows of its vertices",
          "[cli]") {
  const std::string svg = facetry_with("--svg", cube).out;
  CHECK(occurrences(svg, "<polygon") == 3);
  CHECK(edges_in(svg, "visible") == 9);
  CHECK(edges_in(svg, "hidden") == 3);
  CHECK(occurrences(svg, "<circle") == 8);
  CHECK(occurrences(svg, ">9</text>") == 1);
  CHECK(occurrences(svg, ">1</text>") == 0);
  CHECK(occurrences(facetry_with("--svg", cyclic(50, 2)).out, "<circle") == 0);
}

TEST_CASE("Unbounded, thin and empty sets are drawn", "[cli]") {
  for (const char* quadrant : {"1,0,>=,0\n0,1,>=,0.5\n", "kind,x,y\nray,1,0\nray,0,1\n"}) {
    const std::string svg = facetry_with("--svg", quadrant).out;
    CHECK(edges_in(svg, "visible") == 2);
    CHECK(edges_in(svg, "cut") == 2);
    CHECK(occurrences(svg, "<circle") == 1);
  }
  CHECK_THAT(facetry_with("--svg", "x,y\n0,0\n1e300,0\n0,1e295\n").out,
             mentions("each axis has its own scale"));
  CHECK_THAT(facetry_with("--svg", "0,0,<=,-1\n").out, mentions("the empty set"));
  for (const char* small : {"x,y\n1,2\n", "x,y,z\n1,2,3\n", "x,y,z\n1,2,3\n1,2,4\n", "0,0,1,=,0\n"}) {
    const Outcome outcome = facetry_with("--svg", small);
    CHECK(outcome.status == 0);
    CHECK_FALSE(io_text::has(outcome.out, "nan"));
  }
}

TEST_CASE("--svg names a second file, or stands alone, and a file's name stays text", "[cli]") {
  const Folder folder;
  folder.put("<b>&\n.ext", triangle);
  CHECK(folder.run("facetry --svg a.svg *.ext").out == triangle_facets);
  CHECK_THAT(folder.get("a.svg"), mentions("<title>&lt;b&gt;&amp; .ext</title>"));
  CHECK(folder.run("facetry --svg *.ext").out == folder.get("a.svg"));
  CHECK(folder.run("facetry *.ext -o b.svg && cmp a.svg b.svg").status == 0);
  CHECK_THAT(folder.run("facetry *.ext --to obj").out, mentions("# <b>& .ext\nv "));
}

TEST_CASE("The manual's picture has the edges that the program draws", "[cli]") {
  const std::string drawn =
      Folder().run("facetry --svg '" FACETRY_SOURCE_DIR "/examples/data/example_4_5.ext'").out;
  const std::string kept = Folder().run("cat '" FACETRY_SOURCE_DIR "/docs/example_4_5.svg'").out;
  CHECK(edges_in(drawn, "visible") + edges_in(drawn, "hidden") == 18);
  CHECK(edges_in(kept, "visible") == edges_in(drawn, "visible"));
  CHECK(edges_in(kept, "hidden") == edges_in(drawn, "hidden"));
}

TEST_CASE("A mesh that makes no sense is refused", "[cli]") {
  facetry::io::Mesh mesh;
  CHECK_THROWS_AS(io_text::written(mesh, facetry::io::Format::off), facetry::InvalidInput);
  mesh.vertices.setZero(2, 3);
  CHECK_THROWS_AS(io_text::written(mesh, facetry::io::Format::json), facetry::InvalidInput);
  mesh.faces.push_back(std::vector<int>{0, 1, 2});
  CHECK_THROWS_AS(io_text::written(mesh, facetry::io::Format::svg), facetry::InvalidInput);
}

}  // namespace pictures_test
