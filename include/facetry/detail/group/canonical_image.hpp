// One image of a set of rows that is the same for its whole orbit, and the stabiliser of the set.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <utility>

#include "../base/bits.hpp"
#include "stabiliser_chain.hpp"

namespace facetry::detail::group {

/// A search down the chain. Each level carries one row to its base: of the rows of the set, one that gives
/// the least *signature*, which counts the members in each orbit of the next level. Only ties branch. Two
/// branches that end in the same image give an element of the stabiliser, which then prunes the rest.
class CanonicalImage {
 public:
  /// `chain` must outlive this.
  explicit CanonicalImage(const StabiliserChain& chain)
      : levels_(chain.levels()),
        n_(chain.rows()),
        nodes_(levels_.size() + 1),
        path_(levels_.size()),
        best_path_(levels_.size()),
        best_signatures_(levels_.size()),
        bits_(words_for(n_)),
        best_bits_(words_for(n_)) {}

  /// The canonical image of `set`, ascending. The other members then speak of that set.
  const Array<int>& of(const Array<int>& set) {
    nodes_[0].set = set;
    stabiliser_.clear();
    known_levels_ = 0;
    has_leaf_ = false;
    descend(0);
    image_.clear();
    for_each_bit(best_bits_.data(), best_bits_.size(), [&](int row) { image_.push_back(row); });
    return image_;
  }

  /// An element that takes the set to its image.
  Permutation element() const { return element_of(best_path_, levels_.size()); }

  /// Generators of the stabiliser of the set.
  const Array<Permutation>& stabiliser() const { return stabiliser_; }

  /// The generators are strong for the rows that the best path carries, so this is a product of orbits.
  Integer stabiliser_order() const {
    Integer order = 1;
    if (stabiliser_.empty()) return order;
    const Permutation back = inverse_of(element());
    for (Index depth = 0; depth < levels_.size(); ++depth)
      order *= orbits_below(back, depth).size(back[levels_[depth].base]);
    return order;
  }

  /// Counted over all calls.
  Work work() const { return work_; }

 private:
  // So many signatures are compared before a descent. A large set has found its stabiliser by then, and is
  // spared most of the others.
  static constexpr Index batch = 48;

  struct Node {
    Array<int> set;
    Array<int> choices;
    Array<std::uint64_t> signatures;  // of the batch in hand
  };

  // The choices of a node that the stabiliser makes equal to earlier ones.
  struct Pruning {
    Index generators = 0;
    Permutation back;  // from the node's rows to those of the given set
    std::optional<RowOrbits> orbits;
    Array<int> earliest;  // for each leader, the first choice in its orbit
  };

  Permutation element_of(const Array<int>& path, Index depth) const {
    Permutation element = sequence(n_);
    for (Index d = 0; d < depth; ++d) levels_[d].carry(path[d], element);
    return element;
  }

  // Under the generators that fix what `back` makes of the base rows above `depth`.
  RowOrbits orbits_below(const Permutation& back, Index depth) const {
    RowOrbits orbits(n_);
    for (const Permutation& generator : stabiliser_) {
      const auto is_fixed = [&](const Level& level) {
        return generator[back[level.base]] == back[level.base];
      };
      if (std::all_of(levels_.begin(), levels_.begin() + depth, is_fixed)) orbits.add(generator);
    }
    return orbits;
  }

  bool is_pruned(Index depth, int choice, Pruning& pruning) {
    if (stabiliser_.empty() || choice == 0) return false;
    const Array<int>& choices = nodes_[depth].choices;
    if (std::exchange(pruning.generators, stabiliser_.size()) != stabiliser_.size()) {
      if (pruning.back.empty()) pruning.back = inverse_of(element_of(path_, depth));
      pruning.orbits = orbits_below(pruning.back, depth);
      pruning.earliest.resize(n_);
      for (int k = to_int(choices.size()) - 1; k >= 0; --k)
        pruning.earliest[pruning.orbits->leader(pruning.back[choices[k]])] = k;
      work_ += 4 * n_ * (1 + stabiliser_.size());
    }
    return pruning.earliest[pruning.orbits->leader(pruning.back[choices[choice]])] < choice;
  }

