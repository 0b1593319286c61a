// The exact test of whether a permutation of the rows comes from a linear map, and that map.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "../../../rational.hpp"
#include "../../group/permutation.hpp"
#include "../../linalg/exact_basis.hpp"

namespace facetry::detail::symmetry {

using group::Permutation;

/// A map may stretch each row by a positive factor. It is fixed by the images of a basis of rows and by their
/// factors, and those are tied to each other by the rows that have several coordinates in that basis.
class LinearMaps {
 public:
  /// A row with both coordinates.
  struct Link {
    int row;
    int from;
    int to;
  };

  /// `rows` have full rank, and the basis is the first one in `order`.
  LinearMaps(Table<Integer> rows, const Array<int>& order, Context& context)
      : rows_(std::move(rows)),
        m_(rows_.width()),
        basis_(first_simplex(rows_, order, context)),
        coordinates_(rows_.rows(), m_),
        components_(m_, -1) {
    context.for_each(rows_.rows(), 3 * m_ * m_, [&](Index begin, Index end, int /*worker*/) {
      for (Index i = begin; i < end; ++i) write_coordinates(basis_.planes, rows_[i], coordinates_[i]);
    });
    link_columns();
  }

  const InitialSimplex<Integer>& basis() const { return basis_; }
  /// A spanning forest of the coordinates, each tree from its root outwards.
  const Array<Link>& links() const { return links_; }

  /// The space is the direct sum of components, each with its own rows. One is named by its first basis row.
  int component_of(Index row) const {
    const Integer* const x = coordinates_[row];
    return components_[std::find_if(x, x + m_, [](const Integer& entry) { return !entry.is_zero(); }) - x];
  }

  /// If `permutation` comes from a map, the matrix that takes each plane to a multiple of its image. The rows
  /// past the end of the permutation must stay where they are.
  std::optional<Table<Integer>> on_planes(const Permutation& permutation, Context& context) const {
    const auto image = [&](Index row) {
      return rows_[row < permutation.size() ? permutation[to_int(row)] : row];
    };
    ExactBasis span(m_);
    for (const int row : basis_.rows) {
      if (!span.add(image(row), &context)) return std::nullopt;
    }
    Table<Integer> planes(0, m_);
    for (const int j : span.taken()) planes.push_back(span.planes()[j]);

    Array<Rational> weights(m_, 1);
    for (const auto& [row, from, to] : links_) {
      const Integer above = dot(planes[from], image(row), m_) * coordinates_[row][to];
      const Integer below = dot(planes[to], image(row), m_) * coordinates_[row][from];
      if (above.sign() * below.sign() <= 0) return std::nullopt;
      weights[to] = weights[from] * Rational(above, below);
    }
    scale_rows(planes, weights);
    Array<Integer> found(m_);
    for (Index row = 0; row < rows_.rows(); ++row) {
      if (row % 64 == 0) context.poll();
      write_coordinates(planes, image(row), found.data());
      if (!std::equal(found.begin(), found.end(), coordinates_[row])) return std::nullopt;
    }
    return matrix_of(std::move(planes));
  }

 private:
  void write_coordinates(const Table<Integer>& planes, const Integer* row, Integer* out) const {
    for (Index j = 0; j < m_; ++j) out[j] = dot(planes[j], row, m_);
    make_primitive(out, m_);
  }

  void link_columns() {
    Array<char> is_used(rows_.rows());
    for (int root = 0; root < m_; ++root) {
      if (components_[root] >= 0) continue;
      components_[root] = root;
      for (Array<int> reached{root}; !reached.empty();) {
        const int from = reached.back();
        reached.pop_back();
        for (int row = 0; row < rows_.rows(); ++row) {
          if (coordinates_[row][from].is_zero() || std::exchange(is_used[row], 1) != 0) continue;
          for (int to = 0; to < m_; ++to) {
            if (components_[to] >= 0 || coordinates_[row][to].is_zero()) continue;
            components_[to] = root;
            links_.push_back({row, from, to});
            reached.push_back(to);
          }
        }
      }
    }
  }

  // By the weights, and by one factor for all that keeps them whole.
  void scale_rows(Table<Integer>& planes, const Array<Rational>& weights) const {
    Integer common = 1;
    for (const Rational& weight : weights) common = lcm(common, weight.denominator());
    for (Index j = 0; j < m_; ++j) {
      const Integer factor = common / weights[j].denominator() * weights[j].numerator();
      for (Index c = 0; c < m_; ++c) planes[j][c] *= factor;
    }
  }

  // A plane is a sum of the planes of the basis, each times its value at that row over their own.
  Table<Integer> matrix_of(Table<Integer> images) const {
    Array<Rational> weights;
    for (Index j = 0; j < m_; ++j)
      weights.push_back(Rational(1, dot(basis_.planes[j], rows_[basis_.rows[j]], m_)));
    scale_rows(images, weights);
    Table<Integer> matrix(m_, m_);
    for (Index j = 0; j < m_; ++j) {
      for (Index r = 0; r < m_; ++r) {
        for (Index c = 0; c < m_ && !images[j][r].is_zero(); ++c)
          matrix[r][c] += images[j][r] * rows_[basis_.rows[j]][c];
      }
    }
    make_primitive(matrix[0], m_ * m_);
    return matrix;
  }

  Table<Integer> rows_;
  Index m_;
  InitialSimplex<Integer> basis_;
  Table<Integer> coordinates_;  // each row primitive
  Array<int> components_;       // of the columns
  Array<Link> links_;
};

}  // namespace facetry::detail::symmetry
