// Signed arithmetic on numbers of any size: the out-of-line paths behind the operators of `Integer`.
//
// Every result may be one of the operands.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <string_view>

#include "../../../errors.hpp"
#include "integer_storage.hpp"
#include "limb_decimal.hpp"
#include "limb_division.hpp"
#include "limb_gcd.hpp"
#include "limbs.hpp"

namespace facetry::detail::wide {

FACETRY_DETAIL_NOINLINE inline int compare(const IntegerStorage& x, const IntegerStorage& y) {
  if (x.is_negative() != y.is_negative()) return x.is_negative() ? -1 : 1;
  const LimbView a(x);
  const LimbView b(y);
  const int order = limbs::compare(a.data(), a.size(), b.data(), b.size());
  return a.negative() ? -order : order;
}

/// out = x + y, or x - y if `subtract`.
FACETRY_DETAIL_NOINLINE inline void add(IntegerStorage& out, const IntegerStorage& x, const IntegerStorage& y,
                                        bool subtract) {
  const LimbView a(x);
  const LimbView b(y);
  const bool b_negative = b.negative() != subtract;
  const bool a_leads = limbs::compare(a.data(), a.size(), b.data(), b.size()) >= 0;
  const LimbView& larger = a_leads ? a : b;
  const LimbView& smaller = a_leads ? b : a;
  const Index n = larger.size();
  limbs::Scratch scratch(n + 1);
  Limb* sum = scratch.data();
  sum[n] = a.negative() == b_negative
               ? limbs::add(sum, larger.data(), n, smaller.data(), smaller.size())
               : limbs::subtract(sum, larger.data(), n, smaller.data(), smaller.size());
  out.assign(sum, n + 1, a_leads ? a.negative() : b_negative);
}

FACETRY_DETAIL_NOINLINE inline void multiply(IntegerStorage& out, const IntegerStorage& x,
                                             const IntegerStorage& y) {
  if (x.is_zero() || y.is_zero() || x.bit_length() + y.bit_length() <= IntegerStorage::small_bits) {
    out.assign_small(static_cast<Int128>(x.wrapped() * y.wrapped()));
    return;
  }
  const LimbView a(x);
  const LimbView b(y);
  const LimbView& longer = a.size() >= b.size() ? a : b;
  const LimbView& shorter = a.size() >= b.size() ? b : a;
  limbs::Scratch product(a.size() + b.size());
  limbs::multiply(product.data(), longer.data(), longer.size(), shorter.data(), shorter.size());
  out.assign(product.data(), a.size() + b.size(), a.negative() != b.negative());
}

/// Truncating division. Either result may be null.
FACETRY_DETAIL_NOINLINE inline void divide(IntegerStorage* quotient, IntegerStorage* remainder,
                                           const IntegerStorage& x, const IntegerStorage& y) {
  if (y.is_zero()) throw InvalidInput("division of an integer by zero");
  const LimbView a(x);
  const LimbView b(y);
  if (a.size() < b.size()) {
    if (remainder != nullptr) *remainder = x;
    if (quotient != nullptr) quotient->assign_small(0);
    return;
  }
  const Index size = a.size() - b.size() + 1;
  limbs::Scratch scratch(size + b.size());
  Limb* whole = scratch.data();
  Limb* rest = whole + size;
  limbs::divide(whole, rest, a.data(), a.size(), b.data(), b.size());
  if (quotient != nullptr) quotient->assign(whole, size, a.negative() != b.negative());
  if (remainder != nullptr) remainder->assign(rest, b.size(), a.negative());
}

FACETRY_DETAIL_NOINLINE inline void gcd(IntegerStorage& out, const IntegerStorage& x,
                                        const IntegerStorage& y) {
  const LimbView a(x);
  const LimbView b(y);
  const Index n = std::max(a.size(), b.size());
  limbs::Scratch scratch(2 * n);
  Limb* u = scratch.data();
  Limb* v = u + n;
  std::copy_n(a.data(), a.size(), u);
  std::copy_n(b.data(), b.size(), v);
  out.assign(u, limbs::gcd(u, a.size(), v, b.size()), false);
}

/// The lowest count of a shift has no negative, and the next one gives the same result.
constexpr Index negatable(Index bits) { return std::max(bits, -std::numeric_limits<Index>::max()); }

/// out = floor(x * 2^bits), for `bits` of either sign.
FACETRY_DETAIL_NOINLINE inline void shift(IntegerStorage& out, const IntegerStorage& x, Index bits) {
  const LimbView a(x);
  if (a.size() == 0) {
    out.assign_small(0);
    return;
  }
  bits = negatable(bits);
  const Index whole = std::max<Index>(bits, 0) / limb_bits;
  limbs::Scratch scratch(whole + a.size() + 1);
  Limb* result = scratch.data();
  Index size = whole + a.size();
  if (bits >= 0) {
    std::fill_n(result, whole, 0);
    result[size] = limbs::shift_left(result + whole, a.data(), a.size(), to_int(bits % limb_bits));
  } else {
    size = limbs::shift_right(result, a.data(), a.size(), -bits);
    const bool round_away = a.negative() && limbs::trailing_zero_bits(a.data()) < -bits;
    result[size] = limbs::scale(result, result, size, 1, round_away ? 1 : 0);
  }
  out.assign(result, size + 1, a.negative());
}

/// x * 2^exponent, rounded to nearest.
template <class Real>
FACETRY_DETAIL_NOINLINE Real to_real(const IntegerStorage& x, Index exponent) {
  const LimbView a(x);
  if (a.size() == 0) return 0;
  // Keep the leading 126 bits. The last also records whether any bit was dropped, which settles ties.
  const Index dropped =
      std::max<Index>(limbs::bit_length(a.data(), a.size()) - IntegerStorage::small_bits, 0);
  const Index first = dropped / limb_bits;
  std::array<Limb, 3> top{};
  limbs::shift_right(top.data(), a.data() + first, a.size() - first, dropped % limb_bits);
  if (limbs::trailing_zero_bits(a.data()) < dropped) top[0] |= 1;
  Uint128 kept = join_halves(top[1], top[0]);
  exponent += dropped;
  // Subnormal numbers have fewer digits. Rounding to those here keeps the conversion from rounding twice.
  using Limits = std::numeric_limits<Real>;
  const Index too_fine = Limits::min_exponent - Limits::digits - exponent;
  if (too_fine > IntegerStorage::small_bits) return 0;
  if (too_fine > 0 && too_fine > bit_length(kept) - Limits::digits) {
    kept = (kept + (Uint128{1} << (too_fine - 1)) - 1 + ((kept >> too_fine) & 1)) >> too_fine;
    exponent += too_fine;
  }
  const Real magnitude =
      std::ldexp(static_cast<Real>(kept), to_int(std::min<Index>(exponent, Limits::max_exponent)));
  return a.negative() ? -magnitude : magnitude;
}

FACETRY_DETAIL_NOINLINE inline void parse(IntegerStorage& out, std::string_view text) {
  const bool negative = !text.empty() && text.front() == '-';
  const std::string_view digits = text.substr(negative || (!text.empty() && text.front() == '+') ? 1 : 0);
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) {
    throw InvalidInput("'" + std::string(text.substr(0, 40)) + "' is not an integer");
  }
  limbs::Scratch scratch(length(digits) / limbs::chunk_digits + 1);
  out.assign(scratch.data(), limbs::read_decimal(scratch.data(), digits), negative);
}

/// The room that `write_decimal` needs.
inline std::size_t decimal_room(const IntegerStorage& x) {
  return to_size(1 + (limbs::chunk_digits + 1) * (x.is_small() ? 2 : x.heap_size()) + limbs::decimal_slack);
}

/// Writes x, or with `negated` -x, and returns its end.
inline char* write_decimal(char* out, const IntegerStorage& x, bool negated = false) {
  *out = '-';
  out += static_cast<int>(x.is_negative() != negated && !x.is_zero());
  if (x.is_word()) return limbs::write_decimal(out, unsigned_abs(x.word()));
  const LimbView view(x);
  return limbs::write_decimal(out, view.data(), view.size());
}

}  // namespace facetry::detail::wide