  // The members in the orbit of the base, or the whole orbit if there are none.
  static void list_choices(const Level& level, Node& node) {
    node.choices.resize(node.set.size());
    Index count = 0;
    for (const int row : node.set) {
      node.choices[count] = row;
      count += static_cast<Index>(level.reaches(row));
    }
    node.choices.resize(count);
    if (count == 0) node.choices = level.orbit;
  }

  std::uint64_t signature(const Level& level, const Array<int>& set, int row) {
    std::uint64_t sum = 0;
    work_ += 5 + set.size();
    if (row != level.base && level.moves[level.steps[row]][row] == level.base) {
      const int* const move = level.moves[level.steps[row]];
      for (const int member : set) sum += level.weights[move[member]];
      return sum;
    }
    image_ = set;
    level.carry(row, image_);
    for (const int member : image_) sum += level.weights[member];
    work_ += 3 * set.size();
    return sum;
  }

  // Whether a path with this signature can lead to the best image. A lower one starts a new best path.
  bool admits(Index depth, std::uint64_t signature) {
    if (depth < known_levels_ && signature >= best_signatures_[depth])
      return signature == best_signatures_[depth];
    best_signatures_[depth] = signature;
    known_levels_ = depth + 1;
    has_leaf_ = false;
    return true;
  }

  // Returns the depth at which the search goes on.
  Index descend(Index depth) {
    if (depth == levels_.size()) return reach_leaf();
    const Level& level = levels_[depth];
    Node& node = nodes_[depth];
    list_choices(level, node);
    Pruning pruning;
    constexpr std::uint64_t pruned = std::numeric_limits<std::uint64_t>::max();
    for (int first = 0; first < node.choices.size(); first += batch) {
      node.signatures.resize(std::min(batch, node.choices.size() - first));
      for (int k = 0; k < node.signatures.size(); ++k) {
        node.signatures[k] = is_pruned(depth, first + k, pruning)
                                 ? pruned
                                 : signature(level, node.set, node.choices[first + k]) / 2;
      }
      const std::uint64_t least = *std::min_element(node.signatures.begin(), node.signatures.end());
      if (least == pruned || !admits(depth, least)) continue;
      for (int k = 0; k < node.signatures.size(); ++k) {
        if (node.signatures[k] != least || is_pruned(depth, first + k, pruning)) continue;
        level.carry(path_[depth] = node.choices[first + k], nodes_[depth + 1].set = node.set);
        if (const Index resume = descend(depth + 1); resume < depth) return resume;
      }
    }
    return depth;
  }

  Index reach_leaf() {
    std::fill(bits_.begin(), bits_.end(), Word{0});
    for (const int row : nodes_.back().set) set_bit(bits_.data(), row);
    work_ += 100 + bits_.size();
    if (has_leaf_ && bits_ == best_bits_) {
      stabiliser_.push_back(element_of(path_, levels_.size()));
      apply(inverse_of(element()).data(), stabiliser_.back());
      work_ += 2 * n_ * levels_.size();
      // Below the fork, this branch is an image of the best one.
      return std::mismatch(path_.begin(), path_.end(), best_path_.begin()).first - path_.begin();
    }
    if (!std::exchange(has_leaf_, true) ||
        std::lexicographical_compare(bits_.begin(), bits_.end(), best_bits_.begin(), best_bits_.end())) {
      best_bits_.swap(bits_);
      best_path_ = path_;
    }
    return levels_.size();
  }

  const Array<Level>& levels_;
  Index n_;
  Array<Node> nodes_;
  Array<int> path_;  // the row that each level carried
  Array<int> best_path_;
  Array<std::uint64_t> best_signatures_;
  Index known_levels_ = 0;  // of `best_signatures_`
  bool has_leaf_ = false;   // a path with those signatures has been followed to its end
  Array<Word> bits_;
  Array<Word> best_bits_;
  Array<int> image_;
  Array<Permutation> stabiliser_;
  Work work_ = 0;
};

}  // namespace facetry::detail::group
