// The sides of a solid: the triangles of its exact hull, joined where they are one face within the allowance.
#pragma once

#include "../../base/key_order.hpp"
#include "outline.hpp"

namespace facetry::detail::low {

/// Grows regions from the largest triangles, whose planes noise tilts least. A region that is no face is
/// grown again with less allowance, down to the exact facets.
class SolidMerger {
 public:
  SolidMerger(Shape<3>& shape, const Triangles& triangles, const MergeRules<3>& rules, Context& context)
      : shape_(shape),
        triangles_(triangles),
        grain_(rules.grain),
        regions_(shape, triangles, rules),
        outline_(shape, regions_, rules.grain),
        context_(context) {}

  /// `seeds` are the triangles that have a neighbour near their plane. Returns false if the solid is better
  /// left to the general road.
  FACETRY_DETAIL_NOINLINE bool run(Buffer<int, 96>& seeds) {
    grow(seeds);
    if (shape_.is_unclear && side_count() <= most_declined_sides && !context_.overrides().bulk_kernels)
      return false;
    for (int r = 0; r < regions_.all.size(); ++r) changed_.push_back(r);
    for (int round = 0; !find_faults(); ++round) {
      // Where all was clear, a fault is not one of noise, and less allowance would only split a true face.
      if (!shape_.is_unclear || round == most_rounds || !dissolve_faults(seeds)) return false;
      const Index old = regions_.all.size();
      grow(seeds);
      ++stamp_;
      changed_.clear();
      list_regions_round({seeds.begin(), seeds.end()}, changed_);
      for (Index r = old; r < regions_.all.size(); ++r)
        list_regions_round(regions_.members(regions_.all[r]), changed_);
    }
    for (const Region& region : regions_.all) {
      for (const int t : regions_.members(region))
        shape_.sides[t].list = t == regions_.seed(region) ? region.list : Side<3>::absorbed;
    }
    return true;
  }

 private:
  static constexpr int most_rounds = 100;
  static constexpr Index steps_per_poll = 4096;

  struct Waiting {
    int hub;
    int region;
  };

  Index side_count() const {
    Index count =
        std::count_if(triangles_.begin(), triangles_.end(), [](const Triangle& t) { return !t.is_dead(); });
    for (const Region& region : regions_.all) count -= region.count - 1;
    return count;
  }

  void grow(const Buffer<int, 96>& seeds) {
    // Within a factor of two in area the order of memory is kept, which spares the cache.
    Buffer<int, 96> orders(seeds.size());
    for (Index k = 0; k < seeds.size(); ++k)
      orders[k] = -std::ilogb(abs(triangles_[seeds[k]].normal * grain_).sum() + DBL_MIN);
    const auto [least, most] = std::minmax_element(orders.begin(), orders.end());
    const auto key = [&](Index k) {
      return orders[k] + static_cast<double>(k) / static_cast<double>(seeds.size());
    };
    KeyOrder order(seeds.size(), *least, *most + 1);
    for (Index k = 0; k < seeds.size(); ++k) order.set(k, key(k));
    order.sort([&](int i, int j) { return key(i) < key(j); });
    for (Index k = 0; k < seeds.size(); ++k) {
      if (k % steps_per_poll == steps_per_poll - 1) context_.poll();
      regions_.grow(seeds[order[k]]);
    }
  }

  // Adds the regions that share a vertex with some `triangles`, unless they have the current stamp.
  void list_regions_round(IndexRange triangles, Buffer<int, 32>& list) {
    for (const int t : triangles) {
      for (int first = 4 * t; first < 4 * t + 3; ++first) {
        if (std::exchange(stamps_[regions_.start(first)], stamp_) == stamp_) continue;
        regions_.for_each_round(first, [&](int edge) {
          const int r = regions_.region_of(edge);
          if (r != none && std::exchange(regions_.all[r].stamp, stamp_) != stamp_) list.push_back(r);
        });
      }
    }
  }

  // Among the `changed_` regions. Returns true if all are faces.
  bool find_faults() {
    faults_.clear();
    outline_.forget_hubs();
    Buffer<Waiting, 32> waiting;
    for (const int r : changed_) {
      if (r % steps_per_poll == steps_per_poll - 1) context_.poll();
      Region& region = regions_.all[r];

      if (!outline_.trace(region) || !outline_.is_convex(shape_.is_unclear)) {
        faults_.push_back(r);
        continue;
      }
      region.list = to_int(shape_.lists.size());
      shape_.lists.push_back(to_int(outline_.corner_count()));
      for (Index k = 0; k < outline_.corner_count(); ++k) shape_.lists.push_back(outline_.corner(k));
      if (const int hub = outline_.hub(); hub != none) {
        waiting.push_back({hub, r});
      } else if (!outline_.meets_each_once(none)) {
        faults_.push_back(r);
      }
    }
    KeyOrder order(waiting.size(), 0, static_cast<double>(shape_.vertices.size()));
    for (Index k = 0; k < waiting.size(); ++k) order.set(k, waiting[k].hub);
    order.sort([&](int i, int j) { return std::pair(waiting[i].hub, i) < std::pair(waiting[j].hub, j); });
    for (Index k = 0; k < waiting.size(); ++k) {
      const Waiting next = waiting[order[k]];
      outline_.trace(regions_.all[next.region]);
      if (!outline_.meets_each_once(next.hub)) faults_.push_back(next.region);
    }
    return faults_.empty();
  }

