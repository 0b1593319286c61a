// Runs the job, and turns each kind of failure into a message and an exit status.
#include "program.hpp"

#include <exception>
#include <new>
#include <stdexcept>
#include <string>

#include "arguments.hpp"
#include "console.hpp"
#include "facetry/detail/run/ranks.hpp"
#include "facetry/errors.hpp"
#include "job.hpp"
#include "signals.hpp"

namespace facetry::cli {
namespace {

enum Status { done = 0, bad_input = 1, bad_usage = 2, limit = limit_status };

int fail(Status status, const std::string& message) {
  say(message);
  return status;
}

constexpr const char* out_of_memory =
    "out of memory: the job is too large for the memory that it may use; --stream needs little, on exact "
    "input";

}  // namespace

std::optional<int> run_program(int argc, const char* const* argv,
                               const std::shared_ptr<detail::Ranks>& ranks) {
  handle_signals();
  if (ranks && !ranks->leads()) fall_silent();
  try {
    return detail::Ranks::together(ranks.get(), [&] {
      run(parse_arguments(argc, argv, ranks));
      return done;
    });
  } catch (const UsageError& error) {
    return fail(bad_usage, std::string(error.what()) + " (see facetry --help)");
  } catch (const LimitExceeded& error) {
    return fail(limit, error.what());
  } catch (const PrecisionLoss& error) {
    return fail(bad_input, std::string(error.what()) + " (try another --tolerance, or --exact)");
  } catch (const std::bad_alloc&) {
    return fail(limit, out_of_memory);
  } catch (const std::length_error&) {
    return fail(limit, out_of_memory);
  } catch (const std::exception& error) {
    if (!stop_flag()) return fail(bad_input, error.what());
  }
  return std::nullopt;
}

}  // namespace facetry::cli
