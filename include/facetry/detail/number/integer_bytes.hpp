// Integers of any size as bytes.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "../../integer.hpp"
#include "../run/bytes.hpp"

namespace facetry::detail {

/// A number below 2^61 goes as its double. Any other goes as an odd number, twice its signed count of limbs
/// and one, and then the limbs.
inline void put_integer(ByteWriter& writer, const Integer& x) {
  constexpr Limb short_bound = Limb{1} << 61;
  if (x.fits_int64() && unsigned_abs(x.to_int64()) < short_bound) return writer(2 * x.to_int64());
  const LimbView view(storage(x));
  writer(2 * (view.negative() ? -view.size() : view.size()) + 1);
  for (Index k = 0; k < view.size(); ++k) writer(view.data()[k]);
}

inline Integer take_integer(ByteReader& reader) {
  const auto head = reader.take<std::int64_t>();
  if (head % 2 == 0) return head / 2;
  Array<Limb> magnitude;
  for (std::int64_t left = std::abs((head - 1) / 2); left > 0; --left)
    magnitude.push_back(reader.take<Limb>());
  Integer x;
  storage(x).assign(magnitude.data(), magnitude.size(), head < 0);
  return x;
}

}  // namespace facetry::detail
