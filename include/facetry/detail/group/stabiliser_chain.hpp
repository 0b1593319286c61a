// A permutation group as a chain of point stabilisers, by the method of Schreier and Sims.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include "../../integer.hpp"
#include "../base/hash_index.hpp"
#include "../base/table.hpp"
#include "../run/context.hpp"
#include "permutation.hpp"

namespace facetry::detail::group {

/// The group of a level fixes the base rows of all earlier levels.
struct Level {
  int base = 0;
  Array<int> orbit;  // of `base`, each row after the one that its move leads to
  Array<int> steps;  // for each row of the orbit, the move that takes it nearer to `base`; else -1
  Table<int> moves;  // permutations
  Array<std::uint64_t> weights;  // for each row, a hash of its orbit under the group of the next level

  bool reaches(int row) const { return steps[row] >= 0; }

  /// Applies to `rows` an element that takes `row` to the base.
  void carry(int row, Array<int>& rows) const {
    for (; row != base; row = moves[steps[row]][row]) apply(moves[steps[row]], rows);
  }
};

class StabiliserChain {
 public:
  /// Random elements fill the chain. A `likely` one may fall short of the group, though all in it is true.
  enum class Completeness { likely, proved };

  /// The generators permute `n` rows. If their `order` is known, reaching it is the proof.
  StabiliserChain(Index n, const Array<Permutation>& generators, const std::optional<Integer>& order,
                  Completeness completeness, Context& context)
      : n_(n), memory_(context.ledger()) {
    for (const Permutation& generator : generators) {
      if (add(generator)) generators_.push_back(generator);
      context.poll();
    }
    if (!generators_.empty()) add_random_elements(order, context);
    while (!order && completeness == Completeness::proved && add_schreier_generator(context)) continue;
    RowOrbits below(n);
    std::size_t bytes = 0;
    for (Index depth = levels_.size() - 1; depth >= 0; --depth) {
      Level& level = levels_[depth];
      memory_.resize(bytes += to_size((level.moves.rows() + direct_moves(level)) * n) * sizeof(int));
      shorten_paths(level);
      for (int row = 0; row < n; ++row) level.weights.push_back(hash_of_member(below.leader(row)));
      for (const Strong& strong : strong_) {
        if (strong.depth == depth) below.add(strong.element);
      }
      context.poll();
    }
    strong_ = {};
  }

  Index rows() const { return n_; }
  const Array<Level>& levels() const { return levels_; }
  /// Those of the given ones that were needed.
  const Array<Permutation>& generators() const { return generators_; }

  /// Lets it outlive the call.
  void end_claim() { memory_.resize(0); }

  Integer order() const {
    Integer product = 1;
    for (const Level& level : levels_) product *= level.orbit.size();
    return product;
  }

 private:
  static constexpr Index cells_per_level = 1 << 20;  // 4 MB: more is slower to fill than to do without
  static constexpr int quiet_elements = 24;          // each misses a short chain at most every second time
  static constexpr Index least_slots = 10;           // of product replacement, and its steps before use
  static constexpr Index mixing_steps = 40;

  struct Strong {
    Permutation element;
    Index depth;  // the first level whose base it moves
  };

  // Sifts `element`, and returns whether the chain had to grow.
  bool add(Permutation element) {
    Index depth = 0;
    for (; depth < levels_.size() && levels_[depth].reaches(element[levels_[depth].base]); ++depth)
      levels_[depth].carry(element[levels_[depth].base], element);
    if (depth == levels_.size()) {
      if (is_identity(element)) return false;
      int moved = 0;
      while (element[moved] == moved) ++moved;
      levels_.push_back({moved, {moved}, Array<int>(n_, -1), {}, {}});
    }
    strong_.push_back({std::move(element), depth});
    for (Index d = 0; d <= depth; ++d) {
      const Level& level = levels_[d];
      const auto stays = [&](int row) { return level.reaches(strong_.back().element[row]); };
      if (!std::all_of(level.orbit.begin(), level.orbit.end(), stays)) grow_orbit(d);
    }
    return true;
  }

