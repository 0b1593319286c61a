// Takes the numbers that any reader finds, checks them against the limits, and makes an `Input` of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include "../../../io/input.hpp"
#include "../text/numeral.hpp"
#include "../text/source.hpp"
#include "exact_value.hpp"
#include "rounding.hpp"
#include "row_store.hpp"
#include "single_tolerance.hpp"

namespace facetry::detail {

/// The scalar that a file asks for. `ReadOptions::exact` overrides it.
enum class Numbers {
  exact,
  real,
  by_content,  ///< exact until a decimal is met
};

class RowCollector {
 public:
  /// Rows have a leading number and `dimension` more.
  RowCollector(Source& source, std::int64_t dimension, Numbers numbers)
      : source_(source),
        width_(checked_dimension(source, dimension) + 1),
        numbers_(source.options().exact ? Numbers::exact : numbers),
        exact_(width_ - 1),
        real_(width_ - 1),
        columns_(width_) {}

  /// The file claims to have this many rows. Room is made for no more than its length could hold.
  void expect(std::int64_t rows) {
    if (rows > limits::rows) source_.refuse("the number of rows", limits::rows);
    expected_ = static_cast<Index>(rows);
  }

  Index width() const { return width_; }
  Index rows() const { return rows_; }
  /// How many numbers the unfinished row has.
  Index column() const { return column_; }

  /// Adds the next number of the row; the last one finishes it.
  FACETRY_DETAIL_INLINE void add(const Numeral& numeral) {
    if (rows_ == capacity_) grow();
    if (numbers_ == Numbers::by_content && numeral.decimal) switch_to_real();
    numbers_ == Numbers::real ? add_real(numeral) : add_exact(numeral);
    advance();
  }

  /// The same for a number that a reader has computed.
  void add(const Rational& x) {
    if (rows_ == capacity_) grow();
    if (numbers_ == Numbers::real) {
      const auto value = x.to_real<double>();
      if (!std::isfinite(value) || (value == 0 && !x.is_zero())) fail_out_of_range(rows_);
      real_.set(rows_, column_, value);
    } else {
      if (!x.is_integer()) denominators_.push_back({column_, x.denominator()});
      exact_.set(rows_, column_, x.numerator());
    }
    advance();
  }

  /// The same for a number of a binary file.
  void add(double x) {
    if (!std::isfinite(x)) source_.fail("row " + std::to_string(rows_ + 1) + " has NaN or infinity");
    if (numbers_ != Numbers::real) return add(Rational(x));
    if (rows_ == capacity_) grow();
    real_.set(rows_, column_, x);
    advance();
  }

  /// How the file holds its numbers, and the census of those that do not come as numerals.
  void set_storage(Storage storage) { storage_ = storage; }
  void set_census(const DigitCensus& census) { census_ = census; }

  /// A coordinate of a finished row that is a point, roughly.
  double coordinate(Index row, Index j) const {
    if (numbers_ == Numbers::real) return real_.get(row, j + 1) / real_.get(row, 0);
    return exact_.get(row, 0).is_zero() ? 0 : ratio<double>(exact_.get(row, j + 1), exact_.get(row, 0));
  }

  /// Makes a row, counted from 0, an equation or a line.
  void mark_linear(Index row) { linear_.push_back(to_int(row)); }

  io::Input to_generators() { return numbers_ == Numbers::real ? generators(real_) : generators(exact_); }
  io::Input to_inequalities() {
    return numbers_ == Numbers::real ? inequalities(real_) : inequalities(exact_);
  }

 private:
  static Index checked_dimension(const Source& source, std::int64_t dimension) {
    if (dimension > limits::dimension) source.refuse("the dimension", limits::dimension);
    return static_cast<Index>(dimension);
  }

  FACETRY_DETAIL_INLINE void advance() {
    if (++column_ < width_) return;
    if (!denominators_.empty()) clear_denominators();
    column_ = 0;
    ++rows_;
  }

  FACETRY_DETAIL_NOINLINE void grow() {
    if (rows_ == limits::rows) source_.refuse("the number of rows", limits::rows);
    capacity_ = std::min(2 * rows_ + 1, static_cast<Index>(limits::rows));
    const bool plausible = std::int64_t{expected_} * std::max<Index>(width_ - 1, 1) <= source_.bytes() / 2;
    if (expected_ > rows_ && (plausible || expected_ < capacity_)) capacity_ = expected_;
    numbers_ == Numbers::real ? real_.set_capacity(capacity_) : exact_.set_capacity(capacity_);
  }

