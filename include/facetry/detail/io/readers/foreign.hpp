// Recognises files that are not read, so that they are refused by name and not taken for tables.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "cells.hpp"

namespace facetry::detail {

inline constexpr const char* orbits_note =
    "the file has only one row of each orbit, and those rows alone are read";

inline constexpr const char* polymake_refusal =
    "this is a polymake file, which is not read; put its VERTICES or FACETS, as they are, between the "
    "'begin' and 'end' of an .ext or .ine file";

struct ForeignKind {
  std::string_view start;
  const char* name;
  const char* advice;
};

[[noreturn]] inline void refuse_kind(const Source& source, const ForeignKind& kind) {
  source.fail_at(0, std::string("this is ") + kind.name + ", which is not read; " + kind.advice);
}

inline constexpr const char* save_as_csv = "save the numbers as CSV";
inline constexpr const char* save_as_mesh = "export it as PLY, STL, OBJ or OFF";

inline void refuse_foreign_bytes(Source& source) {
  using namespace std::string_view_literals;
  const std::string_view head = source.peek(Source::block_bytes);
  constexpr const char* unpack = "unpack it first";
  constexpr const char* from_matlab = "save the matrix with writematrix or save -ascii";
  if (head.substr(0, 4) == "PK\3\4") {  // a zip archive names its members
    if (has_part(head, ".npy"))
      refuse_kind(source, {{}, "a NumPy archive (.npz)", "save one array with np.save, or unzip it"});
    if (has_part(head, "xl/")) refuse_kind(source, {{}, "an Excel workbook (.xlsx)", save_as_csv});
    if (has_part(head, "opendocument")) refuse_kind(source, {{}, "an OpenDocument file (.ods)", save_as_csv});
    if (has_part(head, "3dmodel")) refuse_kind(source, {{}, "a 3MF model", save_as_mesh});
    refuse_kind(source, {{}, "a zip archive, not a text file", unpack});
  }
  for (const ForeignKind& kind : {
           ForeignKind{"MATLAB 5.0 MAT", "a MATLAB file (.mat)", from_matlab},
           {"MATLAB 7.3 MAT", "a MATLAB file (.mat)", from_matlab},
           {"\x89HDF", "an HDF5 file", save_as_csv},
           {"\xd0\xcf\x11\xe0", "an old Office file (.xls)", save_as_csv},
           {"PAR1\x15", "a Parquet file", save_as_csv},
           {"ARROW1\0"sv, "an Arrow or Feather file", save_as_csv},
           {"SQLite format 3", "an SQLite database", save_as_csv},
           {"\x80\x04\x95", "a Python pickle", "save the array with np.save"},
           {"\x80\x05\x95", "a Python pickle", "save the array with np.save"},
           {"\x1f\x8b", "a gzip file", unpack},
           {"BZh91AY", "a bzip2 file", unpack},
           {"\xfd\x37zXZ", "an xz file", unpack},
           {"\x28\xb5\x2f\xfd", "a zstd file", unpack},
           {"glTF\2", "a glTF scene (.glb)", save_as_mesh},
           {"Kaydara FBX", "an FBX scene", save_as_mesh},
           {"LASF", "a LAS point cloud", "export it as PLY or .xyz"},
           {"%PDF-", "a PDF document", save_as_csv},
           {"\x89PNG", "a PNG picture", save_as_csv},
           {"\xff\xd8\xff", "a JPEG picture", save_as_csv},
           {"# vtk DataFile", "a VTK file", save_as_mesh},
           {"$MeshFormat", "a Gmsh file", save_as_mesh},
           {"# .PCD", "a PCD point cloud", "export it as PLY or .xyz"},
           {"%%MatrixMarket", "a Matrix Market file", save_as_csv},
           {"ISO-10303-21", "a STEP model", save_as_mesh},
       }) {
    if (head.substr(0, kind.start.size()) == kind.start) refuse_kind(source, kind);
  }
}

/// polymake's plain files have sections in capitals, whose rows start with the homogenising coordinate.
inline bool looks_like_polymake(const Preview& preview) {
  for (auto line = preview.begin(); line != preview.end(); ++line) {
    const std::string_view word = trim(*line);
    if (begins_with(word, "_application ") || begins_with(word, "_type polytope")) return true;
    const auto end = std::find_if_not(line + 1, preview.end(), starts_with_number);
    if (end == line + 1) continue;
    const auto homogeneous = [](std::string_view row) { return is_one_of(take_word(row, " "), {"0", "1"}); };
    if (word == "FACETS" || word == "INEQUALITIES")
      return std::none_of(line + 1, end, [](std::string_view row) { return has_any(row, "<=>,;"); });
    const auto is_point = [](std::string_view row) { return first_word(row) == "1"; };
    return (word == "POINTS" || word == "VERTICES") && is_point(line[1]) &&
           std::all_of(line + 1, end, homogeneous);
  }
  return false;
}

/// Triangle's and TetGen's nodes open with the numbers of points, coordinates, attributes and markers. Each
/// row then starts with its own number.
inline void refuse_node_list(const Source& source, const Preview& preview) {
  const auto first = std::find_if(preview.begin(), preview.end(), starts_with_number);
  if (first == preview.end()) return;
  Cells cells;
  split_cells(table_content(*first), ' ', cells);
  const auto count = [&](Index j) { return j < cells.size() ? to_count(cells[j]).value_or(-1) : -1; };
  const std::int64_t points = count(0);
  const std::int64_t d = count(1);
  if (cells.size() != 4 || d < 2 || d > 3 || count(2) < 0 || count(3) < 0 || count(3) > 1) return;
  const std::int64_t width = 1 + d + count(2) + count(3);
  std::int64_t rows = 0;
  std::int64_t start = 0;
  for (auto line = first + 1; line != preview.end(); ++line) {
    if (!starts_with_number(*line)) continue;
    split_cells(table_content(*line), ' ', cells);
    if (rows == 0 && count(0) == 1) start = 1;
    if (cells.size() != width || count(0) != start + rows++ || rows > points) return;
  }
  if (rows < 3) return;
  source.fail_at(0, "this looks like a .node file of Triangle or TetGen; read its points with --skip " +
                        std::to_string(source.number() + (first - preview.begin()) + 1) + " --columns 2-" +
                        std::to_string(d + 1) + ", or all its numbers with --from table");
}

inline void refuse_foreign_text(const Source& source, const Preview& preview) {
  const auto any = [&](std::string_view word) {
    return std::any_of(preview.begin(), preview.end(),
                       [&](std::string_view line) { return first_word(line) == word; });
  };
  const auto first =
      std::find_if(preview.begin(), preview.end(), [](std::string_view line) { return !trim(line).empty(); });
  const std::string_view opening = first == preview.end() ? std::string_view() : trim(*first);
  if (begins_with(opening, "<svg"))
    refuse_kind(source, {{}, "an SVG picture", "give the file that it was drawn from"});
  if (begins_with(opening, "<?xml") || begins_with(opening, "<!doctype") || begins_with(opening, "<html")) {
    if (std::any_of(preview.begin(), preview.end(),
                    [](std::string_view line) { return has_part(line, "polymake"); }))
      source.fail_at(0, polymake_refusal);
    refuse_kind(source, {{}, "an XML or HTML document", save_as_csv});
  }
  if (any("amb_space"))
    refuse_kind(source, {{}, "an input file of Normaliz", "write its rows as an .ext or .ine file"});
  if (any("ROWS") && any("COLUMNS"))
    refuse_kind(source, {{}, "an MPS file", "write its constraints and bounds as inequalities"});
  if (any("FIELDS") && any("DATA"))
    refuse_kind(source, {{}, "a PCD point cloud", "export it as PLY or .xyz"});
  const auto opens_variable = [](std::string_view line) { return begins_with(line, "# name: "); };
  if (begins_with(opening, "# created by octave") &&
      std::count_if(preview.begin(), preview.end(), opens_variable) > 1)
    refuse_kind(source, {{}, "an Octave file of several variables", "save one matrix with save -ascii"});
  if (any("MeshVersionFormatted")) refuse_kind(source, {{}, "a Medit mesh", save_as_mesh});
  refuse_node_list(source, preview);
  if (looks_like_polymake(preview))
    source.fail_at(0, std::string(polymake_refusal) + " (if it is not, --from names its format)");
}

}  // namespace facetry::detail
