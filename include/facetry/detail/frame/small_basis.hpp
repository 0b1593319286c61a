// A change of basis that makes long numbers short, where they are only the image of short ones.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../linalg/exact_basis.hpp"

namespace facetry::detail {

/// The coordinates of a row are its values at the planes of a simplex of rows, each column without its common
/// factor. No linear map of the rows changes those, so they are as short as in the best basis, but for the
/// growth of a determinant.
class SmallBasis {
 public:
  /// Nothing unless the numbers of `rows`, which have full rank, are long and become much shorter.
  static std::optional<SmallBasis> find(const Table<Integer>& rows, Context& context) {
    const Index bits = longest(rows);
    if (bits <= least_bits || rows.width() < least_width) return std::nullopt;
    const InitialSimplex<Integer> simplex = first_simplex(rows, sequence(rows.rows()), context);
    if (rows.rows() > rows.width() + sample_rows) {
      Array<int> sample = simplex.rows;
      for (Index k = 1; k <= sample_rows; ++k) sample.push_back(to_int(k * (rows.rows() - 1) / sample_rows));
      if (2 * longest(SmallBasis(rows, sample, simplex, context).rows_) > bits) return std::nullopt;
    }
    SmallBasis basis(rows, sequence(rows.rows()), simplex, context);
    if (2 * longest(basis.rows_) > bits) return std::nullopt;
    return basis;
  }

  /// Primitive, and in the given order.
  const Table<Integer>& rows() const { return rows_; }

  /// Takes planes of `rows()` to primitive planes of the given rows.
  void restore(Table<Integer>& planes, Context& context) const {
    const Index m = rows_.width();
    Integer multiple = 1;
    for (const Integer& factor : factors_) multiple *= factor / gcd(multiple, factor);
    Table<Integer> columns(m, m);
    for (Index j = 0; j < m; ++j) {
      const Integer weight = multiple / factors_[j];
      for (Index c = 0; c < m; ++c) columns[c][j] = weight * planes_[j][c];
    }
    const Work limbs = longest(columns) / limb_bits + 1;
    context.for_each(planes.rows(), (m * m + limbs) * 4 * limbs, [&](Index begin, Index end, int /*worker*/) {
      for (Index f = begin; f < end; ++f) {
        const Array<Integer> plane(planes[f], planes[f] + m);
        for (Index c = 0; c < m; ++c) planes[f][c] = dot(columns[c], plane.data(), m);
        make_primitive(planes[f], m);
      }
    });
  }

 private:
  // Below these, the engines lose less than the search would cost.
  static constexpr Index least_bits = 64;
  static constexpr Index least_width = 5;
  static constexpr Index sample_rows = 4;

  static Index longest(const Table<Integer>& table) {
    Index bits = 0;
    for (const Integer* x = table[0]; x != table[table.rows()]; ++x)
      bits = std::max<Index>(bits, x->bit_length());
    return bits;
  }

  SmallBasis(const Table<Integer>& rows, const Array<int>& listed, const InitialSimplex<Integer>& simplex,
             Context& context)
      : planes_(simplex.planes), rows_(listed.size(), rows.width()), factors_(rows.width()) {
    const Index m = rows.width();
    context.require(0, 2 * rows_.bytes());
    for (Index i = 0; i < listed.size(); ++i) {
      context.poll();
      const Index own = std::find(simplex.rows.begin(), simplex.rows.end(), listed[i]) - simplex.rows.begin();
      for (Index j = 0; j < m; ++j) {
        if (own < m && j != own) continue;
        rows_[i][j] = dot(planes_[j], rows[listed[i]], m);
        factors_[j] = gcd(factors_[j], rows_[i][j]);
      }
    }
    for (Index i = 0; i < listed.size(); ++i) {
      context.poll();
      for (Index j = 0; j < m; ++j) rows_[i][j] /= factors_[j];
      make_primitive(rows_[i], m);
    }
  }

  Table<Integer> planes_;
  Table<Integer> rows_;
  Array<Integer> factors_;  // of the columns
};

}  // namespace facetry::detail
