// The 16 bytes of an `Integer`: a small value in place, or a pointer to the limbs of a large one.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "../../../errors.hpp"
#include "limbs.hpp"

namespace facetry::detail {

/// A value of magnitude below 2^126 is always held in place, in two's complement, so its high word lies in
/// [-2^62, 2^62). Otherwise the low word points at the trimmed magnitude, and the high word is
/// +-(2^62 + capacity * 2^31 + size). Either way the high word carries the sign.
class IntegerStorage {
 public:
  static constexpr int small_bits = 126;

  IntegerStorage() = default;
  explicit IntegerStorage(std::int64_t value) : low_{static_cast<Limb>(value)}, high_(value >> 63) {}
  IntegerStorage(const IntegerStorage& other) { *this = other; }
  IntegerStorage(IntegerStorage&& other) noexcept : low_(other.low_), high_(other.high_) { other.forget(); }
  ~IntegerStorage() { release(); }

  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): both branches allow it
  FACETRY_DETAIL_NOINLINE IntegerStorage& operator=(const IntegerStorage& other) {
    if (other.is_small()) {
      assign_small(other.small());
    } else if (this != &other) {
      assign_large(other.heap(), other.heap_size(), other.is_negative());
    }
    return *this;
  }

  IntegerStorage& operator=(IntegerStorage&& other) noexcept {
    const Word low = other.low_;
    const std::int64_t high = other.high_;
    other.forget();
    release();
    low_ = low;
    high_ = high;
    return *this;
  }

  bool is_small() const { return static_cast<Limb>(high_) + heap_flag < 2 * heap_flag; }
  bool is_negative() const { return high_ < 0; }
  bool is_zero() const { return high_ == 0 && low_.bits == 0; }
  bool is_word() const { return is_small() && high_ == word() >> 63; }

  /// These need `is_word()`, `is_small()` and `!is_small()` in turn.
  std::int64_t word() const { return static_cast<std::int64_t>(low_.bits); }
  Int128 small() const { return static_cast<Int128>(join_halves(static_cast<Limb>(high_), low_.bits)); }
  const Limb* heap() const { return low_.limbs; }
  Index heap_size() const { return static_cast<Index>(unsigned_abs(high_) & count_mask); }

  Index bit_length() const {
    return is_small() ? detail::bit_length(unsigned_abs(small())) : limbs::bit_length(heap(), heap_size());
  }

  /// A number of bits k with |value| <= 2^k: `bit_length()` or one off it, but quicker.
  Index bit_bound() const {
    if (!is_small()) return limbs::bit_length(heap(), heap_size());
    const auto sign = static_cast<Limb>(high_ >> 63);
    const Limb high = static_cast<Limb>(high_) ^ sign;
    return (high != 0 ? 2 * limb_bits : limb_bits) - leading_zeros((high != 0 ? high : low_.bits ^ sign) | 1);
  }

  /// The value modulo 2^128.
  Uint128 wrapped() const {
    if (is_small()) return static_cast<Uint128>(small());
    const Uint128 magnitude = join_halves(heap()[1], heap()[0]);
    return is_negative() ? -magnitude : magnitude;
  }

  static constexpr bool fits_small(Int128 value) {
    constexpr Uint128 largest = (Uint128{1} << small_bits) - 1;
    return static_cast<Uint128>(value) + largest <= 2 * largest;
  }

  /// Needs `fits_small(value)`.
  void assign_small(Int128 value) {
    release();
    low_.bits = static_cast<Limb>(value);
    high_ = static_cast<std::int64_t>(value >> limb_bits);
  }

  void assign(Int128 value) {
    if (fits_small(value)) {
      assign_small(value);
    } else {
      assign(unsigned_abs(value), value < 0);
    }
  }

  FACETRY_DETAIL_NOINLINE void assign(Uint128 magnitude, bool negative) {
    const std::array<Limb, 2> halves{low_half(magnitude), high_half(magnitude)};
    assign(halves.data(), 2, negative);
  }

