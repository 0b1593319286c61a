// Moves through source code or JSON, in which line ends are gaps like any other.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "../text/line_reader.hpp"

namespace facetry::detail {

/// Removes a name such as `np.float32` from the start of `text`; it is empty if there is none.
inline std::string_view take_identifier(std::string_view& text) {
  if (text.empty() || !(is_letter(text[0]) || text[0] == '_')) return {};
  const auto is_part = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; };
  const std::string_view name = leading(text, is_part);
  text.remove_prefix(name.size());
  return name;
}

class Scanner {
 public:
  explicit Scanner(LineReader& lines) : lines(lines) {}

  bool next_line() {
    rest = {};
    ended_ = !lines.next(rest);
    rest = trim(rest);
    return !ended_;
  }

  bool at_end() const { return ended_; }

  /// Moves past blanks and comments, and returns whether the line has more.
  bool skip_blanks() {
    for (;;) {
      rest = trim(rest);
      if (has_any(rest.substr(0, 1), "#%") || begins_with(rest, "//") || begins_with(rest, "```")) rest = {};
      if (!begins_with(rest, "(*") && !begins_with(rest, "/*")) return !rest.empty();
      const std::size_t end = rest.find(rest[0] == '(' ? "*)" : "*/", 2);
      if (end == std::string_view::npos) lines.fail("a comment must end on its own line");
      rest.remove_prefix(end + 2);
    }
  }

  /// Moves to the next token, and returns whether that passed the end of a line.
  bool skip_gaps() {
    bool passed = false;
    while (!ended_ && (!skip_blanks() || rest == "\\")) {
      passed = passed || rest.empty();
      next_line();
    }
    return passed;
  }

  bool take(std::string_view token) {
    const bool found = rest.substr(0, token.size()) == token;
    if (found) rest.remove_prefix(token.size());
    return found;
  }

  void expect(std::string_view token) {
    skip_gaps();
    if (!take(token)) fail_expecting(in_quotes(token));
  }

  [[noreturn]] void fail_expecting(const std::string& what) const {
    lines.fail(ended_ ? "the file stops before " + what + "; is it cut short?"
                      : "expected " + what + " at " + in_quotes(rest));
  }

  bool at_string() const { return has_any(rest.substr(0, 1), "\"'"); }

  /// The text between the quotes, with any escapes left as they are.
  std::string_view take_string() {
    if (!at_string()) fail_expecting("a name in quotes");
    std::size_t end = 1;
    while (end < rest.size() && rest[end] != rest[0]) end += rest[end] == '\\' ? 2U : 1U;
    if (end >= rest.size()) lines.fail("the string " + in_quotes(rest) + " has no end");
    const std::string_view text = rest.substr(1, end - 1);
    rest.remove_prefix(end + 1);
    return text;
  }

  /// Moves to the first comma or closing bracket that is outside all strings and brackets opened on the way.
  void skip_value() {
    for (std::int64_t depth = 0; skip_gaps(), !ended_;) {
      if (depth == 0 && has_any(rest.substr(0, 1), ",)]}")) return;
      if (at_string()) {
        take_string();
        continue;
      }
      depth += has_any(rest.substr(0, 1), "([{") ? 1 : has_any(rest.substr(0, 1), ")]}") ? -1 : 0;
      rest.remove_prefix(1);
    }
  }

  LineReader& lines;
  std::string_view rest;  ///< of the current line

 private:
  bool ended_ = false;
};

}  // namespace facetry::detail
