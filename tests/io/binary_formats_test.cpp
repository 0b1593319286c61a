// STL, PLY and .npy files, and the files that are refused by name.
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace binary_formats_test {

using namespace io_text;
using namespace std::string_literals;
using facetry::LimitExceeded;
using io::Format;

std::string bytes(std::uint64_t bits, int size, bool big_endian = false) {
  std::string out;
  for (int i = 0; i < size; ++i) out += static_cast<char>(bits >> 8 * (big_endian ? size - 1 - i : i) & 0xff);
  return out;
}

std::string floats(std::initializer_list<float> numbers, bool big_endian = false) {
  std::string out;
  for (const float x : numbers) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &x, sizeof x);
    out += bytes(bits, 4, big_endian);
  }
  return out;
}

std::string binary_stl(std::string title, std::uint32_t count) {
  title.resize(80, '\0');
  return title + bytes(count, 4) + floats({0, 0, 1, 0, 0, 7, 2.5F, 0, 7, 0, -3, 7}) + bytes(0, 2);
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data,
                const std::string& by_columns = "False") {
  const std::string header =
      "{'descr': " + type + ", 'fortran_order': " + by_columns + ", 'shape': " + shape + ", }\n";
  return "\x93NUMPY" + bytes(1, 2) + bytes(header.size(), 2) + header + data;
}

std::string ply(const std::string& format, const std::string& vertices = "2") {
  return "ply\nformat " + format +
         " 1.0\ncomment 7 8 9\nelement face 1\nproperty list uchar short corners\n" + "element vertex " +
         vertices + "\nproperty uchar red\nproperty float y\nproperty float x\n" +
         "property short z\nend_header\n";
}

const std::string corners = "point (0, 0, 7)\npoint (2.5, 0, 7)\npoint (0, -3, 7)\n";

TEST_CASE("STL gives its corners and not its normals", "[io]") {
  const std::string text =
      "solid part 12\n facet normal 0 0 1\n  outer loop\n   vertex 0 0 7\n   vertex 2.5e0 0 7\n   vertex 0 "
      "-3 7\n"
      "  endloop\n endfacet\n";
  CHECK(meaning(text + "endsolid part 12\n") == corners);
  CHECK(has(refusal(text), "cut short"));
  for (const char* title : {"", "solid exported", "1 2 3\n4 5 6\n"})
    CHECK(meaning(binary_stl(title, 1)) == corners);
  CHECK(read(binary_stl("", 1)).rounding.precision == 0x1p-24);
}

TEST_CASE("PLY gives x, y and z by name, in any order of elements and either order of bytes", "[io]") {
  const std::string expected = "point (2, 0.5, -3)\npoint (4, 1, 6)\n";
  CHECK(meaning(ply("ascii") + "2 0 1\n255 0.5 2 -3\n0 1 4 6\n") == expected);
  for (const bool big : {false, true}) {
    const std::string file = ply(big ? "binary_big_endian" : "binary_little_endian") + "\2" + bytes(0, 2) +
                             bytes(1, 2, big) + "\n" + floats({0.5F, 2}, big) + bytes(0xfffd, 2, big) + "\r" +
                             floats({1, 4}, big) + bytes(6, 2, big);
    CHECK(meaning(file) == expected);
    CHECK(read(file).rounding.precision == 0x1p-24);
    CHECK(has(notes(file), "'red'"));
    CHECK(has(refusal(file.substr(0, file.size() - 1)), "stops in 'vertex' 2 of 2"));
    CHECK(has(refusal(file + "more"), "more follows"));
  }
  CHECK(has(refusal(ply("ascii") + "2 0 1\n255 0.5 2\n0 1 4 6\n"), "do not have the numbers"));
  CHECK(has(refusal(ply("ascii", "1") + "2 0 1\n255 0.5 2 -3\n0 1 4 6\n"), "more follows"));
}

TEST_CASE("A .npy file may hold any plain type, by rows or by columns", "[io]") {
  CHECK(meaning(npy("'<f4'", "(2, 2)", floats({1, 2.5F, 3, 4}))) == "point (1, 2.5)\npoint (3, 4)\n");
  CHECK(meaning(npy("'>f4'", "(2, 2)", floats({1, 2.5F, 3, 4}, true), "True")) ==
        "point (1, 3)\npoint (2.5, 4)\n");
  CHECK(meaning(npy("'<f2'", "(1, 2)", bytes(0xc1003c00, 4))) == "point (1, -2.5)\n");
  CHECK(read(npy("'<f2'", "(1, 2)", bytes(0xc1003c00, 4))).rounding.precision == 0x1p-11);
  CHECK(meaning(npy("'|i1'", "(1, 2)", "\xff\x05")) == "point (-1, 5)\n");
  CHECK(meaning(npy("'<u8'", "(1, 1)", std::string(8, '\xff'))) == "point (18446744073709551615)\n");
  CHECK(read(npy("'<f4'", "(1, 1)", floats({1}))).rounding.precision == 0x1p-24);
  CHECK(meaning(npy("'<f4'", "(1, 1)", floats({0.375F})), exactly()) == "point (3/8)\n");
  io::ReadOptions options;
  options.inequalities = true;
  CHECK(meaning(npy("'|u1'", "(1, 3)", "\1\2\3"), options) == "x1 + 2 x2 <= 3\n");

  CHECK(has(refusal(npy("'<f4'", "(2,)", floats({1, 2}))), "reshape"));
  CHECK(has(refusal(npy("'|O'", "(1, 1)", "")), "'|O' is not read"));
  CHECK(has(refusal(npy("[('x', '<f4')]", "(1,)", floats({1}))), "named fields"));
  CHECK(has(refusal(npy("'<f4'", "(1, 1)", bytes(0x7fc00000, 4))), "NaN"));
  CHECK(has(refusal(npy("'<f4'", "(1, 1)", floats({1, 2}))), "more follows"));
}

