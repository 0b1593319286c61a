// The version of the library. CMake reads it from here.
#pragma once

#include <string_view>

#define FACETRY_VERSION_MAJOR 0
#define FACETRY_VERSION_MINOR 2
#define FACETRY_VERSION_PATCH 0

#define FACETRY_DETAIL_DOTTED(major, minor, patch) #major "." #minor "." #patch
#define FACETRY_DETAIL_EXPAND_DOTTED(major, minor, patch) FACETRY_DETAIL_DOTTED(major, minor, patch)

/// "major.minor.patch", as a string literal.
#define FACETRY_VERSION \
  FACETRY_DETAIL_EXPAND_DOTTED(FACETRY_VERSION_MAJOR, FACETRY_VERSION_MINOR, FACETRY_VERSION_PATCH)

namespace facetry {

inline constexpr std::string_view version = FACETRY_VERSION;

}  // namespace facetry
