// The command line, parsed.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "facetry/io/input.hpp"
#include "facetry/options.hpp"

namespace facetry::cli {

/// A command line that cannot be carried out, whatever the input holds.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, and its order is that of --help.
struct Arguments {
  std::string help;  ///< if not empty, all that is asked for is this text

  std::string input = "-";
  io::ReadOptions reading;

  std::string output = "-";
  io::Format to = io::Format::cdd;
  std::string picture;  ///< an SVG file to write as well
  bool floats = false;
  bool triangulate = false;
  bool count = false;
  bool quiet = false;

  Options options;
  std::optional<double> max_seconds;  ///< for the whole run, not for one call
  bool convert = true;
  bool orbits = false;
  bool remove_redundant = false;
  std::vector<int> projection;  ///< the coordinates to keep, from 0
  bool incidence = false;
  bool adjacency = false;
  bool volume = false;
  bool verify = false;
};

/// Throws `UsageError`.
Arguments parse_arguments(int argc, const char* const* argv);

}  // namespace facetry::cli
