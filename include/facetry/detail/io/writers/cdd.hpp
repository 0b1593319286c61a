// Writes .ext and .ine files in the form that both cddlib and lrs read.
#pragma once

#include <type_traits>

#include "rows.hpp"

namespace facetry::detail {

/// The `linear` rows follow the `plain` ones.
template <class Scalar>
void write_cdd_head(TextWriter& out, char kind, Index plain, Index linear, Index dimension) {
  out << kind << "-representation\n";
  if (linear > 0) {
    out << "linearity " << linear;
    for (Index i = 1; i <= linear; ++i) out << ' ' << plain + i;
    out << '\n';
  }
  out << "begin\n" << plain + linear << ' ' << dimension + 1;
  out << (std::is_same_v<Scalar, double> ? " real\n" : " rational\n");
}

template <class Scalar>
void write_cdd(TextWriter& out, const Facets<Scalar>& facets, const io::WriteOptions& options) {
  const Index d = space_dimension(facets);
  const auto write_rows = [&](const Matrix<Scalar>& H, const Vector<Scalar>& b) {
    out.rows(H.rows(), d, [&](Text& text, Index i) {
      text << b(i);
      for (Index j = 0; j < d; ++j) (text << ' ').negated(H(i, j));
      text << '\n';
    });
  };
  write_cdd_head<Scalar>(out, 'H', facets.H.rows(), facets.Heq.rows(), d);
  write_rows(facets.H, facets.b);
  write_rows(facets.Heq, facets.beq);
  out << "end\n";
  write_remarks(out, options, "* ");
}

template <class Scalar>
void write_cdd(TextWriter& out, const Generators<Scalar>& generators, const io::WriteOptions& options) {
  const Index d = space_dimension(generators);
  write_cdd_head<Scalar>(out, 'V', generators.V.rows() + generators.rays.rows(), generators.lines.rows(), d);
  for (const GeneratorGroup<Scalar>& group : groups_of(generators)) {
    out.rows(group.rows(), d, [&](Text& text, Index i) {
      text << (group.matrix == &generators.V ? '1' : '0');
      if (d > 0) group.put(text << ' ', i, " ");
      text << '\n';
    });
  }
  out << "end\n";
  write_remarks(out, options, "* ");
}

}  // namespace facetry::detail
