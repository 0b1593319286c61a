// Files as editors, Windows and spreadsheets save them mean the same as clean ones, in every format.

#include <atomic>
#include <cctype>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace saved_forms_test {

using namespace io_text;

const std::string expected = "point (0, 0, 0)\npoint (-2, 0, 1)\npoint (0, 3, 0)\npoint (4, 4, -5)\n";
const std::string rows = "0 0 0\n-2 0 1\n0 3 0\n4 4 -5\n";

std::vector<std::pair<io::Format, std::string>> samples() {
  return {
      {io::Format::cdd, "V-representation\nbegin\n4 4 integer\n1 0 0 0\n1 -2 0 1\n1 0 3 0\n1 4 4 -5\nend\n"},
      {io::Format::porta, "DIM = 3\nCONV_SECTION\n" + rows + "END\n"},
      {io::Format::qhull, "3\n4\n" + rows},
      {io::Format::table, rows},
      {io::Format::csv, "x,y,z\n" + replaced(rows, " ", ",")},
      {io::Format::tsv, replaced(rows, " ", "\t")},
      {io::Format::off, "OFF\n4 1 0\n" + rows + "3 0 1 2\n"},
      {io::Format::obj, "v 0 0 0\nv -2 0 1\nv 0 3 0\nv 4 4 -5\nf 1 2 3\n"}};
}

/// ASCII in code units of `size` bytes, with '-' as U+2212.
std::string widened(const std::string& text, int size, bool big_endian, bool marked) {
  std::u32string characters = marked ? U"\ufeff" : U"";
  for (const char c : text) characters += c == '-' ? U'\u2212' : static_cast<char32_t>(c);
  std::string bytes;
  for (const char32_t c : characters) {
    for (int i = 0; i < size; ++i)
      bytes += static_cast<char>(c >> 8 * (big_endian ? size - 1 - i : i) & 0xff);
  }
  return bytes;
}

std::string in_case(std::string text, bool upper) {
  for (char& c : text) c = static_cast<char>(upper ? std::toupper(c) : std::tolower(c));
  return text;
}

TEST_CASE("Every format is recognised in every saved form", "[io]") {
  for (const auto& [format, text] : samples()) {
    const std::vector<std::string> forms = {
        text,
        "\xef\xbb\xbf" + text,
        widened(text, 2, false, true),
        widened(text, 2, true, true),
        widened(text, 2, false, false),
        widened(text, 2, true, false),
        widened(text, 4, false, true),
        widened(text, 4, true, true),
        replaced(text, "\n", "\r\n"),
        replaced(text, "\n", "\r"),
        replaced(text, "\n", "\r\n") + "\x1a",
        "\n \n" + replaced(text, "\n", "  \n\n"),
        text.substr(0, text.size() - 1),
        in_case(text, true),
        in_case(text, false),
        replaced(text, "-", "\xe2\x88\x92"),
        replaced(text, "-", "\x96"),
        replaced(text, " ", "\xc2\xa0"),
        "Vier Ecken, gro\xdf\n" + text,
        "# a comment\n" + text,
    };
    for (const std::string& form : forms) {
      CAPTURE(text, &form - forms.data());
      CHECK(meaning(form) == expected);
      CHECK(read(form).format == format);
    }
    CHECK(meaning(text, from(format)) == expected);
  }
}

// A stream that cannot seek, as a pipe cannot.
class Pipe : public std::stringbuf {
 public:
  using std::stringbuf::stringbuf;

 protected:
  pos_type seekoff(off_type /*offset*/, std::ios::seekdir /*from*/, std::ios::openmode /*mode*/) override {
    return -1;
  }
};

TEST_CASE("Characters and line ends may straddle the blocks of a long file", "[io]") {
  std::string body;
  std::string points;
  for (int i = 0; i < 30'000; ++i) {
    body += "1 -" + std::to_string(i + 1) + "\r\n";
    points += "point (-" + std::to_string(i + 1) + ")\n";
  }
  for (const char* padding : {"", " ", "  "}) {
    const std::string text = padding + ("V-representation\nbegin\n30000 2 integer\n" + body);
    Pipe pipe(replaced(text, "-", "\xe2\x88\x92") + "end");
    std::istream stream(&pipe);
    CHECK((written(io::read(stream), io::Format::text) == points));
    CHECK(has(refusal(widened(text + "x", 2, false, true)), "input:30004:"));
  }
  CHECK((meaning("V-representation begin 30000 2 integer " + replaced(body, "\r\n", " ") + "end") == points));
}

TEST_CASE("What is not text is refused, and never echoed raw", "[io]") {
  CHECK(has(refusal(std::string("PK\x03\x04\x14\x00\x00\x00", 8)), "not a text file"));
  CHECK(has(refusal(widened(rows, 2, false, true) + "x"), "in the middle of a character"));
  CHECK(has(refusal(""), "no data"));
  CHECK_FALSE(has(refusal("begin\n1 2 real\n1 \x1b[2J\nend\n"), "\x1b"));
}

TEST_CASE("Reading stops for a failed stream, a missing file and a cancellation", "[io]") {
  std::istringstream stream(rows);
  stream.setstate(std::ios::failbit);
  CHECK_THROWS_AS(io::read(stream), io::StreamError);
  CHECK_THROWS_AS(io::read_file("no such file"), io::StreamError);
  CHECK_THROWS_AS(io::read_file("."), io::StreamError);
  const std::atomic<bool> stop(true);
  io::ReadOptions options;
  options.cancel = &stop;
  CHECK_THROWS_AS(read(rows, options), facetry::Cancelled);
}

}  // namespace saved_forms_test
