// The order of the layers, which docs/architecture.md explains.
#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "support/catch.hpp"

namespace layers_test {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;
using Includes = std::map<std::string, Names>;  // all paths are from include/facetry

// Lowest first. A header may include its own layer and lower ones. The longest match gives its layer.
const std::vector<Names> layers = {
    {"detail/platform/"},
    {"errors.hpp", "matrix.hpp", "version.hpp", "verdict.hpp", "stages/edge_proof.hpp"},
    {"detail/base/"},
    {"incidence.hpp", "options.hpp", "report.hpp", "results.hpp"},
    {"detail/run/"},
    {"detail/number/wide/"},
    {"integer.hpp"},
    {"detail/number/ratio.hpp"},
    {"rational.hpp"},
    {"detail/number/"},
    {"detail/linalg/"},
    {"detail/group/"},
    {"detail/lp/"},
    {"detail/faces/"},
    {"detail/frame/"},
    {"detail/engine/"},
    {"detail/drive/"},
    {"stages/"},
    {"detail/drive/core/", "detail/drive/rounded/", "detail/drive/convert.hpp", "detail/drive/low_road.hpp"},
    {"detail/io/"},
    {"detail/operations/"},
    {"detail/polyhedron/"},
};

bool starts_with(const std::string& text, const std::string& start) { return text.rfind(start, 0) == 0; }

// The listed layers have the even heights. Any other public header stands just above all that it includes.
int height_of(const std::string& file, const Includes& tree) {
  int height = -1;
  std::size_t longest = 0;
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    for (const std::string& start : layers[layer]) {
      if (!starts_with(file, start) || start.size() <= longest) continue;
      height = 2 * static_cast<int>(layer);
      longest = start.size();
    }
  }
  if (height >= 0 || starts_with(file, "detail/")) return height;
  height = 1;
  for (const std::string& target : tree.at(file)) height = std::max(height, height_of(target, tree) | 1);
  return height;
}

// What is left once the headers whose includes are all gone have been taken away, again and again.
Includes on_or_above_cycles(Includes tree) {
  for (std::size_t before = 0; before != tree.size();) {
    before = tree.size();
    for (auto file = tree.begin(); file != tree.end();) {
      const auto is_left = [&](const std::string& target) { return tree.count(target) > 0; };
      file =
          std::any_of(file->second.begin(), file->second.end(), is_left) ? std::next(file) : tree.erase(file);
    }
  }
  return tree;
}

Names faults_of(const Includes& tree) {
  if (const Includes left = on_or_above_cycles(tree); !left.empty())
    return {"a cycle of includes is reached from " + left.begin()->first};
  const Names folders = {"detail", "stages", "operations", "symmetry", "io"};
  Names faults;
  const auto note = [&](const std::string& file, const char* fault, const std::string& other = {}) {
    faults.push_back(file + fault + other);
  };
  for (const auto& [file, targets] : tree) {
    const std::string top = file.substr(0, file.find('/'));
    const bool is_nested = top != "detail" && std::count(file.begin(), file.end(), '/') > 1;
    if (is_nested || (top != file && std::count(folders.begin(), folders.end(), top) == 0))
      note(file, " is in a folder that is neither public nor under detail/");
    const int height = height_of(file, tree);
    if (height < 0) note(file, " is in no layer");
    for (const std::string& target : targets) {
      if (height >= 0 && height_of(target, tree) > height) note(file, " includes the higher ", target);
    }
  }
  return faults;
}

Includes read_library() {
  const fs::path root = fs::path(FACETRY_SOURCE_DIR) / "include" / "facetry";
  Includes tree;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
    if (!entry.is_regular_file()) continue;
    const fs::path file = entry.path().lexically_relative(root);
    Names& targets = tree[file.generic_string()];
    std::ifstream text(entry.path());
    for (std::string line; std::getline(text, line);) {
      if (!starts_with(line, "#include \"") && !starts_with(line, "#include <facetry/")) continue;
      const std::size_t first = line.find_first_of("\"<") + 1;
      const std::string name = line.substr(first, line.find_first_of("\">", first) - first);
      const fs::path target =
          starts_with(name, "facetry/") ? fs::path("..") / name : file.parent_path() / name;
      targets.push_back((root / target).lexically_normal().lexically_relative(root).generic_string());
    }
  }
  return tree;
}

TEST_CASE("Every include points down the layers") {
  const Includes tree = read_library();
  REQUIRE(!tree.at("facetry.hpp").empty());
  const Names faults = faults_of(tree);
  CAPTURE(faults);
  CHECK(faults.empty());
}

TEST_CASE("The check of the layers finds each kind of fault") {
  const auto faults_with = [](const std::string& file, const Names& targets) {
    Includes tree = read_library();
    tree[file].insert(tree[file].end(), targets.begin(), targets.end());
    return faults_of(tree);
  };
  CHECK(faults_with("detail/lp/new.hpp", {"detail/run/context.hpp", "rational.hpp"}).empty());
  CHECK(faults_with("detail/lp/new.hpp", {"detail/faces/cone.hpp"}) ==
        Names{"detail/lp/new.hpp includes the higher detail/faces/cone.hpp"});
  CHECK(faults_with("detail/drive/new.hpp", {"enumerate_facets.hpp"}) ==
        Names{"detail/drive/new.hpp includes the higher enumerate_facets.hpp"});
  CHECK(faults_with("detail/drive/new.hpp", {"stages/centering.hpp"}) ==
        Names{"detail/drive/new.hpp includes the higher stages/centering.hpp"});
  CHECK(faults_with("stages/new.hpp", {"detail/drive/convert.hpp"}) ==
        Names{"stages/new.hpp includes the higher detail/drive/convert.hpp"});
  CHECK(faults_with("verdict.hpp", {"detail/base/array.hpp"}) ==
        Names{"verdict.hpp includes the higher detail/base/array.hpp"});
  CHECK(faults_with("detail/misc/new.hpp", {}) == Names{"detail/misc/new.hpp is in no layer"});
  CHECK(faults_with("support/new.hpp", {}).size() == 1);
  CHECK(faults_with("io/detail/new.hpp", {}).size() == 1);
  CHECK_THAT(faults_with("detail/base/array.hpp", {"detail/base/table.hpp"}).at(0), mentions("cycle"));
}

}  // namespace layers_test
