// 128-bit integers, and the steps of long multiplication and division that need them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "checks.hpp"
#include "compiler.hpp"
#include "words.hpp"

#if !FACETRY_DETAIL_INT128
#include "double_word.hpp"
#endif

namespace facetry::detail {

/// Whether `T` is the compiler's `__int128`, which callers may pass in even when the twin is in use.
template <class T>
inline constexpr bool is_native_int128 = false;
#if defined(__SIZEOF_INT128__)
__extension__ using NativeInt128 = __int128;
template <>
inline constexpr bool is_native_int128<NativeInt128> = true;
#endif

#if FACETRY_DETAIL_INT128
using Int128 = NativeInt128;
__extension__ using Uint128 = unsigned __int128;
#else
using Int128 = DoubleWord<true>;
using Uint128 = DoubleWord<false>;
#endif

constexpr std::uint64_t low_half(Uint128 x) { return static_cast<std::uint64_t>(x); }
constexpr std::uint64_t high_half(Uint128 x) { return static_cast<std::uint64_t>(x >> 64); }
constexpr Uint128 join_halves(std::uint64_t high, std::uint64_t low) { return (Uint128{high} << 64) | low; }

/// From `Int128` itself or the compiler's `__int128`.
template <class T>
constexpr Int128 to_int128(T x) {
  if constexpr (std::is_same_v<T, Int128>) {
    return x;
  } else {
    return Int128(join_halves(static_cast<std::uint64_t>(x >> 64), static_cast<std::uint64_t>(x)));
  }
}

namespace limbs {

/// The low word of a * b + addend + carry. Leaves the high word in `carry`.
FACETRY_DETAIL_INLINE std::uint64_t multiply_add(std::uint64_t a, std::uint64_t b, std::uint64_t addend,
                                                 std::uint64_t& carry) {
#if FACETRY_DETAIL_X86_64 && !defined(__clang__)
  // GCC passes the halves of a 128-bit sum through memory, at twice the cost.
  std::uint64_t high = 0;
  __asm__("mulq %2; addq %3, %0; adcq $0, %1; addq %4, %0; adcq $0, %1"
          : "+&a"(a), "=&d"(high)
          : "rm"(b), "rme"(addend), "rme"(carry)
          : "cc");
  carry = high;
  return a;
#else
  const Uint128 sum = Uint128{a} * b + addend + carry;
  carry = high_half(sum);
  return low_half(sum);
#endif
}

/// Writes the `4 quads` words of a + b, or of a - b, and returns the carry or the borrow. `out` may be `a` or
/// `b`.
// NOLINTBEGIN(readability-non-const-parameter): the assembly writes through it
template <bool Subtracts>
FACETRY_DETAIL_INLINE std::uint64_t add_quads(std::uint64_t* out, const std::uint64_t* a,
                                              const std::uint64_t* b, std::ptrdiff_t quads) {
  std::uint64_t carry = 0;
#if FACETRY_DETAIL_X86_64
  // Compilers do not keep a carry in its flag round a loop, and so take three times as long.
#define FACETRY_DETAIL_STEP(operation, at) \
  "movq " at "(%2), %4; " operation " " at "(%3), %4; movq %4, " at "(%1); "
#define FACETRY_DETAIL_LOOP(operation)                                                                \
  __asm__ volatile(                                                                                   \
      "xorl %k0, %k0; 1: " FACETRY_DETAIL_STEP(operation, "0") FACETRY_DETAIL_STEP(operation, "8")    \
          FACETRY_DETAIL_STEP(operation, "16") FACETRY_DETAIL_STEP(                                   \
              operation,                                                                              \
              "24") "leaq 32(%1), %1; leaq 32(%2), %2; leaq 32(%3), %3; decq %5; jnz 1b; adcq $0, %0" \
      : "=&r"(carry), "+r"(out), "+r"(a), "+r"(b), "=&r"(word), "+r"(quads)                           \
      :                                                                                               \
      : "cc", "memory")
  std::uint64_t word = 0;
  if (quads == 0) return 0;
  if constexpr (Subtracts) {
    FACETRY_DETAIL_LOOP("sbbq");
  } else {
    FACETRY_DETAIL_LOOP("adcq");
  }
#undef FACETRY_DETAIL_LOOP
#undef FACETRY_DETAIL_STEP
#else
  for (std::ptrdiff_t i = 0; i < 4 * quads; ++i) {
    const Uint128 term = Uint128{b[i]} + carry;
    const Uint128 sum = Subtracts ? a[i] - term : a[i] + term;
    out[i] = low_half(sum);
    carry = high_half(sum) & 1;
  }
#endif
  return carry;
}
// NOLINTEND(readability-non-const-parameter)

/// (remainder * 2^64 + low) / divisor, for remainder < divisor. Leaves the new remainder.
inline std::uint64_t divide_step(std::uint64_t& remainder, std::uint64_t low, std::uint64_t divisor) {
  FACETRY_DETAIL_ASSERT(remainder < divisor);
#if FACETRY_DETAIL_X86_64
  // Compilers cannot see that the quotient fits one word, and would call a general routine. The instruction
  // traps if it does not fit, and `volatile` keeps it from being moved ahead of the caller's test for that.
  __asm__ volatile("divq %2" : "+a"(low), "+d"(remainder) : "r"(divisor) : "cc");
  return low;
#elif FACETRY_DETAIL_INT128
  const std::uint64_t quotient = low_half(join_halves(remainder, low) / divisor);
  remainder = low - quotient * divisor;
  return quotient;
#else
  // Knuth's algorithm D on digits of 32 bits. Once the divisor's top bit is set, the estimate of a digit from
  // the divisor's upper half is never too small and at most 2 too large.
  const int shift = leading_zeros(divisor);
  const Uint128 dividend = join_halves(remainder, low) << shift;
  divisor <<= shift;
  std::uint64_t rest = high_half(dividend);
  std::uint64_t quotient = 0;
  for (int place = 32; place >= 0; place -= 32) {
    const Uint128 window = Uint128{rest} << 32 | (low_half(dividend) >> place & low_32_bits);
    std::uint64_t digit = rest / (divisor >> 32);
    if (digit > low_32_bits) digit = low_32_bits;
    while (Uint128{digit} * divisor > window) --digit;
    rest = low_half(window) - digit * divisor;
    quotient |= digit << place;
  }
  remainder = rest >> shift;
  return quotient;
#endif
}

}  // namespace limbs
}  // namespace facetry::detail
