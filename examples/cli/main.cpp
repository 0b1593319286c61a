// The `facetry` program.
#include "heap.hpp"
#include "program.hpp"
#include "signals.hpp"

int main(int argc, char** argv) {
  facetry::cli::prepare_heap();
  if (const std::optional<int> status = facetry::cli::run_program(argc, argv, nullptr)) return *status;
  facetry::cli::exit_as_stopped();
}
