// Instantiates the library's readers.
#include "loading.hpp"

#include <unistd.h>

#include "console.hpp"
#include "facetry/io/read.hpp"
#include "files.hpp"
#include "signals.hpp"

namespace facetry::cli {

io::Input load(const Arguments& arguments) {
  InputFile file(arguments.input);
  if (arguments.input == "-" && ::isatty(STDIN_FILENO) == 1 && !arguments.quiet) {
    say("reading standard input; Ctrl-D ends it (see facetry --help)");
  }
  io::ReadOptions options = arguments.reading;
  options.name = file.name();
  options.cancel = &stop_flag();
  io::Input input = io::read(file.stream(), options);
  for (const std::string& note : input.notes) say(note);
  return input;
}

}  // namespace facetry::cli
