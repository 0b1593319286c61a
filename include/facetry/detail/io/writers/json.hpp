// Writes JSON that any parser reads without loss.
#pragma once

#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>

#include "../text/decoder.hpp"
#include "../text/words.hpp"
#include "rows.hpp"

namespace facetry::detail {

/// `<` is escaped too, so that the text can be pasted into a web page's script, and so are the typographic
/// forms of `"` and `\`, which a lenient reader takes for those.
inline void put_json_string(Text& text, std::string_view bytes) {
  using Escape = std::pair<std::string_view, std::string_view>;
  std::string escaped = printable(bytes);
  for (const auto& [from, to] : {Escape{"\\", "\\\\"},
                                 {"\"", "\\\""},
                                 {"<", "\\u003c"},
                                 {"\xe2\x80\x9c", "\\u201c"},
                                 {"\xe2\x80\x9d", "\\u201d"},
                                 {"\xef\xbc\x82", "\\uff02"},
                                 {"\xef\xbc\xbc", "\\uff3c"}}) {
    escaped = replaced(escaped, from, to);
  }
  text << '"' << escaped << '"';
}

/// An exact number is a string unless it is an integer that a double holds.
inline void put_json_number(Text& text, const Integer& numerator, const Integer& denominator = 1) {
  if (denominator != 1 && (numerator % denominator).is_zero())
    return put_json_number(text, numerator / denominator);
  const char* const quote = denominator == 1 && numerator.bit_length() <= 53 ? "" : "\"";
  (text << quote).fraction(numerator, denominator) << quote;
}

inline void put_json_number(Text& text, double numerator, double denominator = 1) {
  text.fraction(numerator, denominator);
}

inline void put_json_value(Text& text, const io::Number& number) {
  const auto* const exact = std::get_if<Rational>(&number);
  exact ? put_json_number(text, exact->numerator(), exact->denominator())
        : put_json_number(text, std::get<double>(number));
}

/// A member that is an array, with `put(text, i)` on each of its lines.
template <class Put>
void write_json_array(TextWriter& out, const char* key, Index count, Index numbers, const Put& put) {
  out << ",\n  \"" << key << "\": [";
  out.rows(count, numbers, [&](Text& text, Index i) { put(text << (i == 0 ? "\n    " : ",\n    "), i); });
  out << (count == 0 ? "]" : "\n  ]");
}

template <class Scalar>
void write_json_matrix(TextWriter& out, const char* key, const GeneratorGroup<Scalar>& group) {
  const Matrix<Scalar>& matrix = *group.matrix;
  write_json_array(out, key, matrix.rows(), matrix.cols(), [&](Text& text, Index i) {
    text << '[';
    for (Index j = 0; j < matrix.cols(); ++j)
      put_json_number(text << (j == 0 ? "" : ", "), matrix(i, j), group.denominator(i));
    text << ']';
  });
}

inline void write_json_lists(TextWriter& out, const char* key, const Incidence& lists) {
  write_json_array(out, key, length(lists), mean_length(lists), [&](Text& text, Index i) {
    text << '[';
    for (const int& index : lists[i]) text << (&index == lists[i].begin() ? "" : ", ") << index;
    text << ']';
  });
}

template <class Scalar>
void write_json_rows(TextWriter& out, const Facets<Scalar>& facets) {
  const auto write_vector = [&](const char* key, const Vector<Scalar>& b) {
    write_json_array(out, key, b.size(), 1, [&](Text& text, Index i) { put_json_number(text, b(i)); });
  };
  out << R"(  "representation": "H")";
  write_json_matrix<Scalar>(out, "H", {"", &facets.H});
  write_vector("b", facets.b);
  write_json_matrix<Scalar>(out, "Heq", {"", &facets.Heq});
  write_vector("beq", facets.beq);
}

template <class Scalar>
void write_json_rows(TextWriter& out, const Generators<Scalar>& generators) {
  const auto [points, rays, lines] = groups_of(generators);
  out << R"(  "representation": "V")";
  write_json_matrix(out, "V", points);
  write_json_matrix(out, "rays", rays);
  write_json_matrix(out, "lines", lines);
}

template <template <class> class Description, class Scalar>
void write_json(TextWriter& out, const Description<Scalar>& polyhedron, const io::WriteOptions& options) {
  out << "{\n";
  if (!options.title.empty()) {
    put_json_string(out << "  \"title\": ", options.title);
    out << ",\n";
  }
  out << "  \"exact\": " << (std::is_same_v<Scalar, double> ? "false" : "true") << ",\n";
  out << "  \"coordinates\": " << space_dimension(polyhedron) << ",\n";
  if (polyhedron.dimension >= 0) out << "  \"dimension\": " << polyhedron.dimension << ",\n";
  write_json_rows(out, polyhedron);
  if (options.group_order) {
    put_json_number(out << ",\n  \"group_order\": ", *options.group_order);
    write_json_array(out, "orbit_sizes", length(options.orbit_sizes), 1,
                     [&](Text& text, Index i) { put_json_number(text, options.orbit_sizes[to_size(i)]); });
  }
  if (options.incidence) write_json_lists(out, "incidence", *options.incidence);
  if (options.adjacency) write_json_lists(out, "adjacency", *options.adjacency);
  if (options.volume) put_json_value(out << ",\n  \"volume\": ", *options.volume);
  if (!options.centroid.empty()) {
    write_json_array(out, "centroid", length(options.centroid), 1,
                     [&](Text& text, Index j) { put_json_value(text, options.centroid[to_size(j)]); });
  }
  out << "\n}\n";
}

}  // namespace facetry::detail
