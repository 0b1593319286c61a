// The keywords of PORTA's files, and of PANDA's, which extend them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cells.hpp"

namespace facetry::detail {

/// The `d` of a line `DIM = d`.
inline std::optional<std::int64_t> porta_dimension(std::string_view line) {
  const std::string_view gaps = " \t=,;\"";
  if (!is_word(take_word(line, gaps), "dim") || !has_any(line, "=")) return std::nullopt;
  line = before(line, "#");
  const std::optional<std::int64_t> dimension = to_count(take_word(line, gaps));
  return take_word(line).empty() ? dimension : std::nullopt;
}

struct PortaSection {
  enum Kind { none, points, rays, inequalities, equations, names, maps, unused, free_text, end };

  Kind kind = none;
  bool panda = false;    ///< the keyword is PANDA's own
  bool reduced = false;  ///< it has one row for each orbit

  bool has_rows() const { return kind >= points && kind <= equations; }
};

/// The section that `line` opens. PORTA's manual has spaces where the programs want underscores.
inline PortaSection porta_section(std::string_view line) {
  if (first_word(line).empty() || !is_letter(first_word(line)[0])) return {};
  if (is_word(first_word(line), "comment")) return {PortaSection::free_text};
  std::string letters;
  for (const char c : before(line.substr(0, 100), "#")) {
    if (!has_any(" \t_,;:\"", {&c, 1})) letters += to_lower(c);
  }
  const bool reduced = begins_with(letters, "reduced");
  const std::string_view name = std::string_view(letters).substr(reduced ? 7 : 0);
  if (is_one_of(name, {"vertices", "convexhull"})) return {PortaSection::points, true, reduced};
  if (is_one_of(name, {"rays", "conicalhull"})) return {PortaSection::rays, true, reduced};
  if (name == "inequalities") return {PortaSection::inequalities, true, reduced};
  if (reduced) return {};
  if (name == "equations") return {PortaSection::equations, true};
  if (is_one_of(name, {"names", "index", "indices"})) return {PortaSection::names, true};
  if (name == "maps") return {PortaSection::maps, true};
  if (name == "convsection") return {PortaSection::points};
  if (name == "conesection") return {PortaSection::rays};
  if (is_one_of(name, {"inequalitiessection", "inequalitysection"})) return {PortaSection::inequalities};
  if (name == "end") return {PortaSection::end};
  if (is_one_of(name, {"lowerbounds", "upperbounds"})) return {PortaSection::unused};
  return {is_one_of(name, {"valid", "eliminationorder"}) ? PortaSection::free_text : PortaSection::none};
}

/// PANDA's words are also common titles, so one counts only where a table or plain inequalities would mean
/// something else.
inline std::optional<io::Format> porta_or_panda(const Preview& preview) {
  bool porta = false;
  bool panda = false;
  bool rows = false;
  bool declarations = false;
  PortaSection open;
  for (const std::string_view line : preview) {
    const PortaSection section = porta_section(line);
    if (section.kind == PortaSection::none) {
      declarations = declarations || porta_dimension(line);
      const bool bare_numbers = starts_with_number(line) && !has_any(line, "<=>");
      panda = panda || (open.panda && open.has_rows() && open.kind != PortaSection::points && bare_numbers);
      if (!trim(line).empty() && !is_comment_line(line)) open = {};
      continue;
    }
    open = section;
    porta = porta || (section.has_rows() && !section.panda);
    rows = rows || section.has_rows();
    panda = panda || section.reduced || section.kind == PortaSection::maps;
    declarations = declarations || section.kind == PortaSection::names;
  }
  if (porta) return io::Format::porta;
  return panda || (rows && declarations) ? std::optional(io::Format::panda) : std::nullopt;
}

}  // namespace facetry::detail
