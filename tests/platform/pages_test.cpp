// Advice about a block of memory stays within that block.
#include "facetry/detail/platform/pages.hpp"

#include <algorithm>
#include <vector>

#include "support/catch.hpp"

namespace pages_test {

namespace detail = facetry::detail;

TEST_CASE("Advice on pages loses only the contents of a discarded block", "[platform]") {
  constexpr std::size_t margin = 12'345;
  constexpr std::size_t bytes = 3 * detail::huge_page;
  const std::vector<unsigned char> before(bytes + 2 * margin, 7);
  std::vector<unsigned char> memory = before;
  detail::prefer_huge_pages(memory.data() + margin, bytes);
  CHECK((memory == before));
  detail::discard_pages(memory.data() + margin, bytes);
  std::fill_n(memory.data() + margin, bytes, static_cast<unsigned char>(7));
  CHECK((memory == before));
}

}  // namespace pages_test
