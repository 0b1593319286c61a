// The options of the calls that work as a list of jobs: streaming, and the search for orbits.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "options.hpp"

namespace facetry {
namespace detail {
class Ranks;
}  // namespace detail

/// A file that holds the state of a run. If it exists, the call goes on from there; a damaged one, or one of
/// another input, throws `InvalidInput` and stays as it is. It is replaced atomically: every so often, when
/// the call stops early, and at the end. The caller removes it once the result is safe.
struct Checkpoint {
  std::string path;
  double every_seconds = 60;

  /// After a kill, the rows since the last checkpoint come again. To take those back, have `mark` make the
  /// rows so far durable and say where they end. Its text is stored, and `rewind` gets it before a resumed
  /// run delivers a row.
  std::function<std::string()> mark = nullptr;
  std::function<void(const std::string&)> rewind = nullptr;
};

struct JobOptions : Options {
  JobOptions() = default;
  JobOptions(const Options& options) : Options(options) {}

  std::optional<Checkpoint> checkpoint;

  /// The processes that share the jobs, from `mpi_ranks` in <facetry/mpi.hpp>. Each of them makes the same
  /// call.
  std::shared_ptr<detail::Ranks> ranks;
};

}  // namespace facetry
