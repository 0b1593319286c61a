// --stream and --estimate. They are compiled once, in streaming.cpp.
#pragma once

#include <string>
#include <vector>

#include "arguments.hpp"
#include "facetry/integer.hpp"
#include "facetry/job_options.hpp"
#include "files.hpp"

namespace facetry::cli {

/// Writes to `output` the rows of the conversion, their count or the estimate, as `arguments` say. Returns a
/// part of the summary line. `Given` is `Generators` or `Facets` of `Integer`.
template <class Given>
std::string stream(const Given& given, const std::vector<int>& file_rows, const Arguments& arguments,
                   JobOptions options, OutputFile& output);

}  // namespace facetry::cli
