// The header of a PLY file, which lists the elements and the properties of each.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "../text/binary.hpp"
#include "../text/source.hpp"

namespace facetry::detail {

struct PlyProperty {
  std::string name;
  BinaryType type;
  std::optional<BinaryType> list_length;  ///< set if the property is a list
  int axis = -1;                          ///< 0, 1 or 2 for the x, y and z of a vertex
};

struct PlyElement {
  std::string name;
  std::int64_t count = 0;
  std::vector<PlyProperty> properties;
};

class PlyHeader {
 public:
  explicit PlyHeader(const Source& source) : source_(source) {}

  /// Takes a line after the one that says "ply". Returns false for the last.
  bool add(std::string_view line) {
    const std::string_view keyword = next_word(line);
    if (is_word(keyword, "format")) {
      set_format(next_word(line));
    } else if (is_word(keyword, "element")) {
      const std::string_view name = next_word(line);
      const std::optional<std::int64_t> count = to_count(next_word(line));
      if (!count) source_.fail("the element " + in_quotes(name) + " has no count");
      elements.push_back({std::string(name), *count, {}});
    } else if (is_word(keyword, "property")) {
      add_property(line);
    } else if (!keyword.empty() && !is_letter(keyword[0]) && keyword[0] != '#') {
      source_.fail("the header has no 'end_header' line before the numbers");
    }
    return !is_word(keyword, "end_header");
  }

  std::vector<PlyElement> elements;
  bool binary = false;

 private:
  static std::string_view next_word(std::string_view& line) { return take_word(line, " \t\r"); }

  void set_format(std::string_view name) {
    big_endian_ = is_word(name, "binary_big_endian");
    binary = big_endian_ || is_word(name, "binary_little_endian");
    if (!binary && !is_word(name, "ascii")) source_.fail(in_quotes(name) + " is no format of PLY");
  }

  void add_property(std::string_view line) {
    if (elements.empty()) source_.fail("a property comes before any element");
    PlyProperty property;
    std::string_view type = next_word(line);
    if (is_word(type, "list")) {
      property.list_length = type_named(next_word(line));
      type = next_word(line);
    }
    property.type = type_named(type);
    property.name = next_word(line);
    elements.back().properties.push_back(property);
  }

  BinaryType type_named(std::string_view name) const {
    if (is_one_of(name, {"float", "float32"})) return {BinaryType::floating, 4, big_endian_};
    if (is_one_of(name, {"double", "float64"})) return {BinaryType::floating, 8, big_endian_};
    const bool is_unsigned = begins_with(name, "u");
    const std::string_view width = name.substr(is_unsigned ? 1 : 0);
    const std::size_t size = is_one_of(width, {"char", "int8"})     ? 1
                             : is_one_of(width, {"short", "int16"}) ? 2
                             : is_one_of(width, {"int", "int32"})   ? 4
                                                                    : 8;
    if (size == 8 && !is_word(width, "int64")) source_.fail(in_quotes(name) + " is no type of PLY");
    return {is_unsigned ? BinaryType::unsigned_integer : BinaryType::signed_integer, size, big_endian_};
  }

  const Source& source_;
  bool big_endian_ = false;
};

}  // namespace facetry::detail
