// Input past one of these throws `LimitExceeded` before anything is allocated for it.
#pragma once

#include <cstdint>

namespace facetry::detail::limits {

inline constexpr std::int64_t dimension = 5'000;
inline constexpr std::int64_t rows = 1'000'000'000;
inline constexpr std::int64_t digits = 20'000;  ///< of one number, and of a row's common denominator
inline constexpr std::int64_t exponent = 5'000;
inline constexpr std::int64_t derived_numbers =
    10'000'000;  ///< in the maps of a file and the rows that they give
inline constexpr std::int64_t line_bytes = std::int64_t{256} << 20;

}  // namespace facetry::detail::limits
