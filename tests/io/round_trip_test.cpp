// Seeded sets, written in every format and in tables of many layouts, never come back different.
#include <algorithm>
#include <cstddef>
#include <random>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "support/catch.hpp"
#include "support/io_text.hpp"

namespace round_trip_test {

using namespace io_text;
using Eigen::Index;
using facetry::Facets;
using facetry::Generators;
using facetry::Integer;
using facetry::Rational;
using io::Format;

class Dice {
 public:
  explicit Dice(unsigned seed) : random_(seed) {}
  int from(int least, int most) {
    return least + static_cast<int>(random_() % static_cast<unsigned>(most - least + 1));
  }
  bool one_in(int n) { return from(1, n) == 1; }
  std::string pick(const std::vector<std::string>& words) { return words[random_() % words.size()]; }

  /// Many zeros and ones, as counts, headers and unit normals have. Eighths are exact in every format.
  double number(bool whole) {
    const int reach = one_in(2) ? 2 : 4000;
    return from(-reach, reach) / (whole || one_in(3) ? 1.0 : 8.0);
  }

 private:
  std::mt19937 random_;
};

/// A description as its rows: 'p' for points, 'r' for rays and '<' for inequalities, each with its numbers. A
/// line or an equation is two opposite rows, and the rows that may be scaled start with 1 or -1.
using Row = std::pair<char, std::vector<Rational>>;

template <class Scalar>
void add_rows(std::vector<Row>& rows, char kind, const facetry::Matrix<Scalar>& A,
              const facetry::Vector<Scalar>& last, int sign) {
  for (Index i = 0; i < A.rows(); ++i) {
    std::vector<Rational> row;
    for (Index j = 0; j < A.cols(); ++j) row.emplace_back(A(i, j));
    if (kind == '<') row.emplace_back(last(i));
    const auto first = std::find_if(row.begin(), row.end(), [](const Rational& x) { return x != 0; });
    Rational scale = kind == 'p' || first == row.end() ? 1 : abs(*first);
    if (kind == 'p' && last.size() > 0) scale = Rational(last(i));
    for (Rational& x : row) x /= sign * scale;
    rows.emplace_back(kind, row);
  }
}

template <class Scalar>
void add_rows(std::vector<Row>& rows, const Generators<Scalar>& set) {
  add_rows<Scalar>(rows, 'p', set.V, set.denominators, 1);
  add_rows<Scalar>(rows, 'r', set.rays, {}, 1);
  for (const int sign : {1, -1}) add_rows<Scalar>(rows, 'r', set.lines, {}, sign);
}

template <class Scalar>
void add_rows(std::vector<Row>& rows, const Facets<Scalar>& set) {
  add_rows<Scalar>(rows, '<', set.H, set.b, 1);
  for (const int sign : {1, -1}) add_rows<Scalar>(rows, '<', set.Heq, set.beq, sign);
}

std::vector<Row> rows_of(const io::Input& input) {
  std::vector<Row> rows;
  std::visit([&](const auto& set) { add_rows(rows, set); }, input.polyhedron);
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return rows;
}

/// No row is all zeros.
template <class Scalar>
facetry::Matrix<Scalar> random_rows(Dice& dice, Index count, Index d) {
  constexpr bool exact = std::is_same_v<Scalar, Integer>;
  facetry::Matrix<Scalar> A(count, d);
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < d; ++j) A(i, j) = Scalar(static_cast<int>(8 * dice.number(exact))) / Scalar(8);
    A(i, dice.from(0, static_cast<int>(d) - 1)) = Scalar(dice.from(1, 3));
  }
  return A;
}

