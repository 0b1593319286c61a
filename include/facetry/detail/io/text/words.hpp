// Small tools for taking lines apart, independent of the locale.
#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace facetry::detail {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

inline bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

inline bool has_digit(std::string_view text) { return std::any_of(text.begin(), text.end(), is_digit); }

inline bool has_part(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

inline bool ends_with(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

/// `text` up to the first character that fails `test`.
template <class Test>
std::string_view leading(std::string_view text, Test test) {
  return text.substr(
      0, static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), test) - text.begin()));
}

/// `text` with every `from`, which is not empty, changed to `to`.
inline std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos;
       text.remove_prefix(at + from.size()))
    result.append(text.substr(0, at)).append(to);
  return result.append(text);
}

inline std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// `text` up to the first of `marks`.
inline std::string_view before(std::string_view text, std::string_view marks) {
  return text.substr(0, text.find_first_of(marks));
}

/// What stands between words: blanks, and what a spreadsheet adds when it saves a text file.
inline constexpr std::string_view word_gaps = " \t,;\"";

/// Removes the first word from `text` and returns it; it is empty if there is none.
inline std::string_view take_word(std::string_view& text, std::string_view gaps = word_gaps) {
  text.remove_prefix(std::min(text.find_first_not_of(gaps), text.size()));
  const std::string_view word = before(text, gaps);
  text.remove_prefix(word.size());
  return word;
}

inline std::string_view first_word(std::string_view text) { return take_word(text); }

/// Whether `word` is `keyword`, which is in lower case, in any letter case.
inline bool is_word(std::string_view word, std::string_view keyword) {
  return std::equal(word.begin(), word.end(), keyword.begin(), keyword.end(),
                    [](char a, char b) { return to_lower(a) == b; });
}

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> keywords) {
  return std::any_of(keywords.begin(), keywords.end(), [&](std::string_view k) { return is_word(word, k); });
}

inline bool begins_with(std::string_view text, std::string_view keyword) {
  return is_word(text.substr(0, keyword.size()), keyword);
}

/// The value of a word of digits, or 10^17 if it is larger.
inline std::optional<std::int64_t> to_count(std::string_view word) {
  if (word.empty() || !std::all_of(word.begin(), word.end(), is_digit)) return std::nullopt;
  std::int64_t count = 0;
  for (const char c : word) count = std::min<std::int64_t>(10 * count + (c - '0'), 100'000'000'000'000'000);
  return count;
}

/// `text` in quotes for a message, cut short between two characters if it is long.
inline std::string in_quotes(std::string_view text) {
  std::size_t size = std::min<std::size_t>(text.size(), 40);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;
  return "'" + std::string(text.substr(0, size)) + (size < text.size() ? "...'" : "'");
}

/// "1 row", "2 rows".
inline std::string counted(std::int64_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

}  // namespace facetry::detail
