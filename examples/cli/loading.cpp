// Instantiates the library's readers.
#include "loading.hpp"

#include <unistd.h>

#include <sstream>
#include <string>
#include <thread>

#include "console.hpp"
#include "facetry/detail/run/ranks.hpp"
#include "facetry/io/read.hpp"
#include "files.hpp"
#include "signals.hpp"

namespace facetry::cli {
namespace {

using detail::Ranks;

io::Input read(std::istream& stream, const std::string& name, const Arguments& arguments) {
  io::ReadOptions options = arguments.reading;
  options.name = name;
  options.cancel = &stop_flag();
  io::Input input = io::read(stream, options);
  for (const std::string& note : input.notes) say(note);
  return input;
}

// The other ranks may not see the file, and have no standard input.
std::string share(InputFile& file, Ranks& ranks) {
  std::string content;
  for (std::string block(1 << 16, '\0'); file.stream().read(block.data(), 1 << 16).gcount() > 0;)
    content.append(block, 0, static_cast<std::size_t>(file.stream().gcount()));
  for (int rank = 1; rank < ranks.size(); ++rank) {
    ranks.send(rank, Ranks::Tag::input, content);
    while (ranks.is_sending()) std::this_thread::yield();
  }
  return content;
}

std::string receive(Ranks& ranks) {
  for (detail::Backoff backoff; !ranks.has_verdict(); ranks.pause(backoff)) {
    if (std::optional<Ranks::Message> message = ranks.poll()) return std::move(message->bytes);
  }
  throw Cancelled("rank 0 has no input to share");
}

}  // namespace

io::Input load(const Arguments& arguments) {
  if (!arguments.leads) {
    std::istringstream content(receive(*arguments.options.ranks));
    return read(content, arguments.input, arguments);
  }
  InputFile file(arguments.input);
  if (arguments.input == "-" && ::isatty(STDIN_FILENO) == 1 && !arguments.quiet) {
    say("reading standard input; Ctrl-D ends it (see facetry --help)");
  }
  if (!arguments.options.ranks) return read(file.stream(), file.name(), arguments);
  std::istringstream content(share(file, *arguments.options.ranks));
  return read(content, file.name(), arguments);
}

}  // namespace facetry::cli
