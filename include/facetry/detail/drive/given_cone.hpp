// The cone of a caller's exact rows, for the calls that do not give a whole result: orbits and streaming.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "../base/checksum.hpp"
#include "../faces/cone.hpp"
#include "../number/integer_bytes.hpp"

namespace facetry::detail {

/// Where the caller's rows stand in a cone.
struct RowLayout {
  Index rows = 0;
  std::optional<GeneratorRows> generators;  // nothing for inequalities

  /// The apex, or 1 >= 0, comes before them.
  int first() const { return !generators || generators->apex ? 1 : 0; }
};

struct GivenCone {
  Cone<Integer> cone;
  RowLayout layout;
};

/// It does not depend on the scalar that the rows came in, or on their scale.
inline Checksum digest_of(const Cone<Integer>& cone, const RowLayout& layout) {
  Checksum digest;
  digest.add(bytes_of(cone.rows.rows(), cone.rows.width(), layout.first(),
                      layout.generators ? layout.generators->points : -1));
  for_each_row(cone, [&](const Integer* row) {
    std::string bytes;
    ByteWriter writer(bytes);
    for (Index c = 0; c < cone.rows.width(); ++c) put_integer(writer, row[c]);
    digest.add(bytes);
  });
  return digest;
}

}  // namespace facetry::detail
