// All that goes to standard error: messages, and a progress bar if it is a terminal.
#pragma once

#include <string>
#include <string_view>

#include "facetry/options.hpp"

namespace facetry::cli {

/// Prints "facetry: message" on a line of its own.
void say(std::string_view message);

/// After this, `say` does nothing.
void fall_silent();

/// `value` to `digits` significant digits.
std::string rounded(double value, int digits);

/// Appears once a run has taken half a second, and is wiped on destruction.
class ProgressBar {
 public:
  ProgressBar() = default;
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { wipe(); }

  /// Whether standard error is a terminal that can redraw a line.
  static bool possible();

  void show(const Progress& progress);
  void wipe();

 private:
  bool visible_ = false;
};

}  // namespace facetry::cli
