// Finds a face among many by a hash of its vertices. The faces themselves are stored by the user.
#pragma once

#include <algorithm>
#include <cstdint>

#include "array.hpp"

namespace facetry::detail {

/// Spreads the bits of a word. The first factor is 2^64 over the golden ratio, and both are odd.
constexpr std::uint64_t scatter(std::uint64_t word) {
  word = (word + 1) * 0x9e3779b97f4a7c15U;
  word = (word ^ (word >> 31)) * 0xd6e8feb86659fd93U;
  return word ^ (word >> 29);
}

/// The hash of a set of indices is the sum of those of its members, so a member can be taken out again.
constexpr std::uint64_t hash_of_member(int member) { return scatter(static_cast<std::uint64_t>(member)); }

template <class Indices>
std::uint64_t hash_of_set(const Indices& set) {
  std::uint64_t sum = 0;
  for (const int member : set) sum += hash_of_member(member);
  return sum;
}

/// The hash of a set that is stored as bits.
inline std::uint64_t hash_of_words(const std::uint64_t* words, Index count) {
  std::uint64_t hash = 0;
  for (Index w = 0; w < count; ++w) hash = scatter(hash ^ words[w]);
  return hash;
}

/// Numbers keys in the order in which they are added, by open addressing.
class HashIndex {
 public:
  Index size() const { return hashes_.size(); }
  std::size_t bytes() const {
    return to_size(size()) * sizeof(std::uint32_t) + to_size(slots_.size()) * sizeof(int);
  }

  /// The number of the key with this hash for which `is_same(number)` holds, or -1.
  template <class IsSame>
  int find(std::uint64_t hash, const IsSame& is_same) const {
    if (slots_.empty()) return -1;
    const auto kept = static_cast<std::uint32_t>(hash);
    for (std::uint32_t at = kept;; ++at) {
      const int number = slots_[wrapped(at)];
      if (number < 0 || (hashes_[number] == kept && is_same(number))) return number;
    }
  }

  /// Returns the number of the new key.
  int add(std::uint64_t hash) {
    hashes_.push_back(static_cast<std::uint32_t>(hash));
    const bool grows = 2 * size() > slots_.size();
    if (grows) slots_.assign(std::max<Index>(64, 2 * slots_.size()), -1);
    for (Index number = grows ? 0 : size() - 1; number < size(); ++number) {
      std::uint32_t at = hashes_[number];
      while (slots_[wrapped(at)] >= 0) ++at;
      slots_[wrapped(at)] = to_int(number);
    }
    return to_int(size() - 1);
  }

 private:
  Index wrapped(std::uint32_t at) const { return static_cast<Index>(at & to_size(slots_.size() - 1)); }

  Array<std::uint32_t> hashes_;
  Array<int> slots_;  // a power of two of them, at most half full; -1 if free
};

}  // namespace facetry::detail
