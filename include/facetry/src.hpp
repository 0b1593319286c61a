// The engines, compiled once. Define FACETRY_SEPARATE_COMPILATION in every file of a program, and include
// this header in exactly one of them. With CMake, linking facetry::compiled does both.
#pragma once

#ifndef FACETRY_SEPARATE_COMPILATION
#error "<facetry/src.hpp> needs FACETRY_SEPARATE_COMPILATION to be defined in every file of the program"
#endif

#include "detail/drive/core/instances.hpp"

FACETRY_DETAIL_COMPILE_EXACT
FACETRY_DETAIL_COMPILE_DOUBLE
FACETRY_DETAIL_COMPILE_LONG_DOUBLE
