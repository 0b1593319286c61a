// Options that send one input down each road of the library.
#pragma once

#include <string>
#include <vector>

#include "facetry/options.hpp"

namespace variants {

using facetry::Method;
using facetry::detail::ForcedEngine;
using facetry::detail::Simd;

struct Variant {
  std::string name;
  facetry::Options options;
};

inline facetry::Options with(Method method, ForcedEngine engine = ForcedEngine::none) {
  facetry::Options options;
  options.method = method;
  options.detail_overrides.engine = engine;
  options.threads = 1;
  return options;
}

inline std::vector<Variant> engines() {
  return {{"automatic", with(Method::automatic)},
          {"branch search", with(Method::branch_search)},
          {"simplicial", with(Method::incremental, ForcedEngine::simplicial)},
          {"double description", with(Method::incremental, ForcedEngine::double_description)}};
}

/// Successive values of `turn` go through every mix of kernels, integer widths, bulk paths and threads,
/// under the shipped schedule and with its late decisions brought forward.
inline facetry::Options rare(facetry::Options options, int turn) {
  options.detail_overrides.simd = static_cast<Simd>(turn % 3);
  options.detail_overrides.wide = turn / 3 % 2 == 1;
  const bool as_if_large = turn / 6 % 4 >= 2;
  options.detail_overrides.bulk_kernels = options.detail_overrides.always_share = as_if_large;
  options.detail_overrides.early_bland = as_if_large;
  options.detail_overrides.early_hand_over = turn % 5 == 4;
  options.detail_overrides.no_head_start = as_if_large && turn / 24 % 2 == 1;
  options.detail_overrides.early_second_try = as_if_large && turn / 48 % 2 == 1;
  options.threads = turn / 6 % 4 == 3 ? 3 : 1;
  return options;
}

}  // namespace variants
