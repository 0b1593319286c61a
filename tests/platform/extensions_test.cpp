// No header outside detail/platform/ goes beyond standard C++.
#include <filesystem>
#include <fstream>
#include <set>
#include <string>
#include <string_view>

#include "support/catch.hpp"

namespace extensions_test {

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

// Builtins, attributes, `__int128`, `__asm__` and the macros that name a compiler all begin with "__".
bool is_extension(const std::string& word) {
  static const std::set<std::string> standard{"__cplusplus",
                                              "__func__",
                                              "__has_include",
                                              "__FILE__",
                                              "__LINE__",
                                              "__VA_ARGS__",
                                              "__STDCPP_DEFAULT_NEW_ALIGNMENT__"};
  static const std::set<std::string> foreign{"asm", "_Pragma", "_MSC_VER", "gnu", "clang", "msvc", "madvise"};
  if (starts_with(word, "__")) return standard.count(word) == 0;
  return starts_with(word, "_mm") || foreign.count(word) != 0;
}

bool has_extension(const std::string& line) {
  const std::string code = line.substr(0, line.find("//"));
  if (code.find("#pragma") != std::string::npos) return code != "#pragma once";
  constexpr const char* letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
  for (std::size_t first = code.find_first_of(letters); first != std::string::npos;) {
    const std::size_t last = code.find_first_not_of(letters, first);
    if (is_extension(code.substr(first, last - first))) return true;
    first = code.find_first_of(letters, last);
  }
  return false;
}

TEST_CASE("Each kind of extension is recognised", "[platform]") {
  for (const char* line : {"  return __builtin_ctz(x);", "__attribute__((cold)) void f();", "[[gnu::cold]]",
                           "#pragma GCC unroll 4", "unsigned __int128 x;", "asm(\"nop\");", "_mm_pause();"}) {
    CAPTURE(line);
    CHECK(has_extension(line));
  }
  CHECK_FALSE(has_extension("[[noreturn]] void chasm();  // like __builtin_trap"));
}

TEST_CASE("Only the platform's headers use extensions", "[platform]") {
  const std::filesystem::path root = std::filesystem::path(FACETRY_SOURCE_DIR) / "include" / "facetry";
  int platform_lines = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    if (!entry.is_regular_file()) continue;
    const bool allowed = entry.path().parent_path() == root / "detail" / "platform";
    std::ifstream file(entry.path());
    for (std::string line; std::getline(file, line);) {
      if (!has_extension(line)) continue;
      if (!allowed) FAIL_CHECK(entry.path().string() << " needs detail/platform/ for: " << line);
      platform_lines += allowed ? 1 : 0;
    }
  }
  CHECK(platform_lines > 0);
}

}  // namespace extensions_test