  void grow_orbit(Index depth) {
    Level& level = levels_[depth];
    Array<const Permutation*> own;
    level.moves = Table<int>(0, n_);
    for (const Strong& strong : strong_) {
      if (strong.depth < depth) continue;
      own.push_back(&strong.element);
      level.moves.push_back(inverse_of(strong.element).data());
    }
    level.orbit = {level.base};
    level.steps.assign(n_, -1);
    level.steps[level.base] = 0;
    for (Index next = 0; next < level.orbit.size(); ++next) {
      for (int g = 0; g < own.size(); ++g) {
        const int image = (*own[g])[level.orbit[next]];
        if (level.reaches(image)) continue;
        level.steps[image] = g;
        level.orbit.push_back(image);
      }
    }
  }

  // Product replacement. The seed is fixed, so the same generators give the same chain.
  void add_random_elements(const std::optional<Integer>& known_order, Context& context) {
    Array<Permutation> slots = generators_;
    while (slots.size() < least_slots) slots.push_back(generators_[slots.size() % generators_.size()]);
    Permutation element = sequence(n_);
    std::uint64_t state = 0;
    const auto below = [&](Index bound) { return static_cast<Index>(scatter(++state) % to_size(bound)); };
    for (Index step = 0, quiet = 0; known_order ? order() < *known_order : quiet < quiet_elements; ++step) {
      const Index a = below(slots.size());
      apply(slots[(a + 1 + below(slots.size() - 1)) % slots.size()].data(), slots[a]);
      apply(slots[a].data(), element);
      if (step >= mixing_steps) quiet = add(element) ? 0 : quiet + 1;
      context.poll();
    }
  }

  // By Schreier's lemma, the chain is complete if every product of a coset's element and a generator sifts.
  bool add_schreier_generator(Context& context) {
    for (Index depth = levels_.size() - 1; depth >= 0; --depth) {
      for (Index k = 0; k < levels_[depth].orbit.size(); ++k) {
        Permutation to_base = sequence(n_);
        levels_[depth].carry(levels_[depth].orbit[k], to_base);
        const Permutation from_base = inverse_of(to_base);
        for (const Strong& strong : strong_) {
          if (strong.depth < depth) continue;
          Permutation product = from_base;
          apply(strong.element.data(), product);
          if (add(std::move(product))) return true;
        }
        context.poll();
      }
    }
    return false;
  }

  Index direct_moves(const Level& level) const {
    return std::min(level.orbit.size() - 1, std::max<Index>(cells_per_level / n_, 1));
  }

  // The nearest rows get a move that goes all the way. The others then use those as long strides.
  void shorten_paths(Level& level) const {
    const Index direct = direct_moves(level);
    level.moves.reserve(level.moves.rows() + direct);
    Array<char> settled(n_);
    settled[level.base] = 1;
    for (Index k = 1; k <= direct; ++k) {
      const int row = level.orbit[k];
      Permutation whole(level.moves[level.steps[row]], level.moves[level.steps[row] + 1]);
      level.carry(whole[row], whole);
      level.steps[row] = to_int(level.moves.rows());
      level.moves.push_back(whole.data());
      settled[row] = 1;
    }
    for (Array<int> left(level.orbit.begin() + direct + 1, level.orbit.end()); !left.empty();) {
      const Array<char> nearer = settled;
      for (int move = 0; move < level.moves.rows(); ++move) {
        const auto settles = [&](int row) {
          if (nearer[level.moves[move][row]] != 0) level.steps[row] = move;
          return (settled[row] = nearer[level.moves[move][row]]) != 0;
        };
        left.erase(std::remove_if(left.begin(), left.end(), settles), left.end());
      }
    }
  }

  Index n_;
  Array<Permutation> generators_;
  Array<Strong> strong_;
  Array<Level> levels_;
  MemoryClaim memory_;
};

}  // namespace facetry::detail::group
