// A store of exact planes that works in 64 bits for as long as they suffice.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <limits>
#include <utility>

#include "../../../integer.hpp"
#include "../../base/table.hpp"
#include "../../linalg/integer_rows.hpp"
#include "../../number/conversion.hpp"
#include "../../run/context.hpp"

namespace facetry::detail {

/// Numbered primitive planes, and their sides against a table of rows.
///
/// While the store is narrow no entry exceeds `limit_`, which is chosen so that no product of a plane and a
/// row can overflow. Different planes may be written from different threads; `resize`, `assign` and `widen`
/// may not.
class ExactPlanes {
 public:
  using Number = Integer;

  /// `rows` must outlive the store.
  ExactPlanes(const Table<Integer>& rows, bool start_wide)
      : rows_(rows),
        narrow_rows_(0, rows.width()),
        narrow_(0, rows.width()),
        wide_(0, rows.width()),
        is_wide_(start_wide) {
    add_rows();
  }

  /// Takes in the rows that were appended to the table. Longer rows lower the limit, which may widen the
  /// store.
  void add_rows() {
    if (is_wide_) return;
    const std::int64_t before = limit_;
    const auto fits = [&](std::int64_t x) { return std::abs(x) <= limit_; };
    if (!narrow_new_rows()) return widen();
    if (limit_ < before && !std::all_of(narrow_[0], narrow_[narrow_.rows()], fits)) widen();
  }

  Index width() const { return rows_.width(); }
  const Table<Integer>& rows() const { return rows_; }
  bool is_wide() const { return is_wide_; }
  Arithmetic arithmetic() const { return is_wide_ ? Arithmetic::wide_integer : Arithmetic::machine_integer; }

  /// About how many bytes a plane takes, and the work of `side`, which is quadratic in the length of an
  /// entry.
  std::size_t plane_bytes() const {
    return to_size(width()) * (is_wide_ ? sizeof(Integer) + heap_bytes_ : 8);
  }
  Work cost() const {
    return width() * (is_wide_ ? 4 + static_cast<Index>(heap_bytes_ * heap_bytes_ / 64) : 1);
  }

  void reserve(Index planes) {
    if (!is_wide_) return narrow_.reserve(planes);
    wide_.reserve(planes);
  }

  FACETRY_DETAIL_NOINLINE void resize(Index planes) {
    if (!is_wide_) return narrow_.resize(planes);
    if (wide_.rows() > 0) note_size(wide_[wide_.rows() - 1]);
    wide_.resize(planes);
    values_.resize(planes);
  }

  FACETRY_DETAIL_NOINLINE void assign(Index plane, const Integer* entries) {
    if (!is_wide_ && store_narrow(plane, entries)) return;
    widen();
    std::copy_n(entries, width(), wide_[plane]);
  }

  void move(Index from, Index to) {
    if (!is_wide_) return narrow_.move_row(from, to);
    wide_.move_row(from, to);
  }

  void copy(Index from, Index to) {
    if (!is_wide_) return narrow_.move_row(from, to);
    std::copy_n(wide_[from], width(), wide_[to]);
  }

  void prefetch(Index plane) const {
    if (!is_wide_) return prefetch_row(narrow_[plane], width());
    prefetch_row(wide_[plane], width());
  }

  bool same(Index f, Index g) const {
    return is_wide_ ? std::equal(wide_[f], wide_[f + 1], wide_[g])
                    : std::equal(narrow_[f], narrow_[f + 1], narrow_[g], std::equal_to<>());
  }

  /// The sign of the plane at the row.
  int side(Index plane, Index row) const {
    if (is_wide_) return dot(wide_[plane], rows_[row], width()).sign();
    const std::int64_t value = narrow_value(plane, row);
    return static_cast<int>(value > 0) - static_cast<int>(value < 0);
  }

  /// `side`, for a plane that may then be combined at this row.
  int measure(Index plane, Index row) {
    if (!is_wide_) return side(plane, row);
    return (values_[plane] = dot(wide_[plane], rows_[row], width())).sign();
  }

  /// Makes `into` the plane through the row and the intersection of two planes that were measured as above
  /// and below it. Returns false, leaving `into` undefined, if the store has to be widened first.
  bool combine(Index into, Index above, Index below, Index row) {
    if (is_wide_) {
      detail::combine(wide_[into], -wide_value(below, row), wide_[above], wide_value(above, row),
                      wide_[below], width());
      return true;
    }
    std::int64_t a = -narrow_value(below, row);
    std::int64_t b = narrow_value(above, row);
    const std::int64_t common = gcd64(a, b);
    if (common > 1) {
      a /= common;
      b /= common;
    }
    const std::int64_t* f = narrow_[above];
    const std::int64_t* g = narrow_[below];
    std::int64_t* out = narrow_[into];
    for (Index j = 0, m = width(); j < m; ++j) {
      std::int64_t left = 0;
      std::int64_t right = 0;
      if (multiply_overflows(a, f[j], &left) || multiply_overflows(b, g[j], &right) ||
          add_overflows(left, right, &out[j]) || out[j] == std::numeric_limits<std::int64_t>::min()) {
        return combine_through_wide(into, a, f, b, g);
      }
    }
    return make_narrow_primitive(out);
  }

