// Passes a stream to the reader of its format.
#pragma once

#include <istream>
#include <optional>

#include "../../io/input.hpp"
#include "readers/detection.hpp"
#include "readers/json.hpp"
#include "readers/npy.hpp"
#include "readers/porta.hpp"
#include "readers/table.hpp"

namespace facetry::detail {

inline void check_options_suit(io::Format format, const Source& source) {
  using io::Format;
  const io::ReadOptions& options = source.options();
  const bool has_columns = is_table(format) || format == Format::array || format == Format::npy;
  if (!has_columns && (!options.columns.empty() || options.inequalities)) {
    source.fail_at(
        0,
        "--columns and --inequalities are for tables and arrays, and this is none; --from table says it is");
  }
}

inline io::Input read_binary(io::Format format, LineReader& source) {
  if (source.options().skip_lines > 0) source.fail("--skip drops lines, and a binary file has none");
  if (format == io::Format::npy) return NpyReader(source).read();
  return format == io::Format::ply_binary ? read_binary_ply(source) : read_binary_stl(source);
}

inline io::Input read_text(io::Format format, LineReader& lines) {
  using io::Format;
  if (is_table(format)) return read_table(lines, format == Format::xyz);
  switch (format) {
    case Format::cdd:
      return CddReader(lines).read();
    case Format::porta:
    case Format::panda:
      return PortaReader(lines).read();
    case Format::qhull:
      return QhullReader(lines).read_points();
    case Format::qhull_normals:
      return QhullReader(lines).read_normals();
    case Format::off:
      return read_off(lines);
    case Format::obj:
      return read_obj(lines);
    case Format::stl:
    case Format::stl_binary:
      return read_text_stl(lines);
    case Format::ply:
    case Format::ply_binary:
      return read_text_ply(lines);
    case Format::array:
      return ArraysReader(lines).read();
    case Format::json:
      return JsonReader(lines).read();
    case Format::text:
      return TextReader(lines).read();
    case Format::qhull_incidence:
      lines.fail_at(0, "this is Qhull's output Fv, which has no coordinates");
    default:
      lines.fail_at(0, "SVG is written, but not read");
  }
}

inline io::Input read_input(std::istream& stream, const io::ReadOptions& options) {
  LineReader lines(stream, options);
  const std::optional<io::Format> binary = detect_binary_format(lines);
  if (!binary) lines.skip_lines();
  const bool given = options.format != io::Format::automatic;
  const io::Format format = binary ? *binary : given ? options.format : detect_text_format(lines);
  check_options_suit(format, lines);
  io::Input input = binary ? read_binary(format, lines) : read_text(format, lines);
  if (input.format == io::Format::automatic) input.format = format;
  input.notes = lines.take_notes();
  return input;
}

inline Incidence read_lists(std::istream& stream, const io::ReadOptions& options) {
  LineReader lines(stream, options);
  lines.skip_lines();
  return QhullReader(lines).read_lists();
}

}  // namespace facetry::detail
