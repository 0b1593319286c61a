// Fast conversion between doubles and decimal digits, for the magnitudes that are common. The standard
// library takes the rest.
#pragma once

#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace facetry::detail::decimal {

__extension__ using Wide = unsigned __int128;

constexpr std::uint64_t high(Wide x) { return static_cast<std::uint64_t>(x >> 64); }
constexpr std::uint64_t low(Wide x) { return static_cast<std::uint64_t>(x); }

inline constexpr int reach = 54;  // 5^54 < 2^126

/// The leading 128 bits of 10^k, rounded up, for k from `-reach` to `reach`.
constexpr std::array<Wide, 2 * reach + 1> make_powers() {
  std::array<Wide, 2 * reach + 1> powers{};
  Wide five = 1;
  for (std::size_t k = 0; k <= reach; ++k, five *= 5) {
    Wide inverse = 0;
    for (Wide rest = 1; inverse >> 127 == 0; rest *= 2) {
      inverse = 2 * inverse + (rest >= five ? 1 : 0);
      if (rest >= five) rest -= five;
    }
    powers[reach - k] = inverse + 1;
    powers[reach + k] = five;
    while (powers[reach + k] >> 127 == 0) powers[reach + k] *= 2;
  }
  return powers;
}
inline constexpr std::array<Wide, 2 * reach + 1> powers = make_powers();

inline Wide power_of_ten(int k) { return *(powers.data() + reach + k); }
constexpr int floor_log2_of_power_of_ten(int k) { return (k * 1741647) >> 19; }

/// Sets `value` to the double nearest `mantissa * 10^exponent`, or returns false if one multiplication does
/// not decide which that is.
inline bool to_double(std::uint64_t mantissa, int exponent, double& value) {
  value = 0;
  if (mantissa == 0) return true;
  if (exponent < -reach || exponent > reach) return false;
  const int zeros = __builtin_clzll(mantissa);
  std::uint64_t product = high(Wide{mantissa << zeros} * high(power_of_ten(exponent)));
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
  const Wide power = power_of_ten(-k);
  const int shift = exponent + floor_log2_of_power_of_ten(-k) + 1;
  const auto scaled = [&](std::uint64_t quarters) {  // rounded to odd
    const std::uint64_t x = quarters << shift;
    const Wide y = Wide{x} * high(power) + high(Wide{x} * low(power));
    return high(y) | (low(y) > 1 ? 1U : 0U);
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

/// The eight digits of `value < 10^8` as the numbers 0 to 9, the first in the lowest byte.
constexpr std::uint64_t spread(std::uint64_t value) {
  const std::uint64_t fours = (value / 10000) | (value % 10000) << 32;
  const std::uint64_t hundreds = (fours * 10486 >> 20) & 0x7f0000007f;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
  const std::uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;
  return tens | (twos - 10 * tens) << 8;
}

inline constexpr std::uint64_t eight_zeros = 0x3030303030303030;

/// Converts between memory order and a word whose lowest byte is the first character.
constexpr std::uint64_t first_lowest(std::uint64_t word) {
  return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

inline void store_digits(char* out, std::uint64_t digits) {
  const std::uint64_t word = first_lowest(digits + eight_zeros);
  std::memcpy(out, &word, sizeof word);
}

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
  const std::uint64_t middle = spread(nine % 100'000'000);
  const std::uint64_t last = spread(seventeen % 100'000'000);
  int count = 1;
  if (middle != 0) count = 9 - __builtin_clzll(middle) / 8;
  if (last != 0) count = 17 - __builtin_clzll(last) / 8;

  store_digits(out, 0);
  char* first = whole > 0 ? out + 1 : out + 2 - whole;
  *first = static_cast<char>('0' + nine / 100'000'000);
  store_digits(first + 1, middle);
  store_digits(first + 9, last);
  if (whole <= 0) {
    out[1] = '.';
    return first + count;
  }
  for (int i = 0; i < whole; ++i) out[i] = out[i + 1];
  out[whole] = '.';
  return count > whole ? first + count : out + whole;
}

}  // namespace facetry::detail::decimal
