// One run of the program: read, convert, answer the questions, write.
#pragma once

#include "arguments.hpp"

namespace facetry::cli {

void run(const Arguments& arguments);

}  // namespace facetry::cli
