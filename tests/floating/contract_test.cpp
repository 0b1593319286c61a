// The floating contract on seeded cases. FACETRY_CASES sets their number, and FACETRY_SEED the first.
#include "contract.hpp"

#include <cstdlib>
#include <iostream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/settings.hpp"

namespace contract_test {

using contract::Outcome;
using contract::run_case;
using Seeds = std::map<std::string, std::vector<int>>;

std::string listed(const Seeds& kinds, const char* joint) {
  std::ostringstream text;
  for (const auto& [kind, seeds] : kinds) {
    text << seeds.size() << joint << kind << "; seeds";
    for (std::size_t k = 0; k < std::min<std::size_t>(seeds.size(), 8); ++k) text << ' ' << seeds[k];
    text << '\n';
  }
  return text.str();
}

TEST_CASE("The contract holds on the rarest kinds of input") {
  // Each is one in 10,000 or rarer: nearly opposite rays, units 1e12 apart, corners near the origin, a
  // flat set whose ends pass through the origin, and slivers that are flat only far from their vertices.
  const int seed = GENERATE(1003705, 1011407, 1063737, 1203581, 1226303, 1295361, 1321329, 1354549, 1364465,
                            1365585, 1399457, 1664701, 1723781, 1851841, 1894221);
  Outcome outcome;
  run_case(seed, outcome);
  CAPTURE(seed);
  CHECK(outcome.fault.empty());
}

TEST_CASE("Floating results keep the contract", "[property]") {
  struct Tally {
    int cases = 0;
    int fell_back = 0;
  };
  std::map<std::string, Tally> tallies;
  Seeds faults;
  Seeds blemishes;
  int clear_blemishes = 0;
  const int first = settings::number("FACETRY_SEED", 0);
  const int cases = settings::number("FACETRY_CASES", 1000);
  for (int seed = first; seed < first + cases; ++seed) {
    Outcome outcome;
    outcome.wants_input = cases == 1;
    const char* const name = run_case(seed, outcome);
    Tally& tally = tallies[name + std::string(outcome.is_clear ? ", clear" : "")];
    ++tally.cases;
    tally.fell_back += static_cast<int>(outcome.fell_back);
    if (!outcome.fault.empty())
      faults[name + std::string(outcome.is_clear ? ", clear: " : ": ") + outcome.fault].push_back(seed);
    clear_blemishes +=
        static_cast<int>(!outcome.blemish.empty() && outcome.is_clear && outcome.is_well_conditioned);
    if (!outcome.blemish.empty())
      blemishes[name + std::string(outcome.is_clear ? ", clear: " : ": ") + outcome.blemish].push_back(seed);
  }
  for (const auto& [name, tally] : tallies) {
    if (std::getenv("FACETRY_CASES") != nullptr)
      std::cout << name << ": " << tally.cases << " cases, " << tally.fell_back << " fell back\n";
  }
  if (std::getenv("FACETRY_CASES") != nullptr)
    std::cout << listed(blemishes, " blemished; ") << clear_blemishes
              << " blemished are clear and well conditioned\n";
  if (!faults.empty()) FAIL(listed(faults, " x "));
  std::size_t blemished = 0;
  for (const auto& [blemish, seeds] : blemishes) blemished += seeds.size();
  INFO(listed(blemishes, " x "));
  CHECK(clear_blemishes <= cases / 4000);  // none in a short run
  CHECK(static_cast<int>(blemished) <= 2 + cases / 400);
  // The exact road must not stand in for a broken engine.
  const Tally clear = tallies["double generators, clear"];
  CHECK(4 * clear.fell_back <= clear.cases + 3);
}

}  // namespace contract_test
