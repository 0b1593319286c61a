// Sets up the allocator for one short run on large arrays: a heap in huge pages, so that Eigen's matrices get
// them too. Only the part that is touched takes up memory.
#include "heap.hpp"

#include <cstdlib>

#include "facetry/detail/platform/pages.hpp"

#if defined(__GLIBC__)
#include <malloc.h>
#include <sys/resource.h>
#endif

namespace facetry::cli {

void prepare_heap() {
#if defined(__GLIBC__)
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  constexpr int region = 1 << 30;
  constexpr int usual_padding = 1 << 17;
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_MMAP_THRESHOLD, 1 << 25);
  // A request that the heap cannot meet yet extends it by the padding.
  mallopt(M_TOP_PAD, region);
  void* probe = std::malloc(1 << 20);
  mallopt(M_TOP_PAD, usual_padding);
  if (probe != nullptr) detail::prefer_huge_pages(probe, region);
  std::free(probe);
#endif
}

}  // namespace facetry::cli
