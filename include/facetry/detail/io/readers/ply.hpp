// Reads the vertices of PLY files, text and binary. The other elements are only counted.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cells.hpp"
#include "ply_header.hpp"
#include "row_collector.hpp"

namespace facetry::detail {

/// The values after the header of a text file. `take` gives an empty view at the end.
class PlyWords {
 public:
  explicit PlyWords(LineReader& lines) : lines_(lines) {}

  std::string_view take(const BinaryType& /*type*/) {
    while (trim(before(rest_.substr(0, 1), "#")).empty()) {
      rest_ = trim(rest_);
      if ((rest_.empty() || rest_[0] == '#') && !lines_.next(rest_)) return {};
    }
    return take_word(rest_, " \t");
  }

  static std::optional<std::int64_t> count(std::string_view word, const BinaryType& /*type*/) {
    return to_count(word);
  }

  void add(RowCollector& rows, std::string_view word, const BinaryType& /*type*/) {
    Numeral numeral;
    scan_or_fail(lines_, word, scratch_, numeral);
    rows.add(numeral);
  }

  /// Otherwise a wrong count or a missing number would shift the rest.
  void end_vertex() const {
    if (!trim(before(rest_, "#")).empty())
      lines_.fail("the vertices do not have the numbers that the header lists");
  }

  bool at_end() { return take({}).empty(); }

 private:
  LineReader& lines_;
  std::string_view rest_;  // of the current line
  std::string scratch_;
};

/// The same for a binary file.
class PlyBytes {
 public:
  explicit PlyBytes(Source& source) : source_(source) {}

  std::string_view take(const BinaryType& type) {
    const std::string_view bytes = source_.take(type.size);
    return bytes.size() == type.size ? bytes : std::string_view();
  }

  static std::optional<std::int64_t> count(std::string_view bytes, const BinaryType& type) {
    const double value = type.real_at(bytes.data());
    if (!(value >= 0 && value <= limits::rows)) return std::nullopt;
    return static_cast<std::int64_t>(value);
  }

  static void add(RowCollector& rows, std::string_view bytes, const BinaryType& type) {
    if (type.kind != BinaryType::floating) return rows.add(Rational(type.integer_at(bytes.data())));
    rows.add(type.real_at(bytes.data()));
  }

  static void end_vertex() {}

  /// Some programs add a line end.
  bool at_end() {
    return source_.peek(3).size() < 3 && source_.take(2).find_first_not_of("\r\n") == std::string_view::npos;
  }

 private:
  Source& source_;
};

/// `Values` is `PlyWords` or `PlyBytes`.
template <class Values>
class PlyBody {
 public:
  PlyBody(LineReader& lines, PlyHeader& header) : source_(lines), values_(lines), header_(header) {}

  io::Input read() {
    const PlyElement& vertices = find_vertices();
    const auto is_floating = [](const BinaryType& type) { return type.kind == BinaryType::floating; };
    const auto is_float = [&](const BinaryType& type) { return is_floating(type) && type.size == 4; };
    const bool real = header_.binary && std::any_of(types_.begin(), types_.end(), is_floating);
    RowCollector rows(source_, length(types_), real ? Numbers::real : Numbers::by_content);
    const bool floats = std::any_of(types_.begin(), types_.end(), is_float);
    rows.set_storage(!header_.binary ? Storage::printed : floats ? Storage::float32 : Storage::binary);
    rows.expect(vertices.count);

    for (const PlyElement& element : header_.elements) {
      for (std::int64_t i = 0; i < element.count && !element.properties.empty(); ++i) {
        read_item(element, i);
        if (&element != &vertices) continue;
        values_.end_vertex();
        rows.add(numeral_one);
        for (std::size_t j = 0; j < types_.size(); ++j) values_.add(rows, coordinates_[j], types_[j]);
      }
    }
    if (!values_.at_end()) source_.fail("more follows the elements that the header counts");
    return rows.to_generators();
  }

 private:
  const PlyElement& find_vertices() {
    const auto found =
        std::find_if(header_.elements.begin(), header_.elements.end(), [](const PlyElement& element) {
          return is_one_of(element.name, {"vertex", "vertices"});
        });
    if (found == header_.elements.end()) source_.fail_at(0, "the header has no element 'vertex'");
    for (const std::string_view axis : {"x", "y", "z"}) {
      const auto named = [&](const PlyProperty& p) { return is_word(p.name, axis) && !p.list_length; };
      const auto property = std::find_if(found->properties.begin(), found->properties.end(), named);
      if (property == found->properties.end() && axis == "z") break;
      if (property == found->properties.end())
        source_.fail_at(0, "the vertices have no property " + in_quotes(axis));
      property->axis = to_int(length(types_));
      types_.push_back(property->type);
    }
    std::string others;
    for (const PlyProperty& property : found->properties) {
      if (property.axis < 0) others += " " + property.name;
    }
    if (!others.empty())
      source_.note_at(0, "the vertices' other properties are left out: " + in_quotes(trim(others)));
    return *found;
  }

  void read_item(const PlyElement& element, std::int64_t index) {
    const auto place = [&] {
      return in_quotes(element.name) + " " + std::to_string(index + 1) + " of " +
             std::to_string(element.count);
    };
    const auto take = [&](const BinaryType& type) {
      const std::string_view value = values_.take(type);
      if (value.empty()) source_.fail("the file stops in " + place() + "; is it cut short?");
      return value;
    };
    for (const PlyProperty& property : element.properties) {
      std::optional<std::int64_t> count = 1;
      if (property.list_length) count = values_.count(take(*property.list_length), *property.list_length);
      if (!count) source_.fail("a list in " + place() + " does not start with its length");
      for (std::int64_t k = 0; k < *count; ++k) {
        const std::string_view value = take(property.type);
        if (property.axis >= 0) coordinates_[to_size(property.axis)] = value;
      }
    }
  }

  Source& source_;
  Values values_;
  PlyHeader& header_;
  std::vector<BinaryType> types_;           // of the coordinates
  std::array<std::string, 3> coordinates_;  // of the last vertex, as the file has them
};

inline bool looks_like_binary_ply(Source& source) {
  const std::string_view head = source.peek(Source::block_bytes);
  return (begins_with(head, "ply\n") || begins_with(head, "ply\r")) &&
         has_part(head.substr(0, head.find("\nelement")), "\nformat binary_");
}

inline io::Input read_binary_ply(LineReader& source) {
  PlyHeader header(source);
  for (bool more = true; more;) {
    const std::size_t end = source.peek(Source::block_bytes).find('\n');
    if (end == std::string_view::npos) source.fail("the header has no 'end_header' line");
    more = header.add(source.take(end + 1).substr(0, end));
  }
  if (!header.binary) source.fail("the header has two 'format' lines");
  return PlyBody<PlyBytes>(source, header).read();
}

inline io::Input read_text_ply(LineReader& lines) {
  std::string_view line;
  while (!is_word(first_word(line), "ply")) {
    if (!lines.next(line)) lines.fail_at(0, "there is no 'ply' line");
  }
  PlyHeader header(lines);
  do {
    if (!lines.next(line)) lines.fail("the header has no 'end_header' line");
  } while (header.add(line));
  if (header.binary) lines.fail("the header says 'binary', but the file has been changed as text");
  return PlyBody<PlyWords>(lines, header).read();
}

}  // namespace facetry::detail