template <class Scalar>
io::Input random_set(Dice& dice) {
  const Index d = dice.one_in(10) ? 12 : dice.from(1, 4);
  const auto few = [&] { return dice.one_in(3) ? dice.from(1, 2) : 0; };
  io::Input input;
  if (dice.one_in(2)) {
    auto& set = input.polyhedron.emplace<Generators<Scalar>>();
    set.V = random_rows<Scalar>(dice, dice.from(1, 7), d);
    set.rays = random_rows<Scalar>(dice, few(), d);
    set.lines = random_rows<Scalar>(dice, few(), d);
    if (std::is_same_v<Scalar, Integer> && dice.one_in(2)) set.denominators.setConstant(set.V.rows(), 4);
  } else {
    auto& set = input.polyhedron.emplace<Facets<Scalar>>();
    set.H = random_rows<Scalar>(dice, dice.from(1, 7), d);
    set.Heq = random_rows<Scalar>(dice, few(), d);
    set.b = random_rows<Scalar>(dice, 1, set.H.rows()).transpose();
    set.beq = set.H.col(0).head(1).replicate(set.Heq.rows(), 1);
  }
  return input;
}

/// Whether the file is read. If it is, it must be `expected`; if not, the message must name a flag.
bool comes_back(const std::string& file, const std::vector<Row>& expected,
                const io::ReadOptions& options = {}) {
  CAPTURE(file);
  try {
    const io::Input input = read(file, options);
    INFO(written(input, Format::text));
    CHECK((rows_of(input) == expected));
    return true;
  } catch (const facetry::InvalidInput& error) {
    CHECK_THAT(error.what(), mentions(" --"));
    return false;
  }
}

TEST_CASE("Either description comes back from every format that holds it", "[io]") {
  Dice dice(1);
  for (int turn = 0; turn < 150; ++turn) {
    const bool exact = turn % 2 == 0;
    const io::Input set = exact ? random_set<Integer>(dice) : random_set<double>(dice);
    const std::vector<Row> rows = rows_of(set);
    const auto all_are = [&](char kind) { return rows.front().first == kind && rows.back().first == kind; };
    io::WriteOptions options;
    options.title = "begin 1 2\n\"V\": [[3]]";
    options.floats = dice.one_in(3);
    if (dice.one_in(3)) options.volume = 2.5;
    std::vector<Format> formats = {Format::cdd,   Format::csv,  Format::tsv,
                                   Format::table, Format::text, Format::json};
    if (exact && !options.floats) formats.push_back(Format::porta);
    if (all_are('p') || all_are('<')) formats.push_back(Format::npy);
    for (const Format format : formats) CHECK(comes_back(written(set, format, options), rows));
    if (all_are('p') && !comes_back(written(set, Format::qhull), rows))
      CHECK(comes_back(written(set, Format::qhull), rows, from(Format::qhull)));
  }
}

TEST_CASE("The vertices of a mesh come back from every format", "[io]") {
  Dice dice(2);
  for (int turn = 0; turn < 40; ++turn) {
    io::Mesh mesh;
    mesh.vertices = random_rows<double>(dice, dice.from(3, 9), 3);
    for (int i = 2; i < mesh.vertices.rows(); ++i) mesh.faces.push_back(std::vector<int>{0, i - 1, i});
    io::Input set;
    set.polyhedron.emplace<Generators<double>>().V = mesh.vertices;
    io::WriteOptions options;
    options.title = "a\xe2\x80\xa8v 9 9 9\xc2\x85v 8 8 8\\";
    for (const Format format :
         {Format::off, Format::obj, Format::stl, Format::stl_binary, Format::ply, Format::ply_binary})
      CHECK(comes_back(written(mesh, format, options), rows_of(set)));
  }
}