  void check(const Numeral& numeral) const {
    check_limits(source_, numeral);
    if (!numeral.denominator.empty() && to_count(numeral.denominator) == 0) {
      source_.fail("row " + std::to_string(rows_ + 1) + " has a zero denominator");
    }
  }

  [[noreturn]] void fail_out_of_range(Index row) const {
    source_.fail("row " + std::to_string(row + 1) +
                 " has a number outside the range of a double; use --exact");
  }

  FACETRY_DETAIL_INLINE void add_real(const Numeral& numeral) {
    double size = 0;
    const bool common = numeral.digits <= Numeral::mantissa_digits && numeral.denominator.empty();
    if (!common || !decimal::to_double(numeral.mantissa, numeral.exponent, size)) size = rare_size(numeral);
    if (numeral.fractional) census_.count(numeral);
    if (numeral.fractional) columns_.count(column_, numeral, size);
    real_.set(rows_, column_, size * (1 - 2 * static_cast<int>(numeral.negative)));
  }

  FACETRY_DETAIL_NOINLINE double rare_size(Numeral numeral) const {
    check(numeral);
    const std::optional<double> value = nearest_double(numeral);
    if (!value) fail_out_of_range(rows_);
    return std::abs(*value);
  }

  void add_exact(const Numeral& numeral) {
    if (numeral.decimal || !numeral.denominator.empty() || numeral.digits >= Numeral::mantissa_digits)
      return add_rare_exact(numeral);
    const auto size = static_cast<std::int64_t>(numeral.mantissa);
    exact_.set(rows_, column_, numeral.negative ? -size : size);
  }

  FACETRY_DETAIL_NOINLINE void add_rare_exact(Numeral numeral) {
    check(numeral);
    Integer value = figures_of(numeral);
    if (numeral.exponent > 0) value = value * ten_to_the(numeral.exponent);
    if (numeral.exponent < 0) denominators_.push_back({column_, ten_to_the(-numeral.exponent)});
    if (!numeral.denominator.empty()) denominators_.push_back({column_, Integer::parse(numeral.denominator)});
    exact_.set(rows_, column_, std::move(value));
  }

  // Multiplies the finished row by the least number that makes it whole.
  FACETRY_DETAIL_NOINLINE void clear_denominators() {
    Integer common = 1;
    for (auto& [column, denominator] : denominators_) {
      const Integer shared = gcd(exact_.get(rows_, column), denominator);
      exact_.set(rows_, column, exact_.get(rows_, column) / shared);
      denominator = denominator / shared;
      common = lcm(common, denominator);
      source_.poll();
      if (has_too_many_digits(common)) {
        source_.refuse("the length of the row's common denominator", limits::digits);
      }
    }
    auto next = denominators_.begin();
    for (Index j = 0; j < width_; ++j) {
      const bool fraction = next != denominators_.end() && next->first == j;
      exact_.set(rows_, j, exact_.get(rows_, j) * (fraction ? common / (next++)->second : common));
    }
    denominators_.clear();
  }

  FACETRY_DETAIL_NOINLINE void switch_to_real() {
    real_.set_capacity(capacity_);
    const auto convert = [&](Index row, Index column, const Integer& denominator) {
      const auto value = ratio<double>(exact_.get(row, column), denominator);
      if (std::abs(value) > std::numeric_limits<double>::max()) fail_out_of_range(row);
      real_.set(row, column, value);
    };
    for (Index cell = 0; cell < rows_ * width_ + column_; ++cell) convert(cell / width_, cell % width_, 1);
    for (const auto& [column, denominator] : denominators_) convert(rows_, column, denominator);
    denominators_.clear();
    exact_ = RowStore<Integer>(0);
    numbers_ = Numbers::real;
  }

  // Sorts `linear_` and returns the other rows.
  Array<int> plain_rows() {
    std::sort(linear_.begin(), linear_.end());
    linear_.erase(std::unique(linear_.begin(), linear_.end()), linear_.end());
    Array<int> plain;
    for (int row = 0; row < rows_; ++row) {
      if (!std::binary_search(linear_.begin(), linear_.end(), row)) plain.push_back(row);
    }
    return plain;
  }