  // An exact region is at fault through its neighbours. Returns whether any triangle was `freed`.
  bool dissolve_faults(Buffer<int, 96>& freed) {
    if (stamps_.empty()) stamps_.resize(shape_.vertices.size());
    const auto is_exact = [&](int r) { return regions_.level(regions_.all[r]) == Regions::exact_level; };
    ++stamp_;
    for (Index k = faults_.size() - 1; k >= 0; --k) {
      if (is_exact(faults_[k])) list_regions_round(regions_.members(regions_.all[faults_[k]]), faults_);
    }
    freed.clear();
    for (const int r : faults_) {
      Region& region = regions_.all[r];
      if (region.count == 0 || is_exact(r)) continue;
      for (const int t : regions_.members(region)) freed.push_back(t);
      regions_.dissolve(region);
    }
    return !freed.empty();
  }

  Shape<3>& shape_;
  const Triangles& triangles_;
  Point<3> grain_;
  Regions regions_;
  Outline outline_;
  Buffer<int, 32> faults_;
  Buffer<int, 32> changed_;
  Array<int> stamps_;  // for each vertex
  int stamp_ = 0;
  Context& context_;
};

/// Gives each triangle a side, and says whether it has a neighbour near its plane. A plane may be off by 0.7
/// of the hair of the allowance.
template <class Allowance>
FACETRY_DETAIL_INLINE bool make_side(const Triangles& triangles, Index t, const Allowance& allowance,
                                     Shape<3>& shape) {
  const Triangle& triangle = triangles[t];
  Side<3>& side = shape.sides[t];
  side.seed = triangle.corners;
  side.list = triangle.is_dead() ? Side<3>::absorbed : Side<3>::unmerged;
  if (triangle.is_dead()) return false;
  const Point<3>& corner = shape.vertices[side.seed[0]].at;
  // Half the error of a triangle is that of its normal.
  const bool is_accurate = triangle.error < 1.4 * dot(abs(triangle.normal), allowance.hair());
  side.set(plane_through(corner, is_accurate ? triangle.normal : exact_normal(shape, side)));
  double depth = most_tame;
  FACETRY_DETAIL_UNROLL
  for (const int twin : triangle.twins) {
    const int apex = triangles[triangle_of(twin)].corners[slot_of(previous_edge(twin))];
    depth = smaller(depth, dot(side.normal, corner - shape.vertices[apex].at));
  }
  return depth <= clear_gap * allowance.widest(side);
}

/// Returns false if the cloud is flat, or better left to the general road. A point may end outside the hull
/// by the hair or the pull of the allowance.
template <class Allowance>
bool find_shape(const Cloud<3>& cloud, const Allowance& allowance, Shape<3>& shape, Context& context) {
  Triangles triangles;
  const Hair hair{allowance.hair(), allowance.pull()};
  if (!find_triangles(cloud, hair, allowance.grain().least(), shape.vertices, triangles, context))
    return false;
  const MemoryClaim claim(context.ledger(), 2 * triangles.bytes() + shape.bytes());
  shape.sides.resize(triangles.size());
  Buffer<bool, 128> is_seed(triangles.size());
  context.for_each_inline(triangles.size(), 40, [&](Index begin, Index end) {
    constexpr Index ahead = 8;
    for (Index t = begin; t < end; ++t) {
      if (t + ahead < end && triangles.size() > 4096) {
        for (const int twin : triangles[t + ahead].twins) prefetch(&triangles[triangle_of(twin)]);
      }
      is_seed[t] = make_side(triangles, t, allowance, shape);
    }
  });
  Buffer<int, 96> seeds;
  for (int t = 0; t < triangles.size(); ++t) {
    if (is_seed[t]) seeds.push_back(t);
  }
  const auto merge = [&](const MergeRules<3>& rules) {
    return SolidMerger(shape, triangles, rules, context).run(seeds);
  };
  if (!seeds.empty() && !with_merge_rules<3>(allowance, merge)) return false;
  shape.drop_absorbed_sides();
  return true;
}

}  // namespace facetry::detail::low