  /// Runs `combine_one(i)` for each `i` below `count`, on threads, and widens if one of them asks for it.
  template <class CombineOne>
  void combine_all(Index count, Context& context, const CombineOne& combine_one) {
    std::atomic<bool> fits{true};
    const auto piece = [&](Index begin, Index end, int /*worker*/) {
      for (Index i = begin; i < end && fits.load(std::memory_order_relaxed); ++i) {
        if (!combine_one(i)) fits = false;
      }
    };
    context.for_each(count, 8 * cost(), piece);
    if (fits.exchange(true)) return;
    widen();
    context.for_each(count, 8 * cost(), piece);
  }

  FACETRY_DETAIL_NOINLINE void widen() {
    if (is_wide_) return;
    // Row by row, so that the memory is passed over once.
    wide_.reserve(narrow_.rows());
    for (Index f = 0; f < narrow_.rows(); ++f) std::copy_n(narrow_[f], width(), wide_.add_row());
    values_.resize(narrow_.rows());
    narrow_ = {};
    narrow_rows_ = {};
    is_wide_ = true;
  }

  /// Writes the plane, divided by a power of two so that its entries are below 1.
  void approximate(Index plane, double* out) const {
    if (is_wide_) return approximate_row(wide_[plane], width(), out);
    std::int64_t all = 0;
    for (Index j = 0; j < width(); ++j) all |= std::abs(narrow_[plane][j]);
    const double factor = 1 / static_cast<double>(std::uint64_t{1} << bit_length(all));
    for (Index j = 0; j < width(); ++j) out[j] = factor * static_cast<double>(narrow_[plane][j]);
  }

  void read(Index plane, Integer* out) const {
    if (is_wide_) {
      std::copy_n(wide_[plane], width(), out);
    } else {
      std::copy_n(narrow_[plane], width(), out);
    }
  }

  /// Gives up the planes.
  Table<Integer> release() {
    widen();
    values_ = {};
    return std::move(wide_);
  }

 private:
  // No plane's value at a row exceeds this, since its entries are at most this over the row's 1-norm.
  static constexpr std::int64_t largest_value = std::int64_t{1} << 62;

  static int bit_length(std::int64_t x) {
    return x == 0 ? 0 : 64 - leading_zeros(static_cast<std::uint64_t>(x));
  }

  static bool is_within(const Integer& x, std::int64_t bound) {
    return storage(x).is_word() && -bound <= storage(x).word() && storage(x).word() <= bound;
  }

  bool narrow_new_rows() {
    const Index first = narrow_rows_.rows();
    narrow_rows_.resize(rows_.rows());
    std::int64_t longest = 1;
    for (Index i = first; i < rows_.rows(); ++i) {
      std::int64_t sum = 0;
      for (Index j = 0; j < width(); ++j) {
        const Integer& entry = rows_[i][j];
        if (!is_within(entry, largest_value / 2 - 1) || (sum += std::abs(entry.to_int64())) > largest_value)
          return false;
        narrow_rows_[i][j] = entry.to_int64();
      }
      longest = std::max(longest, sum);
    }
    limit_ = std::min(limit_, largest_value / longest);
    return true;
  }

  std::int64_t narrow_value(Index plane, Index row) const {
    const std::int64_t* h = narrow_[plane];
    const std::int64_t* x = narrow_rows_[row];
    std::int64_t sum = 0;
    for (Index j = 0; j < width(); ++j) sum += h[j] * x[j];
    return sum;
  }

  Integer wide_value(Index plane, Index row) const {
    return values_[plane].is_zero() ? dot(wide_[plane], rows_[row], width()) : values_[plane];
  }

  bool make_narrow_primitive(std::int64_t* plane) const {
    const Index m = width();
    std::int64_t content = 0;
    for (Index j = 0; j < m && content != 1; ++j) {
      if (content == 0 || plane[j] % content != 0) content = gcd64(content, plane[j]);
    }
    for (Index j = 0; j < m && content > 1; ++j) plane[j] /= content;
    std::int64_t largest = 0;
    for (Index j = 0; j < m; ++j) largest = std::max(largest, std::abs(plane[j]));
    return largest <= limit_;
  }

  // The combination often fits once its content is divided out, though its terms do not.
  bool combine_through_wide(Index into, std::int64_t a, const std::int64_t* f, std::int64_t b,
                            const std::int64_t* g) {
    constexpr Index on_stack = 24;
    if (width() > on_stack) return false;
    std::array<Integer, on_stack> left;
    std::array<Integer, on_stack> right;
    std::copy_n(f, width(), left.begin());
    std::copy_n(g, width(), right.begin());
    detail::combine(left.data(), a, left.data(), b, right.data(), width());
    return store_narrow(into, left.data());
  }

  bool store_narrow(Index plane, const Integer* entries) {
    for (Index j = 0; j < width(); ++j) {
      if (!is_within(entries[j], std::min(limit_, largest_value - 1))) return false;
      narrow_[plane][j] = entries[j].to_int64();
    }
    return true;
  }

  void note_size(const Integer* plane) {
    for (Index j = 0; j < width(); ++j) {
      const auto bits = static_cast<std::size_t>(plane[j].bit_length());
      if (bits > 127) heap_bytes_ = std::max(heap_bytes_, bits / 8 + 24);
    }
  }

  const Table<Integer>& rows_;
  Table<std::int64_t> narrow_rows_;
  Table<std::int64_t> narrow_;
  Table<Integer> wide_;
  Array<Integer> values_;  // of the wide planes when last measured; 0 if they were narrow then
  std::int64_t limit_ = largest_value;
  std::size_t heap_bytes_ = 0;  // of the longest entry seen
  bool is_wide_;
};

}  // namespace facetry::detail