/// Points, or constraints, in a table as a person or a data frame might lay it out.
class RandomTable {
 public:
  explicit RandomTable(Dice& dice) : dice_(dice) {
    const bool inequalities = dice.one_in(4);
    const auto A = random_rows<double>(dice, dice.from(4, 9), dice.from(2, 4) + (inequalities ? 1 : 0));
    const Index d = A.cols() - (inequalities ? 1 : 0);
    if (inequalities) {
      auto& facets = set.polyhedron.emplace<Facets<double>>();
      facets.H = A.leftCols(d);
      facets.b = A.col(d);
    } else {
      set.polyhedron.emplace<Generators<double>>().V = A;
    }
    lines_.resize(static_cast<std::size_t>(A.rows()) + 1);
    for (int k = dice.from(-1, 2); k > 0; --k) add_index(k);
    if (dice.one_in(2)) add_labels();
    add_numbers(A, d);
    if (dice.one_in(4)) add_labels();
  }

  std::string text() {
    std::string text =
        dice_.pick({"", "", "Survey\n", "Run 12 of 30\n\n", "# 3 probes, 2 days\n", "\xef\xbb\xbf"});
    for (std::size_t i = has_header_ ? 0 : 1; i < lines_.size(); ++i) text += lines_[i].substr(1) + "\n";
    return text;
  }

  io::Input set;

 private:
  template <class Cell>
  void add_column(const std::string& name, const Cell& cell) {
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const std::string text = i == 0 ? name : cell(static_cast<int>(i) - 1);
      lines_[i] += separator_ +
                   (has(text, separator_) || (text.empty() && separator_ == " ") ? '"' + text + '"' : text);
    }
  }

  // Without a header, only the first column that counts can be told from a coordinate.
  void add_index(int place) {
    if (!has_header_ && place > 1) return;
    const int start = dice_.from(0, 1);
    const int step = has_header_ ? dice_.from(1, 3) : 1;
    add_column(dice_.pick({"", "id", "index", "Unnamed: 0", "Point ID", "No.", "row"}),
               [&](int i) { return std::to_string(start + step * i); });
  }

  void add_labels() {
    add_column(dice_.pick({"name", "colour", "site"}), [&](int i) {
      return dice_.pick({"P" + std::to_string(i), "#00ff7f", "#" + std::to_string(i), "north gate",
                         "total cost", "begin", "end", "v", "2031-04-05", "Z\xc3\xbcrich", "%fat", "*star",
                         "G", "line", "a,b", "OFF"});
    });
  }

  void add_numbers(const facetry::Matrix<double>& A, Index d) {
    const std::vector<std::vector<std::string>> names = {{"x", "y", "z", "w"},
                                                         {"x1", "x2", "x3", "x4"},
                                                         {"mach number", "load", "refractive index", "fluid"},
                                                         {"x (mm)", "y (mm)", "z (mm)", "t (s)"}};
    const std::vector<std::string>& chosen = names[static_cast<std::size_t>(dice_.from(0, 3))];
    const bool flipped = d < A.cols() && dice_.one_in(2);
    const bool comma = separator_ == ";" && dice_.one_in(2);
    for (Index j = 0; j < A.cols(); ++j) {
      const std::string relation =
          flipped ? dice_.pick({">=", "G", "\xe2\x89\xa5"}) : dice_.pick({"<=", "L", "le"});
      if (j == d) add_column("relation", [&](int /*row*/) -> const std::string& { return relation; });
      add_column(j == d ? "rhs" : chosen[static_cast<std::size_t>(j)], [&](int i) {
        return replaced(io::to_text(flipped ? -A(i, j) : A(i, j)), ".", comma ? "," : ".");
      });
    }
  }

  Dice& dice_;
  std::string separator_ = dice_.pick({",", ",", ";", "\t", " "});
  bool has_header_ = !dice_.one_in(3);
  std::vector<std::string> lines_;  // the first is the header; each starts with a separator
};

TEST_CASE("A table with any labels, headers, index columns and titles comes back or is refused", "[io]") {
  Dice dice(3);
  const int tables = 1500;
  int read_back = 0;
  for (int turn = 0; turn < tables; ++turn) {
    RandomTable table(dice);
    read_back += comes_back(table.text(), rows_of(table.set)) ? 1 : 0;
  }
  CHECK(read_back > tables * 3 / 5);
}

}  // namespace round_trip_test
