// What the programs `facetry` and `facetry-mpi` share: all but their `main`.
#pragma once

#include <memory>
#include <optional>

#include "facetry/job_options.hpp"

namespace facetry::cli {

/// Carries out a command line, alone or as one of `ranks`. Gives the exit status, or nothing if the program
/// is to end by `exit_as_stopped`.
std::optional<int> run_program(int argc, const char* const* argv,
                               const std::shared_ptr<detail::Ranks>& ranks);

}  // namespace facetry::cli
