// Decides which coordinate each named variable is.
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "../signatures.hpp"
#include "linear_form.hpp"
#include "name_check.hpp"

namespace facetry::detail {

/// Declared variables keep their order, and x1, x2, ... their numbers. Other single letters, numbered or not,
/// go by the alphabet, and words as they were met.
class VariableOrder {
 public:
  /// `stated` is the number of coordinates, if the file gives it.
  VariableOrder(Source& source, const Variables& variables, std::optional<std::int64_t> stated)
      : source_(source), names_(variables.names()), columns_(names_.size()), dimension_(length(names_)) {
    std::iota(columns_.begin(), columns_.end(), 0);
    const auto is_numbered_x = [](const std::string& name) {
      return begins_with(name, "x") && to_count(name.substr(1));
    };
    if (!variables.declared())
      std::all_of(names_.begin(), names_.end(), is_numbered_x) ? go_by_number(stated) : go_by_name();
    if (dimension_ != stated.value_or(dimension_)) {
      source.fail("the file says " + counted(stated.value_or(0), "coordinate") + ", but has " +
                  counted(dimension_, "variable"));
    }
  }

  std::int64_t dimension() const { return dimension_; }
  Index column_of(int variable) const { return columns_[to_size(variable)]; }

 private:
  void go_by_number(std::optional<std::int64_t> stated) {
    std::vector<std::int64_t> numbers;
    for (const std::string& name : names_) numbers.push_back(to_count(name.substr(1)).value_or(0));
    const std::int64_t first = std::count(numbers.begin(), numbers.end(), 0) > 0 ? 0 : 1;
    dimension_ = stated.value_or(1);
    for (const std::int64_t number : numbers) dimension_ = std::max(dimension_, number - first + 1);
    if (dimension_ > limits::dimension) source_.refuse("the dimension", limits::dimension);
    for (std::size_t k = 0; k < numbers.size(); ++k) columns_[k] = static_cast<Index>(numbers[k] - first);
    if (stated || dimension_ == length(names_)) return;
    if (names_.empty())
      return source_.note(
          "nothing tells the number of coordinates, so it is taken to be 1; a line such as 'in 3 "
          "coordinates' gives it");
    const std::string range = "x" + std::to_string(first) + " to x" + std::to_string(dimension_ - 1 + first);
    if (dimension_ > most_inferred_coordinates) {
      source_.fail("not all of " + range + " occur, so it is not clear which are coordinates; " +
                   how_to_declare);
    }
    source_.note("the coordinates are " + range + ", and those that do not occur are free");
  }

  void go_by_name() {
    const bool has_z = std::count(names_.begin(), names_.end(), "z") > 0;
    const auto key = [&](std::size_t k) {
      const std::string_view name = names_[k];
      std::string_view stem = before(name, "0123456789");
      std::string_view indices = name.substr(stem.size());
      const std::optional<std::int64_t> first = to_count(take_word(indices));
      return std::tuple(has_z && name == "w", stem, first, to_count(take_word(indices)));
    };
    std::vector<std::size_t> order(names_.size());
    std::iota(order.begin(), order.end(), 0);
    const auto stem = [&](std::size_t k) { return std::get<1>(key(k)); };
    const bool letters =
        std::all_of(order.begin(), order.end(), [&](std::size_t k) { return stem(k).size() == 1; });
    const bool one_stem =
        std::all_of(order.begin(), order.end(), [&](std::size_t k) { return stem(k) == stem(0); });
    if (letters || one_stem)
      std::stable_sort(order.begin(), order.end(),
                       [&](std::size_t a, std::size_t b) { return key(a) < key(b); });

    std::string list;
    for (std::size_t column = 0; column < order.size(); ++column) {
      columns_[order[column]] = static_cast<Index>(column);
      if (column < 20) list += (column == 0 ? "" : ", ") + names_[order[column]];
    }
    source_.note("the coordinates are " + list + (order.size() > 20 ? ", ..." : ""));
  }

  Source& source_;
  const std::vector<std::string>& names_;
  std::vector<Index> columns_;
  std::int64_t dimension_;
};

}  // namespace facetry::detail
