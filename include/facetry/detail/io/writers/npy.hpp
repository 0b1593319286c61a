// Writes NumPy's .npy files: an array of points, or of the rows `a, b` of `a.x <= b`.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

#include "../signatures.hpp"
#include "../text/binary.hpp"
#include "scalars.hpp"

namespace facetry::detail {

/// `entry(i, j)` is a `double`, or an `Integer` that fits 64 bits.
template <class Entry>
void write_npy_array(TextWriter& out, Index rows, Index columns, std::string_view remark,
                     const Entry& entry) {
  constexpr bool floating = std::is_same_v<std::decay_t<decltype(entry(0, 0))>, double>;
  std::string header = std::string("{'descr': '<") + (floating ? "f8" : "i8") +
                       "', 'fortran_order': False, 'shape': (" + std::to_string(rows) + ", " +
                       std::to_string(columns) + "), } ";
  header += remark;
  const std::size_t before_header = npy_magic.size() + 4;
  header.append(63 - (before_header + header.size()) % 64, ' ') +=
      '\n';  // the numbers start at a multiple of 64
  (out << npy_magic).bytes(1, 2).bytes(header.size(), 2) << header;
  out.rows(rows, columns, [&](Text& text, Index i) {
    for (Index j = 0; j < columns; ++j) {
      if constexpr (floating) {
        text.bytes(BinaryType::same_bits<std::uint64_t>(entry(i, j) + 0.0), 8);  // never -0
      } else {
        text.bytes(static_cast<std::uint64_t>(entry(i, j).to_int64()), 8);
      }
    }
  });
}

template <class Block>
bool fits_words(const Block& block) {
  return std::all_of(block.data(), block.data() + block.size(),
                     [](const Integer& x) { return x.bit_length() < 64; });
}

inline constexpr const char* npy_rounds =
    "the numbers are not all 64-bit integers, so they are rounded to doubles";

template <class Scalar>
void write_npy(TextWriter& out, const Facets<Scalar>& facets, const io::WriteOptions& options) {
  if constexpr (is_exact<Scalar>) {
    if (!fits_words(facets.H) || !fits_words(facets.b) || !fits_words(facets.Heq) ||
        !fits_words(facets.beq)) {
      tell(options, npy_rounds);
      return write_npy(out, to_doubles(facets), options);
    }
  }
  const Index d = space_dimension(facets);
  write_npy_array(out, count_as_inequalities(facets), d + 1, npy_inequalities_remark,
                  [&](Index i, Index j) { return entry_as_inequality(facets, i, j); });
}

template <class Scalar>
void write_npy(TextWriter& out, const Generators<Scalar>& generators, const io::WriteOptions& options) {
  if (generators.rays.rows() + generators.lines.rows() > 0) {
    throw InvalidInput("the polyhedron is unbounded, and one array has no room for rays; JSON has");
  }
  const GeneratorGroup<Scalar> points = groups_of(generators)[0];
  if constexpr (is_exact<Scalar>) {
    const Vector<Integer>& denominators = generators.denominators;
    if (!fits_words(generators.V) ||
        std::any_of(denominators.begin(), denominators.end(), [](const Integer& x) { return x != 1; })) {
      tell(options, npy_rounds);
      return write_npy(out, to_doubles(generators), options);
    }
  }
  write_npy_array(out, points.rows(), space_dimension(generators), {},
                  [&](Index i, Index j) { return generators.V(i, j) / points.denominator(i); });
}

}  // namespace facetry::detail