  /// `magnitude` need not be trimmed, and must not be this number's own.
  void assign(const Limb* magnitude, Index size, bool negative) {
    size = limbs::trimmed_size(magnitude, size);
    if (size > 2 || (size == 2 && magnitude[1] >= heap_flag)) {
      assign_large(magnitude, size, negative);
      return;
    }
    const auto value =
        static_cast<Int128>(join_halves(size > 1 ? magnitude[1] : 0, size > 0 ? magnitude[0] : 0));
    assign_small(negative ? -value : value);
  }

  /// From `size` >= 1 limbs in two's complement, divided by the factor 2^`twos` of theirs. Destroys them.
  FACETRY_DETAIL_NOINLINE void assign_signed(Limb* value, Index size, Index twos = 0) {
    const bool negative = limbs::take_sign(value, size);
    assign(value, twos == 0 ? size : limbs::shift_right(value, value, size, twos), negative);
  }

  void negate() {
    if (is_small()) {
      assign_small(-small());
    } else {
      high_ = -high_;
    }
  }

 private:
  static constexpr Limb heap_flag = Limb{1} << (small_bits - limb_bits);
  static constexpr int count_bits = 31;
  static constexpr Limb count_mask = (Limb{1} << count_bits) - 1;
  // With a 32-bit `Index`, the lengths in bits of a few numbers must still add up without overflow.
  static constexpr int size_bits = sizeof(Index) < sizeof(Limb) ? 22 : count_bits;

  union Word {
    Limb bits;
    Limb* limbs;
  };

  void release() {  // NOLINT(readability-make-member-function-const): it ends the limbs
    if (FACETRY_DETAIL_UNLIKELY(!is_small())) free_limbs(low_.limbs);
  }
  FACETRY_DETAIL_NOINLINE static void free_limbs(const Limb* limbs) noexcept { delete[] limbs; }

  void forget() {
    low_.bits = 0;
    high_ = 0;
  }

  FACETRY_DETAIL_NOINLINE void assign_large(const Limb* magnitude, Index size, bool negative) {
    const auto count = static_cast<Limb>(size);
    Limb capacity = is_small() ? 0 : (unsigned_abs(high_) >> count_bits) & count_mask;
    if (capacity < count) {
      if (count >> size_bits != 0) {
        throw LimitExceeded(size_bits == count_bits ? "an integer has more than 2^37 bits"
                                                    : "an integer has more than 2^28 bits");
      }
      capacity = count | 1;  // Allocators round up to an odd number of words anyway.
      Limb* fresh = new Limb[static_cast<std::size_t>(capacity)];
      release();
      low_.limbs = fresh;
    }
    std::copy_n(magnitude, size, low_.limbs);
    const auto header = static_cast<std::int64_t>(heap_flag | (capacity << count_bits) | count);
    high_ = negative ? -header : header;
  }

  Word low_{0};
  std::int64_t high_ = 0;
};

/// The sign and the trimmed magnitude of a number, small or large, which must outlive this view.
class LimbView {
 public:
  explicit LimbView(const IntegerStorage& x) : negative_(x.is_negative()) {
    if (x.is_small()) {
      const Uint128 magnitude = unsigned_abs(x.small());
      local_ = {low_half(magnitude), high_half(magnitude)};
      data_ = local_.data();
      size_ = local_[1] != 0 ? 2 : static_cast<Index>(local_[0] != 0);
    } else {
      data_ = x.heap();
      size_ = x.heap_size();
    }
  }
  LimbView(const LimbView&) = delete;
  LimbView& operator=(const LimbView&) = delete;

  const Limb* data() const { return data_; }
  Index size() const { return size_; }
  bool negative() const { return negative_; }

 private:
  std::array<Limb, 2> local_{};
  const Limb* data_;
  Index size_;
  bool negative_;
};

}  // namespace facetry::detail
