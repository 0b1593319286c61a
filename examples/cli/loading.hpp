// Reads the input file as the command line says.
#pragma once

#include "arguments.hpp"
#include "facetry/io/input.hpp"

namespace facetry::cli {

/// Also prints the reader's notes.
io::Input load(const Arguments& arguments);

}  // namespace facetry::cli
