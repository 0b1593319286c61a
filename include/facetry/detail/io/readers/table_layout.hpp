// How a table is laid out, and the messages that name its columns.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "../../../io/input.hpp"
#include "../../base/array.hpp"
#include "../text/words.hpp"

namespace facetry::detail {

enum class Role {
  unused,  ///< empty
  number,
  label,     ///< anything; not read
  relation,  ///< <=, >= or =
  kind,      ///< point, ray or line
};

struct TableLayout {
  char separator = ' ';
  std::int64_t first_line = 0;  ///< the number of the first line of data
  Array<Role> roles;
  Array<int> numbers;  ///< the columns to read, in order
  io::DecimalMark mark = io::DecimalMark::automatic;
  bool inequalities = false;
  bool starts_with_text = false;  ///< the first column has labels that are not numbers

  std::optional<Index> column_of(Role role) const {
    const auto found = std::find(roles.begin(), roles.end(), role);
    return found == roles.end() ? std::nullopt : std::optional<Index>(found - roles.begin());
  }

  void leave_out(int column) {
    roles[column] = Role::label;
    numbers.erase(std::find(numbers.begin(), numbers.end(), column));
  }

  /// The flag that reads the columns of numbers, without the one given: "--columns 1,3-5".
  std::string columns_flag(int without = -1) const {
    std::string list;
    int last = -2;
    for (const int j : numbers) {
      if (j == without) continue;
      const bool runs_on = j == last + 1;
      const std::size_t gap = list.find_last_of(",-");
      if (runs_on && gap != std::string::npos && list[gap] == '-') list.erase(gap);
      list += (runs_on ? "-" : list.empty() ? "" : ",") + std::to_string(j + 1);
      last = j;
    }
    return "--columns " + list;
  }
};

inline std::string column_name(Index column) { return "column " + std::to_string(column + 1); }

}  // namespace facetry::detail
