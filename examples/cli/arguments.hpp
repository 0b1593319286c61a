// The command line, parsed.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "facetry/io/input.hpp"
#include "facetry/job_options.hpp"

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

  JobOptions options;
  bool leads = true;                  ///< it is not one of the other ranks, which only do jobs
  std::optional<double> max_seconds;  ///< for the whole run, not for one call
  bool convert = true;
  bool orbits = false;
  bool stream = false;
  bool estimate = false;
  bool remove_redundant = false;
  std::vector<int> projection;  ///< the coordinates to keep, from 0
  bool incidence = false;
  bool adjacency = false;
  bool volume = false;
  bool verify = false;
};

/// Throws `UsageError`. `ranks` is null outside `facetry-mpi`.
Arguments parse_arguments(int argc, const char* const* argv, const std::shared_ptr<detail::Ranks>& ranks);

}  // namespace facetry::cli
