// Writes the two formats that spell constraints out: PORTA's, and text for people.
#pragma once

#include <algorithm>
#include <string>

#include "../signatures.hpp"
#include "rows.hpp"

namespace facetry::detail {

/// Row `i` as `x1 - 2 x2`, or in PORTA's manner, `+x1-2x2`.
template <class Scalar>
void put_linear_form(Text& text, const Matrix<Scalar>& rows, Index i, bool porta) {
  bool first = true;
  for (Index j = 0; j < rows.cols(); ++j) {
    if (rows(i, j) == Scalar(0)) continue;
    const bool negative = rows(i, j) < Scalar(0);
    if (porta || (first && negative)) text << (negative ? '-' : '+');
    if (!porta && !first) text << (negative ? " - " : " + ");
    const Scalar size = negative ? -rows(i, j) : rows(i, j);
    if (size != Scalar(1)) text << size << (porta ? "" : " ");
    text << 'x' << j + 1;
    first = false;
  }
  if (first) text << (porta && rows.cols() > 0 ? "+0x1" : "0");
}

template <class Scalar>
void write_constraints(TextWriter& out, const Matrix<Scalar>& H, const Vector<Scalar>& b,
                       const char* relation, bool porta) {
  out.rows(H.rows(), H.cols(), [&](Text& text, Index i) {
    if (porta) text << '(' << i + 1 << ") ";
    put_linear_form(text, H, i, porta);
    text << relation << b(i) << '\n';
  });
}

/// The text of the empty set is the same in any space, so a note gives the line that a reader needs.
inline void tell_of_empty_text(const io::WriteOptions& options, Index d) {
  if (d <= 1) return;
  tell(options, "the text does not show the space of the empty set; to read it back, add the line 'in " +
                    std::to_string(d) + " coordinates'");
}

template <class Scalar>
bool is_plainly_empty(const Facets<Scalar>& facets) {
  const auto is_zero = [](const Matrix<Scalar>& rows) {
    return std::all_of(rows.data(), rows.data() + rows.size(),
                       [](const Scalar& x) { return x == Scalar(0); });
  };
  return facets.H.rows() == 1 && facets.b(0) < Scalar(0) && is_zero(facets.H) && is_zero(facets.Heq);
}

/// Whether a reader could not tell the number of coordinates from the names that occur.
template <class Scalar>
bool hides_dimension(const Facets<Scalar>& facets) {
  const auto occurs_in = [](const Matrix<Scalar>& rows, Index j) {
    return rows.rows() > 0 && std::any_of(rows.col(j).begin(), rows.col(j).end(),
                                          [](const Scalar& x) { return x != Scalar(0); });
  };
  const Index d = space_dimension(facets);
  const auto occurs = [&](Index j) { return occurs_in(facets.H, j) || occurs_in(facets.Heq, j); };
  Index named = 0;
  for (Index j = 0; j < d; ++j) named += occurs(j) ? 1 : 0;
  return d > 1 && named < d && (!occurs(d - 1) || d > most_inferred_coordinates);
}

template <class Scalar>
void write_text(TextWriter& out, const Facets<Scalar>& facets, const io::WriteOptions& options) {
  write_constraints(out, facets.H, facets.b, " <= ", false);
  write_constraints(out, facets.Heq, facets.beq, " = ", false);
  if (facets.H.rows() + facets.Heq.rows() == 0) out << "the whole space\n";
  if (is_plainly_empty(facets)) {
    tell_of_empty_text(options, space_dimension(facets));
  } else if (hides_dimension(facets)) {
    out << "in " << space_dimension(facets) << " coordinates\n";
  }
  write_remarks(out, options, "");
}

template <class Scalar>
void write_text(TextWriter& out, const Generators<Scalar>& generators, const io::WriteOptions& options) {
  for (const GeneratorGroup<Scalar>& group : groups_of(generators)) {
    out.rows(group.rows(), space_dimension(generators), [&](Text& text, Index i) {
      text << group.kind << " (";
      group.put(text, i, ", ");
      text << ")\n";
    });
  }
  if (generators.V.rows() + generators.rays.rows() + generators.lines.rows() == 0) {
    out << "the empty set\n";
    tell_of_empty_text(options, space_dimension(generators));
  }
  write_remarks(out, options, "");
}

/// Whether PORTA, which reads a C `int`, can read the numbers of `rows` over `denominators`.
template <class Rows>
bool fits_porta(const Rows& rows, const Vector<Integer>& denominators = {}) {
  const auto fits = [](const Integer& x) { return x.bit_length() <= 31; };
  for (Index j = 0; j < rows.cols(); ++j) {
    for (Index i = 0; i < rows.rows(); ++i) {
      const bool whole = denominators.size() == 0;
      if (fits(rows(i, j)) && (whole || fits(denominators(i)))) continue;
      const Rational x(rows(i, j), whole ? 1 : denominators(i));
      if (!fits(x.numerator()) || !fits(x.denominator())) return false;
    }
  }
  return true;
}

inline constexpr const char* too_long_for_porta =
    "a number needs more than 32 bits, so PORTA itself cannot read this file";

inline void write_porta(TextWriter& out, const Facets<Integer>& facets, const io::WriteOptions& options) {
  const auto is_long = [](const Rational& x) {
    return x.numerator().bit_length() > 31 || x.denominator().bit_length() > 31;
  };
  if (!fits_porta(facets.H) || !fits_porta(facets.b) || !fits_porta(facets.Heq) || !fits_porta(facets.beq) ||
      std::any_of(options.valid_point.begin(), options.valid_point.end(), is_long)) {
    tell(options, too_long_for_porta);
  }
  out << "DIM = " << space_dimension(facets) << "\n\n";
  if (!options.valid_point.empty()) {
    out << "VALID\n";
    for (const Rational& x : options.valid_point)
      out << x << (&x == &options.valid_point.back() ? "\n\n" : " ");
  }
  out << "INEQUALITIES_SECTION\n";
  write_constraints(out, facets.Heq, facets.beq, " == ", true);
  if (facets.Heq.rows() > 0) out << '\n';
  write_constraints(out, facets.H, facets.b, " <= ", true);
  out << "\nEND\n";
  write_remarks(out, options, "");
}

/// PORTA has no lines, so each becomes two opposite rays, after the others.
inline void write_porta(TextWriter& out, const Generators<Integer>& generators,
                        const io::WriteOptions& options) {
  if (!fits_porta(generators.V, generators.denominators) || !fits_porta(generators.rays) ||
      !fits_porta(generators.lines)) {
    tell(options, too_long_for_porta);
  }
  Index written = 0;
  const auto write_rows = [&](const GeneratorGroup<Integer>& group) {
    out.rows(group.rows(), space_dimension(generators), [&](Text& text, Index i) {
      text << '(' << written + i + 1 << ") ";
      group.put(text, i, " ");
      text << '\n';
    });
    written += group.rows();
  };
  const auto [points, rays, lines] = groups_of(generators);
  const bool unbounded = rays.rows() + lines.rows() > 0;
  out << "DIM = " << space_dimension(generators) << "\n\n";
  if (points.rows() > 0 || !unbounded) {
    out << "CONV_SECTION\n";
    write_rows(points);
    out << '\n';
  }
  if (unbounded) {
    const Matrix<Integer> opposite = -generators.lines;
    out << "CONE_SECTION\n";
    for (const GeneratorGroup<Integer>& group : {rays, lines, {lines.kind, &opposite}}) write_rows(group);
    out << '\n';
  }
  out << "END\n";
  write_remarks(out, options, "");
}

template <template <class> class Description>
void write_porta(TextWriter& /*out*/, const Description<double>& /*rows*/,
                 const io::WriteOptions& /*options*/) {
  throw InvalidInput("PORTA's files hold only exact numbers");
}

}  // namespace facetry::detail
