// The heights of the pyramids of a `Pulling`, and the volume and the centroid that they add up to.
//
// Each face keeps one row, the part of its apex that the base of its largest pyramid does not span. The rows
// along the chain of such bases are a basis of the face, so a height costs one elimination step for each
// dimension.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "../../rational.hpp"
#include "../faces/pulling.hpp"
#include "../linalg/integer_rows.hpp"
#include "../linalg/real_rows.hpp"

namespace facetry::detail {

/// Heights by fraction-free elimination. A face is measured by its shadow on the leftmost coordinates that
/// span it, which keeps everything rational.
class ExactHeights {
 public:
  ExactHeights(const Table<Rational>& points, Index faces)
      : m_(points.width() + 1), points_(points.rows(), m_), rows_(faces, m_), pivots_(faces), spare_(m_) {
    for (Index i = 0; i < points.rows(); ++i) {
      Integer& common = points_[i][0] = 1;
      for (Index j = 1; j < m_; ++j) common = lcm(common, points[i][j - 1].denominator());
      for (Index j = 1; j < m_; ++j)
        points_[i][j] = points[i][j - 1].numerator() * (common / points[i][j - 1].denominator());
    }
  }

  /// The height of point `apex` over the faces in `chain`, lowest first.
  Rational height(int apex, const Array<int>& chain) {
    Integer* row = spare_.data();
    std::copy_n(points_[apex], m_, row);
    Integer divisor = 1;
    for (const int below : chain) {
      const Integer& pivot = rows_[below][pivots_[below]];
      const Integer factor = row[pivots_[below]];
      for (Index j = 0; j < m_; ++j) row[j] = cross_divide(pivot, row[j], factor, rows_[below][j], divisor);
      divisor = pivot;
    }
    pivot_ = std::find_if(row, row + m_, [](const Integer& x) { return !x.is_zero(); }) - row;
    if (pivot_ == m_) throw InvalidInput("the points are not those that the hull was made from");
    return {abs(row[pivot_]), abs(divisor) * points_[apex][0]};
  }

  /// Makes the row of the last height that of `face`.
  void keep(Index face) {
    std::move(spare_.begin(), spare_.end(), rows_[face]);
    pivots_[face] = pivot_;
  }

 private:
  Index m_;
  Table<Integer> points_;  // homogeneous
  Table<Integer> rows_;
  Array<Index> pivots_;
  Array<Integer> spare_;
  Index pivot_ = 0;
};

/// Euclidean heights by Gram-Schmidt. The row of a vertex is the point itself.
class RealHeights {
 public:
  RealHeights(const Table<long double>& points, Index faces)
      : d_(points.width()), points_(points), rows_(faces, d_), spare_(d_) {}

  long double height(int apex, const Array<int>& chain) {
    long double* row = spare_.data();
    std::copy_n(points_[apex], d_, row);
    if (chain.empty()) return 1;
    add_multiple(row, -1.0L, rows_[chain[0]], d_);
    for (Index i = 1; i < chain.size(); ++i)
      add_multiple(row, -dot(row, rows_[chain[i]], d_), rows_[chain[i]], d_);
    return normalise(row, d_, Space::conic);
  }

  void keep(Index face) { std::copy(spare_.begin(), spare_.end(), rows_[face]); }

 private:
  Index d_;
  const Table<long double>& points_;
  Table<long double> rows_;
  Array<long double> spare_;
};

template <class Field>
struct Mass {
  Field volume;         // meaningless for a flat set
  Array<Field> shares;  // the centroid is this convex combination of the vertices
};

template <class Heights, class Field>
Mass<Field> add_up_pyramids(const Table<Field>& points, const Lattice& lattice, Context& context) {
  const Pulling pulling(lattice, context);
  const Index faces = pulling.faces();
  context.require(0, to_size(faces * (points.width() + 4)) * sizeof(Field));
  Heights meter(points, faces);
  Array<Field> heights;       // of every pyramid, in order
  Array<Field> sizes(faces);  // k! times the volume of each face of dimension k
  // A pyramid that is flat but for noise would give a meaningless row, so the largest gives it.
  Array<int> chosen(faces, -1);
  Array<int> chain;
  for (Index face = 0; face < faces; ++face) {
    if (pulling.bases(face).empty()) {
      sizes[face] = meter.height(pulling.apex(face), {});
      meter.keep(face);
    }
    Field largest = -1;
    for (const int base : pulling.bases(face)) {
      chain.clear();
      for (int below = base; below >= 0; below = chosen[below]) chain.push_back(below);
      std::reverse(chain.begin(), chain.end());
      heights.push_back(meter.height(pulling.apex(face), chain));
      const Field size = heights.back() * sizes[base];
      sizes[face] += size;
      if (heights.size() % 256 == 0) context.poll();
      if (size <= largest) continue;
      largest = size;
      chosen[face] = base;
      meter.keep(face);
    }
  }

  // The apex of a face is a corner of every simplex whose path runs through the face.
  Mass<Field> mass{sizes.back(), Array<Field>(points.rows())};
  Array<Field> above(faces);  // the sum, over the paths down to each face, of the products of their heights
  above.back() = 1;
  for (Index face = faces - 1; face >= 0; --face) {
    mass.shares[pulling.apex(face)] += above[face] * sizes[face];
    const IndexRange bases = pulling.bases(face);
    for (Index i = length(bases) - 1; i >= 0; --i, heights.pop_back())
      above[bases[i]] += above[face] * heights.back();
    if (face % 256 == 0) context.poll();
  }
  if (!(mass.volume > 0)) throw PrecisionLoss("the polytope is too thin to measure in floating point");
  const Field total = mass.volume * static_cast<Field>(lattice.rank);
  for (Field& share : mass.shares) share /= total;
  for (Index k = 2; k < lattice.rank; ++k) mass.volume /= static_cast<Field>(k);
  return mass;
}

inline Mass<Rational> mass_of(const Table<Rational>& points, const Lattice& lattice, Context& context) {
  return add_up_pyramids<ExactHeights>(points, lattice, context);
}

/// Moves the points to the origin and scales each column to about 1, so that nothing cancels or overflows. In
/// a flat set a narrow column may be only noise, so there all columns are scaled alike.
inline Mass<long double> mass_of(Table<long double> points, const Lattice& lattice, Context& context) {
  const Index d = points.width();
  Array<long double> extents(d);
  for (Index i = points.rows() - 1; i >= 0; --i) {
    for (Index j = 0; j < d; ++j) extents[j] = std::max(extents[j], std::abs(points[i][j] -= points[0][j]));
  }
  if (lattice.rank <= d) extents = Array<long double>(d, *std::max_element(extents.begin(), extents.end()));
  int exponent = 0;
  for (Index j = 0; j < d; ++j) {
    const long double factor = unit_for(extents[j]);
    for (Index i = 0; i < points.rows(); ++i) points[i][j] *= factor;
    exponent -= std::ilogb(factor);
  }
  Mass<long double> mass = add_up_pyramids<RealHeights>(points, lattice, context);
  mass.volume = std::ldexp(mass.volume, exponent);
  return mass;
}

}  // namespace facetry::detail
