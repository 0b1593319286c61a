// Finds the decimal mark of a table.
#pragma once

#include <string>
#include <string_view>

#include "cells.hpp"

namespace facetry::detail {

/// Weighs what the numbers of a table show about its decimal mark.
class MarkEvidence {
 public:
  explicit MarkEvidence(char separator) : semicolons_(separator == ';') {}

  void add(std::string_view cell) {
    if (!has_any(cell, ".,")) return;
    const bool point = plain_number(cell, io::DecimalMark::point).has_value();
    const bool comma = plain_number(cell, io::DecimalMark::comma).has_value();
    if (point != comma) ++(point ? points_ : commas_);
    if (point && comma) {
      // Semicolons go with decimal commas, and other separators with points; only the reverse raises a doubt.
      std::string_view& first = has_any(cell, ",") == semicolons_ ? usual_ : doubtful_;
      if (first.empty()) first = cell;
    }
  }

  /// A number such as 1,234 that nothing else explains; empty if there is none.
  std::string_view doubt() const { return points_ + commas_ == 0 ? doubtful_ : std::string_view(); }

  /// `automatic` while no number has had a mark.
  io::DecimalMark verdict() const {
    if (points_ + commas_ == 0 && usual_.empty()) return io::DecimalMark::automatic;
    const bool comma = points_ == commas_ ? semicolons_ : commas_ > points_;
    return comma ? io::DecimalMark::comma : io::DecimalMark::point;
  }

 private:
  bool semicolons_;
  Index points_ = 0;
  Index commas_ = 0;
  std::string_view usual_;
  std::string_view doubtful_;
};

inline std::string ambiguous_mark(std::string_view cell) {
  return "the mark in " + in_quotes(cell) +
         " may be decimal or may group thousands; use --decimal point or --decimal comma";
}

}  // namespace facetry::detail
