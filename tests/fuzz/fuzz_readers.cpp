// A libFuzzer harness: any bytes are either refused with an `Error`, or read as a polyhedron that every
// writer takes and that comes back the same from its own .ext or .ine text.
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>
#include <variant>

#include "facetry/io.hpp"

namespace {

namespace io = facetry::io;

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
  io::ReadOptions options;
  options.exact = size % 3 == 0;
  if (size % 4 == 0) options.format = static_cast<io::Format>(size / 4 % 11);
  if (size % 17 == 0) options.decimal_mark = size % 2 == 0 ? io::DecimalMark::point : io::DecimalMark::comma;
  if (size % 19 == 0) options.columns = {2, 0};
  if (size % 23 == 0) options.skip_lines = 1;
  options.inequalities = size % 29 == 0;
  return options;
}

void check(const io::Input& input, std::size_t size) {
  const double tolerance = input.rounding.tolerance.value_or(1);
  if (!(tolerance > 0 && std::isfinite(tolerance))) std::abort();

  const std::string text = text_of(input, io::Format::cdd);
  try {
    std::istringstream stream(text);
    if (text_of(io::read(stream), io::Format::cdd) != text) std::abort();
  } catch (const facetry::InvalidInput&) {
    std::abort();
  }
  text_of(input, static_cast<io::Format>(size % 13));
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
