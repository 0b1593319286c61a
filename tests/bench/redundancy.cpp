// Times redundancy removal on random inequalities in 20 dimensions, and prints a Markdown table.
#include "facetry/redundancy.hpp"

#include <chrono>
#include <cstdio>
#include <random>
#include <utility>

namespace {

/// How many rows of `H x <= b` are kept, and the seconds that it takes on one thread.
template <class Scalar>
std::pair<Eigen::Index, double> time_removal(const facetry::Matrix<Scalar>& H,
                                             const facetry::Vector<Scalar>& b) {
  facetry::Options options;
  options.threads = 1;
  const auto start = std::chrono::steady_clock::now();
  const Eigen::Index kept = facetry::remove_redundant_inequalities(H, b, options).H.rows();
  return {kept, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()};
}

}  // namespace

int main() {
  std::puts("| Rows | Kept | `long`, s | `double`, s |\n|--:|--:|--:|--:|");
  int disagreements = 0;
  for (const auto& [rows, spread] : {std::pair(1000, 8000U), std::pair(2000, 4000U)}) {
    std::mt19937 random(1);
    facetry::Matrix<long> H(rows, 20);
    facetry::Vector<long> b(rows);
    for (int i = 0; i < rows; ++i) {
      for (long& entry : H.row(i)) entry = static_cast<long>(random() % 201) - 100;
      b(i) = 1000 + static_cast<long>(random() % spread);
    }
    const auto exact = time_removal(H, b);
    const auto rounded = time_removal<double>(H.cast<double>(), b.cast<double>());
    std::printf("| %d | %td | %.2f | %.2f |\n", rows, exact.first, exact.second, rounded.second);
    disagreements += exact.first == rounded.first ? 0 : 1;
  }
  return disagreements;
}
