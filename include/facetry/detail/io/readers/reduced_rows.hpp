// The maps of a PANDA file, and the orbits of the rows that it lists as `Reduced`.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "linear_form.hpp"

namespace facetry::detail {

/// `(1, x)` for a point, `(0, r)` for a ray, or `(b, a)` for `b + a.x >= 0`.
using ExactRow = std::vector<Rational>;

class CoordinateMaps {
 public:
  explicit CoordinateMaps(const Source& source) : source_(source) {}

  /// `line` has an expression for each coordinate of the image, such as `b a -c+1`.
  void add(std::string_view line, Variables& variables) {
    LinearParser parser(source_, variables);
    std::vector<LinearForm> map;
    for (std::string_view word; !(word = take_word(line, " \t")).empty();) map.push_back(parser.parse(word));
    const Index d = length(variables.names());
    if (length(map) != d) {
      source_.fail("the map has " + counted(length(map), "expression") + ", but there are " +
                   counted(d, "coordinate"));
    }
    make_room(std::int64_t{d} * (d + 1));
    maps_.push_back(std::move(map));
  }

  std::vector<io::AffineMap> as_matrices() const {
    std::vector<io::AffineMap> matrices;
    for (const std::vector<LinearForm>& map : maps_) {
      io::AffineMap& matrix = matrices.emplace_back();
      matrix.linear.resize(length(map), length(map));
      matrix.offset.resize(length(map));
      for (Index i = 0; i < length(map); ++i) {
        matrix.offset(i) = map[to_size(i)].constant;
        for (const auto& [j, factor] : map[to_size(i)].terms)
          check_limits(source_, matrix.linear(i, j) += factor);
      }
    }
    return matrices;
  }

  /// `row` and then its images under the group that the maps generate, unless an earlier call gave them.
  std::vector<const ExactRow*> orbit_of(ExactRow row, bool inequality) {
    if (maps_.empty())
      source_.fail("the rows are 'Reduced', but there is no 'Maps' section to expand them by");
    const std::int64_t most_rows = largest_group(length(row) - 1);
    const int most_bits = bits_of(row) + growth_bits;
    std::vector<const ExactRow*> orbit;
    const auto meet = [&](ExactRow image) {
      if (inequality) normalise(image);
      if (length(orbit) > most_rows || bits_of(image) > most_bits) {
        source_.fail("the maps give this row endless images, so they are no symmetries");
      }
      const auto [place, fresh] = seen_.insert(std::move(image));
      if (fresh) make_room(length(*place));
      if (fresh) orbit.push_back(&*place);
    };
    meet(std::move(row));
    for (std::size_t next = 0; next < orbit.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
      for (const std::vector<LinearForm>& map : maps_) meet(image_of(*orbit[next], map, inequality));
      source_.poll();
    }
    return orbit;
  }

 private:
  static constexpr int growth_bits = 128;  // far more than the entries of any symmetry in use add

  // No finite group of rational d x d matrices has over 68 times the order of the cube's group, 2^d d!.
  static std::int64_t largest_group(Index d) {
    std::int64_t order = 68;
    for (Index k = 1; k <= d && order < limits::derived_numbers; ++k) order *= 2 * k;
    return order;
  }

  static int bits_of(const ExactRow& row) {
    int bits = 0;
    for (const Rational& x : row)
      bits = std::max({bits, x.numerator().bit_length(), x.denominator().bit_length()});
    return bits;
  }

  // An inequality is pulled back, which in a finite group gives the same orbit.
  static ExactRow image_of(const ExactRow& row, const std::vector<LinearForm>& map, bool inequality) {
    ExactRow image(row.size());
    image[0] = row[0];
    const auto add_entry = [&](std::size_t i, std::size_t j, const Rational& entry) {
      const Rational& x = row[inequality ? i : j];
      if (!x.is_zero() && !entry.is_zero()) image[inequality ? j : i] += entry * x;
    };
    for (std::size_t i = 0; i < map.size(); ++i) {
      add_entry(i + 1, 0, map[i].constant);
      for (const auto& [j, factor] : map[i].terms) add_entry(i + 1, to_size(j + 1), factor);
    }
    return image;
  }

  static void normalise(ExactRow& row) {
    const auto first = std::find_if(row.begin(), row.end(), [](const Rational& x) { return !x.is_zero(); });
    const Rational size = first == row.end() ? 1 : abs(*first);
    if (size == 1) return;
    for (Rational& x : row) x /= size;
  }

  void make_room(std::int64_t numbers) {
    numbers_ += numbers;
    if (numbers_ > limits::derived_numbers)
      source_.refuse("the count of numbers in maps and orbits", limits::derived_numbers);
  }

  const Source& source_;
  std::vector<std::vector<LinearForm>> maps_;
  std::set<ExactRow> seen_;
  std::int64_t numbers_ = 0;
};

}  // namespace facetry::detail
