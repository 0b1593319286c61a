// A libFuzzer harness for all the readers: any bytes are either refused with an `Error`, or read as a
// polyhedron that every writer takes and that comes back the same from its own .ext or .ine text and JSON.
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <sstream>
#include <string>
#include <variant>

#include "facetry/io.hpp"

namespace {

namespace io = facetry::io;

constexpr std::size_t format_count = static_cast<std::size_t>(io::Format::panda) + 1;

std::string text_of(const io::Input& input, io::Format format) {
  io::WriteOptions options;
  options.format = format;
  options.threads = 1;
  std::ostringstream stream;
  std::visit([&](const auto& polyhedron) { io::write(stream, polyhedron, options); }, input.polyhedron);
  return stream.str();
}

// The length chooses the options, so that sample files serve as seeds and most runs use the defaults.
io::ReadOptions options_for(std::size_t size) {
  constexpr std::array<const char*, 5> names = {"a.xyz", "a.stl", "a.csv", "a.panda", "a.qhull-n"};
  io::ReadOptions options;
  options.exact = size % 3 == 0;
  if (size % 4 == 0) options.format = static_cast<io::Format>(size / 4 % format_count);
  if (size % 7 == 0) options.name = names[size / 7 % names.size()];
  if (size % 17 == 0) options.decimal_mark = size % 2 == 0 ? io::DecimalMark::point : io::DecimalMark::comma;
  if (size % 19 == 0) options.columns = {2, 0};
  if (size % 23 == 0) options.skip_lines = 1;
  if (size % 37 == 0) options.comment_marks = size % 2 == 0 ? "" : "#!";
  options.inequalities = size % 29 == 0;
  options.no_header = size % 41 == 0;
  return options;
}

void check_comes_back(const io::Input& input, io::Format format) {
  const std::string text = text_of(input, format);
  try {
    std::istringstream stream(text);
    if (text_of(io::read(stream), format) != text) std::abort();
  } catch (const facetry::InvalidInput&) {
    std::abort();
  }
}

void check(const io::Input& input, std::size_t size) {
  const io::Rounding& rounding = input.rounding;
  for (const std::optional<double>& error : {rounding.tolerance, rounding.precision, rounding.distance}) {
    if (error && !(*error > 0 && std::isfinite(*error))) std::abort();
  }
  check_comes_back(input, size % 2 == 0 ? io::Format::cdd : io::Format::json);
  text_of(input, static_cast<io::Format>(size % format_count));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::istringstream stream(std::string(data, data + size));
  try {
    if (size % 31 == 0) {
      io::read_incidence(stream);
    } else {
      check(io::read(stream, options_for(size)), size);
    }
  } catch (const facetry::Error&) {
    return 0;
  }
  return 0;
}
