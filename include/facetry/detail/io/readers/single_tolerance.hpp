// Derives a tolerance from the digits that a file's decimals were rounded to.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "../../../io/input.hpp"
#include "../../base/array.hpp"
#include "../text/numeral.hpp"

namespace facetry::detail {

/// What the fractional numbers of a file show about how it was printed.
class ColumnCensus {
 public:
  explicit ColumnCensus(Index width) : largest_(width) {}

  void count(Index column, const Numeral& numeral, double size) {
    digits_ = std::max(digits_, numeral.digits);
    finest_place_ = std::min(finest_place_, numeral.exponent);
    coarsest_place_ = std::max(coarsest_place_, numeral.exponent);
    largest_[column] = std::max(largest_[column], size);
  }

  /// The significant digits of the longest, or 0 if so few that the numbers were typed, not rounded.
  int digits() const { return digits_ >= 8 ? digits_ : 0; }

  /// Whether the rounding is coarser than a double's own. With fixed decimals it may be so in the small
  /// columns only.
  bool coarse() const {
    const auto short_column = [&](double size) { return size > 0 && unit(size) > 1e-14 * size; };
    if (digits() < 16) return digits() > 0;
    return finest_place_ == coarsest_place_ && std::any_of(largest_.begin(), largest_.end(), short_column);
  }

  /// The largest fractional number of a column; the leading column is 0.
  double largest(Index column) const { return largest_[column]; }

  /// The last place of a number of this size, whether the file has fixed digits or fixed decimals.
  double unit(double size) const {
    if (size == 0) return 0;
    return std::pow(10.0, std::max<double>(finest_place_, std::floor(std::log10(size)) + 1 - digits_));
  }

