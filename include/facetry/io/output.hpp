// What a writer is told.
#pragma once

#include <atomic>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "../incidence.hpp"
#include "../rational.hpp"
#include "format.hpp"

namespace facetry::io {

using Number = std::variant<double, Rational>;

struct WriteOptions {
  Format format = Format::automatic;
  std::string title;  ///< for JSON, SVG and OBJ; any bytes, which stay text

  /// Written after the rows, if set and if the format has room for them. The lists count from 0, and there is
  /// one for each inequality, or for each point and then each ray.
  std::optional<Incidence> incidence;
  std::optional<Incidence> adjacency;
  std::optional<Number> volume;
  std::vector<Number> centroid;

  std::vector<Rational> valid_point;  ///< PORTA's `VALID`, which it needs if the origin is not feasible

  int threads = 0;                            ///< as in `Options`; the text does not depend on it
  const std::atomic<bool>* cancel = nullptr;  ///< as in `Options`

  /// Write exact numbers as the nearest doubles, and a table with nothing but numbers under its header.
  bool floats = false;

  /// Called with what the user should be told, such as that the format rounds the numbers.
  std::function<void(const std::string&)> note;

  /// If the rows stand for orbits: the order of the group, and the size of each. Written like the lists.
  std::optional<Integer> group_order;
  std::vector<Integer> orbit_sizes;
};

}  // namespace facetry::io
