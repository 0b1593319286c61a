// Runs the `facetry` program from a shell, in a folder of its own.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <set>
#include <stdexcept>
#include <string>

#include "facetry/integer.hpp"

namespace program {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

class Folder {
 public:
  Folder() {
    std::string name = (std::filesystem::temp_directory_path() / "facetry-test-XXXXXX").string();
    if (::mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    root_ = name;
    std::filesystem::create_directory(root_ / "files");
    std::filesystem::create_symlink(FACETRY_PROGRAM, root_ / "facetry");
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(root_, ignored);
  }

  std::filesystem::path path(const std::string& name) const { return root_ / "files" / name; }
  void put(const std::string& name, const std::string& text) const {
    std::ofstream(path(name), std::ios::binary) << text;
  }

  std::string get(const std::string& name) const {
    std::ifstream file(path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  std::set<std::string> names() const {
    std::set<std::string> all;
    for (const auto& entry : std::filesystem::directory_iterator(path("")))
      all.insert(entry.path().filename().string());
    return all;
  }

  /// `command` finds the program under test as `facetry`, and reads `input`.
  Outcome run(const std::string& command, const std::string& input = "") const {
    put("../in", input);
    const std::string line = "cd '" + path("").string() + "' && PATH='" + root_.string() + "':$PATH && (" +
                             command + "\n) <../in >../out 2>../err";
    const int status = std::system(line.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), get("../out"), get("../err")};
  }

 private:
  std::filesystem::path root_;
};

/// `facetry` with these flags on this input.
inline Outcome facetry_with(const std::string& flags, const std::string& input) {
  return Folder().run("facetry " + flags, input);
}

/// The .ext file of `n` points on the moment curve in `d` dimensions.
inline std::string cyclic(int n, int d) {
  std::string text =
      "V-representation\nbegin\n" + std::to_string(n) + " " + std::to_string(d + 1) + " integer\n";
  for (int t = 1; t <= n; ++t) {
    facetry::Integer power = 1;
    for (int k = 0; k <= d; ++k, power *= t) text += to_string(power) + (k < d ? " " : "\n");
  }
  return text + "end\n";
}

inline const std::string triangle = "V-representation\nbegin\n3 3 integer\n1 0 0\n1 3 0\n1 0 3\nend\n";
inline const std::string triangle_facets =
    "H-representation\nbegin\n3 3 rational\n0 1 0\n0 0 1\n3 -1 -1\nend\n";

}  // namespace program
