// Reads a JSON object whose members are arrays of points or of inequalities, as the JSON writer makes one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "foreign.hpp"
#include "named_arrays.hpp"

namespace facetry::detail {

class JsonReader {
 public:
  explicit JsonReader(LineReader& lines) : in_(lines), arrays_(lines) {}

  io::Input read() {
    while (in_.skip_gaps(), !in_.at_end() && !begins_with(in_.rest, "{")) skip_title();
    in_.expect("{");
    while (in_.skip_gaps(), !in_.take("}")) {
      const std::string key(in_.take_string());
      in_.expect(":");
      in_.skip_gaps();
      read_member(key);
      in_.skip_gaps();
      if (!begins_with(in_.rest, "}")) in_.expect(",");
    }
    in_.skip_gaps();
    if (!in_.at_end()) in_.lines.fail("more follows the JSON object; give one polyhedron to a file");
    return arrays_.to_input(dimension_, numbers_);
  }

 private:
  void skip_title() {
    if (has_any(in_.rest, "[{")) in_.fail_expecting("'{'");
    in_.next_line();
  }

  void read_member(const std::string& key) {
    const std::string_view word = before(in_.rest, " \t,}");
    const std::optional<NamedArrays::Part> part = NamedArrays::part_named(key);
    if (part && !is_one_of(word, {"null", "none"})) return read_array(key, *part);
    if (key == "coordinates" && to_count(word)) {
      dimension_ = to_count(word);
    } else if (key == "exact") {
      numbers_ = is_word(word, "true") ? Numbers::exact : Numbers::real;
    } else if (key == "orbit_sizes") {
      in_.lines.note(orbits_note);
    } else if (is_one_of(key, {"_ns", "_type"})) {
      in_.lines.fail_at(0, polymake_refusal);
    } else if (is_one_of(key, {"lb", "ub", "bounds", "sense", "relation", "relations", "linearity",
                               "equations", "inequalities"})) {
      in_.lines.fail("the member " + in_quotes(key) +
                     " would change the set, but is not read; give A, b, Aeq and beq");
    } else if (opens_bracket(in_.rest) && !is_one_of(key, {"incidence", "adjacency", "centroid"})) {
      in_.lines.note("the member " + in_quotes(key) + " is left out");
    }
    in_.skip_value();
  }

  void read_array(const std::string& key, NamedArrays::Part part) {
    if (begins_with(in_.rest, "{")) in_.lines.fail(records_refusal);
    if (!opens_list(in_.rest)) in_.fail_expecting("an array for " + in_quotes(key));
    ArrayLiteral array = {key, in_.lines.number(), {}};
    ArrayParser(in_, array, false).read_list();
    const bool vector = part == NamedArrays::offsets || part >= NamedArrays::equation_offsets;
    if (!vector && !array.nested && !array.rows.empty()) {
      in_.lines.fail_at(array.line, in_quotes(key) + " must hold an array for each row");
    }
    arrays_.add(part, std::move(array));
  }

  Scanner in_;
  NamedArrays arrays_;
  std::optional<std::int64_t> dimension_;
  Numbers numbers_ = Numbers::by_content;
};

}  // namespace facetry::detail
