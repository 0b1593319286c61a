// Writes to standard error.
#include "console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <cstdlib>

#include "facetry/detail/io/text/decoder.hpp"

namespace facetry::cli {
namespace {

constexpr const char* wipe_line = "\r\033[K";

bool is_silent = false;

std::size_t terminal_columns() {
  winsize size = {};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

// A file's name or content must not be able to send commands to the terminal.
void say(std::string_view message) {
  if (!is_silent) std::fputs(("facetry: " + detail::printable(message) + "\n").c_str(), stderr);
}

void fall_silent() { is_silent = true; }

std::string rounded(double value, int digits) {
  std::array<char, 32> text{};
  return {
      text.data(),
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, digits).ptr};
}

bool ProgressBar::possible() {
  const char* terminal = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void ProgressBar::show(const Progress& progress) {
  if (progress.seconds < 0.5 && !visible_) return;
  constexpr std::int64_t width = 24;
  const std::int64_t filled =
      std::clamp<std::int64_t>(width * progress.done / std::max<std::int64_t>(progress.total, 1), 0, width);
  std::string line = "[" + std::string(static_cast<std::size_t>(filled), '#');
  line.resize(width + 1, '.');
  line += "] " + std::to_string(progress.done) + "/" + std::to_string(progress.total) + " in, " +
          std::to_string(progress.rows) + " out, " + std::to_string(static_cast<long>(progress.seconds)) +
          " s";
  std::fputs((wipe_line + line.substr(0, terminal_columns() - 1)).c_str(), stderr);
  visible_ = true;
}

void ProgressBar::wipe() {
  if (visible_) std::fputs(wipe_line, stderr);
  visible_ = false;
}

}  // namespace facetry::cli
