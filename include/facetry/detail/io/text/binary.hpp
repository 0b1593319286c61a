// Numbers as binary files store them.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>

#include "../../../integer.hpp"

namespace facetry::detail {

/// The type of a number in a binary file.
struct BinaryType {
  enum Kind { signed_integer, unsigned_integer, floating };

  Kind kind = floating;
  std::size_t size = 4;  ///< 1, 2, 4 or 8 bytes; a floating type has at least 2
  bool big_endian = false;

  std::uint64_t bits_at(const char* bytes) const {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < size; ++i)
      bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? i : size - 1 - i]);
    return bits;
  }

  /// The type must not be floating.
  Integer integer_at(const char* bytes) const {
    const std::uint64_t bits = bits_at(bytes);
    if (kind == unsigned_integer) return bits;
    const std::uint64_t sign = std::uint64_t{1} << (8 * size - 1);
    return static_cast<std::int64_t>((bits ^ sign) - sign);
  }

  double real_at(const char* bytes) const {
    if (kind != floating) return integer_at(bytes).to_real<double>();
    const std::uint64_t bits = bits_at(bytes);
    if (size == 8) return same_bits<double>(bits);
    return size == 4 ? same_bits<float>(static_cast<std::uint32_t>(bits)) : half_value(bits);
  }

  template <class To, class From>
  static To same_bits(From from) {
    static_assert(sizeof(To) == sizeof(From));
    To to = 0;
    std::memcpy(&to, &from, sizeof to);
    return to;
  }

 private:
  // A sign, 5 bits of exponent and 10 of fraction.
  static double half_value(std::uint64_t bits) {
    const auto exponent = static_cast<int>(bits >> 10 & 31);
    const auto fraction = static_cast<double>(bits & 1023);
    if (exponent == 31) return std::numeric_limits<double>::quiet_NaN();
    const double size =
        exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 == 0 ? size : -size;
  }
};

}  // namespace facetry::detail
