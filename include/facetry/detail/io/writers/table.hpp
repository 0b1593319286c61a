// Writes tables that spreadsheets open and that the table reader reads back.
#pragma once

#include <string_view>

#include "rows.hpp"

namespace facetry::detail {

inline std::string_view separator_of(io::Format format) {
  return format == io::Format::csv ? "," : format == io::Format::tsv ? "\t" : " ";
}

inline void write_column_names(TextWriter& out, char letter, Index count, std::string_view separator) {
  for (Index j = 0; j < count; ++j) out << (j > 0 ? separator : "") << letter << j + 1;
}

/// `numpy.loadtxt` reads spaces unasked, and passes over a header that is a comment.
inline const char* header_mark(const io::WriteOptions& options) {
  return options.floats && options.format == io::Format::table ? "# " : "";
}

/// The header `a1,a2,b` stands for the relation.
template <class Scalar>
void write_bare_inequalities(TextWriter& out, const Facets<Scalar>& facets, std::string_view separator) {
  const Index d = space_dimension(facets);
  write_column_names(out, 'a', d, separator);
  out << separator << "b\n";
  out.rows(count_as_inequalities(facets), d, [&](Text& text, Index i) {
    for (Index j = 0; j <= d; ++j) text << entry_as_inequality(facets, i, j) << (j < d ? separator : "\n");
  });
}

template <class Scalar>
void write_table(TextWriter& out, const Facets<Scalar>& facets, const io::WriteOptions& options) {
  const std::string_view separator = separator_of(options.format);
  out << header_mark(options);
  if (options.floats) return write_bare_inequalities(out, facets, separator);
  const auto write_rows = [&](const Matrix<Scalar>& H, const Vector<Scalar>& b, const char* relation) {
    out.rows(H.rows(), H.cols(), [&](Text& text, Index i) {
      put_row(text, H, i, separator);
      text << separator << relation << separator << b(i) << '\n';
    });
  };
  write_column_names(out, 'a', space_dimension(facets), separator);
  out << separator << "relation" << separator << "b\n";
  write_rows(facets.H, facets.b, "<=");
  write_rows(facets.Heq, facets.beq, "=");
}

/// A first column gives each row's kind, unless all are points.
template <class Scalar>
void write_table(TextWriter& out, const Generators<Scalar>& generators, const io::WriteOptions& options) {
  const std::string_view separator = separator_of(options.format);
  const bool kinds = generators.rays.rows() + generators.lines.rows() > 0;
  out << header_mark(options);
  if (kinds) out << "kind" << separator;
  write_column_names(out, 'x', space_dimension(generators), separator);
  out << '\n';
  for (const GeneratorGroup<Scalar>& group : groups_of(generators)) {
    out.rows(group.rows(), space_dimension(generators), [&](Text& text, Index i) {
      if (kinds) text << group.kind << separator;
      group.put(text, i, separator);
      text << '\n';
    });
  }
}

}  // namespace facetry::detail