  static std::vector<int> order_of(std::initializer_list<const Array<int>*> groups) {
    std::vector<int> rows;
    for (const Array<int>* group : groups) rows.insert(rows.end(), group->begin(), group->end());
    return std::is_sorted(rows.begin(), rows.end()) ? std::vector<int>() : rows;
  }

  template <class Scalar>
  io::Input generators(RowStore<Scalar>& store) {
    store.set_capacity(rows_);
    io::Input input;
    Generators<Scalar>& result = input.polyhedron.emplace<Generators<Scalar>>();
    if (store.all_leads_are_one() && linear_.empty()) {
      result.V = store.take_all();
      result.rays = result.lines = store.take_all();
    } else {
      input.file_rows = sort_generators(store, result);
    }
    if constexpr (std::is_same_v<Scalar, double>) {
      input.rounding = rounding_of(result, census_, storage_);
      for (Index i = 0; i < result.denominators.size(); ++i) {
        result.V.row(i) /= result.denominators(i);
        if (result.V.row(i).template lpNorm<Eigen::Infinity>() > std::numeric_limits<double>::max()) {
          fail_out_of_range(input.file_rows.empty() ? i : input.file_rows[to_size(i)]);
        }
      }
      add_single_tolerance(result, input.rounding);
      result.denominators.resize(0);
    }
    return input;
  }

  template <class Scalar>
  std::vector<int> sort_generators(RowStore<Scalar>& store, Generators<Scalar>& result) {
    const auto fail = [&](int row, const char* what) {
      source_.fail_at(0, "row " + std::to_string(row + 1) + what);
    };
    Array<int> points;
    Array<int> rays;
    bool whole = true;
    for (const int row : plain_rows()) {
      const Scalar lead = store.get(row, 0);
      if (lead < Scalar(0)) fail(row, " starts with a negative number; a point starts with 1, a ray with 0");
      (lead == Scalar(0) ? rays : points).push_back(row);
      whole = whole && (lead == Scalar(0) || lead == Scalar(1));
    }
    for (const int row : linear_) {
      if (store.get(row, 0) == Scalar(0)) continue;
      fail(row, " is a point, but 'linearity' lists it; give the lines through it as rows that start with 0");
    }
    if (!whole) result.denominators = store.leads(points);
    result.V = store.take(points);
    result.rays = store.take(rays);
    result.lines = store.take(linear_);
    return order_of({&points, &rays, &linear_});
  }

  template <class Scalar>
  io::Input inequalities(RowStore<Scalar>& store) {
    store.set_capacity(rows_);
    io::Input input;
    Facets<Scalar>& result = input.polyhedron.emplace<Facets<Scalar>>();
    const Array<int> plain = plain_rows();
    result.b = store.leads(plain);
    result.beq = store.leads(linear_);
    result.H = store.take(plain);
    result.Heq = store.take(linear_);
    for (Matrix<Scalar>* normals : {&result.H, &result.Heq}) {
      std::for_each_n(normals->data(), normals->size(), [](Scalar& x) { x = -x; });
    }
    input.file_rows = order_of({&plain, &linear_});
    if constexpr (std::is_same_v<Scalar, double>) {
      input.rounding = rounding_of(result, census_, storage_);
      add_single_tolerance(result, input.rounding);
    }
    return input;
  }

  template <class Description>
  void add_single_tolerance(const Description& polyhedron, io::Rounding& rounding) const {
    if (columns_.digits() == 0) return;
    const io::Rounding single = single_tolerance(polyhedron, columns_);
    rounding.tolerance = single.tolerance;
    rounding.exponents = single.exponents;
  }

  Source& source_;
  Index width_;
  Numbers numbers_;
  RowStore<Integer> exact_;
  RowStore<double> real_;
  Storage storage_ = Storage::text;
  DigitCensus census_;
  ColumnCensus columns_;
  Array<std::pair<Index, Integer>> denominators_;  // of the unfinished row, by column
  Array<int> linear_;
  Index rows_ = 0;
  Index column_ = 0;
  Index capacity_ = 0;
  Index expected_ = 0;
};

}  // namespace facetry::detail
