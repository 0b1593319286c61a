// Usage: facetry_overrun array|table|pointer
// Reads one item past the end, but inside the capacity. A checked build must stop it.
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "facetry/detail/base/table.hpp"

int main(int argc, char** argv) {
  // CTest fails a test that dies of a signal, whatever it printed.
  std::signal(SIGABRT, [](int /*signal*/) { std::_Exit(1); });
  facetry::detail::Array<int> array(8);
  facetry::detail::Table<int> table(8, 2);
  array.resize(argc);
  table.resize(argc);
  const std::string_view kind = argc > 1 ? argv[1] : "";
  if (kind == "array") return array[argc];
  if (kind == "table") return table[argc + 1][0];
  return table[argc][0];
}
