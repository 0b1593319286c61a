// What all writers share: the rows of either description in the order in which they are numbered.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "../../../io/output.hpp"
#include "../../../results.hpp"
#include "../text/text_writer.hpp"

namespace facetry::detail {

/// Whether `facets` is the library's form of the empty set: the one equation `0 x = 1`.
template <class Scalar>
bool is_empty_set(const Facets<Scalar>& facets) {
  if (facets.H.rows() != 0 || facets.Heq.rows() != 1 || facets.beq.size() != 1 || facets.beq(0) == Scalar(0))
    return false;
  const Scalar* normal = facets.Heq.data();
  return std::all_of(normal, normal + facets.Heq.size(), [](const Scalar& x) { return x == Scalar(0); });
}

/// A matrix with no rows may have been left with no columns either.
template <class Scalar>
Index space_dimension(const Facets<Scalar>& facets) {
  return std::max(facets.H.cols(), facets.Heq.cols());
}

template <class Scalar>
Index space_dimension(const Generators<Scalar>& generators) {
  return std::max({generators.V.cols(), generators.rays.cols(), generators.lines.cols()});
}

inline void tell(const io::WriteOptions& options, const std::string& note) {
  if (options.note) options.note(note);
}

/// For formats with no relations, each equation becomes two opposite inequalities, after the others.
template <class Scalar>
Index count_as_inequalities(const Facets<Scalar>& facets) {
  return facets.H.rows() + 2 * facets.Heq.rows();
}

/// Entry `j` of the row `a, b` of inequality `i` among those.
template <class Scalar>
Scalar entry_as_inequality(const Facets<Scalar>& facets, Index i, Index j) {
  const bool offset = j == space_dimension(facets);
  if (i < facets.H.rows()) return offset ? facets.b(i) : facets.H(i, j);
  i -= facets.H.rows();
  const Scalar& entry = offset ? facets.beq(i / 2) : facets.Heq(i / 2, j);
  return i % 2 == 0 ? entry : -entry;
}

/// Row `i` of `rows`, over `denominator`, with `separator` between the numbers.
template <class Scalar>
void put_row(Text& text, const Matrix<Scalar>& rows, Index i, std::string_view separator,
             const Scalar& denominator = 1) {
  for (Index j = 0; j < rows.cols(); ++j) {
    if (j > 0) separator.size() == 1 ? text << separator[0] : text << separator;
    text.fraction(rows(i, j), denominator);
  }
}

/// The points, the rays or the lines.
template <class Scalar>
struct GeneratorGroup {
  const char* kind;
  const Matrix<Scalar>* matrix;
  const Vector<Scalar>* denominators = nullptr;

  Index rows() const { return matrix->rows(); }
  Scalar denominator(Index i) const {
    return denominators == nullptr || denominators->size() == 0 ? Scalar(1) : (*denominators)(i);
  }
  void put(Text& text, Index i, std::string_view separator) const {
    put_row(text, *matrix, i, separator, denominator(i));
  }
};

template <class Scalar>
std::array<GeneratorGroup<Scalar>, 3> groups_of(const Generators<Scalar>& generators) {
  return {{{"point", &generators.V, &generators.denominators},
           {"ray", &generators.rays},
           {"line", &generators.lines}}};
}

inline Index mean_length(const Incidence& lists) {
  return static_cast<Index>(lists.entries() / (lists.size() + 1));
}

/// Each list on a line, after its length.
inline void write_counted_lists(TextWriter& out, const Incidence& lists) {
  out.rows(length(lists), mean_length(lists), [&](Text& text, Index i) {
    text << lists[i].size();
    for (const int index : lists[i]) text << ' ' << index;
    text << '\n';
  });
}

/// The orbits, incidence, adjacency, volume and centroid, counted from 1, on lines that start with `mark`.
inline void write_remarks(TextWriter& out, const io::WriteOptions& options, std::string_view mark) {
  const auto write_lists = [&](const char* heading, const Incidence& lists) {
    out << mark << heading;
    out.rows(length(lists), mean_length(lists), [&](Text& text, Index i) {
      text << mark << i + 1 << ':';
      for (const int index : lists[i]) text << ' ' << index + 1;
      text << '\n';
    });
  };
  if (options.group_order) {
    out << mark << "group order " << *options.group_order << '\n' << mark << "orbit sizes";
    for (const Integer& size : options.orbit_sizes) out << ' ' << size;
    out << '\n';
  }
  if (options.incidence) write_lists("incidence\n", *options.incidence);
  if (options.adjacency) write_lists("adjacency\n", *options.adjacency);
  if (options.volume) out << mark << "volume " << *options.volume << '\n';
  if (options.centroid.empty()) return;
  out << mark << "centroid";
  for (const io::Number& x : options.centroid) out << ' ' << x;
  out << '\n';
}

}  // namespace facetry::detail
