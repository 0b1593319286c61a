// The values of a few exact planes at all rows. They are computed in doubles with a bound on the error, and
// again in integers where that leaves a sign open.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "../../linalg/integer_rows.hpp"
#include "../../linalg/real_rows.hpp"
#include "ratio_filter.hpp"

namespace facetry::detail::stream {

/// Plane 0 is a facet, and its values are the *heights*. One more row, the *objective*, comes after the
/// others.
class Dictionary {
 public:
  Dictionary(const Table<Integer>& rows, Simd simd)
      : exact_(rows),
        n_(rows.rows()),
        m_(rows.width()),
        padded_(padded(n_ + 1)),
        simd_(simd),
        columns_(m_, padded_),
        sizes_(m_, padded_),
        largest_(m_),
        rounded_(m_),
        values_(m_, padded_),
        errors_(m_, padded_),
        states_(m_),
        filter_(n_, simd) {
    exact_.add_row();
    for (Index i = 0; i < n_; ++i) round_row(i);
  }

  int objective() const { return to_int(n_); }
  const Table<Integer>& rows() const { return exact_; }
  std::size_t bytes() const { return exact_.bytes() + 5 * columns_.bytes(); }

  void set_objective(const Array<Integer>& objective) {
    std::copy(objective.begin(), objective.end(), exact_[n_]);
    round_row(n_);
  }

  /// Takes new planes, which must stay until the next call. The rows `known` are on the facet, and block
  /// nothing.
  void take(const Table<Integer>& planes, const Array<int>& known) {
    planes_ = &planes;
    std::fill(states_.begin(), states_.end(), State::unknown);
    evaluate(0);
    ties_.clear();
    for (const int i : filter_.load(values_[0], errors_of(0), known)) {
      if (!filter_.is_known(i) && sign(0, i) == 0) ties_.push_back(i);
    }
  }

  const Integer* facet() const { return (*planes_)[0]; }

  /// The other rows on the facet.
  const Array<int>& ties() const { return ties_; }

  int sign(Index k, int i) {
    const auto [value, error] = bounded(k, i);
    if (error > 0 && std::abs(value) <= error) return exact(k, i).sign();
    return static_cast<int>(value > 0) - static_cast<int>(value < 0);
  }

  /// The sign of the determinant of planes `k` and `l` at rows `i` and `j`.
  int minor_sign(Index k, Index l, int i, int j) {
    const Bounded first = bounded(k, i) * bounded(l, j);
    const Bounded second = bounded(k, j) * bounded(l, i);
    const double value = first.value - second.value;
    const double error = first.error + second.error;
    if (error == 0 || std::abs(value) > error)
      return static_cast<int>(value > 0) - static_cast<int>(value < 0);
    return (exact(k, i) * exact(l, j) - exact(k, j) * exact(l, i)).sign();
  }

  /// The value of plane `k` at row `i`.
  Integer exact(Index k, int i) const {
    if (states_[k] == State::exact) return static_cast<std::int64_t>(values_[k][i]);
    return dot((*planes_)[k], exact_[i], m_);
  }

  /// A few rows, among which are all that the facet meets first as plane `k` is added to it.
  const Array<int>& blockers(Index k) {
    evaluate(k);
    return filter_.steepest(values_[k], errors_of(k));
  }

 private:
  enum class State : char { unknown, exact, rounded };

  static constexpr double exact_below = 0x1p52;
  static constexpr int most_bits = 200;  // so that a product of two values is far from overflow

  struct Bounded {
    double value;
    double error;

    // The last term also covers the roundings of the bound, and of a difference of two products.
    Bounded operator*(const Bounded& other) const {
      const double product = value * other.value;
      if (error + other.error == 0 && std::abs(product) < exact_below) return {product, 0};
      const double spread = std::abs(value) * other.error + (std::abs(other.value) + other.error) * error;
      return {product, 2 * spread + 4 * epsilon<double> * std::abs(product) + underflow_error};
    }
  };

  // `out = factor * (plane . row) + offset`, where `columns` has the rows by their coordinates.
  struct EvaluateRows {
    template <int Bytes>
    FACETRY_DETAIL_INLINE static void run(const Table<double>& columns, const double* plane, double factor,
                                          double offset, double* out) {
      using Group = RowGroup<Bytes>;
      for (Index i = 0; i < columns.width(); i += Group::rows) {
        typename Group::Vector sums[4]{};
        for (Index c = 0; c < columns.rows(); ++c) {
          FACETRY_DETAIL_UNROLL
          for (int k = 0; k < 4; ++k) sums[k] += Group::at(columns[c] + i)[k] * plane[c];
        }
        FACETRY_DETAIL_UNROLL
        for (int k = 0; k < 4; ++k) Group::at(out + i)[k] = sums[k] * factor + offset;
      }
    }
  };

  const double* errors_of(Index k) const { return states_[k] == State::exact ? nullptr : errors_[k]; }

  Bounded bounded(Index k, int i) {
    evaluate(k);
    return {values_[k][i], states_[k] == State::exact ? 0 : errors_[k][i]};
  }

  // Writes `rounded_`. Long numbers are scaled, which changes no sign and no order of ratios.
  void round(const Integer* x) {
    Index bits = 0;
    for (Index c = 0; c < m_; ++c) {
      const IntegerStorage& entry = storage(x[c]);
      rounded_[c] = entry.is_word() ? static_cast<double>(entry.word()) : x[c].to_real<double>();
      if (!entry.is_small()) bits = std::max(bits, entry.bit_length());
    }
    for (Index c = 0; c < m_ && bits > most_bits; ++c)
      rounded_[c] = x[c].to_real<double>(to_int(most_bits - bits));
  }

  void round_row(Index i) {
    round(exact_[i]);
    for (Index c = 0; c < m_; ++c) {
      columns_[c][i] = rounded_[c];
      sizes_[c][i] = std::abs(rounded_[c]);
      largest_[c] = std::max({largest_[c], sizes_[c][i], 1.0});
      has_long_row_ = has_long_row_ || sizes_[c][i] >= exact_below;
    }
  }

  // Whole numbers are exact while every sum is short. Otherwise each term has two roundings beside those of
  // the sum, and so has the bound.
  void evaluate(Index k) {
    if (states_[k] != State::unknown) return;
    round((*planes_)[k]);
    dispatch<EvaluateRows>(simd_, columns_, rounded_.data(), 1.0, 0.0, values_[k]);
    for (double& x : rounded_) x = std::abs(x);
    const bool is_exact = !has_long_row_ && inline_dot(rounded_.data(), largest_.data(), m_) < exact_below;
    states_[k] = is_exact ? State::exact : State::rounded;
    if (!is_exact)
      dispatch<EvaluateRows>(simd_, sizes_, rounded_.data(), dot_error<double>(m_, 4), tiniest, errors_[k]);
  }

  // A scaled entry that underflows is off by 2^-1074, and its factor is below 2^200.
  static constexpr double tiniest = 0x1p-800;

  Table<Integer> exact_;
  Index n_;
  Index m_;
  Index padded_;
  Simd simd_;
  Table<double> columns_;  // of the rounded rows
  Table<double> sizes_;    // their magnitudes
  Array<double> largest_;  // in each column
  bool has_long_row_ = false;

  const Table<Integer>* planes_ = nullptr;
  Array<double> rounded_;
  Table<double> values_;  // a row for each plane
  Table<double> errors_;
  Array<State> states_;
  RatioFilter filter_;
  Array<int> ties_;
};

}  // namespace facetry::detail::stream
