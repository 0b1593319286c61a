// Instantiates the library's readers.
#include "loading.hpp"

#include <unistd.h>

#include "console.hpp"
#include "facetry/io/read.hpp"
#include "files.hpp"

namespace facetry::cli {

io::Input load(const Arguments& arguments) {
  InputFile file(arguments.input);
  if (arguments.input == "-" && ::isatty(STDIN_FILENO) == 1 && !arguments.quiet) {
    say("reading standard input; Ctrl-D ends it (see facetry --help)");
  }
  io::ReadOptions options;
  options.name = file.name();
  options.format = arguments.from;
  options.exact = arguments.exact;
  options.skip_lines = arguments.skip_lines;
  options.columns = arguments.columns;
  options.inequalities = arguments.inequalities;
  if (arguments.decimal_mark == "point") options.decimal_mark = io::DecimalMark::point;
  if (arguments.decimal_mark == "comma") options.decimal_mark = io::DecimalMark::comma;
  io::Input input = io::read(file.stream(), options);
  for (const std::string& note : input.notes) say(note);
  return input;
}

}  // namespace facetry::cli
