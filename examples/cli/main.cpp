// The `facetry` program: runs the job, and turns each kind of failure into a message and an exit status.
#include <exception>
#include <new>
#include <stdexcept>
#include <string>

#include "arguments.hpp"
#include "console.hpp"
#include "facetry/errors.hpp"
#include "heap.hpp"
#include "job.hpp"
#include "signals.hpp"

namespace {

enum Status { done = 0, bad_input = 1, bad_usage = 2, limit = facetry::cli::limit_status };

int fail(Status status, const std::string& message) {
  facetry::cli::say(message);
  return status;
}

constexpr const char* out_of_memory = "out of memory: the job is too large for the memory that it may use";

}  // namespace

int main(int argc, char** argv) {
  namespace cli = facetry::cli;
  cli::prepare_heap();
  cli::handle_signals();
  try {
    cli::run(cli::parse_arguments(argc, argv));
    return done;
  } catch (const cli::UsageError& error) {
    return fail(bad_usage, std::string(error.what()) + " (see facetry --help)");
  } catch (const facetry::LimitExceeded& error) {
    return fail(limit, error.what());
  } catch (const facetry::PrecisionLoss& error) {
    return fail(bad_input, std::string(error.what()) + " (try another --tolerance, or --exact)");
  } catch (const std::bad_alloc&) {
    return fail(limit, out_of_memory);
  } catch (const std::length_error&) {
    return fail(limit, out_of_memory);
  } catch (const std::exception& error) {
    if (!cli::stop_flag()) return fail(bad_input, error.what());
  }
  cli::exit_as_stopped();
}
