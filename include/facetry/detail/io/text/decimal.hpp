// Fast conversion between doubles and decimal digits, for the magnitudes that are common. The standard
// library takes the rest.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>

#include "../../number/wide/limb_decimal.hpp"

namespace facetry::detail::decimal {

inline constexpr int reach = 54;  // 5^54 < 2^126

/// The leading 128 bits of 10^k, rounded up, for k from `-reach` to `reach`.
constexpr std::array<Uint128, 2 * reach + 1> make_powers() {
  std::array<Uint128, 2 * reach + 1> powers{};
  Uint128 five = 1;
  for (std::size_t k = 0; k <= reach; ++k, five *= 5) {
    Uint128 inverse = 0;
    for (Uint128 rest = 1; (inverse >> 127) == 0; rest *= 2) {
      inverse = 2 * inverse + (rest >= five ? 1 : 0);
      if (rest >= five) rest -= five;
    }
    powers[reach - k] = inverse + 1;
    powers[reach + k] = five;
    while ((powers[reach + k] >> 127) == 0) powers[reach + k] *= 2;
  }
  return powers;
}
inline constexpr std::array<Uint128, 2 * reach + 1> powers = make_powers();

inline Uint128 power_of_ten(int k) { return *(powers.data() + reach + k); }
constexpr int floor_log2_of_power_of_ten(int k) { return (k * 1741647) >> 19; }

/// Sets `value` to the double nearest `mantissa * 10^exponent`, or returns false if one multiplication does
/// not decide which that is.
inline bool to_double(std::uint64_t mantissa, int exponent, double& value) {
  value = 0;
  if (mantissa == 0) return true;
  if (exponent < -reach || exponent > reach) return false;
  const int zeros = leading_zeros(mantissa);
  std::uint64_t product = high_half(Uint128{mantissa << zeros} * high_half(power_of_ten(exponent)));
  const int slack = static_cast<int>(~product >> 63);
  product <<= slack;
  // The product is less than 4 units too small, and its last 11 bits are rounded away.
  if (((product + 4 - 0x400) & 0x7ff) <= 4) return false;
  const int biased = floor_log2_of_power_of_ten(exponent) - zeros - slack + 1086;
  const std::uint64_t bits = (static_cast<std::uint64_t>(biased) << 52) + (((product >> 10) + 1) >> 1);
  std::memcpy(&value, &bits, sizeof value);
  return true;
}

struct Digits {
  std::uint64_t mantissa;  // may end in zeros
  int exponent;
};

/// The shortest decimal that reads back as `significand * 2^exponent`, by Giulietti's Schubfach method. The
/// significand has 53 bits and is not a power of two, so its neighbours are equally far.
inline Digits shortest(std::uint64_t significand, int exponent) {
  const int k = (exponent * 1262611) >> 22;  // floor(log10(2^exponent))
  const Uint128 power = power_of_ten(-k);
  const int shift = exponent + floor_log2_of_power_of_ten(-k) + 1;
  const auto scaled = [&](std::uint64_t quarters) {  // rounded to odd
    const std::uint64_t x = quarters << shift;
    const Uint128 y = Uint128{x} * high_half(power) + high_half(Uint128{x} * low_half(power));
    return high_half(y) | (low_half(y) > 1 ? 1U : 0U);
  };
  const std::uint64_t odd = significand & 1;
  const std::uint64_t least = scaled(4 * significand - 2) + odd;
  const std::uint64_t middle = scaled(4 * significand);
  const std::uint64_t most = scaled(4 * significand + 2) - odd;

  // The interval is under 10 wide, so it holds at most one multiple of ten, and always the nearest integer.
  const std::uint64_t tens = most / 40;
  const std::uint64_t nearest = (middle + 1 + ((middle >> 2) & 1)) >> 2;
  return {40 * tens >= least ? 10 * tens : nearest, k};
}

inline constexpr std::uint64_t eight_zeros = 0x3030303030303030;

/// Converts between memory order and a word whose lowest byte is the first character.
inline std::uint64_t first_lowest(std::uint64_t word) { return little_endian(word); }

/// The room that `write` may use.
inline constexpr int room = 48;

/// Writes the fewest digits that read back as `value`, and returns their end. Zero has no sign.
inline char* write(char* out, double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  constexpr std::uint64_t hidden = std::uint64_t{1} << 52;
  const int binade = static_cast<int>(bits >> 52 & 0x7ff) - 1023;
  if (bits << 1 == 0 || value == 1) {
    *out = value == 1 ? '1' : '0';
    return out + 1;
  }
  if (binade < -13 || binade > 48 || bits % hidden == 0) return std::to_chars(out, out + room, value).ptr;

  *out = '-';
  out += bits >> 63;
  const Digits digits = shortest(hidden + bits % hidden, binade - 52);
  const bool full = digits.mantissa >= 10'000'000'000'000'000;
  const std::uint64_t seventeen = full ? digits.mantissa : 10 * digits.mantissa;
  const int whole = digits.exponent + (full ? 17 : 16);  // digits before the point: -3 to 15
  const std::uint64_t nine = seventeen / 100'000'000;
  const std::uint64_t middle = limbs::spread_digits(nine % 100'000'000);
  const std::uint64_t last = limbs::spread_digits(seventeen % 100'000'000);
  int count = 1;
  if (middle != 0) count = 9 - leading_zeros(middle) / 8;
  if (last != 0) count = 17 - leading_zeros(last) / 8;

  limbs::store_digits(out, 0, 8);
  char* first = whole > 0 ? out + 1 : out + 2 - whole;
  *first = static_cast<char>('0' + nine / 100'000'000);
  limbs::store_digits(first + 1, middle, 8);
  limbs::store_digits(first + 9, last, 8);
  if (whole <= 0) {
    out[1] = '.';
    return first + count;
  }
  for (int i = 0; i < whole; ++i) out[i] = out[i + 1];
  out[whole] = '.';
  return count > whole ? first + count : out + whole;
}

}  // namespace facetry::detail::decimal
