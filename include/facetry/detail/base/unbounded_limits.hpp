// What `Integer` and `Rational` tell the standard library and Eigen about themselves.
#pragma once

#include <limits>

namespace facetry::detail {

/// The `std::numeric_limits` of an exact type without bounds. Eigen derives its `NumTraits` from them.
template <class Number, bool IsInteger>
struct UnboundedLimits : std::numeric_limits<int> {
  static constexpr bool is_integer = IsInteger;
  static constexpr bool is_bounded = false;
  static constexpr bool is_modulo = false;
  static constexpr int digits = 0;
  static constexpr int digits10 = 0;
  static Number min() { return {}; }
  static Number max() { return {}; }
  static Number lowest() { return {}; }
  static Number epsilon() { return {}; }
};

}  // namespace facetry::detail
