// Turns bytes as editors and spreadsheets save them into plain UTF-8 lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace facetry::detail {

/// The code point at the start of some bytes, and how many of them it takes: 0 if it is cut short.
struct CodePoint {
  char32_t value = 0;
  std::size_t size = 0;
};

/// A byte that does not start valid UTF-8 is taken as Windows-1252, in which old spreadsheets save.
inline CodePoint first_of_utf8(std::string_view bytes, bool more_to_come) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const CodePoint legacy = {lead == 0x96 ? U'\u2013' : lead >= 0x80 && lead < 0xa0 ? U'\ufffd' : lead, 1};
  if (lead < 0xc2 || lead > 0xf4) return legacy;
  const std::size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (bytes.size() < size) return more_to_come ? CodePoint{} : legacy;
  char32_t value = lead & (0x7fU >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if ((bytes[i] & 0xc0) != 0x80) return legacy;
    value = value << 6 | static_cast<char32_t>(bytes[i] & 0x3f);
  }
  return value < (size == 4 ? 0x10000U : size == 3 ? 0x800U : 0x80U) ? legacy : CodePoint{value, size};
}

/// Control characters and what is no character at all become U+FFFD.
inline void append_utf8(std::string& out, char32_t c) {
  const bool control = (c < 0x20 && c != '\t' && c != '\n') || (c >= 0x7f && c < 0xa0);
  if (control || (c >= 0xd800 && c < 0xe000) || c == 0xfffe || c == 0xffff || c > 0x10ffff) c = 0xfffd;
  if (c < 0x80) return out.push_back(static_cast<char>(c));
  const int trailing = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  out += static_cast<char>((0xff80U >> trailing) | c >> (6 * trailing));
  for (int i = trailing - 1; i >= 0; --i) out += static_cast<char>(0x80U | (c >> (6 * i) & 0x3fU));
}

constexpr bool ends_line(char32_t c) {
  return c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029;
}

/// Whether `c` changes the direction in which the text after it is shown.
constexpr bool turns_text(char32_t c) { return (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069); }

/// Any bytes as one line of valid UTF-8 with no control character.
inline std::string printable(std::string_view bytes) {
  std::string out;
  while (!bytes.empty()) {
    const CodePoint c = first_of_utf8(bytes, false);
    append_utf8(out, ends_line(c.value) || c.value == '\t' ? U' '
                     : turns_text(c.value)                 ? U'\ufffd'
                                                           : c.value);
    bytes.remove_prefix(c.size);
  }
  return out;
}

/// Reads UTF-8, UTF-16 and UTF-32. Every kind of line end becomes `\n`, and the typographic forms of spaces,
/// signs, quotes and digits become ASCII.
class Decoder {
 public:
  /// Appends the text of `bytes` to `out` and returns how many it used; the rest must be offered again.
  std::size_t decode(std::string_view bytes, bool more_to_come, std::string& out) {
    if (unit_ == 0) recognise(bytes);
    const std::size_t offered = bytes.size();
    while (!bytes.empty()) {
      const std::size_t plain = unit_ == 1 && !after_return_ ? plain_prefix(bytes) : 0;
      out.append(bytes.data(), plain);
      bytes.remove_prefix(plain);
      if (bytes.empty()) break;
      const CodePoint c = unit_ == 1 ? first_of_utf8(bytes, more_to_come) : first_of_wide(bytes);
      if (c.size == 0) break;
      put(c.value, out);
      bytes.remove_prefix(c.size);
    }
    return offered - bytes.size();
  }

  /// Whether a NUL has shown that this is no text at all.
  bool binary() const { return binary_; }

 private:
  // With or without a byte-order mark, the zero bytes of ASCII characters give the encoding away.
  void recognise(std::string_view bytes) {
    const auto is = [&](std::size_t i, int byte) {
      return i < bytes.size() && static_cast<unsigned char>(bytes[i]) == byte;
    };
    big_endian_ = is(0, 0) || (is(0, 0xfe) && is(1, 0xff));
    unit_ = big_endian_ || is(1, 0) || (is(0, 0xff) && is(1, 0xfe)) ? 2 : 1;
    if (unit_ == 2 && (big_endian_ ? is(0, 0) && is(1, 0) : is(2, 0) && is(3, 0))) unit_ = 4;
  }

  // How many leading bytes need no change.
  static std::size_t plain_prefix(std::string_view bytes) {
    constexpr std::uint64_t each = 0x0101010101010101;
    std::size_t size = 0;
    for (; size + 8 <= bytes.size(); size += 8) {
      std::uint64_t word = 0;
      std::memcpy(&word, bytes.data() + size, sizeof word);
      const auto at_least = [&](std::uint64_t least) { return word + (0x80 - least) * each; };
      const std::uint64_t plain = (at_least(' ') & ~at_least(0x7f)) | (at_least('\t') & ~at_least('\n' + 1));
      if (((~plain | word) & 0x80 * each) != 0) break;
    }
    while (size < bytes.size() && bytes[size] >= ' ' && bytes[size] <= '~') ++size;
    return size;
  }

  CodePoint first_of_wide(std::string_view bytes) const {
    if (bytes.size() < unit_) return {};
    const char32_t first = unit_at(bytes, 0);
    if (unit_ == 4 || first < 0xd800 || first >= 0xdc00) return {first, unit_};
    if (bytes.size() < 4) return {};
    const char32_t second = unit_at(bytes, 2);
    if (second < 0xdc00 || second >= 0xe000) return {first, 2};
    return {0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00), 4};
  }

  char32_t unit_at(std::string_view bytes, std::size_t at) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < unit_; ++i) {
      value = value << 8 | static_cast<unsigned char>(bytes[at + (big_endian_ ? i : unit_ - 1 - i)]);
    }
    return value;
  }

  void put(char32_t c, std::string& out) {
    const bool line_already_ended = after_return_ && (c == '\n' || c == '\r');
    after_return_ = c == '\r';
    binary_ = binary_ || c == 0;
    const bool invisible = c == 0xfeff || c == 0x2060 || (c >= 0x200b && c <= 0x200f) || c == 0x1a;
    if (line_already_ended || invisible) return;
    const bool at_most = c == U'\u2264' || c == U'\u2266' || c == U'\u2a7d';
    if (at_most || c == U'\u2265' || c == U'\u2267' || c == U'\u2a7e') {
      out += at_most ? "<=" : ">=";
    } else {
      append_utf8(out, ascii_form(c));
    }
  }

  static char32_t ascii_form(char32_t c) {
    if (ends_line(c)) return '\n';
    if (c == '\f' || c == '\v' || c == 0xa0 || c == 0x202f || c == 0x3000) return ' ';
    if (c >= 0x2000 && c <= 0x200a) return ' ';
    if (c == 0x2212 || (c >= 0x2010 && c <= 0x2014)) return '-';
    if (c == 0x2018 || c == 0x2019) return '\'';
    if (c == 0x201c || c == 0x201d) return '"';
    if (c == 0x2044 || c == 0x2215) return '/';
    return c >= 0xff01 && c <= 0xff5e ? c - 0xfee0 : c;  // the full-width forms
  }

  std::size_t unit_ = 0;  // bytes in a code unit, once known
  bool big_endian_ = false;
  bool after_return_ = false;
  bool binary_ = false;
};

}  // namespace facetry::detail
