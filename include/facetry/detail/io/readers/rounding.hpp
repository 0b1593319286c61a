// Derives a precision, and for fixed decimals a distance, from the way a file's numbers were rounded.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "../../../io/rounding.hpp"
#include "../../../results.hpp"
#include "digit_census.hpp"
#include "float_trace.hpp"

namespace facetry::detail {

/// How a file holds its numbers.
enum class Storage {
  text,
  printed,  ///< text that programs write and people do not
  binary,
  float32,
  float16,
};

/// The errors of rows that were rounded to a fixed last place, `unit`.
class FixedDecimals {
 public:
  explicit FixedDecimals(double unit) : unit_(unit) {}

  /// Each coordinate has moved by up to half a unit.
  void add_points(const Matrix<double>& V) {
    if (V.size() == 0) return;
    shifts_.push_back(unit_ / 2 * std::sqrt(static_cast<double>(V.cols())));
    for (Index j = 0; j < V.cols(); ++j) add_length(V.col(j).maxCoeff() - V.col(j).minCoeff());
  }

  /// Rows that may be scaled, which are normals and directions, have turned by half a unit over their largest
  /// entry. A plane has also moved by half a unit of its offset.
  void add_rows(const Matrix<double>& rows, const Vector<double>& offsets = {}) {
    for (Index i = 0; i < rows.rows() && rows.cols() > 0; ++i) {
      const double largest = rows.row(i).cwiseAbs().maxCoeff();
      if (largest == 0) continue;
      const bool whole = std::all_of(rows.row(i).begin(), rows.row(i).end(), is_whole);
      if (!whole && largest >= least_rounded * unit_) tilts_.push_back(unit_ / 2 / largest);
      if (i >= offsets.size()) continue;
      if (!is_whole(offsets(i))) shifts_.push_back(unit_ / 2 / largest);
      add_length(std::abs(offsets(i)) / largest);
    }
  }

  std::optional<double> precision() {
    const double tilt = usual_bound(tilts_);
    return tilt > double_error ? std::optional(tilt) : std::nullopt;
  }

  /// Numbers with few decimals may have been typed, so their last place must be far below every length.
  std::optional<double> distance() {
    const double distance = distance_factor * usual_bound(shifts_);
    const bool coarse = unit_ > 1e-6 && distance > shortest_length_ / 100;
    const bool usable = distance > double_error * shortest_length_ && distance < huge;
    return usable && !coarse ? std::optional(distance) : std::nullopt;
  }

  /// Rounding moves a point, and the planes that it is compared with have moved too.
  static constexpr double distance_factor = 4;

 private:
  static constexpr double huge = std::numeric_limits<double>::max();
  static constexpr double double_error = 1e-15;  // the library allows this much unasked
  static constexpr double least_rounded = 1e5;   // in units: a row of shorter numbers is taken as typed

  static bool is_whole(double x) { return x == std::floor(x); }

  // The largest error, unless that is a rare one: a row of tiny numbers must not blur all the others.
  static double usual_bound(std::vector<double>& errors) {
    if (errors.empty()) return 0;
    const auto median = errors.begin() + static_cast<std::ptrdiff_t>(errors.size() / 2);
    std::nth_element(errors.begin(), median, errors.end());
    return std::min(*std::max_element(median, errors.end()), 10 * *median);
  }

  void add_length(double length) {
    if (length > 0 && (shortest_length_ == 0 || length < shortest_length_)) shortest_length_ = length;
  }

  double unit_;
  double shortest_length_ = 0;
  std::vector<double> tilts_;
  std::vector<double> shifts_;
};

inline void show_rows(const Generators<double>& generators, FixedDecimals& errors) {
  generators.denominators.size() == 0 ? errors.add_points(generators.V) : errors.add_rows(generators.V);
  errors.add_rows(generators.rays);
  errors.add_rows(generators.lines);
}

inline void show_rows(const Facets<double>& facets, FixedDecimals& errors) {
  errors.add_rows(facets.H, facets.b);
  errors.add_rows(facets.Heq, facets.beq);
}

inline void show_rows(const Generators<double>& generators, FloatTrace& trace) {
  for (const Matrix<double>* rows : {&generators.V, &generators.rays, &generators.lines})
    trace.examine(*rows);
}

inline void show_rows(const Facets<double>& facets, FloatTrace& trace) {
  for (const Matrix<double>* rows : {&facets.H, &facets.Heq}) trace.examine(*rows);
  for (const Vector<double>* offsets : {&facets.b, &facets.beq}) trace.examine(*offsets);
}

/// `polyhedron` holds the numbers as the file has them. `census` has seen those of a text file.
template <class Description>
io::Rounding rounding_of(const Description& polyhedron, DigitCensus census, Storage storage) {
  const bool binary = storage == Storage::binary || storage == Storage::float32;
  if (storage == Storage::printed) census.take_as_printed();
  io::Rounding rounding;
  if (storage == Storage::float16) {
    rounding.precision = 0x1p-11;  // half a unit in the last of its 11 bits
    rounding.note = "the numbers are taken as float16";
    return rounding;
  }
  rounding.digits = census.digits();
  if (census.looks_printed()) {
    rounding.note =
        "the decimals are taken as they stand; if they were rounded, --precision or --tolerance "
        "keeps facets whole";
  }
  if (rounding.digits == 0 && !binary) return rounding;

  std::string rounded_to;
  if (census.fixed_decimals()) {
    FixedDecimals errors(std::pow(10.0, -census.decimals()));
    show_rows(polyhedron, errors);
    rounding.precision = errors.precision();
    rounding.distance = errors.distance();
    rounded_to = counted(census.decimals(), "decimal");
  } else if (!binary && rounding.digits < DigitCensus::double_digits) {
    rounding.precision = census.relative_error();
    rounded_to = counted(rounding.digits, "digit");
  }
  if (rounding.precision || rounding.distance)
    rounding.note = "the numbers are taken as rounded to " + rounded_to;
  if (!binary && rounding.digits < DigitCensus::fewest_rounded)
    return rounding;  // a float could spell them all

  FloatTrace trace(census);
  show_rows(polyhedron, trace);
  const std::optional<double> precision =
      storage == Storage::float32 ? FloatTrace::half_ulp : trace.precision();
  if (precision) {
    rounding.precision = *precision + (census.fixed_decimals() ? rounding.precision.value_or(0) : 0);
    rounding.note =
        "the numbers are taken as float32" + (rounding.distance ? ", rounded to " + rounded_to : "");
  }
  return rounding;
}

}  // namespace facetry::detail