TEST_CASE("No count is trusted beyond the length of the file, or past the limits", "[io]") {
  CHECK(has(refusal(binary_stl("", 16'000'000)), "stops at triangle 2 of 16000000"));
  CHECK(has(refusal<LimitExceeded>(binary_stl("", 0xffffffff), from(Format::stl)), "the number of rows"));
  CHECK(has(refusal(ply("binary_big_endian", "999999999") + '\0'), "stops in 'vertex' 1 of 999999999"));
  CHECK(has(refusal<LimitExceeded>(ply("ascii", "4294967298")), "the number of rows"));
  CHECK(has(refusal(npy("'<f8'", "(999999999, 5000)", "")), "stops after 0 numbers"));
  CHECK(has(refusal<LimitExceeded>(npy("'<f8'", "(4294967297, 1)", bytes(0, 8))), "the number of rows"));
  CHECK(has(refusal<LimitExceeded>(npy("'<f8'", "(1, 4294967297)", bytes(0, 8))), "the dimension"));
  CHECK(has(refusal("\x93NUMPY" + bytes(2, 2) + bytes(0xffffffff, 4) + "{"), "stops in its header"));
}

TEST_CASE("Other known files are refused by name", "[io]") {
  const std::vector<std::pair<std::string, std::string>> files = {
      {"PK\3\4\0\0points.npy"s, "(.npz), which is not read; save one array with np.save"},
      {"PK\3\4\0\0xl/workbook.xml"s, "(.xlsx), which is not read; save the numbers as CSV"},
      {"MATLAB 5.0 MAT-file, Platform: 1 2\n3 4\n", "(.mat), which is not read; save the matrix with"},
      {"_application polytope\n\nVERTICES\n1 0 0\n1 2 0\n", "polymake"},
      {"FACETS\n0 1 0\n4 -1 -1\n", "polymake"},
      {R"({"VERTICES": [["1", "0"]], "_type": "polytope::Polytope<Rational>"})", "polymake"},
      {"amb_space 2\ncone 2\n1 0\n1 3\n", "Normaliz"},
      {"# vtk DataFile Version 3.0\n0 0 1\n", "VTK"},
      {"# Created by Octave\n# name: A\n 4 1\n# name: B\n 2 2\n", "several variables"},
      {"\x1f\x8b\x08", "gzip"}};
  for (const auto& [content, name] : files) CHECK_THAT(refusal(content), mentions(name));
  io::ReadOptions options;
  options.name = "lost.ine";
  CHECK(has(refusal("4 -1 0\n0 1 0\n", options), "not that of a .ine file"));
}

TEST_CASE("Meshes are written as STL and PLY", "[io]") {
  io::Mesh mesh;
  mesh.vertices.resize(3, 3);
  mesh.vertices << 0, 0, 7, 2.5, 0, 7, 0, -3, 7;
  mesh.faces.push_back(std::vector<int>{0, 2, 1});
  CHECK(written(mesh, Format::stl) ==
        "solid hull\nfacet normal 0 0 1\n  outer loop\n    vertex 0 0 7\n    vertex 0 -3 7\n    vertex 2.5 0 "
        "7\n"
        "  endloop\nendfacet\nendsolid hull\n");
  const std::string binary = written(mesh, Format::stl_binary);
  CHECK(binary.size() == 134);
  CHECK(binary.substr(92) == floats({1, 0, 0, 7, 0, -3, 7, 2.5F, 0, 7}) + bytes(0, 2));
  CHECK(has(written(mesh, Format::ply), "end_header\n0 0 7\n2.5 0 7\n0 -3 7\n3 0 2 1\n"));
  CHECK(meaning(written(mesh, Format::ply_binary)) == corners);
  mesh.vertices(0, 0) = 0.1;
  CHECK(has(notes_on_writing(mesh, Format::stl_binary), "rounded"));
  mesh.vertices(0, 0) = 1e39;
  CHECK_THROWS_AS(written(mesh, Format::stl_binary), facetry::Overflow);
}

TEST_CASE("A .npy file is written with integers where they fit", "[io]") {
  const std::string file = written(read("x,y\n3,-1\n"), Format::npy);
  CHECK(has(file, "{'descr': '<i8', 'fortran_order': False, 'shape': (1, 2), }"));
  CHECK(file.substr(128) == bytes(3, 8) + std::string(8, '\xff'));
  CHECK(meaning(written(read("1,2,=,3\n"), Format::npy)) == "x1 + 2 x2 <= 3\n-x1 - 2 x2 <= -3\n");
  CHECK(has(notes_on_writing(read("x\n1/3\n"), Format::npy), "rounded to doubles"));
  CHECK_THROWS_AS(written(read("ray (1, 2)\n"), Format::npy), facetry::InvalidInput);
}

}  // namespace binary_formats_test
