// The planes of a hull in the paper's form, equation (2): `h . u <= 1` for the centred points `u`.
#pragma once

#include <algorithm>

#include "../../faces/cone.hpp"
#include "matrices.hpp"

namespace facetry::detail::branch {

/// The hull is of points `x`, and `u = denominator x - origin`.
template <class Scalar>
class CentredPlanes {
 public:
  using Number = NumberFor<Scalar>;
  using Field = FieldFor<Scalar>;

  CentredPlanes(const Hull<Number>& hull, const Vector<Scalar>& origin, const Scalar& denominator)
      : hull_(hull), d_(origin.size()), denominator_(to_field(denominator)), across_(0, d_) {
    for (Index c = 0; c < d_; ++c) origin_.push_back(to_field(origin(c)));
    for (Index e = 0; e < hull.equations.rows(); ++e) {
      Array<Field> normal = within_hull(hull.equations[e]);
      divide_by_largest(normal);
      squares_.push_back(product(normal.data(), normal.data()));
      across_.push_back(normal.data());
    }
  }

  /// Whether `u = 0` is strictly inside the facets, and within `noise` of the equations.
  bool hold_origin(const Field& noise) const {
    for (Index f = 0; f < hull_.planes.rows(); ++f) {
      if (!(level(hull_.planes[f]) > 0)) return false;
    }
    for (Index e = 0; e < hull_.equations.rows(); ++e) {
      Field size = 0;
      for (Index c = 0; c < d_; ++c) size += lp::magnitude(Field(hull_.equations[e][c + 1]));
      if (lp::magnitude(level(hull_.equations[e])) > noise * size) return false;
    }
    return true;
  }

  /// Facet `f` is `normals.row(f) . u <= denominators(f)`.
  void write_facets(Matrix<Scalar>& normals, Vector<Scalar>& denominators) const {
    normals.resize(hull_.planes.rows(), d_);
    denominators.resize(hull_.planes.rows());
    for (Index f = 0; f < hull_.planes.rows(); ++f) {
      const Field depth = std::max(level(hull_.planes[f]), rounding_of_level(hull_.planes[f]));
      if (!(depth > 0)) throw PrecisionLoss("the centroid is within rounding of facet " + std::to_string(f));
      Array<Field> normal = within_hull(hull_.planes[f]);
      for (Field& entry : normal) entry = (Field(0) - entry) / depth;
      denominators(f) = write_whole<Scalar>(normal.data(), normals.row(f));
    }
  }

  Matrix<Scalar> equations() const {
    Matrix<Scalar> normals(hull_.equations.rows(), d_);
    for (Index e = 0; e < normals.rows(); ++e) {
      Array<Field> normal = normal_of(hull_.equations[e]);
      if constexpr (is_exact<Scalar>) divide_by_largest(normal);
      write_whole<Scalar>(normal.data(), normals.row(e));
    }
    return normals;
  }

 private:
  Field product(const Field* a, const Field* b) const {
    Field sum = 0;
    for (Index c = 0; c < d_; ++c) sum += a[c] * b[c];
    return sum;
  }

  static void divide_by_largest(Array<Field>& row) {
    const Field largest = lp::magnitude(row[lp::largest_entry(row.data(), row.size())]);
    for (Field& entry : row) entry /= largest;
  }

  Array<Field> normal_of(const Number* plane) const {
    Array<Field> normal(d_);
    for (Index c = 0; c < d_; ++c) normal[c] = Field(plane[c + 1]);
    return normal;
  }

  // The plane `(c, g)` says `c + g . x >= 0`, which is `-g . u <= level`.
  Field level(const Number* plane) const {
    return denominator_ * Field(plane[0]) + product(normal_of(plane).data(), origin_.data());
  }

  // A hull that is no thicker than its noise can have its rounded centroid on a facet, or just outside.
  Field rounding_of_level([[maybe_unused]] const Number* plane) const {
    Field sum = 0;
    if constexpr (is_floating<Scalar>) {
      for (Index c = 0; c < d_; ++c) sum += epsilon<Scalar> * std::abs(plane[c + 1] * origin_[c]);
    }
    return sum;
  }

  // The normal, less its parts along those of the equations.
  Array<Field> within_hull(const Number* plane) const {
    Array<Field> normal = normal_of(plane);
    for (Index e = 0; e < across_.rows(); ++e) {
      const Field share = product(normal.data(), across_[e]) / squares_[e];
      for (Index c = 0; c < d_; ++c) normal[c] -= share * across_[e][c];
    }
    return normal;
  }

  const Hull<Number>& hull_;
  Index d_;
  Field denominator_;
  Array<Field> origin_;
  Table<Field> across_;  // orthogonal normals of the affine hull
  Array<Field> squares_;
};

}  // namespace facetry::detail::branch
