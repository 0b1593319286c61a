// The `facetry-mpi` program: `facetry --stream` and `--orbits` on all ranks of an MPI job.
#include <facetry/mpi.hpp>

#include "../cli/heap.hpp"
#include "../cli/program.hpp"
#include "../cli/signals.hpp"

int main(int argc, char** argv) {
  facetry::cli::prepare_heap();
  int support = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
  const auto ranks = facetry::mpi_ranks(MPI_COMM_WORLD);
  const std::optional<int> status = facetry::cli::run_program(argc, argv, ranks);
  MPI_Finalize();
  // Rank 0 speaks for all, and a launcher ends the job at the first rank that fails.
  if (!ranks->leads()) return 0;
  if (status) return *status;
  facetry::cli::exit_as_stopped();
}
