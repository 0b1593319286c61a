// What the readers make of the digits of a file.
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <string>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace rounding_test {

using namespace io_text;

std::string printed(const char* style, double x) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), style, x);
  return text.data();
}

/// Twenty rows of three irrational numbers from -5 to 5, each spelt by `spell`.
template <class Spell>
io::Rounding rounding(const Spell& spell, const char* before_last = " ") {
  std::string text;
  for (int i = 1; i <= 60; ++i)
    text += spell(5 * std::sin(i)) + (i % 3 == 0 ? "\n" : i % 3 == 1 ? " " : before_last);
  return read(text).rounding;
}

io::Rounding of_doubles(const char* style, const char* before_last = " ") {
  return rounding([&](double x) { return printed(style, x); }, before_last);
}

io::Rounding of_floats(const char* style) {
  return rounding([&](double x) { return printed(style, static_cast<float>(x)); });
}

TEST_CASE("Significant digits give a precision alone", "[io]") {
  for (const char* before_last : {" ", " <= "}) {
    for (const auto& [style, precision] : {std::pair("%.8g", 5e-8), {"%.9g", 5e-9}, {"%.11e", 5e-12}}) {
      CAPTURE(style, before_last);
      const io::Rounding found = of_doubles(style, before_last);
      CHECK(found.precision.value_or(0) == Approx(precision));
      CHECK_FALSE(found.distance);
      CHECK(found.tolerance.value_or(0) > precision);
    }
    CHECK_FALSE(of_doubles("%.17g", before_last).precision);
    CHECK_FALSE(of_doubles("%.18e", before_last).precision);
  }
}

TEST_CASE("Fixed decimals give a distance, and tilt planes", "[io]") {
  const io::Rounding points = of_doubles("%.9f");
  CHECK(points.distance.value_or(0) == Approx(2e-9 * std::sqrt(3)));
  CHECK_FALSE(points.precision);
  CHECK(points.note == "the numbers are taken as rounded to 9 decimals");
  const io::Rounding planes = of_doubles("%.9f", " <= ");
  CHECK(planes.precision.value_or(0) == Approx(2e-10).margin(1e-10));
  CHECK(planes.distance.value_or(0) == Approx(8e-10).margin(4e-10));
}

TEST_CASE("Numbers that were float are recognised however they were printed", "[io]") {
  const auto shortest = [](double x) {
    std::array<char, 32> text{};
    return std::string(text.data(),
                       std::to_chars(text.data(), text.data() + text.size(), static_cast<float>(x)).ptr);
  };
  for (const io::Rounding& found :
       {of_floats("%.8g"), of_floats("%.9g"), of_floats("%.12g"), of_floats("%.17g"), of_floats("%.18e"),
        of_floats("%.10f"), rounding(shortest)}) {
    CHECK(has(found.note, "float32"));
    CHECK(found.precision.value_or(0) >= 0x1p-24);
    CHECK(found.precision.value_or(0) <= 0x1p-23);
  }
  for (const char* style : {"%.8g", "%.9g", "%.17g", "%.8f"})
    CHECK_FALSE(has(of_doubles(style).note, "float32"));
}

TEST_CASE("Short numbers are never taken as rounded", "[io]") {
  for (const char* text :
       {"0.5 0.1\n1e-4 1e16\n", "0.500000000 0.100000000\n2.250000000 1.000000000\n", "0.3333333 1234.567\n",
        "0.00000095367431640625000 0.1\n", "0.5 0\n0 12345678.9\n"}) {
    CAPTURE(text);
    const io::Rounding found = read(text).rounding;
    CHECK_FALSE(found.precision);
    CHECK_FALSE(found.distance);
  }
  for (const char* style : {"%f", "%g"}) {
    const io::Rounding found = of_doubles(style);
    CHECK((!found.precision && !found.distance && !found.tolerance));
    CHECK(has(found.note, "as they stand"));
  }
}

TEST_CASE("Six or seven digits count as rounded in a mesh, which nobody types", "[io]") {
  const auto of_mesh = [](const char* style) {
    std::string text;
    for (int i = 0; i < 60; ++i) text += (i % 3 == 0 ? "\nv " : " ") + printed(style, 5 * std::sin(i));
    return read(text).rounding;
  };
  CHECK(of_mesh("%e").precision.value_or(0) == Approx(5e-7));
  CHECK(of_mesh("%g").precision.value_or(0) == Approx(5e-6));
  CHECK(of_mesh("%f").distance.value_or(0) == Approx(2e-6 * std::sqrt(3)));
  CHECK(of_mesh("%.3f").note.empty());
}

TEST_CASE("A caller's precision replaces the rounding, and a tolerance joins it", "[io]") {
  io::Rounding found;
  found.precision = 1e-7;
  found.distance = 1e-6;
  facetry::Options options;
  CHECK(io::with_rounding(options, found).tolerance == 1e-6);
  options.tolerance = 1e-3;
  CHECK(io::with_rounding(options, found).tolerance == 1e-3);
  CHECK(io::with_rounding(options, found).precision == 1e-7);
  options.tolerance = 0;
  CHECK(io::with_rounding(options, found).tolerance == 0.0);
  CHECK_FALSE(io::with_rounding(options, found).precision);
  options = {};
  options.precision = 1e-12;
  CHECK(io::with_rounding(options, found).precision == 1e-12);
  CHECK_FALSE(io::with_rounding(options, found).tolerance);
}

}  // namespace rounding_test
