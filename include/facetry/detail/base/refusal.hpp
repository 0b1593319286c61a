// The error for an index that a caller got wrong.
#pragma once

#include <cstddef>
#include <string>

#include "../../errors.hpp"
#include "../platform/compiler.hpp"

namespace facetry::detail {

/// A negative index has wrapped round on its way here, and is shown as it was given.
[[noreturn]] FACETRY_DETAIL_NOINLINE inline void refuse_index(const char* noun, std::size_t index,
                                                              std::size_t count) {
  throw InvalidInput(std::string("there is no ") + noun + " " +
                     std::to_string(static_cast<std::ptrdiff_t>(index)) + " among " + std::to_string(count));
}

}  // namespace facetry::detail