 private:
  int digits_ = 0;
  int finest_place_ = std::numeric_limits<int>::max();
  int coarsest_place_ = std::numeric_limits<int>::min();
  Array<double> largest_;
};

namespace rounding {

// Rounding moves a number by half a unit, and the planes that it is compared with have moved too.
inline constexpr double units_of_tolerance = 2;
// Beside a larger number, one this much smaller is what is left of a zero after arithmetic in doubles.
inline constexpr double noise = 16 * std::numeric_limits<double>::epsilon();

inline double median(Array<double>& values) {
  std::nth_element(values.begin(), values.begin() + values.size() / 2, values.end());
  return values[values.size() / 2];
}

/// The powers of two that bring the positive `sizes` near the largest, or none if they are within `spread`.
inline std::vector<int> levelling_exponents(const Vector<double>& sizes, double spread) {
  std::vector<int> exponents;
  const double largest = sizes.lpNorm<Eigen::Infinity>();
  bool level = true;
  for (const double size : sizes) {
    exponents.push_back(size > 0 ? std::ilogb(largest) - std::ilogb(size) : 0);
    level = level && (size == 0 || size * spread >= largest);
  }
  return level ? std::vector<int>() : exponents;
}

inline double scaled(double x, const std::vector<int>& exponents, Index j, int direction) {
  return exponents.empty() ? x : std::ldexp(x, direction * exponents[to_size(j)]);
}

inline double length_of(const Vector<double>& x) {
  double sum = 0;
  for (const double entry : x) sum = std::hypot(sum, entry);
  return sum;
}

/// The size of each coordinate, judged by where the planes cross its axis; 0 where they do not tell.
inline Vector<double> extents(const Matrix<double>& rows) {
  const Index d = rows.cols() - 1;
  const Vector<double> steepest = rows.leftCols(d).cwiseAbs().rowwise().maxCoeff();
  const bool cone = rows.col(d).isZero(0);
  Vector<double> sizes = Vector<double>::Zero(d);
  for (Index j = 0; j < d; ++j) {
    Array<double> crossings;
    for (Index i = 0; i < rows.rows(); ++i) {
      if (std::abs(rows(i, j)) <= noise * steepest(i)) continue;
      const double crossing = std::abs((cone ? steepest(i) : rows(i, d)) / rows(i, j));
      if (crossing > 0 && crossing < std::numeric_limits<double>::max()) crossings.push_back(crossing);
    }
    if (!crossings.empty()) sizes(j) = median(crossings);
  }
  return sizes;
}

inline io::Rounding with_tolerance(io::Rounding result, double unit) {
  if (unit > 0 && unit < std::numeric_limits<double>::max() / units_of_tolerance) {
    result.tolerance = units_of_tolerance * unit;
  } else {
    result.exponents.clear();
  }
  return result;
}

}  // namespace rounding

/// A point has moved by at most half a unit in each column.
inline io::Rounding single_tolerance(const Generators<double>& generators, const ColumnCensus& census) {
  io::Rounding result;
  result.digits = census.digits();
  const Index d = generators.V.cols();
  if (!census.coarse() || d == 0) return result;

  // The census saw the numbers as written, which are the coordinates unless a leading number divides them.
  // Directions count unless they dwarf the points, whose shape they would then blur.
  const auto largest_in = [](const auto& block) {
    return block.size() == 0 ? 0 : block.cwiseAbs().maxCoeff();
  };
  const double points = largest_in(generators.V);
  const bool directions =
      points == 0 || std::max(largest_in(generators.rays), largest_in(generators.lines)) <= 100 * points;
  const bool as_written =
      generators.denominators.size() == 0 && generators.rays.size() + generators.lines.size() == 0;
  Vector<double> sizes(d);
  Vector<double> units(d);
  for (Index j = 0; j < d; ++j) {
    sizes(j) = largest_in(generators.V.col(j));
    if (directions)
      sizes(j) =
          std::max({sizes(j), largest_in(generators.rays.col(j)), largest_in(generators.lines.col(j))});
    units(j) = census.unit(as_written ? census.largest(j + 1) : sizes(j));
  }

  // Where few decimals are left, whole numbers that take up all the digits were rounded too.
  const bool few_decimals = units.maxCoeff() > 5e-4 && units.maxCoeff() < 0.5;
  for (Index j = 0; j < d && few_decimals; ++j) {
    if (sizes(j) >= std::pow(10.0, census.digits() - 1)) units(j) = 1;
  }

  // A column of whole numbers goes along with the others, as far as that neither blurs it nor asks more of it
  // than a double holds. A column of noise is not magnified.
  const double coarsest = units.maxCoeff();
  const double widest = sizes.maxCoeff();
  for (Index j = 0; j < d; ++j) {
    if (units(j) == 0) units(j) = std::min(coarsest, sizes(j) * std::pow(10.0, 1 - census.digits()));
    units(j) = sizes(j) <= rounding::noise * widest ? 0 : std::max(units(j), rounding::noise * sizes(j));
  }
  result.exponents = rounding::levelling_exponents(units, 500);
  for (Index j = 0; j < d; ++j) units(j) = rounding::scaled(units(j), result.exponents, j, 1);
  return rounding::with_tolerance(result, rounding::length_of(units));
}

/// At a vertex `x`, a plane has moved by at most half of `(unit(b) + |unit(a)| |x|) / |a|`. The vertices are
/// not known yet, so the distance of the farthest rounded plane stands for `|x|`.
inline io::Rounding single_tolerance(const Facets<double>& facets, const ColumnCensus& census) {
  io::Rounding result;
  result.digits = census.digits();
  const Index d = facets.H.cols();
  if (!census.coarse() || d == 0) return result;

  Matrix<double> rows(facets.H.rows() + facets.Heq.rows(), d + 1);
  for (Index i = 0; i < rows.rows(); ++i) {
    const Index k = i - facets.H.rows();
    for (Index j = 0; j < d; ++j) rows(i, j) = k < 0 ? facets.H(i, j) : facets.Heq(k, j);
    rows(i, d) = k < 0 ? facets.b(i) : facets.beq(k);
  }
  result.exponents = rounding::levelling_exponents(rounding::extents(rows), 5000);

  const auto unit_of = [&](double x) {
    const bool typed = x == std::floor(x) && std::abs(x) < std::pow(10.0, census.digits() - 1);
    return typed ? 0 : census.unit(std::abs(x));
  };
  Array<double> shifts;
  Array<double> tilts;
  double radius = 0;
  Vector<double> normal(d);
  Vector<double> units(d);
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index j = 0; j < d; ++j) {
      normal(j) = rounding::scaled(rows(i, j), result.exponents, j, -1);
      units(j) = rounding::scaled(unit_of(rows(i, j)), result.exponents, j, -1);
    }
    const double norm = rounding::length_of(normal);
    if (norm == 0 || (unit_of(rows(i, d)) == 0 && units.isZero(0))) continue;
    shifts.push_back(unit_of(rows(i, d)) / norm);
    tilts.push_back(rounding::length_of(units) / norm);
    radius = std::max(radius, std::abs(rows(i, d)) / norm);
  }
  if (shifts.empty() || !(radius < std::numeric_limits<double>::max()))
    return rounding::with_tolerance(result, 0);

  // With fixed decimals, a row of tiny numbers has few digits; it must not blur all the others.
  const double tilt = std::min(*std::max_element(tilts.begin(), tilts.end()),
                               std::max(10 * rounding::median(tilts), std::pow(10.0, 1 - census.digits())));
  const double shift = std::min(*std::max_element(shifts.begin(), shifts.end()),
                                std::max(10 * rounding::median(shifts), census.unit(radius)));
  return rounding::with_tolerance(result, shift + tilt * (radius > 0 ? radius : 1));
}

}  // namespace facetry::detail
